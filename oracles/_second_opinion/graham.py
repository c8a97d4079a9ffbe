from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from oracles._interface import (
    BOUNDARY,
    INSIDE,
    NO_DIRECTION,
    NO_ENVELOPE,
    NO_EXTREME,
    NO_LINE,
    NO_MEASURE,
    OUTSIDE,
    Exact,
    Number,
    Oracle,
    Point,
)
from oracles._second_opinion import extents, polygon
from oracles._second_opinion.rationals import Pair, Rational, pair, rational, sum_of_roots


class _Entry(NamedTuple):
    value: Pair
    arrival: int
    as_given: Point


class GrahamHull(Oracle):
    """A sorted list of points, and a Graham scan that runs afresh on all of them after every
    change. It is the slow oracle, and the auditor's second opinion.

    >>> GrahamHull([(0, 0), (2, 0), (0, 2)]).locate((1, 1))
    0
    """

    def __init__(self, points: Iterable[Point] = ()) -> None:
        self._entries: list[_Entry] = []  # one for each copy
        self._arrivals = 0
        self._scanned: list[Pair] | None = None
        super().__init__(points)

    def _span(self, value: Pair) -> range:
        """Where the copies of a point are, or would go."""
        key = attrgetter("value")
        start = bisect_left(self._entries, value, key=key)
        return range(start, bisect_right(self._entries, value, start, key=key))

    def _polygon(self) -> list[Pair]:
        if self._scanned is None:
            self._scanned = polygon.graham_scan(entry.value for entry in self._entries)
        return self._scanned

    def insert(self, point: Point) -> None:
        value = pair(point)
        span = self._span(value)
        entry = self._entries[span.start] if span else _Entry(value, self._arrivals, point)
        self._entries.insert(span.start, entry)
        self._arrivals += 1
        self._scanned = None

    def remove(self, point: Point) -> None:
        span = self._span(pair(point))
        if not span:
            raise KeyError(point)
        del self._entries[span.start]
        self._scanned = None

    def discard(self, point: Point) -> bool:
        try:
            self.remove(point)
        except KeyError:
            return False
        return True

    def count(self, point: Point) -> int:
        return len(self._span(pair(point)))

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Point]:
        return (entry.as_given for entry in sorted(self._entries, key=attrgetter("arrival")))

    def vertices(self) -> list[Exact]:
        return list(map(_answer, self._polygon()))

    def upper_vertices(self) -> list[Exact]:
        return self._chain(polygon.LEFTWARDS) or list(map(_answer, self._polygon()[-1:]))

    def lower_vertices(self) -> list[Exact]:
        return self._chain(polygon.RIGHTWARDS) or list(map(_answer, self._polygon()[:1]))

    def _chain(self, way: int) -> list[Exact]:
        """The ends of the edges that head one way. A single column has no such edge."""
        edges = (
            edge for edge in polygon.edges(self._polygon()) if polygon.heading(*edge)[0] == way
        )
        return sorted({_answer(end) for edge in edges for end in edge})

    def upper_at(self, x: Number) -> Fraction | None:
        heights = polygon.heights_at(self._polygon(), rational(x))
        return Fraction(max(heights)) if heights else None

    def lower_at(self, x: Number) -> Fraction | None:
        heights = polygon.heights_at(self._polygon(), rational(x))
        return Fraction(min(heights)) if heights else None

    def maximum(self, x: Number) -> Fraction:
        return Fraction(max(self._values_at(rational(x))))

    def minimum(self, x: Number) -> Fraction:
        return Fraction(min(self._values_at(rational(x))))

    def _values_at(self, x: Rational) -> list[Rational]:
        """By the definition: of every stored line, with no hull at all."""
        if not self._entries:
            raise ValueError(NO_ENVELOPE)
        return [entry.value[0] * x + entry.value[1] for entry in self._entries]

    def locate(self, point: Point) -> int:
        """Cut the hull with the vertical line through the point, and compare heights."""
        (x, y), vertices = pair(point), self._polygon()
        heights = polygon.heights_at(vertices, x)
        if not heights or not min(heights) <= y <= max(heights):
            return OUTSIDE
        is_at_a_side = x in (min(vertices)[0], max(vertices)[0])
        return BOUNDARY if is_at_a_side or y in heights else INSIDE

    def covers(self, point: Point) -> bool:
        return self.locate(point) in (INSIDE, BOUNDARY)

    def extreme(self, direction: Point) -> Exact:
        """Follow the edges until their heading is a quarter turn past the direction."""
        (dx, dy), vertices = pair(direction), self._polygon()
        if (dx, dy) == (0, 0):
            raise ValueError(NO_DIRECTION)
        if not vertices:
            raise ValueError(NO_EXTREME)
        level = polygon.heading((0, 0), (-dy, dx))
        for start, end in polygon.edges(vertices):
            onward = polygon.heading(start, end)
            if onward >= level:
                return _answer(min(start, end) if onward == level else start)
        return _answer(vertices[0])

    def tangents(self, point: Point) -> tuple[Exact, Exact] | None:
        """By the definition: scan again with the point added, and read its neighbours."""
        query, vertices = pair(point), self._polygon()
        grown = polygon.graham_scan([*vertices, query])
        if not vertices or grown == vertices:
            return None
        index = grown.index(query)
        return _answer(grown[index - 1]), _answer(grown[(index + 1) % len(grown)])

    def intersects_line(self, a: Point, b: Point) -> bool:
        return self.line_intersection(a, b) != ()

    def line_intersection(self, a: Point, b: Point) -> tuple[Exact, ...]:
        start, end, vertices = pair(a), pair(b), self._polygon()
        if start == end:
            raise ValueError(NO_LINE)
        if not vertices:
            return ()
        return tuple(map(_answer, polygon.clipped_line(start, end, polygon.half_planes(vertices))))

    def intersects(self, other: Oracle) -> bool:
        return self.intersection(other) != []

    def intersection(self, other: Oracle) -> list[Exact]:
        theirs = list(map(pair, other.vertices()))
        if not theirs:
            return []
        common = polygon.clipped_polygon(self._polygon(), polygon.half_planes(theirs))
        return list(map(_answer, common))

    def area(self) -> Fraction:
        """The trapezoids under the upper edges, less those under the lower ones."""
        edges = polygon.edges(self._polygon())
        return Fraction(sum((a[0] - b[0]) * (a[1] + b[1]) for a, b in edges), 2)

    def perimeter(self) -> float:
        edges = polygon.edges(self._polygon())
        return sum_of_roots([(b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2 for a, b in edges])

    def nearest(self, point: Point) -> Exact:
        vertices, query = self._measured_polygon(), pair(point)
        return _answer(query if self.covers(point) else extents.closest(vertices, query))

    def distance(self, point: Point) -> float:
        square = extents.squared_gap(pair(point), self.nearest(point))
        is_too_short = 0 < square * 4**1074 < 1  # for the least double
        return sum_of_roots([Fraction(1, 4**1074) if is_too_short else square])

    def diameter(self) -> float:
        return sum_of_roots([extents.squared_outer_radius(self._measured_polygon())])

    def width(self) -> float:
        return sum_of_roots([extents.squared_inner_radius(self._measured_polygon())])

    def minimum_rectangles(self) -> list[list[Exact]]:
        return [list(map(_answer, box)) for box in extents.smallest_boxes(self._polygon())]

    def minimum_rectangle(self) -> list[Exact]:
        return min(self.minimum_rectangles())

    def _measured_polygon(self) -> list[Pair]:
        if not self._entries:
            raise ValueError(NO_MEASURE)
        return self._polygon()


def _answer(value: Pair) -> Exact:
    return Fraction(value[0]), Fraction(value[1])
