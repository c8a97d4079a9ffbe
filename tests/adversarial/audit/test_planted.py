"""Every planted fault is found and shrunk, and no lawful subject is accused."""

from io import BytesIO

import pytest

from adversarial._judge.claims import check_trace
from adversarial._judge.replay import replay_trace
from adversarial._model.trace import parse_trace
from adversarial._search.audit import audit
from adversarial._search.search import Campaign
from adversarial._triage.diagnose import symptom
from adversarial._triage.simplicity import number_complexity
from adversarial.families import FAMILIES
from adversarial.subjects._catalogue import command_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject
from tests.support.audits import LIMITS, SHORT, audited, command, planted

SPECIAL = ("TwoFaults", "PrioritiesRunOn", "StopsWhenUnderstood")
FAULTY = {name: subject for name, subject in planted("faulty").items() if name not in SPECIAL}
LOCAL = [name for name, subject in FAULTY.items() if subject.within == 12]
LAWFUL = [name for name in planted("lawful") if name not in ("PausesOnce", "Slow")]
EVERY = list(FAMILIES.values())


def assert_shrunk_and_replayable(name, result):
    subject = FAULTY[name]
    assert subject.finds in {finding.kind for finding in result.findings}
    with ProcessSubject(command_launch(command(name)), LIMITS) as running:
        for finding in result.findings:
            trace = parse_trace(BytesIO(finding.text.encode()))
            check_trace(trace)
            assert len(trace.operations) == finding.operations <= subject.within, finding.text
            running.refresh()
            failures = replay_trace(running, trace).failures
            assert finding.summary in [symptom(failure) for failure in failures]


def within_budget(name, seconds):
    campaign = Campaign(EVERY, 0, seconds, Limits(memory_mb=256))
    return audit([command_launch(command(name))], campaign).subjects[0]


def test_the_faults_are_many_and_of_every_kind():
    assert len(FAULTY) >= 20
    assert {s.finds for s in FAULTY.values()} == {"wrong", "crash", "hang", "memory", "protocol"}


@pytest.mark.no_cover
@pytest.mark.parametrize("name", LOCAL)
@pytest.mark.heavy
def test_a_local_fault_ends_as_a_short_trace(name):
    result = audited(command(name), SHORT, rounds=20, until_found=True)
    assert_shrunk_and_replayable(name, result)
    # Whether a gross error also makes the ring meet itself depends on the example.
    grades = ["gross" if f.grade == "invalid" and f.defect else f.grade for f in result.findings]
    assert FAULTY[name].grade in (None, *grades)


@pytest.mark.no_cover
@pytest.mark.parametrize("name", sorted(FAULTY.keys() - set(LOCAL)))
@pytest.mark.heavy
def test_a_size_threshold_ends_near_that_size(name):
    families = SHORT if FAULTY[name].within < 100 else [FAMILIES["large-thresholds"]]
    result = audited(command(name), families, 20, Limits(), until_found=True, budget=20)
    assert_shrunk_and_replayable(name, result)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTY)
def test_a_default_audit_finds_it_unaided(name):
    assert_shrunk_and_replayable(name, within_budget(name, 30))


def test_shrinking_prefers_a_zero_without_a_sign():
    assert number_complexity(0.0) < number_complexity(-0.0) < number_complexity(1.0)


def test_a_common_crash_does_not_hide_a_rare_wrong_answer():
    result = audited(command("TwoFaults"), [FAMILIES["general-position"], FAMILIES["shared-x"]], 40)
    assert {finding.kind for finding in result.findings} == {"crash", "wrong"}
    assert [finding.operations for finding in result.findings if finding.kind == "crash"] == [3]


@pytest.mark.no_cover
@pytest.mark.parametrize("name", LAWFUL)
@pytest.mark.heavy
def test_a_convention_is_not_an_error(name):
    result = audited(command(name), limits=Limits(deadline=10))
    assert result.findings == []
    assert [name for name, tally in result.families.items() if not tally.checked] == []


def test_one_long_pause_accuses_no_one(tmp_path):
    result = audited(command("PausesOnce", tmp_path / "paused"), [FAMILIES["copies"]])
    assert (tmp_path / "paused").exists()
    assert result.findings == []
    assert result.checked


@pytest.mark.slow
@pytest.mark.parametrize("name", [*LAWFUL, "Slow"])
def test_a_default_audit_reaches_every_family_and_finds_nothing(name):
    result = within_budget(name, 30)
    assert (result.findings, result.unreached) == ([], [])
