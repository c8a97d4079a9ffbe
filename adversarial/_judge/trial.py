"""One trace on a subject in its own process."""

from collections.abc import Sequence
from dataclasses import replace

from adversarial._errors import AuditError
from adversarial._judge.plan import CLEAR, Plan, make_plan, stored_after
from adversarial._judge.verdict import Failure, Verdict, compare
from adversarial._model.operations import Operation, format_operation
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import ProcessSubject
from oracles import GrahamHull, SemiStaticHull

_LINGER = 0.01


def between_resets(steps: Sequence[Operation]) -> list[Operation]:
    """The last reset shows whether the replies are still in step with the requests."""
    return [CLEAR, *steps, CLEAR]


def run_trial(subject: ProcessSubject, steps: Sequence[Operation], pace: Pace) -> Verdict:
    """Each failure's plan holds just the steps that were sent, between two resets."""
    framed = between_resets(steps)
    replies = subject.exchange(framed, pace)
    sent = [
        (step, reply) for step, reply in zip(framed, replies, strict=False) if reply is not None
    ]
    plan = Plan(subject.profile, [step for step, _ in sent])
    verdict = compare(plan, [reply for _, reply in sent])
    if left_out := len(replies) - len(sent):
        verdict.skipped["a query was left out to keep within the budget"] = left_out
    if (unsent := len(framed) - len(replies) - 1) > 0:
        cause = "an earlier fault ended the trace" if verdict.ended_early else "time ran out"
        verdict.skipped[cause] = unsent
    return verdict


def confirming_pace(subject: ProcessSubject) -> Pace:
    return Pace(subject.limits.confirming_deadline, linger=_LINGER)


def trace_of(failure: Failure) -> list[Operation]:
    """The operations that lead to a trial's failure, less the opening `clear`."""
    return failure.steps[1:] or [CLEAR]


def require_second_opinion(failure: Failure) -> None:
    """Raise unless two oracles that share no geometry both expect what the failing step did."""
    step, profile = failure.step, failure.plan.profile
    stored = stored_after(failure.steps[:-1], profile).elements()
    rebuilt = [*(Operation("insert", (point,)) for point in stored), step]
    for oracle in (SemiStaticHull, GrahamHull):
        opinion = make_plan(rebuilt, replace(profile.in_any_order(), flat=True), oracle).steps[-1]
        if opinion.expected != step.expected:
            raise AuditError(f"a fault in fdh: its oracles disagree on {format_operation(step)}")
