"""The native module, and a batch's arguments in the form that it reads. Nothing is rounded."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fdh._core.float_mode import in_default_mode
from fdh._core.forms import unwrap_points
from fdh._core.numbers import (
    INSERT,
    REMOVE,
    PointLike,
    PointsLike,
    checked_rows,
    double_point,
    exact_coordinate,
    flat_numbers,
    operation_code,
)

try:
    import fdh._fast._native as native
except ImportError as error:
    native = None  # type: ignore[assignment]
    _import_error: ImportError | None = error
else:
    _import_error = None

__all__ = [
    "Doubles",
    "code_array",
    "double_array",
    "double_vector",
    "doubles_of",
    "has_native",
    "native",
    "require_finite",
    "require_native",
]

Doubles: TypeAlias = tuple[float, float]


def has_native() -> bool:
    return _import_error is None


def require_native() -> None:
    if _import_error is not None:
        raise ImportError(
            "FastHull needs fdh's native module, which was not built or does not load. Install a "
            "C++20 compiler (g++ 11 or clang 16, or later) and Python's headers (on Debian: "
            "apt-get install g++ python3-dev), then install fdh again with pip's "
            "--force-reinstall --no-cache-dir. ExactHull works without it."
        ) from _import_error


def doubles_of(point: PointLike) -> Doubles:
    return native.plain_point(point) or double_point(point)


def double_array(points: PointsLike) -> NDArray[np.float64]:
    """A contiguous (n, 2) array of equal values. NaN and infinity may be left in it."""
    if type(points) is list and len(plain := native.plain_points(points)) == len(points):
        return plain
    is_plain = type(points) is np.ndarray and points.shape[1:] == (2,)
    rows = points if is_plain else unwrap_points(points)
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "fiu":
        return _converted(rows)
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype == object:
        return double_array(list(zip(*rows.T.tolist(), strict=True)))  # a frame of mixed dtypes
    checked: list[object] = checked_rows(rows, doubles_of)
    return native.plain_points(checked)


@in_default_mode
def double_vector(values: Iterable[Any]) -> NDArray[np.float64]:
    """The same for a sequence of numbers, as a contiguous array of the shape (k,)."""
    flat = flat_numbers(values)
    if hasattr(flat, "__array__") and not np.ma.is_masked(flat):
        flat = np.asarray(flat)
        if flat.dtype.kind in "fiu":
            return _converted(flat[:, np.newaxis])[:, 0].astype(np.float64)
    listed = list(flat)
    pairs = native.plain_points([(value, 0) for value in listed])
    if len(pairs) < len(listed):
        pairs = double_array([(value, 0) for value in checked_rows(listed, exact_coordinate)])
    return pairs[:, 0].copy()


def require_finite(points: NDArray[np.float64]) -> None:
    _refuse_first(points, ~np.isfinite(points))


def code_array(codes: Iterable[int]) -> NDArray[np.int8]:
    """Always a copy: undoing a batch reads its codes again."""
    if type(codes) is np.ndarray and codes.ndim == 1 and codes.dtype.kind in "fiu":
        with np.errstate(invalid="ignore"):
            narrow: NDArray[np.int8] = codes.astype(np.int8)
        in_range = narrow.min(initial=0) >= REMOVE and narrow.max(initial=0) <= INSERT
        if in_range and (codes.dtype == np.int8 or np.array_equal(narrow, codes)):
            return narrow
    elif type(codes) is list and set(map(type, codes)) <= {int} and set(codes) <= {-1, 0, 1}:
        return np.array(codes, dtype=np.int8)
    return np.array(checked_rows(codes, operation_code), dtype=np.int8)


def _converted(array: NDArray[Any]) -> NDArray[np.float64]:
    if array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned:
        return array
    with np.errstate(all="ignore"):
        doubles = array.astype(np.float64, order="C")
        if array.dtype.kind == "f" and array.itemsize > 8:
            _refuse_first(array, (doubles != array) | ~np.isfinite(doubles))
        elif array.dtype.kind != "f" and array.itemsize == 8:
            # Comparing directly would round the integers too. The largest ones round up and out
            # of their type, where no cast back is defined.
            too_large = doubles >= float(np.iinfo(array.dtype).max)
            _refuse_first(array, too_large | (doubles.astype(array.dtype) != array))
    return doubles


def _refuse_first(array: NDArray[Any], is_bad: NDArray[np.bool_]) -> None:
    if is_bad.any():
        row = int(is_bad.any(axis=1).argmax())
        try:
            double_point(array[row, [0, -1]])  # it may have one column
        except ValueError as error:
            raise ValueError(f"row {row}: {error}") from None
