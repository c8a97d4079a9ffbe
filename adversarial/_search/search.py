"""Run one shard's cases on one subject until the budget is spent."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from random import Random
from typing import TYPE_CHECKING

from adversarial._judge.gate import Gate
from adversarial._judge.plan import Plan
from adversarial._judge.trial import run_trial
from adversarial._model.budget import Budget
from adversarial._search.images import images_of
from adversarial._search.schedule import Case, Shard, cases
from adversarial._search.stream import Outcome, Stream
from adversarial.families import FAMILIES, Family
from adversarial.subjects._limits import Limits, Pace
from adversarial.subjects._process import ProcessSubject

if TYPE_CHECKING:
    from adversarial._search.sets import SetSearch

_SETS = FAMILIES["rounded-figures"]
_OPENING_IMAGES, _IMAGES = 4, 8  # of a case, for a quick subject
_MOST_IMAGES = 20  # of a walk, for a very quick one
_QUICK_RATE, _VERY_QUICK_RATE = 40_000, 200_000  # requests for each second that we wait
_WARM_UP_SECONDS = 0.15
_SPEED_CHECKS = (4, 16, 64)  # after so many extras; fixed, so that a seed repeats its cases
_LONG_CASE_SHARE = 0.7
_SETS_PER_TRACES = 8  # in time, for a static subject once every family has had its turn


@dataclass(frozen=True)
class Campaign:
    """What to search for, and for how long."""

    families: Sequence[Family]
    seed: int
    budget: float
    limits: Limits = field(default_factory=Limits)
    shard: Shard = field(default_factory=Shard)
    rounds: float = math.inf
    first: bool = False  # stop at the first finding
    skipped_labels: frozenset[str] = frozenset()  # findings with these are left out
    allowed_harm: float | None = None


class Search:
    """It knows nothing of findings. Its caller sets `pace` and `has_failed` by what they show."""

    def __init__(
        self, subject: ProcessSubject, campaign: Campaign, budget: Budget, gate: Gate | None = None
    ) -> None:
        self.pace = Pace(subject.limits.deadline)
        self.is_hasty = False  # a runaway is known, and waiting out each would eat the budget
        self.has_failed = self.has_rounded = False
        self.stream = Stream(subject, budget)
        self._subject, self._campaign, self._budget = subject, campaign, budget
        self._gate = gate or Gate()
        self._is_timed = campaign.rounds == math.inf
        self._takes_extras = self._is_timed and not subject.profile.costly
        self._walk_images = _IMAGES
        self._extras = 0
        self._long_cases_due = sum(family.long for family in campaign.families)

    def outcomes(self) -> Iterator[Outcome]:
        """The subject is free for other work once `stream.drain` has been gone through."""
        campaign, labels, walked = self._campaign, count(), set[Family]()
        in_traces = in_sets = 0.0  # seconds, weighed by the share that sets should have
        for case in cases(campaign.families, campaign.seed, campaign.shard, campaign.rounds):
            if not self._budget.left:
                break
            # Most walks meet a hang that is known, and the other families have yet to run.
            is_wasteful = (
                self.is_hasty and self._is_timed and not case.round and case.family in walked
            )
            walked.update([case.family] * case.is_walk)
            if (self._takes_extras or not case.is_extra) and not is_wasteful:
                left = self._budget.left
                yield from self._run(case)
                in_traces += (left - self._budget.left) * self._share_of_sets(case)
            while in_sets < in_traces and (left := self._budget.left):
                label = f"{campaign.seed} {campaign.shard} sets {next(labels)}"
                yield from self._run(Case(_SETS, label, case.round, is_extra=True))
                in_sets += left - self._budget.left
        yield from self.stream.drain()

    def _share_of_sets(self, case: Case) -> float:
        """Whole sets are extras for a static hull, and for any other that has rounded."""
        subject = self._subject
        if not (self._is_timed and subject.takes_sets and _SETS in self._campaign.families):
            return 0
        if subject.profile.static:
            return _SETS_PER_TRACES if case.round else 1 / (1 + self.is_hasty)
        return self.has_rounded / 2

    def _run(self, case: Case) -> Iterator[Outcome]:
        profile = self._subject.profile
        if case.family is _SETS and self._subject.takes_sets and (profile.static or case.is_extra):
            yield from self.stream.drain()
            # A case ends before its outcomes are handed on, as the subject is never idle in it.
            blocks = list(self._sets.run(case.label, self._budget))
            verdicts = [verdict for _, verdicts in blocks for verdict in verdicts]
            yield Outcome(case, verdicts, sets=sum(count for count, _ in blocks))
            return
        plan = case.plan(profile, has_failed=self.has_failed and self._is_timed)
        yield Outcome(case, skipped=plan.skipped)
        if case.family.long:
            yield from self.stream.drain()
            yield self._run_long(case, plan)
            return
        self.stream.pace = self._pace(self.stream.usual_wait)
        yield from self.stream.submit(case, images_of(plan, self._images(case), Random(case.label)))
        self._extras += case.is_extra
        if case.is_extra and self._extras in _SPEED_CHECKS:
            yield from self.stream.drain()
            waited = self.stream.waiting.seconds - _WARM_UP_SECONDS
            self._takes_extras = waited < self.stream.requests / _QUICK_RATE
            is_very_quick = waited < self.stream.requests / _VERY_QUICK_RATE
            self._walk_images = _MOST_IMAGES if is_very_quick else _IMAGES

    @cached_property
    def _sets(self) -> "SetSearch":
        from adversarial._search.sets import SetSearch  # here, since NumPy would slow the start

        return SetSearch(self._subject, self._gate, self._pace, fixed=not self._is_timed)

    def _images(self, case: Case) -> int:
        if not (self._takes_extras and case.family.is_built_in):
            return 1
        if case.is_opening:
            return _OPENING_IMAGES
        return self._walk_images if case.is_walk else _IMAGES

    def _run_long(self, case: Case, plan: Plan) -> Outcome:
        """Within a share of the time, so that a slow subject still reaches every family."""
        share = _LONG_CASE_SHARE / max(self._long_cases_due, 1.5) / (1 + self._share_of_sets(case))
        self._long_cases_due -= 1
        seconds = self._budget.part(share, least=0.1).left
        pace = replace(self._pace(100 * self.stream.usual_wait), seconds=seconds)
        return Outcome(case, [run_trial(self._subject, plan.steps, pace)])

    def _pace(self, wait: float) -> Pace:
        if self.is_hasty:
            return replace(self._subject.hastened(self.pace, wait), awaits_growth=False)
        return self.pace
