import json
from pathlib import Path

import pytest

from tests.power import rates, trials
from tests.power.report import finding_figures, race_figures, report_text

REPORTS = Path(__file__).parents[2] / "reports"


def test_a_miss_and_a_late_kill_count_against_the_auditor():
    times = [(0.1, 0.01), (0.1, 0.2), (0.1, None), (None, 0.3), (None, None), (2.0, 0.1)]
    figures = race_figures([{"stress": stress, "auditor": auditor} for stress, auditor in times])
    assert list(figures.values()) == [6, 4, 4, 1, 1, 1, "0.10", "0.05"]


def test_no_finding_is_not_one_finding():
    lengths = [[3], [], [4, 50], [3, 3, 3]]
    rows = [{"operations": row, "minimal": [], "fresh": []} for row in lengths]
    figures = finding_figures(rows)
    assert figures["With exactly one finding"] == "1 of 4 (25%)"
    assert figures["With one to three"] == "3 of 4 (75%)"
    assert figures["Findings of over 40 operations"] == "50"


def test_a_state_counts_once_however_it_is_reached():
    trace = "insert 0 0;insert 1 1;vertices;covers 0 0;remove 1 1;vertices;insert 1 1;vertices;"
    trace += "reset;insert 1 1;insert 0 0;vertices;insert 0 0;vertices;insert 5 5"
    assert rates.distinct_states(trace.replace(";", "\n").encode()) == 3


@pytest.mark.parametrize(
    ("said", "is_same"),
    [
        (b"1 0 0 1 0 0", True),
        (b"0 1 1 0 0 0", True),
        (b"0 0 1 0", False),
        (b"0 1 0 0 1 0 7", False),
    ],
)
def test_only_the_order_of_a_ring_is_forgiven(said, is_same):
    assert trials._is_same_ring(said, b"0 0 1 0 0 1") == is_same


def test_the_published_report_follows_from_its_rows():
    results = json.loads((REPORTS / "power.json").read_text())
    assert (REPORTS / "power.md").read_text() == report_text(results)
