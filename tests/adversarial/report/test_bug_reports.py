"""A bug report, used as its reader would: its commands are run as they are printed."""

import json
import re
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from adversarial._builtins import BUILT_INS
from adversarial._builtins.entry import Entry, Reproducer
from adversarial._model.operations import parse_answer
from adversarial._report.files import write_report
from adversarial.faults import RaisedError
from tests.adversarial.report.findings import blocks, found, inserts, report_of, reproduce
from tests.support.audits import SUBJECTS
from tests.support.reproducers import printed_answer

ONCE = ("--family", "copies", "--first", "--rounds", 1, "--budget", 600)
SQUARE = inserts("0 0,4 0,4 4,0 4,1 1")
CLASS = """
class Hull:
    profile = {"numbers": "exact"}

    def __init__(self):
        self.points = []

    def insert(self, point):
        self.points.append(point)

    def vertices(self):
        return self.points[:1]
"""
GLUE = """\
from __future__ import annotations
import adversarial.subjects
from adversarial.subjects import static_subject
from adversarial.traces import read_trace as unused

def first(points):
\treturn points[:1]

Named = static_subject(first)
Rows = adversarial.subjects.static_subject(lambda points: range(len(points))[:1], flat=False)

@static_subject
def Decorated(points):
    return first(points)

if __name__ == "__main__":
    raise SystemExit("not for a reproducer")
"""


def written(tmp_path, finding, *arguments, **promises):
    write_report(
        report_of(finding, arguments=arguments or ["--command", "x"], **promises), tmp_path
    )
    return blocks(tmp_path)


@pytest.mark.parametrize(
    "arguments",
    [
        ("--subject", "own:Hull"),
        pytest.param(("--subject", "a folder/own-copy.py:Hull"), marks=pytest.mark.heavy),
        ("--subject", "glue.py:Named"),
        pytest.param(("--subject", "glue:Rows"), marks=pytest.mark.heavy),
        pytest.param(("--subject", "a folder/glue.py:Decorated"), marks=pytest.mark.heavy),
        ("--command", f"{shlex.quote(sys.executable)} -S planted DropsAllCopies"),
        ("--program", "sed -n 2p"),
    ],
    ids=lambda arguments: arguments[1][-22:],
)
def test_the_reproducer_and_the_replay_show_the_fault(fdh_audit, tmp_path, monkeypatch, arguments):
    Path("a folder").mkdir()
    Path("planted").symlink_to(SUBJECTS)
    for name in ("own.py", "a folder/own-copy.py", "glue.py", "a folder/glue.py"):
        Path(name).write_text(GLUE if "glue" in name else CLASS)
    assert fdh_audit("run", *arguments, *ONCE, "--out", "out/a b").code == 1
    (finding,) = json.loads(Path("out/a b/report.json").read_text())["subjects"][0]["findings"]
    operation = finding["summary"].split()[0]

    result = reproduce("out/a b", tmp_path)
    output = result.stdout.splitlines()[-1] if "--command" in arguments else result.stdout
    assert (result.returncode, result.stderr) == (0, "")
    actual = parse_answer(operation, finding["actual"], floating=True)
    assert printed_answer(output, operation) == actual

    replay = blocks("out/a b")[1][-1]
    assert replay in Path("out/a b/report.md").read_text()
    monkeypatch.chdir("out/a b")
    assert fdh_audit(*shlex.split(replay)[1:]).code == 1


def test_a_replay_survives_a_merge_elsewhere_and_a_moved_project(fdh_audit, tmp_path, monkeypatch):
    Path("project").mkdir()
    Path("project/own.py").write_text(CLASS)
    monkeypatch.chdir("project")
    assert fdh_audit("run", "--subject", "own:Hull", *ONCE).code == 1
    monkeypatch.chdir(tmp_path)
    Path("project").rename("moved")
    merged = fdh_audit("merge", "moved/fdh-report", "--out", "merged")
    printed = next(line for line in merged.out.splitlines() if "fdh-audit replay" in line)
    assert fdh_audit(*shlex.split(printed)[1:]).code == 1
    monkeypatch.chdir("merged")
    assert fdh_audit(*shlex.split(blocks(".")[1][-1])[1:]).code == 1


ECHO = """
class Hull:
    def __getattr__(self, name):
        if name == "clear":
            raise AttributeError(name)
        return lambda *given: print(name, *(g for g in given if type(g) is tuple)) or [(1, 2)]
"""


def test_a_script_makes_every_call_with_the_exact_numbers(tmp_path):
    (tmp_path / "echo.py").write_text(ECHO)
    lines = "insert 9 9;clear;insert 1/3 0;covers 1 1;intersection 5 5 6 6"
    finding = found(lines, "1 2", numbers="exact")
    written(tmp_path, finding, "--subject", "echo:Hull", numbers="exact")
    assert reproduce(tmp_path, tmp_path).stdout.splitlines() == [
        *("insert (9, 9)", "insert (Fraction(1, 3), 0)", "covers (1, 1)"),
        *("insert (5, 5)", "insert (6, 6)", "intersection", "1 2"),
    ]


def test_a_script_for_a_crash_fails(tmp_path):
    (tmp_path / "own.py").write_text(CLASS.replace("return self.points[:1]", "return 1 / 0"))
    written(tmp_path, found("vertices", RaisedError("error")), "--subject", "own:Hull")
    assert "ZeroDivisionError" in reproduce(tmp_path, tmp_path).stderr


def test_a_program_gets_its_points_and_a_command_is_not_given_to_the_shell(tmp_path):
    finding = found(inserts("0 0,0 -0.0,1e-7 1,5 5") + "remove 5 5;vertices", "0 0")
    written(tmp_path, finding, "--program", "sh -c cat $(false);")
    assert reproduce(tmp_path, tmp_path).stdout == "3\n0 0\n0 -0.0\n0.0000001 1\n"


def test_a_built_in_subject_writes_its_own_calls(tmp_path, monkeypatch):
    def calls(operations, version):
        return Reproducer(
            "java", "Bug.java", f"// {len(operations)}", "java Bug.java", f"get {version}"
        )

    monkeypatch.setitem(BUILT_INS, "some", Entry("", lambda: None, list, calls))
    text, fenced = written(tmp_path, found(SQUARE + "vertices", "0 0"), "--subject", "some")
    assert "```java\n// 6\n```" in text
    assert fenced[-2] == "get 1.2\njava Bug.java\n"
    assert fenced[-1].endswith("--subject some\n")


def test_it_has_a_title_the_version_pairs_wkt_and_a_picture(tmp_path):
    shapely = pytest.importorskip("shapely")
    finding = found(inserts("0 0,0 -0.0,1 0,0 1e-7") + "vertices", "0 0 1 0")
    text, (pairs, geometries, *_) = written(tmp_path, finding)
    assert text.startswith("# hull: vertices misses a vertex\n\nhull 1.2. Label: **gross**")
    assert pairs.splitlines() == [
        "insert    (0, 0) (0, -0.0) (1, 0) (0, 1e-07)",
        "vertices",
        "expected  (0, 0) (1, 0) (0, 1e-07)",
        "actual    (0, 0) (1, 0)",
    ]
    points, expected, actual = (shapely.from_wkt(line[10:]) for line in geometries.splitlines())
    assert (len(points.geoms), actual.length) == (4, 1)
    assert points.convex_hull.equals(expected)
    assert (tmp_path / "findings" / re.search(r"!\[.*\]\((.*)\)", text)[1]).exists()


def test_wkt_says_when_it_is_rounded(tmp_path):
    finding = found("insert 1/4 0;covers 1/3 0", "true", numbers="exact")
    points, request = written(tmp_path, finding, numbers="exact")[1][1].splitlines()
    assert points == "points    MULTIPOINT ((0.25 0))"
    assert re.fullmatch(r"request   POINT \(0\.3+ 0\)  \(rounded\)", request)


@pytest.mark.parametrize(
    ("lines", "reply", "reason"),
    [
        (SQUARE + "vertices", "0 0 4 0 0 4", "(4, 4) is outside the hull of the answer"),
        (SQUARE + "vertices", "none", "leaves out the vertex (0, 0)"),
        (SQUARE + "vertices", "0 0 1 1 4 0 4 4 0 4", "(1, 1) is inside the hull"),
        (SQUARE + "insert 2 0;vertices", "0 0 2 0 4 0 4 4 0 4", "(2, 0) is on an edge"),
        (SQUARE + "vertices", "0 0 4 0 4 0 4 4 0 4", "(4, 0) more than once"),
        (SQUARE + "vertices", "0 0 4 4 4 0 0 4", "not in their order"),
        (SQUARE + "vertices", "0 0 nan 1", "(nan, 1), which is not one of the points"),
        (SQUARE + "covers 2 4.000000000000001", "true", "(2, 4.000000000000001) is outside"),
        (SQUARE + "locate 4 4", "inside", "(4, 4) is a vertex"),
        (SQUARE + "extreme 1 2", "0 4", "greater at (4, 4) than at (0, 4), by 4"),
        (SQUARE + "tangents 9 9", "0 0 4 0", "(9, 9) is outside"),
        (SQUARE + "intersects_line 0 5 1 5", "true", "The line misses it"),
        (SQUARE + "line_intersection 0 4 1 4", "none", "The line meets it"),
        (SQUARE + "area", "3", "half the sum"),
        (SQUARE + "count 1 1", "3", "5 points, 1 of them at (1, 1)"),
        (inserts("0 0,1 1") + "covers 2 2", "true", "beyond its ends"),
        ("insert 0 0;covers 2 2", "true", "a single other point"),
        ("covers 2 2", "true", "the hull is empty"),
    ],
)
def test_the_reason_is_given_in_steps_that_hold(tmp_path, lines, reply, reason):
    text, _ = written(tmp_path, found(lines, reply))
    assert reason in text
    for triple, amount in re.findall(r"cross\((\(.*?\))\) [=≈] (\S*\d)", text):
        ax, ay, bx, by, cx, cy = (Fraction(float(v)) for v in re.findall(r"[^(), ]+", triple))
        value = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        assert float(amount) == pytest.approx(float(value), rel=1e-5, abs=0)
