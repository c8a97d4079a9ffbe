"""`fdh-audit replay`."""

from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path
from typing import Annotated

import typer

from adversarial._cli import _options as options
from adversarial._cli._terminal import complain, say, show_skipped
from adversarial._judge.grading import label_of
from adversarial._judge.habits import (
    CLOSED_RINGS_NOTE,
    learns_closed_rings,
    require_working_program,
)
from adversarial._judge.replay import complaint, load_traces, replay_trace
from adversarial._model.trace import CORPUS, Trace
from adversarial._report.wording import counted
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject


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
        for launch in options.launches(subject, command, program, profile):
            with ProcessSubject(launch, Limits(deadline, memory), stop) as running:
                codes.append(_replay_all(running, loaded, skip_label or []))
    raise typer.Exit(1 if 1 in codes else max(codes))


def _replay_all(subject: ProcessSubject, traces: Sequence[Trace], labels: Sequence[str]) -> int:
    """Failures with one of `labels` are left out."""
    require_working_program(subject)
    checked, failed, skipped, notes = 0, 0, Counter[str](), []
    for trace in traces:
        verdict = replay_trace(subject, trace)
        if learns_closed_rings(subject, verdict.failures):
            verdict = replay_trace(subject, trace)
            notes.append(CLOSED_RINGS_NOTE)
        for failure in verdict.failures.copy() if labels else []:
            if (label := label_of(failure) if failure.is_wrong_answer else failure.kind) in labels:
                verdict.failures.remove(failure)
                skipped[f"a failure labelled {label} was left out"] += 1
        checked += verdict.checked
        failed += bool(verdict.failures)
        skipped += verdict.skipped
        for failure in verdict.failures:
            say(f"{trace.source}: {complaint(failure)}", "red")
    name = subject.profile.name
    result = f"{failed:,} failed" if failed else "no findings"
    compared = f"{counted(checked, 'answer')} compared in {counted(len(traces), 'trace')}"
    say(f"{name}: {compared}, {result}", "bold" if failed else "green")
    show_skipped(dict(skipped.most_common()))
    for note in notes:
        say(f"  note: {note}")
    if not (checked or failed):
        complain(f"nothing was checked on {name}")
        return 2
    return int(bool(failed))
