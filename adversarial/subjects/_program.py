"""Serve a program that reads points and prints their hull, by running it once for each set.

`python -m adversarial.subjects._program PROFILE COMMAND...`. The auditor watches this process and
its children as one subject, so the limits of time and memory need no care here.
"""

import json
import os
import selectors
import subprocess
import sys
import tempfile
from collections.abc import Sequence

from adversarial._errors import excerpt
from adversarial._model.numerals import MAX_LINE_LENGTH, Point, parse_numbers
from adversarial._model.operations import OK
from adversarial.helpers.fdh_subject import error_text
from adversarial.subjects._last_words import KEPT, last_words
from adversarial.subjects._replies import HELLO, RESET, UNREADABLE, cause_of_exit

_LAST_WORDS = 800  # characters of stderr
_READ_SIZE = 1 << 16


def vertices_reply(command: Sequence[str], rows: Sequence[str]) -> str:
    """The protocol's reply, from one run on the points `rows`."""
    with tempfile.TemporaryFile() as given:
        given.write("".join(f"{row}\n" for row in [len(rows), *rows]).encode())
        given.seek(0)
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=given, stdout=pipe, stderr=pipe) as process:
            printed, complaints = _outputs(process)
            if len(printed) > MAX_LINE_LENGTH:
                process.kill()
                return f"{UNREADABLE} a flood on stdout"
    if process.returncode:
        messages, stack = last_words(complaints.decode(errors="replace"))
        said = f": {'; '.join(messages)[-_LAST_WORDS:]}" if messages else ""
        return f"error {error_text(cause_of_exit(process.returncode) + said, stack)}"
    try:
        return _ring(printed.decode("utf-8-sig", errors="replace"))
    except ValueError as error:
        return f"{UNREADABLE} {error}"


def _outputs(process: "subprocess.Popen[bytes]") -> tuple[bytearray, bytearray]:
    """All of stdout unless it floods, and the end of stderr."""
    assert process.stdout
    assert process.stderr
    printed, complaints = bytearray(), bytearray()
    with selectors.DefaultSelector() as selector:
        selector.register(process.stdout, selectors.EVENT_READ, printed)
        selector.register(process.stderr, selectors.EVENT_READ, complaints)
        while selector.get_map() and len(printed) <= MAX_LINE_LENGTH:
            for key, _ in selector.select():
                if data := os.read(key.fd, _READ_SIZE):
                    key.data.extend(data)
                else:
                    selector.unregister(key.fd)
            del complaints[:-KEPT]
    return printed, complaints


def _ring(text: str) -> str:
    rows = [words for line in text.splitlines() if (words := line.split())]
    count = rows.pop(0)[0] if rows and len(rows[0]) == 1 and rows[0][0].isdecimal() else None
    for words in rows:
        if len(words) != 2:
            raise ValueError(f"expected a line 'X Y', not {excerpt(' '.join(words))}")
    repeats_first = len(rows) > 1 and rows[0] == rows[-1]  # which a count may leave out
    if count is not None and len(rows) - int(count[:20]) not in (0, repeats_first):
        raise ValueError(f"its count is {count[:20]}, but it printed {len(rows)} points")
    numerals = [word for words in rows for word in words]
    parse_numbers(numerals, floating=True)
    return " ".join(numerals) or "none"


def main(profile: str, *command: str) -> None:
    promises = {"operations": ["insert", "remove", "vertices"], "static": True, "costly": True}
    rows: list[str] = []  # oldest first, as the auditor wrote them
    for line in sys.stdin:
        request, reply = line.strip(), OK
        name, _, row = request.partition(" ")
        if request == HELLO:
            reply = json.dumps({**promises, **json.loads(profile)})
        elif request == RESET:
            rows.clear()
        elif name == "insert":
            rows.append(row)
        elif name == "remove":
            del rows[next(i for i, each in enumerate(rows) if _value(each) == _value(row))]
        elif name == "vertices":
            try:
                reply = vertices_reply(command, rows)
            except OSError as error:
                reply = f"error cannot start it: {error.strerror}"
        else:
            reply = f"error a program answers only vertices, not {name}"
        sys.stdout.buffer.write(f"{reply}\n".encode())
        sys.stdout.buffer.flush()


def _value(row: str) -> Point:
    """Equal for 0 and -0.0."""
    x, y = parse_numbers(row.split(), floating=False)
    return x, y


if __name__ == "__main__":
    main(*sys.argv[1:])
