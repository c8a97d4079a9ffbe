"""Andrew's monotone chains, on homogeneous integer coordinates."""

from bisect import bisect_left
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import lcm
from operator import itemgetter
from typing import TypeAlias

from oracles._interface import OUTSIDE, Exact, Point

# (x, y, w, point), where point is (x / w, y / w) and w > 0. The point is kept for its order.
Site: TypeAlias = tuple[int, int, int, Point]
# (p, q, r), where p*x + q*y + r*w is positive to the left of the line.
Line: TypeAlias = tuple[int, int, int]

point_of = itemgetter(3)


def site(point: Point) -> Site:
    """`point` must hold no subnormal double: see `_doubles.plain`."""
    (x, x_under), (y, y_under) = point[0].as_integer_ratio(), point[1].as_integer_ratio()
    w = lcm(x_under, y_under)
    return x * (w // x_under), y * (w // y_under), w, point


def in_fractions(vertex: Site) -> Exact:
    x, y = vertex[3]
    return Fraction(x), Fraction(y)


def line_through(a: Site, b: Site) -> Line:
    (ax, ay, aw, _), (bx, by, bw, _) = a, b
    return ay * bw - aw * by, aw * bx - ax * bw, ax * by - ay * bx


def side(line: Line, query: Site) -> int:
    """Positive to the left of the line, zero on it, negative to its right."""
    return line[0] * query[0] + line[1] * query[1] + line[2] * query[2]


class Chains:
    """The hull of distinct sites that come in the order of their points.

    The lower and the upper chain both run from the smallest (x, y) to the greatest.
    """

    def __init__(self, sites: list[Site]) -> None:
        self.lower, self.upper = _left_turns(sites), _left_turns(reversed(sites))[::-1]
        self.ring = self.lower + self.upper[-2:0:-1]

    @cached_property
    def vertices(self) -> list[Exact]:
        return list(map(in_fractions, self.ring))

    @cached_property
    def vertex_set(self) -> set[Point]:
        return set(map(point_of, self.ring))

    @cached_property
    def edges(self) -> list[tuple[Site, Site]]:
        """Counter-clockwise. A segment has two edges, and a point has one of no length."""
        return list(zip(self.ring, self.ring[1:] + self.ring[:1], strict=True))

    @cached_property
    def lines(self) -> list[Line]:
        return [line_through(a, b) for a, b in self.edges]

    @cached_property
    def roof(self) -> list[Site]:
        """The upper chain, less the vertical edge that it may start with."""
        return self.upper[1:] if _is_vertical(self.upper[:2]) else self.upper

    @cached_property
    def floor(self) -> list[Site]:
        """The lower chain, less the vertical edge that it may end with."""
        return self.lower[:-1] if _is_vertical(self.lower[-2:]) else self.lower

    def locate(self, query: Site) -> int:
        if not self.ring or not self.lower[0][3] <= query[3] <= self.lower[-1][3]:
            return OUTSIDE
        depth = min(_height_over(self.lower, query), -_height_over(self.upper, query))
        return (depth > 0) - (depth < 0)


def chains_of(points: Iterable[Point]) -> Chains:
    return Chains([site(point) for point in sorted(set(points))])


def height_at(chain: list[Site], query: Site) -> Fraction | None:
    """Of a chain with no vertical edge, at the x of `query`: solve its edge's line for y."""
    x = query[3][0]
    index = bisect_left(chain, x, key=lambda vertex: vertex[3][0])
    if index < len(chain) and chain[index][3][0] == x:
        return in_fractions(chain[index])[1]
    if index in (0, len(chain)):
        return None
    p, q, r = line_through(chain[index - 1], chain[index])
    return Fraction(-p * query[0] - r * query[2], q * query[2])


def _is_vertical(ends: list[Site]) -> bool:
    return len(ends) == 2 and ends[0][3][0] == ends[1][3][0]


def _left_turns(sites: Iterable[Site]) -> list[Site]:
    chain: list[Site] = []
    for new in sites:
        while len(chain) > 1 and side(line_through(chain[-2], chain[-1]), new) <= 0:
            chain.pop()
        chain.append(new)
    return chain


def _height_over(chain: list[Site], query: Site) -> int:
    index = bisect_left(chain, query[3], key=point_of)
    return side(line_through(chain[index - 1], chain[index]), query)
