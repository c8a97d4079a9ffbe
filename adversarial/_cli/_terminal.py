"""What the terminal shows. Everything passes through `printable`, and nothing is markup.

Rich is imported only for a terminal, since it slows the start.
"""

import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from adversarial._errors import printable
from adversarial._model.findings import (
    DOMAINS,
    FAR_WRONG,
    OFF_BY_ROUNDING,
    RIGHT,
    WRONG,
    Finding,
    Report,
    SubjectReport,
)
from adversarial._report import wording
from adversarial._report.story import story
from adversarial._search import hunt

_COLOURS = {
    "small-integers": "bold red",
    "invalid": "red",
    "gross": "red",
    "extreme-numbers": "yellow",
    "rounding": "yellow",
    RIGHT: "green",
    OFF_BY_ROUNDING: "yellow",
    WRONG: "red",
    FAR_WRONG: "bold red",
}
_LONGEST_LINE = 2000


def say(text: str, style: str = "") -> None:
    line = printable(text)[:_LONGEST_LINE].encode(sys.stdout.encoding, "backslashreplace")
    shown = line.decode(sys.stdout.encoding)
    try:
        if style and sys.stdout.isatty():
            from rich.console import Console
            from rich.text import Text

            Console(soft_wrap=True).print(Text(shown, style))
        else:
            print(shown, flush=True)
    except BrokenPipeError:  # the exit code must still tell the result
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(message: str) -> None:
    print(f"fdh-audit: {printable(message)[:_LONGEST_LINE]}", file=sys.stderr, flush=True)


@contextmanager
def progress_bar(name: str, budget: float) -> Iterator[hunt.Progress]:
    """Shown only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[news]}", markup=False),
        console=Console(stderr=True),
        transient=True,
    )
    task = bar.add_task(printable(name)[-30:], total=budget, news="starting")
    started, totals = time.monotonic(), [0, 0]

    def advance(family: str, answers: int, findings: int) -> None:
        totals[:] = totals[0] + answers, totals[1] + findings
        news = (
            f"{totals[0]:,} answers, {wording.counted(totals[1], 'finding')}, {printable(family)}"
        )
        bar.update(task, completed=min(time.monotonic() - started, 0.99 * budget), news=news)

    with bar:
        yield advance


def show_summary(report: Report, folder: Path) -> None:
    for subject in report.subjects:
        say(f"{subject.name}: {wording.outcome(subject)}", "bold")
        width = max(map(len, DOMAINS)) + 1
        for domain, verdict in subject.verdicts.items():
            say(f"  {domain + ':':{width}} {verdict}", _COLOURS.get(verdict, ""))
        show_coverage(subject.audited, subject.checked, subject.skipped)
    for subject in report.subjects:
        _show_details(subject, folder, named=len(report.subjects) > 1)
    for note in [*report.notes, *["the run was interrupted"] * report.interrupted]:
        say(f"note: {note}")


def show_coverage(audited: Sequence[str], checked: int, skipped: Mapping[str, int]) -> None:
    if audited:
        say(f"  {wording.audited(audited)}")
    for warning in wording.warnings(audited, checked, skipped):
        say(f"  warning: {warning}", "bold yellow")


def show_skipped(skipped: dict[str, int]) -> None:
    if skipped:
        say(f"  {wording.skips(skipped)}", "dim")


def _show_details(subject: SubjectReport, folder: Path, *, named: bool) -> None:
    caveats = wording.caveats(subject, brief=True)
    if named and (subject.findings or subject.skipped or caveats):
        say(f"{subject.name}, in detail:", "bold")
    for finding in subject.worst_first:
        say(f"  {_headline(finding)}", _COLOURS.get(finding.label, "bold magenta"))
        for line in filter(None, [*story(finding), " ".join(wording.statements(finding))]):
            say(f"    {line}")
        others = list(
            dict.fromkeys(s.summary for s in finding.symptoms if s.summary != finding.summary)
        )
        if others:
            say(f"    also: {'; '.join(others)}", "dim")
        say(f"    {subject.replay_command(finding, folder, inside=False)}")
        say(f"    bug report: {folder / finding.stem(subject.name)}.md", "dim")
    for finding in subject.fixed:
        say(f"  fixed: {_headline(finding)}", "green")
    show_skipped(subject.skipped)
    for note in caveats:
        say(f"  note: {note}")


def _headline(finding: Finding) -> str:
    return f"{finding.label}: {wording.title(finding)} ({wording.particulars(finding)})"
