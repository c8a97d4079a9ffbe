"""Whether a wrong answer is one that the subject's documented tolerance allows.

Such a subject may merge two points, or drop one as collinear. Each such step moves its hull by at
most a `reach`. Steps add up: along a fine arc, each point may be dropped for its neighbour's sake.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product

from adversarial._judge.distances import squared_gap, squared_miss
from adversarial._judge.halves import bare_chain, floor_level, with_floor
from adversarial._judge.lattice import LatticeHull
from adversarial._model.numerals import Number, Point, is_finite, is_small_integer
from adversarial._model.operations import ENVELOPE_QUERIES, Answer, Operation
from adversarial._model.profile import Profile
from oracles.plane import Exact, cross, exact, squared_distance

_WIDTH_SAMPLES = 16  # vertices; a hull is no narrower than any part of it


def reach_of(profile: Profile) -> Fraction:
    """Twice the tolerance, since a library that compares x and y apart merges at √2 times it."""
    return 2 * Fraction(profile.tolerance or 0)


class Neighbourhood:
    """A set of points, in square cells as wide as the reach."""

    def __init__(self, reach: Fraction, points: Iterable[Point] = ()) -> None:
        self._reach = reach
        self._cells: dict[tuple[int, int], set[Exact]] = defaultdict(set)
        for point in points:
            self.add(point)

    def add(self, point: Point) -> None:
        self._cells[self._cell(point)].add(exact(point))

    def others_near(self, point: Point) -> Iterable[Exact]:
        (column, row), centre = self._cell(point), exact(point)
        for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
            for other in self._cells.get(cell, ()):
                if other != centre and squared_distance(centre, other) <= self._reach**2:
                    yield other

    def _cell(self, point: Point) -> tuple[int, int]:
        x, y = exact(point)
        return x // self._reach, y // self._reach


@lru_cache(maxsize=16)  # a hull is asked several things between updates
def may_seem_flat(vertices: tuple[Point, ...], reach: Fraction) -> bool:
    """True for every hull that the subject may take for a segment, and some a little wider."""
    sample = list(map(exact, vertices[:: 1 + len(vertices) // _WIDTH_SAMPLES]))
    return len(sample) < 3 or _area(sample) <= len(vertices) * reach * _span(sample)


def is_tolerated(
    step: Operation, answer: Answer, profile: Profile, stored: Collection[Point]
) -> bool:
    name, given, reach = step.name, list(map(exact, step.points)), reach_of(profile)
    if name == "orientation":
        a, b, c = given
        return min(squared_miss(a, b, c), squared_miss(b, c, a), squared_miss(c, a, b)) <= reach**2
    numbers = [v for point in answer for v in point] if isinstance(answer, tuple) else [answer]
    if not stored or not all(isinstance(v, str) or is_finite(v) for v in numbers):
        return False
    if name in ("len", "count", "discard"):
        crowd = Neighbourhood(reach, stored)
        return any(any(crowd.others_near(point)) for point in step.points or stored)
    if isinstance(answer, tuple) and (strays := [p for p in answer if p not in stored]):
        crowd = Neighbourhood(reach, stored)
        if not all(any(crowd.others_near(point)) for point in strays):
            return False
    drift = reach * len(stored)  # inwards; outwards the hull moves by one reach at most
    if profile.side != "both" and name in ("vertices", "covers", "locate"):
        level = floor_level([*stored, *given], profile.side, 2 * drift)
        stored = with_floor(list(stored), level)
        if isinstance(answer, tuple):
            answer = tuple(with_floor(bare_chain(answer, profile.side, lenient=False), level))
    if name == "vertices":
        assert isinstance(answer, tuple)
        return _is_tolerable_ring(answer, profile, stored)
    hull = list(map(exact, LatticeHull(stored).vertices()))
    if name in ("covers", "locate"):
        return (
            _Boundary(hull).squared_gap(given[0])
            <= (drift if step.expected == "inside" else reach) ** 2
        )
    if name == "intersects_line":
        sides = [cross(given[0], given[1], vertex) for vertex in hull]
        return min(min(sides) ** 2, max(sides) ** 2) <= drift**2 * squared_distance(*given)
    if isinstance(answer, Number):
        return _is_tolerable_measure(step, answer, profile, drift, hull)
    assert isinstance(answer, tuple)
    assert isinstance(step.expected, tuple)
    said, true = list(map(exact, answer)), list(map(exact, step.expected))
    if name == "extreme":
        (dx, dy), (x, y), (best_x, best_y) = given[0], said[0], true[0]
        return (dx * (best_x - x) + dy * (best_y - y)) ** 2 <= drift**2 * (dx**2 + dy**2)
    return name == "tangents" and _are_tolerable_tangents(given[0], said, true, drift, hull)


def _is_tolerable_measure(
    step: Operation, answer: Number, profile: Profile, drift: Fraction, hull: Sequence[Exact]
) -> bool:
    true = step.expected
    if not isinstance(true, Number) or not is_finite(true):
        return False
    slack = 2 * drift * (_span(hull) + 2 * drift) if step.name == "area" else 7 * drift
    if step.name in ENVELOPE_QUERIES:
        slack = drift * (abs(Fraction(step.points[0][0])) + 1)
    rounding = abs(Fraction(true)) / (1 << profile.values.precision - 12)
    return abs(Fraction(answer) - Fraction(true)) <= slack + rounding


def _are_tolerable_tangents(
    query: Exact, said: list[Exact], true: list[Exact], drift: Fraction, hull: Sequence[Exact]
) -> bool:
    if _Boundary(hull).squared_gap(query) <= drift**2:
        return len(said) in (0, 2)
    return len(said) == len(true) == 2 and any(
        all(
            squared_miss(query, p, vertex) <= drift**2
            for p, vertex in zip(order, true, strict=True)
        )
        for order in (said, said[::-1])
    )


def _is_tolerable_ring(
    answer: Sequence[Point], profile: Profile, stored: Collection[Point]
) -> bool:
    if not answer:
        return False
    reach, spanned = reach_of(profile), LatticeHull(answer)
    ring, corners = list(map(exact, answer)), list(map(exact, spanned.vertices()))
    if (
        profile.collinear == "dropped"
        and len(ring) > len(corners)
        and all(is_small_integer(value) for point in stored for value in point)
    ):
        return False  # no rounding is to blame for a repeat, or for a point on an edge
    bulge, boundary = reach * len(ring), _Boundary(corners)
    if any(boundary.squared_gap(point) > bulge**2 for point in set(ring) - set(corners)):
        return False
    if _length(ring, reach) > _length(corners, reach) + 4 * bulge:  # out of order
        return False
    # A point was dropped within reach of points that stayed, or that were dropped after it. So
    # the distances of those left outside have no gap wider than the reach.
    outside = (exact(point) for point in stored if spanned.locate(point) < 0)
    distances = sorted(_root(boundary.squared_gap(point), reach) for point in outside)
    return all(far - near <= reach for near, far in pairwise([Fraction(), *distances]))


class _Boundary:
    """Of a convex ring that starts at its least vertex, as two chains from left to right."""

    def __init__(self, ring: Sequence[Exact]) -> None:
        turn = ring.index(max(ring))
        self._chains = ring[: turn + 1], [ring[0], *ring[turn:][::-1]]

    def squared_gap(self, point: Exact) -> Fraction:
        """From either side. It looks left and right for as long as an edge may be nearer."""
        best = squared_distance(point, self._chains[0][0])
        starts = [(chain, min(bisect_left(chain, point), len(chain) - 1)) for chain in self._chains]
        for chain, start in starts:
            best = min(best, squared_gap(point, chain[max(start - 1, 0)], chain[start]))
        for chain, start in starts:
            for indices, way in ((range(start, len(chain) - 1), 1), (range(start - 1, 0, -1), -1)):
                for index in indices:
                    if (chain[index][0] - point[0]) ** 2 >= best:
                        break
                    best = min(best, squared_gap(point, chain[index], chain[index + way]))
        return best


def _area(ring: Sequence[Exact]) -> Fraction:
    return sum((cross(ring[0], a, b) for a, b in pairwise(ring)), Fraction()) / 2


def _span(ring: Sequence[Exact]) -> Fraction:
    """Half the perimeter of the bounding box: no less than the diameter."""
    return sum((max(axis) - min(axis) for axis in zip(*ring, strict=True)), Fraction())


def _length(ring: Sequence[Exact], reach: Fraction) -> Fraction:
    return sum(
        (_root(squared_distance(a, b), reach) for a, b in pairwise([*ring, ring[0]])), Fraction()
    )


def _root(square: Fraction, reach: Fraction) -> Fraction:
    """To a millionth of the reach."""
    unit = reach / 2**20
    return math.isqrt(square // unit**2) * unit
