"""A quick, exact first opinion for the search. It accuses no one: only the oracles do.

Every stored point is multiplied by one common denominator, so that all the geometry is on plain
integers. An update repairs the lower and the upper chain just around the point.
"""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import repeat
from math import lcm
from typing import TypeAlias

from adversarial._judge.halves import chain_of
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import LOCATIONS, TRUTHS, Answer, Operation, perform
from oracles import SemiStaticHull

Cell: TypeAlias = tuple[int, int]  # a point times the common denominator


class LatticeHull:
    def __init__(self, points: Iterable[Point] = ()) -> None:
        self._scale = 1
        self._copies: dict[Point, int] = {}
        self._points: dict[Cell, Point] = {}
        self._sorted: list[Cell] = []
        self._lower: list[Cell] = []  # both chains run from the least cell to the greatest
        self._upper: list[Cell] = []
        self._size = 0
        self._ring: tuple[Point, ...] | None = ()
        self._chains: dict[str, tuple[Point, ...]] = {}  # of that ring
        for point in points:
            self.insert(point)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Point]:
        return (copy for point, count in self._copies.items() for copy in repeat(point, count))

    def count(self, point: Point) -> int:
        return self._copies.get(point, 0)

    def insert(self, point: Point) -> None:
        self._size += 1
        self._copies[point] = count = self._copies.get(point, 0) + 1
        if count > 1:
            return
        x, y, under = self._scaled(point)
        if under > 1:
            self._refine(under)
        cell = x, y
        self._points[cell] = point
        insort(self._sorted, cell)
        if _splice(self._lower, cell, 1) | _splice(self._upper, cell, -1):
            self._ring = None

    def remove(self, point: Point) -> None:
        self._size -= 1
        self._copies[point] -= 1
        if self._copies[point]:
            return
        cell = self._scaled(point)[:2]
        cells = self._sorted
        del self._copies[point], self._points[cell], cells[bisect_left(cells, cell)]
        if _mend(self._lower, cells, cell, 1) | _mend(self._upper, cells, cell, -1):
            self._ring = None

    def vertices(self) -> tuple[Point, ...]:
        """The same object for as long as the hull does not change."""
        if self._ring is None:
            self._ring = tuple(map(self._points.__getitem__, self._ring_cells()))
            self._chains.clear()
        return self._ring

    def upper_vertices(self) -> tuple[Point, ...]:
        return self._chain("upper")

    def lower_vertices(self) -> tuple[Point, ...]:
        return self._chain("lower")

    def upper_at(self, x: Number) -> Number | None:
        return self._height(self._chain("upper"), x)

    def lower_at(self, x: Number) -> Number | None:
        return self._height(self._chain("lower"), x)

    def locate(self, point: Point) -> int:
        x, y, under = self._scaled(point)
        lower, upper, query = self._lower, self._upper, (x, y)
        key = None if under == 1 else lambda cell: (cell[0] * under, cell[1] * under)
        below = bisect_left(lower, query, key=key)
        if below == len(lower):
            return -1
        if below == 0:
            return 0 if under == 1 and query == lower[0] else -1
        above = bisect_left(upper, query, key=key)
        (ax, ay), (bx, by) = lower[below - 1], lower[below]
        (cx, cy), (dx, dy) = upper[above], upper[above - 1]
        depth = min(
            (bx - ax) * (y - ay * under) - (by - ay) * (x - ax * under),
            (dx - cx) * (y - cy * under) - (dy - cy) * (x - cx * under),
        )
        return (depth > 0) - (depth < 0)

    def answer(self, name: str, points: tuple[Point, ...]) -> Answer:
        """The answer to a query or to `discard`, in the form of `perform`."""
        match name:
            case "vertices":
                return self.vertices()
            case "locate":
                return LOCATIONS[self.locate(points[0])]
            case "extreme":
                return self._extreme(points[0])
            case "tangents":
                return self._tangents(points[0])
            case "intersects_line":
                return TRUTHS[self._meets_line(*points)]
            case "maximum" | "minimum":
                return self._envelope_at(points[0][0], max if name == "maximum" else min)
            case "len":
                return self._size
            case "count":
                return self.count(points[0])
            case "discard":
                if is_stored := points[0] in self._copies:
                    self.remove(points[0])
                return TRUTHS[is_stored]
        return perform(SemiStaticHull(self.vertices()), Operation(name, points))

    def _chain(self, side: str) -> tuple[Point, ...]:
        ring = self.vertices()
        return self._chains.get(side) or self._chains.setdefault(side, chain_of(ring, side))

    def _height(self, chain: tuple[Point, ...], x: Number) -> Number | None:
        index = bisect_left(chain, (x,))
        if index < len(chain) and chain[index][0] == x:
            return chain[index][1]
        if index in (0, len(chain)):
            return None
        (ax, ay, _), (bx, by, _) = map(self._scaled, chain[index - 1 : index + 1])
        at, _, under = self._scaled((x, 0))
        over = ay * (bx * under - at) + by * (at - ax * under)
        return Fraction(over, (bx - ax) * under * self._scale)

    def _envelope_at(self, x: Number, best: Callable[[Iterable[int]], int]) -> Number:
        over, under = x.as_integer_ratio()
        value = best(slope * over + intercept * under for slope, intercept in self._ring_cells())
        return value if under == self._scale == 1 else Fraction(value, under * self._scale)

    def _extreme(self, direction: Point) -> tuple[Point]:
        dx, dy, _ = self._scaled(direction)
        _, cell = min((-dx * x - dy * y, (x, y)) for x, y in self._ring_cells())
        return (self._points[cell],)

    def _tangents(self, point: Point) -> tuple[Point, ...]:
        if not self._size or self.locate(point) >= 0:
            return ()
        x, y, under = self._scaled(point)
        rays = [(cx * under - x, cy * under - y, (cx, cy)) for cx, cy in self._ring_cells()]
        ends = []
        for way in (1, -1):
            bx, by, best = rays[0]
            for rx, ry, cell in rays:
                further = abs(rx) + abs(ry) - abs(bx) - abs(by)
                if ((bx * ry - by * rx) * way or further) > 0:
                    bx, by, best = rx, ry, cell
            ends.append(self._points[best])
        return tuple(ends)

    def _meets_line(self, start: Point, end: Point) -> bool:
        (ax, ay, a_under), (bx, by, b_under) = self._scaled(start), self._scaled(end)
        p, q, r = ay * b_under - by * a_under, bx * a_under - ax * b_under, ax * by - ay * bx
        sides = [p * x + q * y + r for x, y in self._ring_cells()]
        return bool(sides) and min(sides) <= 0 <= max(sides)

    def _ring_cells(self) -> list[Cell]:
        return self._lower + self._upper[-2:0:-1]

    def _scaled(self, point: Point) -> tuple[int, int, int]:
        """The point's cell as (x / under, y / under), where `under` is 1 on the lattice."""
        x, y = point
        if type(x) is int and type(y) is int:
            return x * self._scale, y * self._scale, 1
        (x_over, x_under), (y_over, y_under) = x.as_integer_ratio(), y.as_integer_ratio()
        common = lcm(self._scale, x_under, y_under)
        return x_over * (common // x_under), y_over * (common // y_under), common // self._scale

    def _refine(self, factor: int) -> None:
        self._scale *= factor
        self._points = {(x * factor, y * factor): point for (x, y), point in self._points.items()}
        for cells in (self._sorted, self._lower, self._upper):
            cells[:] = [(x * factor, y * factor) for x, y in cells]


def _splice(chain: list[Cell], cell: Cell, way: int) -> bool:
    """Add `cell` to a chain that turns `way`, if it is a vertex. Returns whether it is."""
    x, y = cell
    start = end = bisect_left(chain, cell)
    if 0 < start < len(chain):
        (ax, ay), (bx, by) = chain[start - 1], chain[start]
        if ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) * way >= 0:
            return False
    while start > 1:
        (ax, ay), (bx, by) = chain[start - 2], chain[start - 1]
        if ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) * way > 0:
            break
        start -= 1
    while end < len(chain) - 1:
        (ax, ay), (bx, by) = chain[end], chain[end + 1]
        if ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) * way > 0:
            break
        end += 1
    chain[start:end] = (cell,)
    return True


def _mend(chain: list[Cell], cells: list[Cell], gone: Cell, way: int) -> bool:
    """If `gone` was a vertex, scan the cells between its neighbours. Returns whether it was."""
    index = bisect_left(chain, gone)
    if chain[index] != gone:
        return False
    first = bisect_left(cells, chain[index - 1]) if index else 0
    last = bisect_left(cells, chain[index + 1]) if index + 1 < len(chain) else len(cells)
    patch: list[Cell] = []
    for cell in cells[first : last + 1]:
        x, y = cell
        while len(patch) > 1:
            (ax, ay), (bx, by) = patch[-2], patch[-1]
            if ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) * way > 0:
                break
            patch.pop()
        patch.append(cell)
    chain[max(index - 1, 0) : index + 2] = patch
    return True
