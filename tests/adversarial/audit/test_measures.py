"""The distance and caliper queries as operations of a subject."""

from io import BytesIO

import pytest

from adversarial._judge.claims import check_trace
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import judge
from adversarial._model.operations import (
    ENVELOPE_QUERIES,
    LISTED_ONLY,
    NEEDS_A_POINT,
    SIGNATURES,
    Operation,
    format_operation,
)
from adversarial._model.profile import Profile
from adversarial._model.trace import TraceError, parse_trace
from adversarial.families import FAMILIES
from adversarial.subjects._server import profile_of
from adversarial.subjects._subject import InProcess
from fdh import ExactHull


class Careless(ExactHull):
    """The usual shortcuts: vertices in place of edges, and the axes in place of all directions."""

    def nearest(self, point):
        return (
            point if self.covers(point) else min(self, key=lambda p: ExactHull([p]).distance(point))
        )

    def distance(self, point):
        return ExactHull([self.nearest(point)]).distance(point)

    def diameter(self):
        return ExactHull([min(self), max(self)]).diameter()

    def width(self):
        return ExactHull(self.minimum_rectangle()).width()

    def minimum_rectangle(self):
        return ExactHull((x, y) for x, _ in self.vertices() for _, y in self.vertices()).vertices()


class Contrary(ExactHull):
    """Of rectangles that tie it gives another, and winds it the other way."""

    def minimum_rectangle(self):
        return [(-x, y) for x, y in ExactHull((-x, y) for x, y in self).minimum_rectangle()]


def verdict_on(hull, name):
    profile = Profile("hull", ("insert", "remove", name), numbers="exact")
    steps = FAMILIES["grid-walk"].operations(profile, 0)
    return judge(make_plan(steps, profile), InProcess(hull))


@pytest.mark.parametrize("name", sorted(LISTED_ONLY - ENVELOPE_QUERIES))
def test_a_family_catches_the_usual_shortcut(name):
    assert {failure.step.name for failure in verdict_on(Careless, name).failures} == {name}


def test_any_least_rectangle_is_right():
    verdict = verdict_on(Contrary, "minimum_rectangle")
    assert verdict.checked
    assert not verdict.failures


def test_a_method_is_audited_only_if_the_profile_lists_it():
    hull = Careless()
    assert LISTED_ONLY.isdisjoint(profile_of(hull, "hull").operations)
    hull.profile = {"operations": ["insert", "width"]}
    assert profile_of(hull, "hull").queries == ("width",)


@pytest.mark.parametrize("name", sorted(NEEDS_A_POINT))
def test_an_empty_hull_is_not_asked(name):
    query = Operation(name, ((1, 1),) * SIGNATURES[name].points)
    assert not make_plan([query], Profile("hull", (name,))).steps
    with pytest.raises(TraceError, match=f"an empty hull has no {name}"):
        check_trace(
            parse_trace(BytesIO(f"fdh-trace 1 exact\n{format_operation(query)}\n".encode()))
        )
