"""`fdh-audit run`, and `fdh-audit merge` for its shards."""

import math
import os
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from adversarial._cli import _options as options
from adversarial._cli._point_families import file_families
from adversarial._cli._terminal import complain, progress_bar, say, show_summary
from adversarial._errors import AuditError, excerpt
from adversarial._model.findings import Report
from adversarial._report.files import name_findings, prepare_folder, read_report, write_report
from adversarial._search.audit import audit
from adversarial._search.choice import chosen_families
from adversarial._search.schedule import Shard
from adversarial._search.search import Campaign
from adversarial._triage.merge import merge_reports
from adversarial.subjects._limits import Limits
from fdh.flags import with_reading_flags

Folder = Annotated[Path, typer.Option(metavar="DIR", help="Where the reports and traces go.")]
_DEFAULT_FOLDER = Path("fdh-report")
_NUMBERS_NOTE = (
    "a --program is sent any doubles; if it reads integers, say so, as with"
    " --profile numbers=int64 --profile max_abs=1e9"
)


@with_reading_flags
def run(
    reading: dict[str, Any],
    subject: options.Subjects = None,
    command: options.Commands = None,
    program: options.Programs = None,
    profile: options.Settings = None,
    points: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Add this point file as a family. Repeatable."),
    ] = None,
    family: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Only this family: its name, file.py:name, 'all' or 'points'. Repeatable.",
        ),
    ] = None,
    skip_family: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Leave out this family. Repeatable.")
    ] = None,
    skip_label: options.SkippedLabels = None,
    allow_harm: options.AllowedHarm = None,
    baseline: options.Baseline = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Fixes the sequence of traces.")] = 0,
    budget: Annotated[
        float,
        typer.Option(
            metavar="SECONDS",
            callback=options.positive,
            help="For the search, over all subjects. Shrinking may add as much again.",
        ),
    ] = 30,
    rounds: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Stop after N rounds. The first runs every family."),
    ] = None,
    first: Annotated[bool, typer.Option("--first", help="Stop at the first finding.")] = False,
    out: Folder = _DEFAULT_FOLDER,
    jobs: Annotated[
        int, typer.Option(metavar="N", min=0, max=1024, help="Processes; 0 for one a core.")
    ] = 1,
    shard: Annotated[str, typer.Option(metavar="K/N", help="Run part K of N.")] = "1/1",
    deadline: options.Deadline = Limits.deadline,
    memory: options.Memory = Limits.memory_mb,
) -> None:
    """Search for faults, shrink them, and write a report."""
    from_files, notes = file_families(points or [], reading)
    campaign = Campaign(
        chosen_families(family or [], from_files, skip_family or []),
        seed,
        budget,
        Limits(deadline, memory),
        _shard(shard),
        rounds or math.inf,
        first,
        frozenset(skip_label or []),
        allow_harm,
    )
    launches = options.launches(subject, command, program, profile, baseline)
    prepare_folder(out)
    with options.stop_on_signals() as stop:
        report = audit(launches, campaign, jobs or os.cpu_count() or 1, stop, progress_bar)
        report.notes += notes
        has_numbers = any(text.startswith("numbers=") for text in profile or [])
        if program and not has_numbers and report.exit_code == 1:
            report.notes.append(_NUMBERS_NOTE)
        if skip_family:
            report.notes.append(f"families left out: {', '.join(dict.fromkeys(skip_family))}")
        if allow_harm is not None:
            report.notes.append(f"harm up to {allow_harm:g} was allowed, but not on small integers")
        if baseline is not None:
            report.notes.append(f"only what the baseline gets right counts: {baseline}")
        _conclude(report, out)


def merge(
    reports: Annotated[
        list[Path], typer.Argument(metavar="DIR...", help="Folders written by 'run'.")
    ],
    out: Folder = _DEFAULT_FOLDER,
) -> None:
    """Join the reports of several shards, seeds or subjects into one."""
    report = merge_reports([read_report(path) for path in reports])
    prepare_folder(out)
    _conclude(report, out)


def _conclude(report: Report, folder: Path) -> None:
    """The findings are printed first, so that a failing write cannot lose them."""
    name_findings(report, folder)
    show_summary(report, folder)
    for subject in report.subjects:
        if subject.error:
            complain(subject.error)
    write_report(report, folder)
    say(f"Report: {folder / 'report.html'}")
    raise typer.Exit(report.exit_code)


def _shard(text: str) -> Shard:
    match = re.fullmatch(r"(\d{1,6})/(\d{1,6})", text, re.ASCII)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise AuditError(f"--shard takes K/N, with K from 1 to N, not {excerpt(text)}")
    return Shard(int(match[1]), int(match[2]))
