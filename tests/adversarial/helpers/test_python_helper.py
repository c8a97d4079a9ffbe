"""What only the Python helper has to mind. Set FDH_OLD_PYTHON to run the others on an old one."""

import ast
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from adversarial._model.operations import SIGNATURES
from adversarial.helpers import fdh_subject
from adversarial.subjects._replies import parse_reply
from adversarial.subjects._server import reply_lines
from fdh import ExactHull
from fdh.float_mode import is_default_mode
from tests.support.float_modes import every_mode, in_mode


@pytest.fixture
def served(monkeypatch):
    def replies(serve, subject, profile, requests):
        lines = []
        monkeypatch.setattr(fdh_subject, "answer_requests", lambda f: lines.extend(f(requests)))
        serve(subject, profile)
        return lines

    return replies


def test_its_syntax_is_that_of_python_3_6():
    ast.parse(Path(fdh_subject.__file__).read_text(), feature_version=(3, 6))


def test_a_real_hull_gets_the_answers_that_the_packages_server_gives(served):
    class Hull(ExactHull):
        profile = {"numbers": "exact"}  # noqa: RUF012

    requests = ["insert 0 0", f"insert {10**2400}/7 1/3", f"insert 1 {10**2400}", "insert 9 9"]
    for name in sorted(SIGNATURES.keys() - {"insert", "remove", "clear", "maximum", "minimum"}):
        count = SIGNATURES[name].points
        numbers = ["-1", "2", "3/2", "5", "4", "0"][: 6 if count is None else 2 * count]
        requests.append(" ".join([name, *numbers]))
    requests += ["reset", "len"]
    ours, theirs = served(fdh_subject.serve, Hull, {}, requests), reply_lines(Hull, "a", requests)
    for request, one, other in zip(requests, ours, theirs, strict=True):
        assert one == other or one[:5] == other[:5] == "error", request
    assert sum(line.startswith("error") for line in ours) < 5


def test_numbers_of_any_type_are_written_exactly(served):
    ring = [(np.float32(0.1), np.int64(2**62 + 1)), (Decimal("0.1"), Fraction(6, 3))]
    (line,) = served(fdh_subject.serve_static, lambda _: ring, {}, ["vertices"])
    assert line == f"{float(np.float32(0.1))} {2**62 + 1} 1/10 2"


def test_a_predicate_that_returns_a_truth_value_is_told_so(served):
    asked = ["orientation 0 0 1 0 0 1"]
    (line,) = served(fdh_subject.serve_predicate, lambda a, b, c: a < b, None, asked)
    assert "three signs" in parse_reply("orientation", line.encode(), floating=True).detail


@every_mode
def test_it_reads_and_writes_exactly_while_the_hull_keeps_its_mode(served, mode):
    seen, numerals = [], ["0.1", "-0.7", "5e-324", "-1e-310", "1e+23"]
    requests = [*(f"insert {word} 0" for word in ["1e-320", *numerals]), "remove 1e-320 0"]

    def echo(points):
        seen.append(is_default_mode())
        return points

    with in_mode(mode):
        *_, line = served(fdh_subject.serve_static, echo, {}, [*requests, "vertices"])
    assert (line.split()[::2], seen) == (numerals, [False])
