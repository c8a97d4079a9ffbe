"""The public face of the native build."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from fdh._core import calipers
from fdh._core.base import HullBase, require_hull, require_pairs
from fdh._core.float_mode import in_default_mode
from fdh._core.location import Location
from fdh._core.nearest import nearest_on_edge
from fdh._core.numbers import (
    INSERT,
    Coordinate,
    Point,
    PointLike,
    PointsLike,
    Rational,
    RationalPoint,
    checked_bucket_size,
    double_point,
    exact_coordinate,
)
from fdh._core.polygon import Side
from fdh._core.predicates import Direction, Homogeneous, Site, gain, left_normal, rotation
from fdh._fast.doubles import (
    Doubles,
    code_array,
    double_array,
    double_vector,
    doubles_of,
    native,
    require_finite,
    require_native,
)

_LEFT, _STOP, _RIGHT = -1, 0, 1
_DIAMETER, _WIDTH, _RECTANGLE = range(3)
_LOCATIONS = (Location.BOUNDARY, Location.INSIDE, Location.OUTSIDE)  # indexed by value
_MAX_FIRST_CAPACITY = 4096
_ROWS_PER_CHUNK = 4096

# The core sets the floating-point mode for itself, so a single call on a plain point need not.
_converted_point = in_default_mode(double_point)


class FastHull(HullBase):
    """A fully dynamic convex hull of a multiset of points whose coordinates are doubles.

    It gives the same exact answers as `ExactHull`, and refuses a value that no double equals.
    Several threads may use one hull. `bucket_size`, the first bucket's capacity, is a power of
    two and never changes an answer. Updates put their work off until a query needs it, so all
    costs are amortised, and an update may cost one factor of log n more than in `ExactHull`.

    >>> hull = FastHull([(0, 0), (4, 0), (0, 4), (1, 1)])
    >>> hull.remove((0, 0))
    >>> hull.vertices()
    [(0.0, 4.0), (1.0, 1.0), (4.0, 0.0)]
    """

    _accept = staticmethod(doubles_of)
    _own_attributes = ("_bucket_size", "_core")
    _core: "native.Hull"

    @in_default_mode
    def __init__(self, points: PointsLike = (), *, bucket_size: int = 1024) -> None:
        self._reset(points, checked_bucket_size(bucket_size))

    def __len__(self) -> int:
        return self._core.size()

    # The methods below do what HullBase's do, and inherit their documentation.

    def check(self) -> None:
        self._core.check()

    def insert(self, point: PointLike) -> None:
        if self._core.insert(point) is None:
            self._core.insert(_converted_point(point))

    def discard(self, point: PointLike) -> bool:
        taken = self._core.discard(point)
        return (self._core.discard(_converted_point(point)) if taken is None else taken) == 1

    def remove(self, point: PointLike) -> None:
        if not self._core.discard(point):
            super().remove(point)

    def locate(self, point: PointLike) -> Location:
        location = self._core.locate(point)
        return self._locate(_converted_point(point)) if location is None else _LOCATIONS[location]

    def covers(self, point: PointLike) -> bool:
        location = self._core.locate(point)
        return (self._locate(_converted_point(point)) if location is None else location) >= 0

    def count(self, point: PointLike) -> int:
        return self._core.count(native.plain_point(point) or _converted_point(point))

    def tangents(self, point: PointLike) -> tuple[Point, Point] | None:
        return self._core.tangents(native.plain_point(point) or _converted_point(point))

    def extreme(self, direction: PointLike) -> Point:
        checked = _doubles(direction)
        with self._core:
            if any(checked) and self._core.size():
                return self._core.extreme(checked)
            return super().extreme(checked)

    def intersects_line(self, a: PointLike, b: PointLike) -> bool:
        return self._core.intersects_line(_doubles(a), _doubles(b))

    def line_intersection(self, a: PointLike, b: PointLike) -> tuple[RationalPoint, ...]:
        return tuple(self._core.line_intersection(_doubles(a), _doubles(b)))

    def intersects(self, other: HullBase) -> bool:
        if isinstance(other, FastHull):
            return self._core.intersects(other._core)
        with self._core:
            return super().intersects(other)

    def intersection(self, other: HullBase) -> list[RationalPoint]:
        if isinstance(other, FastHull):
            return self._core.intersection(other._core)
        require_hull(other)
        return self._common_region(other.vertices())

    def area(self) -> Rational:
        return self._core.area()

    def perimeter(self) -> float:
        return self._core.perimeter()

    def distance(self, point: PointLike) -> float:
        checked = _doubles(point)
        length = self._core.distance(checked)
        return super().distance(checked) if length is None else length

    @in_default_mode
    def diameter(self) -> float:
        stops = self._best_stops(_DIAMETER)
        return calipers.diameter_among(stops) if stops else super().diameter()

    @in_default_mode
    def width(self) -> float:
        stops = self._best_stops(_WIDTH)
        return calipers.width_among(stops) if stops else super().width()

    @in_default_mode
    def minimum_rectangle(self) -> list[RationalPoint]:
        stops = self._best_stops(_RECTANGLE)
        return calipers.rectangle_among(stops) if stops else super().minimum_rectangle()

    def vertices_array(self) -> NDArray[np.float64]:
        return self._core.vertices_array()

    @in_default_mode
    def extreme_many(self, directions: PointsLike) -> NDArray[np.float64]:
        rows = _finite_array(directions)
        with self._core:
            self._require_points("extreme point")
            return self._core.extreme_rows(rows, rows)

    @in_default_mode
    def tangents_many(self, points: PointsLike) -> NDArray[np.float64]:
        rows = _finite_array(points)
        return self._core.tangents_rows(rows, rows).reshape(-1, 2, 2)

    @in_default_mode
    def intersects_line_many(self, a: PointsLike, b: PointsLike) -> NDArray[np.bool_]:
        starts, ends = _finite_array(a), _finite_array(b)
        require_pairs(starts, ends)
        return self._core.intersects_line_rows(starts, ends)[:, 0] > 0

    @in_default_mode
    def distance_many(self, points: PointsLike) -> NDArray[np.float64]:
        rows = _finite_array(points)
        with self._core:
            self._require_points("nearest point")
            lengths = self._core.distance_rows(rows, rows).reshape(-1)
            in_doubt = np.isnan(lengths)
            lengths[in_doubt] = [self._distance(_doubles(row)) for row in rows[in_doubt].tolist()]
        return lengths

    def apply(self, codes: Iterable[int], points: PointsLike) -> NDArray[np.int8]:
        answers = self._core.apply_plain(codes, points)
        return _apply_any_form(self._core, codes, points) if answers is None else answers

    def _reset(self, points: PointsLike, bucket_size: int) -> None:
        require_native()
        core = _filled_core(points, bucket_size)
        if "_core" in vars(self):
            self._core.swap(core)  # it stays the same object, since threads may be waiting for it
        else:
            self._core = core
        self._bucket_size = bucket_size

    def _snapshot(self) -> Iterator[Point]:
        points = self._core.points()
        chunks = np.split(points, range(_ROWS_PER_CHUNK, len(points), _ROWS_PER_CHUNK))
        return chain.from_iterable(zip(*chunk.T.tolist(), strict=True) for chunk in chunks)

    def _locate(self, point: Point) -> Location:
        return _LOCATIONS[cast(int, self._core.locate(point))]

    def _nearest(self, point: Point) -> Homogeneous:
        query, ends = Site(point), self._core.nearest_part(cast(Doubles, point))
        return nearest_on_edge(query, *map(Site, ends)) if ends else query

    def _best_stops(self, extent: int) -> list[calipers.Stop]:
        return [calipers.Stop(*map(Site, stop)) for stop in self._core.best_stops(extent)]

    def _vertices(self) -> list[Point]:
        return cast(list[Point], self._core.vertices())

    def _chain(self, side: Side) -> list[Point]:
        return cast(list[Point], self._core.chain(side == "upper"))

    def _accept_x(self, x: Any) -> Coordinate:
        return (native.plain_point((x, 0)) or double_point((exact_coordinate(x), 0)))[0]

    def _height(self, side: Side, x: Coordinate) -> Rational | None:
        return self._core.height(side == "upper", cast(float, x))

    def _heights(self, side: Side, xs: Iterable[Any]) -> NDArray[np.float64]:
        heights = self._core.height_rows(side == "upper", xs)
        return self._heights(side, double_vector(xs)) if heights is None else heights

    @in_default_mode
    def _common_region(self, vertices: list[Point]) -> list[RationalPoint]:
        try:
            other = _filled_core(vertices, self._bucket_size)
        except ValueError:  # a coordinate is no double
            return super()._common_region(vertices)
        return self._core.intersection(other)

    def _vertex_count(self) -> int:
        return self._core.vertex_count()

    def _support(self, direction: Direction) -> Point:
        if doubles := native.plain_point(direction):
            return self._core.extreme(doubles)

        def steer(left: Doubles, right: Doubles) -> int:
            return _RIGHT if gain(direction, Site(left), Site(right)) > 0 else _LEFT

        best, *others = map(Site, sorted(p for p, _ in self._core.descend(direction[1] > 0, steer)))
        for site in others:
            if gain(direction, best, site) > 0:
                best = site
        return best.point

    def _edge_normals(self, start: Direction, end: Direction) -> list[Direction]:
        upper = start[1] + end[1] > 0
        # From left to right, the normals turn counter-clockwise below and clockwise above.
        onwards = _LEFT if upper else _RIGHT

        def normal_of(left: Doubles, right: Doubles) -> Direction:
            return left_normal(*(Site(p) for p in ((left, right) if upper else (right, left))))

        def steer(left: Doubles, right: Doubles) -> int:
            if left[0] == right[0]:  # a vertical edge begins the upper chain or ends the lower
                return -onwards
            normal = normal_of(left, right)
            if rotation(start, normal) <= 0:
                return onwards
            return -onwards if rotation(normal, end) <= 0 else _STOP

        return [normal_of(a, b) for a, b in self._core.descend(upper, steer) if a != b]

    def _apply_to_all(self, code: int, points: PointsLike) -> NDArray[np.int8]:
        return _run_all(self._core, code, points)


def _doubles(point: PointLike) -> Doubles:
    return native.plain_point(point) or _converted_point(point)


def _finite_array(points: PointsLike) -> NDArray[np.float64]:
    rows = _array_of(points)
    require_finite(rows)
    return rows


def _array_of(points: PointsLike) -> NDArray[np.float64]:
    return points._core.points() if isinstance(points, FastHull) else double_array(points)


def _filled_core(points: PointsLike, bucket_size: int) -> "native.Hull":
    core = native.Hull(min(bucket_size, _MAX_FIRST_CAPACITY))
    _run_all(core, INSERT, points)
    return core


@in_default_mode
def _apply_any_form(
    core: "native.Hull", codes: Iterable[int], points: PointsLike
) -> NDArray[np.int8]:
    return _run_batch(core, code_array(codes), _array_of(points))


def _run_all(core: "native.Hull", code: int, points: PointsLike) -> NDArray[np.int8]:
    rows = _array_of(points)
    return _run_batch(core, np.full(len(rows), code, dtype=np.int8), rows)


def _run_batch(
    core: "native.Hull", codes: NDArray[np.int8], rows: NDArray[np.float64]
) -> NDArray[np.int8]:
    if len(codes) != len(rows):
        raise ValueError(f"{len(codes)} codes for {len(rows)} points")
    answers = np.empty(len(codes) - np.count_nonzero(codes), dtype=np.int8)
    bad_row = core.apply(codes, rows, answers)
    if bad_row is not None:
        require_finite(rows)
        raise KeyError(f"row {bad_row}: {double_point(rows[bad_row])} is not in the hull")
    return answers
