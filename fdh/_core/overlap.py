"""The common region of two convex polygons, by one sweep from left to right."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from typing import TypeAlias

from fdh._core.numbers import Point, RationalPoint, rational
from fdh._core.polygon import chain_of, vertices_of

_Chain: TypeAlias = list[tuple[Fraction, Fraction]]
# An x, then the floor and the roof of the first polygon there, then those of the second.
_Cut: TypeAlias = tuple[Fraction, ...]


def common_region(first: Sequence[Point], second: Sequence[Point]) -> list[RationalPoint]:
    if not first or not second:
        return []
    chains = [*_floor_and_roof(first), *_floor_and_roof(second)]
    start = max(chain[0][0] for chain in chains)
    end = min(chain[-1][0] for chain in chains)
    shared = sorted(x for chain in chains for x, _ in chain if start <= x <= end)
    xs = [x for x, _ in groupby(shared)]
    cuts = list(zip(xs, *(_heights(chain, xs) for chain in chains), strict=True))
    crossings = [cut for left, right in pairwise(cuts) for cut in _crossings(left, right)]

    outline: list[Point] = []
    for x, floor_a, roof_a, floor_b, roof_b in cuts + crossings:
        floor, roof = max(floor_a, floor_b), min(roof_a, roof_b)
        if floor <= roof:
            outline += [(x, floor), (x, roof)]
    return [
        (rational(*x.as_integer_ratio()), rational(*y.as_integer_ratio()))
        for x, y in vertices_of(outline)
    ]


def _floor_and_roof(vertices: Sequence[Point]) -> tuple[_Chain, _Chain]:
    floor, roof = chain_of(vertices, "lower"), chain_of(vertices, "upper")
    return [(Fraction(x), Fraction(y)) for x, y in floor], [
        (Fraction(x), Fraction(y)) for x, y in roof
    ]


def _heights(chain: _Chain, xs: Sequence[Fraction]) -> Iterator[Fraction]:
    index = 0
    for x in xs:
        while chain[index][0] < x:
            index += 1
        (left_x, left_y), (right_x, right_y) = chain[index - 1], chain[index]
        if x == right_x:
            yield right_y
        else:
            yield left_y + (right_y - left_y) * (x - left_x) / (right_x - left_x)


def _crossings(left: _Cut, right: _Cut) -> Iterator[_Cut]:
    """The cuts strictly between two neighbouring ones at which two chains cross."""
    for one, other in combinations(range(1, len(left)), 2):
        before, after = left[one] - left[other], right[one] - right[other]
        if before * after < 0:
            share = before / (before - after)
            yield tuple(a + (b - a) * share for a, b in zip(left, right, strict=True))
