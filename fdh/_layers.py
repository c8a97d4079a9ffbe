"""Convex layers: peel a point set by deleting each boundary from a deletion-only hull."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from fdh._core.float_mode import in_default_mode
from fdh._core.forms import unwrap_points
from fdh._core.numbers import (
    Coordinate,
    Point,
    PointsLike,
    checked_rows,
    exact_point,
)
from fdh._core.predicates import Site, left_normal, turn
from fdh._core.salted import point_key
from fdh._exact.deletion_hull import DeletionHull
from fdh._exact.descents import extreme_site
from fdh._fast.doubles import double_array, has_native, native

_EXACT_INTEGERS = 2**53


def convex_layers(points: PointsLike) -> NDArray[np.int64]:
    """Each point's convex layer, counted from 1 at the outside. Exact, O(n log n).

    A round takes every point on the boundary, collinear ones and copies included. The native
    build does the work where the coordinates are doubles, or shift and scale to doubles.

    >>> convex_layers([(0, 0), (4, 0), (2, 0), (1, 1), (0, 4)])
    array([1, 1, 1, 2, 1])
    """
    return peel(points)


@in_default_mode
def peel(points: PointsLike, progress: Callable[[int], None] | None = None) -> NDArray[np.int64]:
    """`convex_layers`. The pure Python path calls `progress` with the size of each layer."""
    rows = unwrap_points(points)
    is_numeric = isinstance(rows, np.ndarray) and rows.dtype.kind in "fiu"
    listed = [] if is_numeric else list(rows)
    # A row may be an iterator, so only an array or plain pairs may be read a second time.
    if has_native() and (is_numeric or len(plain := native.plain_points(listed)) == len(listed)):
        with suppress(ValueError):  # Not all are doubles; a bad one is refused again below.
            return _peel_natively(double_array(rows) if is_numeric else plain)
    checked = checked_rows(rows if is_numeric else listed, exact_point)
    if has_native() and (doubles := _equivalent_doubles(checked)) is not None:
        return _peel_natively(doubles)
    return _peel_exactly(checked, progress)


def _peel_natively(doubles: NDArray[np.float64]) -> NDArray[np.int64]:
    # It comes as `long long`, which NumPy tells from its own int64.
    return native.convex_layers(doubles).view(np.int64)


def _equivalent_doubles(points: Sequence[Point]) -> NDArray[np.float64] | None:
    """Doubles with the same layers: shifting or stretching an axis changes no orientation."""
    axes = [_axis_as_doubles([point[axis] for point in points]) for axis in (0, 1)]
    return None if None in axes else np.ascontiguousarray(np.array(axes, dtype=np.float64).T)


def _axis_as_doubles(values: list[Coordinate]) -> Sequence[Coordinate] | None:
    with suppress(OverflowError):
        if all(float(value) == value for value in values):
            return values
    ratios = [value.as_integer_ratio() for value in values]
    scale = 1
    for _, denominator in ratios:
        scale = math.lcm(scale, denominator)
        if scale > _EXACT_INTEGERS**2:
            return None
    whole = [numerator * (scale // denominator) for numerator, denominator in ratios]
    least = min(whole)
    return [value - least for value in whole] if max(whole) - least <= _EXACT_INTEGERS else None


def _peel_exactly(
    points: Sequence[Point], progress: Callable[[int], None] | None
) -> NDArray[np.int64]:
    distinct = [point for point, _ in groupby(sorted(points))]
    layers = [0] * len(distinct)
    if distinct:
        sheared = _with_distinct_x(distinct)
        halves = [DeletionHull([Site(point, mirror) for point in sheared]) for mirror in (1, -1)]
        index_of = {site: index for half in halves for index, site in enumerate(half.sites)}
        layer = 0
        while before := halves[0].size:
            layer += 1
            for index in _delete_boundary(halves, index_of):
                layers[index] = layer
            if progress:
                progress(before - halves[0].size)
    layer_of = dict(zip(map(point_key, distinct), layers, strict=True))
    return np.array([layer_of[point_key(point)] for point in points], dtype=np.int64)


def _with_distinct_x(ordered: list[Point]) -> list[Point]:
    """Shear sorted points so slightly that their order holds, and no two share an x."""
    if all(a[0] != b[0] for a, b in pairwise(ordered)):
        return ordered
    xs, ys = ([Fraction(point[axis]) for point in ordered] for axis in (0, 1))
    gap = min((b - a for a, b in pairwise(xs) if a != b), default=1)
    stretch = (max(ys) - min(ys)) // gap + 1
    return [(x * stretch + y, y) for x, y in zip(xs, ys, strict=True)]


def _delete_boundary(halves: list[DeletionHull], index_of: dict[Site, int]) -> list[int]:
    """Delete the vertices, then whatever surfaces on the edges that they spanned."""
    chains = [list(half.vertices()) for half in halves]
    deleted = list({index_of[site] for chain in chains for site in chain})
    for index in deleted:
        for half in halves:
            half.delete(index)
    for half, chain in zip(halves, chains, strict=True):
        for a, b in pairwise(chain):
            while half.size and turn(a, b, top := extreme_site(half, left_normal(a, b))) == 0:
                deleted.append(index_of[top])
                for each in halves:
                    each.delete(index_of[top])
    return deleted
