"""Static hulls and their measures: native where the coordinates are doubles, else in Python."""

from collections.abc import Callable, Iterable
from itertools import chain, pairwise
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from fdh._core import polygon
from fdh._core.float_mode import in_default_mode
from fdh._core.forms import unwrap_points
from fdh._core.numbers import PointsLike, checked_rows, exact_point, nearest_double
from fdh._fast.doubles import double_array, has_native, native, require_finite
from fdh._static.labels import numbered_groups
from fdh._static.scan import Indices, exact_rows, hull_rows

Sides: TypeAlias = Literal["both", "lower", "upper"]
Doubles: TypeAlias = NDArray[np.float64]

_SIDE_CODES = {"both": -1, "lower": 0, "upper": 1}
_Found = TypeVar("_Found")


def convex_hull(points: PointsLike, *, collinear: bool = False, side: Sides = "both") -> Indices:
    """The rows of `points` that are the hull's vertices. Exact, O(n log n).

    They run counter-clockwise from the smallest (x, y). Of copies, the first row is given.
    `collinear=True` keeps the points on edges too. `side="upper"` or `"lower"` gives that chain
    alone, from left to right and with no vertical edge.

    >>> convex_hull([(0, 0), (4, 0), (2, 0), (1, 1), (0, 4), (4, 0)])
    array([0, 1, 4])
    >>> convex_hull([(0, 0), (4, 0), (2, 0), (1, 1), (0, 4), (4, 0)], collinear=True)
    array([0, 2, 1, 4])
    >>> convex_hull([(0, 0), (4, 0), (2, 0), (1, 1), (0, 4), (4, 0)], side="upper")
    array([4, 1])
    """
    code = -1 if side == "both" else _side_code(side)
    # The core sets the floating-point mode for itself, so a plain array or list goes straight in.
    if has_native() and (rows := native.convex_hull(points, collinear, code)) is not None:
        return rows
    return _hull_of_any_form(points, bool(collinear), side)


@in_default_mode
def convex_hulls(
    points: PointsLike, groups: Iterable[Any], *, collinear: bool = False, side: Sides = "both"
) -> tuple[NDArray[Any], Indices, Indices]:
    """The hull of each group of rows, as `(labels, offsets, indices)`. Exact, O(n log n).

    `groups` has a label for each point, and a group's rows need not be adjacent. `labels` are the
    sorted distinct ones. The hull of `labels[k]` is `indices[offsets[k]:offsets[k + 1]]`: rows of
    `points`, as `convex_hull` gives them. A missing label, such as None or NaN, is a `ValueError`.

    >>> convex_hulls([(0, 0), (5, 5), (2, 2), (1, 1)], ["b", "a", "b", "b"])
    (array(['a', 'b'], dtype='<U1'), array([0, 1, 3]), array([1, 0, 2]))
    """
    options = bool(collinear), _side_code(side)
    array, labels, codes = _grouped(points, groups)
    found = _natively(array, lambda rows: native.convex_hulls(rows, codes, len(labels), *options))
    offsets, indices = found or _hulls_in_python(array, codes, len(labels), bool(collinear), side)
    used = np.flatnonzero(offsets[1:] != offsets[:-1])
    return labels[used], np.append(offsets[used], offsets[-1]), indices


@in_default_mode
def hull_measures(
    points: PointsLike, groups: Iterable[Any]
) -> tuple[NDArray[Any], Doubles, Doubles]:
    """The area and the perimeter of each group's hull, as `(labels, areas, perimeters)`.

    The arguments and the labels are those of `convex_hulls`. Each measure is the double nearest to
    the true value, and a segment's perimeter is twice its length. O(n log n).

    >>> hull_measures([(0, 0), (5, 5), (4, 0), (0, 3)], ["b", "a", "b", "b"])
    (array(['a', 'b'], dtype='<U1'), array([0., 6.]), array([ 0., 12.]))
    """
    array, labels, codes = _grouped(points, groups)
    found = _natively(array, lambda rows: native.hull_measures(rows, codes, len(labels)))
    areas, perimeters = found or _measures_in_python(array, codes, len(labels))
    used = ~np.isnan(areas)
    return labels[used], areas[used], perimeters[used]


def _side_code(side: object) -> int:
    if not isinstance(side, str) or side not in _SIDE_CODES:
        raise ValueError(f"side must be 'both', 'upper' or 'lower', not {side!r}")
    return _SIDE_CODES[side]


def _grouped(
    points: PointsLike, groups: Iterable[Any]
) -> tuple[NDArray[Any], NDArray[Any], Indices]:
    array = _point_array(points)
    labels, codes = numbered_groups(groups)
    if len(codes) != len(array):
        raise ValueError(f"{len(codes)} labels for {len(array)} points")
    return array, labels, codes


@in_default_mode
def _hull_of_any_form(points: PointsLike, collinear: bool, side: Sides) -> Indices:
    array = _point_array(points)
    rows = _natively(array, lambda rows: native.convex_hull(rows, collinear, _side_code(side)))
    if rows is not None:
        return rows
    _require_finite(array)
    return hull_rows(array, collinear, side)


def _measures_in_python(array: NDArray[Any], codes: Indices, count: int) -> tuple[Doubles, Doubles]:
    offsets, indices = _hulls_in_python(array, codes, count, False, "both")
    vertices = exact_rows(array[indices])
    areas, perimeters = np.full((2, count), np.nan)
    for group, (start, end) in enumerate(pairwise(offsets.tolist())):
        if ring := vertices[start:end]:
            areas[group] = nearest_double(polygon.area(ring))
            perimeters[group] = polygon.perimeter(ring)
    return areas, perimeters


def _hulls_in_python(
    array: NDArray[Any], codes: Indices, count: int, collinear: bool, side: Sides
) -> tuple[Indices, Indices]:
    _require_finite(array)
    order = np.argsort(codes, kind="stable")
    starts = np.searchsorted(codes[order], np.arange(count + 1))
    members = (order[start:end] for start, end in pairwise(starts.tolist()))
    hulls = [
        rows[hull_rows(array[rows], collinear, side)] if len(rows) else rows for rows in members
    ]
    offsets = np.cumsum([0, *map(len, hulls)], dtype=np.int64)
    return offsets, np.fromiter(chain.from_iterable(hulls), np.int64, offsets[-1])


def _point_array(points: PointsLike) -> NDArray[Any]:
    """An (n, 2) array of NumPy numbers, unchecked, or of exact Python numbers."""
    rows = unwrap_points(points)
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "fiu":
        return np.asarray(rows)
    listed = list(rows)
    if has_native() and len(plain := native.plain_points(listed)) == len(listed):
        return plain
    return np.array(checked_rows(listed, exact_point), dtype=object).reshape(-1, 2)


def _natively(array: NDArray[Any], call: Callable[[NDArray[Any]], _Found | None]) -> _Found | None:
    """`call` on the array as it is, or else on equal doubles, if there is a native build."""
    if not has_native():
        return None
    if (found := call(array)) is not None:
        return found
    try:
        doubles = double_array(array)
    except ValueError:
        return None
    return call(doubles)


def _require_finite(array: NDArray[Any]) -> None:
    if array.dtype.kind == "f":
        require_finite(array)
