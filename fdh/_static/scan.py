"""A static hull of any exact numbers, in Python: the staircase filter, then Graham's scan."""

from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from fdh._core.numbers import Point, exact_point
from fdh._core.polygon import Side, chain_places
from fdh._core.predicates import Site, turn

Indices = NDArray[np.int64]

_MIN_FILTERED = 64


def hull_rows(points: NDArray[Any], collinear: bool, side: Side | Literal["both"]) -> Indices:
    """`convex_hull` of an (n, 2) array of finite NumPy numbers, or of exact Python ones."""
    rows = _candidates(points)
    in_order = sorted(zip(exact_rows(points[rows]), rows.tolist(), strict=True))
    firsts = (next(copies) for _, copies in groupby(in_order, key=itemgetter(0)))
    row_of = {Site(point): row for point, row in firsts}
    sites = list(row_of)
    if len(sites) > 2:
        lower, upper = _chain(sites, collinear), _chain(reversed(sites), collinear)
        is_flat = len(lower) == len(upper) == len(sites)
        sites = sites if is_flat else lower[:-1] + upper[:-1]
    if side != "both":
        sites = [sites[place] for place in chain_places([site.point for site in sites], side)]
    return np.array([row_of[site] for site in sites], dtype=np.int64)


def exact_rows(points: NDArray[Any]) -> list[Point]:
    is_wide = points.dtype.kind == "f" and points.itemsize > 8  # these stay NumPy's
    return list(map(exact_point if is_wide else tuple, points.tolist()))


def _chain(sites: Iterable[Site], collinear: bool) -> list[Site]:
    least_turn = 0 if collinear else 1
    chain: list[Site] = []
    for site in sites:
        while len(chain) > 1 and turn(chain[-2], chain[-1], site) < least_turn:
            chain.pop()
        chain.append(site)
    return chain


def _candidates(points: NDArray[Any]) -> Indices:
    """The rows, but for many that have a point in each of their four open quadrants.

    Rounding is monotone, so a strict comparison of nearest doubles holds for the exact values.
    """
    rows = np.arange(len(points))
    if len(rows) < _MIN_FILTERED:
        return rows
    try:
        with np.errstate(all="ignore"):
            x, y = points.T.astype(np.float64)
    except OverflowError:
        return rows
    cuts = np.sort(x[:: int(len(x) ** 0.5) // 2])
    slabs = np.searchsorted(cuts, x)
    return rows[~(_is_overtopped(slabs, y) & _is_overtopped(slabs, -y))]


def _is_overtopped(slabs: NDArray[np.intp], y: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether an earlier slab and a later one both hold a higher point."""
    tops = np.full(slabs.max() + 3, -np.inf)  # with an empty slab at each end
    np.maximum.at(tops, slabs + 1, y)
    left, right = np.maximum.accumulate(tops), np.maximum.accumulate(tops[::-1])[::-1]
    return np.less(y, np.minimum(left[:-2], right[2:])[slabs])
