"""What a family writes its trace with. It fits every number and query to the profile."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count, groupby
from random import Random
from typing import TYPE_CHECKING, Any

from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import Plan, Planner, make_plan
from adversarial._model.numerals import Number, Point, built_in
from adversarial._model.operations import ENVELOPE_QUERIES, SIGNATURES, UPDATES, Operation
from adversarial._model.profile import Profile
from adversarial.families._aim import Aim
from adversarial.families._orders import MARK, episodes, rearranged, with_columns_tilted
from fdh.float_mode import default_mode
from oracles.plane import exact

if TYPE_CHECKING:
    import numpy as np

_INTEGER_SPAN = 2**30
_LONG_EPISODE = 1000  # updates, among which marks are few


@dataclass(frozen=True)
class Family:
    """A named, seeded generator of traces. Make one with `@family` or `@long_family`."""

    name: str
    hunts: str  # one sentence on the fault that it is after
    write: Callable[["Script"], None]
    long: bool = False  # thousands of points, so it runs seldom
    is_built_in: bool = field(default=False, compare=False)  # a user's own is sent as written

    def operations(self, profile: Profile, seed: object) -> list[Operation]:
        """The trace that `seed` draws for a subject with this profile."""
        return draw_plan(self, profile, seed).steps


def draw_plan(family: Family, profile: Profile, seed: object) -> Plan:
    with default_mode():
        rng = Random(f"{family.name} {seed}")
        script = Script(profile, rng)
        if not family.is_built_in:
            return _as_written(family, script)
        if profile.is_ordered and "insert" in profile.operations:
            _rearrange(family, script)
        else:
            family.write(script)
        return script._planner.plan


def _as_written(family: Family, script: "Script") -> Plan:
    """What breaks the subject's order is dropped afterwards, so that the family's loops end."""
    profile = script.profile
    script._planner, script._is_verbatim = Planner(profile.in_any_order(), LatticeHull), True
    family.write(script)
    written = script._planner.plan
    if not profile.is_ordered:
        return written
    plan = make_plan(written.steps, profile, LatticeHull)
    plan.skipped += written.skipped
    return plan


def _rearrange(family: Family, script: "Script") -> None:
    """Draft the trace for a subject that takes anything, and write it in this one's order."""
    profile, rng = script.profile, script.rng
    plain = replace(profile.in_any_order(), operations=("insert", "remove", MARK.name))
    draft = Script(replace(plain, flat=True, tolerance=None, side="both"), rng)
    family.write(draft)
    for index, episode in enumerate(episodes(draft.operations)):
        if index:
            script.clear()
        tilts = profile.insertions == "increasing-x" and rng.random() < 0.5
        script._play_in_order(with_columns_tilted(episode, script.fit) if tilts else episode)


def family(write: Callable[["Script"], None]) -> Family:
    """Make a family of a function: its name names it, and its docstring says what it hunts.

    >>> @family
    ... def two_rows(script):
    ...     "A bridge between two horizontal edges."
    ...     script.churn((script.rng.randint(-9, 9), y) for y in (0, 1) * 5)
    >>> two_rows.name
    'two-rows'
    """
    name, hunts = write.__name__.replace("_", "-"), " ".join((write.__doc__ or "").split())
    return Family(name, hunts, write, is_built_in=write.__module__.startswith(f"{__package__}._"))


def long_family(write: Callable[["Script"], None]) -> Family:
    """As `family`, for a function that writes thousands of points."""
    return replace(family(write), long=True)


class Script:
    """The trace that a family is writing, and the hull as it stands at its end.

    Points may hold any numbers: each is rounded to the subject's type and clamped to its range.
    An operation that the subject's `profile` rules out is left out. `live` lists the stored
    points, oldest first. Draw all randomness from `rng`, so that a seed repeats the trace.
    """

    def __init__(self, profile: Profile, rng: Random) -> None:
        self.profile = profile
        self.values = profile.values
        self.rng = rng
        self.live: list[Point] = []
        self._planner = Planner(profile, LatticeHull)
        self._is_verbatim = False  # then no update is added, or swapped for its like
        self._removed: Point | None = None
        # A serial number for each entry of `live`, to find a point there by bisection.
        self._serials: list[int] = []
        self._serials_of: dict[Point, list[int]] = {}
        self._next_serial = count()

    @property
    def operations(self) -> list[Operation]:
        """The trace so far."""
        return self._planner.plan.steps

    def numpy_rng(self) -> "np.random.Generator":
        """A NumPy generator that is seeded from `rng`."""
        from numpy.random import default_rng  # here, to keep the auditor's start quick

        return default_rng(self.rng.getrandbits(64))

    def shuffled(self, points: Iterable[Point]) -> list[Point]:
        """A new list of the points, in random order."""
        pool = list(points)
        self.rng.shuffle(pool)
        return pool

    def fit(self, points: Iterable[Point]) -> list[Point]:
        """The same figure in the subject's numbers, scaled where it is too large or too fine."""
        cloud, values = [(built_in(x), built_in(y)) for x, y in points], self.values
        coordinates = [0, *(value for point in cloud for value in point)]
        reach = max(Fraction(max(coordinates)), -Fraction(min(coordinates)))
        scale = Fraction(1)
        if values.integral:
            under = {value.as_integer_ratio()[1] for value in coordinates}
            scale = min(Fraction(math.lcm(*under)), max(scale, _INTEGER_SPAN / (reach or scale)))
        if values.smallest:
            finest = min((abs(Fraction(value)) for value in coordinates if value), default=scale)
            scale *= 2 ** (math.ceil(Fraction(values.smallest) / (finest * scale)) - 1).bit_length()
        if reach * scale > values.largest:
            scale /= 2 ** (math.ceil(reach * scale / Fraction(values.largest)) - 1).bit_length()
        if scale != 1:
            cloud = [(Fraction(x) * scale, Fraction(y) * scale) for x, y in cloud]
        return [self.nearest(*point) for point in cloud]

    def nearest(self, x: Number, y: Number) -> Point:
        """The nearest point that the subject may be sent."""
        return self.values.nearest(x), self.values.nearest(y)

    def vertices(self) -> list[Point]:
        """The hull's vertices, counter-clockwise from the smallest."""
        return list(self._planner.hull.vertices())

    corners = vertices  # its name in the first release

    def insert(self, *points: Point) -> None:
        """Insert the points in order."""
        for wanted in points:
            point = self.nearest(*wanted)
            self._planner.insert(point)
            if self.profile.duplicates == "multiset" or not self._serials_of.get(point):
                serial = next(self._next_serial)
                self._serials_of.setdefault(point, []).append(serial)
                self._serials.append(serial)
                self.live.append(point)

    def remove(self, *points: Point) -> None:
        """Remove one copy of each. A point that is not stored is passed over."""
        for wanted in points:
            point = self.nearest(*wanted)
            if serials := self._serials_of.get(point):
                index = bisect_left(self._serials, serials.pop(0))
                del self._serials[index], self.live[index]
                self._removed = point
                discards = self.rng.random() < 0.1 and not self._is_verbatim
                self._planner.remove(point, "discard" if discards else "remove")

    def clear(self) -> None:
        """Reset the subject."""
        self._removed = self.rng.choice(self.live) if self.live else None
        self.live, self._serials, self._serials_of = [], [], {}
        self._planner.add_fitted("clear", ())

    def ask(self, name: str, *arguments: Point | Number) -> None:
        """Ask one query by its name in a trace: `ask("covers", (1, 2))` or `ask("maximum", 3)`."""
        points: Sequence[Any] = arguments
        if name in ENVELOPE_QUERIES:
            points = [x if isinstance(x, tuple) else (x, 1) for x in arguments]
        if name not in SIGNATURES:
            raise ValueError(f"unknown operation {name!r}; known are {', '.join(SIGNATURES)}")
        if SIGNATURES[name].points not in (None, len(points)):
            raise ValueError(f"{name} takes {SIGNATURES[name].points} points, not {len(points)}")
        add = self._planner.add_fitted if name in UPDATES else self._planner.ask
        add(name, tuple(self.nearest(*point) for point in points))

    def probe(self, count: int = 3) -> None:
        """Ask `count` queries that are aimed at the vertices and edges of the hull."""
        if not self.profile.queries:
            return
        apex = self._apex()
        self.insert(*apex)
        ring, side = self._planner.hull.vertices(), self.profile.side
        aim = Aim(ring, self.live, self._removed, self.values, self.rng, side)
        for query in aim.queries(self.profile.queries, count):
            self._planner.ask(query.name, query.points)
        self.remove(*apex)

    def stepwise(
        self, update: Callable[[Point], None], points: Sequence[Point], stops: int = 16
    ) -> None:
        """Insert or remove the points in order, with about `stops` probes on the way."""
        stride = -(-len(points) // stops)
        for index, point in enumerate(list(points), 1):
            update(point)
            if (len(points) - index) % stride == 0:
                self.probe(2 if stride == 1 else 8)

    def churn(self, points: Iterable[Point]) -> None:
        """Insert the points in random order with removals between, then remove them all.

        The figure is fitted first, and the hull is probed after every update. A subject that
        takes its updates only in some order gets them in that one.
        """
        if self.profile.is_ordered:
            self._churn_in_order(self.shuffled(self.fit(points)))
            return
        for point in self.shuffled(self.fit(points)):
            self.insert(point)
            self.probe(2)
            if self.rng.random() < 0.25:
                self.remove(self.rng.choice(self.live))
                self.probe(2)
        while self.live:
            self.remove(self.rng.choice(self.vertices() if self.rng.random() < 0.6 else self.live))
            self.probe(2)

    def _churn_in_order(self, points: Sequence[Point]) -> None:
        steps = []
        for point in points:
            steps += [Operation("insert", (point,)), MARK]
            if self.rng.random() < 0.25:
                steps += [Operation("remove", (point,)), MARK]
        for point in self.shuffled(points):
            steps += [Operation("remove", (point,)), MARK]
        self._play_in_order(steps)

    def _play_in_order(self, steps: Sequence[Operation]) -> None:
        for (name, points, _), run in groupby(rearranged(steps, self.profile, self.rng)):
            if name == MARK.name:
                self.probe(3 if len(steps) < _LONG_EPISODE else 8)
            else:
                (self.insert if name == "insert" else self.remove)(*(points[0] for _ in run))

    def _apex(self) -> list[Point]:
        """A point that gives a segment some area, for a subject that takes no queries without."""
        if self.profile.flat or self.profile.is_ordered or self._is_verbatim:
            return []
        vertices = self.vertices()
        if len(vertices) != 2:
            return []
        (ax, ay), (bx, by) = map(exact, vertices)
        apex = self.nearest(ax - (by - ay), ay + (bx - ax))
        return [] if self._planner.hull.count(apex) else [apex]
