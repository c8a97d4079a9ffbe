"""The upper and the lower side of a hull, each as a function of x."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdh._core.crossing import Body, exit_point
from fdh._core.float_mode import in_default_mode
from fdh._core.numbers import (
    Coordinate,
    Point,
    Rational,
    checked_rows,
    exact_coordinate,
    flat_numbers,
    nearest_double,
)
from fdh._core.polygon import Side, chain_of
from fdh._core.predicates import Site
from fdh._core.updates import UpdatableHull


class Chains(UpdatableHull):
    """A subclass supplies the first two methods. `HullBase` explains the costs and the examples."""

    def _vertices(self) -> list[Point]:
        raise NotImplementedError

    def _body(self) -> Body:
        raise NotImplementedError

    @in_default_mode
    def upper_vertices(self) -> list[Point]:
        """The upper chain from left to right, with no vertical edge. O(h log log n).

        >>> hull.upper_vertices()
        [(0, 4), (4, 0)]
        """
        return self._chain("upper")

    @in_default_mode
    def lower_vertices(self) -> list[Point]:
        """The lower chain from left to right, with no vertical edge. O(h log log n).

        >>> hull.lower_vertices()
        [(0, 0), (4, 0)]
        """
        return self._chain("lower")

    @in_default_mode
    def upper_at(self, x: Any) -> Rational | None:
        """The upper chain's exact height, or None outside its span of x. O(log³ n log log n).

        >>> hull.upper_at(0.5), hull.upper_at(5)
        (Fraction(7, 2), None)
        """
        return self._height("upper", self._accept_x(x))

    @in_default_mode
    def lower_at(self, x: Any) -> Rational | None:
        """The lower chain's exact height, or None outside its span of x. O(log³ n log log n).

        >>> hull.lower_at(0), hull.lower_at(-1)
        (0, None)
        """
        return self._height("lower", self._accept_x(x))

    def upper_at_many(self, xs: Iterable[Any]) -> NDArray[np.float64]:
        """The double nearest to `upper_at` for each x, and NaN for None. O(k log³ n log log n).

        >>> hull.upper_at_many([0, 0.5, 5])
        array([4. , 3.5, nan])
        """
        return self._heights("upper", xs)

    def lower_at_many(self, xs: Iterable[Any]) -> NDArray[np.float64]:
        """The double nearest to `lower_at` for each x, and NaN for None. O(k log³ n log log n).

        >>> hull.lower_at_many([-1, 2])
        array([nan,  0.])
        """
        return self._heights("lower", xs)

    def _accept_x(self, x: Any) -> Coordinate:
        return self._accept((exact_coordinate(x), 0))[0]

    def _chain(self, side: Side) -> list[Point]:
        return chain_of(self._vertices(), side)

    def _height(self, side: Side, x: Coordinate) -> Rational | None:
        if not self:
            return None
        top = exit_point(self._body(), Site((x, 0)), Site((x, 1 if side == "upper" else -1)))
        return None if top is None else top.in_rationals()[1]

    @in_default_mode
    def _heights(self, side: Side, xs: Iterable[Any]) -> NDArray[np.float64]:
        heights = (self._height(side, x) for x in checked_rows(flat_numbers(xs), self._accept_x))
        return np.array([math.nan if y is None else nearest_double(y) for y in heights], np.float64)
