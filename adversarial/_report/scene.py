"""What a finding's picture shows, in exact coordinates, and where to zoom."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from adversarial._judge.distances import Ring
from adversarial._judge.halves import chain_of, floor_level, with_floor
from adversarial._model.findings import Finding, SubjectReport
from adversarial._model.numerals import is_finite
from adversarial._model.operations import RINGS, Answer
from adversarial._model.profile import checked_profile
from adversarial._report.case import case_of
from oracles import SemiStaticHull
from oracles.plane import Exact, exact, squared_distance

Segment = tuple[Exact, Exact]

_SUSPECTS = 8
_VISIBLE = Fraction(1, 60)  # of the window's side


@dataclass(frozen=True)
class Window:
    centre: Exact
    reach: Fraction  # half of its side

    def vertices(self) -> list[Exact]:
        (x, y), r = self.centre, self.reach
        return [(x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r)]


@dataclass
class Scene:
    points: list[Exact]
    hull: list[Exact]
    removed: list[Exact]
    asked: list[Exact] = field(default_factory=list)  # the failing step's own points
    guides: list[Segment] = field(default_factory=list)  # its line, or the second hull
    said: list[Exact] = field(default_factory=list)  # the points of the subject's answer
    said_path: list[Segment] = field(default_factory=list)
    side: str = "both"  # of a half hull, whose `hull` is its chain

    def outline(self) -> list[Segment]:
        return ring_segments(self.hull) if self.side == "both" else list(pairwise(self.hull))

    def region(self) -> list[Exact]:
        """What is covered. A half hull gets a floor that is out of sight."""
        if self.side == "both" or not self.hull:
            return self.hull
        level = floor_level(self.overview().vertices(), self.side)
        return list(map(exact, with_floor(self.hull, level)))

    def overview(self) -> Window:
        shown = [*self.points, *self.removed, *self.asked, *self.said] or [exact((0, 0))]
        (left, right), (low, high) = ((min(axis), max(axis)) for axis in zip(*shown, strict=True))
        side = max(right - left, high - low) or Fraction(1)
        return Window(((left + right) / 2, (low + high) / 2), side * Fraction(3, 5))

    def zoom(self) -> Window | None:
        """Around the error, where the overview is too coarse to show it."""
        whole = self.overview().reach
        if not self.hull:
            return None
        true, vertices, said = Ring(self.region(), whole), set(self.hull), set(self.said)
        gaps = [(true.squared_gap(p), p) for p in [*self.asked, *(said - vertices)][:_SUSPECTS]]
        if self.said_path:
            there_and_back = self.said + self.said[-2:0:-1]
            ring = Ring(self.said if self.side == "both" else there_and_back, whole)
            gaps = [(gap, p) for gap, p in gaps if p in said]
            gaps += [(ring.squared_gap(p), p) for p in sorted(vertices - said)[:_SUSPECTS]]
        if not gaps:
            return None
        squared, spot = max(gaps)
        if not squared:  # on the boundary: show it apart from its nearest neighbour
            squared = min(
                (squared_distance(spot, p) for p in self.points if p != spot), default=Fraction()
            )
        if not squared or squared > (2 * whole * _VISIBLE) ** 2:
            return None
        exponent = (squared.numerator.bit_length() - squared.denominator.bit_length()) // 2
        return Window(spot, Fraction(2) ** (exponent + 2))


def scene_of(finding: Finding, subject: SubjectReport) -> Scene:
    case = case_of(finding)
    *history, last = case.operations
    profile = checked_profile(subject.profile)
    stored = set(case.stored(profile))
    gone = {step.points[0] for step in history if step.name == "insert"} - stored
    scene = Scene(
        sorted(map(exact, stored)), SemiStaticHull(stored).vertices(), sorted(map(exact, gone))
    )
    if profile.side != "both":
        scene.side, scene.hull = profile.side, list(map(exact, chain_of(scene.hull, profile.side)))
    if last.is_placed:
        scene.asked = list(map(exact, last.points))
    if last.name in ("intersects", "intersection"):
        scene.guides = ring_segments(SemiStaticHull(last.points).vertices())
    elif len(scene.asked) == 2:
        scene.guides = [_across(*scene.asked, reach=scene.overview().reach)]
    if finding.kind == "wrong":
        _add_answer(scene, last.name, case.actual)
    return scene


def ring_segments(vertices: list[Exact]) -> list[Segment]:
    return list(zip(vertices, vertices[1:] + vertices[:1], strict=True))


def _add_answer(scene: Scene, name: str, answer: Answer | None) -> None:
    if isinstance(answer, tuple):
        scene.said = [exact(point) for point in answer if all(map(is_finite, point))]
    if name in RINGS:
        scene.said_path = ring_segments(scene.said)[: None if scene.side == "both" else -1]
    elif name == "tangents":
        scene.guides = [(scene.asked[0], point) for point in scene.said]


def _across(a: Exact, b: Exact, *, reach: Fraction) -> Segment:
    """A piece of the line through `a` and `b` that is longer than the window."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    stretch = 4 * reach / max(abs(dx), abs(dy))
    return (a[0] - stretch * dx, a[1] - stretch * dy), (a[0] + stretch * dx, a[1] + stretch * dy)
