"""Shrink by breaking ties, so that a finding has a copy or a collinear triple only if it must."""

from collections import defaultdict
from random import Random

from adversarial._model.numerals import SMALL_INTEGER_LIMIT, Point, magnitude
from adversarial._model.operations import Operation
from adversarial._triage.shrink_state import ShrinkState
from adversarial._triage.traits import TIES, Trait

_JITTERS = 24


def break_ties(state: ShrinkState) -> None:
    if Trait.LONG_NUMBERS in state.traits:
        return
    for way in (1, -1):
        if Trait.SHARED_X in state.traits:
            _shear(state, 0, way)
        if Trait.SHARED_Y in state.traits:
            _shear(state, 1, way)
    rng = Random(0)
    for _ in range(_JITTERS):
        if not state.traits & {*TIES, Trait.COPIES} or _jitter(state, rng):
            break


def _reach(state: ShrinkState) -> int:
    return int(max([1, *(magnitude(v) for s in state.operations for p in s.points for v in p)]))


def _shear(state: ShrinkState, axis: int, way: int) -> None:
    """So slightly that the order along `axis` stays. Collinear points stay collinear."""
    stretch = 2 * _reach(state) + 1

    def moved(name: str, point: Point) -> Point:
        along, across = point[axis], point[1 - axis]
        if name == "extreme":  # a direction goes by the inverse transpose
            across = stretch * across - way * along
        else:
            along = stretch * along + way * across
        return (across, along) if axis else (along, across)

    state.attempt(
        [Operation(n, tuple(moved(n, p) for p in points)) for n, points, _ in state.operations]
    )


def _jitter(state: ShrinkState, rng: Random) -> bool:
    """Enlarge the figure, and move each point a little; at times each copy apart, too."""
    scale = min(24, SMALL_INTEGER_LIMIT // (_reach(state) + 1))
    room, parts_copies = max(1, scale // 6), rng.random() < 0.5
    moves = rng.choice(((room, room), (room, room), (room, 0), (0, room)))
    places: dict[Point, list[Point]] = defaultdict(list)

    def moved(name: str, point: Point) -> Point:
        known = places[point]
        if name == "extreme":
            return point
        if name in ("remove", "discard") and len(known) > 1:
            return known.pop(rng.randrange(len(known)))
        if not known or (name == "insert" and parts_copies):
            dx, dy = (rng.randint(-most, most) for most in moves)
            known.append((scale * point[0] + dx, scale * point[1] + dy))
        return known[-1]

    return state.attempt(
        [Operation(n, tuple(moved(n, p) for p in points)) for n, points, _ in state.operations]
    )
