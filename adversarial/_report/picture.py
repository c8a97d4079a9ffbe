"""A finding as an SVG picture. Clipping is exact, so a zoom may go down to a single ulp."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from adversarial._model.findings import Finding, SubjectReport
from adversarial._model.numerals import Point, format_number
from adversarial._model.operations import ENVELOPE_QUERIES
from adversarial._model.profile import checked_profile
from adversarial._report.case import Case, case_of
from adversarial._report.envelope_scene import WINDOW, envelope_of
from adversarial._report.grid import grid_panels
from adversarial._report.labels import LINE, Label, Pixel, placed
from adversarial._report.scene import Scene, Segment, Window, scene_of
from adversarial._report.templating import template
from adversarial._report.wording import title
from oracles import SemiStaticHull
from oracles.plane import Exact, exact

SIDE = 300
_MOST_LABELS, _MOST_DOTS = 10, 100
_LONGEST_LABEL, _LONGEST_LINE = 18, 26


@dataclass(frozen=True)
class _Panel:
    title: str
    region: list[Pixel]
    segments: dict[str, list[tuple[Pixel, Pixel]]]
    dots: dict[str, list[Pixel]]
    labels: list[Label]
    zoomed_at: Pixel | None


class Picture(NamedTuple):
    whole: str
    panels: list[str]  # each on its own, so that a narrow page can stack them


def draw(finding: Finding, subject: SubjectReport) -> Picture:
    panels: Sequence[object]
    case, profile = case_of(finding), checked_profile(subject.profile)
    plane = partial(template("picture.svg").render, line=LINE)
    if finding.grid:
        moved, values = finding.grid["moved"], profile.values
        panels = grid_panels(case.last.points, moved, finding.grid["rows"], values)
        render = partial(template("grid.svg").render, moved=("first", "second", "third")[moved])
    elif case.last.name in ENVELOPE_QUERIES:
        panel = _envelope_panel(case, case.stored(profile), finding)
        keys = {"asked": "right answer", "said": "its answer" if panel.dots["said"] else ""}
        panels, render = [panel], partial(plane, truth="envelope", keys=keys, is_crowded=False)
    else:
        scene = scene_of(finding, subject)
        whole, zoom = scene.overview(), scene.zoom()
        panels = [_panel(scene, whole, f"{_rough(2 * whole.reach)} wide", zoom)]
        if zoom:
            panels += [_panel(scene, zoom, f"zoom: {_rough(2 * zoom.reach)} wide", None)]
        truth = "true hull" if scene.side == "both" else f"{scene.side} hull"
        keys = {
            "point": "stored" * bool(scene.points),
            "gone": "removed" * bool(scene.removed),
            "asked": "request" * bool(scene.asked),
            "said": "its answer" * bool(scene.said),
        }
        truth, is_crowded = truth * bool(scene.hull), len(scene.points) >= _MOST_DOTS
        render = partial(plane, truth=truth, keys=keys, is_crowded=is_crowded)
    render = partial(render, side=SIDE, title=title(finding))
    return Picture(render(panels=panels), [render(panels=[panel]) for panel in panels])


def _panel(scene: Scene, window: Window, heading: str, zoom: Window | None) -> _Panel:
    (left, low), _, (right, high), _ = window.vertices()

    pixel = partial(_pixel, window)

    def inside(points: Iterable[Exact]) -> list[Exact]:
        return [(x, y) for x, y in points if left <= x <= right and low <= y <= high]

    region = SemiStaticHull(scene.region()).intersection(SemiStaticHull(window.vertices()))
    dots = {"gone": scene.removed, "point": scene.points, "said": scene.said, "asked": scene.asked}
    spots = {kind: sorted(set(map(pixel, inside(points)))) for kind, points in dots.items()}
    paths = {"true": scene.outline(), "guide": scene.guides, "said": scene.said_path}
    segments = {kind: _clipped(path, window) for kind, path in paths.items()}
    named: dict[Pixel, list[str]] = {}
    for point in inside(dict.fromkeys([*scene.asked, *scene.points, *scene.removed])):
        named[pixel(point)] = [] if pixel(point) in named else _label(point)
    edges = [segment for path in segments.values() for segment in path]
    marks = [spot for kind in spots.values() for spot in kind]
    if zoom:
        x, y = pixel(zoom.centre)
        edges += [((x - 9, y + dy), (x + 9, y + dy)) for dy in (-9, 0, 9)]
    return _Panel(
        heading,
        [pixel(exact(point)) for point in region],
        segments,
        spots,
        placed(named, edges, marks, SIDE) if len(named) <= _MOST_LABELS else [],
        pixel(zoom.centre) if zoom else None,
    )


def _envelope_panel(case: Case, stored: list[Point], finding: Finding) -> _Panel:
    envelope, reach = envelope_of(case, stored), WINDOW.reach
    at_x = (Fraction(), -reach), (Fraction(), reach)
    paths = {"line": envelope.lines, "true": envelope.outline, "guide": [at_x]}
    segments = {kind: _clipped(path, WINDOW) for kind, path in paths.items()}
    true, said = _pixel(WINDOW, WINDOW.centre), [_pixel(WINDOW, point) for point in envelope.said]
    values = {**dict.fromkeys(said, finding.actual), true: finding.expected}
    named = {spot: [text] for spot, text in values.items() if len(text) <= _LONGEST_LINE}
    x = format_number(case.last.points[0][0])
    heading = f"x = {x if len(x) <= _LONGEST_LINE else 'X'} ± {_rough(envelope.half_width)}"
    return _Panel(
        heading + ", tilted" * envelope.is_tilted,
        [],
        segments,
        {"said": said, "asked": [true]},
        placed(named, segments["true"] + segments["guide"], list(values), SIDE),
        None,
    )


def _pixel(window: Window, point: Exact) -> Pixel:
    (x, y), side = window.centre, 2 * window.reach
    shares = (point[0] - x + window.reach) / side, (y + window.reach - point[1]) / side
    return round(float(shares[0]) * SIDE, 1), round(float(shares[1]) * SIDE, 1)


def _clipped(segments: list[Segment], window: Window) -> list[tuple[Pixel, Pixel]]:
    pieces = filter(None, (_clip(segment, window) for segment in segments))
    return [(_pixel(window, a), _pixel(window, b)) for a, b in pieces]


def _clip(segment: Segment, window: Window) -> Segment | None:
    a, b = segment
    enter, leave = Fraction(0), Fraction(1)
    for start, end, middle in zip(a, b, window.centre, strict=True):
        if start == end:
            if abs(start - middle) > window.reach:
                return None
            continue
        walls = [(middle + way * window.reach - start) / (end - start) for way in (-1, 1)]
        enter, leave = max(enter, min(walls)), min(leave, max(walls))
    if enter > leave:
        return None
    first, second = ((a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for t in (enter, leave))
    return first, second


def _label(point: Exact) -> list[str]:
    def shortest(value: Fraction) -> str:
        is_double = abs(value) < 2**1023 and float(value) == value
        return format_number(float(value) if is_double else value)

    x, y = map(shortest, point)
    if len(f"({x}, {y})") <= _LONGEST_LABEL:
        return [f"({x}, {y})"]
    return [f"({x},", f"{y})"] if max(len(x), len(y)) + 2 <= _LONGEST_LINE else []


def _rough(value: Fraction) -> str:
    return f"{Context(prec=2).divide(Decimal(value.numerator), Decimal(value.denominator)):g}"
