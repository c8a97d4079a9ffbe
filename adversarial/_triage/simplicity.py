"""The order in which traces and numbers count as simpler."""

import math
from collections.abc import Sequence
from functools import lru_cache

from adversarial._model.numerals import Number, format_number, is_small_integer, magnitude
from adversarial._model.operations import Operation


def number_complexity(value: Number) -> float:
    """Small whole numbers first, then few digits, then a size near 1. A zero's sign counts."""
    return _nonzero_complexity(value) if value else (math.copysign(1, value) < 0) / 2


@lru_cache(maxsize=1 << 16, typed=True)
def _nonzero_complexity(value: Number) -> float:
    if is_small_integer(value):
        return math.log2(1 + magnitude(value)) + (value < 0) / 2
    over, under = value.as_integer_ratio()
    digits = format_number(value).partition("e")[0].replace(".", "").strip("-0")
    return 12 + 2 * len(digits) + math.log2(1 + abs(math.log2(abs(over)) - math.log2(under)))


def numbers_complexity(operations: Sequence[Operation]) -> float:
    values = (value for operation in operations for point in operation.points for value in point)
    return math.fsum(map(number_complexity, values))
