"""The search by whole sets, which is all that a static hull can be asked about.

A block of sets is drawn as one array and sent at once, and the subject works on the next block
while this one is screened. Only a few of its wrong answers go to the exact judge: the most harmful,
one at random, and one for each error. So a subject that rounds on half of the sets is searched as
fast as one that never does.

Where an answer is wrong, the search climbs: it sends near variants of the worst sets, and goes on
from those that do more harm. Kettner et al., "Classroom examples of robustness problems in
geometric computations", show by hand how one wrong turn grows into a lost corner.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from random import Random
from typing import NamedTuple

import numpy as np

from adversarial._judge.estimates import Places
from adversarial._judge.gate import Gate
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import Plan, make_plan
from adversarial._judge.screening import Block
from adversarial._judge.verdict import REFUSED, Failure, Verdict, compare
from adversarial._model.budget import Budget, Stopwatch
from adversarial._sets.drawing import Swarm, fitted, varied
from adversarial.faults import Fault
from adversarial.subjects._limits import Pace, is_runaway
from adversarial.subjects._process import REQUESTS_PER_PROCESS, ProcessSubject
from adversarial.subjects._sets import Answers, receive_sets, send_sets, trace_of_set

_BLOCKS_PER_CASE = 16
_FIXED_POINTS, _MOST_POINTS = 256, 8192  # in a block; the pipe holds one request of the most
_BLOCK_SECONDS = 0.03
_SEEDS = 8
_SETS_PER_SAMPLE = 150  # a larger block has its harmless errors judged only now and then
_FAT = 1e-3  # a thinner set's harm counts for less


class _Job(NamedTuple):
    block: Block
    features: Sequence[object] = ()  # of the swarm
    to_beat: float = 0.0  # the harm of the sets that it was varied from


class SetSearch:
    def __init__(
        self, subject: ProcessSubject, gate: Gate, pace: Callable[[float], Pace], *, fixed: bool
    ) -> None:
        """With `fixed`, no clock decides the sets. Otherwise blocks grow to fit the subject."""
        self._subject, self._gate, self._pace, self._fixed = subject, gate, pace, fixed
        self._swarm, self._has_erred = Swarm(), False
        self._points = 1 if subject.profile.costly or not fixed else _FIXED_POINTS

    def run(self, label: str, budget: Budget) -> Iterator[tuple[int, list[Verdict]]]:
        """For each block, how many sets were answered, and the verdicts on those worth a look."""
        self._rng = np.random.default_rng(Random(label).getrandbits(64))
        self._climbs: deque[_Job] = deque()
        if self._subject.requests_sent > REQUESTS_PER_PROCESS:
            self._subject.end_process()
        jobs = self._jobs(budget)
        job = next(jobs, None)
        while job:
            with (watch := Stopwatch()):
                following = next(jobs, None)
                answers = receive_sets(self._subject, job.block.sets, self._pace(_BLOCK_SECONDS))
            self._swarm.weigh(job.features, was_fatal=isinstance(answers, Fault))
            if isinstance(answers, Fault):
                if not self._fixed:  # so that the next loss takes fewer sets with it
                    self._points = 1 + self._points // 16
                yield from self._pursue(job.block.sets, answers, budget)
                return
            if not self._fixed:
                factor = min(2.0, _BLOCK_SECONDS / watch.seconds)
                self._points = min(_MOST_POINTS, 1 + int(factor * self._points))
            yield self._screen(job, answers)
            job = following or next(self._jobs(budget, blocks=0), None)

    def _jobs(self, budget: Budget, blocks: int = _BLOCKS_PER_CASE) -> Iterator[_Job]:
        """Each has been sent by the time that it is yielded."""
        while budget.left and (self._climbs or blocks):
            if self._climbs:
                job = self._climbs.popleft()
            else:
                blocks -= 1
                sets, features = self._swarm.draw(self._rng, self._points)
                job = _Job(self._block(sets), features)
            if len(job.block.sets):
                send_sets(self._subject, job.block.sets)
                yield job

    def _block(self, sets: Places) -> Block:
        profile = self._subject.profile
        return Block(fitted(self._rng, sets, profile.values), profile)

    def _screen(self, job: _Job, answers: Answers) -> tuple[int, list[Verdict]]:
        block, errors = job.block, answers.rings.errors
        rows, sizes, is_harmful = block.errors(answers.rings)
        is_new = block.passed_by_baseline(self._gate, rows, is_harmful)
        has_raised = np.isin(rows, list(errors))
        raised = {errors[row].detail: row for row in rows[is_new & has_raised].tolist()}
        kept = is_new & ~has_raised
        rows, sizes, is_harmful = rows[kept], sizes[kept], is_harmful[kept]
        scores = np.minimum(sizes, 1) * np.where(block.thickness[rows] > _FAT, 1, _FAT)
        worst = rows[np.argsort(-scores, kind="stable")[:_SEEDS]]
        picks = [*raised.values()][:_SEEDS] + [*worst[:1]] * bool(is_harmful.any())
        if self._rng.random() * len(block.sets) < _SETS_PER_SAMPLE:
            picks += [worst[0], self._rng.choice(rows)] if len(rows) else [0]
        verdicts = [self._judge(block.sets[row], answers, row) for row in dict.fromkeys(picks)]
        self._has_erred |= any(verdict.failures for verdict in verdicts)
        if self._has_erred and (best := scores.max(initial=0)) > 2 * job.to_beat:
            variants = self._block(varied(self._rng, block.sets[worst], self._points))
            self._climbs.append(_Job(variants, to_beat=best))
        documented = self._subject.profile.documented_errors
        refusals = sum(any(text in e.detail for text in documented) for e in errors.values())
        verdicts += [Verdict(skipped=Counter({REFUSED: refusals}))] * bool(refusals)
        return len(block.sets) - len(errors), verdicts

    def _plan(self, sets: Places) -> Plan:
        profile = self._subject.profile
        return make_plan(
            (s for row in sets for s in trace_of_set(row, profile)), profile, LatticeHull
        )

    def _judge(self, points: Places, answers: Answers, row: int) -> Verdict:
        plan = self._plan(points[None])
        replies = answers.replies(row, len(points))
        verdict = compare(plan, replies if len(replies) == len(plan.steps) else [])
        return replace(verdict, checked=0, answered=0, skipped=Counter())

    def _pursue(
        self, sets: Places, lost: Fault, budget: Budget
    ) -> Iterator[tuple[int, list[Verdict]]]:
        """Find the set that ended the process. If none does alone, the whole block is the trace."""
        subject = self._subject
        if not lost.fatal:  # it refused the request itself, as under some `--profile`s
            subject.profile = replace(subject.profile, blocks=False)
            return
        pace = self._pace(_BLOCK_SECONDS)
        pace = subject.hastened(pace, _BLOCK_SECONDS) if is_runaway(lost) else pace
        for single in takewhile(lambda _: budget.left, sets[:, None] if len(sets) > 1 else ()):
            send_sets(subject, single)
            if isinstance(answers := receive_sets(subject, single, pace), Fault):
                sets, lost = single, answers
                break
        else:
            if is_runaway(lost) and len(sets) > 1:  # it was only slow
                return
        plan = self._plan(sets)
        yield 0, [Verdict(failures=[Failure(plan, len(plan.steps) - 1, lost)])]
