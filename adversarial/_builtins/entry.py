"""What the catalogue of subjects knows about each one."""

import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from adversarial._model.operations import Operation


@dataclass(frozen=True)
class Reproducer:
    """One file that shows a finding without fdh.

    It prints the answer to the last operation and nothing else: a word or a number of the trace
    format, or each point's x and y in any punctuation. Where the subject crashed, it fails.
    """

    language: str  # as Markdown's fences name it
    file: str
    source: str
    command: str  # for a shell, in the file's folder
    install: str = ""  # the command that gets the library


# From a finding's operations, the failing one last, and the version in the subject's profile.
Reproduce: TypeAlias = Callable[[Sequence[Operation], str], Reproducer | None]


@dataclass(frozen=True)
class Entry:
    """A subject that `--subject NAME` can start."""

    summary: str  # its line in `fdh-audit subjects`
    missing: Callable[[], str | None]  # how to install it, or None if it is there
    command: Callable[[], list[str]]  # starts it, and may compile it first
    reproduce: Reproduce | None = None  # only writes text, so it needs nothing installed


def python_command(target: str) -> list[str]:
    """The command that serves the Python class `module:Class` over the protocol."""
    # -P, or an `fdh` folder in the working directory would pass for the installed package.
    return [sys.executable, "-P", "-m", "adversarial.subjects._server", target]


def program_command(command: Sequence[str], **profile: Any) -> list[str]:
    """The command that serves a program which reads points, prints their hull and exits."""
    module = "adversarial.subjects._program"
    return [sys.executable, "-P", "-m", module, json.dumps(profile), *command]
