"""A trace rearranged for a subject that takes its updates only in some order.

The planner would drop most of an ordinary trace for such a subject. So we keep the trace's points
and its rhythm (when it inserts, removes and asks), and change which point each update takes. With
insertions by increasing x and removals of the oldest, for example, this becomes a sliding window:

    insert c, insert a, ask, remove a, insert b, ask
    insert a, insert b, ask, remove a, insert c, ask

The hulls are then other ones, so the queries are only marks, to be aimed afresh.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import dropwhile, groupby
from random import Random

from adversarial._model.numerals import Point, is_small_integer
from adversarial._model.operations import Operation
from adversarial._model.profile import Profile

MARK = Operation("vertices")  # any query
_LAST_REMOVALS = 32


def rearranged(steps: Sequence[Operation], profile: Profile, rng: Random) -> Iterator[Operation]:
    """`steps` start from an empty hull, and hold only `insert`, `remove` and marks."""
    if profile.insertions == "increasing-x":
        steps = _one_for_each_x(steps)
    waiting = [step.points[0] for step in steps if step.name == "insert"]
    if profile.insertions == "increasing-x":
        waiting.sort()
    elif profile.insertions == "first":
        steps = _built_first(steps, rng)
    arrivals, live, copies = iter(waiting), list[Point](), Counter[Point]()
    for name, points, _ in steps:
        if name == "insert":
            point = next(arrivals)
            if profile.duplicates == "multiset" or not copies[point]:
                live.append(point)
                copies[point] += 1
            yield Operation(name, (point,))
        elif name == "remove" and live:
            if profile.removals != "any":
                place = 0 if profile.removals == "oldest" else -1
            else:
                place = live.index(points[0]) if copies[points[0]] else rng.randrange(len(live))
            copies[live[place]] -= 1
            yield Operation(name, (live.pop(place),))
        elif name == MARK.name:
            yield MARK


def episodes(steps: Sequence[Operation]) -> Iterator[list[Operation]]:
    """The runs between resets. Each ends in a mark."""
    for is_reset, run in groupby(steps, lambda step: step.name == "clear"):
        if not is_reset:
            yield [*(MARK if step.is_query else step for step in run), MARK]


def with_columns_tilted(
    steps: Sequence[Operation], fit: Callable[[list[Point]], list[Point]]
) -> Sequence[Operation]:
    """A shear gives each point of a small grid an x of its own, and keeps every other tie."""
    points = list({point: None for step in steps for point in step.points})
    is_small = all(is_small_integer(value) for point in points for value in point)
    if not is_small or len(dict(points)) == len(points):
        return steps
    height = int(max(y for _, y in points) - min(y for _, y in points)) + 1
    tilted = dict(zip(points, fit([(height * x + y, y) for x, y in points]), strict=True))
    return [step._replace(points=tuple(map(tilted.__getitem__, step.points))) for step in steps]


def _built_first(steps: Sequence[Operation], rng: Random) -> list[Operation]:
    """More removals at the end make up for the small hulls that are no longer seen on the way."""
    built = [step for step in steps if step.name == "insert"]
    later = [step for step in steps if step.name != "insert"]
    for step in built[:_LAST_REMOVALS]:
        later += [step._replace(name="remove"), MARK]
    # A structure that is built when it is first needed may be needed by a removal.
    opening = [MARK] * (rng.random() < 0.75)
    return [*built, *opening, *dropwhile(MARK.__eq__, later)]


def _one_for_each_x(steps: Sequence[Operation]) -> list[Operation]:
    """Only the first point of each column goes in and out, and it does so once."""
    columns, stored, kept = set(), set[Point](), []
    for step in steps:
        if step.name == "insert":
            if step.points[0][0] in columns:
                continue
            columns.add(step.points[0][0])
            stored.add(step.points[0])
        elif step.name == "remove":
            if step.points[0] not in stored:
                continue
            stored.remove(step.points[0])
        kept.append(step)
    return kept
