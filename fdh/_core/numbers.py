"""Argument checks: whatever a caller passes becomes exact coordinates, or a clear error."""

import decimal
import math
import numbers
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, TypeAlias, TypeVar

import numpy as np

Coordinate: TypeAlias = int | float | Fraction
Point: TypeAlias = tuple[Coordinate, Coordinate]
Rational: TypeAlias = int | Fraction
RationalPoint: TypeAlias = tuple[Rational, Rational]
# A pair of numbers, a NumPy row or a Shapely point: no one static type covers them.
PointLike: TypeAlias = Any
PointsLike: TypeAlias = Any

INSERT, REMOVE, LOCATE = 1, -1, 0
MAX_BITS = 8192

_MAX_DIGITS = math.ceil(MAX_BITS * math.log10(2))
# In lowest terms, k decimal places leave a denominator of at least 2**k.
_WIDEST_DECIMAL = decimal.Context(prec=MAX_BITS + _MAX_DIGITS, traps=[decimal.Inexact])
_TOO_LONG = f"a coordinate's numerator and denominator may have at most {MAX_BITS} bits"
TEXT = (str, bytes, bytearray)

_Row = TypeVar("_Row")


def exact_coordinate(value: object) -> Coordinate:
    """The built-in number that equals `value`."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise _not_finite(value)
        return float(value) + 0.0  # -0.0 becomes 0.0
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
        return _bounded_ratio(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return _from_decimal(value)
    if isinstance(value, np.floating):
        if not np.isfinite(value):
            raise _not_finite(value)
        if value.itemsize <= 8:
            return float(value) + 0.0
        return _bounded_ratio(*value.as_integer_ratio())
    return _from_other_library(value)


def exact_point(point: PointLike) -> Point:
    x, y = _pair(point)
    return exact_coordinate(x), exact_coordinate(y)


def double_point(point: PointLike) -> tuple[float, float]:
    """The pair of doubles that equals `point`; never a rounded one."""
    x, y = exact_point(point)
    return _equal_double(x), _equal_double(y)


def rational(numerator: int, denominator: int) -> Rational:
    """The quotient, as an `int` where it is whole."""
    value = Fraction(numerator, denominator)
    return value.numerator if value.denominator == 1 else value


def nearest_double(value: Rational) -> float:
    """Past the largest double, an infinity."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def operation_code(code: object) -> int:
    if not isinstance(code, numbers.Real):
        raise TypeError(f"a code must be a number, not {type(code).__name__}")
    for known in (INSERT, REMOVE, LOCATE):
        if code == known:
            return known
    raise ValueError("a code must be 1 (insert), -1 (remove) or 0 (locate)")


def checked_bucket_size(size: object) -> int:
    if not isinstance(size, numbers.Integral):
        raise TypeError(f"bucket_size must be an integer, not {type(size).__name__}")
    capacity = int(size)
    if capacity < 2 or capacity & (capacity - 1):
        raise ValueError("bucket_size must be a power of two, at least 2")
    return capacity


def checked_rows(rows: Iterable[Any], check: Callable[[Any], _Row]) -> list[_Row]:
    """Every row through `check`; an error names its row, counted from 0."""
    checked = []
    for index, row in enumerate(rows):
        try:
            checked.append(check(row))
        except (TypeError, ValueError) as error:
            raise type(error)(f"row {index}: {error}") from None
    return checked


def flat_numbers(values: Any) -> Iterable[Any]:
    """`values`, if it has the form of a sequence of numbers. No number is checked."""
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"expected an array of the shape (k,), not {np.shape(values)}")
    if isinstance(values, (*TEXT, Set, Mapping)) or not isinstance(values, Iterable):
        raise TypeError(f"expected a sequence of numbers, not {type(values).__name__}")
    return values


def text_advice(value: object) -> str:
    """The end of a message that refuses `value`, if it is text: what to do with it instead."""
    if not isinstance(value, (str, os.PathLike)):
        return ""
    return "; parse WKT with shapely.from_wkt, and read a file with fdh.read_points"


def _pair(point: PointLike) -> tuple[Any, Any]:
    if type(point) is not tuple:
        point = tuple(islice(_coordinates(point), 3))
    if len(point) != 2:
        raise ValueError(
            "a point must have exactly two coordinates; drop a third with point[:2] or"
            " shapely.force_2d, and join a column of x and one of y with np.column_stack"
        )
    for value in point:
        if isinstance(value, (tuple, list, np.ndarray)):
            raise ValueError("a point must be a flat pair of numbers, not a nested one")
    return point[0], point[1]


def _coordinates(point: PointLike) -> Iterable[Any]:
    geometry = getattr(point, "__geo_interface__", None)
    if geometry is not None:
        if geometry["type"] != "Point":
            raise ValueError(f"expected a point, not a {geometry['type']}")
        point = geometry["coordinates"]
    if isinstance(point, numbers.Number) or (
        getattr(point, "ndim", 1) == 0 and not isinstance(point, TEXT)
    ):
        raise ValueError("a point must be a pair of numbers, not a single one")
    if isinstance(point, (*TEXT, Set, Mapping)) or not isinstance(point, Iterable):
        raise TypeError(
            f"a point must be a pair of numbers, not {type(point).__name__}{text_advice(point)}"
        )
    return point


def _not_finite(value: object) -> ValueError:
    return ValueError(f"a coordinate must be finite, not {value}")


def _bounded_ratio(numerator: int, denominator: int) -> Rational:
    if max(numerator.bit_length(), denominator.bit_length()) > MAX_BITS:
        raise ValueError(_TOO_LONG)
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def _from_decimal(value: Decimal) -> Rational:
    if not value.is_finite():
        raise _not_finite(value)
    # Judge the size first: expanding 1e999999999 would take minutes and gigabytes.
    if value and abs(value.adjusted()) > _MAX_DIGITS:
        raise ValueError(_TOO_LONG)
    try:
        short = _WIDEST_DECIMAL.normalize(value)
    except decimal.Inexact:
        raise ValueError(_TOO_LONG) from None
    return _bounded_ratio(*short.as_integer_ratio())


def _from_other_library(value: Any) -> Rational:
    """A binary float of SymPy, mpmath or gmpy2, which all keep their digits in `_mpf_`."""
    refusal = f"a coordinate must be a real number, not {type(value).__name__}"
    if not (hasattr(value, "_mpf_") or hasattr(value, "evalf")):
        raise TypeError(refusal)
    # A constant such as `mpmath.pi` is callable: it has another value at each precision.
    has_digits = hasattr(value, "_mpf_") and not callable(value)
    if has_digits and (value._mpf_[1] or math.isfinite(value)):
        return _from_binary(*value._mpf_[:3])
    if isinstance(value, numbers.Number) and not math.isfinite(value):  # type: ignore[arg-type]
        raise _not_finite(value)
    raise TypeError(f"{refusal}; it must be rational, so round it first, as with float()")


def _from_binary(sign: int, mantissa: int, exponent: int) -> Rational:
    whole, power = (-1) ** sign * int(mantissa), int(exponent) if mantissa else 0
    # Judge the size first, as for a decimal.
    if abs(power + whole.bit_length()) > MAX_BITS:
        raise ValueError(_TOO_LONG)
    return _bounded_ratio(*(whole * Fraction(2) ** power).as_integer_ratio())


def _equal_double(value: Coordinate) -> float:
    try:
        if float(value) == value:
            return float(value)
    except OverflowError:
        pass
    raise ValueError(
        f"no double equals {reprlib.repr(value)}, and FastHull never rounds: use ExactHull"
    )
