"""Hold a trace's own claims to the oracle, so that a slip in it accuses no subject."""

from collections import Counter

from adversarial._judge.conventions import accepts, shown_expectation
from adversarial._judge.plan import Planner, follow
from adversarial._model.numerals import Point
from adversarial._model.operations import NEEDS_A_POINT, SIGNATURES, format_answer
from adversarial._model.profile import Profile
from adversarial._model.trace import Trace, TraceError
from oracles import GrahamHull, SemiStaticHull

_SHORT_TRACE = 300  # the Graham scan starts afresh after each update


def check_trace(trace: Trace) -> None:
    numbers = "float64" if trace.floating else "exact"
    profile = Profile("trace", tuple(SIGNATURES), numbers=numbers, side=trace.side)
    oracle = GrahamHull if len(trace.operations) <= _SHORT_TRACE else SemiStaticHull
    planner = Planner(profile, oracle)
    stored: Counter[Point] = Counter()
    for line, operation in zip(trace.lines, trace.operations, strict=True):
        if operation.name == "remove" and operation.points[0] not in stored:
            raise TraceError(trace.source, line, "this point is not there to remove")
        if operation.name in NEEDS_A_POINT and not stored:
            wanted = operation.name + " point" * (SIGNATURES[operation.name].answer == "point")
            raise TraceError(trace.source, line, f"an empty hull has no {wanted}")
        planner.add(operation)
        if not planner.plan.steps:  # such as an envelope's value that no double holds
            continue
        step = planner.plan.steps.pop()
        follow(stored, step, profile)
        claim = operation.expected
        if claim is not None and not accepts(step, claim, profile, stored):
            truth = format_answer(shown_expectation(step, profile))
            raise TraceError(trace.source, line, f"the trace is wrong: the oracle says {truth}")
