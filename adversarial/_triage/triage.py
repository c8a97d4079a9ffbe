"""Choose which of many failures to shrink.

Failures that look alike share a *lead*, which keeps the worst of them. The first lead of each cause
is shrunk at once, so that a short or interrupted audit has findings. The others wait for the end of
the search, when the causes take turns.

Within a cause, leads that nothing explains go first. Say that a finding misses a vertex and needs a
shared x. It explains a lead that misses a vertex too and has a shared x somewhere, but not one
with no shared x, or with far more harm. That is only a guess, so a few explained leads are shrunk
as well.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, product

from adversarial._errors import Interrupted
from adversarial._judge.gate import Gate
from adversarial._judge.grid import telling_grid
from adversarial._judge.scorecard import Scorecard
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.budget import Budget
from adversarial._model.diagnosis import Cause, Diagnosis, FaultClass
from adversarial._model.findings import Finding
from adversarial._triage.causes import cause_of, distinct
from adversarial._triage.describe import finding_of
from adversarial._triage.diagnose import diagnose
from adversarial._triage.reproduce import History, Reproducer
from adversarial._triage.traits import traits_of
from adversarial.subjects._limits import is_runaway
from adversarial.subjects._process import ProcessSubject

_TURNS = 8  # for each cause
_TURNS_IF_EXPLAINED = 3
_LONG_LEAD = 400  # steps
_MOST_CAUSES = 40  # error messages may never repeat


@dataclass(eq=False)
class _Lead:
    failure: Failure
    diagnosis: Diagnosis
    traits: frozenset[str]
    history: History
    families: Counter[str] = field(default_factory=Counter)  # failing traces
    is_closed: bool = False  # shrinking has no more to gain
    finding: Finding | None = None

    @property
    def is_runaway(self) -> bool:
        return is_runaway(self.failure.fault)


class Triage:
    def __init__(self, subject: ProcessSubject, gate: Gate, scorecard: Scorecard) -> None:
        self.cleared: Counter[str] = Counter()  # by kind: faults that did not come again
        self.reproducer = Reproducer(subject, gate)
        self._subject, self._gate, self._scorecard = subject, gate, scorecard
        self._leads: dict[Cause, dict[object, _Lead]] = defaultdict(dict)
        self._new: list[_Lead] = []
        self._examined: list[_Lead] = []

    @property
    def news(self) -> list[Failure]:
        """The first of each cause, until it is examined."""
        return [lead.failure for lead in self._new]

    def has_found(self, kind: str) -> bool:
        return any(lead.finding and lead.finding.kind == kind for lead in self._examined)

    def add(self, failures: Sequence[Failure], family: str, history: History) -> None:
        """The failures of one trace. Of those with one cause, the first is enough."""
        seen = (
            _Lead(f, diagnose(f), traits_of(trace_of(f), f.plan.profile), history)
            for f in reversed(failures)
        )
        for cause, lead in {cause_of(x.diagnosis, x.traits): x for x in seen}.items():
            if cause not in self._leads and len(self._leads) == _MOST_CAUSES:
                continue
            leads, diagnosis = self._leads[cause], lead.diagnosis
            # To confirm a runaway takes seconds, so a second one waits for the search to end.
            is_dear = lead.is_runaway and any(x.is_runaway for x in self._new + self._examined)
            self._new += [] if leads or is_dear else [lead]
            size = diagnosis.harm and math.floor(math.log10(diagnosis.harm))
            kept = leads.setdefault(
                (diagnosis.summary, diagnosis.gravity[:2], size, lead.traits), lead
            )
            if kept not in self._examined and _promise(lead) < _promise(kept):
                kept.failure, kept.diagnosis, kept.history = lead.failure, diagnosis, history
            kept.families[family] += 1

    def examine_news(self, budget: Budget) -> None:
        """Shrink one lead of a cause that is new."""
        lead = min(self._new, key=lambda each: each.failure.index)
        self._new.remove(lead)
        self._examine(lead, budget.part(1 / 4))

    def take_turns(self, budget: Budget) -> Iterator[None]:
        """Shrink the leads that waited, and go on with those whose time ran out. One at a time."""
        causes = sorted(self._leads.values(), key=lambda c: min(map(_promise, c.values())))
        for turn, leads in product(range(_TURNS), causes):
            waiting = [(self._is_explained(x), x) for x in leads.values() if not x.is_closed]
            if waiting and budget.left:
                is_explained, lead = min(waiting, key=lambda each: (each[0], _promise(each[1])))
                if not is_explained or (turn < _TURNS_IF_EXPLAINED and not lead.is_runaway):
                    self._examine(lead, budget.part(1 / (1 + len(causes)), least=1))
                    yield

    def examples(self) -> list[Finding]:
        """Several may have one cause. Each is credited with the failures that it explains."""
        found = [replace(x.finding, families={}) for x in self._examined if x.finding]
        by_lead = dict(zip((x for x in self._examined if x.finding), found, strict=True))
        for leads in self._leads.values():
            own = [by_lead[lead] for lead in leads.values() if lead in by_lead]
            for lead in leads.values():
                hosts = (each for each in found if _explains(each, lead))
                if host := by_lead.get(lead) or next(chain(hosts, own), None):
                    host.families = dict(Counter(host.families) + lead.families)
        return distinct(found)

    def _is_explained(self, lead: _Lead) -> bool:
        """One that was shrunk only in part is explained by nothing but a finished example."""
        return any(x.finding and x.is_closed and _explains(x.finding, lead) for x in self._examined)

    def _examine(self, lead: _Lead, budget: Budget) -> None:
        lead.is_closed = True
        self._examined += [] if lead in self._examined else [lead]
        if self._gate.is_shared_at_times(lead.failure):
            return
        example = self.reproducer.example(lead.failure, lead.history, budget)
        if example is None:
            self.cleared[lead.failure.kind] += 1
            return
        self._scorecard.add_failure(example.failure)
        with suppress(Interrupted):
            finding = finding_of(example)
            if self._gate.baseline and not self._is_news(finding):
                return
            if not self._gate.confirms(
                example.failure, self._subject, intermittent=finding.intermittent
            ):
                return
            lead.finding, lead.failure = finding, example.core.failure
            lead.is_closed = finding.minimal or finding.intermittent
            if lead.failure.step.name == "orientation" and not lead.is_runaway:
                points = lead.failure.step.points
                finding.grid = telling_grid(self._subject, points, budget.part(least=2))

    def _is_news(self, finding: Finding) -> bool:
        """A duel with the baseline takes new processes, so a cause's symptoms have none."""
        known = (lead.finding for lead in self._examined if lead.finding and lead.finding.minimal)
        return all(
            cause_of(k, k.traits) != cause_of(finding, finding.traits) or k.shape > finding.shape
            for k in known
        )


def _promise(lead: _Lead) -> tuple[object, ...]:
    """Least for the lead to shrink first: a short one, then the gravest."""
    return lead.failure.index > _LONG_LEAD, lead.diagnosis.gravity, lead.failure.index


def _explains(finding: Finding, lead: _Lead) -> bool:
    """A fault of logic shows on long numbers too, so it may explain a lead of any class."""
    seen = lead.diagnosis
    is_alike = finding.kind == seen.kind and (
        lead.failure.fault.fatal or (finding.summary, finding.place) == (seen.summary, seen.place)
    )
    is_as_bad = finding.gravity[:2] <= seen.gravity[:2] and finding.damage >= seen.damage / 4
    is_as_plain = finding.fault_class == FaultClass.LOGIC or (
        cause_of(finding, finding.traits)[-2:] == cause_of(seen, lead.traits)[-2:]
    )
    return is_alike and is_as_bad and is_as_plain and lead.traits.issuperset(finding.traits)
