"""Shrink a failing trace: fewer operations, then fewer traits, then rounder numbers.

Each pass proposes traces to a `ShrinkState`, which keeps one only if it is simpler, has gained no
trait, and fails with the same symptom. A pass may therefore propose anything at all: the planner
drops what the profile forbids. The passes repeat until none of them makes progress.

The trace keeps its symptom and gains no trait so that a rare fault does not slip into a common one
on the way down. The other symptoms that turn up on the way are noted, since they are evidence of a
common cause. A new pass must be deterministic, so that a seed gives the same findings.
"""

from typing import NamedTuple

from adversarial._errors import Interrupted
from adversarial._judge.verdict import Failure
from adversarial._model.operations import Operation
from adversarial._triage import deletion_passes, number_passes, tie_passes
from adversarial._triage.shrink_state import OutOfTime, Run, ShrinkState

_SHORT = 48  # operations; a longer trace has too many numbers to try one by one


class Shrunk(NamedTuple):
    failure: Failure
    is_minimal: bool = False  # false if the time ran out first
    seen: frozenset[str] = frozenset()  # other symptoms: next to it if minimal, else on the way


def shrink(failure: Failure, run: Run, seconds: float) -> Shrunk:
    """`run` takes planned steps, and returns the failures that the subject shows on them."""
    state = ShrinkState(failure, run, seconds)
    try:
        _ask_more_plainly(state)
        deletion_passes.drop_history(state)
        deletion_passes.try_small_parts(state)
        deletion_passes.trim_ends(state)
        previous = None
        while state.best is not previous:
            previous = state.best
            _one_round(state)
    except (OutOfTime, Interrupted):
        return Shrunk(state.best, False, frozenset(state.seen))
    return Shrunk(state.best, True, frozenset(state.seen_lately))


def _one_round(state: ShrinkState) -> None:
    before = state.best
    deletion_passes.drop_points(state)
    deletion_passes.drop_operations(state)
    _ask_more_plainly(state)
    number_passes.shorten_direction(state)
    number_passes.move_figure(state)
    if len(state.operations) <= _SHORT:
        number_passes.widen_sliver(state)
    if state.best is before and len(state.operations) <= _SHORT:
        tie_passes.break_ties(state)
    if state.best is before and len(state.operations) <= _SHORT:
        number_passes.move_values(state)
    if state.best is before:
        deletion_passes.drop_pairs(state)


def _ask_more_plainly(state: ShrinkState) -> None:
    """One fault then ends as one finding, whichever query came upon it."""
    last, declared = state.operations[-1], state.best.plan.profile.operations
    plainer = [Operation("vertices")] if last.is_query and last.name != "vertices" else []
    if last.name in ("locate", "tangents"):
        plainer.append(Operation("covers", last.points))
    any(state.attempt_other_query(query) for query in plainer if query.name in declared)
