"""The best failure so far, and the test that another trace has to pass to replace it."""

from collections.abc import Callable, Sequence

from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.budget import Budget
from adversarial._model.diagnosis import Diagnosis, FaultClass, Shape
from adversarial._model.operations import Operation
from adversarial._triage.diagnose import diagnose, is_alike
from adversarial._triage.simplicity import numbers_complexity
from adversarial._triage.traits import Trait, needs, traits_of

Run = Callable[[Sequence[Operation]], list[Failure]]
_KEPT_HARM = 0.6


class OutOfTime(Exception):
    pass


class ShrinkState:
    def __init__(self, failure: Failure, run: Run, budget: Budget) -> None:
        self._profile = failure.plan.profile
        self._run = run
        self._budget = budget
        self._tried: set[int] = set()
        self._keep(failure, diagnose(failure), anew=True)

    def attempt(self, operations: Sequence[Operation], *, reshapes: bool = False) -> bool:
        """Keep `operations` if they fail alike and as badly, and are simpler or have more area.

        When an attempt `reshapes` the figure, rounding must stay rounding, or the trace would
        drift to some other, grosser fault.
        """
        if not self._is_worth_a_run(operations):
            return False
        before = self.diagnosis
        for failure in self._failures(operations):
            if not is_alike(failure, self.best) or not self._is_as_bad(after := diagnose(failure)):
                continue
            if reshapes and before.fault_class == FaultClass.ROUNDING != after.fault_class:
                continue
            if after.shape < before.shape or self._is_simpler(trace_of(failure)):
                self._keep(failure, after, anew=after.gravity[:2] < before.gravity[:2])
                return True
        return False

    def attempt_other_query(self, query: Operation) -> bool:
        """Where a plainer query fails in the same state and class, the fault is in the state."""
        for failure in self._failures([*self.operations[:-1], query]):
            after = diagnose(failure)
            if failure.step.name == query.name and after.gravity[0] <= self.diagnosis.gravity[0]:
                self._keep(failure, after, anew=True)
                return True
        return False

    def _is_as_bad(self, after: Diagnosis) -> bool:
        """A far wrong hull that shrank into a sliver, or into rounding, would be a lost finding."""
        before = self.diagnosis
        if after.fault_class > before.fault_class or after.gravity[:2] > before.gravity[:2]:
            return False
        if after.gravity[:2] < before.gravity[:2]:
            return after.damage > 0 or not before.damage
        return after.damage >= self._least_damage

    def _is_worth_a_run(self, operations: Sequence[Operation]) -> bool:
        """A trace may gain no trait, since that could set off some other fault."""
        may_gain_area = self.diagnosis.shape != Shape.FAT and len(operations) > len(self.operations)
        if not (may_gain_area or len(operations) <= len(self.operations)):
            return False
        traits = needs(traits_of(operations, self._profile))
        allowed = self._present | ({Trait.FLAT} if self.diagnosis.shape != Shape.FAT else set())
        return traits <= allowed and (may_gain_area or self._is_simpler(operations, traits))

    def _is_simpler(
        self, operations: Sequence[Operation], traits: frozenset[Trait] | None = None
    ) -> bool:
        traits = needs(traits_of(operations, self._profile)) if traits is None else traits
        return _complexity(operations, traits) < self._complexity

    def _failures(self, operations: Sequence[Operation]) -> list[Failure]:
        if not self._budget.left:
            raise OutOfTime
        # By text, as -1 and -2 share a hash, and 0.0 and -0.0 too.
        key = hash(repr([(operation.name, operation.points) for operation in operations]))
        if key in self._tried:
            return []
        self._tried.add(key)
        # Planning drops whatever the profile forbids, and works the answers out again.
        return self._run(make_plan(operations, self._profile, LatticeHull).steps)

    def _keep(self, failure: Failure, diagnosis: Diagnosis, *, anew: bool) -> None:
        """The harm to keep is set `anew`, or it could ebb away by many small steps."""
        self.best, self.diagnosis = failure, diagnosis
        self.operations = trace_of(failure)
        self._present = traits_of(self.operations, self._profile)
        self.traits = needs(self._present)
        self._complexity = _complexity(self.operations, self.traits)
        if anew:
            self._least_damage = _KEPT_HARM * diagnosis.damage


def _complexity(operations: Sequence[Operation], traits: frozenset[Trait]) -> tuple[float, ...]:
    is_long = Trait.LONG_NUMBERS in traits
    return len(operations), is_long, len(traits), numbers_complexity(operations)
