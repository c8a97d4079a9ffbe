"""Whether an answer is a valid convex polygon, whatever it should have been."""

from collections.abc import Sequence
from enum import StrEnum

from adversarial._model.numerals import Point, is_finite
from oracles.plane import cross_sign

_Edge = tuple[Point, Point]


class Defect(StrEnum):
    """Each completes the sentence "The answer …"."""

    NOT_FINITE = "has a coordinate that is not finite"
    REPEATS = "repeats a vertex"
    DOUBLES_BACK = "doubles back on itself"
    CROSSES = "crosses or touches itself"
    NOT_CONVEX = "is not convex"
    NO_AREA = "has no area"

    @property
    def is_invalid(self) -> bool:
        """As GIS libraries have it, a dented polygon and a segment are both valid."""
        return self not in (Defect.NOT_CONVEX, Defect.NO_AREA)


def defect_of(ring: Sequence[Point], *, lenient: bool = False) -> Defect | None:
    """None for a convex polygon, a segment, a point or nothing.

    `lenient` is for a subject that may list the points on edges: copies may then follow each
    other, and a flat hull may have any number of points.
    """
    if not all(is_finite(value) for point in ring for value in point):
        return Defect.NOT_FINITE
    if lenient:
        if not has_area(ring):
            return None
        ring = [point for index, point in enumerate(ring) if point != ring[index - 1]]
    if len(set(ring)) < len(ring):
        return Defect.REPEATS
    if len(ring) < 3:
        return None
    corners = [(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]
    turns = [cross_sign(*corner) for corner in corners]
    reversals = [(a < b) != (b < c) for a, b, c in corners]
    if any(reverses and not turn for reverses, turn in zip(reversals, turns, strict=True)):
        return Defect.DOUBLES_BACK
    if len(set(turns) - {0}) == 1:  # a star turns one way too, but goes round more than once
        return None if sum(reversals) == 2 else Defect.CROSSES
    return Defect.CROSSES if _has_crossing(ring) else Defect.NOT_CONVEX


def has_area(points: Sequence[Point]) -> bool:
    least, greatest = min(points, default=(0, 0)), max(points, default=(0, 0))
    return any(cross_sign(least, greatest, point) for point in points)


def _has_crossing(ring: Sequence[Point]) -> bool:
    """A sweep, in which a ring that is nearly convex has few edges open at a time."""
    edges = sorted((min(ring[i - 1], p), max(ring[i - 1], p)) for i, p in enumerate(ring))
    open_edges: list[_Edge] = []
    for edge in edges:
        open_edges = [other for other in open_edges if other[1] >= edge[0]]
        if any(_meet(edge, other) for other in open_edges if not {*edge} & {*other}):
            return True
        open_edges.append(edge)
    return False


def _meet(one: _Edge, other: _Edge) -> bool:
    """For edges whose ranges overlap, so that collinear ones do meet."""
    return all(
        cross_sign(*edge, a) * cross_sign(*edge, b) <= 0
        for edge, (a, b) in ((one, other), (other, one))
    )
