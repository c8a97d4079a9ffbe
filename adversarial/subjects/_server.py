"""Serve a Python hull over the protocol: `python -m adversarial.subjects._server module:Class`."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

from adversarial._errors import AuditError
from adversarial._loading import load
from adversarial._model.operations import LISTED_ONLY, Operation, format_answer, parse_operation
from adversarial._model.profile import EVERY_OPERATION, SETTINGS_VARIABLE, Profile, checked_profile
from adversarial.faults import Fault, ProtocolViolation
from adversarial.helpers import fdh_subject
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
    record = {"name": name, "operations": offered, **getattr(hull, "profile", {}), **settings}
    if isinstance(hull, fdh_subject.StaticHull) and record.get("numbers") != "exact":
        record.setdefault("blocks", True)
    return checked_profile(record)


def reply_lines(new_hull: Callable[[], Any], name: str, requests: Iterable[str]) -> Iterator[str]:
    subject = InProcess(new_hull)
    profile = profile_of(subject.hull, name)
    floating = profile.values.floating
    row_function = cache(partial(fdh_subject.row_function, new_hull))
    for request in map(str.strip, requests):
        if request == HELLO:
            yield _hello(profile)
            continue
        try:
            if request == RESET:
                reply = subject.reply(Operation("clear"))
            elif request.startswith("hulls "):
                words = request.split()[1:]
                reply = fdh_subject.hulls_reply(words, row_function(), floating=floating)
            else:
                reply = subject.reply(_parse(request, floating=floating))
        except ValueError as error:
            reply = ProtocolViolation(str(error))
        if isinstance(reply, Fault):
            yield f"error {fdh_subject.error_text(reply.detail, reply.stack)}"
        else:
            yield _format(reply)


def load_class(target: str) -> Callable[[], Any]:
    """`module:Class` or `file.py:Class`; after `@`, a whole number to call it with first."""
    source, colon, attribute = target.rpartition(":")
    attribute, _, argument = attribute.partition("@")
    new_hull: Callable[..., Any] = load(source + colon + attribute)
    return (lambda: new_hull(int(argument))) if argument else new_hull


@in_default_mode
def _hello(profile: Profile) -> str:
    return json.dumps(profile.as_json())


def main(target: str) -> None:
    name = target.rpartition(":")[2]
    fdh_subject.answer_requests(lambda requests: reply_lines(load_class(target), name, requests))


if __name__ == "__main__":
    main(sys.argv[1])
