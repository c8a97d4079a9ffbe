"""The trace file: the one format of the corpus, of findings and of replay."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from adversarial._errors import AuditError, excerpt, printable
from adversarial._model.numerals import MAX_LINE_LENGTH
from adversarial._model.operations import (
    Operation,
    format_answer,
    format_operation,
    parse_answer,
    parse_operation,
)
from fdh.float_mode import in_default_mode

CORPUS = Path(__file__).parent.parent / "corpus"
_HEADERS = {"fdh-trace 1 exact": False, "fdh-trace 1 float64": True}
_HALVES = ("upper", "lower")
# As people and word processors write: `insert (1, 2)`, with a dash for a minus and an arrow for ->.
_RETYPED = str.maketrans(
    dict.fromkeys("()[]", " ") | dict.fromkeys("\u2212\u2013", "-") | {"\u2192": "->"}
)
_COMMA_BETWEEN_NUMBERS = re.compile(r"(?<=[\d.])\s*+,(?=\s*+[-+.\d])")


class TraceError(AuditError):
    def __init__(self, source: str, line: int, problem: object) -> None:
        super().__init__(f"{source}, line {line}: {problem}")


@dataclass(frozen=True)
class Trace:
    operations: Sequence[Operation]
    floating: bool = False
    comments: Sequence[str] = ()
    source: str = field(default="trace", compare=False)
    lines: Sequence[int] = field(default=(), compare=False)  # of the operations, once read
    side: str = "both"  # or the half hull whose answers it gives

    def __post_init__(self) -> None:
        for name in ("operations", "comments"):  # so that a tuple and a list compare equal
            object.__setattr__(self, name, list(getattr(self, name)))

    @in_default_mode
    def text(self) -> str:
        header = f"fdh-trace 1 {'float64' if self.floating else 'exact'}"
        rows = [header if self.side == "both" else f"{header} {self.side}"]
        rows += [f"# {printable(comment)}".rstrip() for comment in self.comments]
        for operation in self.operations:
            answer = (
                "" if operation.expected is None else f" -> {format_answer(operation.expected)}"
            )
            rows.append(format_operation(operation) + answer)
        return "\n".join(rows) + "\n"


def read_trace(path: Path) -> Trace:
    try:
        with path.open("rb") as stream:
            return parse_trace(stream, str(path))
    except OSError as error:
        raise AuditError(f"cannot read {path}: {error.strerror}") from None


def parse_trace(stream: BinaryIO, source: str = "trace") -> Trace:
    floating: bool | None = None
    side = "both"
    operations, comments, lines = [], [], []
    for number, line in _lines(stream, source):
        code, hash_sign, comment = line.partition("#")
        if not code.strip():
            comments += [comment.strip()] if hash_sign else []
            continue
        code = _COMMA_BETWEEN_NUMBERS.sub(" ", code.lower().translate(_RETYPED))
        try:
            if floating is None:
                floating, side = _header(code.split())
            else:
                operations.append(_operation(code, floating))
                lines.append(number)
        except ValueError as error:
            raise TraceError(source, number, error) from None
    if floating is None:
        raise TraceError(source, 1, "the header, such as 'fdh-trace 1 exact', is missing")
    return Trace(operations, floating, comments, source, lines, side)


def trace_paths(path: Path) -> list[Path]:
    """The file itself, or every trace in a folder."""
    return sorted(path.rglob("*.trace")) if path.is_dir() else [path]


def _lines(stream: BinaryIO, source: str) -> Iterator[tuple[int, str]]:
    """The lines of UTF-8, UTF-16 or Windows-1252 text, however they end."""
    buffered = io.BufferedReader(stream)  # type: ignore[type-var]
    head = buffered.peek(2)[:2]
    encoding, errors = "utf-8", "surrogateescape"
    if head in (b"\xff\xfe", b"\xfe\xff") or b"\0" in head:
        encoding, errors = "utf-16-be" if head[0] in b"\0\xfe" else "utf-16-le", "replace"
    with io.TextIOWrapper(buffered, encoding, errors) as text:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH + 1), ""), 1):
            if len(line) > MAX_LINE_LENGTH:
                limit = f"a line may have at most {MAX_LINE_LENGTH} characters"
                raise TraceError(source, number, limit)
            try:
                line.encode()
            except UnicodeEncodeError:
                line = line.encode(errors=errors).decode("cp1252", "replace")
            yield number, line.removeprefix("\ufeff")


def _header(words: list[str]) -> tuple[bool, str]:
    side = words.pop() if len(words) > 1 and words[-1] in _HALVES else "both"
    text = " ".join(words)
    if text not in _HEADERS:
        raise ValueError(f"expected {' or '.join(map(repr, _HEADERS))}, not {excerpt(text)}")
    return _HEADERS[text], side


def _operation(text: str, floating: bool) -> Operation:
    request, arrow, answer = text.partition("->")
    operation = parse_operation(request, floating=floating)
    if not arrow:
        return operation
    return operation._replace(expected=parse_answer(operation.name, answer, floating=floating))
