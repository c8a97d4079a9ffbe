"""Shrink by making the numbers smaller and rounder."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product

from adversarial._model.numerals import Number, Point, magnitude
from adversarial._model.operations import Operation
from adversarial._triage.shrink_state import ShrinkState
from adversarial._triage.simplicity import number_complexity
from adversarial._triage.traits import Trait
from oracles.plane import exact

Move = Callable[[Point], Point]
Line = Callable[[Number], Number]

_DIGITS = (1, 2, 3, 5, 8, 12, 15)
_GRID_SIDES = (4, 9, 30, 99, 1000)
_FINEST_LATTICE = 1100  # bits: enough for subnormals, and well inside what a hull accepts


def move_figure(state: ShrinkState) -> None:
    """Move all the points at once, which keeps the ties between them."""
    for make in _FIGURE_MOVES:
        xs, ys = _axes(state.operations)
        if not xs:
            return
        along_x, along_y = make(xs, xs + ys), make(ys, xs + ys)
        state.attempt(_moved(state, partial(_by_axis, along_x, along_y)))
    for digits in _DIGITS:
        rounding = partial(_significant, digits=digits)
        if state.attempt(_moved(state, partial(_by_axis, rounding, rounding))):
            return


def widen_sliver(state: ShrinkState) -> None:
    """Shear a thin figure level, which keeps its order by x, and only then put it on a grid."""
    points = list(zip(*_axes(state.operations), strict=True))
    if Trait.LONG_NUMBERS not in state.traits or not points:
        return
    (ax, ay), (bx, by) = exact(min(points)), exact(max(points))
    slope = (by - ay) / (bx - ax) if ax != bx else 0
    level = {(x, y): Fraction(y) - slope * Fraction(x) for x, y in points}
    for side in _GRID_SIDES:
        along_x = _onto_grid([x for x, _ in points], [], side)
        along_y = _onto_grid(list(level.values()), [], side)
        moved = {point: (along_x(point[0]), along_y(level[point])) for point in points}
        if state.attempt(_moved(state, moved.__getitem__)):
            return


def shorten_direction(state: ShrinkState) -> None:
    """A direction does not move with the figure, so it may be all that keeps the numbers long."""
    *history, last = state.operations
    if not last.is_placed and Trait.LONG_NUMBERS in state.traits:
        for x, y in product((0, 1, -1), repeat=2):
            if (x or y) and state.attempt([*history, Operation(last.name, ((x, y),))]):
                return


def move_values(state: ShrinkState) -> None:
    """Move one coordinate at a time: first wherever it occurs, then in one point alone."""
    for axis in (0, 1):
        for value in dict.fromkeys(_axes(state.operations, directions=True)[axis]):
            _simplify(state, axis, value, None)
    for point in dict.fromkeys(p for step in state.operations for p in step.points):
        _simplify(state, 1, point[1], _simplify(state, 0, point[0], point[1]))


def _simplify(state: ShrinkState, axis: int, value: Number, other: Number | None) -> Number:
    """Take the simplest replacement that keeps the failure; `other` picks out one point."""

    def replace(point: Point, simpler: Number) -> Point:
        if point[axis] != value or (other is not None and point[1 - axis] != other):
            return point
        return (simpler, point[1]) if axis == 0 else (point[0], simpler)

    values = state.best.plan.profile.values
    options = {values.nearest(option) for option in _simpler_values(Fraction(value))}
    for simpler in sorted(options, key=number_complexity):
        if number_complexity(simpler) >= number_complexity(value):
            break
        moved = _moved(state, partial(replace, simpler=simpler), directions=True)
        if state.attempt(moved, reshapes=True):
            return simpler
    return value


def _simpler_values(value: Fraction) -> Iterator[Number]:
    sign = 1 if value > 0 else -1
    yield from (0, 1, -1, 2, abs(value), int(value / 2), int(value * 3 / 4), math.floor(value))
    yield from (math.ceil(value), value - sign)
    if value:
        exponent = _decimal_exponent(value)
        yield from (_significant(value, digits) for digits in _DIGITS)
        yield from (sign * Fraction(10) ** power for power in (exponent, exponent + 1))
        yield value / Fraction(10) ** int(exponent / 2)


def _moved(state: ShrinkState, move: Move, *, directions: bool = False) -> list[Operation]:
    values = state.best.plan.profile.values

    def moved(point: Point) -> Point:
        x, y = move(point)
        return values.nearest(x), values.nearest(y)

    return [
        Operation(step.name, tuple(map(moved, step.points)))
        if directions or step.is_placed
        else step
        for step in state.operations
    ]


def _axes(
    operations: Sequence[Operation], *, directions: bool = False
) -> tuple[list[Number], list[Number]]:
    points = [p for step in operations if directions or step.is_placed for p in step.points]
    return [x for x, _ in points], [y for _, y in points]


def _by_axis(along_x: Line, along_y: Line, point: Point) -> Point:
    return along_x(point[0]), along_y(point[1])


def _ranks(axis: list[Number], _both: list[Number]) -> Line:
    return {value: rank for rank, value in enumerate(sorted(set(axis)))}.__getitem__


def _lattice(axis: list[Number], _both: list[Number]) -> Line:
    """The coarsest whole numbers with the same ratios between their differences."""
    least = Fraction(min(axis))
    gaps = [Fraction(value) - least for value in set(axis)]
    under = 1
    for gap in gaps:
        under = math.lcm(under, gap.denominator)
        if under.bit_length() > _FINEST_LATTICE:
            return lambda value: value
    unit = Fraction(math.gcd(*(int(gap * under) for gap in gaps)) or 1, under)
    return lambda value: (Fraction(value) - least) / unit


def _least_to_origin(axis: list[Number], _both: list[Number]) -> Line:
    origin = Fraction(min(axis, key=magnitude))
    return lambda value: Fraction(value) - origin


def _onto_grid(axis: list[Number], _both: list[Number], side: int) -> Line:
    least = Fraction(min(axis))
    span = Fraction(max(axis)) - least or 1
    return lambda value: round((Fraction(value) - least) * side / span)


def _towards_one(_axis: list[Number], both: list[Number], share: int) -> Line:
    """By a power of two, which changes no rounding."""
    over, under = max(map(magnitude, both)).as_integer_ratio()
    factor = Fraction(2) ** -int((over.bit_length() - under.bit_length()) / share)
    return lambda value: Fraction(value) * factor


_FIGURE_MOVES: tuple[Callable[[list[Number], list[Number]], Line], ...] = (
    _ranks,
    _lattice,
    _least_to_origin,
    *(partial(_onto_grid, side=side) for side in _GRID_SIDES),
    *(partial(_towards_one, share=share) for share in (1, 2, 4)),
)


def _decimal_exponent(value: Fraction) -> int:
    return math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))


def _significant(value: Number, digits: int) -> Number:
    exact = Fraction(value)
    return round(exact, digits - 1 - _decimal_exponent(exact)) if exact else exact
