"""Single answers: which are accepted, how far off the others are, and what is never asked."""

import math
from io import BytesIO

import pytest

from adversarial._errors import AuditError
from adversarial._judge.conventions import shown_expectation
from adversarial._judge.grading import grade
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import require_second_opinion
from adversarial._judge.verdict import compare
from adversarial._model.operations import format_answer
from adversarial._model.profile import EVERY_OPERATION, checked_profile
from adversarial._model.trace import parse_trace
from adversarial._triage.diagnose import symptom
from adversarial.subjects._replies import parse_reply

SQUARE = "insert 0 0;insert 2 0;insert 4 0;insert 4 4;insert 0 4;insert 1 1;"


def planned(lines, **promises):
    profile = checked_profile({"name": "hull", "operations": EVERY_OPERATION, **promises})
    text = "fdh-trace 1 float64\n" + lines.replace(";", "\n")
    return make_plan(parse_trace(BytesIO(text.encode())).operations, profile)


def failures(lines, reply, **promises):
    plan = planned(lines, **promises)
    answer = parse_reply(plan.steps[-1].name, reply.encode(), floating=True)
    verdict = compare(plan, [*(step.expected for step in plan.steps[:-1]), answer])
    assert verdict.checked == 1
    return verdict.failures


@pytest.mark.parametrize(
    ("request_", "reply", "promises"),
    [
        ("vertices", "4 4 4 0 0 0 0 4", {}),
        ("vertices", "0 0 2 0 4 0 4 4 0 4 0 0", {"collinear": "allowed"}),
        ("extreme 0 -1", "2 0", {}),
        ("tangents 6 0", "4 4 0 0", {}),
        ("tangents 6 0", "4 4 4 0", {"collinear": "allowed"}),
        ("covers 2 0", "false", {"boundary": "open"}),
        ("line_intersection 0 0 3 1", "0 0 4 1.3333333333333333", {}),
        ("line_intersection 0 0 3 1", "0 0 4 1.33333337", {"numbers": "float32"}),
        ("intersection 3 3 5 3 3 5", "4 4 4 3 3 3 3 4", {}),
        ("perimeter", "16.000000000000004", {}),
        ("nearest 9 0.1", "4 0.1", {}),
        ("distance 5 5", "1.4142135623730954", {}),
        ("diameter", "5.6568542", {"numbers": "float32"}),
        ("width", "4.000000000000001", {}),
        ("minimum_rectangle", "4 4 4 0 0 0 0 4", {}),
        ("remove 4 4;minimum_rectangle", "0 0 4 0 4 4 0 4", {}),
        ("remove 4 4;minimum_rectangle", "-2 2 2 -2 4 0 0 4", {}),
    ],
)
def test_a_lawful_answer_is_accepted(request_, reply, promises):
    assert failures(SQUARE + request_, reply, **promises) == []


@pytest.mark.parametrize(
    ("request_", "reply", "words", "distance"),
    [
        ("covers 7 8", "true", "says true for a point outside", 5),
        ("locate 2 4", "inside", "says inside for a point on the boundary", 0),
        ("vertices", "0 0 2 0 4 0 4 4 0 4", "gives a point that is no vertex", 0),
        ("vertices", "0 0 4 0 0 4", "misses a vertex", math.sqrt(8)),
        ("vertices", "0 0 4 4 4 0 0 4", "out of order", 2),
        ("vertices", "0 0 4 0 4 4 0 4 0 0", "repeats a vertex", 0),
        ("vertices", "0 0 4 0 4 5 0 4", "not stored", 1),
        ("vertices", "0 0 nan 0", "not stored", None),
        ("extreme 2 0", "1 1", "is wrong", 3),
        ("tangents 7 2", "none", "is wrong", 3),
        ("tangents 6 0", "4 0 0 0", "is wrong", 4),
        ("intersects_line 0 6 1 6", "true", "says true", 2),
        ("line_intersection 0 1 1 1", "0 1 3 1", "is wrong", 1),
        ("intersects 7 0 7 1", "true", "says true", 3),
        ("intersection 1 1 3 1 1 3", "1 1 4 1 1 3", "is wrong", 1),
        ("area", "12", "is wrong", 4 / math.sqrt(32)),
        ("perimeter", "16.5", "is wrong", 0.5),
        ("nearest 4 1", "4 4", "is wrong", 3),
        ("distance 7 8", "4", "is wrong", 1),
        ("diameter", "4", "is wrong", math.sqrt(32) - 4),
        ("width", "5", "is wrong", 1),
        ("minimum_rectangle", "2 -2 6 2 2 6 -2 2", "is wrong", 4),
        ("minimum_rectangle", "1 0 5 0 5 4 1 4", "is wrong", 1),
        ("minimum_rectangle", "0 0 4 0 0 4", "is wrong", math.sqrt(8)),
        ("len", "5", "is wrong", None),
    ],
)
def test_a_wrong_answer_is_named_and_measured(request_, reply, words, distance):
    (failure,) = failures(SQUARE + request_, reply)
    assert words in symptom(failure)
    scale = max(4, *failure.step.points[0]) if failure.step.points else 4
    ulps = None if distance is None else pytest.approx(distance / math.ulp(scale))
    harm = None if distance is None else pytest.approx(distance / math.sqrt(32))
    assert grade(failure) == ("small-integers", ulps, harm)


@pytest.mark.parametrize(
    ("y", "name", "ulps"),
    [
        (4 + 3 * math.ulp(4), "rounding", 3),
        (4 + 65 * math.ulp(4), "gross", 65),
        (-(2.0**-700), "rounding", 2.0**-650),
    ],
)
def test_rounding_is_told_from_a_gross_error(y, name, ulps):
    (failure,) = failures(f"{SQUARE}covers 2 {y!r}", "true")
    harm = 0 if name == "rounding" else pytest.approx((y - 4) / math.sqrt(32), rel=1e-9, abs=0)
    assert grade(failure) == (name, ulps, harm)


@pytest.mark.parametrize(
    ("points", "name"),
    [
        ("1e-17 0;0.2 0;0 0.2;0.2 0.2", "gross"),
        ("0 0;2e-17 0;0 2e-17;2e-17 2e-17", "extreme-numbers"),
        ("0 0;2e13 0;0 2e13;2e13 2e13", "extreme-numbers"),
    ],
)
def test_numbers_are_ordinary_by_the_scale_of_their_set(points, name):
    rows = points.split(";")
    (failure,) = failures(f"insert {';insert '.join(rows)};vertices", " ".join(rows[:3]))
    assert (grade(failure).name, grade(failure).harm) == (name, pytest.approx(0.5))


def test_an_edge_is_as_wrong_as_its_deepest_point():
    # The chord from (0, 0) to (9, 1) is deepest near its far end, and the ring misses no vertex.
    lines = "insert 0 0;insert 9 0;insert 9 1;insert 9 9;insert 0 9;vertices"
    (failure,) = failures(lines, "0 0 9 1 9 0 9 9 0 9")
    assert grade(failure).harm == pytest.approx(0.9 / math.hypot(9, 9))


def test_one_far_vertex_is_not_lost_among_many_near_ones():
    arc = [(x, x * x) for x in range(-200, 201)]
    lines = "".join(f"insert {x} {y};" for x, y in [*arc, (0, 140_000)]) + "vertices"
    (failure,) = failures(lines, " ".join(f"{x} {y}" for x, y in arc[::4]))
    assert grade(failure).harm == pytest.approx(100_000 / 140_000)


@pytest.mark.parametrize(
    ("lines", "promises", "reason"),
    [
        ("insert 0.5 0", {"numbers": "int32"}, "outside the subject's type"),
        ("insert 0.1 0", {"numbers": "float32"}, "outside the subject's type"),
        ("insert 11 0", {"max_abs": "21/2"}, "or range"),
        ("insert 1 1;insert 1 1", {"duplicates": "forbidden"}, "copies"),
        ("intersects 1 1 1 1", {"duplicates": "forbidden"}, "copies"),
        ("insert 1 1;insert 1 1;remove 1 1;remove 1 1", {"duplicates": "set"}, "absent"),
        ("insert 1 1;vertices", {"flat": False}, "no area"),
        ("insert 1 1;covers 1 1", {"boundary": "unspecified"}, "unspecified"),
        ("insert 1 1;tangents 1 1", {"boundary": "open"}, "closed rule"),
        ("extreme 1 0", {}, "no answer"),
    ],
)
def test_what_breaks_the_profile_is_not_sent(lines, promises, reason):
    plan = planned(lines, **promises)
    assert len(plan.steps) == lines.count(";")
    assert [reason in text for text in plan.skipped] == [True]


def test_an_undeclared_operation_is_neither_sent_nor_called_skipped():
    plan = planned("insert 0 0;area;locate 0 0", operations=["insert", "covers"])
    assert ([step.name for step in plan.steps], plan.skipped) == (["insert", "covers"], {})


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("name", ""),
        ("operations", ["covers"]),
        ("operations", ["insert", "cover"]),
        ("numbers", "double"),
        ("flat", "no"),
        ("max_abs", "big"),
        ("max_abs", -1),
    ],
)
def test_a_bad_profile_names_its_key(key, value):
    with pytest.raises(AuditError, match=key):
        planned("", **{key: value})


def test_no_one_is_accused_when_the_oracles_disagree():
    (failure,) = failures(SQUARE + "covers 9 9", "true")
    require_second_opinion(failure)
    failure.plan.steps[-1] = failure.step._replace(expected="boundary")
    with pytest.raises(AuditError, match="oracles disagree"):
        require_second_opinion(failure)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("vertices", "0 0 0.1 0 0 3"),
        ("extreme 1 0", "0.1 0"),
        ("line_intersection 0 1.5 1 1.5", "0 1.5 0.05 1.5"),
        ("line_intersection 0 2 1 2", "0 2 3602879701896397/108086391056891904 2"),
        ("remove 0 3;insert 0 4;area", "0.2"),
    ],
)
def test_an_expected_double_is_written_as_one(query, words):
    plan = planned(f"insert 0 0;insert 0.1 0;insert 0 3;{query}")
    assert format_answer(shown_expectation(plan.steps[-1], plan.profile)) == words
