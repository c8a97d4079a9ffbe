"""The `static` experiment: the static hulls beside NumPy, OpenCV, SciPy and Shapely."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

import fdh
from adversarial._shapes import SHAPES, circle, disk

from .contestants import NUMPY, OPENCV, SCIPY, SHAPELY
from .pairs import Calls, Pair
from .schemas import Sampler
from .workload import Points

_FEW = 10
_MEASURED = 11
_READS_AT_MOST = {"box": 4, "disk": 12}


def _sorted(rng: np.random.Generator, count: int) -> Points:
    points = disk(rng, count)
    return points[np.argsort(points[:, 0])]


def _copies(_: np.random.Generator, count: int) -> Points:
    return np.ones((count, 2))


def _mixed_scales(rng: np.random.Generator, count: int) -> Points:
    return rng.normal(size=(count, 2)) * 10.0 ** rng.integers(-15, 16, (count, 2))


_HOSTILE: dict[str, Sampler] = {
    "circle": circle,
    "sorted": _sorted,
    "copies": _copies,
    "mixed scales": _mixed_scales,
}


def pairs(size: int, seed: int, shapes: Sequence[str]) -> Iterator[Pair]:
    def drawn(sample: Sampler, count: int, calls: Callable[[Points], Calls]) -> Callable[[], Calls]:
        return lambda: calls(sample(np.random.default_rng(seed), count))

    for shape in shapes:
        set_up = drawn(SHAPES[shape], size, _beside_one_read)
        yield Pair("convex_hull", shape, size, NUMPY, set_up, _READS_AT_MOST.get(shape))
    sets = max(1, size * 50_000 // 2**20)
    for data, dtype in (("doubles", np.float64), ("integers", np.int64)):
        set_up = drawn(SHAPES["box"], _FEW * max(1, sets // 10), partial(_call_by_call, dtype))
        yield Pair("convex_hull, call by call", data, _FEW, OPENCV, set_up, 1)
        set_up = drawn(SHAPES["box"], _FEW * sets, partial(_grouped, dtype))
        yield Pair(f"convex_hulls, groups of {_FEW}", data, _FEW * sets, OPENCV, set_up, 0.33)
    set_up = drawn(SHAPES["box"], _MEASURED * sets, _measured)
    work = f"hull_measures, groups of {_MEASURED}"
    yield Pair(work, "doubles", _MEASURED * sets, SHAPELY, set_up, 0.25)
    for data, sample in _HOSTILE.items():
        for peer, calls in ((OPENCV, _beside_opencv), (SCIPY, _beside_scipy)):
            if (data, peer) != ("copies", SCIPY):  # Qhull refuses a flat set
                yield Pair("convex_hull", data, size // 4, peer, drawn(sample, size // 4, calls), 1)


def _for_both(points: Points, dtype: type[np.generic]) -> tuple[Any, Any]:
    """Equal arrays for us and for OpenCV, which takes 32 bits only and is spared the conversion."""
    narrow = points.astype(np.float32 if dtype is np.float64 else np.int32)
    return narrow.astype(dtype), narrow


def _same_points(ours: Any, theirs: Any) -> bool:
    return set(map(tuple, ours.tolist())) == set(map(tuple, theirs.reshape(-1, 2).tolist()))


def _beside_one_read(points: Points) -> Calls:
    return Calls(partial(fdh.convex_hull, points), points.max, None)


def _beside_opencv(points: Points) -> Calls:
    wide, narrow = _for_both(points, np.float64)
    return Calls(
        partial(fdh.convex_hull, wide),
        partial(import_module("cv2").convexHull, narrow),
        lambda rows, vertices: _same_points(wide[rows], vertices),
    )


def _beside_scipy(points: Points) -> Calls:
    return Calls(
        partial(fdh.convex_hull, points),
        partial(import_module("scipy.spatial").ConvexHull, points),
        lambda rows, hull: _same_points(points[rows], points[hull.vertices]),
    )


def _loop(call: Callable[[Any], Any], sets: Sequence[Any]) -> Callable[[], list[Any]]:
    return lambda: [call(points) for points in sets]


def _call_by_call(dtype: type[np.generic], points: Points) -> Calls:
    wide, narrow = (list(array.reshape(-1, _FEW, 2)) for array in _for_both(points, dtype))
    return Calls(
        _loop(fdh.convex_hull, wide),
        _loop(import_module("cv2").convexHull, narrow),
        lambda rows, hulls: all(map(_same_points, map(np.ndarray.__getitem__, wide, rows), hulls)),
        count=len(wide),
    )


def _grouped(dtype: type[np.generic], points: Points) -> Calls:
    wide, narrow = _for_both(points, dtype)

    def agree(found: Any, hulls: Any) -> bool:
        _, offsets, indices = found
        return all(map(_same_points, np.split(wide[indices], offsets[1:-1]), hulls))

    return Calls(
        partial(fdh.convex_hulls, wide, np.arange(len(wide)) // _FEW),
        _loop(import_module("cv2").convexHull, list(narrow.reshape(-1, _FEW, 2))),
        agree,
    )


def _measured(points: Points) -> Calls:
    shapely, groups = import_module("shapely"), np.arange(len(points)) // _MEASURED

    def theirs() -> Any:
        # A line string is the cheapest geometry that holds an array of points.
        hulls = shapely.convex_hull(shapely.linestrings(points, indices=groups))
        return shapely.area(hulls), shapely.length(hulls)

    ours = partial(fdh.hull_measures, points, groups)
    return Calls(ours, theirs, lambda found, rounded: np.allclose(found[1:], rounded))
