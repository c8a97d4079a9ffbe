"""Convex polygons as lists of vertices, counter-clockwise from the smallest (x, y)."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Literal, TypeAlias

from fdh._core.numbers import Point, Rational, nearest_double, rational
from fdh._core.predicates import Site, left_normal, turn

Side: TypeAlias = Literal["lower", "upper"]


def vertices_of(points: Iterable[Point]) -> list[Point]:
    """The vertices of the hull of `points`. Linear when they come as a few sorted runs."""
    sites = [Site(point) for point, _ in groupby(sorted(points))]
    if len(sites) > 1:
        sites = _left_turns(sites)[:-1] + _left_turns(reversed(sites))[:-1]
    return [site.point for site in sites]


def chain_places(ring: Sequence[Point], side: Side) -> list[int]:
    """Where one chain's points stand in the ring: from left to right, with no vertical edge.

    The ring may have points on its edges too. Without area, it has each once, and is both chains.
    """
    places = list(range(len(ring)))
    if len(ring) > 2 and turn(Site(ring[0]), Site(ring[1]), Site(ring[-1])):
        last = ring.index(max(ring))
        places = [0, *reversed(places[last:])] if side == "upper" else places[: last + 1]
    columns = groupby(places, key=lambda place: ring[place][0])  # each runs upwards
    return [list(column)[-1 if side == "upper" else 0] for _, column in columns]


def chain_of(ring: Sequence[Point], side: Side) -> list[Point]:
    return [ring[place] for place in chain_places(ring, side)]


def area(vertices: Sequence[Point]) -> Rational:
    doubled: Counter[int] = Counter()
    for a, b in _edges(vertices):
        doubled[a.w * b.w] += a.x * b.y - a.y * b.x
    return rational(*(_total(doubled) / 2).as_integer_ratio())


def perimeter(vertices: Sequence[Point]) -> float:
    """The double nearest to the true length.

    A sum of square roots is irrational unless each root is exact, so it never sits on a rounding
    boundary and the two bounds come to agree.
    """
    squares = [(sum(part**2 for part in left_normal(a, b)), a.w * b.w) for a, b in _edges(vertices)]
    bits = 64
    while True:
        low: Counter[int] = Counter()
        slack: Counter[int] = Counter()
        for square, denominator in squares:
            scaled = square << 2 * bits
            root = math.isqrt(scaled)
            low[denominator << bits] += root
            slack[denominator << bits] += root * root != scaled
        nearest = nearest_double(_total(low))
        if nearest == nearest_double(_total(low + slack)):
            return nearest
        bits *= 2


def _left_turns(sites: Iterable[Site]) -> list[Site]:
    chain: list[Site] = []
    for site in sites:
        while len(chain) > 1 and turn(chain[-2], chain[-1], site) <= 0:
            chain.pop()
        chain.append(site)
    return chain


def _edges(vertices: Sequence[Point]) -> Iterator[tuple[Site, Site]]:
    return pairwise(map(Site, [*vertices, *vertices[:1]]))


def _total(numerators: Counter[int]) -> Fraction:
    """The sum of fractions grouped by denominator, which spares a gcd for each term."""
    return sum((Fraction(top, bottom) for bottom, top in numerators.items()), Fraction())
