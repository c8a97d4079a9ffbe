"""Blocks of sets of one size: drawn afresh, or varied from sets that a subject got wrong."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from adversarial._judge.estimates import Places
from adversarial._model.number_types import Numbers
from adversarial._sets import processes
from adversarial._sets.figures import FIGURES, whole

_Option = TypeVar("_Option")
# Most faults need few points, but sorts change their method near 16 and 32.
_SIZES = (3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 11, 14, 18, 22, 28, 35, 60)
_LEAST_WEIGHT = 1e-3


class Swarm:
    """Draws each block from a few features that it picks at random (Groce et al., 2012).

    A feature that was in a block on which the subject died is picked less often from then on.
    So a hull that hangs on copies mostly gets sets without them, and its other faults can show.
    """

    def __init__(self) -> None:
        self._weights: dict[object, float] = defaultdict(lambda: 1.0)

    def draw(self, rng: Generator, points: int) -> tuple[Places, list[object]]:
        """About so many points in all, and the features that made them."""
        features: list[object] = []

        def pick(options: Sequence[_Option]) -> _Option:
            keys = [(len(features), option) for option in options]
            weights = np.cumsum([self._weights[key] for key in keys])
            features.append(key := keys[int(np.searchsorted(weights, rng.random() * weights[-1]))])
            return key[1]

        size, strays = pick(_SIZES), pick((0, 1, 1, 2, 3))
        count, strays = max(1, points // size), min(strays, size - 3)
        sets = pick(FIGURES)(rng, count, size - strays)
        for _ in range(strays):
            sets = with_a_stray(rng, sets)
        sets = _centred(rng, sets)
        sets = pick(processes.FIRST)(rng, sets * 1j ** rng.integers(4, size=(count, 1)))
        sets = pick(processes.SECOND)(rng, sets)
        twins: list[processes.Process] = [*[processes.untouched] * 4, _twinned, _nearly_twinned]
        sets = pick(twins)(rng, sets)
        return pick((shuffled, shuffled, processes.untouched, _sorted))(rng, sets), features

    def weigh(self, features: Sequence[object], *, was_fatal: bool) -> None:
        for key in features:
            weight = self._weights[key] * (0.3 if was_fatal else 1.05)
            self._weights[key] = min(1.0, max(_LEAST_WEIGHT, weight))


def varied(rng: Generator, seeds: Places, points: int) -> Places:
    """Near variants. A small error marks an inconsistent predicate, which may do far worse."""
    sets = seeds[rng.integers(len(seeds), size=max(1, points // seeds.shape[1]))]
    changes = (with_a_stray, with_a_stray, _with_a_point_in_line, processes.nudged, shuffled)
    for index in rng.choice(len(changes), 2):
        sets = changes[index](rng, sets)
    return sets


def fitted(rng: Generator, sets: Places, values: Numbers) -> Places:
    """The same figures in the subject's numbers, each of which a double holds too."""
    largest = float(min(values.largest, 2**53))
    reach = np.abs(sets.view(float)).max(axis=1, keepdims=True) + np.finfo(float).tiny
    if values.integral and (sets != np.round(sets)).any():
        sets = sets / reach * largest ** rng.uniform(0.2, 1, reach.shape)
    else:
        sets = sets * 2 ** np.floor(np.log2(largest) - np.log2(reach)).clip(max=0)
    numbers = np.ascontiguousarray(sets).view(float)
    if values.name == "float32":
        numbers = numbers.astype(np.float32).astype(float)
    numbers = (np.rint(numbers) if values.integral else numbers).clip(-largest, largest)
    # Adding 0 takes the sign off a zero, which `signed-zeros` hunts on its own.
    places: Places = (np.where(np.abs(numbers) < values.smallest, 0, numbers) + 0.0).view(complex)
    return places


def with_a_stray(rng: Generator, sets: Places) -> Places:
    """One more point, well off the figure, so that its hull has area."""
    reach = np.abs(sets - sets[:, :1]).max(axis=1, keepdims=True)
    offsets = whole(rng, 12, len(sets), 1) * reach / 8
    strays = sets[:, :1] + np.where(reach >= 1, np.round(offsets), offsets)
    return np.concatenate([sets, strays], axis=1)


def shuffled(rng: Generator, sets: Places) -> Places:
    return rng.permuted(sets, axis=1)


def _centred(rng: Generator, sets: Places) -> Places:
    """Half of the sets, on one of their points: a zero may come out of arithmetic as 1e-17."""
    places: Places = sets - shuffled(rng, sets)[:, :1] * rng.integers(2, size=(len(sets), 1))
    return places


def _sorted(_rng: Generator, sets: Places) -> Places:
    return np.sort(sets, axis=1)


def _twinned(rng: Generator, sets: Places, originals: Places | None = None) -> Places:
    """Some points become copies of others."""
    rows = rng.integers(sets.shape[1], size=sets.shape)
    others = np.take_along_axis(sets if originals is None else originals, rows, 1)
    return np.where(rng.random(sets.shape) < 0.25, others, sets)


def _nearly_twinned(rng: Generator, sets: Places) -> Places:
    """As when one place is worked out in two ways."""
    return _twinned(rng, sets, processes.nudged(rng, sets))


def _with_a_point_in_line(rng: Generator, sets: Places) -> Places:
    ends = shuffled(rng, sets)
    shares = rng.uniform(-1, 2, (len(sets), 1))
    return np.concatenate([sets, ends[:, :1] + shares * (ends[:, 1:2] - ends[:, :1])], axis=1)
