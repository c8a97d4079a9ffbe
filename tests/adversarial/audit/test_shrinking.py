"""Shrinking keeps the harm, and leaves only the traits that the subject was seen to need."""

import pytest

from adversarial._judge.gate import Gate
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import confirming_pace, run_trial
from adversarial._model.budget import Budget
from adversarial._report import wording
from adversarial._triage.describe import finding_of
from adversarial._triage.diagnose import diagnose
from adversarial._triage.reproduce import Reproducer
from adversarial.subjects._catalogue import subject_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject
from tests.adversarial.report.findings import found, inserts, operations_in

SUBJECT = """
from oracles import GrahamHull

class Hull(list):
    insert = list.append

    def vertices(self):
        hull = GrahamHull(self).vertices()
        return hull[1:] if {} else hull
"""
KITE = inserts("0 0,0 -0.0,1 0,0 1,-1 0") + "vertices", "1 0 0 1"


def shrunk(folder, condition, lines):
    """The failure's diagnosis, and the finding that it ends as."""
    (folder / "own.py").write_text(SUBJECT.format(condition))
    with ProcessSubject(subject_launch(f"{folder}/own.py:Hull"), Limits(60)) as subject:
        steps = make_plan(operations_in(lines), subject.profile).steps
        (failure,) = run_trial(subject, steps, confirming_pace(subject)).failures
        example = Reproducer(subject, Gate()).example(failure, list, Budget(600))
    return diagnose(failure), finding_of(example)


@pytest.mark.no_cover
@pytest.mark.parametrize(
    ("condition", "lines", "needed"),
    [
        ("len(set(map(repr, self))) > len(set(self))", KITE[0], ["a negative zero"]),
        (
            "len(set(map(repr, self))) > len(set(self)) > len(dict(self))",
            KITE[0],
            ["a negative zero", "a shared x"],
        ),
        ("len(set(self)) < len(self)", inserts("0 0,0 0") + "vertices", ["copies"]),
        ("len(hull) < 3", inserts("0 0,1 0") + "vertices", ["a hull with no area"]),
        ("any(0 < x < 1e-99 for x, y in self)", "insert 1e-100 0;vertices", ["tiny numbers"]),
    ],
)
def test_only_needed_traits_are_named(tmp_path, condition, lines, needed):
    assert set(found(lines, "9 9").traits) > set(needed)
    assert shrunk(tmp_path, condition, lines)[1].traits == needed


def test_a_far_wrong_hull_does_not_shrink_into_a_sliver(tmp_path):
    # Without the fourth point the same fault costs less than an ulp.
    lines = inserts("0.1 0.1,0.2 0.30000000000000004,0.3 0.5,5.5 -0.3,4.1 2.2") + "vertices"
    before, finding = shrunk(tmp_path, "any(x % 1 for x, y in self)", lines)
    assert finding.operations < 6
    assert finding.harm > before.harm / 2 > 0.01
    assert finding.thickness > 1e-6


def test_a_flat_example_gets_area_if_the_fault_allows(tmp_path):
    before, finding = shrunk(
        tmp_path, "len(set(self)) < len(self)", "insert 0 0;insert 0 0;vertices"
    )
    assert (before.thickness, finding.thickness > 0, finding.operations) == (0, True, 5)


def test_a_trace_that_was_not_fully_shrunk_claims_no_need():
    finding = found(*KITE)
    assert "needs" in wording.particulars(finding)
    finding.minimal = False
    assert "needs" not in wording.particulars(finding)
