"""Each library's subject and reproducer, on a set whose hull no library has a reason to miss."""

import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from adversarial._builtins import BUILT_INS
from adversarial._builtins.library import LIBRARIES
from adversarial._builtins.reproducers import literal
from adversarial._model.operations import Operation, parse_answer
from adversarial._model.profile import checked_profile
from adversarial.subjects._replies import request_line
from tests.support.reproducers import printed_answer, run_reproducer

QUICK = ("shapely", "d3-polygon", "qhull")
NAMES = [pytest.param(n, marks=[] if n in QUICK else [pytest.mark.slow]) for n in LIBRARIES]
CORNERS = [(-7, 2), (1, -5), (9, -1), (6, 8), (-2, 11)]
QUERIES = {
    "vertices": [([], None)],
    "covers": [([(2, 3)], "true"), ([(8, 9)], "false")],
    "locate": [([(2, 3)], "inside"), ([(8, 9)], "outside"), ([(5, -3)], "boundary")],
    "orientation": [(CORNERS[:3], 1), (CORNERS[2::-1], -1), ([(1, 1), (2, 3), (3, 5)], 0)],
}


def replies(name, requests):
    if advice := BUILT_INS[name].missing():
        pytest.skip(advice)
    text = "".join(f"{line}\n" for line in ["hello 1", *requests])
    output = subprocess.check_output(BUILT_INS[name].command(), input=text, text=True, timeout=60)
    hello, *lines = output.splitlines()
    assert hello.startswith("{"), hello
    return checked_profile(json.loads(hello)), lines


def reproduced(name, operations, version, folder):
    if LIBRARIES[name].language == "javascript" and not (folder / "node_modules").exists():
        (folder / "node_modules").symlink_to(
            os.environ.get("NODE_PATH") or Path.cwd() / "node_modules"
        )
    result = run_reproducer(BUILT_INS[name].reproduce(operations, version), folder)
    assert result.returncode == 0, result.stderr
    return printed_answer(result.stdout, operations[-1].name)


def in_standard_order(ring):
    start = ring.index(min(ring))
    turned = [*ring[start:], *ring[:start]]
    return min(turned, turned[:1] + turned[:0:-1], key=lambda path: path[1][1])


@pytest.mark.parametrize("name", NAMES)
def test_the_subject_and_its_reproducer_give_the_right_answer(name, tmp_path):
    profile, _ = replies(name, [])
    assert profile.name == name
    assert profile.version[0].isdigit()

    def step(operation, points):
        number = float if profile.values.floating else int
        return Operation(operation, tuple((number(x), number(y)) for x, y in points))

    updates = [step("insert", [point]) for point in [(1, 3), *CORNERS[::2], *CORNERS[1::2]]]
    if "remove" in profile.operations:
        updates += [step("insert", [(20, 21)]), step("remove", [(20, 21)])]
    if "insert" not in profile.operations:
        updates = []
    cases = [(step(q, points), right) for q in profile.queries for points, right in QUERIES[q]]
    _, lines = replies(name, map(request_line, [*updates, *(query for query, _ in cases)]))
    served = [
        parse_answer(query.name, line, floating=True)
        for (query, _), line in zip(cases, lines[len(updates) :], strict=True)
    ]
    for (_, right), answer in zip(cases, served, strict=True):
        assert in_standard_order(answer) == CORNERS if right is None else answer == right
    # One case of each query, since a reproducer in C++ takes seconds to compile.
    for query, answer in {q.name: (q, a) for (q, _), a in zip(cases, served, strict=True)}.values():
        assert reproduced(name, [*updates, query], profile.version, tmp_path) == answer


@pytest.mark.parametrize(
    "name",
    [
        "shapely",
        "d3-polygon",
        *(
            pytest.param(n, marks=pytest.mark.slow)
            for n in ("jts", "r", "octave", "math-convexhull")
        ),
    ],
)
def test_a_double_reaches_the_library_and_comes_back_unchanged(name, tmp_path):
    corners = ((0.1234567891234567, -5e-324), (7.000000000000001, 1e-300), (1 / 3, 2**0.5))
    trace = [*(Operation("insert", (point,)) for point in corners), Operation("vertices")]
    profile, lines = replies(name, map(request_line, trace))
    assert set(parse_answer("vertices", lines[-1], floating=True)) == set(corners)
    assert set(reproduced(name, trace, profile.version, tmp_path)) == set(corners)


def test_an_interpreters_error_is_the_subjects():
    flat = ["insert 0 0", "insert 1 1", "insert 2 2", "vertices", "insert 0 1", "vertices"]
    _, lines = replies("qhull", flat)
    assert lines[3].startswith("error")
    assert "QH6" in lines[3]
    assert len(lines[5].split()) == 6


def test_a_reproducer_holds_the_points_that_are_stored_at_the_end():
    updates = [("insert", 1), ("clear", None), ("insert", 2), ("insert", 3), ("insert", 2)]
    trace = [Operation(name, ((x, Fraction(1, 3)),) if x else ()) for name, x in updates]
    trace += [Operation("remove", ((2, Fraction(1, 3)),)), Operation("vertices")]
    source = BUILT_INS["sympy"].reproduce(trace, "1.14").source
    assert "hull([(3, Fraction(1, 3)), (2, Fraction(1, 3))])" in source
    assert "from fractions import Fraction" in source


@pytest.mark.slow
def test_a_reproducer_runs_when_only_its_query_is_a_fraction(tmp_path):
    replies("sympy", [])
    trace = [Operation("insert", (point,)) for point in CORNERS]
    trace.append(Operation("covers", ((Fraction(1, 3), 0),)))
    assert reproduced("sympy", trace, "1.14", tmp_path) == "true"


@pytest.mark.parametrize(
    ("language", "text"), [("python", "-0.0"), ("javascript", "-0"), ("java", "-0.0"), ("r", "-0")]
)
def test_a_zero_keeps_its_sign(language, text):
    assert literal(-0.0, language) == text


def test_a_long_input_reaches_qconvex_whole():
    # qconvex reads its first line in pieces, and would split a number of a long one.
    corners = [(x, x * x) for x in range(-40, 41)]
    _, lines = replies("qhull", [*(f"insert {x} {y}" for x, y in corners), "vertices"])
    ring = list(parse_answer("vertices", lines[-1], floating=True))
    start = ring.index(corners[0])
    assert ring[start:] + ring[:start] == corners
