"""A predicate's grid of answers, as the panels of a picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from adversarial._judge.grid import NO_ANSWER, SIGNS, exact_rows, triples_around
from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Point


@dataclass(frozen=True)
class GridPanel:
    title: str
    cells: int
    runs: dict[str, list[tuple[int, int, int]]]  # column, row and length, by answer


def is_grid(moved: object, rows: Sequence[object]) -> bool:
    is_square = all(isinstance(row, str) and len(row) == len(rows) for row in rows)
    return type(moved) is int and moved in range(3) and is_square and len(rows) % 2 == 1


def grid_panels(
    points: Sequence[Point], moved: int, rows: Sequence[str], values: Numbers
) -> list[GridPanel]:
    exact = exact_rows(triples_around(points, moved, values, len(rows) // 2))
    said, true = "".join(rows), "".join(exact)
    wrong = sum(one not in (other, NO_ANSWER) for one, other in zip(said, true, strict=False))
    return [_panel(f"its answers: {wrong:,} of {len(true):,} wrong", rows), _panel("exact", exact)]


def _panel(title: str, rows: Sequence[str]) -> GridPanel:
    runs: dict[str, list[tuple[int, int, int]]] = {}
    for y, row in enumerate(rows):
        x = 0
        for answer, run in groupby(row):
            length = len(list(run))
            runs.setdefault(answer if answer in SIGNS.values() else NO_ANSWER, []).append(
                (x, y, length)
            )
            x += length
    return GridPanel(title, len(rows), runs)
