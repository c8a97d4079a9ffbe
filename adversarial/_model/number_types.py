"""The number types that a subject may declare: which values each holds, and their neighbours."""

import math
import struct
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from adversarial._model.numerals import Number, nearest_double, simplest

NUMBER_TYPES = ("float64", "float32", "int32", "int64", "exact")
_LARGEST: dict[str, Number] = {
    "float64": sys.float_info.max,
    "float32": 2.0**128 - 2.0**104,
    "int32": 2**31 - 1,
    "int64": 2**63 - 1,
    "exact": 2**8192 - 1,
}
_EXACT_STEP = Fraction(1, 2**70)  # finer than a double, to catch one used in secret


@dataclass(frozen=True)
class Numbers:
    """The values of one type, within bounds on their magnitude. Zero is always one of them."""

    name: str
    max_abs: Number | None = None
    min_abs: Number | None = None

    @cached_property
    def floating(self) -> bool:
        return self.name.startswith("float")

    @cached_property
    def integral(self) -> bool:
        return self.name.startswith("int")

    @cached_property
    def largest(self) -> Number:
        if self.max_abs is None or self.max_abs >= _LARGEST[self.name]:
            return _LARGEST[self.name]
        rounded = self.rounded(self.max_abs)
        return rounded if rounded <= self.max_abs else self._next(rounded, -1)

    @cached_property
    def smallest(self) -> Number:
        """The first value from `min_abs` up; 0 without that bound."""
        if self.min_abs is None:
            return 0
        rounded = self.rounded(self.min_abs)
        return rounded if rounded >= self.min_abs else self._next(rounded, 1)

    @cached_property
    def least(self) -> Number:
        """Two's complement reaches one further down than up."""
        unbounded = self.max_abs is None or self.max_abs > _LARGEST[self.name]
        return -self.largest - 1 if self.integral and unbounded else -self.largest

    @property
    def precision(self) -> int:
        """The bits in which errors are measured: a double's, unless the type has fewer."""
        return 24 if self.name == "float32" else 53

    @property
    def least_exponent(self) -> int:
        """The power of two of a floating-point type's smallest normal number."""
        return -126 if self.name == "float32" else -1022

    @cached_property
    def whole_limit(self) -> int:
        """Every whole number up to this magnitude is a value."""
        if self.smallest > 1:
            return 0
        return min(int(self.largest), 2**self.precision) if self.floating else int(self.largest)

    @cached_property
    def _own_type(self) -> type | None:
        """The Python type whose values need no rounding."""
        return {"float64": float, "float32": None}.get(self.name, int)

    def holds(self, value: Number) -> bool:
        """Whether a result is within the range of the type itself, whatever the bounds."""
        if self.floating:
            return math.isfinite(self.rounded(value))
        largest = _LARGEST[self.name]
        return -largest - self.integral <= value <= largest

    def rounded(self, value: Number) -> Number:
        """The nearest value of the type, whatever the bound; a float may come out infinite."""
        if self.integral:
            return round(value)
        if not self.floating:
            return value if type(value) is int else simplest(value)
        if self.name == "float64":
            return nearest_double(value)
        return _nearest_float32(nearest_double(value))

    def nearest(self, value: Number) -> Number:
        """The nearest value that a subject may be sent."""
        if type(value) is not self._own_type:
            value = self.rounded(value)
        if self.smallest and value and -self.smallest < value < self.smallest:
            edge = self.smallest if value > 0 else -self.smallest
            return edge if abs(2 * value) >= self.smallest else self.rounded(0)
        return self.least if value < self.least else min(value, self.largest)

    def nearest_ratio(self, over: int, under: int) -> Number:
        """As `nearest` for over / under, but without the cost of a `Fraction` where it can."""
        if over % under == 0:
            return self.nearest(over // under)
        if self.floating and over.bit_length() - under.bit_length() < 1000:
            return self.nearest(over / under)
        return self.nearest(Fraction(over, under))

    def step(self, value: Number, count: int) -> Number:
        """The value `count` ulps up or down, stopping at the bound and leaping the gap round 0."""
        way = 1 if count > 0 else -1
        for _ in range(abs(count)):
            following = self._next(value, way)
            if self.smallest and -self.smallest < following < self.smallest:
                following = 0 if value else way * self.smallest
            value = self.nearest(following)
        return value

    def _next(self, value: Number, way: int) -> Number:
        if self.integral:
            return value + way
        if not self.floating:
            return Fraction(value) + way * _EXACT_STEP * (abs(Fraction(value)) or 1)
        if self.name == "float64":
            return math.nextafter(value, way * math.inf)
        if not value:
            return way * 2.0**-149
        (bits,) = struct.unpack("i", struct.pack("f", value))
        return float(struct.unpack("f", struct.pack("i", bits + (way if value > 0 else -way)))[0])


def _nearest_float32(value: float) -> float:
    try:
        return float(struct.unpack("<f", struct.pack("<f", value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)
