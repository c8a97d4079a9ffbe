"""Stored traces on a subject."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from adversarial._errors import AuditError
from adversarial._judge.claims import check_trace
from adversarial._judge.conventions import shown_expectation
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import confirming_pace, require_second_opinion, run_trial
from adversarial._judge.verdict import Failure, Verdict
from adversarial._model.operations import OK, format_answer, format_operation
from adversarial._model.trace import Trace, read_trace, trace_paths
from adversarial.subjects._process import ProcessSubject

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
    remark = f" ({failure.remark})" if failure.remark else ""
    return f"{failure.kind}: {request}: expected {expected}, got {actual}{remark}"


def _after_others(verdict: Verdict) -> Verdict:
    remark = "not in a fresh process: state may outlive a reset"
    wrong = [replace(f, remark=remark) for f in verdict.failures if f.is_wrong_answer]
    return replace(verdict, failures=wrong)
