"""The arithmetic that real data goes through, which turns exact ties into near ones."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from adversarial._judge.estimates import Places
from adversarial._sets.figures import whole
from adversarial._shapes import Doubles

Process = Callable[[Generator, Places], Places]


def untouched(_rng: Generator, sets: Places) -> Places:
    return sets


def enlarged(rng: Generator, sets: Places) -> Places:
    """Long whole numbers, whose products overflow or round."""
    factors = np.rint(2 ** rng.uniform(2, 28, (len(sets), 1)))
    places: Places = np.round(sets * factors) + whole(rng, int(rng.integers(3)), *sets.shape)
    return places


def decimals(rng: Generator, sets: Places) -> Places:
    """As they are typed, or else as a step of 0.1 makes them."""
    reach = rng.choice((0, 0, 20, 2000, 10**7), (len(sets), 1))
    moved = sets + np.round(_normal(rng, len(sets), 1) * reach)
    divisors = 10.0 ** rng.choice((1, 1, 1, 2, 3, 6), (len(sets), 1))
    if rng.random() < 0.7:
        return _by_axis(lambda values: values / divisors, moved)
    return _by_axis(lambda values: values * (1 / divisors), moved)


def interpolated(rng: Generator, sets: Places) -> Places:
    """Laid out between three arbitrary points."""
    origin, one, other = _normal(rng, 3, len(sets), 1) * 10 ** rng.uniform(-1, 3, (len(sets), 1))
    shares = sets / (1 + np.abs(sets).max(axis=1, keepdims=True))
    places: Places = origin + shares.real * (one - origin) + shares.imag * (other - origin)
    return places


def rotated(rng: Generator, sets: Places) -> Places:
    """By any angle; or by a round one, or there and back, which leave noise round each tie."""
    kinds, turns = rng.integers(3, size=(len(sets), 1)), rng.random((len(sets), 1))
    rotation = np.exp(2j * np.pi * np.where(kinds == 1, np.round(24 * turns) / 24, turns))
    places: Places = sets * rotation / np.where(kinds == 2, rotation, 1)
    return places


def moved(rng: Generator, sets: Places) -> Places:
    """To an origin nearby, or as far off as a map's."""
    offsets = _normal(rng, len(sets), 1) * 10 ** rng.uniform(0, 7, (len(sets), 1))
    return sets + offsets


def scaled(rng: Generator, sets: Places) -> Places:
    """To other units, where an absolute tolerance is no longer small."""
    places: Places = sets * 10 ** rng.uniform(-9, 6, (len(sets), 1))
    return places


def single(_rng: Generator, sets: Places) -> Places:
    return sets.astype(np.complex64).astype(np.complex128)


def nudged(rng: Generator, sets: Places) -> Places:
    """Some coordinates move by a few ulps, or by as much as a tolerance might allow."""
    each = len(sets), 1
    reach = 2 ** rng.choice((0, 0, 1, 2, 2, 10, 22), each)
    # Zero has no ulp to speak of, and its noise is about one of its set's scale, or less.
    zeros = np.abs(sets).max(axis=1, keepdims=True) / 2 ** rng.integers(6, size=each)

    def nudge(values: Doubles) -> Doubles:
        is_moved = rng.random(values.shape) < rng.choice((0, 0, 0.2, 0.5, 1), each)
        ulps = rng.integers(-reach, reach + 1, values.shape) * is_moved * (zeros > 0)
        nearby: Doubles = values + ulps * np.spacing(np.where(values == 0, zeros, values))
        return nearby

    return _by_axis(nudge, sets)


FIRST: tuple[Process, ...] = (
    untouched,
    untouched,
    enlarged,
    decimals,
    decimals,
    interpolated,
    rotated,
    rotated,
)
SECOND: tuple[Process, ...] = (*[untouched] * 5, moved, scaled, single, nudged, nudged, rotated)


def _normal(rng: Generator, *shape: int) -> Places:
    places: Places = rng.normal(size=shape) + 1j * rng.normal(size=shape)
    return places


def _by_axis(change: Callable[[Doubles], Doubles], sets: Places) -> Places:
    places: Places = change(sets.real) + 1j * change(sets.imag)
    return places
