"""From a failure that was seen once to a short trace that fails in a fresh process.

Many subjects have hidden state: a treap's priorities come from a generator that `reset` does not
reseed, so whether a trace fails depends on all that the process has run. That history is not
shrunk. Instead:

1. The trace is shrunk in a running process, where each candidate is run many times over and counts
   as failing if any run does. That gives a short trace that fails *sometimes*.
2. Its near variants are tried in fresh processes: other orders of insertion, which deal the same
   priorities to other points, and then a few insertions and a reset in front, which draw others.
3. Only if that fails too is a longer trace shrunk with a fresh process for every candidate. That
   is slow, but it also serves a subject whose `reset` leaves points behind.

No one is accused before the final trace has been planned by an oracle, has failed again at the
user's full limits, and has had a second oracle's agreement.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from random import Random

from adversarial._errors import Interrupted
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import CLEAR, make_plan
from adversarial._judge.trial import confirming_pace, require_second_opinion, run_trial, trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import SHORT_TRACE
from adversarial._model.operations import Operation
from adversarial._triage.runner import Runner
from adversarial._triage.shrinker import Shrunk, shrink
from adversarial._triage.symptoms import is_alike, is_runaway
from adversarial._triage.traits import Trait, needs, traits_of
from adversarial.faults import Hang, RaisedError
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import ProcessSubject

_REPEATS = 32
_REPEATS_TO_RECUR = (1, _REPEATS, 256)
_ORDERS = 48
_ORDERS_PER_PADDING = 4
_LONGEST_PADDING = 100
_CONFIRMING_RUNS = 3
_LEAST_SECONDS = 1.0


@dataclass(frozen=True)
class Suspect:
    """A failure as the search saw it."""

    failure: Failure
    family: str
    serial: int = 0  # of its trace
    history: Sequence[Sequence[Operation]] = ()  # the traces that the process had just run
    longest_wait: float = 0.0


@dataclass(frozen=True)
class Example:
    """A confirmed failure. `core` is the same without any padding for hidden state."""

    failure: Failure
    core: Shrunk
    intermittent: bool = False

    @property
    def roughness(self) -> tuple[bool, bool, int]:
        """Of two examples of one thing, the less rough is kept."""
        return self.intermittent, not self.core.is_minimal, self.failure.index

    @property
    def needs(self) -> frozenset[Trait]:
        return needs(traits_of(trace_of(self.core.failure), self.failure.plan.profile))


class Reproducer:
    def __init__(self, subject: ProcessSubject) -> None:
        self._subject = subject
        self._repeats = 1  # more, once the subject has shown hidden state

    def example(self, suspect: Suspect, seconds: float) -> Example | None:
        """None if a longer wait clears the subject, or a fault not surely its own never recurs."""
        seen, ends_at = suspect.failure, time.monotonic() + seconds
        runner, core = self._runner(suspect), Shrunk(seen)
        try:
            example = None
            for core in self._cores(runner, seen, ends_at):
                if example := self._confirmed_variant(runner, core, ends_at):
                    break
            example = example or self._shrunk_afresh(runner, suspect, core.failure, ends_at)
        except Interrupted:
            example = None
        # A wrong answer or an error is its own evidence. A process may be killed from outside.
        if not example and (seen.is_wrong_answer or isinstance(seen.fault, RaisedError)):
            example = Example(seen, Shrunk(seen), intermittent=True)
        if example and example.failure.is_wrong_answer:
            require_second_opinion(example.failure)
        return example

    def _runner(self, suspect: Suspect) -> Runner:
        failure, deadline = suspect.failure, self._subject.limits.deadline
        pace = Pace(deadline, awaits_growth=not isinstance(failure.fault, Hang))
        pace = pace.hastened(suspect.longest_wait * (1 if is_runaway(failure) else 4))
        return Runner(self._subject, pace, places_faults=failure.fault.fatal)

    def _cores(self, runner: Runner, seen: Failure, ends_at: float) -> Iterator[Shrunk]:
        """The failure shrunk in a running process; and again with repeats, if it had none."""
        if self._repeats == 1 and not seen.fault.fatal and runner.answers_vary(trace_of(seen)):
            self._repeats = _REPEATS
        for repeats in (r for r in _REPEATS_TO_RECUR if r >= self._repeats):
            if again := _alike(runner.failures(trace_of(seen), repeats), seen):
                self._repeats = max(self._repeats, min(repeats, _REPEATS))
                run = partial(runner.failures, repeats=repeats)
                yield shrink(again, run, max(0.0, ends_at - time.monotonic()))
                if repeats > 1:
                    return
            if repeats > 1 and time.monotonic() > ends_at:
                return

    def _confirmed_variant(self, runner: Runner, core: Shrunk, ends_at: float) -> Example | None:
        if example := self._confirmed(core.failure, core, runs=1):
            return example
        if self._repeats == 1:
            return None
        ends_at = max(ends_at, time.monotonic() + _LEAST_SECONDS)
        profile = self._subject.profile
        for trace in takewhile(lambda _: time.monotonic() < ends_at, _variants(core.failure)):
            steps = make_plan(trace, profile, LatticeHull).steps
            if failure := _alike(runner.failures_afresh(steps), core.failure):
                return self._confirmed(failure, core)
        return None

    def _shrunk_afresh(
        self, runner: Runner, suspect: Suspect, core: Failure, ends_at: float
    ) -> Example | None:
        seen = suspect.failure
        earlier = [step for trace in suspect.history for step in trace]
        repeated = [CLEAR, *trace_of(core)] * _REPEATS
        for trace in (trace_of(seen), repeated[1:], [*earlier, *seen.steps]):
            if failure := _alike(runner.failures_afresh(trace), seen):
                seconds = max(ends_at - time.monotonic(), _LEAST_SECONDS)
                shrunk = shrink(failure, runner.failures_afresh, seconds)
                example = self._confirmed(shrunk.failure, shrunk)
                if example is None and shrunk.failure is not failure:  # haste misled the shrinker
                    return self._confirmed(failure, Shrunk(failure))
                return example
        return None

    def _confirmed(
        self, failure: Failure, core: Shrunk, runs: int = _CONFIRMING_RUNS
    ) -> Example | None:
        subject = self._subject
        steps, pace = make_plan(trace_of(failure), subject.profile).steps, confirming_pace(subject)
        if is_runaway(failure):
            runs, pace = 1, replace(pace, lock_step_tail=len(steps) + 2)
        for run in range(runs):
            subject.refresh()
            if again := _alike(run_trial(subject, steps, pace).failures, failure):
                if again.index < core.failure.index:  # a fatal fault has now been placed
                    core = core._replace(failure=again)
                return Example(again, core, intermittent=run > 0)
        return None


def _alike(failures: Sequence[Failure], model: Failure) -> Failure | None:
    return next((failure for failure in reversed(failures) if is_alike(failure, model)), None)


def _variants(failure: Failure) -> Iterator[list[Operation]]:
    """Traces like the failure's that meet other hidden state in a fresh process, shortest first."""
    trace, rng = trace_of(failure), Random(0)
    opening = len(list(takewhile(lambda step: step.name == "insert", trace[:-1])))

    def orders(count: int) -> list[list[Operation]]:
        drawn = {tuple(rng.sample(range(opening), opening)): None for _ in range(count)}
        return [[*(trace[index] for index in order), *trace[opening:]] for order in drawn]

    yield from orders(_ORDERS)
    for size in range(1, _LONGEST_PADDING):
        padding = [*(Operation("insert", ((x, 0),)) for x in range(size)), CLEAR]
        others = orders(_ORDERS_PER_PADDING) if size + len(trace) < SHORT_TRACE else []
        yield from ([*padding, *order] for order in [trace, *others])
