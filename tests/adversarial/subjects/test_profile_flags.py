"""`--profile`, closed rings, and leaving out families and labels."""

from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from adversarial._errors import AuditError
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import parse_numbers
from adversarial._model.profile import EVERY_OPERATION, checked_profile, parse_settings
from adversarial._search.images import images_of
from adversarial.families._script import draw_plan
from tests.support.audits import SHORT

FUNCTIONS = Path(__file__).with_name("functions.py")


def subject(name, *settings):
    return ["--subject", f"{FUNCTIONS}:{name}", *(w for s in settings for w in ("--profile", s))]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("numbers=int32", "int32"),
        ("max_abs=1e9", 1e9),
        ("max_abs=9007199254740993", 2**53 + 1),
        ("max_abs=none", None),
        ("tolerance=1/3", "1/3"),
        ("flat=False", False),
        ("version=1.10", "1.10"),
        ("name=a=b", "a=b"),
        ("operations=insert, vertices", ["insert", "vertices"]),
        ("documented_errors=flat, or empty", ["flat, or empty"]),
        ('documented_errors=["a", "b"]', ["a", "b"]),
    ],
)
def test_a_setting_is_read(text, value):
    assert list(parse_settings([text]).values()) == [value]


@pytest.mark.parametrize(
    "texts",
    ["flat", "flat=", "maxabs=1", "flat=no", "numbers=int8", "tolerance=-1", "min_abs=NaN",
     "min_abs=2 max_abs=1", "min_abs=1e300 numbers=float32", "min_abs=1e30 numbers=int64",
     "operations=covers", "operations=orientation,covers", "rings=1"],
)  # fmt: skip
def test_a_bad_setting_is_refused(texts):
    with pytest.raises(AuditError):
        parse_settings(texts.split())


def test_bounds_declare_faults_away_and_go_into_the_replay_command(audited):
    families = ["subnormals", "huge"]
    assert audited(*subject("Rounded"), "--first", families=families).code == 1
    arguments = subject("Rounded", "numbers=int32", "max_abs=1e6")
    result = audited(*arguments, families=families)
    assert (result.code, result.subject["arguments"]) == (0, arguments)
    assert result.subject["profile"]["max_abs"] == 1e6


def test_a_python_subject_gets_the_numbers_and_the_copies_that_were_set(audited):
    arguments = subject("Exact", "numbers=exact", "duplicates=set")
    assert audited(*arguments, families=["small-fractions", "copies"]).code == 0


def test_an_operation_without_a_method_is_a_wrong_call(audited):
    result = audited(*subject("Exact", "operations=insert,covers"))
    assert (result.code, result.findings) == (2, [])
    assert "no method" in result.err


@pytest.mark.no_cover
@pytest.mark.parametrize(
    ("numbers", "least", "most"),
    [("float64", 1e-3, None), ("float32", 0.1, 1e4), ("int32", 10, 99), ("exact", "7/3", None)],
)
def test_no_family_and_no_image_goes_below_min_abs(numbers, least, most):
    bounds = {"numbers": numbers, "min_abs": least, "max_abs": most}
    profile = checked_profile({"name": "x", "operations": EVERY_OPERATION, **bounds})
    words = set()
    for family in SHORT[numbers.startswith("float") :: 2]:
        for image in images_of(draw_plan(family, profile, 0), 8, Random(0)):
            words.update(word for word in image.requests.decode().split() if word[-1].isdigit())
    sizes = {abs(value) for value in parse_numbers(list(words), floating=profile.values.floating)}
    assert min(sizes - {0}) == profile.values.smallest >= Fraction(least)
    assert len(sizes) > 50


def test_a_step_leaps_the_gap_round_zero():
    values = Numbers("int32", None, 10)
    assert [values.step(-11, count) for count in range(5)] == [-11, -10, 0, 10, 11]


@pytest.mark.parametrize("name", ["Closed", "ClosedPolygons"])
def test_closing_every_ring_is_a_note(audited, name):
    result = audited(*subject(name))
    assert (result.code, result.findings) == (0, [])
    assert "closes every ring" in result.out


def test_closing_some_rings_is_a_finding(audited):
    result = audited(*subject("ClosedTriangles"), "--first")
    assert [finding["summary"] for finding in result.findings] == ["vertices repeats a vertex"]


@pytest.mark.heavy
def test_closed_rings_hide_no_fault(audited, fdh_audit):
    result = audited(*subject("ClosedAndShort"), "--first", families=["rim-walk"])
    assert [finding["summary"] for finding in result.findings] == ["vertices misses a vertex"]
    assert fdh_audit("replay", "fdh-report/findings", *subject("ClosedAndShort")).code == 1
    replayed = fdh_audit("replay", "fdh-report/findings", *subject("Closed"))
    assert replayed.code == 0
    assert "closes every ring" in replayed.out


def test_a_family_is_left_out(audited, fdh_audit):
    result = audited(*subject("Rounded"), "--skip-family", "huge", families=["huge", "tiny-walk"])
    assert (result.code, list(result.subject["families"])) == (0, ["tiny-walk"])
    assert "left out: huge" in result.out
    assert fdh_audit("run", "--skip-family", "hugh").code == 2
    assert fdh_audit("run", "--skip-family", "huge", "--family", "huge").code == 2


@pytest.mark.heavy
def test_a_label_is_left_out(audited, fdh_audit):
    closed, skip = subject("ClosedTriangles", "max_abs=99", "numbers=int32"), "--skip-label"
    assert audited(*closed, skip, "rounding", "--first").code == 1
    assert fdh_audit("replay", "fdh-report/findings", *closed, skip, "small-integers").code == 0
    result = audited(*closed, skip, "small-integers", "--first", families=["small-turns"])
    assert (result.code, result.findings) == (0, [])
    assert "labelled small-integers were left out" in result.out
    assert fdh_audit("run", skip, "roundin").code == 2
