"""Stored traces on a subject."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from adversarial._errors import AuditError
from adversarial._judge.claims import check_trace
from adversarial._judge.conventions import shown_expectation
from adversarial._judge.gate import Gate
from adversarial._judge.grading import grade, label_of
from adversarial._judge.habits import (
    CLOSED_RINGS_NOTE,
    learns_closed_rings,
    require_working_program,
)
from adversarial._judge.plan import make_plan
from adversarial._judge.scorecard import Scorecard
from adversarial._judge.trial import confirming_pace, require_second_opinion, run_trial
from adversarial._judge.verdict import Failure, Verdict
from adversarial._model.operations import OK, format_answer, format_operation
from adversarial._model.trace import Trace, read_trace, trace_paths
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import Launch, ProcessSubject

_LONGEST_TEXT = 300


def load_traces(paths: Sequence[Path]) -> list[Trace]:
    """All are read and held to the oracle first, so that a slip in one stops no replay midway."""
    traces: list[Trace] = []
    for path in paths:
        if not (files := trace_paths(path)):
            raise AuditError(f"{path} holds no .trace file")
        traces += map(read_trace, files)
    for trace in traces:
        check_trace(trace)
    return traces


@dataclass
class Replayed:
    """What a subject did on some traces. A failure is given with the name of its trace."""

    checked: int = 0
    failures: list[tuple[str, Failure]] = field(default_factory=list)
    fixed: list[tuple[str, Failure]] = field(default_factory=list)  # of the baseline alone
    skipped: Counter[str] = field(default_factory=Counter)
    audited: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def replay_all(
    launch: Launch,
    traces: Sequence[Trace],
    limits: Limits,
    allowed_harm: float | None = None,
    skipped_labels: Collection[str] = (),
    stop: Callable[[], bool] = lambda: False,
) -> tuple[str, Replayed]:
    """The subject's name, and the failures that count."""
    with ExitStack() as running:
        subject, *others = (
            running.enter_context(ProcessSubject(each, limits, stop))
            for each in filter(None, (launch, launch.baseline))
        )
        own = _replayed(subject, traces)
        gate = Gate(allowed_harm, *others)
        for baseline in others:
            old, swapped = _replayed(baseline, traces), Gate(allowed_harm, subject)
            gate.baseline_rounds = any(gate.is_rounding(f) for _, f in old.failures)
            swapped.baseline_rounds = any(gate.is_rounding(f) for _, f in own.failures)
            own.fixed = _counting(old, baseline, swapped, skipped_labels)
        own.failures = _counting(own, subject, gate, skipped_labels)
        return subject.profile.name, own


def _replayed(subject: ProcessSubject, traces: Sequence[Trace]) -> Replayed:
    require_working_program(subject)
    result, scorecard = Replayed(), Scorecard(subject.profile)
    for trace in traces:
        verdict = replay_trace(subject, trace)
        if learns_closed_rings(subject, verdict.failures):
            verdict = replay_trace(subject, trace)
            result.notes.append(CLOSED_RINGS_NOTE)
        scorecard.add_answers(verdict)
        result.checked += verdict.checked
        result.skipped += verdict.skipped
        result.failures += [(trace.source, failure) for failure in verdict.failures]
    result.audited = scorecard.audited
    return result


def _counting(
    result: Replayed, subject: ProcessSubject, gate: Gate, labels: Collection[str]
) -> list[tuple[str, Failure]]:
    counting = []
    for source, pairs in groupby(result.failures, lambda pair: pair[0]):
        failures = [failure for _, failure in pairs]
        admitted = gate.admitted(failures)
        for failure in failures:
            if labels and (label := label_of(failure)) in labels:
                result.skipped[f"a failure labelled {label} was left out"] += 1
            elif failure in admitted and gate.confirms(failure, subject, intermittent=False):
                counting.append((source, failure))
            else:
                result.skipped["a failure was within the allowed harm, or the baseline's too"] += 1
    return counting


def replay_trace(subject: ProcessSubject, trace: Trace) -> Verdict:
    plan = make_plan(trace.operations, subject.profile)
    was_used = bool(subject.requests_sent)
    verdict = run_trial(subject, plan.steps, confirming_pace(subject))
    if verdict.failures and was_used:
        # The blame should fall on this trace only if it fails without those before it.
        subject.refresh()
        alone = run_trial(subject, plan.steps, confirming_pace(subject))
        is_evidence = any(failure.is_wrong_answer for failure in verdict.failures)
        verdict = alone if alone.failures or not is_evidence else _after_others(verdict)
    if wrong := next((f for f in verdict.failures if f.is_wrong_answer), None):
        require_second_opinion(wrong)
    # An update counts as checked only where the trace asks for its `ok`.
    asked = {operation[:2] for operation in trace.operations if operation.expected == OK}
    verdict.checked += sum(step[:2] in asked for step in plan.steps[: max(0, verdict.answered - 1)])
    verdict.skipped += plan.skipped
    return verdict


def complaint(failure: Failure) -> str:
    expected = format_answer(shown_expectation(failure.step, failure.plan.profile))
    request, expected, actual = (
        text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
        for text in (
            format_operation(failure.step),
            expected,
            "; ".join(failure.actual.split("\n")),
        )
    )
    harm = grade(failure).harm if failure.is_wrong_answer else None
    remarks = (
        failure.remark,
        f"in {failure.fault.place}" * bool(failure.fault.place),
        harm and f"harm {harm:.2g}",
    )
    remark = "".join(f" ({text})" for text in remarks if text)
    return f"{failure.kind}: {request}: expected {expected}, got {actual}{remark}"


def _after_others(verdict: Verdict) -> Verdict:
    remark = "not in a fresh process: state may outlive a reset"
    wrong = [replace(f, remark=remark) for f in verdict.failures if f.is_wrong_answer]
    return replace(verdict, failures=wrong)
