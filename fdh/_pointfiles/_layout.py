"""Tell a table's layout from its first rows: the delimiter, the body, and what stands above it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from statistics import mode

from fdh._core.axis_names import is_index, named_pairs
from fdh._pointfiles._cells import angle_in, is_missing, is_number, is_value
from fdh._pointfiles._geometries import GEOMETRY_NAMES, holds_wkt, is_geometry
from fdh._pointfiles._reading import SAMPLE_ROWS, PointFileError, Reading, ReadOptions, shown
from fdh._pointfiles._rows import BLANKS, Dialect, Row
from fdh._pointfiles._tabular import Selection, counts_rows, describe, select

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)  # The earlier one wins a tie.
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "blank": BLANKS, "space": BLANKS}
# A cell that was meant as a number or stands for a missing one, and so is no column name.
_FAILED_NUMBER = re.compile(
    r"(?i)\"?[-+\u2212.]*\d.*|[-+]?(nan|inf|infinity)|n/?a|null|none|[-?.]{1,2}|#(n/a|.*[!?])"
)
_NAME_WITH_UNIT = re.compile(r"[^\s,;|(\[]+(?: ?[(\[][^()\[\]]*[)\]])?")
# Qhull's input starts with the dimension and perhaps a remark, above the count.
_QHULL_DIMENSION = re.compile(r"\s*2(\s*$| +[^\W\d])")
_PAIRS = re.compile(r"(?:-?[\d.]++,-?(?!0\d)[\d.]++(?:[ \t]++|$)){2,}")


@dataclass(frozen=True)
class Layout:
    """Where the coordinates of a table are."""

    dialect: Dialect
    first_line: int  # Lines before this one hold no data.
    selection: Selection
    count: tuple[int, int] | None = None  # A line that announces the number of rows, and that.
    rows: Sequence[Row] = ()  # The first rows of data.
    has_header: bool = False  # Two words between blanks may as well be a title, and do not count.

    def fits(self, row: Row) -> bool:
        """Whether a row's missing or extra cells, if any, cannot have shifted its coordinates."""
        chosen, cells, width = self.selection, row.cells, len(self.selection.columns)
        if len(cells) >= width and not any(map(str.strip, cells[width:])):
            return True
        last = max(chosen.x, chosen.y, *(i for i, c in enumerate(chosen.columns) if c.numeric))
        if len(cells) < width:
            return len(cells) > last and is_value(cells[last])
        # Blanks also part the words of a closing remark.
        remark = self.dialect.delimiter == BLANKS and last < width - 1
        return remark and not is_number(cells[last + 1]) and max(chosen.by, default=0) <= last

    def holds_point(self, row: Row) -> bool:
        columns = self.selection.x, self.selection.y
        return self.fits(row) and all(_is_filled(row.cells[i]) for i in columns)


def is_data(row: Row) -> bool:
    if any(map(is_geometry, row.cells)):
        return True
    # A wrong delimiter cuts a geometry into cells that look like columns of numbers.
    numbers = len(list(islice(filter(is_value, row.cells), 2)))
    return numbers == 2 and not holds_wkt(" ".join(row.cells))


def is_word(cell: str) -> bool:
    return not (is_missing(cell) or _FAILED_NUMBER.fullmatch(cell.strip()) or _is_filled(cell))


def whole_numbers(row: Row) -> list[int]:
    """The numbers of a row that holds nothing but counts, such as `61. 61.`; else none."""
    found = [re.fullmatch(r"(\d{1,18})(\.0*)?", cell.strip()) for cell in row.cells if cell.strip()]
    return [int(count[1]) for count in found if count] if all(found) else []


def is_numbered(row: Row) -> bool:
    """Whether a row is `0,1` or `,0,1`, which pandas writes over unnamed columns."""
    cells = row.cells[row.cells[0] == "" :]
    return len(cells) > 1 and all(cell.strip() == str(i) for i, cell in enumerate(cells))


def _has_number(cells: list[str]) -> bool:
    return any(_FAILED_NUMBER.fullmatch(cell.strip()) for cell in cells)


def _is_filled(cell: str) -> bool:
    return is_value(cell) or is_geometry(cell)


def _is_count(row: Row) -> bool:
    return len(whole_numbers(row)) == 1 and row.cells[0].strip().isdigit()


def _names_axes(names: list[str], options: ReadOptions) -> bool:
    """Whether a row reads as a header that names the coordinates."""
    wanted = {choice.casefold() for choice in (options.x, options.y) if choice}
    named = {name.strip().casefold() for name in names if not name.strip().isdecimal()}
    return bool(wanted & named or named_pairs(names))


class _Sample:
    """The first rows of a table, and the comments among them, under one delimiter."""

    def __init__(self, first_line: int, text: str, delimiter: str, options: ReadOptions) -> None:
        lines = [line for line in text.split("\n", 2 * SAMPLE_ROWS)[:-1] if delimiter in line]
        width = 1 + mode([line.count(delimiter) for line in lines] or [0])
        self.dialect, self.options = Dialect(delimiter, options.comment, width), options
        self.rows: list[Row] = []
        self.comments: list[Row] = []
        self.failure: PointFileError | None = None
        try:
            for row in self.dialect.rows(first_line, text):
                (self.comments if row.comment_mark else self.rows).append(row)
                if len(self.rows) == SAMPLE_ROWS:
                    break
        except PointFileError as error:
            self.failure = error
        self.data = list(filter(is_data, self.rows))
        self.width = mode([len(row.cells) for row in self.data] or [0])
        self.body = [row.cells for row in self.data if len(row.cells) == self.width]

    def score(self) -> tuple[bool, int, int, bool]:
        """How well the delimiter explains the rows, the weightiest sign first."""
        above = [row for row in self.rows if not self.data or row.line <= self.data[0].line]
        headers = [len(row.cells) for row in above if _names_axes(row.cells, self.options)]
        numbers = [cell.strip() for row in self.data[:50] for cell in row.cells if is_value(cell)]
        digits = sum(sum(map(str.isdigit, n)) for n in numbers if " " not in n or angle_in(n))
        return self.width in headers, len(self.body), digits, bool(headers)

    def over_values(self, row: Row) -> list[str]:
        """The cells of a row in the columns where the body has values."""
        pairs = zip(row.cells, self.body[-1] if self.body else (), strict=False)
        return [cell for cell, under in pairs if _is_filled(under)]

    def lacks_values(self, row: Row) -> bool:
        gaps = (is_missing(cell) or is_value(cell) for cell in self.over_values(row))
        return len(row.cells) == self.width and all(gaps) and not is_data(row)

    def is_title(self, row: Row) -> bool:
        """Whether a row is so unlike the body that it is no point, not even a damaged one."""
        is_prose = self.dialect.delimiter == BLANKS or len(row.cells) == 1
        if not (is_prose and any(map(is_word, " ".join(row.cells).split()))):
            return not (_has_number(row.cells) or is_data(row))
        # In "NACA 0012", the word stands where no row of the body has one.
        has_labels = bool(self.body) and not all(map(_is_filled, self.body[-1]))
        may_be_row = _has_number(row.cells if has_labels else row.cells[:1])
        return may_be_row + is_data(row) + (len(row.cells) == self.width) < 2

    def is_units(self, row: Row) -> bool:
        is_short = self.dialect.delimiter == BLANKS and 1 < len(row.cells) < self.width
        cells = row.cells if is_short else self.over_values(row)
        units = [cell for cell in cells if is_word(cell) or re.fullmatch(r" *(-|1/\w+) *", cell)]
        return (
            len(units) > 1 and any(map(is_word, units)) and not (is_data(row) or is_value(cells[0]))
        )

    def start(self) -> int:
        """The index of the first row with a point. A header can only stand above it."""
        rows, options = self.rows, self.options
        found = (i for i, row in enumerate(rows) if is_data(row) and not self.is_title(row))
        start = next(found, len(rows))
        if options.header is False:
            return start
        # A header may itself hold two numbers, as in "x,y,2023,2024", and so may titles above it.
        for index, (row, under) in enumerate(pairwise(rows[start : start + 11]), start):
            titles = [title.cells for title in rows[start:index]]
            if any(is_number(cells[0]) or len(cells) == len(row.cells) for cells in titles):
                continue
            pairs = zip(row.cells, under.cells, strict=False)
            words = sum(is_number(low) and not is_number(high) for high, low in pairs)
            is_indexed = is_numbered(row) and (row.cells[0], under.cells[0]) == ("", "0")
            is_indexed |= is_index(row.cells[0]) and under.cells[0] in ("0", "1")
            if is_indexed or (words >= 2 and _names_axes(row.cells, options)):
                return index + 1
        lacks_header = all(len(row.cells) < max(2, self.width - 1) for row in rows[:start])
        return start + bool(options.header and lacks_header)

    def header(self, start: int, width: int) -> Row | None:
        options, rows, delimiter = self.options, self.rows, self.dialect.delimiter
        above = [row for row in rows[:start] if not (_is_count(row) or self.lacks_values(row))]
        named = [row for row in above if _names_axes(row.cells, options)]
        known = GEOMETRY_NAMES | set(map(str.lower, options.by))
        likely = named or [row for row in above if known & set(map(str.lower, row.cells))]
        if fitting := [row for row in likely if len(_names(row, delimiter)) == width]:
            return fitting[-1]
        for last in above[-1:]:
            names = _names(last, delimiter)
            # "Plot of x and y" loses nothing as a title, but "Lat in deg Lon in deg" would.
            is_prose = delimiter == BLANKS and len(names) > width + 1
            is_prose &= all(pair.xs < pair.ys for pair in named_pairs(names))
            fits = len(names) in (width, width - 1) and sum(map(bool, names)) >= 2
            # A row like the body's stands here only if `start` has found that it is the header.
            is_plain = not self.is_title(last) if is_data(last) else fits and not _has_number(names)
            if options.header or is_plain or (last in named and not is_prose):
                return last
        # NumPy's `savetxt` puts it behind a comment mark, perhaps after "columns:".
        for row in [c for c in self.comments if rows[start:] and c.line < rows[start].line][::-1]:
            for words in (_NAME_WITH_UNIT.findall(" ".join(row.cells).split(":")[-1]), row.cells):
                if len(words) == width and _names_axes(words, options):
                    return Row(row.line, words)
        return None


def _best_sample(first_line: int, text: str, options: ReadOptions) -> _Sample:
    delimiters = [mark for mark in _DELIMITERS if mark in text or mark == BLANKS]
    if options.delimiter is not None:
        delimiters = [_DELIMITER_NAMES.get(options.delimiter, options.delimiter)]
        if len(delimiters[0]) != 1 or delimiters[0] in '"\r\n\0':
            raise PointFileError("--delimiter takes one character, 'tab' or 'blank'")
    samples = {mark: _Sample(first_line, text, mark, options) for mark in delimiters}
    scores = {mark: sample.score() for mark, sample in samples.items()}
    # Tabs are blanks too, but blanks would also part the words of a cell.
    if "\t" in scores and BLANKS in scores and scores["\t"][:2] >= scores[BLANKS][:2]:
        del scores[BLANKS]
    best = samples[max(scores, key=scores.__getitem__)]
    if best.failure and not best.body:
        raise best.failure
    return best


def detect_layout(first_line: int, text: str, reading: Reading) -> Layout | None:
    """The layout of a table that starts with `text`; None if that holds no rows at all."""
    options = reading.options
    sample = _best_sample(first_line, text, options)
    rows, dialect = sample.rows, sample.dialect
    if not rows:
        for row in sample.comments:
            if options.comment is None and is_data(row) and not row.is_prose:
                raise row.comment_or_row()
        return None
    if rows[1:] and _is_count(rows[1]) and _QHULL_DIMENSION.match(" ".join(rows[0].cells)):
        del rows[0]
    start = sample.start()
    width = mode(len(row.cells) for row in rows[start:] or rows[-1:])
    header = None if options.header is False else sample.header(start, width)
    if not (header or rows[start:] or whole_numbers(rows[-1]) == [0]):
        raise PointFileError(
            f"line {rows[0].line}: expected two numbers or a header that names two columns,"
            f" found {dialect.shown(rows[0])} (see --delimiter)"
        )
    passed, count = _pass_over(sample, start, header, reading)
    data = rows[len(passed) :]
    names = [*_names(header, dialect.delimiter)] if header else [None] * (width if data else 2)
    if header and data and len(names) == width - 1 and names[0]:
        lines = text.split("\n", data[0].line - first_line + 1)
        if _has_row_names(data, [lines[header.line - first_line], lines[-2]], dialect.delimiter):
            names.insert(0, "")
            reading.note("the header is one cell short, so the first column is taken as row names")
    first_line = 1 + max(row.line if row else 0 for row in (header, *passed))
    # A row that starts with a comment mark may be the only one to show what a column holds.
    showing = data or [row for row in sample.comments if row.line >= first_line and is_data(row)]
    columns = describe(names, [row.cells for row in showing])
    is_sure = bool(header and (dialect.delimiter != BLANKS or _names_axes(header.cells, options)))
    if data and (dialect.delimiter == "," or not is_sure):
        _check_pairs(data, dialect, reading)
    selection = select(columns, reading, [row.cells[0] for row in data])
    dialect = replace(dialect, width=len(names), keeps_empty_rows=options.skip_missing)
    return Layout(dialect, first_line, selection, count, data, is_sure)


def _pass_over(
    sample: _Sample, start: int, header: Row | None, reading: Reading
) -> tuple[list[Row], tuple[int, int] | None]:
    """The rows above the data, and what they say of its length. Titles and units get a note."""
    titles, count, passed = [], None, list[Row]()
    for row in sample.rows[:start]:
        is_under = header is not None and row.line > header.line
        if reading.options.skip_missing and not header and sample.lacks_values(row):
            break
        if _is_count(row) and not (is_under and row.cells[1:]):
            count = row.line, whole_numbers(row)[0]
        elif is_under and header in passed[-3:] and sample.is_units(row):
            reading.note(f"skipped the units on line {row.line}, {sample.dialect.shown(row)}")
        elif is_under or not (header or sample.is_title(row)):
            break  # This is data, however bad.
        elif row is not header:
            titles.append(f"line {row.line}, {sample.dialect.shown(row)}")
        passed.append(row)
    if titles:
        more = f" and {len(titles) - 1} more" * (len(titles) > 1)
        reading.note(f"skipped the title on {titles[0]}{more}")
    # An airfoil may come as the sizes of two blocks, above those blocks. An empty line parts them.
    first, *others = sample.rows[len(passed) :] or [Row(0, [])]
    steps = Counter(row.line - index for index, row in enumerate(filter(is_data, others)))
    if len(sizes := list(steps.values())) > 1 and min(sizes) > 1 and sizes == whole_numbers(first):
        reading.note(f"skipped line {first.line}, which counts the rows of the blocks under it")
        return [*passed, first], (first.line, sum(sizes))
    return passed, count


def _check_pairs(data: list[Row], dialect: Dialect, reading: Reading) -> None:
    """`10,10 14,10` is one point with decimal commas, or two points."""
    options, lines = reading.options, [dialect.delimiter.join(row.cells).strip() for row in data]
    if not (options.decimal or options.delimiter) and all(map(_PAIRS.fullmatch, lines)):
        doubt = f"line {data[0].line}: {shown(lines[0])} may be points that need a line each"
        advice = "; pass --decimal comma if those are decimal commas" * (dialect.delimiter != ",")
        if not advice or (len(data[0].cells) > 2 and not (options.x or reading.is_xyz)):
            raise PointFileError(doubt + advice)
        reading.note(doubt + advice)


def _names(header: Row, delimiter: str) -> list[str]:
    names: list[str] = []
    for name in map(str.strip, header.cells):
        if delimiter == BLANKS and names and name.startswith(("(", "[")) and names[-1][:1] != "[":
            names[-1] += " " + name
        else:
            names.append(name)
    return names


def _has_row_names(data: list[Row], lines: list[str], delimiter: str) -> bool:
    """Whether the column that lacks a heading is the first, as R writes it, and not the last.

    `lines` are the header and the first row, as written.
    """
    firsts, lasts = ([row.cells[i].strip() for row in data] for i in (0, -1))
    if not any(lasts) or len(set(firsts)) < len(firsts):
        return False
    if counts_rows(firsts) or all(line.startswith('"') for line in lines):
        return True
    # A subset keeps its rows' numbers. Among commas, the extra cell may be decimal places.
    numbers = [int(cell) for cell in firsts if re.fullmatch("[1-9][0-9]{0,17}", cell)]
    if delimiter != "," and len(numbers) == len(firsts) > 1 and numbers == sorted(numbers):
        return all(map(is_number, lasts))
    # Blanks also part the words of a closing remark.
    return not any(map(is_value, firsts)) and (delimiter != BLANKS or any(map(is_number, lasts)))
