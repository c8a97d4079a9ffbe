"""The content of report.json."""

import hashlib
import os
import re
import shlex
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversarial._model.diagnosis import Diagnosis

FORMAT = 1
SHORT_TRACE = 40  # operations; a finding with more says why
DOMAINS = ("small integers", "ordinary numbers", "flat sets", "extreme numbers")
# Mildest first. An answer on small integers may be wrong and yet no distance from the truth.
VERDICTS = ("not tried", "right", "off by rounding", "wrong", "far wrong")
NOT_TRIED, RIGHT, OFF_BY_ROUNDING, WRONG, FAR_WRONG = VERDICTS


@dataclass(kw_only=True)
class Finding(Diagnosis):
    """A failure that was shrunk and confirmed."""

    operations: int
    expected: str
    actual: str
    text: str  # of the trace, which is stored in its own file
    stack: str = ""
    traits: list[str] = field(default_factory=list)
    families: dict[str, int] = field(default_factory=dict)  # failing traces, by family
    minimal: bool = False
    intermittent: bool = False
    essential_operations: int | None = None  # less those that only set up hidden state
    shrinks_into: list[str] = field(default_factory=list)  # only older reports have any
    symptoms: list["Finding"] = field(default_factory=list)  # of the same cause
    valid_polygon: bool | None = None  # and convex; None where the answer is no polygon
    defect: str | None = None  # why it is not
    grid: dict[str, Any] | None = None  # a predicate's answers as one point moves by ulps

    @property
    def cause(self) -> str:
        """The symptom and what it needs, in one line."""
        involving = f", with {', '.join(self.traits)}" if self.traits else ""
        return f"{self.summary}{f' in {self.place}' * bool(self.place)}{involving} [{self.label}]"

    @property
    def core_length(self) -> int:
        """Its operations, less those that only set up hidden state."""
        return self.essential_operations or self.operations

    @property
    def with_symptoms(self) -> list["Finding"]:
        return [self, *self.symptoms]

    @property
    def found_by(self) -> list[str]:
        """The families that showed it or one of its symptoms."""
        return list(dict.fromkeys(name for part in self.with_symptoms for name in part.families))

    @property
    def rank(self) -> tuple[object, ...]:
        return self.gravity, self.kind, self.operations, self.text

    def stem(self, subject: str, folder: str = "findings") -> str:
        """Named by content, so that a later run into the same folder overwrites nothing else."""
        slug = re.sub(r"[^a-z0-9]+", "-", subject.lower())[:40].strip("-") or "subject"
        digest = hashlib.sha256(self.text.encode()).hexdigest()[:8]
        return f"{folder}/{slug}-{self.kind}-{digest}"


@dataclass
class FamilyTally:
    cases: int = 0
    checked: int = 0


@dataclass
class SubjectReport:
    name: str
    version: str
    profile: dict[str, Any]
    arguments: list[str]  # that start it for a replay
    checked: int = 0
    operations: int = 0
    families: dict[str, FamilyTally] = field(default_factory=dict)
    skipped: dict[str, int] = field(default_factory=dict)  # operations, by reason
    notes: list[str] = field(default_factory=list)
    error: str | None = None  # why its audit could not be completed
    findings: list[Finding] = field(default_factory=list)
    fixed: list[Finding] = field(default_factory=list)  # what only its baseline gets wrong
    sets: int = 0  # of the answers, those to whole sets from `rounded-figures`
    audited: list[str] = field(default_factory=list)  # the operations that it answered
    verdicts: dict[str, str] = field(default_factory=dict)  # by domain
    directory: str | None = field(default_factory=os.getcwd)  # where it ran; None if unknown

    def count(self, family: str, checked: int, operations: int) -> None:
        self.checked += checked
        self.operations += operations
        self.families[family].cases += 1
        self.families[family].checked += checked

    def add_skipped(self, skipped: Mapping[str, int]) -> None:
        if skipped:
            self.skipped = dict((Counter(self.skipped) + Counter(skipped)).most_common())

    @property
    def unreached(self) -> list[str]:
        return [name for name, tally in self.families.items() if not tally.cases]

    @property
    def worst_first(self) -> list[Finding]:
        return sorted(self.findings, key=lambda finding: finding.rank)

    def findings_of(self, family: str) -> list[Finding]:
        return [finding for finding in self.worst_first if family in finding.found_by]

    def trace_path(self, finding: Finding) -> str:
        """A symptom's trace is kept apart, so that replaying `findings` shows each fault once."""
        is_symptom = any(finding in head.symptoms for head in self.findings)
        folder = "symptoms" if is_symptom else "fixed" if finding in self.fixed else "findings"
        return f"{finding.stem(self.name, folder)}.trace"

    @property
    def is_built_in(self) -> bool:
        return self.arguments[:1] == ["--subject"] and ":" not in "".join(self.arguments[1:2])

    def directory_from(self, start: Path) -> str | None:
        """The way from `start` to where the subject ran, if a replay has to start it there."""
        if self.directory is None:
            return None
        directory, start = Path(self.directory), start.resolve()
        is_inside = start.is_relative_to(directory)
        if self.is_built_in:  # only npm's packages are looked for from there, and upwards
            name = "".join(self.arguments[1:2])
            is_local = any(name in path.name for path in directory.glob("node_modules/*"))
            return self.directory if is_local and not is_inside else None
        # A relative path lasts when a project is moved with its report inside it.
        return os.path.relpath(directory, start) if is_inside else self.directory

    def replay_command(self, finding: Finding, folder: Path, *, inside: bool = True) -> str:
        """To be run in the report's `folder`, or else in the working directory."""
        path = self.trace_path(finding) if inside else str(folder / self.trace_path(finding))
        directory = self.directory_from(folder if inside else Path())
        going = [] if directory in (None, ".") else ["--directory", str(directory)]
        return shlex.join(["fdh-audit", "replay", path, *self.arguments, *going])


@dataclass
class Report:
    fdh_version: str
    seeds: list[int]
    budget: float  # seconds, over all merged runs
    shards: list[str]
    interrupted: bool = False
    notes: list[str] = field(default_factory=list)
    hunts: dict[str, str] = field(default_factory=dict)  # what each family is after
    subjects: list[SubjectReport] = field(default_factory=list)

    @property
    def worst_first(self) -> list[tuple[SubjectReport, Finding]]:
        found = [(subject, finding) for subject in self.subjects for finding in subject.findings]
        return sorted(found, key=lambda each: each[1].rank)

    @property
    def exit_code(self) -> int:
        if any(subject.error for subject in self.subjects):
            return 2
        if any(subject.findings for subject in self.subjects):
            return 1
        checked_all = self.subjects and all(subject.checked for subject in self.subjects)
        return 0 if checked_all and not self.interrupted else 2
