"""What a release has written opens whole for ever. Never rewrite a file in tests/fixtures.

The code of c211d0a wrote `protocol-*.pickle`, `functions.pickle` and `report-of-kinds`.
"""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import fdh
from adversarial import traces
from adversarial._cli import run as fdh_audit
from adversarial._model.trace import read_trace
from fdh import ExactHull, FastHull, Location
from oracles import GrahamHull

VERSION_1 = Path(__file__).parent / "fixtures" / "v1"
SHARED_POINTS = [(0, 0), (4, 0.1), (4, 0.1)]
EXACT_APEX, FAST_APEX = (Fraction(1, 3), 2**80 + 1), (5e-324, 1e308)


def unpickled(name):
    return pickle.loads((VERSION_1 / f"{name}.pickle").read_bytes())


def assert_whole(hull, build, bucket_size, points):
    hull.check()
    assert (type(hull), hull._bucket_size) == (build, bucket_size)
    assert sorted(hull) == sorted(points)
    hull.insert((-1, -1))
    assert hull.vertices() == GrahamHull([*points, (-1, -1)]).vertices()


@pytest.mark.parametrize(("build", "apex"), [(ExactHull, EXACT_APEX), (FastHull, FAST_APEX)])
def test_a_pickled_hull(build, apex):
    assert_whole(unpickled(build.__name__), build, 4, [*SHARED_POINTS, apex])


@pytest.mark.parametrize("protocol", range(6))
def test_pickles_of_every_protocol(protocol):
    stored = unpickled(f"protocol-{protocol}")
    points = [*SHARED_POINTS, (1, 1)]
    assert_whole(stored["exact"], ExactHull, 2, [*points, EXACT_APEX, (Fraction(1, 10), 0.5)])
    assert_whole(stored["fast"], FastHull, 8, [*points, FAST_APEX])
    assert_whole(stored["empty"][0], ExactHull, 32, [])
    assert_whole(stored["empty"][1], FastHull, 1024, [])
    assert [place.name for place in stored["locations"]] == ["OUTSIDE", "BOUNDARY", "INSIDE"]
    assert stored["classes"] == [ExactHull, FastHull, Location]


def test_pickled_functions():
    assert unpickled("functions") == [fdh.orientation, fdh.convex_layers]


def test_a_pickled_trace():
    assert unpickled("trace") == traces.loads("fdh-trace 1 exact\ninsert 0 0\ncovers 1 1 -> false")


@pytest.mark.parametrize("path", sorted(VERSION_1.rglob("*.trace")), ids=lambda path: path.name)
def test_a_trace_keeps_every_operation_and_answer(path):
    lines = (line.partition("#")[0] for line in path.read_text("utf-8").splitlines()[1:])
    written = [(line.split()[0], "->" in line) for line in lines if line.strip()]
    read = read_trace(path).operations
    assert [(step.name, step.expected is not None) for step in read] == written


def test_the_traces_replay():
    assert fdh_audit(["replay", str(VERSION_1), "--subject", "exact"]) == 0


def contents(folder):
    """A report.json, with each finding's trace in place of the two keys that are derived."""
    report = json.loads((folder / "report.json").read_bytes())
    del report["fdh_version"]
    for subject in report["subjects"]:
        for finding in subject["findings"]:
            finding["trace"] = (folder / finding["trace"]).read_text("utf-8")
            del finding["cause"]
        subject["findings"] = {finding["trace"]: finding for finding in subject["findings"]}
    report["subjects"] = {subject["name"]: subject for subject in report["subjects"]}
    return report


def cut_to(new, old):
    """`new` without the keys that later releases have added."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: cut_to(new[key], old[key]) for key in old if key in new}
    return new


@pytest.mark.parametrize("name", ["report", "report-of-kinds"])
def test_a_report_loses_nothing_in_a_merge(name, tmp_path):
    assert fdh_audit(["merge", str(VERSION_1 / name), "--out", str(tmp_path)]) == 1
    old = contents(VERSION_1 / name)
    assert cut_to(contents(tmp_path), old) == old
