"""Shrink a failing trace: fewer operations, then fewer traits, then rounder numbers.

Each pass proposes traces to a `ShrinkState`. A pass may propose anything at all, since the planner
drops what the profile forbids, and the state keeps a trace only if it loses nothing that matters:

- It fails with the same symptom, and gains no trait. Otherwise a rare fault could slip into a
  common one: a rounding error, put on a grid, might meet a fault at a shared x.
- It keeps most of the harm, and its hull stays as fat. A lost corner of a square is not traded for
  the lost tip of a sliver, though that has one point less.

The passes repeat until none makes progress. A new pass must be deterministic, so that a seed gives
the same findings.
"""

from typing import NamedTuple

from adversarial._errors import Interrupted
from adversarial._judge.verdict import Failure
from adversarial._model.budget import Budget
from adversarial._model.findings import SHORT_TRACE
from adversarial._model.operations import Operation
from adversarial._triage import deletion_passes, number_passes, tie_passes
from adversarial._triage.shrink_state import OutOfTime, Run, ShrinkState


class Shrunk(NamedTuple):
    failure: Failure
    is_minimal: bool = False  # false if the time ran out first


def shrink(failure: Failure, run: Run, budget: Budget) -> Shrunk:
    """`run` takes planned steps, and returns the failures that the subject shows on them."""
    state = ShrinkState(failure, run, budget)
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
        return Shrunk(state.best)
    return Shrunk(state.best, is_minimal=True)


def _one_round(state: ShrinkState) -> None:
    before = state.best
    deletion_passes.drop_points(state)
    deletion_passes.drop_operations(state)
    _ask_more_plainly(state)
    number_passes.shorten_direction(state)
    number_passes.move_figure(state)
    if len(state.operations) > SHORT_TRACE:  # it has too many numbers to try one by one
        return
    number_passes.widen_sliver(state)
    for last_resort in (
        tie_passes.give_area,
        tie_passes.break_ties,
        number_passes.move_values,
        deletion_passes.drop_pairs,
    ):
        if state.best is before:
            last_resort(state)


def _ask_more_plainly(state: ShrinkState) -> None:
    """One fault then ends as one finding, whichever query came upon it."""
    last, declared = state.operations[-1], state.best.plan.profile.operations
    plainer = [Operation("vertices")] if last.is_query and last.name != "vertices" else []
    if last.name in ("locate", "tangents"):
        plainer.append(Operation("covers", last.points))
    any(state.attempt_other_query(query) for query in plainer if query.name in declared)
