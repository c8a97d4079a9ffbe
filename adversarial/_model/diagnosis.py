"""What a failure shows: which fault it is taken for, and how much it matters."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

KINDS = ("crash", "hang", "memory", "protocol", "wrong")
GRADES = ("rounding", "extreme-numbers", "gross", "invalid", "small-integers")  # mildest first
ROUNDING, EXTREME_NUMBERS, GROSS, INVALID, SMALL_INTEGERS = GRADES
LABELS = (*KINDS[:-1], *reversed(GRADES))
ROUNDING_ULPS = 64
HULL = "hull"  # the area of updates and of `vertices`; any other query is an area of its own
_SLIVER = 1e-6  # no picture shows a hull that is thinner than this, for its length


class FaultClass(IntEnum):
    LOGIC = 0  # it shows on small integers, where no arithmetic goes wrong
    HARMFUL_ARITHMETIC = 1
    EXTREME_NUMBERS = 2
    ROUNDING = 3


class Shape(IntEnum):
    FAT = 0
    SLIVER = 1
    FLAT = 2


class Cause(NamedTuple):
    """Two failures that differ in any of these are never taken for the same fault."""

    kind: str
    place: str
    area: str | None
    fault_class: FaultClass
    trigger: str


@dataclass(kw_only=True)
class Diagnosis:
    """A field is None where it does not apply, or where an older report.json did not record it."""

    kind: str
    summary: str
    area: str | None = None
    place: str = ""  # of a crash, in the subject's code
    grade: str | None = None
    ulps: float | None = None
    harm: float | None = None
    ordinary: bool | None = None  # whether its numbers are
    arithmetic: bool = False  # whether it has more than small integers
    thickness: float | None = None  # the true hull's width over its diameter

    @property
    def label(self) -> str:
        return self.grade or self.kind

    @property
    def fault_class(self) -> FaultClass:
        if self.grade == SMALL_INTEGERS or not (self.grade or self.arithmetic):
            return FaultClass.LOGIC
        if self.ulps is not None and self.ulps <= ROUNDING_ULPS:
            return FaultClass.ROUNDING
        is_extreme = self.ordinary is False
        return FaultClass.EXTREME_NUMBERS if is_extreme else FaultClass.HARMFUL_ARITHMETIC

    @property
    def shape(self) -> Shape:
        if self.thickness is None or self.thickness >= _SLIVER:
            return Shape.FAT
        return Shape.SLIVER if self.thickness else Shape.FLAT

    @property
    def damage(self) -> float:
        """The harm, up to 1. An error that is no distance counts as 1, and no answer as more."""
        if self.kind != "wrong":
            return math.inf
        return 1.0 if self.harm is None else min(self.harm, 1.0)

    @property
    def gravity(self) -> tuple[int, Shape, float]:
        """Least for what a maintainer would fix first.

        Ordinary numbers come before extreme ones, and mere rounding last. Then a set with area
        comes before a flat one, and then more harm before less.
        """
        is_extreme = self.ordinary is False
        tier = 2 * (self.fault_class == FaultClass.ROUNDING) + is_extreme
        return tier, self.shape, -self.damage
