"""A way to see a finding without fdh, chosen by how its subject was named."""

import shlex
from pathlib import Path

from adversarial._builtins import BUILT_INS
from adversarial._builtins.entry import Reproducer
from adversarial._model.findings import SubjectReport
from adversarial._model.numerals import format_plain
from adversarial._model.profile import checked_profile
from adversarial._report.case import Case
from adversarial._report.python_script import python_script
from adversarial.subjects._replies import HELLO, RESET, request_line

_INPUT = "input.txt"


def reproducer_of(case: Case, subject: SubjectReport) -> Reproducer | None:
    """None for a subject with a name but no direct calls, such as fdh's own builds."""
    flag, target = [*subject.arguments, "", ""][:2]
    profile = checked_profile(subject.profile)
    if flag == "--command":
        return _on_stdin(target, [HELLO, RESET, *map(request_line, case.operations)])
    if flag == "--program":
        points = [" ".join(map(format_plain, point)) for point in case.stored(profile)]
        return _on_stdin(target, [str(len(points)), *points])
    if ":" in target:
        return python_script(target, case, profile, Path(subject.directory or "."))
    reproduce = BUILT_INS[target].reproduce if target in BUILT_INS else None
    return reproduce(case.operations, subject.version) if reproduce else None


def _on_stdin(command: str, lines: list[str]) -> Reproducer | None:
    try:
        words = shlex.split(command)  # the audit ran it without a shell, so quote it for one
    except ValueError:
        return None
    return Reproducer("text", _INPUT, "\n".join(lines) + "\n", f"{shlex.join(words)} < {_INPUT}")
