"""A trace fitted to a profile: what the subject is sent, with the oracle's answers."""

from collections import Counter, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from adversarial._judge.envelopes import overflows
from adversarial._judge.halves import OUTWARDS, is_on_wall
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.tolerance import Neighbourhood, may_seem_flat, reach_of
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import (
    ENVELOPE_QUERIES,
    NEEDS_A_POINT,
    OK,
    UPDATES,
    Answer,
    Is,
    Operation,
    names_that,
    perform,
)
from adversarial._model.profile import Profile
from oracles import Oracle, SemiStaticHull
from oracles.plane import cross_sign

Opinion: TypeAlias = Oracle | LatticeHull

CLEAR = Operation("clear", (), OK)
NO_COPIES, NO_AREA = "copies are forbidden", "a hull has no area"  # reasons to skip
_NEEDS_BOTH_CHAINS = "one chain cannot answer the query"
# Up to this size, a subject without `remove` is refilled with the survivors instead.
_REFILL_LIMIT = 64
_STAND_INS = {"covers": "locate", "locate": "covers"}
_TURNS_PER_QUERY = 4
_ALWAYS_ANSWERED = frozenset({"vertices", "covers", "locate"})
_STABLE = names_that(Is.STABLE)


@dataclass
class Plan:
    """Every step has its expected answer. A `covers` step expects a location."""

    profile: Profile
    steps: list[Operation] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)


def make_plan(
    operations: Iterable[Operation],
    profile: Profile,
    oracle: Callable[[], Opinion] = SemiStaticHull,
) -> Plan:
    planner = Planner(profile, oracle)
    for operation in operations:
        planner.add(operation)
    return planner.plan


def follow(stored: Counter[Point], step: Operation, profile: Profile) -> None:
    """Keep `stored` equal to the points that the subject holds after `step`."""
    if step.name == "clear":
        stored.clear()
    elif step.name == "insert":
        point = step.points[0]
        stored[point] = stored[point] + 1 if profile.duplicates == "multiset" else 1
    elif not step.is_query and step.points[0] in stored:
        stored[step.points[0]] -= 1
        if not stored[step.points[0]]:
            del stored[step.points[0]]


def stored_after(steps: Iterable[Operation], profile: Profile) -> Counter[Point]:
    stored: Counter[Point] = Counter()
    for step in steps:
        follow(stored, step, profile)
    return stored


class Planner:
    """Builds a plan step by step, leaving out whatever the profile forbids.

    This is the one place that keeps a subject's side and its orders of update: whatever it is
    given, its plan is lawful, and planning that plan again changes nothing.

    `add` takes any operation. The other methods trust their points to fit the subject's numbers.
    """

    def __init__(self, profile: Profile, oracle: Callable[[], Opinion]) -> None:
        self.plan = Plan(profile)
        self.hull = oracle()
        self._profile = profile
        self._declared = frozenset(profile.operations)
        self._new_hull = oracle
        self._refill_due = False
        self._reach = reach_of(profile)
        self._inserted = Neighbourhood(self._reach)  # since the last reset, under a tolerance
        self._askable = frozenset(profile.queries)
        self._order = _Order(profile) if profile.is_ordered else None

    def add(self, operation: Operation) -> None:
        nearest = self._profile.values.nearest
        points = tuple((nearest(x), nearest(y)) for x, y in operation.points)
        is_at_an_x = operation.name in ENVELOPE_QUERIES  # then only X is sent
        if points == operation.points or (is_at_an_x and points[0][0] == operation.points[0][0]):
            self.add_fitted(operation.name, points)
        else:
            self.plan.skipped["a number is outside the subject's type or range"] += 1

    def add_fitted(self, name: str, points: tuple[Point, ...]) -> None:
        if name == "insert":
            self.insert(points[0])
        elif name == "clear":
            self.hull, self._refill_due = self._new_hull(), False
            self._inserted = Neighbourhood(self._reach)
            self._order = self._order and _Order(self._profile)
            self.plan.steps.append(CLEAR)
        elif name in UPDATES:
            self.remove(points[0], name)
        else:
            self.ask(name, points)

    def insert(self, point: Point) -> None:
        duplicates, order = self._profile.duplicates, self._order
        if order and not order.admits(point):
            self.plan.skipped["the subject takes insertions only in another order"] += 1
            return
        if duplicates == "multiset" or not self.hull.count(point):
            self.hull.insert(point)
            if order:
                order.add(point)
        elif duplicates == "forbidden":
            self.plan.skipped[NO_COPIES] += 1
            return
        elif self._profile.static:  # its helper would store the copy
            return
        if self._reach and not self._profile.static:
            self._inserted.add(point)
        if not self._refill_due and "insert" in self._declared:
            self.plan.steps.append(Operation("insert", (point,), OK))

    def remove(self, point: Point, name: str = "remove") -> None:
        order, is_stored = self._order, self.hull.count(point)
        if order and not order.releases(point):
            self.plan.skipped["the subject takes removals only in another order"] += 1
            return
        # What a removal does to a point that may have been merged with another is anyone's guess.
        is_crowded = self._reach and any(self._inserted.others_near(point))
        is_direct = not (is_crowded or self._refill_due)
        if name == "discard" and name in self._declared and is_direct:
            self.plan.steps.append(Operation(name, (point,), self._answer(name, (point,))))
        elif not is_stored:
            self.plan.skipped["the point to remove is absent"] += 1
            return
        elif "insert" not in self._declared:
            self.hull.remove(point)
        elif "remove" in self._declared and is_direct:
            self.hull.remove(point)
            self.plan.steps.append(Operation("remove", (point,), OK))
        elif len(self.hull) <= _REFILL_LIMIT:
            self.hull.remove(point)
            self._refill_due = True
        else:
            return
        if order:
            order.drop(point)
            order.is_built = not self._refill_due

    def ask(self, name: str, points: tuple[Point, ...] = ()) -> None:
        """`covers` and `locate` stand in for each other. Any other undeclared query is dropped."""
        if name in _ALWAYS_ANSWERED and "insert" not in self._declared:
            self._ask_as_turns(points)
        if name not in self._askable:
            if name in self._declared:
                self.plan.skipped[_NEEDS_BOTH_CHAINS] += 1
            name = _STAND_INS.get(name, name)
            if name not in self._askable:
                return
        if name in ENVELOPE_QUERIES:
            points = ((points[0][0], 1),)
        if reason := self._objection(name, points):
            self.plan.skipped[reason] += 1
            return
        expected = self._answer("locate" if name == "covers" else name, points)
        if reason := self._objection_to_answer(name, points, expected):
            self.plan.skipped[reason] += 1
            return
        if self._refill_due:
            self._refill_due = False
            survivors = self._order.stored if self._order else self.hull
            self.plan.steps += [CLEAR, *(Operation("insert", (p,), OK) for p in survivors)]
        if self._order:
            self._order.is_built = True
        self.plan.steps.append(Operation(name, points, expected))

    def _ask_as_turns(self, points: tuple[Point, ...]) -> None:
        """A predicate gets a query about a hull as some of the turns that would decide it."""
        nearest = self._profile.values.nearest
        ring = [(nearest(x), nearest(y)) for x, y in self.hull.vertices()[:_TURNS_PER_QUERY]]
        for index, vertex in enumerate(ring):
            self.ask(
                "orientation", (ring[index - 1], vertex, *(points or [ring[1 - len(ring) + index]]))
            )

    def _objection(self, name: str, points: tuple[Point, ...]) -> str | None:
        """Why the query may not be asked now, if it may not."""
        profile, hull = self._profile, self.hull
        if name == "orientation":
            return None
        if not profile.flat and len(hull.vertices()) < 3:
            return NO_AREA
        if self._reach and not profile.flat and may_seem_flat(tuple(hull.vertices()), self._reach):
            return "a hull has no area, within the tolerance"
        if self._reach and name not in _STABLE:
            return "a tolerance leaves the answer open"
        if name in _ALWAYS_ANSWERED:
            return None
        if not Operation(name, points).is_meaningful or (name in NEEDS_A_POINT and not len(hull)):
            return "the query has no answer"
        if (
            name == "extreme"
            and profile.side != "both"
            and OUTWARDS[profile.side] * points[0][1] <= 0
        ):
            return _NEEDS_BOTH_CHAINS
        if name == "tangents" and profile.boundary != "closed" and hull.locate(points[0]) == 0:
            return "tangents from the boundary need the closed rule"
        if name in ("intersects", "intersection"):
            if not profile.flat and len(LatticeHull(points).vertices()) < 3:
                return NO_AREA
            if profile.duplicates == "forbidden" and len(set(points)) < len(points):
                return NO_COPIES
        return None

    def _objection_to_answer(
        self, name: str, points: tuple[Point, ...], expected: Answer
    ) -> str | None:
        profile = self._profile
        if name == "covers" and expected == "boundary" and profile.boundary != "closed":
            if profile.boundary == "unspecified":
                return "the boundary rule is unspecified"
            if profile.side != "both" and is_on_wall(points[0], self.hull.vertices(), profile.side):
                return "the boundary rule is unspecified"
        elif name in ENVELOPE_QUERIES:
            assert isinstance(expected, Number)
            if overflows(expected, points[0][0], self.hull.vertices(), profile.values):
                return "the value does not fit the subject's numbers"
        return None

    def _answer(self, name: str, points: tuple[Point, ...]) -> Answer:
        if name == "orientation":
            return str(self._turn(*points))
        if self._profile.side != "both" and name in _ALWAYS_ANSWERED:
            return _half_answer(self.hull, self._profile.side, name, points)
        if type(self.hull) is LatticeHull:
            return self.hull.answer(name, points)
        return perform(self.hull, Operation(name, points))

    def _turn(self, a: Point, b: Point, c: Point) -> int:
        """An oracle reads it off its hull of the three, so that two oracles give two opinions."""
        if type(self.hull) is LatticeHull:
            return cross_sign(a, b, c)
        triangle = self._new_hull()
        for point in (a, b, c):
            triangle.insert(point)
        ring: list[Point] = list(triangle.vertices())
        return 0 if len(ring) < 3 else 1 if ring[ring.index(b) - 1] == a else -1


def _half_answer(hull: Opinion, side: str, name: str, points: tuple[Point, ...]) -> Answer:
    """To `vertices` or `locate`. The walls count as boundary."""
    chain = tuple(hull.upper_vertices() if side == "upper" else hull.lower_vertices())
    if name == "vertices":
        return chain
    x, y = points[0]
    height = hull.upper_at(x) if side == "upper" else hull.lower_at(x)
    if height is None or (y > height if side == "upper" else y < height):
        return "outside"
    return "boundary" if y == height or x in (chain[0][0], chain[-1][0]) else "inside"


class _Order:
    """Which updates the profile's `insertions` and `removals` allow next, since the last reset."""

    def __init__(self, profile: Profile) -> None:
        self.stored: deque[Point] = deque()  # oldest first
        self.is_built = False  # the subject has had a removal or a query
        self._profile = profile
        self._last_x: Number | None = None

    def admits(self, point: Point) -> bool:
        if self._profile.insertions == "increasing-x":
            return self._last_x is None or point[0] > self._last_x
        return not (self._profile.insertions == "first" and self.is_built)

    def releases(self, point: Point) -> bool:
        if self._profile.removals == "any":
            return True
        end = 0 if self._profile.removals == "oldest" else -1
        return bool(self.stored) and self.stored[end] == point

    def add(self, point: Point) -> None:
        self.stored.append(point)
        self._last_x = point[0]

    def drop(self, point: Point) -> None:
        if self._profile.removals == "newest":
            self.stored.pop()
        elif point in self.stored:  # `discard` may name one that is not
            self.stored.remove(point)
