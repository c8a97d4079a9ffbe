"""Which answers of a half hull or of an envelope are right, and which questions are fair."""

import pytest

from adversarial import traces
from adversarial._judge.claims import check_trace
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import compare_lines
from adversarial._model.operations import SIGNATURES, format_operation
from adversarial._model.profile import checked_profile

# A house with a point in the middle of its left wall and of its left slope.
HOUSE = "0 0,0 1,0 2,1 3,2 4,4 2,4 0"


def plan_of(points, request, **promises):
    profile = checked_profile({"name": "x", "operations": list(SIGNATURES), **promises})
    header = f"fdh-trace 1 {'float64' if profile.values.floating else 'exact'}"
    lines = [header, *(f"insert {point}" for point in points.split(",") if point), request]
    return make_plan(traces.loads("\n".join(lines)).operations, profile)


def is_accepted(points, request, reply, **promises):
    plan = plan_of(points, request, **promises)
    verdict = compare_lines(plan, [*[b"ok"] * (len(plan.steps) - 1), reply.encode()])
    assert verdict.checked == 1
    return not verdict.failures


def upside_down(text):
    numbers = [[*map(float, part.split())] for part in text.split(",")]
    return ",".join(" ".join(str(-v if i % 2 else v) for i, v in enumerate(n)) for n in numbers)


@pytest.mark.parametrize(
    ("points", "reply", "if_dropped", "if_allowed"),
    [
        (HOUSE, "0 2 2 4 4 2", True, True),
        (HOUSE, "4 2 2 4 0 2", True, True),
        (HOUSE, "0 0 0 2 2 4 4 2", True, True),
        (HOUSE, "4 0 4 2 2 4 0 2 0 1", True, True),
        (HOUSE, "0 0 0 1 0 2 2 4 4 2", False, True),
        (HOUSE, "0 2 1 3 2 4 2 4 4 2", False, True),
        (HOUSE, "0 2 2 4 1 3 4 2", False, False),
        (HOUSE, "2 4 4 2 0 2", False, False),  # a chain is no ring
        (HOUSE, "0 0 2 4 4 2", False, False),
        (HOUSE, "0 2 0 0 2 4 4 2", False, False),
        (HOUSE, "0 2 2 4 4 2 4 0 0 0", False, False),
        (HOUSE, "0 -1 0 2 2 4 4 2", False, False),
        (HOUSE, "0 2 2 4", False, False),
        ("1 0,1 1,1 2", "1 2", True, True),
        ("1 0,1 1,1 2", "1 2 1 0", True, True),
        ("1 0,1 1,1 2", "1 0 1 2 1 0", True, True),
        ("1 0,1 1,1 2", "1 0 1 1 1 2", False, True),
        ("1 0,1 1,1 2", "1 0", False, False),
    ],
)
def test_a_chain_may_run_either_way_and_have_vertical_ends(points, reply, if_dropped, if_allowed):
    for collinear, is_right in (("dropped", if_dropped), ("allowed", if_allowed)):
        assert is_accepted(points, "vertices", reply, side="upper", collinear=collinear) == is_right
        mirrored = upside_down(points), "vertices", upside_down(reply)
        assert is_accepted(*mirrored, side="lower", collinear=collinear) == is_right


@pytest.mark.parametrize(
    ("point", "places"),
    [
        ("2 -900", {"inside"}),
        ("3 3", {"boundary"}),
        ("0 2", {"boundary"}),
        ("4 -900", {"inside", "boundary"}),
        ("4 3", {"outside"}),
        ("3 3.5", {"outside"}),
        ("5 0", {"outside"}),
    ],
)
def test_a_half_hull_covers_what_is_behind_its_chain(point, places):
    for side, turned in (("upper", str), ("lower", upside_down)):
        for place in ("inside", "boundary", "outside"):
            is_right = is_accepted(turned(HOUSE), f"locate {turned(point)}", place, side=side)
            assert is_right == (place in places)
        is_covered = is_accepted(turned(HOUSE), f"covers {turned(point)}", "true", side=side)
        assert is_covered == ("outside" not in places)


@pytest.mark.parametrize(
    ("request_", "reply", "is_right"),
    [
        ("vertices", "0 0 8 0", True),
        ("vertices", "8 0 0 0 0 -5", True),
        ("vertices", "0 0 4 0.001", False),
        ("vertices", "0 -5 8 0", False),
        ("covers 4 0.0005", "false", True),
        ("covers 4 -5", "false", False),
        ("maximum 0", "0", True),
        ("maximum 0", "-1", False),
    ],
)
def test_a_tolerance_is_measured_from_the_chain(request_, reply, is_right):
    points = "0 -5,0 0,4 0.001,8 0"
    assert is_accepted(points, request_, reply, side="upper", tolerance=0.01) == is_right


@pytest.mark.parametrize(
    ("points", "request_", "promises"),
    [
        *((HOUSE, query, {"side": "upper"}) for query in ("area", "tangents 9 9", "minimum 0")),
        *((HOUSE, query, {"side": "lower"}) for query in ("extreme 1 0", "extreme 1 1")),
        (HOUSE, "covers 0 1", {"side": "upper", "boundary": "open"}),
        (HOUSE, "len", {"side": "upper", "operations": ["insert", "len", "vertices"]}),
        ("", "maximum 0", {}),
        ("1 0", "maximum 101", {"max_abs": 100}),
        ("2 0", f"maximum {2**30}", {"numbers": "int32"}),
        ("1e300 0", "minimum 1e300", {}),
        ("1.5e308 -1.7e308", "minimum 2", {}),  # the sum fits, but the product does not
    ],
)
def test_an_unfair_query_is_skipped_and_counted(points, request_, promises):
    plan = plan_of(points, request_, **promises)
    assert not any(step.is_query for step in plan.steps)
    assert plan.skipped.total() == 1


@pytest.mark.parametrize(
    ("points", "request_", "reply", "numbers", "is_right"),
    [
        ("1 0,-1 4", "maximum 3", "3", "int32", True),
        ("1 0,-1 4", "minimum 3", "3", "int32", False),
        ("2 0", f"minimum {-(2**30)}", str(-(2**31)), "int32", True),
        (f"1 {2**53}", "maximum 1", str(2**53), "int64", False),
        ("1/3 0", "maximum 1/2", "1/6", "exact", True),
        ("0.1 -0.3", "maximum 3", repr(0.1 * 3 - 0.3), "float64", True),
        ("0.1 -0.3", "maximum 3", "2.7755575615628914e-17", "float64", True),
        ("0.1 -0.3", "maximum 3", "1e-15", "float64", False),
        ("0.1 -0.3,0 4e-17", "maximum 3", repr(0.1 * 3 - 0.3), "float64", True),
        ("1 2", "maximum 3", "5.000000000000001", "float64", False),
        ("1 2", "maximum 3", "inf", "float64", False),
        ("1 2", "minimum 3", "inf", "float64", False),
        ("1 2", "maximum 3", "nan", "float64", False),
        ("3 0.5", "maximum 16777215", "50331644", "float32", True),
    ],
)
def test_an_envelopes_value_is_exact_but_for_the_roundings_of_floats(
    points, request_, reply, numbers, is_right
):
    assert is_accepted(points, request_, reply, numbers=numbers) == is_right


def test_x_need_not_share_its_range_with_the_1_beside_it():
    (*_, step) = plan_of("0.25 0", "maximum 0.5", max_abs=0.5).steps
    assert (format_operation(step), step.expected) == ("maximum 0.5", 0.125)


def test_a_trace_names_the_side_whose_answers_it_gives():
    text = (
        "fdh-trace 1 exact upper\ninsert 0 0\ninsert 2 0\nmaximum 1/2 -> 1\ncovers 1 -1 -> true\n"
    )
    trace = traces.loads(text)
    assert (trace.side, trace.text()) == ("upper", text)
    check_trace(trace)
    with pytest.raises(traces.TraceError, match="line 5: the trace is wrong"):
        check_trace(traces.loads(text.replace("upper", "lower")))
    with pytest.raises(traces.TraceError, match="maximum takes 1 number, not 2"):
        traces.loads("fdh-trace 1 exact\nmaximum 1 1")
    check_trace(traces.loads("fdh-trace 1 float64\ninsert 1e300 0\nmaximum 1e300\nlen -> 1"))
