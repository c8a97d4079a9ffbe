"""A confirmed failure as a finding: its words, and a trace that replays it."""

from collections.abc import Mapping
from dataclasses import replace

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.grading import defect_in, grade, has_ordinary_numbers, is_valid_polygon
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import Finding
from adversarial._model.operations import Answer, Operation, format_answer
from adversarial._model.trace import Trace
from adversarial._triage.reproduce import Example
from adversarial._triage.symptoms import area_of, symptom
from adversarial._triage.traits import Trait

_LONGEST_COMMENT = 400


def finding_of(example: Example, families: Mapping[str, int], subject: str) -> Finding:
    failure, profile = example.failure, example.failure.plan.profile
    *history, last = trace_of(failure)
    summary = symptom(failure)
    graded = grade(failure) if failure.is_wrong_answer else None
    defect = defect_in(failure)
    said = "It answered" if graded else "What happened"
    comments = [f"{subject}: {summary}", f"{said}: {failure.actual}"[:_LONGEST_COMMENT]]
    operations = [Operation(step.name, step.points) for step in history]
    operations.append(last._replace(expected=_claim(failure)))
    return Finding(
        kind=failure.kind,
        operations=len(operations),
        summary=summary,
        expected=format_answer(shown_expectation(last, failure.plan.profile)),
        actual=failure.actual,
        grade=graded.name if graded else None,
        ulps=graded.ulps if graded else None,
        ordinary=has_ordinary_numbers(failure),
        valid_polygon=is_valid_polygon(failure),
        defect=str(defect) if defect else None,
        traits=sorted(map(str, example.needs)),
        families=dict(families),
        minimal=example.core.is_minimal,
        intermittent=example.intermittent,
        area=area_of(example.core.failure),
        essential_operations=example.core.failure.index,
        arithmetic=Trait.LONG_NUMBERS in example.needs,
        shrinks_into=sorted(example.core.seen),
        text=Trace(operations, profile.values.floating, comments, side=profile.side).text(),
    )


def _claim(failure: Failure) -> Answer | None:
    """A trace's `->` speaks of a closed multiset, so it is left out where the subject's differs."""
    profile = failure.plan.profile
    plain = replace(profile, duplicates="multiset", boundary="closed", flat=True, tolerance=None)
    updates = [step for step in failure.steps[:-1] if not step.is_query]
    claim = shown_expectation(make_plan([*updates, failure.step], plain).steps[-1], plain)
    return claim if claim == shown_expectation(failure.step, profile) else None
