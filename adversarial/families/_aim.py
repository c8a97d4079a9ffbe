"""Queries aimed where hulls go wrong. A uniform query almost never lands there."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import gcd
from random import Random

from adversarial._judge.halves import OUTWARDS, SIDE_OF_QUERY, chain_of
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import ENVELOPE_QUERIES, SIGNATURES, Is, Operation, names_that
from oracles.plane import exact

_SLOW_WEIGHT = 5  # in all, so that to declare more of the slow queries costs no speed
_LARGE_HULL = 100  # past this many vertices, a probe asks just one query that must scan them
_LONGEST_X = 120  # bits; enough to defeat a pair of doubles


class Aim:
    """Draws queries about one hull. Each target takes the two ends of a random edge."""

    def __init__(
        self,
        vertices: Sequence[Point],
        live: Sequence[Point],
        removed: Point | None,
        values: Numbers,
        rng: Random,
        side: str = "both",
    ) -> None:
        self._ring = vertices or [removed or (0, 0)]
        self._vertices = self._ring if side == "both" else chain_of(self._ring, side)
        self._side = side
        self._live = live or self._vertices
        self._removed = removed
        self._values = values
        self._rng = rng

    def queries(self, declared: Sequence[str], count: int) -> Iterator[Operation]:
        asked: set[str] = set()
        for name in self._rng.choices(declared, cum_weights=_weights(tuple(declared)), k=count):
            if name in ("covers", "locate"):
                yield Operation(name, (self.point(),))
                continue
            if name in ENVELOPE_QUERIES:
                yield Operation(name, ((self._x(SIDE_OF_QUERY[name]), 1),))
                continue
            repeated = name in asked and SIGNATURES[name].points == 0
            if not (repeated or (asked and len(self._vertices) > _LARGE_HULL)):
                asked.add(name)
                query = Operation(name, self._arguments(name))
                if query.is_meaningful:
                    yield query

    def point(self) -> Point:
        return self._nearest(self._rng.choice(_TARGETS)(self, *self._edge()))

    def at_vertex(self, a: Point, b: Point) -> Point:
        return a

    def on_edge(self, a: Point, b: Point) -> Point:
        """At a whole point of the edge, if it has one between its ends."""
        is_whole = not (a[0] % 1 or a[1] % 1 or b[0] % 1 or b[1] % 1)
        lattice = gcd(int(b[0]) - int(a[0]), int(b[1]) - int(a[1])) if is_whole else 0
        parts = lattice if lattice > 1 else self._rng.choice((2, 2, 3, 4, 10))
        share = self._rng.randrange(1, parts)
        return self._sum(parts, (parts - share, a), (share, b))

    def an_ulp_off_edge(self, a: Point, b: Point) -> Point:
        return self._nudged(self.on_edge(a, b))

    def an_ulp_off_vertex(self, a: Point, b: Point) -> Point:
        return self._nudged(a)

    def level_with_vertex(self, a: Point, b: Point) -> Point:
        other = self._rng.choice(self._live) if self._rng.random() < 0.5 else self.anywhere(a, b)
        return self._rng.choice(((a[0], other[1]), (other[0], a[1])))

    def on_extension(self, a: Point, b: Point) -> Point:
        halves = self._rng.choice((-4, -2, -1, 3, 4, 6))
        return self._sum(2, (2 - halves, a), (halves, b))

    def just_removed(self, a: Point, b: Point) -> Point:
        return self._removed or self._rng.choice(self._live)

    def between_buckets(self, a: Point, b: Point) -> Point:
        """Just inside the middle of an edge, where only its two ends together cover a point."""
        parts = self._rng.choice((4, 64, 4096))
        inner = self._rng.choice(self._live)
        return self._sum(2 * parts, (parts - 1, a), (parts - 1, b), (2, inner))

    def anywhere(self, a: Point, b: Point) -> Point:
        """Around the hull, on the lattice of its points so that whole numbers stay whole."""
        rng = self._rng
        if len(self._vertices) < 3 and rng.random() < 0.5:
            return self._sum(1, (1, a), (1, (rng.randint(-2, 2), rng.randint(-2, 2))))
        return self._sum(1, (1, a), (1, rng.choice(self._live)), (-1, rng.choice(self._live)))

    def _arguments(self, name: str) -> tuple[Point, ...]:
        count = SIGNATURES[name].points
        if name == "extreme":
            dx, dy = self._direction()
            is_behind = self._side != "both" and OUTWARDS[self._side] * dy < 0
            return (self._nearest((-dx, -dy)) if is_behind else (dx, dy),)
        if name == "orientation":
            return tuple(self._rng.sample([*map(self._nearest, self._edge()), self.point()], 3))
        if count is None:
            return tuple(self.point() for _ in range(self._rng.choice((0, 1, 2, 3, 3, 4))))
        if count == 2 and self._rng.random() < 0.3:  # along an edge, or parallel to one
            a, b = self._edge()
            start = self._rng.choice((self._nearest(a), self.point()))
            return start, self._sum(1, (1, start), (1, b), (-1, a))
        return tuple(self.point() for _ in range(count))

    def _direction(self) -> Point:
        """Mostly an edge's normal, where two vertices tie."""
        (a, b), kind = self._edge(), self._rng.random()
        if kind < 0.3 or a == b:
            return self._nearest((self._rng.randint(-2, 2), self._rng.randint(-2, 2)))
        normal = self._sum(1, (1, (b[1], a[0])), (-1, (a[1], b[0])))
        return normal if kind < 0.8 else self._nudged(normal)

    def _x(self, side: str) -> Number:
        """Mostly at or beside a breakpoint, where the envelope passes from one line to the next."""
        rng, values, kind = self._rng, self._values, self._rng.random()
        chain = chain_of(self._ring, side)
        index = rng.randrange(len(chain) - 1 or 1)
        # Two lines may also cross out of sight, where a structure has to choose between them.
        lines = chain[index : index + 2] if kind < 0.7 else rng.choices(self._live, k=2)
        if kind > 0.8 or lines[0][0] == lines[-1][0]:
            return self._any_x()
        (slope, intercept), (other_slope, other_intercept) = map(exact, lines)
        crossing = (intercept - other_intercept) / (other_slope - slope)
        if rng.random() < 0.25:  # floats round both lines to one value within a few ulps
            crossing += (crossing or 1) * Fraction(rng.choice((-1, 1)), 2 ** rng.randrange(53))
        return values.step(values.nearest(crossing), rng.randint(-1, 1))

    def _any_x(self) -> Number:
        """Small, of any length, or at an end of the subject's range."""
        rng, values = self._rng, self._values
        bits = rng.randint(1, min(values.whole_limit.bit_length() or 1, _LONGEST_X))
        any_length = Fraction(
            rng.randint(-(2**bits), 2**bits), 1 if values.integral else rng.choice((1, 2**bits))
        )
        ends = rng.choice((values.least, values.largest)) if values.name != "exact" else any_length
        return values.nearest(rng.choice((rng.randint(-2, 2), any_length, any_length, ends)))

    def _edge(self) -> tuple[Point, Point]:
        index = self._rng.randrange(len(self._vertices))
        return self._vertices[index - 1], self._vertices[index]

    def _nudged(self, point: Point) -> Point:
        x, y = self._nearest(point)
        dx, dy = self._rng.choice(((0, 1), (0, -1), (1, 0), (-1, 0)))
        return self._values.step(x, dx), self._values.step(y, dy)

    def _sum(self, divisor: int, *terms: tuple[int, Point]) -> Point:
        """The weighted sum of points over `divisor`, worked out exactly and rounded once."""
        nearest = []
        for axis in (0, 1):
            over, under = 0, 1
            for weight, point in terms:
                term_over, term_under = point[axis].as_integer_ratio()
                over, under = over * term_under + weight * term_over * under, under * term_under
            nearest.append(self._values.nearest_ratio(over, under * divisor))
        return nearest[0], nearest[1]

    def _nearest(self, point: Point) -> Point:
        return self._values.nearest(point[0]), self._values.nearest(point[1])


_TARGETS = (
    Aim.at_vertex,
    Aim.on_edge,
    Aim.an_ulp_off_edge,
    Aim.an_ulp_off_vertex,
    Aim.level_with_vertex,
    Aim.on_extension,
    Aim.just_removed,
    Aim.between_buckets,
    Aim.anywhere,
)


@cache
def _weights(declared: tuple[str, ...]) -> list[float]:
    slow = names_that(Is.SLOW).intersection(declared)
    shares = {name: min(1, _SLOW_WEIGHT / len(slow)) for name in slow}
    return list(accumulate(shares.get(name, SIGNATURES[name].weight) for name in declared))
