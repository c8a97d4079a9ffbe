import dataclasses
import shutil
import sys

import pytest

from adversarial._compiler import compiler
from tests.power import mutants
from tests.power.mutation import candidates
from tests.power.stress import stress

needs_compiler = pytest.mark.skipif(not shutil.which(compiler()[0]), reason="needs a C++ compiler")


@pytest.fixture(autouse=True)
def ample_timeout(monkeypatch):
    monkeypatch.setattr("tests.power.stress.TIMEOUT", 30)


def static_mutant(after):
    return next(mutant for mutant in candidates("static") if mutant.after == after)


@needs_compiler
def test_a_correct_hull_passes():
    result = stress([mutants.build("static")], seed=1, seconds=0.01, count_states=True)
    assert (result.failed_after, result.kind) == (None, None)
    assert 0 < result.states <= result.answers / 2


@needs_compiler
@pytest.mark.slow
@pytest.mark.parametrize("shape", mutants.SHAPES)
def test_a_correct_hull_of_another_shape_passes(shape):
    result = stress([mutants.build(shape)], seed=1, seconds=0.01, shape=shape)
    assert (result.kind, result.answers > 0) == (None, True)


@needs_compiler
def test_a_hull_that_keeps_collinear_points_is_killed():
    mutant = static_mutant("if (sign * orientation(chain[top - 2], chain[top - 1], p) >= 0) break;")
    result = stress([mutants.build("static", mutant)], seed=1, seconds=30)
    assert (result.kind, result.answers, result.states) == ("wrong", 0, None)
    assert result.failed_after == result.seconds


@needs_compiler
def test_equivalent_and_broken_candidates_are_passed_over(monkeypatch):
    faulty = static_mutant("if (biased_exponent != 0) return {mantissa, -1074};")
    equivalent = static_mutant("constexpr std::int8_t kDecisiveBits = 109;")
    broken = dataclasses.replace(faulty, replacement="@")
    monkeypatch.setattr(mutants, "candidates", lambda hull: [broken, equivalent, faulty, faulty])
    assert mutants.mutants_of.__wrapped__("static") == (faulty,)


@pytest.mark.parametrize(
    ("program", "kind"),
    [("exit(1)", "crash"), ("print('error x')", "crash"), ("while True: pass", "hang")],
)
def test_failures_are_told_apart(program, kind, monkeypatch):
    if kind == "hang":
        monkeypatch.setattr("tests.power.stress.TIMEOUT", 0.1)
    assert stress([sys.executable, "-S", "-c", program], seed=1, seconds=30).kind == kind
