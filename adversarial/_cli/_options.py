"""What `run` and `replay` share: the choice of subjects, their limits, and a clean stop."""

import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from adversarial._cli._terminal import complain
from adversarial._model.findings import GRADES, KINDS
from adversarial.subjects._catalogue import (
    catalogue,
    command_launch,
    program_launch,
    subject_launch,
    with_settings,
)
from adversarial.subjects._process import Launch

_LABELS = [*(kind for kind in KINDS if kind != "wrong"), *reversed(GRADES)]


def positive(value: float) -> float:
    if not 0 < value < math.inf:
        raise typer.BadParameter("it must be a number above 0")
    return value


def _known_labels(labels: list[str] | None) -> list[str]:
    if not set(labels or []) <= set(_LABELS):
        raise typer.BadParameter(f"it must be one of {', '.join(_LABELS)}")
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
        help=f"Leave out the findings with this label: {', '.join(_LABELS)}. Repeatable.",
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
) -> list[Launch]:
    if not (subjects or commands or programs):
        missing = catalogue()["fast"].missing()
        if missing:
            complain(f"leaving out the subject fast: {missing}")
        subjects = ["exact"] if missing else ["exact", "fast"]
    kinds = ((subject_launch, subjects), (command_launch, commands), (program_launch, programs))
    return [
        with_settings(launch_of(text), settings or [])
        for launch_of, texts in kinds
        for text in dict.fromkeys(texts or [])
    ]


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
