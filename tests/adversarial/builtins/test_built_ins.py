import json
import subprocess
import sys

import pytest

from adversarial._builtins import BUILT_INS, served
from adversarial._builtins.library import LIBRARIES
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import judge
from adversarial._model.operations import Operation
from adversarial._model.profile import checked_profile
from adversarial.families import FAMILIES
from adversarial.subjects._server import profile_of
from adversarial.subjects._subject import InProcess
from tests.support.reference import ROOT
from tests.support.trials import verdicts

# Small integers, where a library that is wired up rightly has no rounding to hide behind.
EASY = ("general-position", "shared-x", "shared-y", "copies", "in-and-out", "vertical-bridges")
IN_PYTHON = ("scipy", "scipy-incremental", "shapely", "opencv", "opencv-int32")
COMPILED = [pytest.param(name, marks=pytest.mark.slow) for name in ("cgal", "boost")]


def command_of(name):
    if advice := BUILT_INS[name].missing():
        pytest.skip(advice)
    return BUILT_INS[name].command()


def class_of(name):
    command_of(name)
    return getattr(served, name)


def assert_right_on_whole_numbers(results):
    failures = [failure for verdict in results for failure in verdict.failures]
    whole = [f for f in failures if all(v == int(v) for point in f.step.points for v in point)]
    assert [(failure.step, failure.actual) for failure in whole] == []
    assert sum(verdict.checked for verdict in results) > 50


@pytest.mark.parametrize("name", IN_PYTHON)
def test_a_python_library_is_right_on_small_integers(name):
    hull = class_of(name)
    profile = profile_of(hull(), "")
    assert profile.name == name
    assert profile.version
    traces = (FAMILIES[family].operations(profile, seed) for family in EASY for seed in range(2))
    assert_right_on_whole_numbers([judge(make_plan(t, profile), InProcess(hull)) for t in traces])


@pytest.mark.parametrize("name", ["shapely", "d3-polygon", "monotone-convex-hull-2d", *COMPILED])
def test_a_program_is_right_on_small_integers(name):
    assert_right_on_whole_numbers(verdicts(command_of(name), EASY, range(2)))


@pytest.mark.parametrize("name", ["scipy", "scipy-incremental"])
def test_qhull_may_refuse_a_hull_that_is_nearly_flat(name):
    hull = class_of(name)
    sliver = [Operation("insert", (point,)) for point in [(0, 0), (1, 1e-30), (2, 0)]]
    plan = make_plan([*sliver, Operation("vertices")], profile_of(hull(), ""))
    verdict = judge(plan, InProcess(hull))
    assert not verdict.failures
    assert verdict.skipped == {"the subject raised an error that it documents": 1}


def test_the_list_imports_no_library():
    code = (
        "import sys; from adversarial._builtins import BUILT_INS;"
        "[BUILT_INS[name].missing() for name in ('scipy', 'shapely', 'opencv')];"
        "print({'scipy', 'shapely', 'cv2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_missing_python_package_is_named(monkeypatch):
    monkeypatch.setattr("adversarial._builtins.python.find_spec", lambda module: None)
    assert BUILT_INS["opencv"].missing() == "pip install opencv-python-headless"


def test_missing_tools_are_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CXX", raising=False)
    assert "Node.js" in BUILT_INS["d3-polygon"].missing()
    assert "C++ compiler" in BUILT_INS["cgal"].missing()
    assert "JDK" in BUILT_INS["jts"].missing()
    assert BUILT_INS["r"].missing() == "apt install r-base-core"


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_profile_has_only_keys_that_the_auditor_knows(name):
    promises = LIBRARIES[name].promises
    assert set(promises) <= set(checked_profile({"operations": ["insert"], **promises}).as_json())


@pytest.mark.parametrize("place", ["node_modules", "on-node-path"])
def test_an_npm_package_is_found_as_a_script_would_find_it(place, monkeypatch, tmp_path):
    entry = BUILT_INS["d3-polygon"]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NODE_PATH", str(tmp_path / "on-node-path"))
    advice = entry.missing()
    if not advice or "Node.js" in advice:
        pytest.skip("needs Node.js without a global d3-polygon")
    assert advice.startswith("npm install d3-polygon")

    package = tmp_path / place / "d3-polygon"
    package.mkdir(parents=True)
    (package / "package.json").write_text(
        '{"name": "d3-polygon", "version": "9.9", "exports": "./main.mjs"}'
    )
    (package / "main.mjs").write_text("export const polygonHull = null;")
    assert entry.missing() is None
    assert '"version":"9.9"' in subprocess.check_output(entry.command(), input="hello 1", text=True)


def test_the_docs_name_every_library():
    page = (ROOT / "docs" / "subjects.md").read_text()
    assert [name for name in LIBRARIES if f"`{name}`" not in page] == []


def test_the_audit_of_the_field_pins_every_package_of_pip_and_npm():
    folder = ROOT / "tests" / "field"
    lines = (folder / "requirements.txt").read_text().split()
    pinned = {
        "python": {line.partition("==")[0] for line in lines},
        "javascript": set(json.loads((folder / "package.json").read_text())["dependencies"]),
    }
    for language, packages in pinned.items():
        assert packages == {row.package for row in LIBRARIES.values() if row.language == language}
