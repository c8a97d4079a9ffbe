"""Experiments on a shrunk finding: which of its traits it needs, and a predicate's grid of ulps."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from adversarial._errors import AuditError, Interrupted
from adversarial._judge.grading import label_of
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import run_trial, trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import ROUNDING, SHORT_TRACE, SMALL_INTEGERS, Finding
from adversarial._model.numerals import SMALL_INTEGER_LIMIT, Number, Point, magnitude
from adversarial._model.operations import Operation
from adversarial._report.case import case_of
from adversarial._report.grid import NO_ANSWER, SIGNS, exact_rows, triples_around
from adversarial._triage.arithmetic import depends_on_values
from adversarial._triage.runner import Runner
from adversarial._triage.symptoms import symptom
from adversarial._triage.traits import TIES, Trait, needs, traits_of
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import ProcessSubject

_VARIANTS = 24  # that are run for each question
_DRAWS = 160
_LEAST_SECONDS = 0.5
_GRID_SECONDS = 2.0  # even once the budget is spent, since the grid is the finding's picture


def with_evidence(
    findings: Sequence[Finding], subject: ProcessSubject, seconds: float
) -> list[Finding]:
    """The same findings, each naming only the traits without which it did not fail."""
    ends_at = time.monotonic() + max(seconds, _LEAST_SECONDS)

    def examined(finding: Finding) -> Finding:
        trial = _Trial(finding, subject, ends_at)
        with suppress(Interrupted, AuditError, TimeoutError):
            trial.run()
        return replace(finding, traits=trial.named(), grid=trial.grid, arithmetic=trial.arithmetic)

    return list(map(examined, sorted(findings, key=lambda finding: finding.gravity)))


class _Trial:
    def __init__(self, finding: Finding, subject: ProcessSubject, ends_at: float) -> None:
        self.grid: dict[str, Any] | None = None
        self.arithmetic = finding.arithmetic
        self._finding, self._subject, self._ends_at = finding, subject, ends_at
        self._operations = case_of(finding).operations
        self._rng = Random(0)
        # Shrinking has tried to do without every other trait, but it flattens a hull by itself.
        self._needed = set(finding.traits) - {Trait.FLAT}

    def run(self) -> None:
        finding, last = self._finding, self._operations[-1]
        if finding.kind in ("hang", "memory") or finding.operations > SHORT_TRACE:
            return
        if last.name == "orientation":
            self.grid = self._telling_grid(last.points)
        elif finding.minimal and not finding.intermittent:
            if finding.grade == SMALL_INTEGERS and Trait.NEGATIVE_ZERO not in finding.traits:
                self._check_time()
                pace = Pace(self._subject.limits.deadline)
                runner = Runner(self._subject, pace, places_faults=False)
                self.arithmetic = depends_on_values(self._operations, runner)
            if Trait.FLAT in finding.traits and not self._fails_with_area():
                self._needed.add(Trait.FLAT)
            self._break_ties()

    def named(self) -> list[str]:
        """Less the traits that another one implies."""
        inserted = [repr(step.points) for step in self._operations if step.name == "insert"]
        implied = set()
        if self._needed & {Trait.TINY_NUMBERS, Trait.HUGE_NUMBERS}:
            implied.add(Trait.LONG_NUMBERS)
        if Trait.NEGATIVE_ZERO in self._needed and len(set(inserted)) == len(inserted):
            implied.add(Trait.COPIES)
        if Trait.MANY_POINTS in self._needed:  # among so many, ties cannot be told from chance
            implied |= TIES
        return sorted(map(str, self._needed - implied))

    def _fails_with_area(self) -> bool:
        had = self._traits(self._operations)
        variants = (v for v in self._widened() if self._traits(v) <= had - {Trait.FLAT})
        return any(map(self._fails, islice(variants, _VARIANTS)))

    def _widened(self) -> Iterator[list[Operation]]:
        """With up to three more points, of about the same size as the others."""
        values, rng = self._subject.profile.values, self._rng
        reach = _reach(self._operations)
        unit = 1 if Trait.LONG_NUMBERS not in self._needed else Fraction(reach) / 4
        span = 4 if unit != 1 else min(2 * int(reach) + 6, SMALL_INTEGER_LIMIT)
        for _ in range(_DRAWS):
            drawn = [values.nearest(unit * rng.randint(-span, span)) for _ in range(6)]
            points = list(zip(drawn[::2], drawn[1::2], strict=True))[: rng.randint(1, 3)]
            at = rng.choice((0, len(self._operations) - 1))
            added = [Operation("insert", (point,)) for point in points]
            yield [*self._operations[:at], *added, *self._operations[at:]]

    def _break_ties(self) -> None:
        """Enlarge the figure and nudge its points. Copies stay together, and -0.0 stays put."""
        if not self._needed & TIES:
            return
        scale = min(24, SMALL_INTEGER_LIMIT // (int(_reach(self._operations)) + 2))
        current = _moved(self._operations, {}, max(scale, 1))
        ties, runs = self._traits(current) & TIES, 0
        for _ in range(_DRAWS):
            variant = _moved(current, self._nudges(current, max(1, scale // 6)))
            if (left := self._traits(variant) & TIES) < ties:
                if self._fails(variant):
                    current, ties = variant, left
                    self._needed -= TIES - left
                if not ties or (runs := runs + 1) == 2 * _VARIANTS:
                    return

    def _nudges(self, operations: Sequence[Operation], room: int) -> dict[Point, tuple[int, int]]:
        points, rng = [point for step in operations for point in step.points], self._rng
        pinned = {(p, k) for p in points for k in (0, 1) if not p[k] and math.copysign(1, p[k]) < 0}
        share = rng.choice((0.2, 0.5, 1))

        def nudge(point: Point, axis: int) -> int:
            is_free = (point, axis) not in pinned and rng.random() < share
            return rng.randint(-room, room) if is_free else 0

        return {point: (nudge(point, 0), nudge(point, 1)) for point in points}

    def _traits(self, operations: Sequence[Operation]) -> frozenset[Trait]:
        return needs(traits_of(operations, self._subject.profile))

    def _fails(self, operations: Sequence[Operation]) -> bool:
        """Whether the subject fails in the same way, and on all of `operations`."""
        self._check_time()
        subject = self._subject
        steps = make_plan(operations, subject.profile, LatticeHull).steps
        failures = run_trial(subject, steps, Pace(subject.limits.deadline)).failures
        return any(self._is_alike(f) and len(trace_of(f)) == len(operations) for f in failures)

    def _is_alike(self, failure: Failure) -> bool:
        is_rounding = failure.is_wrong_answer and label_of(failure) == ROUNDING
        finding = self._finding
        return symptom(failure) == finding.summary and is_rounding == (finding.grade == ROUNDING)

    def _telling_grid(self, points: Sequence[Point]) -> dict[str, Any] | None:
        """Around whichever point shows the most kinds of answer, and then the most errors."""
        grids, ends_at = [], self._ends_at
        self._ends_at = max(ends_at, time.monotonic() + _GRID_SECONDS)
        with suppress(TimeoutError):
            for moved in range(len(points)):
                triples = triples_around(points, moved, self._subject.profile.values)
                rows = [self._answers(row) for row in triples]
                cells = list(zip("".join(rows), "".join(exact_rows(triples)), strict=True))
                merit = len(set(cells)), sum(said != true for said, true in cells)
                grids.append((merit, -moved, rows))
                self._ends_at = ends_at
        return {"moved": -max(grids)[1], "rows": max(grids)[2]} if grids else None

    def _answers(self, triples: Sequence[tuple[Point, ...]]) -> str:
        self._check_time()
        replies = self._subject.exchange([Operation("orientation", points) for points in triples])
        signs = {str(sign): mark for sign, mark in SIGNS.items()}
        marks = (signs.get(r, NO_ANSWER) if isinstance(r, str) else NO_ANSWER for r in replies)
        return "".join(marks).ljust(len(triples), NO_ANSWER)

    def _check_time(self) -> None:
        if time.monotonic() > self._ends_at:
            raise TimeoutError


def _reach(operations: Sequence[Operation]) -> Number:
    sizes = (magnitude(value) for step in operations for point in step.points for value in point)
    return max(sizes, default=0) or 1


def _moved(
    operations: Sequence[Operation], nudges: dict[Point, tuple[int, int]], scale: int = 1
) -> list[Operation]:
    def moved(point: Point) -> Point:
        pairs = zip(point, nudges.get(point, (0, 0)), strict=True)
        x, y = (scale * value + by if by else scale * value for value, by in pairs)  # -0.0 + 0 is 0
        return x, y

    return [
        Operation(name, points if name == "extreme" else tuple(map(moved, points)))
        for name, points, _ in operations
    ]
