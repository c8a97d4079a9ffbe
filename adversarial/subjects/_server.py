"""Serve a Python hull over the protocol: `python -m adversarial.subjects._server module:Class`."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from adversarial._errors import AuditError, printable
from adversarial._loading import load
from adversarial._model.operations import LISTED_ONLY, Operation, format_answer, parse_operation
from adversarial._model.profile import EVERY_OPERATION, SETTINGS_VARIABLE, Profile, checked_profile
from adversarial.faults import Fault, ProtocolViolation
from adversarial.subjects._replies import HELLO, RESET
from adversarial.subjects._subject import InProcess
from fdh.float_mode import in_default_mode

# The hull runs in whatever floating-point mode its library sets. Reading and writing must not.
_parse, _format = in_default_mode(parse_operation), in_default_mode(format_answer)


@in_default_mode
def profile_of(hull: Any, name: str) -> Profile:
    """The hull's own `profile` dictionary, over the defaults and the methods that it has."""
    methods = {
        op: "__len__" if op == "len" else op for op in EVERY_OPERATION if op not in LISTED_ONLY
    }
    offered = [op for op, method in methods.items() if callable(getattr(hull, method, None))]
    settings = json.loads(os.environ.get(SETTINGS_VARIABLE, "{}"))
    for op in settings.get("operations", ()):
        if op not in ("clear", "reset", "hello") and not hasattr(hull, methods.get(op, op)):
            raise AuditError(f"--profile lists the operation {op}, for which it has no method")
    own = getattr(hull, "profile", {})
    return checked_profile({"name": name, "operations": offered, **own, **settings})


def reply_lines(new_hull: Callable[[], Any], name: str, requests: Iterable[str]) -> Iterator[str]:
    subject = InProcess(new_hull)
    profile = profile_of(subject.hull, name)
    for request in map(str.strip, requests):
        if request == HELLO:
            yield _hello(profile)
            continue
        try:
            step = Operation("clear")
            if request != RESET:
                step = _parse(request, floating=profile.values.floating)
            reply = subject.reply(step)
        except ValueError as error:
            reply = ProtocolViolation(str(error))
        yield _error(reply.detail) if isinstance(reply, Fault) else _format(reply)


def load_class(target: str) -> Callable[[], Any]:
    """`module:Class` or `file.py:Class`; after `@`, a whole number to call it with first."""
    source, colon, attribute = target.rpartition(":")
    attribute, _, argument = attribute.partition("@")
    new_hull: Callable[..., Any] = load(source + colon + attribute)
    return (lambda: new_hull(int(argument))) if argument else new_hull


@in_default_mode
def _hello(profile: Profile) -> str:
    return json.dumps(profile.as_json())


def _error(text: str) -> str:
    return f"error {printable(text[:1000])}"


def main(target: str) -> None:
    # Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", buffering=1)
    os.dup2(2, 1)
    try:
        for line in reply_lines(load_class(target), target.rpartition(":")[2], sys.stdin):
            replies.write(line + "\n")
    except Exception as error:
        replies.write(_error(f"{type(error).__name__}: {error}") + "\n")
        sys.stdin.read()


if __name__ == "__main__":
    main(sys.argv[1])
