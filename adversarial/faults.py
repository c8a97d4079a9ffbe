"""The ways in which a subject can fail a request. Tell them apart with `isinstance` or `match`."""

from dataclasses import dataclass, field
from typing import ClassVar

__all__ = [
    "Crash",
    "Fault",
    "Flood",
    "Hang",
    "OutOfMemory",
    "ProtocolViolation",
    "RaisedError",
    "WrongAnswer",
]


@dataclass(frozen=True)
class Fault:
    """What a subject did instead of giving the right answer.

    `detail` describes it for a reader. A `fatal` fault ended the subject's process. `kind` is the
    word that report.json has for the fault. A crash may have a `place` in the subject's code, such
    as "scan (hull.py:12)", and the whole traceback or `stack`.
    """

    kind: ClassVar[str]
    detail: str
    fatal: bool = False
    place: str = field(default="", compare=False)
    stack: str = field(default="", compare=False, repr=False)


class WrongAnswer(Fault):
    """A readable answer that the subject's profile does not allow. `detail` is that answer."""

    kind = "wrong"


class Crash(Fault):
    """The subject's process died."""

    kind = "crash"


class RaisedError(Crash):
    """The subject replied `error TEXT`, as it does on an exception, and lives on."""


class Hang(Fault):
    """No reply came within the deadline."""

    kind = "hang"


class OutOfMemory(Fault):
    """The subject passed the memory cap, or said that memory ran out."""

    kind = "memory"


class ProtocolViolation(Fault):
    """An unreadable reply, or a line that answers no request."""

    kind = "protocol"


class Flood(ProtocolViolation):
    """Output without end, on stdout or stderr."""
