"""One subject's audit in one process: search, hand the failures to the triage, and report."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace

from adversarial._errors import AuditError, Interrupted
from adversarial._judge.gate import Gate
from adversarial._judge.habits import (
    CLOSED_RINGS_NOTE,
    learns_closed_rings,
    require_working_program,
)
from adversarial._judge.scorecard import Scorecard
from adversarial._judge.verdict import Failure
from adversarial._model.budget import Budget
from adversarial._model.diagnosis import FaultClass
from adversarial._model.findings import FamilyTally, Finding, SubjectReport
from adversarial._search.choice import suited_to
from adversarial._search.search import Campaign, Search
from adversarial._search.stream import Outcome
from adversarial._triage.causes import grouped
from adversarial._triage.triage import Triage
from adversarial.families import FAMILIES
from adversarial.faults import Hang, OutOfMemory
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import Launch, ProcessSubject

Progress = Callable[[str, int, int], None]  # the family, and the new answers and findings
_ROUNDING_FAMILIES = [FAMILIES[name] for name in ("rounded-figures", "near-collinear", "tenths")]
_NOTES = {
    "hang": "{} silences ended on a longer run, or could not be confirmed; they are no findings",
    "memory": "{} excesses of memory could not be confirmed; they are no findings",
    "crash": "{} crashes did not recur, so their cause may lie outside the subject",
    "protocol": "{} stray lines did not recur",
}


def hunt(
    launch: Launch, campaign: Campaign, stop: Callable[[], bool], progress: Progress
) -> SubjectReport:
    """With a baseline, a third of the budget goes to the same search with the roles swapped."""
    with ExitStack() as running:
        subject = running.enter_context(ProcessSubject(launch, campaign.limits, stop))
        require_working_program(subject)
        if not launch.baseline:
            return _Hunt(subject, campaign, Gate(campaign.allowed_harm), stop, progress).run()
        baseline = running.enter_context(ProcessSubject(launch.baseline, campaign.limits, stop))
        require_working_program(baseline)
        gate = Gate(campaign.allowed_harm, baseline)
        forwards = _Hunt(
            subject, replace(campaign, budget=campaign.budget * 2 / 3), gate, stop, progress
        )
        report = forwards.run()
        if campaign.first and forwards.has_decided():
            return report
        # A harmless error counts only if the baseline has none, in the chosen families or beyond.
        has_rounding = any(f.fault_class == FaultClass.ROUNDING for f in report.findings)
        families = dict.fromkeys([*campaign.families, *_ROUNDING_FAMILIES * has_rounding])
        campaign = replace(campaign, families=[*families], budget=campaign.budget / 3, first=False)
        swapped = Gate(campaign.allowed_harm, subject)
        swapped.baseline_rounds = forwards.scorecard.has_rounding
        backwards = _Hunt(baseline, campaign, swapped, stop, lambda *_: None)
        old = backwards.run()
        gate.baseline_rounds |= backwards.scorecard.has_rounding
        report.fixed = [replace(finding, symptoms=[]) for finding in old.findings]
        report.findings, report.error = forwards.findings(), report.error or old.error
        return report


class _RingsAreClosed(Exception):
    """The subject's profile has changed, so the hunt starts again."""


class _Hunt:
    def __init__(
        self,
        subject: ProcessSubject,
        campaign: Campaign,
        gate: Gate,
        stop: Callable[[], bool],
        progress: Progress,
    ) -> None:
        profile = subject.profile
        if not profile.queries:
            raise AuditError(f"{profile.name} declares no query, so nothing can be checked")
        self._campaign = replace(campaign, families=suited_to(profile, campaign.families))
        self._subject, self._gate, self._stop, self._progress = subject, gate, stop, progress
        # Shrinking stops the search's clock, for at most as long again as the budget.
        self._searching, self._for_shrinking = Budget(campaign.budget, stop), campaign.budget
        self._shown = 0  # findings

    def run(self) -> SubjectReport:
        subject, campaign, profile = self._subject, self._campaign, self._subject.profile
        self.scorecard = Scorecard(profile)
        self._search = Search(subject, campaign, self._searching, self._gate)
        self._triage = triage = Triage(subject, self._gate, self.scorecard)
        arguments = [*subject.launch.arguments, *campaign.limits.arguments()]
        self._report = report = SubjectReport(
            profile.name, profile.version, profile.as_json(), arguments
        )
        report.families = {family.name: FamilyTally() for family in campaign.families}
        try:
            with suppress(Interrupted):
                any(campaign.first and self.has_decided() for _ in self._shrunk_leads())
        except AuditError as error:
            report.error = str(error)
        except _RingsAreClosed:
            report = self.run()
            report.notes.append(CLOSED_RINGS_NOTE)
            return report
        report.findings = self.findings()
        report.verdicts, report.audited = self.scorecard.verdicts, self.scorecard.audited
        left_out = {each.label for each in triage.examples()} & self._campaign.skipped_labels
        notes = [f"findings labelled {label} were left out" for label in sorted(left_out)]
        notes += [_NOTES[k].format(n) for k, n in triage.cleared.items() if not triage.has_found(k)]
        if not self._subject.takes_pipelining:
            notes.append("pipelined requests stalled, so they were sent one at a time")
        report.notes = notes
        return report

    def findings(self) -> list[Finding]:
        skipped = self._campaign.skipped_labels
        found = grouped([each for each in self._triage.examples() if each.label not in skipped])
        if self._gate.baseline_rounds:
            found = [finding for finding in found if finding.fault_class != FaultClass.ROUNDING]
        return found[:1] if self._campaign.first else found

    def has_decided(self) -> bool:
        """Against a baseline, a harmless error may yet turn out not to count."""
        is_open = bool(self._gate.baseline)
        return any(not (is_open and f.fault_class == FaultClass.ROUNDING) for f in self.findings())

    def _shrunk_leads(self) -> Iterator[None]:
        """The whole hunt, with a pause after each lead that is shrunk."""
        triage, search = self._triage, self._search
        for outcome in search.outcomes():
            self._count([outcome])
            if triage.news:
                self._count(search.stream.drain())
                triage.reproducer.usual_wait = search.stream.usual_wait
                if learns_closed_rings(self._subject, triage.news):
                    raise _RingsAreClosed
            while triage.news:
                triage.examine_news(allowance := Budget(self._for_shrinking, self._stop))
                self._searching.postpone(self._for_shrinking - allowance.left)
                self._for_shrinking = allowance.left
                self._take_note(outcome.case.family.name)
                yield
        for _ in triage.take_turns(Budget(self._for_shrinking, self._stop)):
            self._take_note("shrinking")
            yield

    def _take_note(self, family: str) -> None:
        triage, search = self._triage, self._search
        kinds = (Hang.kind, OutOfMemory.kind)
        was_only_slow = any(triage.cleared[kind] for kind in kinds)
        search.is_hasty = any(map(triage.has_found, kinds)) and not was_only_slow
        if was_only_slow:
            search.pace = Pace(self._subject.limits.confirming_deadline)
        known, self._shown = self._shown, len(self.findings())
        self._progress(family, 0, self._shown - known)

    def _count(self, outcomes: Iterable[Outcome]) -> None:
        report, search = self._report, self._search
        for outcome in outcomes:
            name, before = outcome.case.family.name, report.checked
            report.add_skipped(outcome.skipped)
            if outcome.sets:
                report.count(name, outcome.sets, outcome.sets)
                report.sets += outcome.sets
            # The first rounds show what was tried, and to look at every trace would halve the rate.
            if outcome.case.round < 4 and (outcome.sets or not outcome.case.is_extra or not before):
                for verdict in outcome.verdicts[: None if outcome.sets else 1]:
                    self.scorecard.add_answers(verdict)
            for verdict in outcome.verdicts:
                if not outcome.sets:
                    report.count(name, verdict.checked, verdict.answered)
                report.add_skipped(verdict.skipped)
                if verdict.failures:
                    self._file(verdict.failures, name)
            search.has_rounded = self.scorecard.has_rounding
            self._progress(name, report.checked - before, 0)

    def _file(self, failures: Sequence[Failure], family: str) -> None:
        self._search.has_failed = True
        telling = _telling(failures)
        for failure in (failure for failure in telling if not failure.fault.fatal):
            self.scorecard.add_failure(failure)
        if self._gate.baseline or self._gate.allowed_harm is not None:
            # The first failure may not count, where a later one does.
            telling = _telling(self._gate.admitted(failures[: 4 * len(telling)]))
        self._triage.add(telling, family, self._search.stream.history())


def _telling(failures: Sequence[Failure]) -> list[Failure]:
    """A trace's first failure of each kind in each operation.

    What a hull answers wrongly after its own vertices were wrong says nothing new.
    """
    firsts: dict[tuple[str, str, str], Failure] = {}
    for failure in failures:
        if not (failure.is_wrong_answer and ("vertices", failure.kind, "") in firsts):
            name = failure.step.name.replace("locate", "covers")  # each stands in for the other
            firsts.setdefault((name, failure.kind, failure.fault.place), failure)
    return list(firsts.values())
