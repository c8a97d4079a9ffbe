"""A trace fitted to a profile: what the subject is sent, with the oracle's answers."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from adversarial._judge.lattice import LatticeHull
from adversarial._judge.tolerance import JUDGED_QUERIES, Neighbourhood, may_seem_flat, reach_of
from adversarial._model.numerals import Point
from adversarial._model.operations import NEEDS_A_POINT, OK, UPDATES, Answer, Operation, perform
from adversarial._model.profile import Profile
from oracles import Oracle, SemiStaticHull
from oracles.plane import cross_sign

Opinion: TypeAlias = Oracle | LatticeHull

CLEAR = Operation("clear", (), OK)
NO_COPIES, NO_AREA = "copies are forbidden", "a hull has no area"  # reasons to skip
# Up to this size, a subject without `remove` is refilled with the survivors instead.
_REFILL_LIMIT = 64
_STAND_INS = {"covers": "locate", "locate": "covers"}
_TURNS_PER_QUERY = 4
_ALWAYS_ANSWERED = frozenset({"vertices", "covers", "locate"})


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

    def add(self, operation: Operation) -> None:
        nearest = self._profile.values.nearest
        points = tuple((nearest(x), nearest(y)) for x, y in operation.points)
        if points == operation.points:
            self.add_fitted(operation.name, points)
        else:
            self.plan.skipped["a number is outside the subject's type or range"] += 1

    def add_fitted(self, name: str, points: tuple[Point, ...]) -> None:
        if name == "insert":
            self.insert(points[0])
        elif name == "clear":
            self.hull, self._refill_due = self._new_hull(), False
            self._inserted = Neighbourhood(self._reach)
            self.plan.steps.append(CLEAR)
        elif name in UPDATES:
            self.remove(points[0], name)
        else:
            self.ask(name, points)

    def insert(self, point: Point) -> None:
        duplicates = self._profile.duplicates
        if duplicates == "multiset" or not self.hull.count(point):
            self.hull.insert(point)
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
        # What a removal does to a point that may have been merged with another is anyone's guess.
        is_crowded = self._reach and any(self._inserted.others_near(point))
        is_direct = not (is_crowded or self._refill_due)
        if name == "discard" and name in self._declared and is_direct:
            self.plan.steps.append(Operation(name, (point,), self._answer(name, (point,))))
        elif not self.hull.count(point):
            self.plan.skipped["the point to remove is absent"] += 1
        elif "insert" not in self._declared:
            self.hull.remove(point)
        elif "remove" in self._declared and is_direct:
            self.hull.remove(point)
            self.plan.steps.append(Operation("remove", (point,), OK))
        elif len(self.hull) <= _REFILL_LIMIT:
            self.hull.remove(point)
            self._refill_due = True

    def ask(self, name: str, points: tuple[Point, ...] = ()) -> None:
        """`covers` and `locate` stand in for each other. Any other undeclared query is dropped."""
        if name in _ALWAYS_ANSWERED and "insert" not in self._declared:
            self._ask_as_turns(points)
        if name not in self._declared:
            name = _STAND_INS.get(name, name)
            if name not in self._declared:
                return
        if reason := self._objection(name, points):
            self.plan.skipped[reason] += 1
            return
        expected = self._answer("locate" if name == "covers" else name, points)
        if name == "covers" and expected == "boundary" and self._profile.boundary == "unspecified":
            self.plan.skipped["the boundary rule is unspecified"] += 1
            return
        if self._refill_due:
            self._refill_due = False
            self.plan.steps += [CLEAR, *(Operation("insert", (p,), OK) for p in self.hull)]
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
        if self._reach and name not in JUDGED_QUERIES:
            return "a tolerance leaves the answer open"
        if name in _ALWAYS_ANSWERED:
            return None
        if not Operation(name, points).is_meaningful or (name in NEEDS_A_POINT and not len(hull)):
            return "the query has no answer"
        if name == "tangents" and profile.boundary != "closed" and hull.locate(points[0]) == 0:
            return "tangents from the boundary need the closed rule"
        if name in ("intersects", "intersection"):
            if not profile.flat and len(LatticeHull(points).vertices()) < 3:
                return NO_AREA
            if profile.duplicates == "forbidden" and len(set(points)) < len(points):
                return NO_COPIES
        return None

    def _answer(self, name: str, points: tuple[Point, ...]) -> Answer:
        if name == "orientation":
            return str(self._turn(*points))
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
