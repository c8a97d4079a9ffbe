"""What both builds share: the queries, each derived from a few core ones."""

import math
from collections.abc import Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdh._core import calipers, polygon
from fdh._core.chains import Chains
from fdh._core.crossing import Body, bodies_meet, exit_point, meets_line
from fdh._core.display import geo_interface, svg_picture
from fdh._core.float_mode import in_default_mode
from fdh._core.location import Location
from fdh._core.nearest import distance_between, nearest_point
from fdh._core.numbers import (
    Point,
    PointLike,
    PointsLike,
    Rational,
    RationalPoint,
    checked_rows,
)
from fdh._core.overlap import common_region
from fdh._core.predicates import Direction, Homogeneous, Site

_NO_TANGENTS = ((math.nan, math.nan),) * 2


class HullBase(Chains):
    """A multiset of points and its convex hull. A build supplies the methods of the first part.

    In the costs, n counts the points, k the rows of a batch, and h the vertices of the buckets'
    hulls. In the examples, `hull` is `ExactHull([(0, 0), (4, 0), (0, 4), (1, 1)])`. Each public
    method that touches a float is `in_default_mode`; the private ones rely on that.
    """

    def _locate(self, point: Point) -> Location:
        raise NotImplementedError

    def _tangents(self, point: Point) -> tuple[Point, Point] | None:
        raise NotImplementedError

    def _support(self, direction: Direction) -> Point:
        """`extreme` for a non-empty hull and a direction of two integers of any size."""
        raise NotImplementedError

    def _edge_normals(self, start: Direction, end: Direction) -> list[Direction]:
        """For each tree, its topmost bridge's outward normal strictly inside a cone, if any.

        The cone turns counter-clockwise from `start` to `end`, by less than half a turn, and
        does not cross the x axis. The result steers a search; no answer depends on it.
        """
        raise NotImplementedError

    def check(self) -> None:
        """Verify every structural invariant, or raise `AssertionError`. O(n log n).

        >>> hull.check()
        """
        raise NotImplementedError

    @in_default_mode
    def locate(self, point: PointLike) -> Location:
        """Whether `point` is inside the hull, on its boundary or outside. O(log² n).

        >>> hull.locate((2, 2))
        <Location.BOUNDARY: 0>
        """
        return self._locate(self._accept(point))

    def covers(self, point: PointLike) -> bool:
        """Whether `point` is inside the hull or on its boundary. O(log² n).

        >>> hull.covers((2, 2)), hull.covers((3, 2))
        (True, False)
        """
        return self.locate(point) != Location.OUTSIDE

    @in_default_mode
    def vertices(self) -> list[Point]:
        """The vertices, counter-clockwise from the smallest (x, y). O(h log log n).

        >>> hull.vertices()
        [(0, 0), (4, 0), (0, 4)]
        """
        return self._vertices()

    @in_default_mode
    def extreme(self, direction: PointLike) -> Point:
        """The point furthest in `direction`; among ties the smallest (x, y). O(log² n).

        >>> hull.extreme((1, 1))
        (0, 4)
        """
        scaled = Site(self._accept(direction))
        if scaled.x == scaled.y == 0:
            raise ValueError("the direction must not be (0, 0)")
        self._require_points("extreme point")
        return self._support((scaled.x, scaled.y))

    @in_default_mode
    def tangents(self, point: PointLike) -> tuple[Point, Point] | None:
        """The vertices before and after `point`, were it inserted. O(log² n).

        None if the hull is empty or covers `point`.

        >>> hull.tangents((5, 5))
        ((4, 0), (0, 4))
        """
        return self._tangents(self._accept(point))

    @in_default_mode
    def intersects_line(self, a: PointLike, b: PointLike) -> bool:
        """Whether the infinite line through `a` and `b` meets the hull. O(log² n).

        >>> hull.intersects_line((4, 8), (4, 9))
        True
        """
        line = self._line(a, b)
        return bool(self) and meets_line(self._body(), *line)

    @in_default_mode
    def line_intersection(self, a: PointLike, b: PointLike) -> tuple[RationalPoint, ...]:
        """The 0, 1 or 2 ends of the line's part in the hull, from `a` towards `b`.

        O(log³ n log log n).

        >>> hull.line_intersection((9, 1), (8, 1))
        ((3, 1), (0, 1))
        """
        start, end = self._line(a, b)
        if not self:
            return ()
        ends = (exit_point(self._body(), end, start), exit_point(self._body(), start, end))
        return tuple(dict.fromkeys(end.in_rationals() for end in ends if end))

    @in_default_mode
    def intersects(self, other: "HullBase") -> bool:
        """Whether two closed hulls, of either build, meet. O(log³ n log log n).

        >>> hull.intersects(ExactHull([(2, 2), (5, 5)]))
        True
        """
        require_hull(other)
        return bool(self) and bool(other) and bodies_meet(self._body(), other._body())

    @in_default_mode
    def intersection(self, other: "HullBase") -> list[RationalPoint]:
        """The region common to two hulls, in the form of `vertices`. O(h log log n).

        >>> hull.intersection(ExactHull([(1, 1), (5, 5)]))
        [(1, 1), (2, 2)]
        """
        require_hull(other)
        return other._common_region(self.vertices())

    @in_default_mode
    def area(self) -> Rational:
        """The exact area. O(h log log n).

        >>> hull.area()
        8
        """
        return polygon.area(self.vertices())

    @in_default_mode
    def perimeter(self) -> float:
        """The double nearest to the boundary's length, twice a segment's. O(h log log n).

        >>> hull.perimeter()
        13.65685424949238
        """
        return polygon.perimeter(self.vertices())

    @in_default_mode
    def nearest(self, point: PointLike) -> RationalPoint:
        """The hull's exact point closest to `point`, or `point` if covered. O(log³ n log log n).

        >>> hull.nearest((3, 2))
        (Fraction(5, 2), Fraction(3, 2))
        """
        return self._nearest(self._accept(point)).in_rationals()

    @in_default_mode
    def distance(self, point: PointLike) -> float:
        """The double nearest to the distance from `point` to the hull. O(log³ n log log n).

        It is 0 only if `point` is covered: a distance too small for a double gives the least one.

        >>> hull.distance((7, -4)), hull.distance((1, 2))
        (5.0, 0.0)
        """
        return self._distance(self._accept(point))

    @in_default_mode
    def diameter(self) -> float:
        """The double nearest to the largest distance between two points. O(h log log n).

        >>> hull.diameter()
        5.656854249492381
        """
        return calipers.diameter(self.vertices())

    @in_default_mode
    def width(self) -> float:
        """The double nearest to the width of the narrowest enclosing strip. O(h log log n).

        >>> hull.width()
        2.8284271247461903
        """
        return calipers.width(self.vertices())

    @in_default_mode
    def minimum_rectangle(self) -> list[RationalPoint]:
        """An enclosing rectangle of least area, exact, in the form of `vertices`. O(h log log n).

        Of several, it is the smallest list. A hull without area gives its own vertices.

        >>> hull.minimum_rectangle()
        [(-2, 2), (2, -2), (4, 0), (0, 4)]
        """
        return calipers.minimum_rectangle(self.vertices())

    @in_default_mode
    def vertices_array(self) -> NDArray[Any]:
        """`vertices` as an array with two columns. O(h log log n).

        Arrays of points hold `float64` in `FastHull`, and the exact objects in `ExactHull`.

        >>> hull.vertices_array().tolist()
        [[0, 0], [4, 0], [0, 4]]
        """
        return np.array(self._vertices(), dtype=object).reshape(-1, 2)

    @in_default_mode
    def extreme_many(self, directions: PointsLike) -> NDArray[Any]:
        """`extreme` for each direction, as an array of shape (k, 2). O(k log² n).

        >>> hull.extreme_many([(1, 0), (-1, -1)]).tolist()
        [[4, 0], [0, 0]]
        """
        rows = self._rows(directions)
        self._require_points("extreme point")
        return np.array(checked_rows(rows, self.extreme), dtype=object).reshape(-1, 2)

    @in_default_mode
    def tangents_many(self, points: PointsLike) -> NDArray[Any]:
        """`tangents` for each point, as an array of shape (k, 2, 2), NaN for None. O(k log² n).

        >>> hull.tangents_many([(5, 5), (1, 2)]).tolist()
        [[[4, 0], [0, 4]], [[nan, nan], [nan, nan]]]
        """
        pairs = [self._tangents(row) or _NO_TANGENTS for row in self._rows(points)]
        return np.array(pairs, dtype=object).reshape(-1, 2, 2)

    @in_default_mode
    def intersects_line_many(self, a: PointsLike, b: PointsLike) -> NDArray[np.bool_]:
        """`intersects_line` for each point of `a` with the same row of `b`. O(k log² n).

        >>> hull.intersects_line_many([(4, 8), (5, 8)], [(4, 9), (5, 9)])
        array([ True, False])
        """
        starts, ends = self._rows(a), self._rows(b)
        require_pairs(starts, ends)
        lines = zip(starts, ends, strict=True)
        return np.array(checked_rows(lines, lambda line: self.intersects_line(*line)), dtype=bool)

    @in_default_mode
    def distance_many(self, points: PointsLike) -> NDArray[np.float64]:
        """`distance` for each point. O(k log³ n log log n).

        >>> hull.distance_many([(7, -4), (1, 2)])
        array([5., 0.])
        """
        rows = self._rows(points)
        self._require_points("nearest point")
        return np.array([self._distance(row) for row in rows], dtype=np.float64)

    @in_default_mode
    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} points, {self._vertex_count()} vertices>"

    @property
    @in_default_mode
    def __geo_interface__(self) -> dict[str, Any]:
        return geo_interface(self.vertices())

    @in_default_mode
    def _repr_svg_(self) -> str:
        return svg_picture(self.vertices(), len(self))

    def _vertex_count(self) -> int:
        return len(self._vertices())

    def _common_region(self, vertices: list[Point]) -> list[RationalPoint]:
        return common_region(self.vertices(), vertices)

    def _require_points(self, wanted: str) -> None:
        if not self:
            raise ValueError(f"an empty hull has no {wanted}")

    def _nearest(self, point: Point) -> Homogeneous:
        self._require_points("nearest point")
        query, tangents = Site(point), self._tangents(point)
        return nearest_point(self._body(), query, *map(Site, tangents)) if tangents else query

    def _distance(self, point: Point) -> float:
        return distance_between(Site(point), self._nearest(point))

    def _line(self, a: PointLike, b: PointLike) -> tuple[Site, Site]:
        start, end = self._accept(a), self._accept(b)
        if start == end:
            raise ValueError("a line needs two different points")
        return Site(start), Site(end)

    def _body(self) -> Body:
        return Body(lambda direction: Site(self._support(direction)), self._edge_normals)


def require_pairs(starts: Sized, ends: Sized) -> None:
    if len(starts) != len(ends):
        raise ValueError(f"each line needs two points, but a has {len(starts)} and b {len(ends)}")


def require_hull(other: object) -> None:
    if not isinstance(other, HullBase):
        raise TypeError(f"expected an ExactHull or a FastHull, not {type(other).__name__}")
