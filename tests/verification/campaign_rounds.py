"""The rounds of the long campaign: a cloud of points that grows and shrinks under aimed queries."""

import math
from collections import deque
from random import Random

import numpy as np

from adversarial._model.number_types import Numbers
from adversarial._model.operations import NEEDS_A_POINT, QUERIES, Operation
from adversarial._shapes import SHAPES
from adversarial.families._aim import Aim

_DOUBLES = Numbers("float64")
_LOGARITHMIC = ("locate", "covers", "extreme", "tangents")
# The oracle answers the other queries by a scan, so they come once in this many steps a vertex.
_STEPS_PER_SCANNED_VERTEX = 60


def _grid(rng, size):
    side = math.isqrt(size) + 2
    return [(rng.randrange(side), rng.randrange(side)) for _ in range(size)]


def _columns(rng, size):
    width = rng.randint(1, 12)
    return [(rng.randrange(width), rng.randrange(size)) for _ in range(size)]


def _collinear(rng, size):
    lines = [[rng.randint(-4, 4) for _ in range(4)] for _ in range(rng.randint(1, 4))]
    steps = [(rng.choice(lines), rng.randint(-size, size)) for _ in range(size)]
    return [(x + k * dx, y + k * dy) for (x, y, dx, dy), k in steps]


def _nested_arcs(rng, size):
    """Two parabolas that face each other, with more of them hidden inside."""
    xs = [rng.randint(-size, size) for _ in range(size)]
    return [(x, rng.choice((-4, -4, -3, 1, 3, 4, 4)) * (size * size - x * x)) for x in xs]


def _ulp_cluster(rng, size):
    centre = rng.choice((0.0, 0.1, 1.0, 2.0**53, 1e308))
    ulp = math.ulp(centre)
    return [(centre + x * ulp, centre - y * ulp) for x, y in _grid(rng, size)]


def _near_collinear(rng, size):
    slope, offset = rng.uniform(-3, 3), rng.random()
    return [(x, slope * x + offset) for x in (rng.uniform(-24, 24) for _ in range(size))]


def _mixed_scales(rng, size):
    scales = rng.sample((5e-324, 1e-160, 1e-20, 1.0, 1e17, 1e160, 1e300), 2)
    return [(x * rng.choice(scales), -y * rng.choice(scales)) for x, y in _grid(rng, size)]


def _shape(generate):
    return lambda rng, size: generate(np.random.default_rng(rng.getrandbits(64)), size).tolist()


CLOUDS = {
    "grid": _grid,
    "columns": _columns,
    "collinear": _collinear,
    "nested arcs": _nested_arcs,
    "ulp cluster": _ulp_cluster,
    "near-collinear": _near_collinear,
    "mixed scales": _mixed_scales,
    **{name: _shape(generate) for name, generate in SHAPES.items()},
}


class Round:
    """Whoever iterates applies each operation to `oracle`, at whose vertices later ones aim."""

    def __init__(self, cloud, size, seed, oracle):
        self._rng = Random(seed)
        self._pool = [(float(x), float(y)) for x, y in CLOUDS[cloud](self._rng, size)]
        self._oracle = oracle
        self._removed = None
        self._vertices = []
        self._steps = self._next_look = self._next_scan = 0

    def __iter__(self):
        rng, oracle = self._rng, self._oracle
        for survivors in (len(self._pool) // rng.choice((2, 5, 20)), 0):
            # Long quiet spells let the native build put work off; busy ones keep it up to date.
            query_rate = rng.choice((0.002, 0.03, 0.1, 0.2))
            for point in self._ordered(self._pool):
                yield Operation("insert", (point,))
                if rng.random() < 0.1:
                    yield self._removal(self._vertex())
                yield from self._queries(query_rate)
            doomed, vertex_rate = deque(self._ordered(oracle)), rng.choice((0, 0.3, 1))
            while len(oracle) > survivors:
                point = self._vertex() if rng.random() < vertex_rate else doomed.popleft()
                if oracle.count(point):
                    yield self._removal(point)
                    yield from self._queries(query_rate)

    def _ordered(self, points):
        points = sorted(points, reverse=self._rng.random() < 0.5)
        return self._rng.sample(points, len(points)) if self._rng.random() < 0.5 else points

    def _vertex(self):
        angle = self._rng.uniform(0, math.tau)
        return tuple(map(float, self._oracle.extreme((math.cos(angle), math.sin(angle)))))

    def _removal(self, point):
        self._removed = point
        return Operation("remove", (point,))

    def _queries(self, rate):
        self._steps += 1
        if self._rng.random() >= rate:
            return
        if self._steps >= self._next_look:  # a large hull changes little in h steps
            self._vertices = self._oracle.vertices()
            self._next_look = self._steps + len(self._vertices) - 8
        aim = Aim(self._vertices, self._pool, self._removed, _DOUBLES, self._rng)
        queries = list(aim.queries(_LOGARITHMIC, 3))
        if self._steps >= self._next_scan:
            queries += [*aim.queries(QUERIES, 3), Operation("vertices")]
            self._next_scan = self._steps + _STEPS_PER_SCANNED_VERTEX * len(self._vertices)
        yield from (q for q in queries if q.name not in NEEDS_A_POINT or len(self._oracle))
