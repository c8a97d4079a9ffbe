"""What a crash says, and where it was: for Python, for programs, and from each kind of report."""

import sys

import pytest

from adversarial._model.operations import Operation
from adversarial.faults import RaisedError
from adversarial.subjects._catalogue import program_launch, subject_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject
from adversarial.subjects._replies import death, error_in

HULL = """import ctypes, json, sys

def scan(x):
    if x == 1:
        json.loads("{")
    if x == 2:
        ctypes.string_at(0)
    if x == 3:
        scan(x)
    try:
        {}[x]
    except KeyError:
        raise ValueError("no such point")

class Hull:
    def insert(self, point):
        print("chatter")
        scan(point[0])

if __name__ == "__main__":
    scan(float(sys.stdin.read().split()[1]))
"""
WAYS = [
    (1, 5, "JSONDecodeError"),
    (2, 7, "signal 11"),
    (3, 9, "RecursionError"),
    (4, 13, "no such"),
]


@pytest.mark.parametrize("as_program", [False, True])
def test_a_python_crash_names_the_innermost_line_of_the_subject(tmp_path, as_program):
    file = tmp_path / "hull.py"
    file.write_text(HULL)
    launch = subject_launch(f"{file}:Hull")
    if as_program:
        launch = program_launch(f"{sys.executable} -S {file}")
    with ProcessSubject(launch, Limits(deadline=30)) as subject:
        for way, line, words in WAYS:
            steps = [Operation("clear"), Operation("insert", ((way, 0),)), Operation("vertices")]
            fault = subject.exchange(steps)[-1]
            assert (fault.kind, fault.place) == ("crash", f"scan (hull.py:{line})")
            assert words in fault.detail
            assert "hull.py" not in fault.detail
            assert f"line {line}" in fault.stack
            assert len(fault.stack) < 5000
    assert "KeyError" in fault.stack


def test_an_error_without_a_stack_is_all_message():
    text = 'error a\ttab, \x1f and   File "hull.py", line 1, in scan'
    fault = error_in(text)
    assert (fault, fault.place, fault.stack) == (RaisedError(text), "", "")


def test_words_in_a_stack_are_no_part_of_the_message():
    fault = error_in("error no\x1ffdh-stack\x1f    at MemoryError (/a/b.js:1:2)\x1f\x1b[31m")
    assert (fault, fault.place) == (RaisedError("error no"), "MemoryError (b.js:1)")
    assert "\x1b" not in fault.stack


SANITIZER = """chatter
AddressSanitizer:DEADLYSIGNAL
=================================================================
==4132==ERROR: AddressSanitizer: heap-use-after-free on address 0x6020 at pc 0x55 bp 0x7f sp 0x7f
READ of size 8 at 0x6020 thread T0
    #0 0x7f01 in __interceptor_memmove ../../src/libsanitizer/sanitizer_common/common.inc:810
    #1 0x5501 in std::vector<int, std::allocator<int> >::back() /usr/include/c++/12/bits/v.h:1
    #2 0x5502 in (anonymous namespace)::Tree<std::pair<int, int> >::join(Node*) const {where}

freed by thread T0 here:
    #0 0x5503 in Tree::cut() /src/tree.hpp:7
SUMMARY: AddressSanitizer: heap-use-after-free
Shadow bytes around the buggy address:
==4132==ABORTING
"""
JAVA = """Picked up JAVA_TOOL_OPTIONS: -Xmx1m
Exception in thread "main" java.util.NoSuchElementException
\tat java.base/java.util.ArrayDeque.pop(ArrayDeque.java:594)
\tat geometry.Hull.scan(Hull.java:12)
\tat geometry.Hull.main(Hull.java:30)
"""
NODE = """/src/node_modules/hull/index.js:3
  return a.x;
           ^

TypeError: Cannot read properties of undefined
    at Array.map (<anonymous>)
    at new Ring (file:///src/node_modules/hull/index.js:3:12)
    at node:internal/main/run_main_module:23:47

Node.js v18.19.0
"""
RUST = """thread 'main' panicked at src/main.rs:4:5:
index out of bounds
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
"""
USE_AFTER_FREE = "AddressSanitizer: heap-use-after-free"


@pytest.mark.parametrize(
    ("stderr", "message", "place"),
    [
        (SANITIZER.format(where="/src/tree.hpp:40:3"), USE_AFTER_FREE, "Tree::join (tree.hpp:40)"),
        (SANITIZER.format(where="(/src/a.out+0x1a2b)"), USE_AFTER_FREE, "Tree::join"),
        (JAVA, "java.util.NoSuchElementException", "geometry.Hull.scan (Hull.java:12)"),
        (NODE, "TypeError: Cannot read properties of undefined", "Ring (index.js:3)"),
        (RUST, "index out of bounds", "main.rs:4"),
        ("a: /src/a.c:9: scan: Assertion `n > 2' failed.", "`n > 2' failed", "scan (a.c:9)"),
        ("Assertion failed: (n), function scan, file a.c, line 9.", "line 9.", "scan (a.c:9)"),
        ("a.c:3:9: runtime error: division by zero", "division by zero", "a.c:3"),
        ("a.c:3:9: runtime error: shift by 64\nfree(): invalid pointer", "invalid pointer", ""),
        ("fdh_subject: stack at the signal\n./gone(+0x12)[0x5512]", "exit status 1", ""),
        ("fdh_subject: stack at the signal\n[0x40901a]", "exit status 1", ""),
        ("", "exit status 1", ""),
    ],
)
def test_last_words_give_the_message_and_the_place(stderr, message, place):
    fault = death(1, stderr)
    assert fault.detail.endswith(message)
    assert fault.place == place
    assert "4132" not in fault.stack


def test_hostile_last_words_stay_bounded():
    frames = ["    #0 0x1 in " + "<" * 9000 + " a.c:1", "a" * 30_000, "    at " + "x (" * 9000]
    fault = death(1, "\n".join(["    at scan (a.js:1:1)", *frames * 3, *["    at b:1:1"] * 900]))
    assert len(fault.stack) < 30_000
    assert len(fault.detail) < 7000
