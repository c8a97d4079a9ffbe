"""Choose which of many failures to shrink: those that no example so far accounts for.

An example accounts for a failure that has the same symptom and grade, and all the traits that the
example needs. That guess can hide a second fault, so a few of the failures that were accounted for
are kept, and shrunk at the end.
"""

import time
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from typing import NamedTuple

from adversarial._judge.grading import label_of
from adversarial._judge.trial import trace_of
from adversarial._judge.verdict import Failure
from adversarial._model.findings import Finding
from adversarial._triage.describe import finding_of
from adversarial._triage.reproduce import Example, Reproducer, Suspect
from adversarial._triage.symptoms import is_runaway, symptom
from adversarial._triage.traits import Trait, traits_of
from adversarial.faults import Crash
from adversarial.subjects._process import ProcessSubject

_MESSAGES_PER_OPERATION = 8  # error messages may never repeat
_SPARES = 6  # for each appearance
_SECOND_LOOKS = 24
_TRACES_IN_FLIGHT = 64
_LEAST_SECONDS = 0.3
_SECOND_LOOK_SECONDS = 1.0


class Appearance(NamedTuple):
    """What can be told of a failure before it is shrunk."""

    kind: str
    symptom: str
    grade: str | None


@dataclass
class Record:
    example: Example
    families: Counter[str] = field(default_factory=Counter)  # failing traces
    _counted: deque[int] = field(default_factory=lambda: deque(maxlen=_TRACES_IN_FLIGHT))
    _described: tuple[Example, Finding] | None = None

    def finding(self, subject: str) -> Finding:
        if not self._described or self._described[0] is not self.example:
            self._described = self.example, finding_of(self.example, {}, subject)
        return replace(self._described[1], families=dict(self.families))

    def count(self, suspect: Suspect) -> None:
        """A trace counts once, though several of its failures may lead here."""
        if suspect.serial not in self._counted:
            self._counted.append(suspect.serial)
            self.families[suspect.family] += 1


@dataclass
class _Known:
    """What is known of one appearance."""

    explanations: list[tuple[frozenset[Trait], Record]] = field(default_factory=list)
    spares: dict[str, Suspect] = field(default_factory=dict)  # by family


class Triage:
    def __init__(self, subject: ProcessSubject, seconds: float) -> None:
        self.records: dict[tuple[Appearance, frozenset[Trait]], Record] = {}
        self.cleared: Counter[str] = Counter()  # by kind
        self.seconds_spent = 0.0
        self._subject = subject
        self._reproducer = Reproducer(subject)
        self._seconds = seconds
        self._known: dict[Appearance, _Known] = {}
        self._serial = 0
        self._messages: Counter[str] = Counter()

    def has_found(self, kind: str) -> bool:
        return any(appearance.kind == kind for appearance, _ in self.records)

    def unexplained(self, failures: Sequence[Failure], family: str) -> list[Suspect]:
        """Count one trace's failures. Returns those to `examine` once the subject is free."""
        self._serial += 1
        suspects = (Suspect(failure, family, self._serial) for failure in _telling(failures))
        return [suspect for suspect in suspects if not self._accounts_for(suspect)]

    def examine(self, suspect: Suspect) -> None:
        if self._accounts_for(suspect):  # by an example that was found in the meantime
            return
        failure = suspect.failure
        share = 2 if is_runaway(failure) or not self.records else 4
        record = self._record(suspect, self._left() / share)
        if record is None:
            self.cleared[failure.kind] += 1
            return
        record.count(suspect)
        present = traits_of(trace_of(failure), self._subject.profile)
        known = self._known.setdefault(_appearance(failure), _Known())
        known.explanations.append(((record.example.needs - {Trait.FLAT}) & present, record))

    def finish(self, seconds: float, longest_wait: float) -> None:
        """Spend what is left on unfinished traces, then on faults that hide behind known ones."""
        self._seconds = min(self._seconds, self.seconds_spent + seconds)
        self._resume_unfinished(longest_wait)
        turns = zip_longest(*(known.spares.values() for known in self._known.values()))
        for spare in list(filter(None, chain.from_iterable(turns)))[:_SECOND_LOOKS]:
            if self._left() > _LEAST_SECONDS:
                seconds = min(self._left(), _SECOND_LOOK_SECONDS)
                record = self._record(replace(spare, longest_wait=longest_wait), seconds)
                if record and not record.families:
                    record.count(spare)
        self._resume_unfinished(longest_wait)

    def examples(self) -> list[Finding]:
        """One for each record. Several may have one cause."""
        name = self._subject.profile.name
        return [record.finding(name) for record in self.records.values()]

    def _accounts_for(self, suspect: Suspect) -> bool:
        failure = suspect.failure
        appearance = _appearance(failure)
        if appearance not in self._known:
            self._known[appearance] = _Known()
            self._messages[failure.step.name] += isinstance(failure.fault, Crash)
        known = self._known[appearance]
        if not known.explanations:
            if self._messages[failure.step.name] <= _MESSAGES_PER_OPERATION:
                return False
            if isinstance(failure.fault, Crash):
                del self._known[appearance]
                return True
        present = traits_of(trace_of(failure), self._subject.profile)
        for needed, record in known.explanations:
            if needed <= present:
                record.count(suspect)
                if len(known.spares) < _SPARES and not is_runaway(failure):
                    known.spares.setdefault(suspect.family, suspect)
                return True
        return False

    def _resume_unfinished(self, longest_wait: float) -> None:
        unfinished = [key for key, r in self.records.items() if not r.example.core.is_minimal]
        unfinished.sort(key=lambda key: self.records[key].example.failure.index)
        for position, key in enumerate(unfinished):
            self._resume(key, self._left() / (len(unfinished) - position), longest_wait)

    def _resume(
        self, key: tuple[Appearance, frozenset[Trait]], seconds: float, wait: float
    ) -> None:
        old = self.records[key]
        if is_runaway(old.example.failure):
            seconds -= self._subject.limits.confirming_deadline
        if seconds > _LEAST_SECONDS and not old.example.intermittent:
            del self.records[key]
            new = self._record(Suspect(old.example.core.failure, "", longest_wait=wait), seconds)
            if new is None or new.example.intermittent:
                self.records[key] = old
            else:
                new.families += old.families

    def _record(self, suspect: Suspect, seconds: float) -> Record | None:
        """Shrink and confirm. An example that looks like a known one joins its record."""
        started = time.monotonic()
        try:
            example = self._reproducer.example(suspect, max(_LEAST_SECONDS, seconds))
        finally:
            self.seconds_spent += time.monotonic() - started
        if example is None:
            return None
        record = self.records.setdefault(
            (_appearance(example.failure), example.needs), Record(example)
        )
        record.example = min(record.example, example, key=lambda each: each.roughness)
        return record

    def _left(self) -> float:
        return self._seconds - self.seconds_spent


def _appearance(failure: Failure) -> Appearance:
    """The search cannot place a fatal fault, so its operation is no part of its appearance."""
    if failure.fault.fatal:
        return Appearance(failure.kind, "", None)
    grade = label_of(failure) if failure.is_wrong_answer else None
    return Appearance(failure.kind, symptom(failure), grade)


def _telling(failures: Sequence[Failure]) -> Iterator[Failure]:
    """The first failure of each operation, up to the first sign that the hull itself is wrong.

    What a wrong hull answers afterwards says nothing new.
    """
    names: set[str] = set()
    for failure in failures:
        if failure.step.name not in names:
            names.add(failure.step.name)
            yield failure
        if failure.step.name == "vertices" and failure.is_wrong_answer:
            return
