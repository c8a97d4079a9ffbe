"""How a pair of small whole numbers, a cell, becomes a point of a degenerate figure.

An example draws one `Layout`, and then cells. No cell refers to another, and every layout reads
the same cells. So Hypothesis can delete any point, or move to a simpler layout, and leave the rest
of the example as it is: that is what makes failures shrink. A new pattern must keep both true.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import TypeAlias

from hypothesis import strategies as st

from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point
from adversarial._model.profile import Profile
from fdh.float_mode import in_default_mode

Cell: TypeAlias = tuple[int, int]
Update: TypeAlias = tuple[str, Point]
Pattern: TypeAlias = Callable[["Layout", int, int], Point]

LEAST_REACH = 16
_VARIANTS = 8
_SLOPES = ((1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, 3), (3, -2), (7, 5))
# The powers of two by which a figure may be scaled: for floats, from the least subnormal up.
_EXPONENTS = {
    "float64": (-1074, 1023),
    "float32": (-149, 127),
    "int32": (0, 31),
    "int64": (0, 63),
    "exact": (-128, 128),
}


@dataclass(frozen=True)
class Layout:
    """A pattern, with its place and size in the plane."""

    values: Numbers
    reach: int  # both numbers of a cell are below this
    pattern: Pattern
    variant: int  # picks the pattern's size or slope
    unit: int | Fraction = 1
    shift: int = 0  # in units, along both axes

    @in_default_mode
    def point(self, cell: Cell) -> Point:
        return self.pattern(self, *cell)

    def placed(self, x: int, y: int, extent: int) -> Point:
        """The point for (x, y), in a figure that reaches `extent` and has to stay in bounds."""
        largest, unit, shift = self._largest, self.unit, self.shift
        if self.values.integral:
            shift = min(shift, int(largest) - extent)
            unit = max(min(int(unit), largest // (extent + abs(shift))), 1)
        elif (needed := (extent + abs(shift)) * unit) > largest:
            unit = Fraction(unit, 2 ** (ceil(needed / largest) - 1).bit_length())
        return self.values.nearest((x + shift) * unit), self.values.nearest((y + shift) * unit)

    def near_ends(self, index: int) -> Number:
        """A value at or beside 0, 1, an end of the type's range or the end of its precision."""
        return self._special_values[index % len(self._special_values)]

    @cached_property
    def _largest(self) -> Fraction:
        return Fraction(self.values.largest)

    @cached_property
    def _special_values(self) -> list[Number]:
        values = self.values
        top, bottom = values.largest, values.least
        if values.name == "exact":  # past the range of doubles, yet quick to compute with
            top, bottom = min(top, 2**1030), max(bottom, -(2**1030))
        tiniest, whole = values.step(values.nearest(0), 1), 2**values.precision
        special = [0, 1, -1, -0.0, top, bottom, tiniest, -tiniest, 2 * tiniest, Fraction(top) / 2]
        special += [values.step(top, -1), values.step(bottom, 1), whole, whole + 1, whole + 2]
        return [values.nearest(value) for value in special]


def grid(layout: Layout, i: int, j: int) -> Point:
    side = (layout.reach, 3, 4, 5)[layout.variant % 4]
    return layout.placed(i % side, j % side, side)


def shared_x(layout: Layout, i: int, j: int) -> Point:
    columns = (3, 2, 4, 1)[layout.variant % 4]
    return layout.placed(i % columns, j, layout.reach)


def collinear(layout: Layout, i: int, j: int) -> Point:
    """A run along one line; about a quarter of the points are on the two lines beside it."""
    dx, dy = _SLOPES[layout.variant]
    aside = {1: 1, 2: -1}.get(j % 8, 0)
    x, y = i * dx - aside * dy, i * dy + aside * dx
    return layout.placed(x, y, (layout.reach + 1) * max(dx, abs(dy)))


def near_collinear(layout: Layout, i: int, j: int) -> Point:
    """Either points of a line, moved by an ulp or two, or a grid sheared into a sliver."""
    values, aside = layout.values, (0, 1, -1, 2, -2)[j % 5]
    if layout.variant % 2 == 0:
        dx, dy = _SLOPES[layout.variant // 2 + 4]
        x, y = layout.placed(i * dx, i * dy, layout.reach * max(dx, abs(dy)))
        return x, values.step(y, aside)
    # The vectors (n, n + 1) and (1, 1) are nearly parallel, and yet span the whole grid.
    room = min(int(values.largest), 2**values.precision if values.floating else 2**70)
    n = room // (layout.reach + 2) >> (layout.variant - 1)
    return layout.placed(i * n + aside, i * (n + 1) + aside, layout.reach * (n + 1) + 2)


def extreme(layout: Layout, i: int, j: int) -> Point:
    return layout.near_ends(i), layout.near_ends(j)


PATTERNS = (grid, shared_x, collinear, near_collinear, extreme)


def layouts(
    values: Numbers, patterns: Sequence[Pattern] = PATTERNS, reach: int = LEAST_REACH
) -> st.SearchStrategy[Layout]:
    """They shrink to the first pattern, on the whole numbers from 0."""
    powers = st.integers(*_EXPONENTS[values.name]).map(lambda exponent: Fraction(2) ** exponent)
    # Floats round the two fractions, so that points in line miss it by a little.
    inexact = [3, 46_349] if values.integral else [Fraction(1, 10), Fraction(1, 3)]
    units = st.one_of(st.just(1), st.sampled_from(inexact), powers)
    far = 2**values.precision if values.floating else 2**63
    shifts = st.sampled_from([0, -2, 0, -reach // 2, 10**6, far // 1024])
    variants = st.integers(0, _VARIANTS - 1)
    kinds = st.tuples(st.sampled_from(patterns), variants, units, shifts)
    return kinds.map(lambda kind: Layout(values, reach, *kind))


def cells(reach: int = LEAST_REACH) -> st.SearchStrategy[Cell]:
    return st.tuples(st.integers(0, reach - 1), st.integers(0, reach - 1))


def point_lists(
    layouts: st.SearchStrategy[Layout],
    min_size: int,
    max_size: int,
    reach: int = LEAST_REACH,
    distinct: bool = False,
    rising: bool = False,
) -> st.SearchStrategy[list[Point]]:
    any_cells = st.lists(cells(reach), min_size=min_size, max_size=max_size)

    # With `map` or `builds`, Hypothesis would report a failure as layouts and cells, not as points.
    @st.composite
    def points(draw: st.DrawFn) -> list[Point]:
        layout, chosen = draw(layouts), any_cells
        if distinct or rising:
            chosen = st.lists(
                cells(reach),
                min_size=min_size,
                max_size=max_size,
                unique_by=lambda cell: layout.point(cell)[: 1 if rising else 2],
            )
        drawn = list(map(layout.point, draw(chosen)))
        return in_default_mode(sorted)(drawn) if rising else drawn

    return points()


def wishes(profile: Profile, reach: int = LEAST_REACH) -> st.SearchStrategy[tuple[str, Cell]]:
    """An update as it is drawn. `lawful_updates` turns it into one that may be sent."""
    names = ["insert", "remove", "insert"] if "remove" in profile.operations else ["insert"]
    return st.tuples(st.sampled_from(names), cells(reach))


@in_default_mode
def lawful_updates(
    profile: Profile, stored: Iterable[Point], layout: Layout, wished: Iterable[tuple[str, Cell]]
) -> list[Update]:
    """A removal takes the first stored point from its own on, by (x, y), or inserts if none is.

    An index into the stored points would name another point whenever shrinking deleted one.
    `stored` is oldest first. Under an order of insertion it must be empty.
    """
    steps = [(name, layout.point(cell)) for name, cell in wished]
    if profile.insertions == "first":
        steps.sort(key=lambda step: step[0] != "insert")
    rising = sorted(dict(point for _, point in steps).items(), reverse=True)  # one for each x
    live, updates = list(stored), list[Update]()
    for name, point in steps:
        if name == "remove" and live:
            updates.append((name, live.pop(_next_to_go(profile, live, point))))
            continue
        if profile.insertions == "increasing-x":
            if not rising:
                continue
            point = rising.pop()
        elif profile.insertions == "first" and name == "remove":
            break
        if profile.duplicates == "multiset" or point not in live:
            live.append(point)
            updates.append(("insert", point))
        elif profile.duplicates == "set":
            updates.append(("insert", point))
    return updates


def _next_to_go(profile: Profile, live: list[Point], wished: Point) -> int:
    if profile.removals == "any":
        return live.index(min((point for point in live if point >= wished), default=min(live)))
    return 0 if profile.removals == "oldest" else -1
