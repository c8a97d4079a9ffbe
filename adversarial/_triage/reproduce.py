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
user's full limits, and has had a second oracle's agreement. A failure that never comes again is
reported, as intermittent, only if it cannot have come from outside the subject.
"""

import re
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile
from random import Random
from typing import NamedTuple

from adversarial._errors import Interrupted
from adversarial._judge.gate import Gate
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import CLEAR, make_plan
from adversarial._judge.trial import confirming_pace, require_second_opinion, run_trial, trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.budget import Budget
from adversarial._model.findings import SHORT_TRACE
from adversarial._model.operations import Operation
from adversarial._triage.diagnose import is_alike
from adversarial._triage.runner import Runner
from adversarial._triage.shrinker import Shrunk, shrink
from adversarial.faults import Crash, Hang
from adversarial.subjects._limits import Pace, is_runaway
from adversarial.subjects._process import ProcessSubject

History = Callable[[], list[Operation]]  # what the process had run just before
_REPEATS = (1, 32, 256)  # of a trace, until it fails again
_ORDERS = 48
_LONGEST_PADDING = 100
_CONFIRMING_RUNS = 3
_OWN_SIGNALS = (signal.SIGSEGV, signal.SIGABRT, signal.SIGFPE, signal.SIGILL, signal.SIGBUS)


class Example(NamedTuple):
    """A confirmed failure. `core` is the same without any padding for hidden state."""

    failure: Failure
    core: Shrunk
    intermittent: bool = False


class Reproducer:
    def __init__(self, subject: ProcessSubject, gate: Gate) -> None:
        self.usual_wait = 0.0  # for one of the subject's replies, in the search
        self._subject, self._gate = subject, gate
        self._has_hidden_state = False

    def example(self, seen: Failure, history: History, budget: Budget) -> Example | None:
        """None if a longer wait clears the subject, or a fault not surely its own never recurs."""
        pace = Pace(self._subject.limits.deadline, awaits_growth=not isinstance(seen.fault, Hang))
        hasty = self._subject.hastened(
            pace, self.usual_wait * (1 if is_runaway(seen.fault) else 10)
        )
        # A sanitizer takes its time to write a stack, and that must not pass for a hang.
        pace = (
            replace(hasty, timeout=pace.timeout / 2)
            if seen.fault.stack and seen.fault.fatal
            else hasty
        )
        runner = Runner(self._subject, self._gate, pace, places_faults=seen.fault.fatal)
        example, core = None, Shrunk(seen)
        with suppress(Interrupted):
            for core in self._cores(runner, seen, budget):
                if example := self._confirmed_variant(runner, core, budget):
                    break
            example = example or self._shrunk_afresh(runner, seen, history, core.failure, budget)
        if not example and _is_own_evidence(seen):
            example = Example(core.failure, core, intermittent=True)
        if example and example.failure.is_wrong_answer:
            require_second_opinion(example.failure)
        return example

    def _cores(self, runner: Runner, seen: Failure, budget: Budget) -> Iterator[Shrunk]:
        """The failure shrunk in a running process; and again with repeats, if it had none."""
        if not (self._has_hidden_state or seen.fault.fatal):
            self._has_hidden_state = runner.answers_vary(trace_of(seen))
        for repeats in _REPEATS[self._has_hidden_state :]:
            if again := _alike(runner.failures(trace_of(seen), repeats), seen):
                self._has_hidden_state |= repeats > 1
                yield shrink(again, partial(runner.failures, repeats=repeats), budget)
            if repeats > 1 and (again or not budget.left):
                return

    def _confirmed_variant(self, runner: Runner, core: Shrunk, budget: Budget) -> Example | None:
        if example := self._confirmed(core.failure, core, runs=1):
            return example
        budget = budget.part(least=1)
        variants = _variants(core.failure) if self._has_hidden_state else ()
        for trace in takewhile(lambda _: budget.left, variants):
            steps = make_plan(trace, self._subject.profile, LatticeHull).steps
            if failure := _alike(runner.failures_afresh(steps), core.failure):
                return self._confirmed(failure, core)
        return None

    def _shrunk_afresh(
        self, runner: Runner, seen: Failure, history: History, core: Failure, budget: Budget
    ) -> Example | None:
        repeated = [CLEAR, *trace_of(core)] * _REPEATS[1]
        for trace in (trace_of(seen), repeated[1:], [*history(), *seen.steps]):
            if failure := _alike(runner.failures_afresh(trace), seen):
                shrunk = shrink(failure, runner.failures_afresh, budget.part(least=1))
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
        if is_runaway(failure.fault):
            runs, pace = 1, replace(pace, lock_step_tail=len(steps) + 2)
        for run in range(runs):
            subject.refresh()
            if again := _alike(run_trial(subject, steps, pace).failures, failure):
                if again.index < core.failure.index:  # a fatal fault has now been placed
                    core = core._replace(failure=again)
                return Example(again, core, intermittent=run > 0)
        return None


def _is_own_evidence(failure: Failure) -> bool:
    """A process may be starved or killed from outside, but no one else makes it segfault."""
    fault = failure.fault
    if not isinstance(fault, Crash):
        return failure.is_wrong_answer
    numbers = re.findall(r"killed by signal (\d+)", fault.detail)
    return not fault.fatal or bool(fault.stack) or any(int(n) in _OWN_SIGNALS for n in numbers)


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
        others = orders(4) if size + len(trace) < SHORT_TRACE else []
        yield from ([*padding, *order] for order in [trace, *others])
