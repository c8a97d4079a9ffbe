"""Numbers as text, within limits that keep a hostile line cheap to refuse."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias, cast

from adversarial._errors import excerpt

Number: TypeAlias = int | float | Fraction
Point: TypeAlias = tuple[Number, Number]

MAX_LINE_LENGTH = 1 << 23
MAX_NUMERAL_LENGTH = 20_000
MAX_EXPONENT = 9_999
MAX_BITS = 8192  # of a coordinate's numerator and denominator, as in the hulls
SMALL_INTEGER_LIMIT = 1024  # even a float32 holds every cross product of such points

_NUMERAL = re.compile(
    r"[+-]?(?:[0-9]+/(?P<under>[0-9]+)"
    r"|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?0*(?P<exponent>[0-9]+))?)"
)
_NON_FINITE = re.compile(r"[+-]?(?:inf|infinity|nan)", re.IGNORECASE | re.ASCII)


def nearest_double(value: Number) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def simplest(value: Number) -> int | Fraction:
    """The same value, as an `int` where it is whole."""
    exact = Fraction(value)
    return exact.numerator if exact.denominator == 1 else exact


def magnitude(value: Number) -> Number:
    """`abs`, with a result whose type is known."""
    return -value if value < 0 else value


def is_small_integer(value: Number) -> bool:
    return magnitude(value) <= SMALL_INTEGER_LIMIT and value == int(value)


def is_finite(value: Number) -> bool:
    return not isinstance(value, float) or math.isfinite(value)


def require_coordinate(value: Number) -> None:
    """Raise `ValueError` for a number that no hull takes."""
    if not is_finite(value):
        raise ValueError(f"a coordinate must be finite, not {value}")
    if (
        not isinstance(value, float)
        and max(map(int.bit_length, value.as_integer_ratio())) > MAX_BITS
    ):
        raise ValueError(
            f"a coordinate's numerator and denominator may have at most {MAX_BITS} bits"
        )


def built_in(value: Any) -> Number:
    """The `int`, `float` or `Fraction` that equals a number of any type, such as NumPy's."""
    if type(value) in (int, float, Fraction):
        return cast(Number, value)
    if isinstance(value, Rational):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"a coordinate must be a real number, not {type(value).__name__}")
    if value != value or float(value) == value:  # NaN and infinity have no ratio
        return float(value)
    return simplest(Fraction(*value.as_integer_ratio()))


def parse_numbers(words: Sequence[str], *, floating: bool) -> list[Number]:
    """Face values, or with `floating` the nearest double of each decimal; p/q is always exact."""
    numbers: list[Number] = []
    expanded_length = 0
    for word in words:
        if len(word) < 20 and word.isascii() and word.removeprefix("-").isdigit():
            numbers.append(float(word) if floating else int(word))
            continue
        if len(word) > MAX_NUMERAL_LENGTH:
            raise ValueError(f"a number may have at most {MAX_NUMERAL_LENGTH} characters")
        match = _NUMERAL.fullmatch(word)
        if not match:
            if not _NON_FINITE.fullmatch(word):
                raise ValueError(f"{excerpt(word)} is not a number")
            numbers.append(float(word))
            continue
        exponent = int((match["exponent"] or "0")[:10])
        if exponent > MAX_EXPONENT:
            raise ValueError(f"an exponent may be at most {MAX_EXPONENT}")
        if match["under"]:
            numbers.append(_ratio(word))
        elif floating:
            numbers.append(float(word))
        else:
            expanded_length += len(word) + exponent
            if expanded_length > MAX_LINE_LENGTH:
                raise ValueError(f"written out, the line is over {MAX_LINE_LENGTH} characters")
            numbers.append(simplest(Fraction(Decimal(word))))
    return numbers


def format_number(value: Number) -> str:
    """A double in its shortest round-trip form, anything else as an integer or p/q."""
    if isinstance(value, float):
        return repr(value) if _is_negative_zero(value) else repr(value).removesuffix(".0")
    if value.denominator == 1 and value.numerator.bit_length() < 2000:
        return str(value.numerator)
    # Through Decimal, since str() refuses integers of over 4,300 digits.
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def format_plain(value: Number) -> str:
    """As `format_number`, but never with an exponent."""
    text = format_number(value)
    return format(Decimal(text), "f") if "e" in text else text


def _is_negative_zero(value: float) -> bool:
    return value == 0 and math.copysign(1, value) < 0


def _ratio(word: str) -> int | Fraction:
    over, under = (int(Decimal(part)) for part in word.split("/"))
    if not under:
        raise ValueError(f"{excerpt(word)} divides by zero")
    return simplest(Fraction(over, under))
