"""How bad a wrong answer is: by the numbers that it needs, its shape, and its distance in ulps."""

import math
import sys
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from adversarial._judge.distances import Ring, squared_miss
from adversarial._judge.plan import stored_after
from adversarial._judge.polygons import Defect, defect_of, has_area
from adversarial._judge.verdict import Failure
from adversarial._model.findings import EXTREME_NUMBERS, GROSS, INVALID, ROUNDING, SMALL_INTEGERS
from adversarial._model.numerals import (
    Number,
    Point,
    is_finite,
    is_small_integer,
    magnitude,
    nearest_double,
)
from oracles import SemiStaticHull
from oracles.plane import Exact, cross, exact, squared_distance

ROUNDING_ULPS = 64
# From a nanometre in metres to beyond any int32. No product of two overflows or underflows.
LEAST_ORDINARY, GREATEST_ORDINARY = 1e-9, 1e12
_FINEST_ORDINARY = 2**82  # the largest denominator of a double in that range


class Grade(NamedTuple):
    name: str
    ulps: float | None  # None where the error is not a distance


def grade(failure: Failure) -> Grade:
    ulps = _ulps(failure, list(stored_after(failure.steps, failure.plan.profile)))
    if all(map(is_small_integer, coordinates(failure))):
        return Grade(SMALL_INTEGERS, ulps)
    ordinary = has_ordinary_numbers(failure)
    if ordinary and (defect := defect_in(failure)) and defect.is_invalid:
        return Grade(INVALID, ulps)
    if ulps is not None and ulps <= ROUNDING_ULPS:
        return Grade(ROUNDING, ulps)
    return Grade(GROSS if ordinary else EXTREME_NUMBERS, ulps)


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
    is_ring = failure.step.name in ("vertices", "intersection", "minimum_rectangle")
    return failure.answer if is_ring and isinstance(failure.answer, tuple) else None


def has_ordinary_numbers(failure: Failure) -> bool:
    return all(map(is_ordinary, coordinates(failure)))


def is_ordinary(value: Number) -> bool:
    if not LEAST_ORDINARY <= magnitude(value) <= GREATEST_ORDINARY:
        return not value
    return value.as_integer_ratio()[1] <= _FINEST_ORDINARY


def label_of(failure: Failure) -> str:
    """The grade's name alone, which on small integers needs no measuring."""
    is_small = all(map(is_small_integer, coordinates(failure)))
    return SMALL_INTEGERS if is_small else grade(failure).name


def coordinates(failure: Failure) -> Iterable[Number]:
    """Every number that went into the hull or into the failing step."""
    relevant = [*(step for step in failure.steps if not step.is_query), failure.step]
    return (value for step in relevant for point in step.points for value in point)


def _ulps(failure: Failure, stored: list[Point]) -> float | None:
    step, answer, values = failure.step, failure.answer, failure.plan.profile.values
    numbers = [v for point in answer for v in point] if isinstance(answer, tuple) else [answer]
    is_predicate = step.name == "orientation"
    if not (stored or is_predicate) or any(
        isinstance(v, float) and not is_finite(v) for v in numbers
    ):
        return None
    placed = [*stored, *(step.points if step.name != "extreme" else ())]
    scale = Fraction(max(magnitude(value) for point in placed for value in point)) or Fraction(1)
    if is_predicate:
        squared: Fraction | None = _squared_width(SemiStaticHull(step.points).vertices())
    else:
        squared = _squared_error(failure, stored, scale)
    if squared is None:
        return None
    exponent = scale.numerator.bit_length() - scale.denominator.bit_length()
    exponent -= Fraction(2) ** exponent > scale
    if values.floating:  # subnormals are spaced like the smallest normal numbers
        exponent = max(exponent, values.least_exponent)
    ulp = Fraction(2) ** (exponent + 1 - values.precision)
    return _root(squared / ulp**2)


def _root(square: Fraction) -> float:
    """Finite, and 0 only for 0, however far the square is beyond the range of doubles."""
    half = (square.numerator.bit_length() - square.denominator.bit_length()) // 2
    root = Fraction(math.sqrt(square / Fraction(4) ** half)) * Fraction(2) ** half
    return min(max(nearest_double(root), math.ulp(0.0)), sys.float_info.max) if square else 0.0


def _squared_error(failure: Failure, stored: list[Point], scale: Fraction) -> Fraction | None:
    step, answer, expected = failure.step, failure.answer, failure.step.expected
    name, given = step.name, [exact(point) for point in step.points]
    hull = Ring(SemiStaticHull(stored).vertices(), scale)
    if name in ("len", "count", "discard"):
        return None
    if isinstance(answer, Number) and isinstance(expected, Number):
        if not is_finite(expected):
            return None
        return ((Fraction(answer) - Fraction(expected)) / (scale if name == "area" else 1)) ** 2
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
    if name in ("vertices", "extreme", "tangents") and (strays := set(said) - set(stored)):
        stray = min(strays)
        return min(squared_distance(stray, exact(point)) for point in stored)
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
        return _squared_width(true) if len(true) > 2 else None
    ours, theirs = Ring(true, scale), Ring(said, scale)
    return max(ours.squared_excess(theirs), theirs.squared_excess(ours))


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


def _squared_width(vertices: list[Exact]) -> Fraction:
    """From the line through two far vertices: within a small factor of the least width."""
    by_x = min(vertices), max(vertices)
    by_y = min(vertices, key=lambda p: p[::-1]), max(vertices, key=lambda p: p[::-1])
    a, b = max(by_x, by_y, key=lambda ends: squared_distance(*ends))
    return max(squared_miss(a, b, vertex) for vertex in vertices)
