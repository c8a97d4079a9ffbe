"""How far a ring is from a convex hull, and the hull's own size and shape."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from adversarial._judge.distances import squared_gap, squared_miss
from adversarial._model.numerals import Point
from oracles import SemiStaticHull
from oracles.plane import cross, squared_distance

Cell = Any  # a point times a common denominator: two `int`s, which are far quicker than fractions
_FEW = 16  # of more points than this, doubles pick those that are worth measuring exactly
_BISECTIONS = 40


def squared_ring_error(said: Sequence[Point], true: Sequence[Point]) -> Fraction:
    """The furthest that a true vertex lies from the ring, or the ring from the true boundary.

    `true` runs counter-clockwise. A ring that cuts a corner off a square is as far wrong as that
    corner lies outside it. One that crosses the square is as wrong as its diagonal lies deep.
    """
    cells, unit = _on_lattice([*said, *true])
    ring, hull = cells[: len(said)], cells[len(said) :]
    sides = set(map(frozenset, _edges(hull)))
    chords = [edge for edge in _edges(ring) if frozenset(edge) not in sides]
    if len(chords) > _FEW:
        by_middle = {((a[0] + b[0]) // 2, (a[1] + b[1]) // 2): (a, b) for a, b in chords}
        chords = [by_middle[middle] for middle, _ in _furthest(list(by_middle), hull)]
    lost, extra = list(set(hull) - set(ring)), list(set(ring) - set(hull))
    errors = [
        min(squared_gap(point, *edge) for edge in edges)
        for point, edges in (*_furthest(lost, ring), *_furthest(extra, hull))
    ]
    errors += (_depth(*chord, hull) ** 2 for chord in chords if len(hull) > 2)
    return Fraction(max(errors, default=0), unit**2)


def squared_diameter(vertices: Sequence[Point]) -> Fraction:
    cells, unit = _on_lattice(vertices)
    if len(cells) > _FEW:
        reach = max(abs(value) for cell in _from_first(cells) for value in cell)
        small = [(Fraction(x, reach), Fraction(y, reach)) for x, y in _from_first(cells)]
        return (Fraction(SemiStaticHull(small).diameter()) * int(reach) / unit) ** 2
    pairs = combinations(cells, 2)
    return Fraction(max((squared_distance(*pair) for pair in pairs), default=0), unit**2)


def squared_width(vertices: Sequence[Point]) -> Fraction:
    """From the line through two far vertices: within a small factor of the least width."""
    cells, unit = _on_lattice(vertices)
    by_x = min(cells), max(cells)
    by_y = min(cells, key=lambda p: p[::-1]), max(cells, key=lambda p: p[::-1])
    a, b = max(by_x, by_y, key=lambda ends: squared_distance(*ends))
    furthest = max(cells, key=lambda cell: abs(cross(a, b, cell)))
    return Fraction(squared_miss(a, b, furthest), unit**2)


def _on_lattice(points: Sequence[Point]) -> tuple[list[Cell], int]:
    ratios = [value.as_integer_ratio() for point in points for value in point]
    unit = math.lcm(*{under for _, under in ratios})
    whole = [over * (unit // under) for over, under in ratios]
    return list(zip(whole[::2], whole[1::2], strict=True)), unit


def _from_first(cells: Sequence[Cell]) -> list[Cell]:
    return [(x - cells[0][0], y - cells[0][1]) for x, y in cells]


def _edges(ring: list[Cell]) -> list[tuple[Cell, Cell]]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))


def _furthest(points: list[Cell], ring: list[Cell]) -> list[tuple[Cell, list[tuple[Cell, Cell]]]]:
    """The points that may be furthest from the ring, each with the edges that may be nearest."""
    edges = _edges(ring)
    if len(points) * len(edges) <= _FEW**2:
        return [(point, edges) for point in points]
    import numpy as np  # here, to keep the auditor's start quick

    from adversarial._judge.estimates import gaps

    cells = _from_first([*ring, *points])
    reach = max(abs(value) for cell in cells for value in cell) or 1
    places = np.array([complex(x / reach, y / reach) for x, y in cells])
    corners, spots = places[: len(ring)], places[len(ring) :, None]
    ranks = np.argsort([-gaps(spot, corners).min() for spot in spots])[:_FEW]
    nearest = (np.argsort(gaps(spots[k], corners)[0])[:_FEW] for k in ranks)
    return [(points[k], [edges[i] for i in near]) for k, near in zip(ranks, nearest, strict=True)]


def _depth(a: Cell, b: Cell, hull: list[Cell]) -> Fraction:
    """How deep inside the hull the segment runs, to the precision of a double.

    The depth of a point is its least height over the sides. Along the segment each height is
    linear, so the depth rises and then falls, and bisection finds its peak.
    """
    reach = max(abs(value) for cell in _from_first([a, b, *hull]) for value in cell)
    heights = []
    for p, q in _edges(hull):
        length = math.isqrt(int(squared_distance(p, q)) << 128) * reach
        start, end = ((int(cross(p, q, point)) << 64) / length for point in (a, b))
        if start <= 0 and end <= 0:
            return Fraction()
        heights.append((start, end - start))
    low, high, deepest = 0.0, 1.0, 0.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        depth, slope = min((start + middle * slope, slope) for start, slope in heights)
        low, high = (middle, high) if slope > 0 else (low, middle)
        deepest = max(deepest, depth)
    return Fraction(deepest) * int(reach)
