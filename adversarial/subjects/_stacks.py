"""Read a stack in any helper's language, and name the place of the crash in the subject's code."""

import os
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from adversarial._errors import printable
from adversarial.subjects._symbols import with_symbols

_MOST_LINES = 60
_LONGEST_READ, _LONGEST_SHOWN = 2000, 400  # characters of a line
_LONGEST_NAME = 60

_PYTHON = re.compile(r'\s++File "(?P<file>.+)", line (?P<line>\d+),? in (?P<name>.+)')
_FRAMES = [
    _PYTHON,
    # Java: at Hull.scan(Hull.java:12)
    re.compile(r"\s++at (?P<name>[^\s(]+)\((?P<file>[^:)]*)(?::(?P<line>\d+))?\)"),
    # JavaScript: at scan (/src/hull.js:12:5), or without a name
    re.compile(r"\s++at (?P<name>[^(]+) \((?P<file>.+):(?P<line>\d+):\d+\)(?: \{)?"),
    re.compile(r"\s++at (?P<name>)(?P<file>.+):(?P<line>\d+):\d+(?: \{)?"),
    # The sanitizers: #0 in scan(int) /src/hull.cpp:12:5, or with a module in place of the file
    re.compile(r"\s++#\d+ in (?P<name>.+) (?P<file>[^\s:(]+):(?P<line>\d+)(?::\d+)?"),
    re.compile(r"\s++#\d+ in (?P<name>.+) \((?P<module>[^()]+)\)"),
    # Rust: 3: hull::scan, and where it is known, at ./src/hull.rs:12:5
    re.compile(r"\s++\d+: (?P<name>.+?)(?: at (?P<file>\S+):(?P<line>\d+):\d+)?"),
]
_PANIC = re.compile(r"panicked at (?P<file>\S+):(?P<line>\d+):\d+")
# Messages that give their own place.
_COMPLAINTS = [
    re.compile(r"(?<!\S)(?P<file>[^\s:]+):(?P<line>\d+): (?P<name>.*): Assertion [`']"),
    re.compile(
        r"Assertion failed: .*, function (?P<name>[^,]+), file (?P<file>[^,]+), line (?P<line>\d+)"
    ),
    re.compile(r"(?<!\S)(?P<file>[^\s:]+):(?P<line>\d+):\d+: runtime error: "),
]
# A report goes on to other stacks, such as that of the allocation, after one of these.
_END_OF_STACK = re.compile(r"$|Caused by|SUMMARY")

_OUR_FILE = re.compile(r"fdh[_-]?subject\.\w+$|adversarial/(subjects|_model|_builtins)/", re.I)
_OUR_NAME = re.compile(r"(\w+::)*fdh_subject::")
_RUNTIME_FILE = re.compile(
    r"^(node:|<|numpy/)|(^|/)lib/python[\d.]+t?/(?!site-|dist-)|/rustc/|/rustlib/|include/c\+\+/"
    r"|sanitizer|/compiler-rt/|libstdc\+\+|libsupc\+\+|\bsysdeps/|^(\.\.?/)?(nptl|csu|stdlib|assert)/"
    r"|(^|/)(lib(c|m|gcc_s|pthread|c\+\+(abi)?|asan|ubsan)|ld-linux)[.-][^/]*so"
)
_RUNTIME_NAME = re.compile(r"(std|core|alloc)::|(java|jdk)\.|__|_start$|rust_begin_unwind")
_INSTALLED = re.compile(r"""(?<![^\s"(])[^\s"(]*/(site-packages|dist-packages|node_modules)/""")
_UNSTABLE = re.compile(r"==\d+==|(?<=\d) 0x[0-9a-f]+(?= in |  \()| \(BuildId: \w+\)")


class _Frame(NamedTuple):
    name: str
    file: str  # or, without a line, the program or library
    line: str


@lru_cache(maxsize=256)
def place_and_stack(text: str, *, overflowed: bool = False) -> tuple[str, str]:
    """Such as "scan (hull.py:12)", or "" if that is unknown; and the stack, fit for a report."""
    text = _UNSTABLE.sub("", with_symbols("\n".join(_bounded(short_lines(text)))))
    text = _INSTALLED.sub("", text.replace("file://", ""))
    text = re.sub(rf"""(?<![^\s"(]){re.escape(os.getcwd())}/(\./)?""", "", text)
    lines = _bounded(short_lines(text.replace("\t", "    ")))
    if place := _place(lines, overflowed):  # the C++ helper's long frames then tell nothing
        lines = [line for line in lines if "fdh_subject::detail::" not in line]
    shown = (printable(_shortened(line, _LONGEST_SHOWN)) for line in lines)
    return printable(place), "\n".join(shown)


def short_lines(text: str) -> list[str]:
    """Short enough that no line makes a pattern slow."""
    return [_shortened(line.rstrip(), _LONGEST_READ) for line in text.splitlines()]


def _place(lines: list[str], overflowed: bool) -> str:
    frames = list(_own(_frames(lines)))
    own = frames[0] if frames else None
    if own and overflowed:  # where the stack ran out is chance, but the recursion is not
        own = min((frame for frame in frames if frames.count(frame) > 1), default=own)
    named = next(_own(_named_places(lines)), None)
    if named:
        own = named._replace(name=named.name or (own.name if own else ""))
    if not own:
        return ""
    name = _plain_name(own.name)[-_LONGEST_NAME:]
    where = f"{os.path.basename(own.file)[-_LONGEST_NAME:]}:{own.line[:9]}" if own.line else ""
    return f"{name} ({where})" if name and where else name or where


def _frames(lines: list[str]) -> list[_Frame]:
    """The stack of the crash itself, innermost first."""
    starts = [i for i, line in enumerate(lines) if line.startswith("Traceback (most recent")]
    if starts:
        found = filter(None, map(_PYTHON.fullmatch, reversed(lines[starts[-1] :])))
        return list(map(_frame, found))
    frames = []
    for line in re.sub(r"\n {13}at ", " at ", "\n".join(lines)).split("\n"):  # Rust has two lines
        if match := next(filter(None, (frame.fullmatch(line) for frame in _FRAMES)), None):
            frames.append(_frame(match))
        elif frames and _END_OF_STACK.match(line):
            break
    return frames


def _named_places(lines: list[str]) -> list[_Frame]:
    matches = (each.search(line) for line in lines for each in (_PANIC, *_COMPLAINTS))
    return [_frame(match) for match in matches if match][:1]


def _frame(match: re.Match[str]) -> _Frame:
    parts = {key: value or "" for key, value in match.groupdict().items()}
    return _Frame(
        parts.get("name", ""), parts.get("file") or parts.get("module", ""), parts.get("line", "")
    )


def _own(frames: list[_Frame]) -> Iterator[_Frame]:
    """Those of the subject. What lies beyond a frame of the helper only started it."""
    for frame in frames:
        name = _plain_name(frame.name)
        if _OUR_FILE.search(frame.file) or _OUR_NAME.match(name):
            return
        is_python = frame.file.endswith(".py")  # where `__init__` is no name of the runtime
        if not (_RUNTIME_FILE.search(frame.file) or (_RUNTIME_NAME.match(name) and not is_python)):
            yield frame


def _plain_name(name: str) -> str:
    """`Hull::scan` for `std::vector<int> Hull<T>::scan(int) const [with T = double]`."""
    if re.fullmatch(r"[\w.]*<\w+>", name):  # such as <lambda>, or Java's Hull.<init>
        return name
    name = re.sub(r" \[(with|as|clone) .*|\(anonymous namespace\)::|\[abi:\w+\]", "", name)
    name = re.sub(r"^<&?(?:mut )?([\w:]+).*>::", r"\1::", name)  # Rust's <Hull as Trait>::scan
    name = re.sub(r"operator ?(\(\)|\[\]|[<>=!+*/-]+)", "operator", name)
    inner = re.compile(r"<[^<>]*>|\([^()]*\)|\{[^{}]*\}")
    for _ in range(100):
        name, count = inner.subn("", name)
        if not count:
            break
    words = [word for word in re.sub(r" const\b|[&*]", "", name).split() if word != "mutable"]
    return re.sub(r":{3,}", "::", words[-1]).strip(":") if words else ""


def _bounded(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LINES:
        return lines
    half = _MOST_LINES // 2
    return [*lines[:half], f"[{len(lines) - 2 * half} more lines]", *lines[-half:]]


def _shortened(line: str, length: int) -> str:
    """In the middle, since a frame has its name at one end and its file at the other."""
    half = length // 2 - 2
    return line if len(line) <= length else f"{line[:half]} … {line[-half:]}"
