"""CSV, TSV and blank-separated text: the coordinate cells of every row."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from fdh._core.columns import ColumnError
from fdh._pointfiles._bytes import MAX_LINE_CHARACTERS, blocks_of
from fdh._pointfiles._cells import Cells, NumberReader
from fdh._pointfiles._ends import Ends
from fdh._pointfiles._geometries import COMMENT_COUNT, holds_wkt
from fdh._pointfiles._layout import Layout, detect_layout
from fdh._pointfiles._reading import SAMPLE_ROWS, PointFileError, Reading
from fdh._pointfiles._rows import OpenQuoteError
from fdh._pointfiles._table import Coordinates
from fdh._pointfiles._tabular import zipped_labels

_MAX_SAMPLE_CHARACTERS = 4 * MAX_LINE_CHARACTERS
_JOINED_COUNT = "quoted cells that take in a line which looks like a row (check their quotes)"


def read_delimited(pieces: Iterable[str], reading: Reading) -> Iterator[Coordinates]:
    """Find the layout in the first rows, then read all."""
    blocks = blocks_of(pieces, may_be_long=holds_wkt)
    first_line, sample = 1, ""
    for _, block in blocks:
        text = block if sample else block.lstrip("\n")
        first_line, sample = first_line + len(block) - len(text), sample + text
        if sample.count("\n") > 2 * SAMPLE_ROWS or len(sample) > _MAX_SAMPLE_CHARACTERS:
            break
        # A slow pipe is not waited for, once the rows so far can be read.
        with suppress(PointFileError, ColumnError):
            trial = replace(reading, notes=[], counts=Counter())
            if reading.live and any(_read_table(first_line, sample, iter(()), trial)):
                break
    yield from _read_table(first_line, sample, blocks, reading)


def _read_table(
    line: int, sample: str, blocks: Iterator[tuple[int, str]], reading: Reading
) -> Iterator[Coordinates]:
    if layout := detect_layout(line, sample, reading):
        ends = Ends(layout, chain([(line, sample)], blocks), reading)
        stretches = read_rows(ends.blocks, layout, reading)
        yield from ends.checked(map(NumberReader(None, reading).table, stretches))
    elif next(blocks, None):
        raise PointFileError(f"no row of points in the first {2 * SAMPLE_ROWS:,} lines")


def read_rows(
    blocks: Iterator[tuple[int, str]], layout: Layout, reading: Reading
) -> Iterator[Cells]:
    """The coordinates of each block. Every row is taken, counted in a note, or refused."""
    total, is_last, carried = 0, False, None
    while (numbered := carried or next(blocks, None)) is not None:
        line, block = numbered
        if (above := layout.first_line - line) > 0:
            line, block = layout.first_line, "".join(block.split("\n", above)[above:])
        lines: Sequence[int] = range(line, line + block.count("\n"))
        carried = failure = None
        if (cells := _in_bulk(block, lines, layout)) is None:
            cells, lines, failure = _row_by_row(line, block, is_last, layout, reading)
        total += len(lines)
        # The rows before a failure go out first: they may hold an earlier one.
        yield replace(cells, point_may_group=layout.dialect.delimiter == ";")
        if isinstance(failure, OpenQuoteError) and not is_last:
            if len(failure.rest) > MAX_LINE_CHARACTERS:
                raise failure
            # The next line tells a stray quote. After that only another quote can settle it.
            text, is_last = failure.rest, True
            awaits_next_line = "\n" not in text.rstrip("\n")
            for _, block in blocks:
                text += block
                if awaits_next_line or '"' in block or len(text) > MAX_LINE_CHARACTERS:
                    is_last = False
                    break
            carried = failure.line, text
        elif failure:
            raise failure
    if layout.count and not 0 <= layout.count[1] - total <= reading.options.skip_footer:
        line, count = layout.count
        raise PointFileError(
            f"line {line}: {count} is neither a point nor the count of the {total:,} rows that"
            f" follow; pass --skip-rows {line} if it is a title"
        )


def _in_bulk(block: str, lines: Sequence[int], layout: Layout) -> Cells | None:
    """The cells of a block from the native build; None if any row needs a closer look."""
    chosen, width = layout.selection, len(layout.selection.columns)
    pairs = [(chosen.x, chosen.y), *((index, index) for index in chosen.by)]
    picked = [chosen.is_plain and layout.dialect.plain_cells(block, width, *pair) for pair in pairs]
    text, *labels = (cells or "" for cells in picked)
    if not text or any('"' in cells for cells in labels):
        return None
    columns = [map(str.strip, cells.split("\n")[:-1:2]) for cells in labels]
    return Cells(text, "line", lines, zipped_labels(columns))


def _row_by_row(
    first_line: int, block: str, is_last: bool, layout: Layout, reading: Reading
) -> tuple[Cells, list[int], PointFileError | None]:
    """The coordinates of a block and their lines, up to the first failure."""
    rows, width, failure = {}, len(layout.selection.columns), None
    first_column = min(layout.selection.x, layout.selection.y)
    try:
        for row in layout.dialect.rows(first_line, block, is_last):
            if row.comment_mark:
                # A first cell such as `#ff8800` or `#12` makes a row look like a comment.
                may_be_cell = layout.dialect.comment is None and first_column and not row.is_prose
                if layout.holds_point(row):
                    if may_be_cell:
                        raise row.comment_or_row()
                    reading.counts[COMMENT_COUNT] += 1
                continue
            if len(row.cells) != width and not layout.fits(row):
                is_cut_short = not any(map(str.strip, row.cells[first_column:]))
                if not (is_cut_short and reading.options.skip_missing):
                    raise PointFileError(
                        f"line {row.line}: expected {width} cells, found {len(row.cells)}"
                        f" in {layout.dialect.shown(row)}" + " (see --skip-missing)" * is_cut_short
                    )
            if row.takes_in_a_row:
                reading.counts[_JOINED_COUNT] += 1
            rows[row.line] = row.cells + [""] * (width - len(row.cells))
    except PointFileError as error:
        failure = error
    return layout.selection.cells(rows.items(), "line", reading), list(rows), failure
