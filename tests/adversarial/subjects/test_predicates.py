from pathlib import Path

import numpy as np
import pytest

from adversarial import predicate_subject
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import judge
from adversarial._model.operations import Operation
from adversarial._model.profile import checked_profile
from adversarial.families import FAMILIES
from adversarial.families._script import draw_plan
from adversarial.subjects._subject import InProcess
from oracles import GrahamHull, SemiStaticHull
from tests.adversarial.subjects.functions import cross, exact_cross

FUNCTIONS = Path(__file__).with_name("functions.py")
AIMED = ["small-turns", "grid-of-ulps", "cancelling-products", "exact-lines", "turns-at-the-limits"]


def verdict(function, name, seed=0, **promises):
    Subject = predicate_subject(function, **promises)
    return judge(
        draw_plan(FAMILIES[name], checked_profile(Subject.profile), seed), InProcess(Subject)
    )


def wrapped(bits):
    return lambda *points: (cross(*points) + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def filtered(error_bound):
    def turn(a, b, c):
        left, right = (b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0])
        is_sure = abs(left - right) >= error_bound * (abs(left) + abs(right))
        return left - right if is_sure else exact_cross(a, b, c)

    return turn


def rounded_differences(a, b, c):
    return exact_cross((0, 0), (b[0] - a[0], b[1] - a[1]), (c[0] - a[0], c[1] - a[1]))


def through_doubles(*points):
    return exact_cross(*(map(float, point) for point in points))


@pytest.mark.parametrize(
    ("name", "function", "promises"),
    [
        ("small-turns", lambda a, b, c: 1 if a == c else cross(a, b, c), {}),
        ("grid-of-ulps", rounded_differences, {}),
        ("grid-of-ulps", filtered(2.0**-54), {}),
        ("cancelling-products", cross, {"max_abs": 2**30}),
        ("cancelling-products", through_doubles, {"numbers": "int64"}),
        ("exact-lines", rounded_differences, {}),
        ("turns-at-the-limits", filtered(2.0**-50), {}),
        ("turns-at-the-limits", wrapped(64), {"numbers": "int32"}),
    ],
)
def test_each_family_finds_the_fault_that_it_hunts(name, function, promises):
    assert any(verdict(function, name, seed, **promises).failures for seed in range(8))


@pytest.mark.parametrize("numbers", ["float64", "float32", "int32", "int64", "exact"])
def test_an_exact_predicate_passes_and_both_oracles_agree(numbers):
    profile = checked_profile({"name": "x", "operations": ["orientation"], "numbers": numbers})
    for name in [*AIMED, "copies", "tiny-walk"]:
        plan = draw_plan(FAMILIES[name], profile, 0)
        assert {step.name for step in plan.steps} - {"clear"} == {"orientation"}
        assert not judge(plan, InProcess(predicate_subject(exact_cross))).failures
        for oracle in (SemiStaticHull, GrahamHull):
            assert make_plan(plan.steps[:20], profile, oracle).steps == plan.steps[:20]


@pytest.mark.parametrize("result", [float("nan"), True, np.False_, None])
def test_what_has_no_sign_is_an_error(result):
    subject = InProcess(predicate_subject(lambda *_: result))
    assert subject.reply(Operation("orientation", ((0, 0),) * 3)).kind == "crash"


@pytest.mark.heavy
def test_a_finding_is_one_line_that_replays(audited, fdh_audit):
    rounded = ["--subject", f"{FUNCTIONS}:RoundedTurn"]
    (finding,) = audited(*rounded, "--first", families=["grid-of-ulps"]).findings
    assert (finding["kind"], finding["operations"], finding["grade"]) == ("wrong", 1, "rounding")
    assert fdh_audit("replay", "fdh-report/findings", *rounded).code == 1
    assert fdh_audit("replay", "fdh-report/findings", "--subject", "exact").code == 0


@pytest.mark.heavy
def test_a_predicate_is_spared_the_long_families_and_sent_no_update(audited):
    result = audited("--subject", f"{FUNCTIONS}:ExactTurn", "--rounds", 2, families=[])
    families = result.subject["families"]
    assert result.code == 0
    assert all(families[name]["checked"] >= 64 for name in AIMED)
    assert not any(FAMILIES[name].long for name in families)
