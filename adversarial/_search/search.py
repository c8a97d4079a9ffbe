"""Run one shard's cases on one subject until the budget is spent."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from random import Random

from adversarial._errors import AuditError, Interrupted
from adversarial._judge.habits import (
    CLOSED_RINGS_NOTE,
    learns_closed_rings,
    require_working_program,
)
from adversarial._judge.plan import Plan
from adversarial._judge.trial import run_trial
from adversarial._model.findings import FamilyTally, Finding, SubjectReport
from adversarial._search.choice import suited_to
from adversarial._search.images import images_of
from adversarial._search.schedule import Case, Shard, cases
from adversarial._search.steering import steered
from adversarial._search.stream import Outcome, Stream
from adversarial._triage.causes import grouped
from adversarial._triage.evidence import with_evidence
from adversarial._triage.reproduce import Suspect
from adversarial._triage.triage import Triage
from adversarial.families import Family
from adversarial.faults import Hang, OutOfMemory
from adversarial.subjects._limits import Limits, Pace
from adversarial.subjects._process import Launch, ProcessSubject

_OPENING_IMAGES, _IMAGES = 4, 8  # of a case, for a quick subject
_MOST_IMAGES = 20  # of a walk, for a very quick one
_QUICK_RATE, _VERY_QUICK_RATE = 40_000, 200_000  # requests for each second that we wait
_WARM_UP_SECONDS = 0.15
_SPEED_CHECKS = (4, 16, 64)  # after so many extras; fixed, so that a seed repeats its cases
_LONG_CASE_SHARE = 0.7
_LEAST_SECONDS = 0.1
_EXPERIMENT_SHARE = 0.1  # of the budget, kept for telling causes apart
_OVERTIME = 0.5
_NOTES = {
    "hang": "{} silences ended on a longer run, or could not be confirmed; they are no findings",
    "memory": "{} excesses of memory could not be confirmed; they are no findings",
    "crash": "{} crashes did not recur, so their cause may lie outside the subject",
    "protocol": "{} stray lines did not recur",
}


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


class _RingsAreClosed(Exception):
    """The subject's profile has changed, so the search starts again."""


Progress = Callable[[str, int, int], None]  # the family, and the new answers and findings


def search(
    launch: Launch, campaign: Campaign, stop: Callable[[], bool], progress: Progress
) -> SubjectReport:
    with ProcessSubject(launch, campaign.limits, stop) as subject:
        require_working_program(subject)
        started = time.monotonic()
        with suppress(_RingsAreClosed):
            return Search(subject, campaign, stop).report(progress)
        left = max(campaign.budget / 2, campaign.budget - (time.monotonic() - started))
        report = Search(subject, replace(campaign, budget=left), stop).report(progress)
        report.notes.append(CLOSED_RINGS_NOTE)
        return report


class Search:
    def __init__(
        self, subject: ProcessSubject, campaign: Campaign, stop: Callable[[], bool] = lambda: False
    ) -> None:
        profile = subject.profile
        if not profile.queries:
            raise AuditError(f"{profile.name} declares no query, so nothing can be checked")
        campaign = replace(campaign, families=suited_to(profile, campaign.families))
        self._subject, self._campaign, self._stop = subject, campaign, stop
        self._stream = Stream(subject)
        self._triage = Triage(subject, campaign.budget)
        self._started = time.monotonic()
        self._takes_extras = campaign.rounds == math.inf and not profile.costly
        self._walk_images = _IMAGES
        self._extras = self._drawn = 0
        self._long_cases_due = sum(family.long for family in campaign.families)
        self._suspects: list[Suspect] = []
        arguments = [*subject.launch.arguments, *campaign.limits.arguments()]
        self._report = SubjectReport(profile.name, profile.version, profile.as_json(), arguments)
        self._report.families = {family.name: FamilyTally() for family in campaign.families}

    def report(self, progress: Progress) -> SubjectReport:
        """Search, and shrink what fails."""
        report, triage, campaign = self._report, self._triage, self._campaign
        try:
            with suppress(Interrupted):
                self._search(progress)
                if not (self._stop() or campaign.first):
                    seconds = (2 - _EXPERIMENT_SHARE) * campaign.budget - self._elapsed()
                    triage.finish(seconds, self._stream.longest_wait)
        except AuditError as error:
            report.error = str(error)
        left_out = sorted({each.label for each in triage.examples()} & campaign.skipped_labels)
        report.notes += [f"findings labelled {label} were left out" for label in left_out]
        seconds = 2 * campaign.budget - self._elapsed()
        report.findings = grouped(with_evidence(self._wanted_examples(), self._subject, seconds))
        triage.cleared.update(fault.kind for fault in self._stream.unexplained)
        report.notes += [_NOTES[kind].format(count) for kind, count in triage.cleared.items()]
        if not self._subject.takes_pipelining:
            report.notes.append("pipelined requests stalled, so they were sent one at a time")
        return report

    def outcomes(self) -> Iterator[Outcome]:
        """The search alone, with no triage."""
        campaign = self._campaign
        for case in cases(campaign.families, campaign.seed, campaign.shard, campaign.rounds):
            if self._left() <= 0:
                break
            if self._takes_extras or not case.is_extra:
                yield from self._run(case)
        yield from self._stream.drain()

    def _search(self, progress: Progress) -> None:
        for outcome in self.outcomes():
            self._count([outcome], progress)
            if self._suspects:
                self._count(self._stream.drain(), progress)
                self._examine_suspects(progress)
            if self._has_first_finding():
                return

    def _has_first_finding(self) -> bool:
        return self._campaign.first and bool(self._wanted_examples())

    def _wanted_examples(self) -> list[Finding]:
        skipped = self._campaign.skipped_labels
        return [example for example in self._triage.examples() if example.label not in skipped]

    def _run(self, case: Case) -> Iterator[Outcome]:
        self._drawn += 1
        profile = self._subject.profile
        plan = case.plan(profile, steered(profile, self._triage.records.values(), self._drawn))
        self._report.add_skipped(plan.skipped)
        self._stream.pace = self._pace()
        if case.family.long:
            yield from self._stream.drain()
            yield self._run_long(case, plan)
            return
        self._stream.give_up_at = time.monotonic() + self._left() + _OVERTIME
        images = images_of(plan, self._images(case), Random(case.label))
        yield from self._stream.submit(case, images)
        self._extras += case.is_extra
        if case.is_extra and self._extras in _SPEED_CHECKS:
            yield from self._stream.drain()
            waited, requests = self._stream.waited - _WARM_UP_SECONDS, self._stream.requests
            self._takes_extras = waited < requests / _QUICK_RATE
            self._walk_images = _MOST_IMAGES if waited < requests / _VERY_QUICK_RATE else _IMAGES

    def _images(self, case: Case) -> int:
        if not self._takes_extras:
            return 1
        if case.is_opening:
            return _OPENING_IMAGES
        return self._walk_images if case.is_walk else _IMAGES

    def _run_long(self, case: Case, plan: Plan) -> Outcome:
        """Within a share of the time, so that a slow subject still reaches every family."""
        seconds = self._left() * _LONG_CASE_SHARE / max(self._long_cases_due, 1.5)
        self._long_cases_due -= 1
        pace = replace(self._pace(long=True), seconds=max(_LEAST_SECONDS, seconds))
        verdict = run_trial(self._subject, plan.steps, pace)
        return Outcome(case, [verdict], longest_wait=self._subject.longest_wait)

    def _count(self, outcomes: Iterable[Outcome], progress: Progress) -> None:
        for outcome in outcomes:
            name = outcome.case.family.name
            for verdict in outcome.verdicts:
                self._report.count(name, verdict.checked, verdict.answered)
                self._report.add_skipped(verdict.skipped)
                for suspect in self._triage.unexplained(verdict.failures, name):
                    wait = max(self._stream.longest_wait, outcome.longest_wait)
                    history = self._stream.history()
                    self._suspects.append(replace(suspect, history=history, longest_wait=wait))
            progress(name, sum(verdict.checked for verdict in outcome.verdicts), 0)

    def _examine_suspects(self, progress: Progress) -> None:
        triage, known = self._triage, len(grouped(self._wanted_examples()))
        suspects, self._suspects = self._suspects, []
        if learns_closed_rings(self._subject, [suspect.failure for suspect in suspects]):
            raise _RingsAreClosed
        for suspect in sorted(suspects, key=lambda suspect: suspect.failure.index):
            if not self._has_first_finding():
                triage.examine(suspect)
        progress(suspects[0].family, 0, len(grouped(self._wanted_examples())) - known)

    def _pace(self, *, long: bool = False) -> Pace:
        """Once a hang is known, waiting out each later one in full would eat the budget."""
        limits, triage = self._subject.limits, self._triage
        pace = Pace(limits.confirming_deadline if triage.cleared[Hang.kind] else limits.deadline)
        hasty = pace.hastened(self._stream.longest_wait * (10 if long else 1))
        if triage.has_found(Hang.kind) and not triage.cleared[Hang.kind]:
            return replace(hasty, awaits_growth=False)
        if triage.has_found(OutOfMemory.kind) and not triage.cleared[OutOfMemory.kind]:
            return replace(pace, growth_mb=hasty.growth_mb)
        return pace

    def _elapsed(self) -> float:
        return time.monotonic() - self._started

    def _left(self) -> float:
        """Shrinking stops the search's clock, for at most as long again as the budget."""
        budget = self._campaign.budget
        searched = self._elapsed() - min(self._triage.seconds_spent, budget)
        return 0.0 if self._stop() else budget - searched
