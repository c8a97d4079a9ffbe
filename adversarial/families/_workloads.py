"""The paper's workloads: its four generators, and any point set as its real-data mix."""

from collections.abc import Sequence
from functools import partial

from adversarial._model.numerals import Point
from adversarial.families._script import Family, Script

_SHAPE_SIZE = 1100
_PROBES = 60
_HUNTS = {
    "box": "Faults on plain uniform points, where few updates touch the hull.",
    "bell": "Faults on normal points, where rare outliers reshape the hull.",
    "disk": "Faults on a hull of middling size, as in most real data.",
    "circle": "Faults that need a large hull: every point is a vertex.",
}


def point_family(name: str, points: Sequence[Point]) -> Family:
    hunts = "The repeats and shared coordinates of real data, in a random mix with half deleted."
    return Family(name, hunts, partial(_random_mix, points=points), long=True, is_built_in=True)


def _random_mix(script: Script, points: Sequence[Point]) -> None:
    pool = script.shuffled(script.fit(points))
    for index, point in enumerate(pool, 1):
        script.insert(point)
        if index % 2 == 0:
            script.remove(script.rng.choice(script.live))
        if index == len(pool) or script.rng.randrange(len(pool)) < _PROBES:
            script.probe(8)
            for query in script.rng.choices(pool, k=8):
                script.ask("covers", query)


def _two_rounds(script: Script, shape: str) -> None:
    """Insert n, query, delete half; insert n more, query, delete a quarter of n."""
    from adversarial._shapes import SHAPES  # here, since NumPy would slow the start

    rows = SHAPES[shape](script.numpy_rng(), 2 * _SHAPE_SIZE + 100).tolist()
    points = script.fit((x, y) for x, y in rows)
    for deleted in (_SHAPE_SIZE // 2, _SHAPE_SIZE // 4):
        script.stepwise(script.insert, [points.pop() for _ in range(_SHAPE_SIZE)], 2)
        for _ in range(50):
            script.ask("covers", points.pop())
        script.stepwise(script.remove, script.shuffled(script.live)[:deleted], 2)


SHAPE_FAMILIES = [
    Family(shape, hunts, partial(_two_rounds, shape=shape), long=True, is_built_in=True)
    for shape, hunts in _HUNTS.items()
]
