"""A finding in a few lines, with its points as pairs."""

from collections.abc import Sequence
from itertools import groupby

from adversarial._model.findings import Finding
from adversarial._model.numerals import Point, format_number
from adversarial._model.operations import ENVELOPE_QUERIES, UPDATES, Answer, Operation
from adversarial._report.case import case_of, pair

_MOST_POINTS = 24  # on one line
_MOST_LINES = 12


def story(finding: Finding, *, whole: bool = False) -> list[str]:
    rows = story_rows(finding, whole=whole)
    width = max(len(name) for name, _ in rows)
    return [f"{name:{width}}  {' '.join(pieces)}".rstrip() for name, pieces in rows]


def story_rows(finding: Finding, *, whole: bool = False) -> list[tuple[str, list[str]]]:
    """The operations, with a run of updates of one kind in one row; then both answers."""
    case, most = case_of(finding), None if whole else _MOST_POINTS

    def shown(answer: Answer | None, text: str) -> list[str]:
        if isinstance(answer, tuple) and answer:
            return _pairs(answer, most)
        return ["; ".join(text.splitlines())]

    rows: list[tuple[str, list[str]]] = []
    for name, run in groupby(case.operations[:-1], lambda step: step.name):
        if name in UPDATES:
            rows.append((name, _pairs([point for step in run for point in step.points], most)))
        else:
            rows += [(name, _arguments(step, most)) for step in run]
    if len(rows) > _MOST_LINES and not whole:
        rows[_MOST_LINES // 2 : -_MOST_LINES // 2] = [("…", [])]
    rows.append((case.last.name, _arguments(case.last, most)))
    rows.append(("expected", shown(case.expected, finding.expected)))
    rows.append(("actual", shown(case.actual, finding.actual)))
    return rows


def _arguments(step: Operation, most: int | None) -> list[str]:
    if step.name in ENVELOPE_QUERIES:
        return list(map(format_number, step.numbers))
    return _pairs(step.points, most)


def _pairs(points: Sequence[Point], most: int | None) -> list[str]:
    shown = list(map(pair, points[:most]))
    return [*shown, f"and {len(points) - most:,} more"] if most and len(points) > most else shown
