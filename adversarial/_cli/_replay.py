"""`fdh-audit replay`."""

from contextlib import chdir
from pathlib import Path
from typing import Annotated

import typer

from adversarial._cli import _options as options
from adversarial._cli._terminal import complain, say, show_coverage, show_skipped
from adversarial._judge.replay import Replayed, complaint, load_traces, replay_all
from adversarial._model.trace import CORPUS
from adversarial._report.wording import counted
from adversarial.subjects._limits import Limits


def replay(
    traces: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[TRACE]...", help="Files or folders.", show_default="the corpus"),
    ] = None,
    subject: options.Subjects = None,
    command: options.Commands = None,
    program: options.Programs = None,
    profile: options.Settings = None,
    skip_label: options.SkippedLabels = None,
    allow_harm: options.AllowedHarm = None,
    baseline: options.Baseline = None,
    deadline: options.Deadline = Limits.deadline,
    memory: options.Memory = Limits.memory_mb,
    directory: Annotated[
        Path,
        typer.Option(
            metavar="DIR", exists=True, file_okay=False, help="Start the subject in this folder."
        ),
    ] = Path(),
) -> None:
    """Run stored traces, and compare every answer with the oracle's."""
    loaded = load_traces(traces or [CORPUS])
    codes = []
    with chdir(directory), options.stop_on_signals() as stop:
        for launch in options.launches(subject, command, program, profile, baseline):
            limits = Limits(deadline, memory)
            name, result = replay_all(launch, loaded, limits, allow_harm, skip_label or [], stop)
            codes.append(_show(name, result, len(loaded)))
    raise typer.Exit(1 if 1 in codes else max(codes))


def _show(name: str, result: Replayed, traces: int) -> int:
    """Returns the exit code."""
    for source, failure in result.failures:
        say(f"{source}: {complaint(failure)}", "red")
    for source, failure in result.fixed:
        say(f"fixed: {source}: {complaint(failure)}", "green")
    failed = len({source for source, _ in result.failures})
    outcome = f"{failed:,} failed" if failed else "no findings"
    compared = f"{counted(result.checked, 'answer')} compared in {counted(traces, 'trace')}"
    say(f"{name}: {compared}, {outcome}", "bold" if failed else "green")
    show_coverage(result.audited, result.checked, result.skipped)
    show_skipped(dict(result.skipped.most_common()))
    for note in result.notes:
        say(f"  note: {note}")
    if not (result.checked or failed):
        complain(f"nothing was checked on {name}")
        return 2
    return int(bool(failed))
