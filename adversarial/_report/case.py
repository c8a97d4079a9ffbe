"""A finding's trace and answers as values again, for whatever shows it to a reader."""

from collections import defaultdict, deque
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO

from adversarial._model.findings import Finding
from adversarial._model.numerals import Point, format_number
from adversarial._model.operations import Answer, Operation, parse_answer
from adversarial._model.profile import Profile
from adversarial._model.trace import parse_trace


@dataclass(frozen=True)
class Case:
    operations: list[Operation]  # the failing one last
    floating: bool
    expected: Answer | None
    actual: Answer | None  # None unless the subject gave an answer
    side: str = "both"

    @property
    def last(self) -> Operation:
        return self.operations[-1]

    def stored(self, profile: Profile) -> list[Point]:
        """What the failing step meets, oldest first, and each zero with its own sign."""
        points: dict[int, Point] = {}  # by the step that inserted each
        copies: dict[Point, deque[int]] = defaultdict(deque)
        for index, (name, given, _) in enumerate(self.operations[:-1]):
            if name == "clear":
                points.clear()
                copies.clear()
            elif name == "insert" and (profile.duplicates == "multiset" or not copies[given[0]]):
                points[index] = given[0]
                copies[given[0]].append(index)
            elif name in ("remove", "discard") and copies[given[0]]:
                del points[copies[given[0]].popleft()]
        return list(points.values())


def case_of(finding: Finding) -> Case:
    trace = parse_trace(BytesIO(finding.text.encode(errors="replace")))

    def answer(text: str) -> Answer | None:
        with suppress(ValueError):
            return parse_answer(trace.operations[-1].name, text, floating=trace.floating)
        return None

    actual = answer(finding.actual) if finding.kind == "wrong" else None
    return Case(
        list(trace.operations), trace.floating, answer(finding.expected), actual, trace.side
    )


def pair(point: Point) -> str:
    return f"({format_number(point[0])}, {format_number(point[1])})"
