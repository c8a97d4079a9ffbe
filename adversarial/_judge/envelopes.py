"""Envelopes of lines, where a stored point (k, m) stands for y = kx + m."""

import math
from collections.abc import Collection, Iterator
from fractions import Fraction

from adversarial._judge.halves import OUTWARDS, SIDE_OF_QUERY
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point, is_finite
from adversarial._model.operations import Operation
from oracles.plane import exact


def overflows(value: Number, x: Number, ring: Collection[Point], values: Numbers) -> bool:
    """Whether the answer is beyond the subject's type, or in floating point some product kx is."""
    if not values.holds(value):
        return True
    ends = (min(ring), max(ring)) if values.floating else ()
    return not all(values.holds(float(slope) * x) for slope, _ in ends)


def is_evaluation(
    step: Operation, answer: Number, lines: Collection[Point], values: Numbers
) -> bool:
    """Whether floating point can give `answer`, by rounding each product and then its sum.

    No less than a best line can come to, and no more than some line can: the plain loop over all
    lines is right, and so is the right line alone.
    """
    if not values.floating or answer != answer:
        return False
    assert isinstance(step.expected, Number)
    x, way = step.points[0][0], OUTWARDS[SIDE_OF_QUERY[step.name]]
    rivals = list(_rivals(lines, float(x), float(step.expected), way, values))
    if way * answer == max(way * (slope * float(x) + intercept) for slope, intercept in rivals):
        return True  # the plain loop in doubles, which spares most answers the fractions
    heights = [(way * y, error) for y, error in (_height(line, x, values) for line in rivals)]
    best, its_error = max(heights)
    low, high = best - its_error, max(y + error for y, error in heights)
    said = way * values.rounded(answer)
    if not is_finite(said):
        return not values.holds(high if said > 0 else low)
    return low <= said <= high


def _rivals(
    lines: Collection[Point], x: float, best: float, way: int, values: Numbers
) -> Iterator[Point]:
    """The lines that may come near the best one. Doubles only spare the others the exact sums."""
    unit, least_normal = 2.0 ** (4 - values.precision), 2.0**values.least_exponent
    for slope, intercept in lines:
        slack = unit * abs(slope * x) + unit * abs(float(intercept)) + least_normal
        if way * (slope * x + intercept) >= way * best - slack or math.isinf(slope * x + intercept):
            yield slope, intercept


def _height(line: Point, x: Number, values: Numbers) -> tuple[Fraction, Fraction]:
    """A line's exact height at x, and the most that its roundings can add up to."""
    slope, intercept = exact(line)
    product = slope * Fraction(x)
    height = product + intercept
    if values.rounded(product) == product and values.rounded(height) == height:
        return height, Fraction()
    unit = Fraction(1, 2 ** (values.precision - 1))  # twice what one rounding loses, relatively
    return height, unit * (abs(product) + abs(height) + Fraction(2) ** values.least_exponent)
