"""A Hypothesis state machine that holds a user's hull class to the oracles."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from adversarial._errors import AuditError
from adversarial._judge.conventions import accepts, in_subject_numbers, shown_expectation
from adversarial._judge.halves import SIDE_OF_QUERY, chain_of
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import Planner, follow, make_plan
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import (
    ENVELOPE_QUERIES,
    SIGNATURES,
    Answer,
    Operation,
    format_operation,
    perform,
)
from adversarial._model.profile import Profile
from adversarial.strategies import _layouts
from adversarial.strategies._layouts import Update
from adversarial.strategies._points import profile_from
from adversarial.subjects._server import profile_of
from fdh.float_mode import default_mode, in_default_mode
from oracles import GrahamHull, SemiStaticHull
from oracles.plane import exact

_BURST = 12


def hull_machine(hull_class: Callable[[], Any], /, **profile: Any) -> type[RuleBasedStateMachine]:
    """A state machine that updates a `hull_class()` and compares its answers with the oracles'.

    The class is one that `fdh-audit run --subject` takes: it has `insert(point)`, and any of the
    other methods of `fdh.ExactHull`. Its `profile` dictionary says what it promises, and keywords
    override that. A wrong answer fails the test only if both oracles agree on the right one. The
    hull runs in the test's own process, so nothing guards against a hang.

    Bind `.TestCase` to a name that starts with `Test`, and pytest or unittest runs it.

    >>> from fdh import ExactHull
    >>> class Forgetful(ExactHull):
    ...     def remove(self, point):
    ...         pass
    >>> machine = hull_machine(Forgetful, numbers="int32", operations=["insert", "remove", "len"])
    >>> machine.TestCase().runTest()  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: len(): expected 0, got 1, with the points []...
    """
    sample = hull_class()
    promises = profile_from(profile, profile_of(sample, getattr(hull_class, "__name__", "hull")))
    if not promises.queries:
        raise TypeError(f"{promises.name} has no query, such as `vertices` or `covers`, to check")

    layouts = st.shared(_layouts.layouts(promises.values))  # one for all the steps of an example
    wishes = st.lists(_layouts.wishes(promises), min_size=1, max_size=_BURST)
    # Under an order of insertion, one burst leaves no room for the next. So each starts afresh.
    restarts = promises.insertions != "any"

    @st.composite
    def bursts(draw: st.DrawFn) -> list[Update]:
        stored = () if restarts else draw(st.runner()).referee.stored.elements()
        return _layouts.lawful_updates(promises, stored, draw(layouts), draw(wishes))

    class HullMachine(RuleBasedStateMachine):
        def __init__(self) -> None:
            super().__init__()
            self.referee = _Referee(hull_class, promises)

        @initialize(points=_layouts.point_lists(layouts, 0, _BURST))
        def start(self, points: list[Point]) -> None:
            """Drawing the layout here keeps it in place when shrinking deletes other steps."""
            self.update([("insert", point) for point in points])

        @rule(updates=bursts())
        def update(self, updates: list[Update]) -> None:
            """A hull that lasts gets no query between them, so that work it puts off piles up."""
            if restarts and self.referee.has_played:
                self.referee.play([Operation("clear")])
            for index, (name, point) in enumerate(updates, 1):
                self.referee.play([Operation(name, (point,))])
                is_building = promises.insertions == "first" and name == "insert"
                if restarts and not is_building and index < len(updates):
                    self.ask([point])
            self.ask([point for _, point in updates[-1:]])

        @rule(points=_layouts.point_lists(layouts, 1, 4))
        def ask(self, points: list[Point]) -> None:
            self.referee.play(list(_queries(promises, points, self.referee.stored)))

        @precondition(lambda _: "discard" in promises.operations)
        @rule(points=_layouts.point_lists(layouts, 1, 4))
        def discard(self, points: list[Point]) -> None:
            self.referee.play([Operation("discard", (point,)) for point in points])
            self.ask(points)

        @precondition(lambda self: self.referee.stored and hasattr(sample, "clear"))
        @rule()
        def clear(self) -> None:
            self.referee.play([Operation("clear")])
            self.ask([])

    # To explain a failure, Hypothesis would trace every line of the oracles, which is very slow.
    usual = HullMachine.TestCase.settings
    phases = [phase for phase in usual.phases if phase != Phase.explain]
    HullMachine.TestCase.settings = settings(usual, phases=phases)
    return HullMachine


def _queries(
    profile: Profile, points: Sequence[Point], stored: Iterable[Point]
) -> Iterator[Operation]:
    """Each declared query that `points` are enough for."""
    for name in profile.queries:
        wanted = SIGNATURES[name].points
        if name == "extreme":
            yield from (Operation(name, (way,)) for way in _directions(profile, points))
        elif name in ENVELOPE_QUERIES:
            xs = [*_near_breakpoints(profile, stored, SIDE_OF_QUERY[name]), *(x for x, _ in points)]
            yield from (Operation(name, ((x, 1),)) for x in xs)
        elif wanted == 1:
            yield from (Operation(name, (point,)) for point in points)
        elif wanted is None or wanted <= len(points):
            yield Operation(name, tuple(points[:wanted]))


@in_default_mode
def _directions(profile: Profile, points: Sequence[Point]) -> list[Point]:
    """The axes, and the normal of a line through two points. Along these, stored points tie."""
    ways: list[Point] = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    if len(points) > 1:
        (ax, ay), (bx, by) = map(exact, points[:2])
        ways = [(ay - by, bx - ax), *points[2:]]
    return [(profile.values.nearest(x), profile.values.nearest(y)) for x, y in ways]


@in_default_mode
def _near_breakpoints(profile: Profile, lines: Iterable[Point], side: str) -> list[Number]:
    """At each, a step to either side, and as far off as a `float` may misplace it."""
    values, xs = profile.values, list[Number]()
    for (k, m), (next_k, next_m) in pairwise(
        map(exact, chain_of(LatticeHull(lines).vertices(), side))
    ):
        crossing = (m - next_m) / (next_k - k)
        xs += [values.step(values.nearest(crossing), way) for way in (-1, 0, 1)]
        xs += [values.nearest(crossing * (1 + Fraction(way, 2**30))) for way in (-1, 1)]
    return list(dict.fromkeys(xs))


class _Referee:
    """Sends a hull whatever its profile allows, and judges the answers as the auditor does.

    Only the hull runs in the floating-point mode that its library may have set.
    """

    def __init__(self, new_hull: Callable[[], Any], profile: Profile) -> None:
        self.stored: Counter[Point] = Counter()
        self.has_played = False
        self._new_hull = new_hull
        self._hull = new_hull()
        self._profile = profile
        self._planner = Planner(profile, SemiStaticHull)
        self._is_state_known = True

    def play(self, operations: Sequence[Operation]) -> None:
        for step in self._plan(operations):
            self.has_played = True
            answer = self._answer(step)
            with default_mode():
                if answer is not None and not accepts(step, answer, self._profile, self.stored):
                    self._require_second_opinion(step)
                    raise AssertionError(self._complaint(step, answer))
                follow(self.stored, step, self._profile)

    @in_default_mode
    def _plan(self, operations: Sequence[Operation]) -> list[Operation]:
        self._planner.plan.steps = []
        for operation in operations:
            self._planner.add(operation)
        return self._planner.plan.steps

    def _require_second_opinion(self, step: Operation) -> None:
        refill = [Operation("insert", (point,)) for point in self.stored.elements()]
        profile = replace(self._profile.in_any_order(), flat=True)
        if make_plan([*refill, step], profile, GrahamHull).steps[-1] != step:
            raise AuditError(f"a fault in fdh: its oracles disagree on {format_operation(step)}")

    def _answer(self, step: Operation) -> Answer | None:
        """None where there is nothing to judge. Any error that is not documented goes on up."""
        if not self._is_state_known:
            return None
        try:
            if step.name == "clear":
                if hasattr(self._hull, "clear"):
                    self._hull.clear()
                else:
                    self._hull = self._new_hull()
                return None
            answer = perform(self._hull, step)
            return in_default_mode(in_subject_numbers)(step, answer, self._profile)
        except Exception as error:
            text = f"{type(error).__name__}: {error}"
            if not any(documented in text for documented in self._profile.documented_errors):
                raise
            self._is_state_known = step.is_query
            return None

    def _complaint(self, step: Operation, answer: Answer) -> str:
        is_a_count = step.name in ("len", "count")
        expected = step.expected if is_a_count else shown_expectation(step, self._profile)
        call = f"{step.name}({', '.join(map(repr, step.arguments))})"
        points = sorted(self.stored.elements())
        return (
            f"{call}: expected {_shown(expected)}, got {_shown(answer)}, with the points {points}"
        )


def _shown(answer: Answer | None) -> str:
    if isinstance(answer, tuple):
        return "[" + ", ".join(f"({x}, {y})" for x, y in answer) + "]"
    return str(answer)
