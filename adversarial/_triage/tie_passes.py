"""Shrink by breaking ties, so that a finding has a copy, a tie or no area only if it must."""

from collections import defaultdict
from fractions import Fraction
from random import Random

from adversarial._model.diagnosis import Shape
from adversarial._model.numerals import SMALL_INTEGER_LIMIT, Number, Point, magnitude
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


def give_area(state: ShrinkState) -> None:
    """Add a few points to a flat or thin figure, in case that the fault does not need it so."""
    values, rng = state.best.plan.profile.values, Random(0)
    points = state.best.stored or [(0, 0)]
    is_small = Trait.LONG_NUMBERS not in state.traits
    reach = max(Fraction(magnitude(value)) for point in points for value in point)
    scales: list[tuple[Number, int]] = (
        [(1, 2 * int(reach) + 6)] if is_small else [(reach / 4, 8), (1, 8)]
    )
    for _ in range(2 * _JITTERS):
        if state.diagnosis.shape == Shape.FAT or state.best.step.name == "orientation":
            return
        unit, span = rng.choice(scales)
        drawn = [values.nearest(unit * rng.randint(-span, span)) for _ in range(6)]
        added = [Operation("insert", (p,)) for p in zip(drawn[::2], drawn[1::2], strict=True)]
        *history, last = state.operations
        at = rng.choice((0, len(history)))
        state.attempt([*history[:at], *added[: rng.randint(1, 3)], *history[at:], last])


def _reach(state: ShrinkState) -> int:
    return int(max([1, *(magnitude(v) for s in state.operations for p in s.points for v in p)]))


def _shear(state: ShrinkState, axis: int, way: int) -> None:
    """So slightly that the order along `axis` stays. Collinear points stay collinear."""
    stretch = 2 * _reach(state) + 1

    def moved(name: str, point: Point) -> Point:
        along, across = point[axis], point[1 - axis]
        if not Operation(name).is_placed:  # a direction goes by the inverse transpose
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
    nudges: dict[Point, list[Point]] = defaultdict(list)
    points = [point for step in state.operations for point in step.points]
    signed_zeros = {(p, k) for p in points for k in (0, 1) if repr(p[k]) == "-0.0"}

    def moved(name: str, point: Point) -> Point:
        known = nudges[point]
        if not Operation(name).is_placed:
            return point
        if not known or (name == "insert" and parts_copies):
            dx, dy = (
                rng.randint(-moves[k], moves[k]) * ((point, k) not in signed_zeros) for k in (0, 1)
            )
            known.append((dx, dy))
        is_parted = name in ("remove", "discard") and len(known) > 1
        nudge = known.pop(rng.randrange(len(known))) if is_parted else known[-1]
        x, y = (scale * v + by if by else scale * v for v, by in zip(point, nudge, strict=True))
        return x, y

    return state.attempt(
        [Operation(n, tuple(moved(n, p) for p in points)) for n, points, _ in state.operations]
    )
