"""What the tests of the native build share."""

import numpy as np

from adversarial._shapes import SHAPES
from fdh import ExactHull, FastHull


def _grid(rng, count):
    return rng.integers(-12, 13, (count, 2)).astype(float)


def _any_double(rng, count):
    """Every exponent is as likely as any other, subnormals included."""
    return np.ldexp(rng.uniform(-1, 1, (count, 2)), rng.integers(-1074, 1025, (count, 2)))


def _parabolas(rng, count):
    x = rng.integers(-400, 401, count)
    return np.column_stack((x, rng.choice((-1, 1), count) * (400**2 - x * x))).astype(float)


CLOUDS = {
    **SHAPES,
    "grid": _grid,
    "parabolas": _parabolas,
    "line": lambda rng, count: rng.integers(-300, 300, (count, 1)) * np.array([3.0, -2.0]),
    "nearly-a-line": lambda rng, count: rng.random((count, 1)) * np.array([1.0, 0.3]),
    "columns": lambda rng, count: rng.integers((0, -500), (3, 500), (count, 2)).astype(float),
    "subnormal": lambda rng, count: _grid(rng, count) * 5e-324,
    "huge": lambda rng, count: rng.uniform(-1, 1, (count, 2)) * np.finfo(float).max,
    "far-grid": lambda rng, count: _grid(rng, count) + np.array([2.0**53 - 16, 16 - 2.0**53]),
    "any-double": _any_double,
}


def cloud(name, count, seed=0):
    return CLOUDS[name](np.random.default_rng(seed), count)


def state(hull):
    """Which shortcuts are in force."""
    return hull._core.state()


def busy_hull(points, bucket_size=4):
    """A hull with trees, an indexed outline and a running area and perimeter."""
    hull = FastHull(points, bucket_size=bucket_size)
    vertex = hull.extreme((1, 2))
    for update in (hull.remove, hull.insert):  # the forest is planted when a vertex is lost
        update(vertex)
        hull.area()
        hull.perimeter()
    hull.locate_many(points)
    return hull


def assert_holds(hull, points):
    """`hull` is valid, has just these points, and has their hull."""
    hull.check()
    expected = sorted(map(tuple, np.asarray(points).tolist()))
    assert sorted(hull) == expected
    assert hull.vertices() == ExactHull(expected).vertices()
    hull.check()
