import shlex
import sys
from dataclasses import replace

import numpy as np
import pytest

from tests.bugs import loop, report, trials
from tests.bugs.catalogue import BUGS, CAUSES, HALVES, Pair
from tests.bugs.report import Run
from tests.bugs.subjects import FOLDER, GLUE, profile_of, python_subject

CHAIN = """
def half(points):
    chain = []
    for c in points:
        while len(chain) > 1:
            a, b = chain[-2:]
            if (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]):
                break
            chain.pop()
        chain.append(c)
    return chain[:-1]

def hull(points):
    points = sorted(points, key=%s)
    return half(points) + half(points[::-1])
"""
SQUARE = np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [1, 1]], float)


def chain_sorted_by(key):
    profile = profile_of("chain", "1", {"numbers": "int32", "max_abs": 1000})
    return shlex.join(python_subject(sys.executable, CHAIN % key, profile))


@pytest.fixture
def pair(tmp_path):
    """The old version forgets y in its sort."""
    witness = tmp_path / "witness.trace"
    witness.write_text(
        "fdh-trace 1 float64\ninsert 0 1\ninsert 0 0\ninsert 0 2\ninsert 1 1\nvertices\n"
    )
    bug = replace(BUGS["terraformer-256"], name="toy")
    return Pair(bug, chain_sorted_by("lambda p: p[0]"), chain_sorted_by("None"), witness)


def test_the_benchmark_is_as_wide_as_its_page_needs():
    bugs = BUGS.values()
    assert len(bugs) >= 30
    assert len({bug.project for bug in bugs}) >= 12
    assert 2 * sum(bug.cause == "floating point" for bug in bugs) >= len(bugs)
    assert {(bug.half, bug.cause) for bug in bugs} == {(h, c) for h in HALVES for c in CAUSES}
    assert {bug.glue for bug in bugs if bug.glue} == set(GLUE)
    witnesses = {path.stem for path in (FOLDER / "witnesses").iterdir()}
    assert witnesses == {bug.name for bug in bugs if bug.glue}


@pytest.mark.parametrize(
    ("rows", "if_allowed", "if_dropped"),
    [
        ([0, 1, 2, 3], True, True),
        ([2, 1, 0, 3], True, True),
        ([0, 4, 1, 2, 3], True, False),
        ([0, 5, 1, 2, 3], False, False),
        ([0, 2, 1, 3], False, False),
        ([1, 2, 3], False, False),
        ([], False, False),
    ],
)
def test_the_loop_holds_a_ring_to_its_profile(rows, if_allowed, if_dropped):
    for collinear, expected in (("allowed", if_allowed), ("dropped", if_dropped)):
        profile = {"collinear": collinear}
        assert loop.is_right(SQUARE, SQUARE[rows].tolist(), profile) == expected


def test_results_merge_and_count_only_findings(tmp_path):
    path = tmp_path / "bugs.json"
    name = next(b.name for b in BUGS.values() if (b.half, b.cause) == ("tuning", "logic"))
    report.write_results(path, {Run("audit", 5, name, 0): {"rank": 2}})
    report.write_results(path, {Run("audit", 5, name, 1): {"rank": None, "symptom_only": True}})
    assert len(report.read_results(path).runs) == 2
    lines = path.with_suffix(".md").read_text().splitlines()
    assert next(line for line in lines if "Tuning, logic" in line).endswith("| 1 of 2 (50%) |")
    assert next(line for line in lines if f"[{name}]" in line).endswith("| 2 s |")


def test_the_page_is_that_of_the_stored_results():
    path = FOLDER.parents[1] / "reports" / "bugs.json"
    assert path.with_suffix(".md").read_text() == report.report_text(report.read_results(path))


@pytest.mark.slow
def test_a_trace_counts_only_if_the_fix_mends_it(pair):
    failures = [(pair.witness, "wrong")]
    assert trials.first_witness(pair, failures) == 0
    assert trials.first_witness(pair._replace(fixed=pair.old), failures) is None
    assert trials.first_witness(pair._replace(old=pair.fixed), failures) is None
    assert trials.first_witness(pair._replace(bug=replace(pair.bug, kind="hang")), failures) is None


@pytest.mark.slow
def test_the_audit_and_the_loop_find_an_easy_bug(pair):
    assert trials.audit(pair, trials.OWN_AUDITOR, 0, 2)["rank"] == 1
    assert loop.loop(pair, 0, 2)["rank"] == 1
    assert loop.loop(pair._replace(old=pair.fixed), 0, 0.2)["failures"] == 0
