"""Exact squared distances from points to lines and to closed paths."""

import math
from collections.abc import Sequence
from fractions import Fraction
from heapq import nsmallest

from adversarial._model.numerals import nearest_double
from oracles.plane import Exact, cross, squared_distance

_SAMPLES = 8


def squared_miss(a: Exact, b: Exact, point: Exact) -> Fraction:
    """From `point` to the line through `a` and `b`."""
    length = squared_distance(a, b)
    return Fraction(cross(a, b, point) ** 2, length) if length else squared_distance(a, point)


class Ring:
    """A closed path, to measure distances to."""

    def __init__(self, vertices: Sequence[Exact], scale: Fraction) -> None:
        self.vertices = list(vertices)
        self._scale = scale
        self._edges = list(zip(self.vertices, self.vertices[1:] + self.vertices[:1], strict=True))
        self._rough = [self._roughly(vertex) for vertex in self.vertices]

    def squared_gap(self, point: Exact) -> Fraction:
        return min(squared_gap(point, *edge) for edge in self._edges_near(point))

    def _edges_near(self, point: Exact) -> list[tuple[Exact, Exact]]:
        """Doubles only pick the candidates; the distance itself is exact."""
        if len(self._edges) <= _SAMPLES:
            return self._edges
        spot, ends = self._roughly(point), self._rough[1:] + self._rough[:1]

        def rough_gap(index: int) -> float:
            along, offset = ends[index] - self._rough[index], spot - self._rough[index]
            share = (offset / along).real if along else 0.0
            miss = offset - along * (min(share, 1.0) if share > 0 else 0.0)
            return math.hypot(miss.real, miss.imag)

        return [self._edges[i] for i in nsmallest(_SAMPLES, range(len(ends)), key=rough_gap)]

    def _roughly(self, point: Exact) -> complex:
        return complex(*(nearest_double(value / self._scale) for value in point))


def squared_gap(point: Exact, a: Exact, b: Exact) -> Fraction:
    """From `point` to the segment from `a` to `b`."""
    to_a, to_b = squared_distance(point, a), squared_distance(point, b)
    if abs(to_a - to_b) >= squared_distance(a, b):  # the foot falls beyond an end
        return min(to_a, to_b)
    return squared_miss(a, b, point)
