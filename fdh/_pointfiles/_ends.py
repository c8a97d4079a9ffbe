"""Rows at the head or the foot of a table that may be no points.

Such a row is unlike the body, or the body explains it: it holds the count of the rows, or their
sum or mean. It is kept if it may be a point after all, and a note names the flag that skips it.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from fdh._pointfiles._cells import is_number
from fdh._pointfiles._layout import Layout, is_numbered, is_word, whole_numbers
from fdh._pointfiles._reading import SAMPLE_ROWS, PointFileError, Reading
from fdh._pointfiles._rows import Row
from fdh._pointfiles._table import Coordinates

Points = np.ndarray[Any, np.dtype[np.float64]]

_FOOT_ROWS = 12
_FOOT_CHARACTERS = 1 << 16
_TOTAL = re.compile(
    r"(?i)(grand |sub-?)?(totals?|totale|sums?|summe|somme|suma|gesamt|average|mean|mittelwert)\b:?"
)
_STATISTIC = re.compile(
    r"(?i)(avg|median|min(imum)?|max(imum)?|range|count|s\.?[de]|sem|std?\.? ?(dev)?|var(iance)?"
    rf"|standard \w+|centroid|\d+%|cv|iqr|rms|mode|{_TOTAL.pattern[4:]})\W*"
)


class Ends:
    """Watches a table's text and points go by, to judge its first and last rows."""

    def __init__(self, layout: Layout, blocks: Iterator[tuple[int, str]], reading: Reading) -> None:
        self._layout, self._reading = layout, reading
        self._head = list(islice(filter(layout.holds_point, layout.rows), 50))
        self._text, self._end = "", 0  # The latest text, and the number of the line after it.
        self.blocks = self._watched(blocks)

    def _watched(self, blocks: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
        for line, block in blocks:
            self._text, self._end = self._text[-_FOOT_CHARACTERS:] + block, line + block.count("\n")
            yield line, block

    def checked(self, tables: Iterator[Coordinates]) -> Iterator[Coordinates]:
        """The points that were read from `blocks`."""
        count, sums, first, last = 0, np.zeros(2), np.empty((0, 2)), np.empty((0, 2))
        try:
            for table in tables:
                with np.errstate(all="ignore"):
                    count, sums = count + len(table), sums + [v.sum() for v in table.nearest.T]
                first = np.vstack([first, table.nearest[: 50 - len(first)]])
                last = np.vstack([last, table.nearest[-_FOOT_ROWS:]])[-_FOOT_ROWS:]
                yield table
        except PointFileError as error:
            raise PointFileError(f"{error}{self._advice(str(error))}") from None
        with np.errstate(all="ignore"):
            if self._head and count > 1:
                self._check_head(first, count - 1, sums - first[0])
            self._check_foot(last, count, sums)

    def _rows_from(self, line: int) -> list[Row]:
        rows: list[Row] = []
        lines = self._text.split("\n")[:-1][max(line, self._layout.first_line) - self._end :]
        with suppress(PointFileError):
            rows.extend(self._layout.dialect.rows(self._end - len(lines), "\n".join([*lines, ""])))
        return [row for row in rows if not row.comment_mark]

    def _head_flags(self, row: Row) -> str:
        layout, chosen = self._layout, self._layout.selection
        if layout.has_header:  # It is skipped too, and cannot name the columns any more.
            return f"--skip-rows {row.line} --x {chosen.x + 1} --y {chosen.y + 1}"
        may_name = layout.first_line == 1 and len(row.cells) == len(chosen.columns)
        return f"--skip-rows {row.line}" + " or --header" * (may_name and row is layout.rows[0])

    def _foot_flag(self, row: Row) -> str:
        return f"--skip-footer {self._end - row.line + self._reading.options.skip_footer}"

    def _doubt(self, row: Row, what: str, flags: str) -> str:
        text = self._layout.dialect.shown(row)
        return f"line {row.line}: {text} may be {what}; if so, pass {flags}"

    def _advice(self, message: str) -> str:
        """The flag for a bad row that has no point above it, or none below it."""
        if not (found := re.match(r"line (\d+): (?!.*pass --)", message)):
            return ""
        layout, line = self._layout, int(found[1])
        if not self._head or line < self._head[0].line:
            rows = [row for row in layout.rows if row.line == line and not layout.has_header]
            return "".join(f"; if it is no point, pass {self._head_flags(row)}" for row in rows)
        with suppress(PointFileError):
            if self._reading.live or any(n > line + SAMPLE_ROWS for n, _ in self.blocks):
                return ""
        if not (rows := self._rows_from(line)) or rows[0].line != line:
            return ""
        is_damaged = layout.fits(rows[0]) and is_number(rows[0].cells[layout.selection.x])
        if is_damaged or any(layout.holds_point(r) or all(map(is_number, r.cells)) for r in rows):
            return ""
        return f"; if the points end above it, pass {self._foot_flag(rows[0])}"

    def _check_head(self, points: Points, rest: int, sums: Points) -> None:
        """A first row that sums up the `rest`, counts them, or is as `site,2019,2020` to them."""
        layout, (row, *body) = self._layout, self._head
        flags, counts = self._head_flags(row), whole_numbers(row)
        labels = set(row.cells).difference(*(other.cells for other in body))
        if any(map(_TOTAL.fullmatch, labels)) or _is_telling(points[0], points[1:], rest, sums):
            self._reading.note(self._doubt(row, "a summary", flags))
        elif layout.has_header:
            return
        elif counts and rest > 2 and _count_rows(counts, rest):
            self._reading.note(self._doubt(row, f"a count of {rest:,} rows", flags))
        elif self._reading.options.header is None and (points[0] % 1 == 0).all():
            columns = sorted({layout.selection.x, layout.selection.y})
            are_whole = [any(r.cells[i].strip("- ").isdigit() for i in columns) for r in self._head]
            has_own_style = len(body) > 1 and are_whole[0] and not any(are_whole[1:])
            doubt = self._doubt(row, "counts or numbered columns", flags)
            if is_numbered(row) and (not row.cells[0] or (has_own_style and len(body) > 2)):
                raise PointFileError(f"{doubt}, and else --no-header")
            are_years = [1800 < min(point) <= max(point) < 2200 for point in points]
            is_far = rest > 2 and (points[0] > 4 * abs(points[1:])).all()
            is_odd = (has_own_style and points[0].min() > 0) or _is_odd_word(row, body)
            if is_far or is_odd or (are_years[0] and not all(are_years)):
                self._reading.note(doubt)

    def _check_foot(self, points: Points, count: int, sums: Points) -> None:
        """Last rows that are labelled as statistics, or that start with a sum or a mean."""
        rows = list(filter(self._layout.holds_point, self._rows_from(self._end - 4 * _FOOT_ROWS)))
        # A label that comes twice, such as that of a dog called Max, names a group.
        seen = Counter(cell.strip() for row in rows for cell in set(row.cells))
        labels = [[c for c in map(str.strip, row.cells) if seen[c] == 1] for row in rows]
        for size in range(min(len(rows), len(points) - 1), 0, -1):
            row, above = rows[-size], (count - size, sums - points[-size:].sum(axis=0))
            doubt = self._doubt(row, "a summary", self._foot_flag(row))
            is_total = any(map(_TOTAL.match, labels[-size]))
            is_last_total = size == 1 and any(_TOTAL.fullmatch(c.strip()) for c in row.cells)
            if is_last_total or (is_total and any(_sums_up(p, *above) for p in points[-size:])):
                raise PointFileError(f"{doubt}, and else relabel it")
            are_named = all(any(map(_STATISTIC.fullmatch, cells)) for cells in labels[-size:])
            is_odd = _is_odd_word(row, [other for other in self._head if other.line < row.line])
            is_explained = _is_telling(points[-size], points[:-size], *above)
            if is_total or are_named or is_odd or is_explained:
                return self._reading.note(doubt)


def _count_rows(counts: list[int], rows: int) -> bool:
    """Whether numbers are those of the rows and columns, of blocks of rows, or of a grid."""
    in_blocks = min(counts) > 1 and rows == sum(counts)
    is_shape = sorted(counts) == sorted([rows, len(counts)])
    return in_blocks or is_shape or (rows >= 10 and rows in (*counts, math.prod(counts)))


def _sums_up(point: Points, count: int, sums: Points) -> bool:
    """Whether a point is the sum or the mean of others, to the places that it has."""
    slack = [0.501 * 0.1 ** _places(value) + 1e-12 * abs(value) for value in point]
    return any((abs(point - exact) <= slack).all() for exact in (sums, sums / count))


def _is_telling(point: Points, near: Points, count: int, sums: Points) -> bool:
    """Whether it is so by more than chance, which makes a square's centre its mean."""
    stands_out = max(map(_places, point)) > 1 or (abs(point) > abs(near)).all()
    is_new = point.tolist() not in near.tolist()
    return bool(count > 2 and stands_out and is_new) and _sums_up(point, count, sums)


def _places(value: float) -> int:
    return len(f"{value:.9f}".rstrip("0").partition(".")[2])


def _is_odd_word(row: Row, body: list[Row]) -> bool:
    """Whether a row starts with a word, and the others with numbers."""
    return len(body) > 1 and is_word(row.cells[0]) and all(is_number(r.cells[0]) for r in body)
