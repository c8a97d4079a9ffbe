"""A hashed multiset, and every query as a scan of the monotone chains, in integers."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import isqrt

from oracles._chains import (
    Chains,
    Line,
    Site,
    chains_of,
    height_at,
    in_fractions,
    line_through,
    side,
    site,
)
from oracles._doubles import from_bits, nearest_bits, plain
from oracles._interface import (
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
from oracles._measures import (
    least_rectangles,
    nearest_outside,
    rounded_root,
    squared_diameter,
    squared_length,
    squared_width,
)

_LEAST_SQUARE = Fraction(1, 4**1074)  # of a double


class ScanningOracle(Oracle):
    """A subclass hears of each distinct point, and supplies the chains."""

    def __init__(self, points: Iterable[Point] = ()) -> None:
        self._copies: dict[Point, list[Point]] = {}  # the plain point, to the point as given
        self._size = 0
        super().__init__(points)

    @abstractmethod
    def _added(self, point: Point) -> None:
        """The first copy of `point` has come."""

    @abstractmethod
    def _removed(self, point: Point) -> None:
        """The last copy of `point` has gone."""

    @abstractmethod
    def _chains(self) -> Chains:
        """The hull as it stands."""

    def insert(self, point: Point) -> None:
        key = plain(point)
        if copies := self._copies.get(key):
            copies.append(copies[0])
        else:
            self._added(key)
            self._copies[key] = [point]
        self._size += 1

    def remove(self, point: Point) -> None:
        if not self.discard(point):
            raise KeyError(point)

    def discard(self, point: Point) -> bool:
        key = plain(point)
        copies = self._copies.get(key)
        if not copies:
            return False
        copies.pop()
        self._size -= 1
        if not copies:
            del self._copies[key]
            self._removed(key)
        return True

    def count(self, point: Point) -> int:
        return len(self._copies.get(plain(point), ()))

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Point]:
        return (point for copies in self._copies.values() for point in copies)

    def vertices(self) -> list[Exact]:
        return list(self._chains().vertices)

    def upper_vertices(self) -> list[Exact]:
        return list(map(in_fractions, self._chains().roof))

    def lower_vertices(self) -> list[Exact]:
        return list(map(in_fractions, self._chains().floor))

    def upper_at(self, x: Number) -> Fraction | None:
        return height_at(self._chains().roof, site(plain((x, 0))))

    def lower_at(self, x: Number) -> Fraction | None:
        return height_at(self._chains().floor, site(plain((x, 0))))

    def maximum(self, x: Number) -> Fraction:
        return self._envelope_at(x, 1)

    def minimum(self, x: Number) -> Fraction:
        return self._envelope_at(x, -1)

    def _envelope_at(self, x: Number, way: int) -> Fraction:
        """The best line is the extreme point in the direction (x, 1), or in its opposite."""
        if not self._size:
            raise ValueError(NO_ENVELOPE)
        at = Fraction(plain((x, 0))[0])
        slope, intercept = self.extreme((way * at, way))
        return slope * at + intercept

    def locate(self, point: Point) -> int:
        return self._chains().locate(site(plain(point)))

    def covers(self, point: Point) -> bool:
        return self.locate(point) != OUTSIDE

    def extreme(self, direction: Point) -> Exact:
        """The greatest dot product."""
        dx, dy, _, _ = site(plain(direction))
        if dx == dy == 0:
            raise ValueError(NO_DIRECTION)
        if not self._size:
            raise ValueError(NO_EXTREME)
        best, *others = self._chains().ring
        for vertex in others:
            lead = side((dx, dy, 0), vertex) * best[2] - side((dx, dy, 0), best) * vertex[2]
            if lead > 0 or (lead == 0 and vertex[3] < best[3]):
                best = vertex
        return in_fractions(best)

    def tangents(self, point: Point) -> tuple[Exact, Exact] | None:
        """The two ends of the run of edges that `point` would replace."""
        if not self._size or self.covers(point):
            return None
        hull, query = self._chains(), site(plain(point))
        stays = [side(line, query) > 0 for line in hull.lines]
        if not any(stays):  # the hull is flat and in line with the point, so its far end is left
            before = after = hull.ring[0] if hull.ring[0][3] < query[3] else hull.ring[-1]
        else:
            before = next(v for k, v in enumerate(hull.ring) if stays[k - 1] and not stays[k])
            after = next(v for k, v in enumerate(hull.ring) if stays[k] and not stays[k - 1])
        return in_fractions(before), in_fractions(after)

    def intersects_line(self, a: Point, b: Point) -> bool:
        """It does unless all the vertices are strictly on one side."""
        line = _line(a, b)
        sides = [side(line, vertex) for vertex in self._chains().ring]
        return bool(sides) and min(sides) <= 0 <= max(sides)

    def line_intersection(self, a: Point, b: Point) -> tuple[Exact, ...]:
        ends = _crossings(self._chains(), _line(a, b))
        return tuple(sorted(ends, reverse=plain(b) < plain(a)))

    def intersects(self, other: Oracle) -> bool:
        """Hulls that do not meet are parted by the line of an edge, or else lie along one line."""
        ours, theirs = self._chains(), _chains_of(other)
        return bool(ours.ring and theirs.ring) and not (
            _is_beyond(ours, theirs) or _is_beyond(theirs, ours)
        )

    def intersection(self, other: Oracle) -> list[Exact]:
        """The hull of the vertices that the other hull covers, and of where edges cross."""
        ours, theirs = self._chains(), _chains_of(other)
        common = [vertex[3] for vertex in ours.ring if theirs.locate(vertex) != OUTSIDE]
        common += [vertex[3] for vertex in theirs.ring if ours.locate(vertex) != OUTSIDE]
        for (a, b), line in zip(theirs.edges, theirs.lines, strict=True):
            first, last = sorted((a[3], b[3]))
            common += [point for point in _crossings(ours, line) if first < point < last]
        return chains_of(common).vertices

    def area(self) -> Fraction:
        """The shoelace formula: the triangles that the edges make with the origin."""
        edges = self._chains().edges
        doubled = (Fraction(a[0] * b[1] - a[1] * b[0], a[2] * b[2]) for a, b in edges)
        return sum(doubled, Fraction()) / 2

    def perimeter(self) -> float:
        """Bound each length by integer square roots, ever finer, until both bounds round alike."""
        hull = self._chains()
        # An edge's length is that of its line's normal (p, q), over the w of both its ends.
        squares = [p * p + q * q for p, q, _ in hull.lines]
        unders = [a[2] * b[2] for a, b in hull.edges]
        bits = 64
        while True:
            low = high = Fraction()
            for square, under in zip(squares, unders, strict=True):
                root = isqrt(square << 2 * bits)
                low += Fraction(root, under)
                high += Fraction(root + (root * root != square << 2 * bits), under)
            below, above = (nearest_bits(v.numerator, v.denominator << bits) for v in (low, high))
            if below == above:
                return from_bits(below)
            bits *= 2

    def nearest(self, point: Point) -> Exact:
        hull, query = self._filled_chains(), site(plain(point))
        is_outside = hull.locate(query) == OUTSIDE
        return nearest_outside(hull, query) if is_outside else in_fractions(query)

    def distance(self, point: Point) -> float:
        square = squared_length(site(plain(point)), site(self.nearest(point)))
        return rounded_root(max(square, _LEAST_SQUARE)) if square else 0.0

    def diameter(self) -> float:
        return rounded_root(squared_diameter(self._filled_chains()))

    def width(self) -> float:
        return rounded_root(squared_width(self._filled_chains()))

    def minimum_rectangles(self) -> list[list[Exact]]:
        return least_rectangles(self._chains())

    def minimum_rectangle(self) -> list[Exact]:
        return self.minimum_rectangles()[0]

    def _filled_chains(self) -> Chains:
        if not self._size:
            raise ValueError(NO_MEASURE)
        return self._chains()


def _chains_of(other: Oracle) -> Chains:
    return chains_of(map(plain, other.vertices()))


def _line(a: Point, b: Point) -> Line:
    line = line_through(site(plain(a)), site(plain(b)))
    if not any(line):
        raise ValueError(NO_LINE)
    return line


def _crossings(hull: Chains, line: Line) -> set[Exact]:
    """The vertices on the line, and a point of each edge that has an end on either side."""
    found = set()
    sides = [side(line, vertex) for vertex in hull.ring]
    for (a, b), at_a, at_b in zip(hull.edges, sides, sides[1:] + sides[:1], strict=True):
        if at_a == 0:
            found.add(in_fractions(a))
        elif at_a < 0 < at_b or at_b < 0 < at_a:
            found.add(_weighted_mean(a, abs(at_b), b, abs(at_a)))
    return found


def _weighted_mean(a: Site, a_weight: int, b: Site, b_weight: int) -> Exact:
    x, y, w = (p * a_weight + q * b_weight for p, q in zip(a[:3], b[:3], strict=True))
    return Fraction(x, w), Fraction(y, w)


def _is_beyond(hull: Chains, other: Chains) -> bool:
    """Whether all of `other` comes after `hull` by (x, y), or is outside one of its edges."""
    return hull.lower[-1][3] < other.lower[0][3] or any(
        all(side(line, vertex) < 0 for vertex in other.ring) for line in hull.lines
    )
