"""Degenerate figures, before any arithmetic. Most have small whole coordinates and exact ties.

Each function gives `count` sets of `size` points as complex numbers, with few copies if any.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from adversarial._judge.estimates import Places

Figure = Callable[[Generator, int, int], Places]


def whole(rng: Generator, reach: int, *shape: int) -> Places:
    x, y = rng.integers(-reach, reach + 1, (2, *shape))
    places: Places = x + 1j * y
    return places


def scatter(rng: Generator, count: int, size: int) -> Places:
    return whole(rng, int(rng.choice((9, 30, 99, 500))), count, size)


def grid(rng: Generator, count: int, size: int) -> Places:
    width = int(rng.integers(2, 3 + np.sqrt(3 * size)))
    height = -(-size // width) + int(rng.integers(4))
    y, x = np.divmod(_some_of(rng, width * height, count, size), width)
    places: Places = x + 1j * y
    return places


def line(rng: Generator, count: int, size: int) -> Places:
    steps = _some_of(rng, size * int(rng.integers(1, 4)), count, size)
    places: Places = whole(rng, 9, count, 1) + steps * _direction(rng, count, 1)
    return places


def stepped_edges(rng: Generator, count: int, size: int) -> Places:
    """A polygon whose edges are cut into equal steps, as a densified outline is."""
    sides = int(rng.integers(3, 6))
    steps = max(-(-size // sides), int(rng.integers(2, 11)))
    corners = whole(rng, 9, count, sides)
    side, step = np.divmod(_some_of(rng, sides * steps, count, size), steps)
    start, end = (np.take_along_axis(corners, k % sides, 1) for k in (side, side + 1))
    places: Places = start * (steps - step) + end * step
    return places


def fan(rng: Generator, count: int, size: int) -> Places:
    """Rays from one point, which is often the lowest: the pivot of a Graham scan."""
    rays = int(rng.integers(2, 6))
    directions = _direction(rng, count, rays)
    if rng.random() < 0.7:
        directions = np.where(directions.imag < 0, -directions, directions)
    step, ray = np.divmod(_some_of(rng, size + 2 * rays, count, size), rays)
    places: Places = (step + 1) * np.take_along_axis(directions, ray, 1)
    places[:, 0] = 0
    return places


def columns(rng: Generator, count: int, size: int) -> Places:
    """A few values of x, as in measurements at fixed stations."""
    stations = rng.integers(-99, 100, (count, 2 + size // 4))
    x = np.take_along_axis(stations, rng.integers(stations.shape[1], size=(count, size)), 1)
    places: Places = x + 1j * rng.integers(-99, 100, (count, size))
    return places


def polygons(rng: Generator, count: int, size: int) -> Places:
    """Regular ones, each within the next."""
    sides = int(rng.choice((3, 4, 6, 8, 12, size, size)))
    ring, corner = np.divmod(_some_of(rng, -(-size // sides) * sides, count, size), sides)
    places: Places = (1 + ring) * np.exp(2j * np.pi * corner / sides)
    return places


def ray(rng: Generator, count: int, size: int) -> Places:
    """Points on one line at very unlike distances, as where nearly parallel lines meet."""
    decades = rng.uniform(1, 12, (count, 1))
    lengths = 10 ** (decades * (rng.random((count, size)) ** 3 - 0.3))
    signs = np.where(rng.random((count, size)) < rng.choice((0, 0.5, 0.9)), -1, 1)
    places: Places = signs * lengths * _direction(rng, count, 1)
    return places


FIGURES: tuple[Figure, ...] = (scatter, grid, line, stepped_edges, fan, columns, polygons, ray)


def _some_of(rng: Generator, total: int, count: int, size: int) -> NDArray[np.int64]:
    """For each set, `size` distinct numbers below `total`."""
    return np.argsort(rng.random((count, total)), axis=1)[:, :size]


def _direction(rng: Generator, *shape: int) -> Places:
    directions = whole(rng, int(rng.choice((1, 3, 5))), *shape)
    return np.where(directions == 0, 1, directions)
