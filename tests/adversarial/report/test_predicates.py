"""A predicate's finding: its label, its grid of ulps and its script."""

import json
import math
import re
import runpy
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from adversarial._errors import AuditError
from adversarial._judge.grid import telling_grid
from adversarial._model.budget import Budget
from adversarial._report.files import read_report, write_report
from adversarial.subjects._catalogue import subject_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject
from tests.adversarial.report.findings import blocks, found, operations_in, report_of, reproduce

NAIVE = """
from adversarial.subjects import predicate_subject

def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

Turn = predicate_subject(turn)
"""
PREDICATE = {"operations": ["orientation"]}
NEAR = "orientation 0.5 0.5000000000000001 12 12 24 24"


@pytest.fixture
def naive(tmp_path):
    (tmp_path / "naive.py").write_text(NAIVE)
    return tmp_path / "naive.py"


@pytest.mark.parametrize(
    ("request_", "label"),
    [
        (NEAR, "rounding"),
        ("orientation 0 0 1 0 0 1", "small-integers"),
        ("orientation 0 0 0.001 0 0 0.001", "gross"),
        ("orientation 0 0 1e-200 0 0 1e-200", "extreme-numbers"),
    ],
)
def test_the_label_goes_by_the_triangles_width(request_, label):
    assert found(request_, "0", **PREDICATE).label == label


def test_the_grid_holds_the_subjects_own_answers(naive, tmp_path):
    with ProcessSubject(subject_launch(f"{naive}:Turn"), Limits(60)) as subject:
        finding = found(NEAR, "0", **PREDICATE)
        finding.grid = telling_grid(subject, operations_in(NEAR)[0].points, Budget(600))
    assert "a hull with no area" not in finding.traits
    turn = runpy.run_path(naive)["turn"]
    line = [0.5 + k * math.ulp(0.5 if k > 0 else 0.25) for k in range(-16, 18)]

    def rows(number):
        b, c = (number(12),) * 2, (number(24),) * 2
        turns = [[turn((number(x), number(y)), b, c) for x in line[:-1]] for y in line[:0:-1]]
        return ["".join("0+-"[(t > 0) - (t < 0)] for t in row) for row in turns]

    assert finding.grid == {"moved": 0, "rows": rows(float)}
    report = report_of(finding, **PREDICATE)
    write_report(report, tmp_path)
    assert read_report(tmp_path) == report
    picture = ElementTree.parse(next(tmp_path.glob("findings/*.svg"))).getroot()
    wrong = sum(map(str.__ne__, "".join(rows(float)), "".join(rows(Fraction))))
    assert f"its answers: {wrong:,} of 1,089 wrong" in picture.itertext()
    paths = " ".join(path.get("d") for path in picture.iterfind(".//*[@class='answers']"))
    assert sum(map(int, re.findall(r"h(\d+)", paths))) == 2 * 1089

    file = tmp_path / "report.json"
    file.write_text(file.read_text().replace('"moved": 0', '"moved": 3'))
    with pytest.raises(AuditError, match="grid"):
        read_report(tmp_path)


def test_an_audit_ends_in_a_grid_and_a_script_that_calls_the_function(fdh_audit, naive, tmp_path):
    assert fdh_audit("run", "--subject", "naive:Turn", "--first", "--budget", 600).code == 1
    (finding,) = json.loads(Path("fdh-report/report.json").read_text())["subjects"][0]["findings"]
    assert finding["grid"]["rows"][16][16] == "0+-"[int(finding["actual"])]
    assert reproduce("fdh-report", tmp_path).stdout == finding["actual"] + "\n"
    assert re.search(r"The points (turn|are collinear).*cross\(", blocks("fdh-report")[0])
