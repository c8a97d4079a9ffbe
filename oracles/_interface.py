"""What every oracle answers. All of them import this module, so it must compute nothing."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeAlias

Number: TypeAlias = int | float | Fraction
Point: TypeAlias = tuple[Number, Number]
Exact: TypeAlias = tuple[Fraction, Fraction]

INSIDE, BOUNDARY, OUTSIDE = 1, 0, -1

NO_DIRECTION = "the direction must not be (0, 0)"
NO_EXTREME = "an empty hull has no extreme point"
NO_MEASURE = "an empty hull has no nearest point, diameter or width"
NO_ENVELOPE = "an empty envelope has no value"
NO_LINE = "a line needs two different points"


class Oracle(ABC):
    """A multiset of `int`, `float` or `Fraction` pairs, with the queries of `fdh.ExactHull`.

    Every point in an answer is a pair of `Fraction`s.
    """

    def __init__(self, points: Iterable[Point] = ()) -> None:
        for point in points:
            self.insert(point)

    @abstractmethod
    def insert(self, point: Point) -> None:
        """Add one copy."""

    @abstractmethod
    def remove(self, point: Point) -> None:
        """Take out one copy, or raise `KeyError` if there is none."""

    @abstractmethod
    def discard(self, point: Point) -> bool:
        """Take out one copy, and say whether there was one."""

    @abstractmethod
    def count(self, point: Point) -> int:
        """The number of copies of `point`."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of points, copies counted."""

    @abstractmethod
    def __iter__(self) -> Iterator[Point]:
        """The points as they were given, oldest first, each followed by its copies."""

    @abstractmethod
    def vertices(self) -> list[Exact]:
        """The vertices, counter-clockwise from the smallest (x, y)."""

    @abstractmethod
    def upper_vertices(self) -> list[Exact]:
        """The upper chain from left to right, with no vertical edge."""

    @abstractmethod
    def lower_vertices(self) -> list[Exact]:
        """The lower chain from left to right, with no vertical edge."""

    @abstractmethod
    def upper_at(self, x: Number) -> Fraction | None:
        """The height of the upper chain, or None outside its span of x."""

    @abstractmethod
    def lower_at(self, x: Number) -> Fraction | None:
        """The height of the lower chain, or None outside its span of x."""

    @abstractmethod
    def maximum(self, x: Number) -> Fraction:
        """The largest kx + m, where each stored point (k, m) stands for a line."""

    @abstractmethod
    def minimum(self, x: Number) -> Fraction:
        """The least kx + m, where each stored point (k, m) stands for a line."""

    @abstractmethod
    def locate(self, point: Point) -> int:
        """1 inside the hull, 0 on its boundary and -1 outside. A flat hull is all boundary."""

    @abstractmethod
    def covers(self, point: Point) -> bool:
        """Whether `point` is inside the hull or on its boundary."""

    @abstractmethod
    def extreme(self, direction: Point) -> Exact:
        """The point that lies furthest in `direction`; among ties, the smallest (x, y)."""

    @abstractmethod
    def tangents(self, point: Point) -> tuple[Exact, Exact] | None:
        """The vertices before and after `point` if it were added; None if empty or covering."""

    @abstractmethod
    def intersects_line(self, a: Point, b: Point) -> bool:
        """Whether the infinite line through `a` and `b` meets the closed hull."""

    @abstractmethod
    def line_intersection(self, a: Point, b: Point) -> tuple[Exact, ...]:
        """The 0, 1 or 2 ends of that meeting, in the direction from `a` to `b`."""

    @abstractmethod
    def intersects(self, other: "Oracle") -> bool:
        """Whether the two closed hulls meet."""

    @abstractmethod
    def intersection(self, other: "Oracle") -> list[Exact]:
        """The region that both hulls cover, in the form of `vertices`."""

    @abstractmethod
    def area(self) -> Fraction:
        """The exact area."""

    @abstractmethod
    def perimeter(self) -> float:
        """The double nearest to the perimeter. A segment's perimeter is twice its length."""

    @abstractmethod
    def nearest(self, point: Point) -> Exact:
        """The point of the closed hull that is closest to `point`."""

    @abstractmethod
    def distance(self, point: Point) -> float:
        """The double nearest to the distance from `point`, but 0 only if it is covered."""

    @abstractmethod
    def diameter(self) -> float:
        """The double nearest to the largest distance between two points."""

    @abstractmethod
    def width(self) -> float:
        """The double nearest to the least distance between two parallel lines around the hull."""

    @abstractmethod
    def minimum_rectangles(self) -> list[list[Exact]]:
        """Every enclosing rectangle of least area, sorted; of a flat hull, its own vertices."""

    @abstractmethod
    def minimum_rectangle(self) -> list[Exact]:
        """The first of `minimum_rectangles`."""
