"""Degenerate points from `adversarial.strategies`, against the Graham scan and mpmath."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adversarial._judge.plan import make_plan
from adversarial._model.numerals import nearest_double
from adversarial._model.operations import QUERIES, SIGNATURES, Operation
from adversarial.strategies import point_sets, updates
from fdh import orientation
from oracles import GrahamHull
from oracles._intervals import Intervals
from oracles.plane import cross_sign
from tests.support.answer_count import count_answers
from tests.support.differential import DOUBLES, EXACT, assert_builds_follow

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]


@pytest.mark.parametrize("profile", [EXACT, DOUBLES], ids=["exact", "doubles"])
@given(data=st.data())
def test_any_updates_with_queries_at_their_points(profile, data):
    steps = data.draw(updates(min_size=4, numbers=profile.numbers))
    operations, points = [], [point for _, point in steps]
    for name, point in steps:
        operations += [Operation(name, (point,)), Operation("locate", (point,))]
    arguments = (points[0], points[-1], points[len(points) // 2])
    operations += [Operation(name, arguments[: SIGNATURES[name].points]) for name in QUERIES]
    assert_builds_follow(make_plan(operations, profile, GrahamHull))


def test_mpmath_encloses_each_turn_area_and_perimeter(build):
    # Enough bits for any product of two doubles, so that only a zero is left undecided.
    intervals = Intervals(bits=4400)

    @settings(max_examples=max(100, settings().max_examples))
    @given(point_sets(min_size=3, max_size=10))
    def enclosed(points):
        for triangle in combinations(points[:4], 3):
            sign = intervals.orientation(*triangle) or 0
            assert orientation(*triangle) == cross_sign(*triangle) == sign
        hull, vertices = build(points), GrahamHull(points).vertices()
        assert intervals.area(vertices) == (hull.area(), hull.area())
        assert hull.perimeter() in map(nearest_double, intervals.perimeter(vertices))
        count_answers(hull, 2)

    enclosed()
