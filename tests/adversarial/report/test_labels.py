"""Labels, titles and statements, held to what a maintainer would say."""

from random import Random

import pytest

from adversarial._judge.polygons import Defect, defect_of
from adversarial._report import wording
from adversarial.faults import Crash, RaisedError
from tests.adversarial.report.findings import found, inserts

SQUARE = inserts("0 0,0.1 0,0.1 0.1,0 0.1")
TINY = inserts("0 0,8e-17 0,0 8e-17")
DENTED = (
    inserts("0 0,2 0,1 0.9999999999999999,0 2") + "vertices",
    "0 0 2 0 1 0.9999999999999999 0 2",
)


@pytest.mark.parametrize(
    ("lines", "reply", "label", "defect"),
    [
        (SQUARE + "vertices", "0 0 0.1 0 0.1 0 0.1 0.1 0 0.1", "invalid", "repeats a vertex"),
        (SQUARE + "vertices", "0 0 0.1 0.1 0.1 0 0 0.1", "invalid", "crosses or touches itself"),
        (SQUARE + "vertices", "0 0 0.1 0 nan 0", "invalid", "has a coordinate that is not finite"),
        ("insert 0.5 0;vertices", "0.5 0 0.5 0 0.5 0", "invalid", "repeats a vertex"),
        (
            inserts("0 0,0.5 0,1 0") + "vertices",
            "0 0 0.5 0 1 0",
            "invalid",
            "doubles back on itself",
        ),
        (SQUARE + "vertices", "0 0 0.1 0 0 0.1", "gross", None),
        (SQUARE + "vertices", "none", "gross", "has no area"),
        (*DENTED, "rounding", "is not convex"),
        (inserts("0 0,1 0,0.5 8e-17") + "vertices", "none", "rounding", "has no area"),
        (inserts("1 1,2 2,3 3.0000000000000004") + "vertices", "none", "rounding", "has no area"),
        (TINY + "vertices", "0 0 8e-17 0", "extreme-numbers", "has no area"),
        (TINY + "vertices", "0 0 8e-17 0 8e-17 0", "extreme-numbers", "repeats a vertex"),
        (inserts("0 0,1e200 0,0 1e200") + "covers 1e199 1e199", "false", "extreme-numbers", None),
        (
            inserts("0 0,1 0,0 1") + "vertices",
            "0 0 1 0 1 0 0 1",
            "small-integers",
            "repeats a vertex",
        ),
    ],
)
def test_a_wrong_answer_gets_the_label_that_it_deserves(lines, reply, label, defect):
    finding = found(lines, reply)
    assert (finding.label, finding.defect) == (label, defect)


def test_copies_side_by_side_are_no_defect_where_points_on_edges_are_allowed():
    finding = found(SQUARE + "vertices", "0 0 0 0 0.1 0 0 0.1", collinear="allowed")
    assert (finding.label, finding.valid_polygon) == ("gross", True)


def test_a_long_fraction_is_not_ordinary_though_its_size_is():
    third, near = "1/3", f"{10**40 + 1}/{10**40}"
    found_with = [found(f"insert {x} 0;len", "2", numbers="exact") for x in (third, near)]
    assert [finding.ordinary for finding in found_with] == [True, False]


def test_faults_on_ordinary_numbers_rank_first_and_rounding_last():
    ranked = [
        found(SQUARE + "vertices", RaisedError("error")),
        found(SQUARE + "vertices", "0 0"),
        found(SQUARE + "vertices", "0 0 0.1 0.1 0.1 0 0 0.1"),
        found(inserts("0 0,1 0,2 1e-8") + "vertices", "0 0"),
        found(inserts("0 0,1 0") + "vertices", "0 0"),
        found(TINY + "vertices", RaisedError("error")),
        found(TINY + "vertices", "0 0"),
        found(*DENTED),
        found(inserts("0 0,1e-322 0,0 1e-322") + "vertices", "0 0 1e-322 0"),
    ]
    assert (
        sorted(Random(0).sample(ranked, len(ranked)), key=lambda finding: finding.gravity) == ranked
    )


@pytest.mark.parametrize(
    ("lines", "reply", "said"),
    [
        (SQUARE + "vertices", "0 0 0.1 0 0 0.1", ["is a valid convex", "Ordinary numbers suffice"]),
        (*DENTED, ["not a valid convex polygon: it is not convex", "Ordinary numbers suffice"]),
        (inserts("0 0,1 0") + "vertices", "0 0", ["Ordinary numbers suffice"]),
        (TINY + "covers 0 0", "false", ["numbers are extreme"]),
    ],
)
def test_the_shape_and_the_numbers_are_stated(lines, reply, said):
    statements = wording.statements(found(lines, reply))
    assert all(words in statement for words, statement in zip(said, statements, strict=True))


JAVA = "org.apache.commons.math3.exception.MathIllegalArgumentException: vertex 12 at 0.5 is bad"


@pytest.mark.parametrize(
    "fault",
    [
        RaisedError(f"error {JAVA}"),
        Crash(f"exit code 1\n{JAVA}\n\tat Hull.main(Hull.java:7)", fatal=True),
        Crash(f"exit code 1\n  raise ValueError(text)\n{JAVA}", fatal=True),
    ],
)
def test_a_crash_keeps_its_message(fault):
    assert wording.title(found(SQUARE + "vertices", fault)) == f"vertices crashes: {JAVA}"


def test_crashes_that_differ_only_in_values_share_a_summary():
    messages = ["error math3.Bad: -1.5e-3 in Hull@1b6d", "error math3.Bad: 7 in Hull@f00"]
    summaries = {found(SQUARE + "vertices", RaisedError(text)).summary for text in messages}
    assert summaries == {"vertices crashes: math3.Bad: N in Hull@N"}


def test_defects_agree_with_geos():
    shapely = pytest.importorskip("shapely")
    rng, seen = Random(0), set()
    for _ in range(3000):
        ring = rng.sample([(x, y) for x in range(4) for y in range(4)], rng.randint(3, 6))
        polygon, defect = shapely.Polygon(ring), defect_of(ring)
        seen.add(defect)
        assert polygon.is_valid == (not (defect and defect.is_invalid)), ring
        if polygon.is_valid:
            assert (polygon.area == polygon.convex_hull.area) == (defect is None), ring
    assert seen == {None, Defect.CROSSES, Defect.DOUBLES_BACK, Defect.NOT_CONVEX}
    assert defect_of([(0, 3), (2, -3), (-3, 1), (3, 1), (-2, -3)]) is Defect.CROSSES
