"""Read, write and replay traces: sequences of operations with, optionally, their answers.

>>> trace = Trace([Operation("insert", ((0, 0),)), Operation("covers", ((0, 0),), "true")])
>>> print(trace.text(), end="")
fdh-trace 1 exact
insert 0 0
covers 0 0 -> true
>>> loads(trace.text()) == trace
True
>>> replay(trace, "exact")
Replay(checked=1, mismatches=[], skipped={})
"""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from os import PathLike
from pathlib import Path

from adversarial._errors import AuditError
from adversarial._judge.claims import check_trace
from adversarial._judge.conventions import shown_expectation
from adversarial._judge.replay import replay_trace
from adversarial._model.operations import Operation
from adversarial._model.trace import CORPUS, Trace, TraceError, parse_trace, read_trace
from adversarial.faults import Fault
from adversarial.subjects._launching import launch_of, target_of
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import Launch, ProcessSubject
from fdh.float_mode import in_default_mode

__all__ = [
    "CORPUS",
    "AuditError",
    "Mismatch",
    "Operation",
    "Replay",
    "Trace",
    "TraceError",
    "loads",
    "read",
    "replay",
    "write",
]


@dataclass(frozen=True)
class Mismatch:
    """A request that the subject failed. `operation.expected` holds the right answer."""

    operation: Operation
    fault: Fault


@dataclass(frozen=True)
class Replay:
    """How many answers were compared, which failed, and why any operations were not sent.

    A replay that compared nothing shows nothing, so test `checked` as well as `mismatches`.
    """

    checked: int
    mismatches: list[Mismatch]
    skipped: dict[str, int]


@in_default_mode
def read(path: str | PathLike[str]) -> Trace:
    """The trace in a file. A `TraceError` names the line that cannot be read."""
    return read_trace(Path(path))


@in_default_mode
def loads(text: str) -> Trace:
    """As `read`, for the text of a trace."""
    return parse_trace(BytesIO(text.encode()))


@in_default_mode
def write(trace: Trace, path: str | PathLike[str]) -> None:
    """Write a trace to a file, or raise `TraceError` if it would not read back the same."""
    Path(path).write_text(_read_back(trace).text(), "utf-8", newline="\n")


def replay(
    trace: Trace,
    subject: type | str | None = None,
    *,
    command: str | Sequence[str] | None = None,
    deadline: float = Limits.deadline,
    memory_mb: int = Limits.memory_mb,
) -> Replay:
    """Run a trace in a fresh process, and compare every answer with the oracles'.

    `subject` is a class that its module exports, or what `--subject` takes; `command` is a
    program that speaks the protocol. It raises `TraceError` if an answer that the trace itself
    gives is wrong, and `AuditError` if the subject does not start.
    """
    launch = launch_of(target_of(subject, command), command)
    return _replay(trace, launch, Limits(deadline, memory_mb))


@in_default_mode
def _replay(trace: Trace, launch: Launch, limits: Limits) -> Replay:
    is_as_read = len(trace.lines) == len(trace.operations)
    trace = trace if is_as_read else _read_back(trace)
    check_trace(trace)
    with ProcessSubject(launch, limits) as running:
        verdict = replay_trace(running, trace)
    mismatches = [
        Mismatch(f.step._replace(expected=shown_expectation(f.step, running.profile)), f.fault)
        for f in verdict.failures
    ]
    return Replay(verdict.checked, mismatches, dict(verdict.skipped))


def _read_back(trace: Trace) -> Trace:
    again = loads(trace.text())
    for line, old, new in zip(again.lines, trace.operations, again.operations, strict=True):
        if tuple(map(tuple, old.points)) != new.points:
            problem = "a number would change: a float needs floating=True, and a ratio False"
            raise TraceError(trace.source, line, problem)
    return again
