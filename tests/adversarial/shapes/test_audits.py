"""Whole audits, in which the search and the shrinker must both keep to the subject's shape."""

import json
from pathlib import Path

import pytest

from adversarial._cli import run as fdh_audit

pytestmark = [pytest.mark.heavy, pytest.mark.no_cover]
STRICT = Path(__file__).with_name("strict.py")


@pytest.mark.parametrize(
    ("name", "summary", "most_operations"),
    [
        ("LeavesWindowStale", "vertices misses a vertex", 6),
        ("FloatBreakpoints", "maximum is wrong", 3),
    ],
)
def test_a_fault_is_shrunk_with_no_unlawful_request(name, summary, most_operations, tmp_path):
    """The subject raises at such a request, and that would be a second finding."""
    subject = ["--subject", f"{STRICT}:{name}"]
    search = ["--family", "grid-walk", "--rounds", "6", "--budget", "600"]
    assert fdh_audit(["run", *subject, *search, "--out", str(tmp_path)]) == 1
    (report,) = json.loads((tmp_path / "report.json").read_text())["subjects"]
    assert {finding["summary"] for finding in report["findings"]} == {summary}
    first = report["findings"][0]
    assert first["operations"] <= most_operations
    assert fdh_audit(["replay", str(tmp_path / first["trace"]), *subject]) == 1
