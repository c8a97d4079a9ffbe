"""Feed each reader input past a stated limit, under a memory cap. Prints what each one said."""

import io
import json
import os
import resource
import sys
from decimal import Decimal

import psutil

from adversarial._errors import AuditError
from adversarial._model.numerals import MAX_EXPONENT, MAX_LINE_LENGTH, MAX_NUMERAL_LENGTH
from adversarial._model.trace import parse_trace
from adversarial.subjects._limits import Pace
from adversarial.subjects._pipe import Pipe
from adversarial.subjects._replies import parse_reply
from fdh import ExactHull, FastHull

HEADROOM_MB = 128
CPU_SECONDS = 30

_LONGEST = "1." + "0" * (MAX_NUMERAL_LENGTH - 2)
_FLOOD = "import sys\nwhile True: sys.stdout.write('1' * 65536)"


class _EndlessLine(io.RawIOBase):
    def readable(self):
        return True

    def readinto(self, buffer):
        buffer[:] = b"1" * len(buffer)
        return len(buffer)


def _trace(line, numbers="exact"):
    return lambda: parse_trace(io.BytesIO(f"fdh-trace 1 {numbers}\n{line}".encode()))


def _reply(text, floating=False):
    return lambda: parse_reply("vertices", text.encode(), floating=floating)


def _flooding_subject():
    pipe = Pipe([sys.executable, "-c", _FLOOD], os.environ, 1024, lambda: False)
    try:
        return pipe.ask(["vertices"], Pace(60))[1]
    finally:
        pipe.close()


# What is read, how, and words that the refusal must hold: None where it must be accepted.
CASES = [
    ("Trace: an endless line", lambda: parse_trace(io.BufferedReader(_EndlessLine())), "at most"),
    ("Trace: the longest line", _trace("#" * MAX_LINE_LENGTH), None),
    ("Trace: one byte more", _trace("#" * (MAX_LINE_LENGTH + 1)), "a line may have at most"),
    ("Trace: the longest number", _trace(f"insert 0 {_LONGEST}"), None),
    ("Trace: one digit more", _trace(f"insert 0 {_LONGEST}0"), "a number may have at most"),
    ("Trace: the greatest exponent", _trace(f"insert 0 0e{MAX_EXPONENT}"), None),
    ("Trace: an exponent one greater", _trace(f"insert 0 0e{MAX_EXPONENT + 1}"), "exponent"),
    ("Trace: 1e-999999999", _trace("insert 0 1e-999999999"), "exponent"),
    ("Trace: a 10,000-digit exponent", _trace("insert 0 1e" + "9" * 10_000, "float64"), "exponent"),
    ("Trace: a number of 8,193 bits", _trace(f"insert 0 {2**8192}"), "8192 bits"),
    ("Trace: 1e9999, 100,000 times", _trace("intersects" + " 1e9999" * 10**5), "written out"),
    ("Reply: an endless line", _flooding_subject, "flood"),
    ("Reply: 8 million digits", _reply("0 " + "9" * 8_000_000, True), "a number may have at most"),
    ("Reply: 1e999999999", _reply("0 1e999999999"), "exponent"),
    ("Reply: 1e-9999, 100,000 times", _reply(" 1e-9999" * 10**5), "written out"),
    ("ExactHull: 1e999999999", lambda: ExactHull([(Decimal("1e999999999"), 0)]), "8192 bits"),
    ("FastHull: 1e-999999999", lambda: FastHull([(Decimal("1e-999999999"), 0)]), "8192 bits"),
]


def main():
    room = psutil.Process().memory_info().vms + (HEADROOM_MB << 20)
    resource.setrlimit(resource.RLIMIT_AS, (room, room))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    for name, read, wanted in CASES:
        try:
            refusal = getattr(read(), "detail", None)
        except (AuditError, ValueError) as error:
            refusal = str(error)
        holds = refusal is None if wanted is None else wanted in (refusal or "")
        print(json.dumps([name, refusal and refusal.split(", in ")[0], holds]), flush=True)


if __name__ == "__main__":
    main()
