"""Which failures count: those past the allowed harm, and those that a baseline does not share."""

from collections.abc import Sequence
from dataclasses import replace

from adversarial._judge.grading import grade
from adversarial._judge.habits import learns_closed_rings
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import Planner
from adversarial._judge.trial import between_resets, run_trial, trace_of
from adversarial._judge.verdict import Failure, Verdict
from adversarial._model.diagnosis import SMALL_INTEGERS
from adversarial._model.operations import Operation
from adversarial.subjects._limits import Pace, is_runaway
from adversarial.subjects._process import ProcessSubject

_RIGHT, _HARMLESS, _HARMFUL = range(3)
# Two copies of one random subject fail and pass in all of these by chance once in 4^10, at most.
_DUELS = 10
_STEPS_PER_DUEL = 4000  # a trace that fails only sometimes is repeated up to this


class Gate:
    def __init__(
        self, allowed_harm: float | None = None, baseline: ProcessSubject | None = None
    ) -> None:
        self.allowed_harm = allowed_harm
        self.baseline = baseline
        self.baseline_rounds = False  # it has shown a harmless error, on whatever trace
        self._has_told_apart = False  # the two, so that they cannot be the same code
        self.baseline_pace = Pace(baseline.limits.deadline if baseline else 0)

    def admitted(self, failures: Sequence[Failure]) -> list[Failure]:
        """Those that count, of the failures of one run. With a baseline it is a first opinion."""
        if self.allowed_harm is not None or self.baseline_rounds:
            failures = [failure for failure in failures if not self.is_rounding(failure)]
        if not (self.baseline and failures):
            return list(failures)
        levels = self._baseline_levels(max(failures, key=lambda failure: failure.index).steps)
        return [failure for failure in failures if levels[failure.index] < self._level(failure)]

    def is_shared_at_times(self, failure: Failure) -> bool:
        """Whether the baseline fails there too when asked over and over, as a random one may."""
        if not self.baseline:
            return False
        steps = failure.steps
        levels = self._baseline_levels(steps * (1 + _STEPS_PER_DUEL // 4 // len(steps)))
        return max(levels[len(steps) - 1 :: len(steps)]) >= self._level(failure)

    def is_rounding(self, failure: Failure) -> bool:
        """Or within the allowed harm. No error on small integers is put down to rounding."""
        return self._level(failure) == _HARMLESS and grade(failure).name != SMALL_INTEGERS

    def confirms(self, failure: Failure, subject: ProcessSubject, *, intermittent: bool) -> bool:
        """Whether the subject fails on this trace each time, and the baseline never does.

        Hidden state or chance may make one run of the same code fail and another pass. So both
        get the same requests in fresh processes, several times over.
        """
        if not self.baseline:
            return True
        steps, level = between_resets(trace_of(failure))[:-1], self._level(failure)
        steps *= 1 + intermittent * _STEPS_PER_DUEL // len(steps)
        pace = Pace(subject.limits.deadline)
        self.baseline_pace = pace
        if is_runaway(failure.fault):  # it has had its full time already
            pace = replace(subject.hastened(pace, 0), awaits_growth=False)
        for _ in range(1 if self._has_told_apart else _DUELS):
            self.baseline.refresh()
            if max(self._baseline_levels(steps, unasked=_RIGHT)) >= level:
                return False
            subject.refresh()
            again = run_trial(subject, steps[1:], pace).failures
            if not any(self._level(each) >= level for each in again):
                return False
        self._has_told_apart = True
        return True

    def _level(self, failure: Failure) -> int:
        harm = grade(failure).harm if failure.is_wrong_answer else None
        return _HARMLESS if harm is not None and harm <= (self.allowed_harm or 0) else _HARMFUL

    def _baseline_levels(self, steps: Sequence[Operation], unasked: int = _HARMFUL) -> list[int]:
        """How it does on each of `steps`, which open with a reset. It has a profile of its own."""
        assert self.baseline
        planner, places = Planner(self.baseline.profile, LatticeHull), {0: 0}
        for index, step in enumerate(steps[1:], 1):
            before = len(planner.plan.steps)
            planner.add(step)
            if len(planner.plan.steps) > before:
                places[index] = len(planner.plan.steps)
        verdict = run_trial(self.baseline, planner.plan.steps, self.baseline_pace)
        if learns_closed_rings(self.baseline, verdict.failures):
            return self._baseline_levels(steps, unasked)
        levels = self._levels(verdict)
        return [
            levels.get(places[index], _HARMFUL) if index in places else unasked
            for index in range(len(steps))
        ]

    def _levels(self, verdict: Verdict) -> dict[int, int]:
        assert self.baseline
        levels = {i: _RIGHT for i in range(len(verdict.steps)) if i not in verdict.unanswered}
        for failure in verdict.failures:
            levels[failure.index] = self._level(failure)
            self.baseline_rounds |= self.is_rounding(failure)
            if is_runaway(failure.fault):  # the next need not be waited out
                self.baseline_pace = self.baseline.hastened(self.baseline_pace, 0)
        return levels
