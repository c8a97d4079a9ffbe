"""How bad a wrong answer is: by the numbers that it needs, its shape, and its harm."""

import math
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from adversarial._judge.distances import Ring, squared_miss
from adversarial._judge.halves import bare_chain, chain_of, floor_level, with_floor
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.polygons import Defect, defect_of, has_area
from adversarial._judge.rings import squared_diameter, squared_ring_error, squared_width
from adversarial._judge.verdict import Failure
from adversarial._model.diagnosis import (
    EXTREME_NUMBERS,
    GROSS,
    INVALID,
    ROUNDING,
    ROUNDING_ULPS,
    SMALL_INTEGERS,
)
from adversarial._model.numerals import (
    Number,
    Point,
    is_finite,
    is_small_integer,
    magnitude,
    nearest_double,
)
from adversarial._model.operations import ENVELOPE_QUERIES, RINGS, Operation
from oracles import SemiStaticHull
from oracles.plane import Exact, cross, exact, squared_distance

# From a nanometre in metres to beyond any int32. No product of two overflows or underflows.
LEAST_ORDINARY, GREATEST_ORDINARY = 1e-9, 1e12
_FINEST_ORDINARY = 2**82  # for a fraction that is no double: as fine as the doubles in that range


class Grade(NamedTuple):
    name: str
    ulps: float | None  # None where the error is not a distance
    harm: float | None  # that distance over the true hull's diameter; 0 if it is only rounding


@lru_cache(maxsize=8)  # the scorecard, the gate and the triage all ask
def grade(failure: Failure) -> Grade:
    ulps, harm = _error(failure)
    if has_small_integers(failure.steps):
        return Grade(SMALL_INTEGERS, ulps, harm)
    ordinary = has_ordinary_numbers(failure.steps, failure.stored)
    if ordinary and (defect := defect_in(failure)) and defect.is_invalid:
        return Grade(INVALID, ulps, harm)
    return Grade(ROUNDING if harm == 0 else GROSS if ordinary else EXTREME_NUMBERS, ulps, harm)


def label_of(failure: Failure) -> str:
    return grade(failure).name if failure.is_wrong_answer else failure.kind


def is_valid_polygon(failure: Failure) -> bool | None:
    """And convex. None where no polygon was due, and none was given."""
    if defect_in(failure):
        return False
    ring = _ring(failure)
    return True if ring and has_area(ring) else None


def defect_in(failure: Failure) -> Defect | None:
    """What keeps the subject's answer from being a valid convex polygon, if it should be one."""
    ring, expected = _ring(failure), failure.step.expected
    if ring is None or not isinstance(expected, tuple):
        return None
    defect = defect_of(ring, lenient=failure.plan.profile.collinear == "allowed")
    return defect or (Defect.NO_AREA if len(expected) > 2 and not has_area(ring) else None)


def _ring(failure: Failure) -> tuple[Point, ...] | None:
    is_ring = failure.step.name in RINGS and failure.plan.profile.side == "both"
    return failure.answer if is_ring and isinstance(failure.answer, tuple) else None


def has_small_integers(steps: Sequence[Operation]) -> bool:
    return all(is_small_integer(v) for step in _relevant(steps) for p in step.points for v in p)


def has_ordinary_numbers(steps: Sequence[Operation], stored: Iterable[Point]) -> bool:
    """By the scale of the set, and not one by one: 1e-17 beside 0.2 is only noise round zero."""
    relevant = _relevant(steps)
    placed = [point for step in relevant if step.is_placed for point in step.points]
    directions = [point for step in relevant if not step.is_placed for point in step.points]
    fractions = (v for point in placed + directions for v in point if isinstance(v, Fraction))
    return all(
        not scale or LEAST_ORDINARY <= scale <= GREATEST_ORDINARY
        for scale in map(_scale, (placed, stored, directions))
    ) and all(v.denominator <= _FINEST_ORDINARY or v == nearest_double(v) for v in fractions)


def thickness(points: Iterable[Point]) -> float:
    """About the hull's width over its diameter. It is 0 only for a hull with no area."""
    vertices = LatticeHull(points).vertices()
    return _root(squared_width(vertices) / squared_diameter(vertices)) if vertices[2:] else 0.0


def _relevant(steps: Sequence[Operation]) -> list[Operation]:
    """The steps whose numbers went into the hull, or into the last answer."""
    return [*(step for step in steps[:-1] if not step.is_query), *steps[-1:]]


def _scale(points: Iterable[Point]) -> Number:
    return max((magnitude(value) for point in points for value in point), default=0)


def _error(failure: Failure) -> tuple[float | None, float | None]:
    """The answer's distance from the truth: in ulps of the input's scale, and as its harm.

    A half hull's diameter is its chain's. An envelope's value kx + m is a sum, so it is measured
    against its terms: the points (kx, m) stand in for the lines.
    """
    step, answer, profile = failure.step, failure.answer, failure.plan.profile
    values = profile.values
    numbers = [v for point in answer for v in point] if isinstance(answer, tuple) else [answer]
    vertices = LatticeHull(failure.figure).vertices()
    if not vertices or any(isinstance(v, float) and not is_finite(v) for v in numbers):
        return None, None
    if step.name in ENVELOPE_QUERIES:
        x = Fraction(step.points[0][0])
        vertices = LatticeHull((k * x, m) for k, m in map(exact, vertices)).vertices()
    scale = Fraction(_scale([*vertices, *(step.points if step.is_placed else ())]) or 1)
    squared = _squared_error(failure, vertices, scale)
    if squared is None:
        return None, None
    exponent = scale.numerator.bit_length() - scale.denominator.bit_length()
    exponent -= Fraction(2) ** exponent > scale
    if values.floating:  # subnormals are spaced like the smallest normal numbers
        exponent = max(exponent, values.least_exponent)
    ulps = _root(squared / Fraction(4) ** (exponent + 1 - values.precision))
    if ulps <= ROUNDING_ULPS:
        return ulps, 0.0
    if profile.side != "both" and step.name not in {*ENVELOPE_QUERIES, "orientation"}:
        vertices = chain_of(vertices, profile.side)
    return ulps, _root(squared / squared_diameter(vertices)) if vertices[1:] else None


def _root(square: Fraction) -> float:
    """Finite, and 0 only for 0, however far the square is beyond the range of doubles."""
    half = (square.numerator.bit_length() - square.denominator.bit_length()) // 2
    root = Fraction(math.sqrt(square / Fraction(4) ** half)) * Fraction(2) ** half
    return min(max(nearest_double(root), math.ulp(0.0)), sys.float_info.max) if square else 0.0


def _squared_error(failure: Failure, vertices: Sequence[Point], scale: Fraction) -> Fraction | None:
    step, answer, expected = failure.step, failure.answer, failure.step.expected
    name, given = step.name, [exact(point) for point in step.points]
    if name == "orientation":
        return squared_width(vertices)
    if (side := failure.plan.profile.side) != "both" and name in ("vertices", "covers", "locate"):
        level = floor_level(
            [*vertices, *given, *(answer if isinstance(answer, tuple) else ())], side
        )
        vertices = LatticeHull(with_floor(vertices, level)).vertices()
        if name == "vertices" and isinstance(answer, tuple):
            answer = tuple(with_floor(bare_chain(answer, side, lenient=False), level))
    if name == "vertices" and isinstance(answer, tuple) and answer:
        return squared_ring_error(answer, vertices)
    hull = Ring(list(map(exact, vertices)), scale)
    if name in ("len", "count", "discard"):
        return None
    if isinstance(answer, Number) and isinstance(expected, Number):
        if not is_finite(expected):
            return None
        # An area is off by the width of a strip as long as the hull.
        length = (squared_diameter(vertices) or scale**2) if name == "area" else 1
        return (Fraction(answer) - Fraction(expected)) ** 2 / length
    if name == "intersects" or (name == "intersection" and not (answer and expected)):
        other = Ring(SemiStaticHull(given).vertices(), scale)
        if not other.vertices:
            return None
        nearest = min(hull.vertices, key=other.squared_gap)
        return min(other.squared_gap(nearest), *map(hull.squared_gap, other.vertices))
    if name == "intersects_line" or (name == "line_intersection" and not (answer and expected)):
        sides = [cross(given[0], given[1], vertex) for vertex in hull.vertices]
        return min(min(sides) ** 2, max(sides) ** 2) / squared_distance(*given)
    if name in ("covers", "locate") or (name == "tangents" and not (answer and expected)):
        return hull.squared_gap(given[0])

    assert isinstance(answer, tuple)
    assert isinstance(expected, tuple)
    said, true = [exact(point) for point in answer], [exact(point) for point in expected]
    if name in ("extreme", "tangents") and (strays := set(said) - set(failure.stored)):
        return min(squared_distance(min(strays), exact(point)) for point in failure.stored)
    if name == "extreme":
        (dx, dy), (x, y), (best_x, best_y) = given[0], said[0], true[0]
        return (dx * (best_x - x) + dy * (best_y - y)) ** 2 / (dx**2 + dy**2)
    if name == "tangents":
        return max(min(squared_miss(given[0], point, t) for point in said) for t in true)
    if name == "minimum_rectangle" and len(said) == len(true) == 4:
        return _squared_rectangle_error(said, true, hull.vertices, scale)
    if name in ("line_intersection", "nearest"):
        return max(min(squared_distance(a, b) for b in said) for a in true) if said else None
    if not said:  # a sliver was taken for a hull with no area
        return squared_width(true) if len(true) > 2 else None
    return squared_ring_error(said, true)


def _squared_rectangle_error(
    said: list[Exact], true: list[Exact], hull: list[Exact], scale: Fraction
) -> Fraction:
    """How far `said` is from a rectangle, from the least area, or from enclosing the hull.

    Rounding may pick another edge whose rectangle is nearly as small, so `true` is no yardstick.
    """
    a, b, c, d = said
    signed_area = (cross(a, b, c) + cross(a, c, d)) / 2
    sides = [(said[k - 1], said[k]) for k in range(4)]
    outside = (
        squared_miss(*side, vertex)
        for side, vertex in product(sides, hull)
        if cross(*side, vertex) * signed_area <= 0
    )
    return max(
        squared_distance((a[0] + c[0], a[1] + c[1]), (b[0] + d[0], b[1] + d[1])),
        ((squared_distance(a, c) - squared_distance(b, d)) / scale) ** 2,
        ((abs(signed_area) - cross(*true[:3])) / scale) ** 2,
        *outside,
    )
