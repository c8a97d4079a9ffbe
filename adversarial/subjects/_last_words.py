"""Split what a dying process wrote to stderr into its message and its stack."""

import re
from typing import NamedTuple

from adversarial.subjects._stacks import short_lines
from adversarial.subjects._symbols import SIGNAL_HEADING, is_address

KEPT = 1 << 18  # bytes of stderr: a sanitizer's report of deep recursion in templates is long

_SANITIZER = re.compile(r"==\d+== ?(?:ERROR|WARNING): (?P<what>\w+Sanitizer: .*)")
_UNDEFINED = re.compile(r":\d+:\d+: (?P<what>runtime error: .*)")
_ASSERTION = re.compile(r"(?:^|: )(?P<what>Assertion (?:[`'].*' failed|failed: .*))")
_SIGNAL = re.compile(rf"{SIGNAL_HEADING}$|Fatal Python error: (Segm|Abort|Float|Bus|Illegal)")
_STACK_HEADING = re.compile(
    r"Traceback \(most recent|(Stack|Current thread \w+) \(most recent|stack backtrace:"
    r"|thread .* panicked at \S+:$"
)
_NOISE = re.compile(
    r"Picked up JAVA_TOOL_OPTIONS|Extension modules: |Node\.js v\d|\}$"
    r"|note: (run with|Some details)|During handling of the above|The above exception was"
)
_FRAME = re.compile(r"\s+(at |File \"|#\d+ )")


class LastWords(NamedTuple):
    messages: list[str]  # the telling one last
    stack: str


def last_words(stderr: str) -> LastWords:
    lines = short_lines(stderr)
    return _sanitizer_report(lines) or _assertion(lines) or _plain_words(lines)


def _sanitizer_report(lines: list[str]) -> LastWords | None:
    for start, line in enumerate(lines):
        if match := _SANITIZER.search(line):
            ends = (i for i in range(start, len(lines)) if lines[i].startswith("SUMMARY: "))
            report = lines[start : next(ends, len(lines)) + 1]
            what = re.sub(
                r" (on|at|in) (unknown )?(address|pc|thread|0x).*|:? \(?0x.*", "", match["what"]
            )
            is_null = any("address points to the zero page" in each for each in report)
            return LastWords([what + " (a null pointer)" * is_null], "\n".join(report))
    # Undefined behaviour is reported and then survived, unless that is the last thing said.
    said = [
        i for i, line in enumerate(lines) if _is_message(line) and not line.startswith("SUMMARY")
    ]
    said = [
        i for i in said if ": note: " not in lines[i] and not re.match(r"<memory|[ \^]", lines[i])
    ]
    if said and (match := _UNDEFINED.search(lines[said[-1]])):
        what = re.sub(r" ?0x[0-9a-f]+", "", match["what"])
        if not any(map(_SIGNAL.match, lines[said[-1] :])) or "null pointer" in what:
            return LastWords([what], "\n".join(lines[said[-1] :]))
    return None


def _assertion(lines: list[str]) -> LastWords | None:
    """Its condition comes after the function's signature, which may be very long."""
    said = [i for i, line in enumerate(lines) if _is_message(line)]
    if said and (match := _ASSERTION.search(lines[said[-1]])):
        return LastWords([match["what"]], "\n".join(lines[said[-1] :]))
    return None


def _plain_words(lines: list[str]) -> LastWords:
    messages = [line.strip() for line in lines if _is_message(line)]
    # A process may have survived earlier stacks, so the last one counts.
    starts = [i for i, line in enumerate(lines) if _SIGNAL.match(line)][-1:]
    starts = starts or [i for i, line in enumerate(lines) if " panicked at " in line][-1:]
    starts = starts or [max(0, i - 1) for i, line in enumerate(lines) if _FRAME.match(line)][:1]
    return LastWords(messages, "\n".join(lines[starts[0] :]) if starts else "")


def _is_message(line: str) -> bool:
    """Frames are indented in most languages, and a message is not, but for that of C++."""
    if line.startswith("  what():"):
        return True
    is_other = _SIGNAL.match(line) or _STACK_HEADING.match(line) or _NOISE.match(line)
    return bool(line[:1].strip()) and not is_other and not is_address(line)
