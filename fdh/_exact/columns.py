"""The per-x dictionary: every stored point, grouped by x."""

from collections import Counter
from collections.abc import Iterator

from sortedcontainers import SortedList

from fdh._core.numbers import Coordinate, Point
from fdh._core.salted import NumberKey, PointKey, number_key, point_key
from fdh._exact.invariants import require

TOP, BOTTOM = -1, 0


class Columns:
    """A multiset of points that knows the highest and the lowest one at each x."""

    def __init__(self, copies: Counter[PointKey]) -> None:
        self.copies = copies
        self.size = copies.total()
        self._at_x: dict[NumberKey, SortedList[Point]] = {}
        for _, point in copies:
            self._enter(point)

    def add(self, point: Point) -> None:
        """O(log n)."""
        key = point_key(point)
        self.size += 1
        self.copies[key] += 1
        if self.copies[key] == 1:
            self._enter(point)

    def remove(self, point: Point) -> None:
        """O(log n), wherever in its column the point is."""
        key, x = point_key(point), number_key(point[0])
        self.size -= 1
        self.copies[key] -= 1
        if not self.copies[key]:
            del self.copies[key]
            self._at_x[x].remove(point)
            if not self._at_x[x]:
                del self._at_x[x]

    def end(self, x: Coordinate, which: int) -> Point | None:
        """The TOP or the BOTTOM of the column at `x`, if there is one."""
        column = self._at_x.get(number_key(x))
        return None if column is None else column[which]

    def ends(self, which: int) -> Iterator[Point]:
        return (column[which] for column in self._at_x.values())

    def check(self) -> None:
        require(all(count > 0 for count in self.copies.values()), "every point has a copy")
        require(self.size == self.copies.total(), "the size counts every copy")
        expected: dict[NumberKey, list[Point]] = {}
        for point in sorted(point for _, point in self.copies):
            expected.setdefault(number_key(point[0]), []).append(point)
        actual = {x: list(column) for x, column in self._at_x.items()}
        require(actual == expected, "each column holds its points in order")

    def _enter(self, point: Point) -> None:
        x = number_key(point[0])
        if x not in self._at_x:
            self._at_x[x] = SortedList()
        self._at_x[x].add(point)
