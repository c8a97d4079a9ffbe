"""Shrink by taking operations out."""

from collections.abc import Callable, Sequence
from itertools import combinations, takewhile
from random import Random
from typing import TypeVar

from adversarial._judge.plan import stored_after
from adversarial._model.numerals import Point
from adversarial._model.operations import Operation
from adversarial._triage.shrink_state import ShrinkState

_BISECT_FROM = 16
_PAIRS_UP_TO = 24
_SMALL_PARTS = (1, 2, 3, 4, 6, 9)  # points
_Item = TypeVar("_Item")


def drop_history(state: ShrinkState) -> None:
    """Most faults need only the points that are stored at the end, and no earlier query."""
    *history, last = state.operations
    resets = [index for index, step in enumerate(history) if step.name == "clear"]
    if resets and state.attempt([*history[resets[-1] + 1 :], last]):
        *history, last = state.operations
    survivors = stored_after(history, state.best.plan.profile).elements()
    if not state.attempt([*(Operation("insert", (point,)) for point in survivors), last]):
        state.attempt([*(step for step in history if not step.is_query), last])


def try_small_parts(state: ShrinkState) -> None:
    """A few of the points alone, fewest first.

    An attempt that passes is cheap, while one that fails may cost a process or the wait for a
    hang. Working upwards needs one failure where halving needs a dozen.
    """
    *history, last = state.operations
    updates = [step for step in history if not step.is_query]
    own = set() if last.is_query else set(last.points)
    points, rng = [p for p in _updated_points(updates) if p not in own], Random(0)
    for size in takewhile(lambda size: 2 * size < len(points), _SMALL_PARTS):
        for part in (points[-size:], *(rng.sample(points, size) for _ in range(size))):
            if state.attempt([*_about(updates, own.union(part)), last]):
                return


def trim_ends(state: ShrinkState) -> None:
    """Bisection comes near a size threshold in a few attempts, where chunks take hundreds."""
    for from_start in (False, True):
        *history, last = state.operations
        fails, passes = len(history), 0
        while fails - passes > 1 and fails > _BISECT_FROM:
            keep = (fails + passes) // 2
            if state.attempt([*(history[-keep:] if from_start else history[:keep]), last]):
                fails = keep
            else:
                passes = keep


def drop_points(state: ShrinkState) -> None:
    """A point goes with all its insertions and removals."""
    *history, last = state.operations

    def attempt(kept: Sequence[Point]) -> bool:
        return state.attempt([*_about(history, set(kept)), last])

    _drop_chunks(_updated_points(history), attempt)


def drop_operations(state: ShrinkState) -> None:
    *history, last = state.operations
    _drop_chunks(history, lambda kept: state.attempt([*kept, last]))


def drop_pairs(state: ShrinkState) -> None:
    """Leave a local minimum: two operations may go together where neither can go alone."""
    *history, last = state.operations
    if len(history) <= _PAIRS_UP_TO:
        for pair in combinations(range(len(history)), 2):
            if state.attempt([*(s for i, s in enumerate(history) if i not in pair), last]):
                return


def _updated_points(history: Sequence[Operation]) -> list[Point]:
    return list(dict.fromkeys(p for step in history if not step.is_query for p in step.points))


def _about(history: Sequence[Operation], kept: set[Point]) -> list[Operation]:
    return [step for step in history if step.is_query or kept.issuperset(step.points)]


def _drop_chunks(items: list[_Item], attempt: Callable[[Sequence[_Item]], bool]) -> None:
    size = len(items)
    while size:
        start = 0
        while start < len(items):
            rest = items[:start] + items[start + size :]
            if attempt(rest):
                items = rest
            else:
                start += size
        size = min((size + 1) // 2, len(items)) if size > 1 else 0
