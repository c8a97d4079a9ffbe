"""What `run` and `replay` share: the choice of subjects, their limits, and a clean stop."""

import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated

import typer

from adversarial._cli._terminal import complain
from adversarial._errors import AuditError
from adversarial._model.diagnosis import LABELS
from adversarial.subjects._catalogue import (
    catalogue,
    command_launch,
    program_launch,
    subject_launch,
    with_settings,
)
from adversarial.subjects._process import Launch


def positive(value: float) -> float:
    if not 0 < value < math.inf:
        raise typer.BadParameter("it must be a number above 0")
    return value


def _harm(value: float | None) -> float | None:
    if value is not None and not 0 <= value < math.inf:
        raise typer.BadParameter("it must be a number from 0 up")
    return value


def _known_labels(labels: list[str] | None) -> list[str]:
    if not set(labels or []) <= set(LABELS):
        raise typer.BadParameter(f"it must be one of {', '.join(LABELS)}")
    return labels or []  # Typer 0.17 fails on None


Subjects = Annotated[
    list[str] | None,
    typer.Option(
        "--subject",
        metavar="NAME",
        help="A name from 'fdh-audit subjects', or module:Class. Repeatable.",
        show_default="exact and fast",
    ),
]
Commands = Annotated[
    list[str] | None,
    typer.Option("--command", metavar="CMD", help="A program that speaks the subject protocol."),
]
Programs = Annotated[
    list[str] | None,
    typer.Option(
        "--program",
        metavar="CMD",
        help="A program that reads n and n lines 'X Y', prints the hull's vertices, and exits.",
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--profile",
        metavar="KEY=VALUE",
        help="Set a key of each subject's profile, such as numbers=int64. Repeatable.",
    ),
]
SkippedLabels = Annotated[
    list[str] | None,
    typer.Option(
        "--skip-label",
        metavar="LABEL",
        callback=_known_labels,
        help=f"Leave out the findings with this label: {', '.join(LABELS)}. Repeatable.",
    ),
]
AllowedHarm = Annotated[
    float | None,
    typer.Option(
        metavar="X",
        callback=_harm,
        help="Let an answer be wrong by this share of the hull's diameter, but not on small"
        " integers. 0 allows rounding alone.",
    ),
]
Baseline = Annotated[
    str | None,
    typer.Option(
        metavar="OLD",
        help="An older version, named as the subject is. Only what it gets right can be a finding.",
    ),
]
Deadline = Annotated[
    float, typer.Option(metavar="SECONDS", callback=positive, help="The time for one request.")
]
Memory = Annotated[int, typer.Option(metavar="MB", min=1, help="The subject's memory cap.")]


def launches(
    subjects: list[str] | None,
    commands: list[str] | None,
    programs: list[str] | None,
    settings: list[str] | None,
    baseline: str | None,
) -> list[Launch]:
    if (
        baseline is not None
        and sum(len(texts or []) for texts in (subjects, commands, programs)) != 1
    ):
        raise AuditError("--baseline needs exactly one --subject, --command or --program")
    if not (subjects or commands or programs):
        missing = catalogue()["fast"].missing()
        if missing:
            complain(f"leaving out the subject fast: {missing}")
        subjects = ["exact"] if missing else ["exact", "fast"]
    kinds = ((subject_launch, subjects), (command_launch, commands), (program_launch, programs))
    found = []
    for launch_of, texts in kinds:
        for text in dict.fromkeys(texts or []):
            old = None if baseline is None else with_settings(launch_of(baseline), settings or [])
            found.append(replace(with_settings(launch_of(text), settings or []), baseline=old))
    return found


@contextmanager
def stop_on_signals() -> Iterator[Callable[[], bool]]:
    """Ctrl-C only raises a flag, so the work ends at a point where nothing is lost."""
    stopping = threading.Event()
    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    heeded = [signal.SIGINT, signal.SIGTERM, *([] if under_nohup else [signal.SIGHUP])]
    before = {number: signal.signal(number, lambda *_: stopping.set()) for number in heeded}
    try:
        yield stopping.is_set
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
