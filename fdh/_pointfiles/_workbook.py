"""Excel and OpenDocument workbooks, through python-calamine. A sheet is read as its CSV is."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import dropwhile
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from fdh._core.columns import ColumnError
from fdh._pointfiles._arrays import cell_text
from fdh._pointfiles._bytes import without_ends
from fdh._pointfiles._delimited import read_delimited
from fdh._pointfiles._layout import is_data
from fdh._pointfiles._reading import SAMPLE_ROWS, PointFileError, Reading, library_errors, shown
from fdh._pointfiles._rows import Row
from fdh._pointfiles._table import Coordinates

PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}  # A zipped workbook has one.
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)(?![-\w])([^<>]*)")
_REPEATS = re.compile(rb"""-repeated\s*=\s*["'](\d{1,18})""")
_XLSX_CELL = re.compile(rb"""c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})[^<>]*+(?<!/)>""")
# A cell whose value is absent or starts as an error does: its prefix, attributes and formula.
_XLSX_WITHOUT_VALUE = re.compile(
    rb"<(\w+:|)c\b([^<>]*+)(?<!/)>\s*(<\1f\b[^<>]*+>(?:[^<]*+</\1f>)?)?"
    rb"\s*(?:<\1v>(?:#[^<]*)?</\1v>|<\1v ?/>)?\s*</\1c>"
)
_XLSX_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_ODS_WITHOUT_VALUE = re.compile(
    rb'office:string-value=""\s+calcext:value-type="error"'
    rb"|(<table:table-cell )(?=[^<>]*table:formula)(?![^<>]*value-type)"
)
_BLANK_COUNT = "rows that are empty or hold only errors, and give no point (see --skip-missing)"
# The library holds every cell from A1 to the last that is filled, at 32 bytes each.
_MAX_CELLS, _MAX_EMPTY_CELLS = 50_000_000, 5_000_000


def read_workbook(path: Path, reading: Reading) -> Iterator[Coordinates]:
    """The points of the first sheet that may have some, or of the one that was asked for."""
    with library_errors("a workbook", "workbooks"), path.open("rb") as file:
        import python_calamine

        marked = _with_errors_marked(path, reading) if file.peek(2).startswith(b"PK") else None
        book = python_calamine.load_workbook(marked or file)
        sheets = [s.name for s in book.sheets_metadata if s.typ == type(s.typ).WorkSheet]
        if reading.options.sheet is None:
            # This passes over an empty sheet, and most cover sheets.
            tops = {s: book.get_sheet_by_name(s).to_python(nrows=SAMPLE_ROWS) for s in sheets}
            sheets = [s for s in sheets if any(map(_is_data, tops[s]))] or sheets[:1]
        name = reading.choose_part(sheets, "sheet")
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    if not (marked or reading.options.skip_missing):
        body = dropwhile(lambda row: not _is_data(row), rows)
        reading.counts[_BLANK_COUNT] += sum(set(row) <= {""} for row in body)
    reading.options = replace(reading.options, delimiter=",")
    try:
        yield from read_delimited(without_ends(_as_csv(rows, reading), reading), reading)
    except (PointFileError, ColumnError) as error:
        hint = " (see --sheet)" * (len(sheets) > 1)
        raise PointFileError(f"sheet {shown(name)}: {error}{hint}") from None


def _is_data(row: list[Any]) -> bool:
    return is_data(Row(0, list(map(cell_text, row))))


def _with_errors_marked(path: Path, reading: Reading) -> io.BytesIO | None:
    """A copy with #N/A for errors and formulas without values, which the library reads as empty.

    None for a binary workbook. A sheet too wide and tall for the library is refused on the way.
    """
    with ZipFile(path) as book, ZipFile(copy := io.BytesIO(), "w", ZIP_DEFLATED, True, 1) as target:
        reading.limited_as = "a workbook"
        reading.check_size(sum(part.file_size for part in book.infolist()))
        if "xl/workbook.bin" in book.namelist():
            return None
        for name in dict.fromkeys(book.namelist()):
            text, (spanned, filled) = book.read(name), (0, 0)
            if name == "content.xml":
                text = _ODS_WITHOUT_VALUE.sub(rb'\1office:string-value="#N/A" ', text)
                spanned, filled = _ods_extent(text)
            elif re.fullmatch(r"xl/.*sheet.*\.xml", name):
                text = _XLSX_WITHOUT_VALUE.sub(_marked_cell, text)
                spanned, filled = _xlsx_extent(text)
            target.writestr(name, text)
            if spanned > (most := min(_MAX_CELLS, _MAX_EMPTY_CELLS + 10 * filled)):
                raise PointFileError(
                    f"a sheet spans more than {most:,} cells, with {filled:,} filled;"
                    " delete any stray cell far below or to the right, or save it as CSV"
                )
    copy.seek(0)
    return copy


def _marked_cell(cell: re.Match[bytes]) -> bytes:
    prefix, attributes, formula = cell.groups()
    kind = _XLSX_TYPE.findall(attributes)
    if kind != [b"e"] and (kind == [b"str"] or not formula):  # A formula may give empty text.
        return cell[0]
    others = _XLSX_TYPE.sub(b"", attributes)
    return b'<%bc%b t="str"><%bv>#N/A</%bv></%bc>' % (prefix, others, prefix, prefix, prefix)


def _xlsx_extent(text: bytes) -> tuple[int, int]:
    """How many cells a sheet spans, and how many of them are filled."""
    columns, height = Counter[bytes](), 0
    for cell in _XLSX_CELL.finditer(text):
        columns[cell[1]] += 1
        height = max(height, int(cell[2]))
    widths = (reduce(lambda n, letter: 26 * n + letter - 64, letters, 0) for letters in columns)
    return max(widths, default=0) * height, columns.total()


def _ods_extent(text: bytes) -> tuple[int, int]:
    """Of all sheets together, as they are loaded together. Empty cells pad each to its limits."""
    total = row = column = width = height = filled = 0
    for kind, attributes in map(re.Match.groups, _ODS_TAG.finditer(text)):
        times = int(found[1]) if (found := _REPEATS.search(attributes)) else 1
        if not kind:
            total, row, width, height = total + width * height, 0, 0, 0
        elif kind == b"-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in attributes:
                width, height, filled = max(width, column), row, filled + 1
    return total + width * height, filled


def _as_csv(rows: list[list[Any]], reading: Reading) -> Iterator[str]:
    """A number is written as the sheet shows it in full: the shortest decimal of its double."""
    mark = "," if reading.options.decimal == "comma" else "."
    for start in range(0, len(rows), SAMPLE_ROWS):
        writer = csv.writer(file := io.StringIO(), lineterminator="\n")
        for row in rows[start : start + SAMPLE_ROWS]:
            cells = row if reading.options.skip_missing or row.count("") < len(row) else []
            writer.writerow(
                text.replace(".", mark) if isinstance(value, float) else " ".join(text.splitlines())
                for value, text in zip(cells, map(cell_text, cells), strict=True)
            )
        yield file.getvalue()
