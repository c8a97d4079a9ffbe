"""The `polygon` experiment: `FastHull`'s queries beside Shapely's, on the same polygon.

Before each turn a vertex is removed, or put back. The hull puts that work off, so our time includes
it. Shapely gets its new polygon off the clock.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

import fdh
from adversarial._shapes import SHAPES

from .contestants import NUMPY, SHAPELY
from .pairs import Calls, Pair

_CIRCLE_SHARE = 16  # of the size, since all of a circle's points are vertices
_QUERY_POINTS = 32
_SPIKE = (0.0, 1000.3)  # it hides one vertex of the circle in 130
_HEIGHTS_SHARE = 8
_CLOSE = 1e-9  # Shapely rounds


class _Scene:
    """A changing hull, and what it is asked about: each as ours and as Shapely's."""

    def __init__(self, shape: str, size: int, seed: int) -> None:
        self.shapely = import_module("shapely")
        self._rng = rng = np.random.default_rng(seed)
        points = SHAPES[shape](rng, size)
        centre, extent = points.mean(axis=0), np.ptp(points, axis=0)
        # To list the vertices of the timed hull would do its work off the clock.
        self.hull, self._twin = fdh.FastHull(points), fdh.FastHull(points)
        self.other = fdh.FastHull(points + extent * (0.35, 0.15))
        self.other_polygon = self.shapely.Polygon(self.other.vertices_array())
        self.polygon = self.shapely.Polygon(self.hull.vertices_array())
        triangle = centre + extent * [(0, 0), (0.02, 0), (0, 0.02)] + extent * (0.49, 0)
        self.triangles = fdh.ExactHull(triangle), self.shapely.Polygon(triangle)
        self.line = [tuple((centre + extent * way).tolist()) for way in ((-2, -0.3), (2, 0.4))]
        self.line_string = self.shapely.LineString(self.line)
        self.queries = centre + extent * rng.normal(size=(_QUERY_POINTS, 2))
        self.query_points = self.shapely.points(self.queries)
        self._removed: Any = None

    def change(self) -> None:
        if self._removed is None:
            self._removed = self._rng.choice(self._twin.vertices_array())
            for hull in (self.hull, self._twin):
                hull.remove(self._removed)
        else:
            for hull in (self.hull, self._twin):
                hull.insert(self._removed)
            self._removed = None
        self.polygon = self.shapely.Polygon(self._twin.vertices_array())

    def pass_a_spike(self) -> None:
        for update in (self.hull.insert, self.hull.remove):
            update(_SPIKE)
            self.hull.covers(_SPIKE)


def _same_numbers(ours: Any, theirs: Any) -> bool:
    return bool(np.allclose(np.array(ours, float), theirs, rtol=_CLOSE))


def _same_ends(ours: Any, theirs: Any) -> bool:
    return len(ours) == len(theirs.coords) and _same_numbers(sorted(ours), sorted(theirs.coords))


def _same_area(ours: Any, theirs: Any) -> bool:
    return math.isclose(type(theirs)(np.array(ours, float)).area, theirs.area, rel_tol=_CLOSE)


class _Row(NamedTuple):
    ours: Callable[[_Scene], Any]
    theirs: Callable[[_Scene], Any]
    agree: Callable[[Any, Any], bool] = _same_numbers
    at_most: float | None = None


_ROWS = {
    "line_intersection": _Row(
        lambda s: s.hull.line_intersection(*s.line),
        lambda s: s.polygon.intersection(s.line_string),
        _same_ends,
        at_most=0.5,
    ),
    "intersects": _Row(
        lambda s: s.hull.intersects(s.other),
        lambda s: s.polygon.intersects(s.other_polygon),
        at_most=1,
    ),
    "intersection": _Row(
        lambda s: s.hull.intersection(s.other),
        lambda s: s.polygon.intersection(s.other_polygon),
        _same_area,
        at_most=4,
    ),
    "intersection, ExactHull of 3": _Row(
        lambda s: s.hull.intersection(s.triangles[0]),
        lambda s: s.polygon.intersection(s.triangles[1]),
        lambda ours, theirs: _same_area(ours, theirs) if ours else theirs.is_empty,
    ),
    "perimeter": _Row(lambda s: s.hull.perimeter(), lambda s: s.polygon.length, at_most=5),
    "area": _Row(lambda s: s.hull.area(), lambda s: s.polygon.area),
    f"distance_many, {_QUERY_POINTS} points": _Row(
        lambda s: s.hull.distance_many(s.queries), lambda s: s.polygon.distance(s.query_points)
    ),
    "minimum_rectangle": _Row(
        lambda s: s.hull.minimum_rectangle(),
        lambda s: s.shapely.oriented_envelope(s.polygon),
        _same_area,
    ),
}


def pairs(size: int, seed: int, shapes: Sequence[str]) -> Iterator[Pair]:
    for shape, count in (("disk", size), ("circle", max(size // _CIRCLE_SHARE, 16))):
        if shape not in shapes:
            continue
        for work, row in _ROWS.items():
            set_up = partial(_calls, row, _Scene.change, shape, count, seed)
            yield Pair(work, shape, count, SHAPELY, set_up, row.at_most)
        for work, at_most in (("perimeter", 1), ("intersection", 4)) if shape == "circle" else ():
            set_up = partial(_calls, _ROWS[work], _Scene.pass_a_spike, shape, count, seed)
            yield Pair(f"{work}, after a spike", shape, count, SHAPELY, set_up, at_most)
        for order in ("sorted", "random"):
            set_up = partial(_heights, order, size // _HEIGHTS_SHARE, shape, count, seed)
            yield Pair(f"lower_at_many, {order}, no change", shape, count, NUMPY, set_up, 2)


def _calls(row: _Row, change: Callable[[_Scene], None], shape: str, size: int, seed: int) -> Calls:
    scene = _Scene(shape, size, seed)
    ours, theirs = partial(row.ours, scene), partial(row.theirs, scene)
    return Calls(ours, theirs, row.agree, partial(change, scene))


def _heights(order: str, count: int, shape: str, size: int, seed: int) -> Calls:
    rng = np.random.default_rng(seed)
    hull = fdh.FastHull(SHAPES[shape](rng, size))
    chain_x, chain_y = np.array(hull.lower_vertices(), float).T.copy()
    xs = rng.uniform(chain_x[0], chain_x[-1], count)
    if order == "sorted":
        xs.sort()
    ours, theirs = partial(hull.lower_at_many, xs), partial(np.interp, xs, chain_x, chain_y)
    return Calls(ours, theirs, _same_numbers)
