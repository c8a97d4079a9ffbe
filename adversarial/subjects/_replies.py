"""The protocol's lines: a request for each step, and what a reply to it means."""

import re
import signal

from adversarial._errors import excerpt
from adversarial._model.numerals import format_plain
from adversarial._model.operations import OK, Answer, Operation, format_operation, parse_answer
from adversarial.faults import Crash, Fault, OutOfMemory, ProtocolViolation, RaisedError
from adversarial.subjects._last_words import last_words
from adversarial.subjects._stacks import place_and_stack

HELLO = "hello 1"
RESET = "reset"
UNREADABLE = "fdh-unreadable"  # opens the reply that stands for a one-shot program's garbage
_DETAIL_LENGTH = 1000
_MESSAGES_SHOWN = 6
_RECENT = 16_384  # characters of stderr
_STACK_MARK, _LINE_BREAK = "\x1ffdh-stack\x1f", "\x1f"
_STACK_OVERFLOW = re.compile(r"RecursionError|StackOverflow|stack-overflow|Maximum call stack")
_OUT_OF_MEMORY = re.compile(r"MemoryError|bad_alloc|out of memory|memory allocation of", re.I)


def request_line(step: Operation) -> str:
    return RESET if step.name == "clear" else format_operation(step, format_plain)


def reply_to(step: Operation, line: bytes, *, floating: bool) -> Answer | Fault:
    if line == b"ok" and step.expected == OK:
        return OK
    return parse_reply(step.name, line, floating=floating)


def parse_reply(name: str, line: bytes, *, floating: bool) -> Answer | Fault:
    """Never raises. After garbage the lines may be out of step, so that fault is fatal."""
    text = line.decode(errors="replace").strip()
    if fault := error_in(text):
        return fault
    if text.startswith(UNREADABLE):
        return ProtocolViolation(text.removeprefix(UNREADABLE).strip()[:_DETAIL_LENGTH])
    try:
        return parse_answer(name, text, floating=floating)
    except ValueError as error:
        quoted = "" if excerpt(text) in str(error) else f", in {excerpt(text)}"
        return ProtocolViolation(f"an unreadable reply: {error}{quoted}", fatal=True)


def error_in(reply: str) -> Fault | None:
    """The fault that a reply stands for, if it is `error TEXT`."""
    return raised(*split_error(reply)) if reply.split(maxsplit=1)[:1] == ["error"] else None


def split_error(text: str) -> tuple[str, str]:
    """An error's message, and the stack that may follow it."""
    message, _, stack = text.partition(_STACK_MARK)
    return message.strip(), stack.rstrip().replace(_LINE_BREAK, "\n")


def raised(message: str, stack: str) -> Fault:
    kind = OutOfMemory if _OUT_OF_MEMORY.search(message) else RaisedError
    return _fault(kind, message[:_DETAIL_LENGTH], stack, fatal=False)


def cause_of_exit(status: int) -> str:
    if status < 0:
        return f"killed by signal {-status} ({signal.strsignal(-status)})"
    return f"exit status {status}"


def death(status: int, stderr: str) -> Fault:
    """The fault of a process that ended after writing this to stderr."""
    messages, stack = last_words(stderr)
    shown = [message[:_DETAIL_LENGTH] for message in messages[-_MESSAGES_SHOWN:]]
    kind = OutOfMemory if _OUT_OF_MEMORY.search(stderr[-_RECENT:]) else Crash
    return _fault(kind, "\n".join([cause_of_exit(status), *shown]), stack, fatal=True)


def _fault(kind: type[Fault], detail: str, stack: str, *, fatal: bool) -> Fault:
    overflowed = bool(stack and _STACK_OVERFLOW.search(detail))
    return kind(detail, fatal, *place_and_stack(stack, overflowed=overflowed))
