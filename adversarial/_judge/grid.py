"""A predicate's answers as one point moves by ulps, beside the exact ones."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from adversarial._model.budget import Budget
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import Operation
from adversarial.subjects._process import ProcessSubject
from oracles.plane import cross_sign

REACH = 16  # ulps to either side
SIGNS = {1: "+", 0: "0", -1: "-"}
NO_ANSWER = "?"


def telling_grid(
    subject: ProcessSubject, points: Sequence[Point], budget: Budget
) -> dict[str, Any] | None:
    """Around whichever point shows the most kinds of answer, and then the most errors."""
    grids, marks = [], {str(sign): mark for sign, mark in SIGNS.items()}
    for moved in range(len(points)):
        triples, rows = triples_around(points, moved, subject.profile.values), []
        for row in takewhile(lambda _: budget.left, triples):
            replies = subject.exchange([Operation("orientation", triple) for triple in row])
            said = "".join(marks.get(str(reply), NO_ANSWER) for reply in replies)
            rows.append(said.ljust(len(row), NO_ANSWER))
        if len(rows) == len(triples):
            cells = list(zip("".join(rows), "".join(exact_rows(triples)), strict=True))
            grids.append((len(set(cells)), sum(said != true for said, true in cells), -moved, rows))
    return {"moved": -max(grids)[2], "rows": max(grids)[3]} if grids else None


def triples_around(
    points: Sequence[Point], moved: int, values: Numbers, reach: int = REACH
) -> list[list[tuple[Point, ...]]]:
    """Row by row from the top, with `points` themselves in the middle."""
    xs, ys = (_neighbours(value, values, reach) for value in points[moved])
    return [[(*points[:moved], (x, y), *points[moved + 1 :]) for x in xs] for y in reversed(ys)]


def exact_rows(triples: Sequence[Sequence[Sequence[Point]]]) -> list[str]:
    return ["".join(SIGNS[cross_sign(*triple)] for triple in row) for row in triples]


def _neighbours(value: Number, values: Numbers, reach: int) -> list[Number]:
    line = [value]
    for _ in range(reach):
        line = [values.step(line[0], -1), *line, values.step(line[-1], 1)]
    return line
