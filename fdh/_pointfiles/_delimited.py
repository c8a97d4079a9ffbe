"""CSV, TSV and blank-separated text: the coordinate cells of every row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from fdh._core.columns import ColumnError
from fdh._pointfiles._cells import Cells, is_number, is_value, place_by, zipped_labels
from fdh._pointfiles._geometry_cells import is_geometry
from fdh._pointfiles._layout import Layout, detect_layout
from fdh._pointfiles._options import (
    MAX_LINE_CHARACTERS,
    SAMPLE_ROWS,
    PointFileError,
    Reading,
    shown,
)
from fdh._pointfiles._rows import BLANKS, OpenQuoteError, Row
from fdh._pointfiles._wkt import COMMENT_COUNT

_MAX_SAMPLE_CHARACTERS = 4 * MAX_LINE_CHARACTERS
_SUMMARY_LABEL = re.compile(
    r"(grand |sub-?)?(totals?|totale|sums?|summe|somme|suma|gesamt|average|mean|mittelwert):?",
    re.IGNORECASE,
)
_JOINED_COUNT = "quoted cells that take in a line which looks like a row (check their quotes)"


def read_delimited(blocks: Iterator[tuple[int, str]], reading: Reading) -> Iterator[Cells]:
    """Find the layout in the first rows, then read all."""
    sample = ""
    for _, block in blocks:
        sample += block
        if sample.count("\n") > 2 * SAMPLE_ROWS or len(sample) > _MAX_SAMPLE_CHARACTERS:
            break
        if reading.live and _shows_layout(sample, reading):
            break
    layout = detect_layout(sample, reading)
    if layout is not None:
        yield from read_rows(chain([(1, sample)], blocks), layout, reading)
    elif next(blocks, None):
        raise PointFileError(f"no row of points in the first {2 * SAMPLE_ROWS:,} lines")


def _shows_layout(sample: str, reading: Reading) -> bool:
    try:
        layout = detect_layout(sample, replace(reading, notes=[]))
    except (PointFileError, ColumnError):
        return False
    return layout is not None and layout.has_rows


def read_rows(
    blocks: Iterator[tuple[int, str]], layout: Layout, reading: Reading
) -> Iterator[Cells]:
    """The coordinates of each block. Every row is taken, counted in a note, or refused."""
    total, is_last = 0, False
    carried = latest = None
    while (numbered := carried or next(blocks, None)) is not None:
        line, block = numbered
        if line < layout.first_line:
            line, block = layout.first_line, _without_lines(block, layout.first_line - line)
        lines: Sequence[int] = range(line, line + block.count("\n"))
        carried = failure = None
        if (cells := _in_bulk(block, lines, layout)) is None:
            cells, lines, failure = _row_by_row(line, block, is_last, layout, reading)
        total += len(lines)
        latest = (line, block, lines[-1]) if lines else latest
        # The rows before a failure go out first: they may hold an earlier one.
        yield replace(cells, point_may_group=layout.dialect.delimiter == ";")
        if isinstance(failure, OpenQuoteError) and not is_last:
            if len(failure.rest) > MAX_LINE_CHARACTERS:
                raise failure
            text, is_last = _continued(failure.rest, blocks, layout.dialect.quote)
            carried = failure.line, text
        elif failure:
            raise failure
    if latest:
        line, block, last = latest
        _refuse_summary(layout.dialect.rows(last, _without_lines(block, last - line)), layout)
    if layout.count and int(layout.count.cells[0]) != total:
        raise PointFileError(
            f"line {layout.count.line}: the lone number {layout.count.cells[0]} is neither a point"
            f" nor the count of the {total:,} rows that follow"
        )


def _continued(text: str, blocks: Iterator[tuple[int, str]], quote: str) -> tuple[str, bool]:
    """An open quote's text with as much more as could settle it, and whether the file has ended.

    The next line tells a stray quote. After that only another quote is worth parsing it all again.
    """
    awaits_next_line = "\n" not in text.rstrip("\n")
    for _, block in blocks:
        text += block
        if awaits_next_line or quote in block or len(text) > MAX_LINE_CHARACTERS:
            return text, False
    return text, True


def _refuse_summary(rows: Iterator[Row], layout: Layout) -> None:
    last = next(rows, None)
    if last and _has_coordinates(last.cells, layout):
        for label in filter(_SUMMARY_LABEL.fullmatch, map(str.strip, last.cells)):
            raise PointFileError(
                f"line {last.line}: the last row, labelled {shown(label)}, looks like a summary;"
                " delete it, or relabel it if it is a point"
            )


def _without_lines(block: str, count: int) -> str:
    return "".join(block.split("\n", count)[count:])


def _in_bulk(block: str, lines: Sequence[int], layout: Layout) -> Cells | None:
    """The cells of a block from the native build; None if any row needs a closer look."""
    chosen, width = layout.selection, len(layout.selection.columns)
    pairs = [(chosen.x, chosen.y), *((index, index) for index in chosen.by)]
    picked = [chosen.is_plain and layout.dialect.plain_cells(block, width, *pair) for pair in pairs]
    text, *labels = (cells or "" for cells in picked)
    if not text or any(layout.dialect.quote in cells for cells in labels):
        return None
    columns = [map(str.strip, cells.split("\n")[:-1:2]) for cells in labels]
    return Cells(text, place_by("line", lines), zipped_labels(columns))


def _row_by_row(
    first_line: int, block: str, is_last: bool, layout: Layout, reading: Reading
) -> tuple[Cells, list[int], PointFileError | None]:
    """The coordinates of a block and their lines, up to the first failure."""
    rows, width, failure = {}, len(layout.selection.columns), None
    try:
        for row in layout.dialect.rows(first_line, block, is_last):
            if row.comment_mark:
                _check_comment(row, layout, reading)
                continue
            if len(row.cells) != width and not _is_harmlessly_ragged(row.cells, layout):
                _check_row_without_coordinates(row, layout, reading)
            if row.takes_in_a_row:
                reading.counts[_JOINED_COUNT] += 1
            rows[row.line] = row.cells + [""] * (width - len(row.cells))
    except PointFileError as error:
        failure = error
    return layout.selection.cells(rows.items(), "line", reading), list(rows), failure


def _is_harmlessly_ragged(cells: list[str], layout: Layout) -> bool:
    """Whether a row's missing or extra cells cannot have shifted its coordinates."""
    chosen = layout.selection
    width = len(chosen.columns)
    if len(cells) > width and not any(map(str.strip, cells[width:])):
        return True
    last = max(chosen.x, chosen.y, *(i for i, c in enumerate(chosen.columns) if c.numeric))
    if len(cells) < width:
        return len(cells) > last and is_value(cells[last])
    # Blanks also part the words of a closing remark.
    remark = layout.dialect.delimiter == BLANKS and last < width - 1
    return remark and not is_number(cells[last + 1]) and max(chosen.by, default=0) <= last


def _check_row_without_coordinates(row: Row, layout: Layout, reading: Reading) -> None:
    """Refuse a row of the wrong width, unless it ends before its coordinates and may be skipped."""
    chosen = layout.selection
    filled = [i for i, cell in enumerate(row.cells) if cell.strip()]
    is_cut_short = max(filled, default=-1) < min(chosen.x, chosen.y)
    if not (is_cut_short and reading.options.skip_missing):
        raise PointFileError(
            f"line {row.line}: expected {len(chosen.columns)} cells, found {len(row.cells)}"
            f" in {layout.dialect.shown(row)}" + " (see --skip-missing)" * is_cut_short
        )


def _has_coordinates(cells: list[str], layout: Layout) -> bool:
    x, y = layout.selection.x, layout.selection.y
    if len(cells) <= max(x, y):
        return False
    return is_geometry(cells[x]) if x == y else is_value(cells[x]) and is_value(cells[y])


def _check_comment(row: Row, layout: Layout, reading: Reading) -> None:
    """A first cell such as `#ff8800` or `#12` makes a row look like a comment."""
    chosen = layout.selection
    fits = len(row.cells) == len(chosen.columns) or _is_harmlessly_ragged(row.cells, layout)
    if not (fits and _has_coordinates(row.cells, layout)):
        return
    if layout.dialect.comment is None and 0 not in (chosen.x, chosen.y) and not row.is_prose:
        raise row.comment_or_row()
    reading.counts[COMMENT_COUNT] += 1
