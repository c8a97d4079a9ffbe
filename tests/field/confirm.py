"""Whether a finding shows when the library is called directly, with no fdh in the process."""

import io
import os
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from adversarial._builtins import BUILT_INS
from adversarial._model.operations import parse_answer
from adversarial._model.trace import parse_trace
from tests.support.reproducers import printed_answer, run_reproducer

_LIMITS = "ulimit -c 0; ulimit -t {}; ulimit -d 3000000; "
_KILLED = (-9, -24, 128 + 9, 128 + 24)
_OUT_OF_MEMORY = re.compile("memory|bad_alloc", re.IGNORECASE)


def every_finding(subject):
    """But those that come and go, since one direct call cannot confirm them."""
    parts = (part for finding in subject.worst_first for part in finding.with_symptoms)
    return [part for part in parts if not part.intermittent]


def disagreement(finding, subject):
    """None if the reproducer does what the finding says."""
    trace = parse_trace(io.BytesIO(finding.text.encode()))
    reproducer = BUILT_INS[subject.name].reproduce(trace.operations, subject.version)
    if finding.kind != "wrong":
        cpu_seconds = 60 if reproducer.language == "cpp" else 5  # the compiler is held to it too
        reproducer = replace(reproducer, command=_LIMITS.format(cpu_seconds) + reproducer.command)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "node_modules").symlink_to(os.environ.get("NODE_PATH", "absent"))
        result = run_reproducer(reproducer, folder)
    said = f"exit {result.returncode}: {(result.stdout + result.stderr)[-300:]}"
    if finding.kind != "wrong":
        return None if _fails_alike(finding, result) else said
    if result.returncode:
        return said
    query = trace.operations[-1].name
    printed = printed_answer(result.stdout, query, floating=trace.floating)
    if finding.summary.endswith("not stored"):  # memory that was never written differs each time
        stored = {point for operation in trace.operations for point in operation.points}
        return None if set(printed) - stored else said
    return None if printed == parse_answer(query, finding.actual, floating=trace.floating) else said


def _fails_alike(finding, result):
    ran_away = result.returncode in _KILLED or _OUT_OF_MEMORY.search(result.stderr)
    if finding.kind in ("hang", "memory"):
        return bool(ran_away)
    if finding.actual.endswith("the predicate returned NaN"):  # the helper's words
        return result.stdout.strip() == "NaN"
    if finding.kind != "crash" or not result.returncode:
        return False
    # A reproducer that fails for a reason of its own must not pass for a crash of the library.
    if finding.actual.startswith("error "):
        message = finding.actual.removeprefix("error ").rpartition(": ")[2]
        return message.split()[0] in result.stderr
    return result.returncode < 0 or result.returncode > 128
