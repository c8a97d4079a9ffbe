"""Rewrites reports/audit: a page of all results, and the bug reports that audit.md links to."""

import re
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from adversarial._builtins.library import LIBRARIES
from adversarial._report import wording
from adversarial._report.files import write_report
from adversarial._report.story import story
from adversarial._triage.merge import merge_reports
from tests.field.confirm import every_finding

REPORTS = Path(__file__).parents[2] / "reports"
FOLDER = REPORTS / "audit"
LINKED = re.compile(r"\(audit/(findings/[\w-]+)\.md\)")
HEAD = """# Every subject and finding

Written by `tests/field/run --publish`. Read [the audit](../audit.md) first: most of what follows is
the price of floating point, and breaks no promise. A block is one finding, and then its
further symptoms. Direct calls of the library repeated each of them, unless it is intermittent.
"""


def publish(reports):
    report = merge_reports(reports)
    wanted = set(LINKED.findall((REPORTS / "audit.md").read_text("utf-8")))
    subjects = [replace(s, findings=_chosen(s, wanted), directory=None) for s in report.subjects]
    if lost := wanted - {f.stem(subject.name) for subject in subjects for f in subject.findings}:
        sys.exit(f"audit.md links to what this run did not find: {', '.join(sorted(lost))}")
    linked = replace(
        report,
        subjects=[subject for subject in subjects if subject.findings],
        notes=["only the findings that reports/audit.md links to"],
    )
    for old in FOLDER.glob("findings/*.md"):
        for suffix in (".md", ".svg", ".trace"):
            old.with_suffix(suffix).unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        write_report(linked, Path(scratch))
        shutil.copy(Path(scratch, "report.json"), FOLDER)
        shutil.copytree(Path(scratch, "findings"), FOLDER / "findings", dirs_exist_ok=True)
    sections = map(_section, sorted(report.subjects, key=lambda subject: subject.name))
    (FOLDER / "subjects.md").write_text("\n".join([HEAD, *sections]), "utf-8")


def _chosen(subject, wanted):
    linked = (part for part in every_finding(subject) if part.stem(subject.name) in wanted)
    return [replace(part, symptoms=[]) for part in linked]


def _section(subject):
    lines = [
        f"## {subject.name}",
        "",
        f"{LIBRARIES[subject.name].summary}, {subject.version}: {wording.outcome(subject)}.",
        "",
        f"- Verdict: {'; '.join(f'{key}: {value}' for key, value in subject.verdicts.items())}.",
        f"- Profile: {wording.promises(subject)}.",
        *([f"- It {wording.skips(subject.skipped)}."] if subject.skipped else []),
        *(f"- Note: {caveat}." for caveat in wording.caveats(subject)),
    ]
    for finding in subject.worst_first:
        told = ["\n".join(_told(part)) for part in finding.with_symptoms]
        lines += ["", "```text", "\n\n".join(told), "```"]
    return "\n".join(lines) + "\n"


def _told(finding):
    yield f"{finding.label}: {wording.title(finding)} ({wording.particulars(finding)})"
    yield from (f"  {line}" for line in story(finding))
