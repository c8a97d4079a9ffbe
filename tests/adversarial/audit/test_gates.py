"""`--allow-harm` and `--baseline`, in `run`, in `replay` and under pytest."""

import json
from pathlib import Path

import pytest

from adversarial import traces
from adversarial.pytest_helper import differential_test
from tests.support.audits import command, static

SEARCH = ("--family", "rounded-figures", "--family", "shared-x", "--rounds", 2, "--budget", 600)
TRACES = {
    "rounds": "0.4 0.6,1 1,0.8 0.2,0 1",
    "tie": "0 0,0 4,4 1",
    "slight-tie": "0.5 0,0.5 0.01,9 0,9.5 9,0.4 8",
}


@pytest.fixture
def stored(tmp_path):
    for name, points in TRACES.items():
        lines = [f"insert {point}" for point in points.split(",")]
        text = "\n".join(["fdh-trace 1 float64", *lines, "vertices"])
        (tmp_path / f"{name}.trace").write_text(text)
    return tmp_path


def gated(fdh_audit, *options):
    result = fdh_audit("run", *SEARCH, *options)
    return result, json.loads(Path("fdh-report/report.json").read_text())["subjects"][0]


def test_allowed_rounding_is_no_finding_but_still_shows(fdh_audit):
    result, subject = gated(fdh_audit, "--command", static("rounds"), "--allow-harm", 0)
    assert (result.code, subject["verdicts"]["ordinary numbers"]) == (0, "off by rounding")


def test_no_harm_is_allowed_on_small_integers(fdh_audit):
    result, subject = gated(fdh_audit, "--command", static("tie"), "--allow-harm", 100, "--first")
    assert (result.code, [f["grade"] for f in subject["findings"]]) == (1, ["small-integers"])


@pytest.mark.heavy
def test_a_regression_is_found_among_shared_faults_and_the_fix_is_listed(fdh_audit):
    old, new = static("rounds", "tie"), static("rounds", "fuzzy")
    result, subject = gated(fdh_audit, "--command", new, "--baseline", old, "--rounds", 8)
    assert (result.code, "fixed: small-integers" in result.out) == (1, True)
    for listed, passes, fails in ((subject["findings"], old, new), (subject["fixed"], new, old)):
        assert listed
        for finding in listed:
            assert finding["harm"] > 0
            path = Path("fdh-report", finding["trace"])
            assert fdh_audit("replay", path, "--command", passes, "--allow-harm", 0).code == 0
            assert traces.replay(traces.read(path), command=fails).mismatches
    assert fdh_audit("merge", "fdh-report", "--out", "again").out.count("fixed: ") == len(listed)


@pytest.mark.heavy
def test_a_harmless_error_counts_only_against_a_baseline_with_none(fdh_audit):
    assert gated(fdh_audit, "--command", static("rounds"), "--baseline", static())[0].code == 1
    options = ("--command", static("rounds"), "--baseline", static("rounds", "pivots"))
    assert gated(fdh_audit, *options)[0].code == 0


@pytest.mark.heavy
@pytest.mark.parametrize(
    "text",
    [
        static("rounds", "tie", "empty"),
        static("random"),
        static("spins"),
        command("PrioritiesRunOn"),
    ],
    ids=["wrong", "random", "hanging", "hidden-state"],
)
def test_a_subject_against_itself_is_green(fdh_audit, text):
    result, subject = gated(fdh_audit, "--command", text, "--baseline", text, "--deadline", 0.3)
    assert (result.code, subject["findings"], subject["fixed"]) == (0, [], [])


@pytest.mark.parametrize(
    ("options", "failed"),
    [
        ([], ["rounds", "slight-tie", "tie"]),
        (["--allow-harm", 0], ["slight-tie", "tie"]),
        (["--allow-harm", 0.01], ["tie"]),
        (["--baseline", static("tie")], ["rounds"]),
        (["--baseline", static("rounds")], ["slight-tie", "tie"]),
    ],
)
def test_replay_takes_the_same_gates(fdh_audit, stored, options, failed):
    result = fdh_audit("replay", ".", "--command", static("rounds", "tie"), *options)
    lines = [line.partition(".trace")[0] for line in result.out.splitlines() if ".trace" in line]
    assert (result.code, lines) == (1, failed)


def test_what_only_the_baseline_gets_wrong_changes_no_exit_code(fdh_audit, stored):
    result = fdh_audit("replay", "tie.trace", "--command", static(), "--baseline", static("tie"))
    assert (result.code, result.out.startswith("fixed: tie.trace")) == (0, True)


def test_a_baseline_needs_one_subject(fdh_audit):
    result = fdh_audit("run", "--baseline", "exact")
    assert (result.code, "exactly one" in result.err) == (2, True)


def test_each_trace_is_a_test_under_the_same_gates(stored):
    def passes(name, **options):
        test = differential_test(command=static("rounds", "tie"), traces=stored, **options)
        case = (stored / f"{name}.trace").as_posix()
        assert case in next(m for m in test.pytestmark if m.name == "parametrize").args[1]
        try:
            test(case)
        except pytest.fail.Exception:
            return False
        return True

    assert (passes("rounds"), passes("rounds", allow_harm=0)) == (False, True)
    assert passes("rounds", skip_labels=["rounding"])
    assert (passes("tie", allow_harm=9), passes("tie", baseline=static("tie"))) == (False, True)


@pytest.mark.parametrize(
    "gate", [{"allow_harm": 0}, {"skip_labels": ["rounding"]}, {"baseline": static("rounds")}]
)
def test_a_hull_in_doubles_can_pass_under_pytest(gate):
    options = {"command": static("rounds"), "families": ["near-collinear"], "rounds": 1}
    differential_test(**options, **gate)("near-collinear")
    if "allow_harm" in gate:
        with pytest.raises(pytest.fail.Exception, match="rounding"):
            differential_test(**options)("near-collinear")


@pytest.mark.parametrize(
    "options", [{"traces": "absent"}, {"skip_labels": ["round"]}, {"allow_harm": -1}]
)
def test_a_wrong_gate_is_refused(options):
    with pytest.raises((FileNotFoundError, ValueError), match=r"no trace|must be"):
        differential_test("exact", **options)
