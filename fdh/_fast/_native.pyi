"""The C++ build in fdh/_fast/cpp. A point here is two finite floats, or small integers."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fdh._core.numbers import Rational, RationalPoint

_Point: TypeAlias = tuple[float, float]
_Rows: TypeAlias = NDArray[np.float64]

class Hull:
    """Each method is atomic; `with hull:` makes several of them so."""

    def __init__(self, first_capacity: int, hash_key: tuple[int, int] | None = None) -> None: ...
    def __enter__(self) -> None: ...
    def __exit__(self, *exception: object) -> None: ...

    # These three do nothing and return None where `plain_point` would return None.
    def insert(self, point: object, /) -> int | None: ...
    def discard(self, point: object, /) -> int | None: ...
    def locate(self, point: object, /) -> int | None: ...
    def apply(
        self, codes: NDArray[np.int8], points: NDArray[np.float64], answers: NDArray[np.int8]
    ) -> int | None:
        """Fill `answers`; or change nothing, and return a row that is absent or not finite."""

    def apply_plain(self, codes: object, points: object) -> NDArray[np.int8] | None:
        """The answers of a short, valid batch of int8 and doubles; or no change, and None."""

    def swap(self, other: Hull, /) -> None: ...
    def size(self) -> int: ...
    def count(self, point: _Point, /) -> int: ...
    def points(self) -> NDArray[np.float64]:
        """Sorted, with copies."""

    def extreme(self, direction: _Point, /) -> _Point: ...
    def tangents(self, point: _Point, /) -> tuple[_Point, _Point] | None: ...
    def descend(
        self, upper: bool, steer: Callable[[_Point, _Point], int], /
    ) -> list[tuple[_Point, _Point]]:
        """For each tree the edge at which `steer` says 0, or twice the vertex it leads to.

        `steer` sees an edge from left to right, and says -1 for left or 1 for right.
        """

    def vertices(self) -> list[_Point]: ...
    def vertex_count(self) -> int: ...
    def vertices_array(self) -> NDArray[np.float64]: ...
    def intersects_line(self, a: _Point, b: _Point, /) -> bool: ...
    def line_intersection(self, a: _Point, b: _Point, /) -> list[RationalPoint]: ...
    def intersects(self, other: Hull, /) -> bool: ...
    def intersection(self, other: Hull, /) -> list[RationalPoint]: ...
    def area(self) -> Rational: ...
    def nearest_part(self, point: _Point, /) -> tuple[_Point, _Point] | None:
        """The ends of the nearest edge, or twice the nearest vertex; None if `point` is covered."""

    def best_stops(self, extent: int, /) -> list[list[_Point]]:
        """The calipers' stops that may give the diameter (0), width (1) or least rectangle (2)."""

    def perimeter(self) -> float: ...
    def distance(self, point: _Point, /) -> float | None:
        """None where the rounding is in doubt."""

    def chain(self, upper: bool, /) -> list[_Point]: ...
    def height(self, upper: bool, x: float, /) -> Rational | None: ...
    def height_rows(self, upper: bool, xs: object, /) -> NDArray[np.float64] | None:
        """None unless `xs` is a plain, contiguous row of doubles."""

    # A row of doubles for each pair of rows, with NaN for None. Only a line reads the second one.
    def extreme_rows(self, firsts: _Rows, seconds: _Rows, /) -> _Rows: ...
    def tangents_rows(self, firsts: _Rows, seconds: _Rows, /) -> _Rows: ...
    def intersects_line_rows(self, firsts: _Rows, seconds: _Rows, /) -> _Rows: ...
    def distance_rows(self, firsts: _Rows, seconds: _Rows, /) -> _Rows: ...
    def check(self) -> None: ...
    def state(self) -> dict[str, int]: ...
    def unsettle(self) -> None: ...
    def corrupt(self, part: str, /) -> None: ...

def convex_layers(points: NDArray[np.float64], /) -> NDArray[np.int64]: ...
def convex_hull(points: object, collinear: object, side: int, /) -> NDArray[np.int64] | None:
    """None unless `points` is a plain array or a list of plain points, and all are doubles.

    `side` is 0 for the lower chain, 1 for the upper one and -1 for both.
    """

def convex_hulls(
    points: object, groups: NDArray[np.int64], count: int, collinear: bool, side: int, /
) -> tuple[NDArray[np.int64], NDArray[np.int64]] | None:
    """Offsets and rows for the groups 0 to `count` - 1. None likewise, and for a list."""

def hull_measures(
    points: object, groups: NDArray[np.int64], count: int, /
) -> tuple[NDArray[np.float64], NDArray[np.float64]] | None:
    """Areas and perimeters, with NaN for an empty group. None as from `convex_hulls`."""

def plain_point(point: object) -> _Point | None:
    """A tuple or list of two finite floats or integers up to 2**53, as doubles; else None."""

def plain_points(rows: list[object], /) -> NDArray[np.float64]:
    """The rows before the first one that `plain_point` refuses."""

def pick_cells(block: str, delimiter: str, quote: str, width: int, x: int, y: int, /) -> str | None:
    """The x and y cells of every line, one a line; None unless each line is a plain row."""

def nearest_doubles(lines: str, /) -> NDArray[np.float64] | None:
    """None unless each line is a plain decimal within the range of doubles."""

# For tests. The first four are about (b - a) x (d - c).
def filter_verdict(a: _Point, b: _Point, c: _Point, d: _Point, /) -> int:
    """The sign if the filter is certain of it, otherwise 0."""

def filter_estimate(a: _Point, b: _Point, c: _Point, d: _Point, /) -> tuple[float, float]:
    """The rounded value, and the bound that its magnitude must exceed."""

def exact_cross_sign(a: _Point, b: _Point, c: _Point, d: _Point, /) -> int: ...
def cross_sign(a: _Point, b: _Point, c: _Point, d: _Point, /) -> int: ...
def octagon_hides(sample: NDArray[np.float64], query: _Point, /) -> tuple[bool, bool]:
    """What the vector path and its scalar twin say of the octagon fitted to `sample`."""

def staircase_survivors(
    sample: NDArray[np.float64], points: NDArray[np.float64], /
) -> NDArray[np.int64] | None:
    """Which of at most 512 points the staircase of `sample` keeps; None if it fits none."""

def allow_avx2(allowed: bool, /) -> bool:
    """Choose between the AVX2 loops and their portable twins. Returns whether AVX2 is in use."""

BALL_CONSTANTS: tuple[float, float, float, float, float]

def ball_operation(
    operation: int, a: _Point, a_radius: float, b: _Point, b_radius: float, /
) -> tuple[float, float, float, float | None, bool]:
    """a + b (0), a * b, a / b, the root of a, or a (4), where a centre is a pair (high, low).

    Returns the result's high, low and radius, its rounding, and whether it is certainly positive.
    """

def work_done() -> int:
    """The steps taken so far on this thread."""

def allocated_bytes() -> int: ...
def limit_allocations(count: int, /) -> None:
    """Let `count` more allocations succeed and refuse the rest; -1 lifts the limit."""
