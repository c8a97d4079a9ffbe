"""What users import and type: traces, their own families, and `--first`."""

import json
from pathlib import Path

import pytest

from adversarial import faults, traces
from adversarial._families import script as released_script
from adversarial.families import family
from adversarial.traces import Operation, Trace
from tests.support.audits import command

ONCE = ("--rounds", 1, "--budget", 600)
FAMILY = '''
from adversarial.families import family

@family
def nothing_stored(script):
    """Queries before the first point."""
    script.ask("covers", (script.rng.randrange(9), 0))

@family
def broken(script):
    script.ask("cover", (0, 0))

def plain(script): ...
'''


def subject_in_report():
    return json.loads(Path("fdh-report/report.json").read_text())["subjects"][0]


def test_a_trace_is_written_read_and_replayed(tmp_path):
    trace = Trace([Operation("covers", ((0, 0),), "false")])
    traces.write(trace, tmp_path / "empty.trace")
    assert traces.read(tmp_path / "empty.trace") == trace
    assert traces.replay(trace, command=command("Default")) == traces.Replay(1, [], {})
    (mismatch,) = traces.replay(trace, command=command("EmptyHullCovers")).mismatches
    assert (mismatch.operation.expected, mismatch.fault) == ("false", faults.WrongAnswer("true"))


def test_faults_are_told_apart_by_type():
    trace = traces.loads("fdh-trace 1 exact\ninsert 0 0\ninsert 0 1\n")
    (mismatch,) = traces.replay(trace, command=command("TwoFaults")).mismatches
    assert isinstance(mismatch.fault, faults.RaisedError)
    assert (isinstance(mismatch.fault, faults.Crash), mismatch.fault.fatal) == (True, False)


def test_a_wrong_trace_accuses_no_subject():
    with pytest.raises(traces.TraceError, match="the oracle says false"):
        traces.replay(Trace([Operation("covers", ((0, 0),), "true")]), "exact")


def test_a_trace_that_would_change_is_not_written(tmp_path):
    with pytest.raises(traces.TraceError, match="a number would change"):
        traces.write(Trace([Operation("insert", ((0.1, 0),))]), tmp_path / "changed.trace")
    assert not list(tmp_path.iterdir())


def test_the_released_import_of_the_decorator_works():
    assert released_script.family is family


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.heavy)])
def test_a_users_family_runs(fdh_audit, jobs):
    Path("mine.py").write_text(FAMILY)
    campaign = ["--family", "mine.py:nothing_stored", "--jobs", jobs, *ONCE]
    assert fdh_audit("run", "--command", command("EmptyHullCovers"), *campaign).code == 1
    (finding,) = subject_in_report()["findings"]
    assert (finding["families"], finding["operations"]) == ({"nothing-stored": 1}, 1)


@pytest.mark.parametrize(
    ("name", "message"),
    [("broken", "unknown operation 'cover'"), ("plain", "put @family"), ("absent", "cannot load")],
)
def test_a_slip_in_a_family_is_no_finding(fdh_audit, name, message):
    Path("mine.py").write_text(FAMILY)
    result = fdh_audit("run", "--command", command("Default"), "--family", f"mine.py:{name}", *ONCE)
    assert (result.code, message in result.err) == (2, True)


def test_first_stops_at_one_shrunk_finding(fdh_audit):
    assert fdh_audit("run", "--command", command("TwoFaults"), "--first", "--budget", 600).code == 1
    subject = subject_in_report()
    (finding,) = subject["findings"]
    assert (finding["minimal"], finding["operations"]) == (True, 3)
    assert sum(bool(tally["cases"]) for tally in subject["families"].values()) == 1
