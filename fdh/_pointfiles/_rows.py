"""Lines to rows of cells: delimiters, quotes, comments and empty rows."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from fdh._fast.doubles import has_native, native
from fdh._pointfiles._bytes import MAX_GEOMETRY_CHARACTERS
from fdh._pointfiles._cells import is_number
from fdh._pointfiles._reading import PointFileError, shown

BLANKS = " "
_LONGEST_REMARK = 1000
_MOST_LINES_IN_COMMENT = 20
_USUAL_COMMENT_MARKS = ("#", "%", "//")
# What a spreadsheet writes for a failed formula or a narrow column is a cell, not a comment.
_SPREADSHEET_ERROR = re.compile(r"#(N/A|N/D|NV|[A-Z/0¡]+[!?])(?![\w ])|#{3,}[,;\t]\s*[-\d#]")
_UNUSUAL_BLANK = re.compile(r"[^\S \t\n]")
_BLANK_SEPARATED_CELL = re.compile(r'"([^"]*)"(?!\S)|(\S+)')


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment_mark: str = ""  # Set on a comment line, whose cells are those without the mark.
    is_prose: bool = False  # A blank follows the mark, so the mark does not start a cell.
    takes_in_a_row: bool = False  # A quoted cell runs on over a line that looks like a row.

    def comment_or_row(self) -> PointFileError:
        return PointFileError(
            f"line {self.line}: could be a comment or a row;"
            f" pass --comment '{self.comment_mark}' or --comment none"
        )


class OpenQuoteError(PointFileError):
    """The text ends inside a quoted cell. `rest` is the text from that row on."""

    def __init__(self, line: int, rest: str) -> None:
        super().__init__(f"line {line}: a quote is never closed")
        self.line, self.rest = line, rest


@dataclass(frozen=True)
class Dialect:
    """How one file parts its cells."""

    delimiter: str
    comment: str | None = None  # None for the usual marks, "none" for no comments.
    width: int = 0  # The number of cells in a row, by which a stray quote is told.
    keeps_empty_rows: bool = False  # Whether a line of delimiters alone is a row.

    @cached_property
    def _marks(self) -> tuple[str, ...]:
        if self.comment is None:
            return _USUAL_COMMENT_MARKS
        return () if self.comment in ("none", "") else (self.comment,)

    def shown(self, row: Row) -> str:
        return shown(self.delimiter.join(row.cells))

    def plain_cells(self, block: str, width: int, x: int, y: int) -> str | None:
        """Columns `x` and `y` of a block in bulk, a cell a line; None if `rows` must look."""
        if not (has_native() and self.delimiter.isascii()):
            return None
        marks = (re.escape(mark) for mark in self._marks if mark[0] in block)
        if any(re.search(rf"\s{mark}", "\n" + block) for mark in marks):
            return None
        if self.delimiter == BLANKS and not block.isascii() and _UNUSUAL_BLANK.search(block):
            return None
        return native.pick_cells(block, self.delimiter, '"', width, x, y)

    def rows(self, first_line: int, block: str, is_last: bool = True) -> Iterator[Row]:
        """The rows and comments of a block, one by one. `is_last` says that no text follows."""
        lines = block.split("\n")[:-1]
        numbered = enumerate(lines, first_line)
        for number, line in numbered:
            if not line:
                continue
            bare = line.strip()
            if bare.startswith(self._marks) and not _SPREADSHEET_ERROR.match(bare):
                mark = next(filter(bare.startswith, self._marks))
                text = line.lstrip(" ").replace(mark, "", 1)
                after = number - first_line + 1
                cells = self._split_comment(text, lines[after : after + _MOST_LINES_IN_COMMENT])
                yield Row(number, cells, mark, is_prose=bare[len(mark) :].startswith(" "))
                continue
            if self._marks and self._marks[0] in line:
                line = self._without_remark(line)
            if (split := self._split(line)) is not None:
                if any(map(str.strip, split)) or (self.keeps_empty_rows and len(split) > 1):
                    yield Row(number, split)
                continue
            start = number - first_line
            following = next(filter(None, (lines[i] for i in range(start + 1, len(lines)))), None)
            before_row = is_last if following is None else self._is_whole_row(following)
            if self._opens_stray_quote(line, before_row):
                yield Row(number, self._split_unquoted(line))
                continue
            try:
                cells = self._parse(chain([line], (text for _, text in numbered)))
            except csv.Error as error:
                if "end of data" in str(error):
                    raise OpenQuoteError(number, "\n".join([*lines[start:], ""])) from None
                raise PointFileError(f"line {number}: bad quoting ({error})") from None
            yield Row(number, cells, takes_in_a_row=before_row and self._is_whole_row(line))

    def _split(self, line: str) -> list[str] | None:
        """The cells of one line; None if it leaves a quote open."""
        if '"' not in line or self.delimiter == BLANKS:
            return self._split_unquoted(line)
        try:
            cells = self._parse([line])
        except csv.Error as error:
            # Quotes as prose has them stay in their cell, which is then no number.
            return None if "end of data" in str(error) else self._split_unquoted(line)
        if self.delimiter != "\t" or len(cells) >= self.width or not self._is_whole_row(line):
            return cells
        # Two stray quotes join the cells between them, but no stray quote encloses a number.
        return max(line.split("\t"), cells, key=lambda row: sum(map(is_number, row)))

    def _split_comment(self, text: str, following: list[str]) -> list[str]:
        """The cells that a comment would have as a row, whose quotes may span further lines."""
        with suppress(csv.Error):
            cells = self._split(text)
            return self._parse([text, *following]) if cells is None else cells
        return self._split_unquoted(text)

    def _without_remark(self, line: str) -> str:
        if not (remark := self._trailing_comment.search(line, len(line) - _LONGEST_REMARK)):
            return line
        # In "Apt 4 # 2,7,5" the mark is part of a name.
        hides_point = sum(map(is_number, remark[0].split(self.delimiter))) >= 2
        is_name = self.delimiter != BLANKS and hides_point and self._is_whole_row(line)
        return line if is_name else line[: remark.start()]

    def _is_whole_row(self, line: str) -> bool:
        """Whether a line is a row if quotes mean nothing. Prose has commas, but hardly tabs."""
        cells = line.split(self.delimiter)
        has_numbers = self.delimiter == "\t" or sum(map(is_number, cells)) >= 2
        return len(cells) == self.width and has_numbers

    def _opens_stray_quote(self, line: str, before_row: bool) -> bool:
        """Whether an open quote is plain text, as in TSV that is written without any quoting.

        A cell of several lines leaves its first line short of cells, unless it is the last cell.
        """
        is_in_last_cell = self._split(line.rpartition(self.delimiter)[0]) is not None
        signs = (before_row, not is_in_last_cell)
        return self._is_whole_row(line) and (any(signs) if self.delimiter == "\t" else all(signs))

    @cached_property
    def _trailing_comment(self) -> re.Pattern[str]:
        mark, delimiter = re.escape(self._marks[0]), re.escape(self.delimiter)
        if self.delimiter == BLANKS:
            return re.compile(rf'(?<=[\d.])\s+{mark}[^"]*$')
        # "Route 66 #3" is a name, so only a mark between blanks may hide further delimiters.
        return re.compile(rf'(?<=[\d.]) +{mark}( [^"]*|[^"{delimiter}]*)$')

    def _split_unquoted(self, line: str) -> list[str]:
        if self.delimiter != BLANKS:
            return line.split(self.delimiter)
        if '"' not in line:
            return line.split()
        return [quoted or bare for quoted, bare in _BLANK_SEPARATED_CELL.findall(line)]

    def _parse(self, lines: Iterable[str]) -> list[str]:
        if csv.field_size_limit() < MAX_GEOMETRY_CHARACTERS:
            csv.field_size_limit(MAX_GEOMETRY_CHARACTERS)  # There is no limit for one reader alone.
        padding = rf'(?<=") +(?={re.escape(self.delimiter)}|$)'
        rows = (re.sub(padding, "", line) + "\n" for line in lines)
        return next(csv.reader(rows, delimiter=self.delimiter, skipinitialspace=True, strict=True))
