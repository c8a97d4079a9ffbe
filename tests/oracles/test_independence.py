"""The auditor's two opinions share no code, and each objects to a fault planted in the other."""

import ast
import inspect
import re
import sys
import textwrap
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

import oracles
from adversarial._errors import AuditError
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import require_second_opinion
from adversarial._judge.verdict import Failure
from adversarial._model.operations import SIGNATURES, Operation
from adversarial._model.profile import EVERY_OPERATION
from oracles import GrahamHull, SemiStaticHull, _chains, _doubles, _measures, _scans
from oracles._second_opinion import extents, polygon, rationals
from tests.support.differential import EXACT

PACKAGE = Path(oracles.__file__).parent
SECOND_OPINION = set((PACKAGE / "_second_opinion").glob("*.py"))
INTERFACE = PACKAGE / "_interface.py"
PROFILE = replace(EXACT, operations=(*EVERY_OPERATION, "maximum", "minimum"))
ANSWERED = [name for name in PROFILE.operations if SIGNATURES[name].answer != "ok"]

First, Second = _scans.ScanningOracle, GrahamHull
# The operation, then the function that gets the fault, and the text that is changed in it.
FAULTS = [
    ("len", First, "discard", "self._size -= 1", "pass"),
    ("len", Second, "__len__", "self._entries", "set(self._entries)"),
    ("count", First, "insert", "copies.append(copies[0])", "pass"),
    ("count", Second, "_span", "range(start,", "range(start + 1,"),
    ("discard", First, "discard", "return False", "return True"),
    ("discard", Second, "discard", "return False", "return True"),
    ("vertices", _chains, "_left_turns", "<= 0", "< 0"),
    ("vertices", _chains, "line_through", "ax * by - ay * bx", "ax * by + ay * bx"),
    ("vertices", _chains, "site", "y * (w // y_under)", "y"),
    ("vertices", SemiStaticHull, "_removed", "self._outside.pop(point, None)", "pass"),
    ("vertices", polygon, "graham_scan", "onward <= ", "onward < "),
    ("vertices", polygon, "heading", "rise > 0", "rise < 0"),
    ("vertices", rationals, "rational", "value.denominator == 1", "value.denominator <= 2"),
    ("locate", _chains.Chains, "locate", "(depth > 0)", "(depth >= 0)"),
    ("locate", Second, "locate", "is_at_a_side or ", ""),
    ("covers", _chains.Chains, "locate", "<= query[3] <=", "<= query[3] <"),
    ("covers", polygon, "heights_at", " or end[0] < x < start[0]", ""),
    ("extreme", First, "extreme", "vertex[3] < best[3]", "False"),
    ("extreme", Second, "extreme", "min(start, end)", "start"),
    ("tangents", First, "tangents", "(before),", "(after),"),
    ("tangents", Second, "tangents", "index - 1", "index - 2"),
    ("intersects_line", First, "intersects_line", "<= 0 <=", "< 0 <="),
    ("intersects_line", polygon, "clipped_line", "first <= last", "first < last"),
    ("line_intersection", _scans, "_crossings", "abs(at_b)", "1"),
    ("line_intersection", polygon, "clipped_line", "depth < 0", "depth <= 0"),
    ("intersects", _scans, "_is_beyond", "vertex) < 0", "vertex) <= 0"),
    ("intersects", polygon, "half_planes", "len(polygon) < 3", "False"),
    ("intersection", First, "intersection", "first < point < last", "first < point"),
    ("intersection", polygon, "clipped_polygon", "here >= 0", "here > 0"),
    ("area", First, "area", "a[2] * b[2]", "a[2]"),
    ("area", Second, "area", "a[1] + b[1]", "a[1] + a[1]"),
    ("perimeter", _doubles, "nearest_bits", "round(", "int("),
    ("perimeter", rationals, "_takes", "_value_of(bits + 1)", "_value_of(bits)"),
    ("nearest", _measures, "nearest_outside", "min(found", "max(found"),
    ("nearest", extents, "closest", "< 0 and", "> 0 and"),
    ("distance", _measures, "_nearest_of_edge", "return a if", "return b if"),
    ("distance", extents, "_share", "2 * base", "3 * base"),
    ("diameter", _measures, "_furthest", "if q > 0", "if q < 0"),
    ("diameter", extents, "_differences", "y - last_y", "y"),
    ("width", _measures, "squared_width", "top[2] ** 2", "top[2]"),
    ("width", extents, "squared_inner_radius", "min(", "max("),
    (
        "minimum_rectangle",
        _measures,
        "least_rectangles",
        "sorted(rings)",
        "[max(rings)]",
    ),
    ("maximum", First, "_envelope_at", "(way * at, way)", "(-at, way)"),
    ("maximum", Second, "maximum", "max(", "min("),
    ("minimum", First, "_envelope_at", "(way * at, way)", "(at, way)"),
    ("minimum", Second, "_values_at", "+ entry", "- entry"),
    ("minimum_rectangle", extents, "smallest_boxes", " * squared_gap(start, end)", ""),
]


def small_traces(name):
    """Updates on a tiny grid that end in the operation `name`."""
    rng, grid = Random(name), list(product((0, 1, 2, Fraction(1, 2)), repeat=2))
    for _ in range(60):
        points = rng.choices(grid, k=rng.randint(2, 7))
        trace = [Operation("insert", (point,)) for point in points]
        trace.insert(rng.randrange(len(trace)), Operation("vertices"))
        trace += [Operation("remove", (point,)) for point in points[rng.randint(1, 7) :]]
        wanted = SIGNATURES[name].points
        arguments = rng.sample(grid, rng.randint(1, 4) if wanted is None else wanted)
        if (last := Operation(name, tuple(arguments))).is_meaningful:
            yield [*trace, last]


def accuse(trace):
    """Put the first oracle's last answer to the second, as the auditor does before a finding."""
    plan = make_plan(trace, PROFILE, SemiStaticHull)
    require_second_opinion(Failure(plan, len(plan.steps) - 1, "wrong"))


def plant(monkeypatch, owner, name, right, wrong):
    function = getattr(owner, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(right) == 1
    scope = {}
    exec(source.replace(right, wrong), function.__globals__, scope)
    monkeypatch.setattr(function, "__code__", scope[name].__code__)  # reaches every importer


def is_in_second_opinion(owner):
    return Path(inspect.getfile(owner)) in SECOND_OPINION


def test_each_operation_has_a_fault_in_each_oracle():
    planted = {(name, is_in_second_opinion(owner)) for name, owner, *_ in FAULTS}
    assert planted == set(product(ANSWERED, (False, True)))


@pytest.mark.parametrize("name", ANSWERED)
def test_sound_oracles_agree(name):
    for trace in small_traces(name):
        accuse(trace)


@pytest.mark.parametrize("fault", FAULTS, ids=lambda f: f"{f[0]}-{f[1].__name__}.{f[2]}")
@pytest.mark.no_cover
def test_a_fault_in_one_oracle_stops_the_accusation(fault, monkeypatch):
    name, owner, *change = fault
    sound = SemiStaticHull if is_in_second_opinion(owner) else GrahamHull
    cases = [(trace, make_plan(trace, PROFILE, sound).steps) for trace in small_traces(name)]
    plant(monkeypatch, owner, *change)
    objections = 0
    for trace, truth in cases:
        assert make_plan(trace, PROFILE, sound).steps == truth
        try:
            accuse(trace)
        except AuditError as error:
            objections += bool(re.search(rf"oracles disagree on {name}\b", str(error)))
    assert objections


def files_imported_by(path):
    """Of this package. An import of the package itself counts as one of its `__init__.py`."""
    modules = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            modules.append(node.module)
    return {Path(sys.modules[name].__file__) for name in modules if name.startswith("oracles")}


def test_the_two_opinions_import_nothing_in_common_but_the_interface():
    for path in SECOND_OPINION:
        assert files_imported_by(path) <= {*SECOND_OPINION, INTERFACE}
    for path in set(PACKAGE.glob("*.py")) - {PACKAGE / "__init__.py"}:
        assert not files_imported_by(path) & {*SECOND_OPINION, PACKAGE / "__init__.py"}
    assert not files_imported_by(INTERFACE)


def test_the_interface_computes_nothing():
    tree = ast.parse(INTERFACE.read_text("utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    with_code = [f.name for f in functions if len(f.body) > bool(ast.get_docstring(f))]
    assert with_code == ["__init__"]
