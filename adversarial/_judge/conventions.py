"""Whether an answer is right, under every convention that the profile allows."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

from adversarial._judge.envelopes import is_evaluation
from adversarial._judge.halves import bare_chain, is_on_wall
from adversarial._judge.tolerance import is_tolerated
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point, is_finite, nearest_double
from adversarial._model.operations import (
    ENVELOPE_QUERIES,
    RINGS,
    STORED_POINTS,
    Answer,
    Is,
    Operation,
    names_that,
)
from adversarial._model.profile import Profile
from oracles import GrahamHull, SemiStaticHull
from oracles.plane import cross_sign, exact

Points: TypeAlias = tuple[Point, ...]

_LENGTHS = names_that(Is.LENGTH)


def shown_expectation(step: Operation, profile: Profile) -> Answer:
    """The expected answer as the subject would word it. The oracles hold a double as p/q."""
    expected = _under_boundary_rule(step, profile)
    if isinstance(expected, str) or not profile.values.floating:
        return expected
    if isinstance(expected, tuple):
        return tuple((_as_double(x), _as_double(y)) for x, y in expected)
    return _as_double(expected)


def _as_double(value: Number) -> Number:
    double = nearest_double(value)
    return double if double == value else value


def _under_boundary_rule(step: Operation, profile: Profile) -> Answer:
    assert step.expected is not None
    if step.name != "covers":
        return step.expected
    covered = ("inside", "boundary") if profile.boundary == "closed" else ("inside",)
    return "true" if step.expected in covered else "false"


def in_subject_numbers(step: Operation, answer: Answer, profile: Profile) -> Answer:
    """Read "0.1" from a float32 subject as the float32 that it prints that way."""
    if profile.numbers != "float32" or step.name not in STORED_POINTS:
        return answer
    assert isinstance(answer, tuple)
    return tuple((profile.values.rounded(x), profile.values.rounded(y)) for x, y in answer)


def opened(step: Operation, answer: Answer, profile: Profile) -> Answer:
    """A ring without its closing vertex, from a subject that closes its rings."""
    if profile.rings == "closed" and step.name in RINGS and isinstance(answer, tuple):
        return answer[:-1] if len(answer) > 1 and answer[0] == answer[-1] else answer
    return answer


def accepts(step: Operation, answer: Answer, profile: Profile, stored: Collection[Point]) -> bool:
    if _is_right(step, answer, profile, stored):
        return True
    return bool(profile.tolerance) and is_tolerated(step, answer, profile, stored)


def _is_right(step: Operation, answer: Answer, profile: Profile, stored: Collection[Point]) -> bool:
    expected = _under_boundary_rule(step, profile)
    if answer == expected:
        return True
    if profile.side != "both" and step.name == "locate":
        return answer == "inside" and is_on_wall(step.points[0], stored, profile.side)
    if isinstance(answer, str) or isinstance(expected, str) or step.name in ("len", "count"):
        return False
    if not isinstance(answer, tuple) or not isinstance(expected, tuple):
        assert not isinstance(answer, tuple)
        assert not isinstance(expected, tuple)
        if step.name in ENVELOPE_QUERIES:  # in integers the value is whole, so nothing rounds
            return is_evaluation(step, answer, stored, profile.values)
        if step.name in _LENGTHS:
            return _is_sum_of_lengths(answer, nearest_double(expected), profile.values)
        return _is_rounding_of(answer, expected, profile.values)

    if step.name in STORED_POINTS and not all(point in stored for point in answer):
        return False
    if step.name == "extreme":
        return _dot(step.points[0], answer[0]) == _dot(step.points[0], expected[0])
    if step.name == "tangents":
        return _same_tangents(step.points[0], answer, expected, profile)
    if step.name in ("line_intersection", "nearest"):
        return _is_rounded_path(answer, expected, profile.values)
    if profile.side != "both":
        return bare_chain(answer, profile.side, lenient=profile.collinear == "allowed") == expected
    if profile.collinear == "allowed" and all(is_finite(v) for point in answer for v in point):
        answer = _without_points_on_edges(answer)
    if step.name == "minimum_rectangle":
        return any(_same_ring(answer, box, profile.values) for box in _least_rectangles(stored))
    values = profile.values if step.name == "intersection" else None
    return _same_ring(answer, expected, values)


def _least_rectangles(stored: Collection[Point]) -> Iterator[Points]:
    """Several may tie. Each oracle lists them, so that it takes both to reject an answer."""
    for oracle in (SemiStaticHull, GrahamHull):
        yield from map(tuple, oracle(stored).minimum_rectangles())


def _dot(direction: Point, point: Point) -> Number:
    (dx, dy), (x, y) = exact(direction), exact(point)
    return dx * x + dy * y


def _is_rounding_of(value: Number, true: Number, values: Numbers) -> bool:
    """A constructed value may be exact or, unless the type is exact, correctly rounded."""
    if value == true or values.name == "exact":
        return value == true
    floats = values if values.floating else Numbers("float64")
    return floats.rounded(value) == floats.rounded(true)


def _is_sum_of_lengths(value: Number, true: float, values: Numbers) -> bool:
    """The contract asks only for a float, and adding rounded lengths loses a few bits."""
    slack = 2.0 ** (12 - values.precision)
    tiniest = 2.0**-149 if values.name == "float32" else math.ulp(0.0)
    return _is_rounding_of(value, true, values) or math.isclose(
        nearest_double(value), true, rel_tol=slack, abs_tol=4096 * tiniest
    )


def _is_rounded_path(answer: Points, expected: Points, values: Numbers) -> bool:
    return len(answer) == len(expected) and all(
        _is_rounding_of(value, true, values)
        for point, true_point in zip(answer, expected, strict=True)
        for value, true in zip(point, true_point, strict=True)
    )


def _same_tangents(query: Point, answer: Points, expected: Points, profile: Profile) -> bool:
    def touches(point: Point, vertex: Point) -> bool:
        on_tangent = profile.collinear == "allowed" and cross_sign(query, vertex, point) == 0
        return point == vertex or on_tangent

    return len(answer) == len(expected) == 2 and any(
        all(map(touches, order, expected)) for order in (answer, answer[::-1])
    )


def _same_ring(answer: Points, expected: Points, rounding: Numbers | None) -> bool:
    """From any start, in either winding."""
    if len(answer) != len(expected):
        return False
    if rounding is not None:
        return any(
            _is_rounded_path(ring[start : start + 1], expected[:1], rounding)
            and _is_rounded_path(ring[start:] + ring[:start], expected, rounding)
            for ring in (answer, answer[::-1])
            for start in range(len(ring))
        )
    if not expected or expected[0] not in answer:
        return False
    start = answer.index(expected[0])
    turned = answer[start:] + answer[:start]
    return expected in (turned, turned[:1] + turned[:0:-1])


def _without_points_on_edges(ring: Sequence[Point]) -> Points:
    if not ring:
        return ()
    least, greatest = min(ring), max(ring)
    if not any(cross_sign(least, greatest, point) for point in ring):
        return tuple(sorted({least, greatest}))
    distinct = [point for index, point in enumerate(ring) if point != ring[index - 1]]
    around = zip(distinct[-1:] + distinct[:-1], distinct, distinct[1:] + distinct[:1], strict=True)
    return tuple(
        point
        for before, point, after in around
        if cross_sign(before, point, after) or not min(before, after) < point < max(before, after)
    )
