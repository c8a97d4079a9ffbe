"""The simplest failure so far, and the test that a simpler trace has to pass."""

import time
from collections.abc import Callable, Sequence

from adversarial._judge.grading import label_of
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import GRADES, ROUNDING
from adversarial._model.operations import Operation
from adversarial._triage.simplicity import numbers_complexity
from adversarial._triage.symptoms import HULL, area_of, is_alike, symptom
from adversarial._triage.traits import TIES, Trait, needs, traits_of

Run = Callable[[Sequence[Operation]], list[Failure]]
_VERTICES = Operation("vertices")


class OutOfTime(Exception):
    pass


class ShrinkState:
    def __init__(self, failure: Failure, run: Run, seconds: float) -> None:
        self.seen: set[str] = set()  # the other symptoms that parts of the trace have shown
        self._profile = failure.plan.profile
        self._run = run
        self._ends_at = time.monotonic() + seconds
        self._tried: dict[int, set[str]] = {}  # with their other symptoms
        self._first_traits = traits_of(trace_of(failure), self._profile)
        self._keep(failure)

    def attempt(self, operations: Sequence[Operation], *, reshapes: bool = False) -> bool:
        """Keep `operations` if they are simpler and fail alike.

        A grade may get worse but never milder. When an attempt `reshapes` the figure, rounding
        must stay rounding too, or the trace would drift to some other, grosser fault.
        """
        if not self._is_simpler(operations):
            return False
        for failure in self._failures(operations):
            if not is_alike(failure, self.best):
                continue
            severity = _severity(failure)
            drifted = reshapes and self._severity == GRADES.index(ROUNDING) != severity
            if severity >= self._severity and not drifted and self._is_simpler(trace_of(failure)):
                self._keep(failure)
                return True
        return False

    def attempt_other_query(self, query: Operation) -> bool:
        """Where a plainer query fails as badly in the same state, the fault is in the state."""
        for failure in self._failures([*self.operations[:-1], query]):
            if failure.step.name == query.name and _severity(failure) >= self._severity:
                self._keep(failure)
                return True
        return False

    def _is_simpler(self, operations: Sequence[Operation]) -> bool:
        """A trace may gain no trait, since that could set off some other fault."""
        if len(operations) > len(self.operations):
            return False
        traits = needs(traits_of(operations, self._profile))
        allowed = self.traits | {Trait.FLAT}
        if Trait.LONG_NUMBERS in self.traits:
            allowed |= self._first_traits & TIES
        return traits <= allowed and _complexity(operations, traits) < self._complexity

    def _failures(self, operations: Sequence[Operation]) -> list[Failure]:
        if time.monotonic() > self._ends_at:
            raise OutOfTime
        # By text, as -1 and -2 share a hash, and 0.0 and -0.0 too.
        key = hash(repr([(operation.name, operation.points) for operation in operations]))
        if key in self._tried:
            self.seen_lately |= self._tried[key]
            return []
        if area_of(self.best) != HULL and not self.best.fault.fatal:
            operations = [*operations, _VERTICES]
        # Planning drops whatever the profile forbids, and works the answers out again.
        failures = self._run(make_plan(operations, self._profile, LatticeHull).steps)
        others = self._tried[key] = {symptom(f) for f in failures if not is_alike(f, self.best)}
        self.seen |= others
        self.seen_lately |= others
        return failures

    def _keep(self, failure: Failure) -> None:
        self.best = failure
        self.seen_lately: set[str] = set()  # those since the trace last changed
        self.operations = trace_of(failure)
        self.traits = needs(traits_of(self.operations, self._profile))
        self._severity = _severity(failure)
        self._complexity = _complexity(self.operations, self.traits)


def _complexity(operations: Sequence[Operation], traits: frozenset[Trait]) -> tuple[float, ...]:
    special = len(traits - {Trait.FLAT})
    is_long = Trait.LONG_NUMBERS in traits
    return len(operations), is_long, special, numbers_complexity(operations)


def _severity(failure: Failure) -> int:
    return GRADES.index(label_of(failure)) if failure.is_wrong_answer else len(GRADES) - 1
