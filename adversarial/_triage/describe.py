"""A confirmed failure as a finding: its words, and a trace that replays it."""

from dataclasses import asdict, replace

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.grading import defect_in, is_valid_polygon
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import Finding
from adversarial._model.operations import Answer, Operation, format_answer
from adversarial._model.trace import Trace
from adversarial._triage.diagnose import diagnose
from adversarial._triage.reproduce import Example
from adversarial._triage.traits import named

_LONGEST_COMMENT = 400


def finding_of(example: Example) -> Finding:
    failure, core, profile = example.failure, example.core, example.failure.plan.profile
    *history, last = trace_of(failure)
    diagnosis, defect = diagnose(failure), defect_in(failure)
    said = "It answered" if failure.is_wrong_answer else "What happened"
    comments = [f"{profile.name}: {diagnosis.summary}", f"{said}: {failure.actual}"]
    operations = [Operation(step.name, step.points) for step in history]
    operations.append(last._replace(expected=_claim(failure)))
    trace = Trace(
        operations,
        profile.values.floating,
        [c[:_LONGEST_COMMENT] for c in comments],
        side=profile.side,
    )
    return Finding(
        **asdict(diagnosis),
        operations=len(operations),
        expected=format_answer(shown_expectation(last, profile)),
        actual=failure.actual,
        stack=failure.fault.stack,
        valid_polygon=is_valid_polygon(failure),
        defect=str(defect) if defect else None,
        traits=named(trace_of(core.failure), profile),
        minimal=core.is_minimal,
        intermittent=example.intermittent,
        essential_operations=core.failure.index,
        text=trace.text(),
    )


def _claim(failure: Failure) -> Answer | None:
    """A trace's `->` speaks of a closed multiset, so it is left out where the subject's differs."""
    profile = failure.plan.profile
    plain = replace(
        profile.in_any_order(), duplicates="multiset", boundary="closed", flat=True, tolerance=None
    )
    updates = [step for step in failure.steps[:-1] if not step.is_query]
    claim = shown_expectation(make_plan([*updates, failure.step], plain).steps[-1], plain)
    return claim if claim == shown_expectation(failure.step, profile) else None
