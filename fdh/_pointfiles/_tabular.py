"""The one reader of tables: rows of text cells, of whatever format, to their coordinates."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fdh._core import axis_names
from fdh._core.axis_names import HEMISPHERES, X, Y, hemisphere_axis, is_in_degrees, is_index, words
from fdh._core.columns import Column, ColumnError, choose_columns, find_column
from fdh._pointfiles._cells import Cells, angle_in, is_missing, is_number, is_value
from fdh._pointfiles._geometries import GEOMETRY_NAMES, cell_positions, is_geometry
from fdh._pointfiles._reading import Label, Reading

Texts = Sequence[str] | Mapping[int, str]  # At least the cells that a selection needs.

_ACROSS = "the points run along the rows; write one point to a row"
_MOST_COLUMNS = {1: 3, 2: 2, 3: 6}  # With more, a table of so few rows may lie on its side.
_HEMISPHERE_IN_HEADING = re.compile(r"(?i)(?:\b|_|deg(?:rees)?_?)(s|w|south|west)[)\]]?$")


@dataclass(frozen=True)
class Selection:
    """Which cells of a row give its coordinates and its label. Positions count from 0."""

    columns: Sequence[Column]
    x: int
    y: int  # The same as x for a column of geometries.
    # For each axis: the column of its hemisphere, or the hemisphere that its heading names.
    signs: tuple[int | str | None, ...] = (None, None)
    by: Sequence[int] = ()
    has_shapes: bool = False  # Column x holds Shapely's geometries, and no text.

    @cached_property
    def is_plain(self) -> bool:
        """Whether the cells in columns x and y are all that a point needs."""
        return self.x != self.y and self.signs == (None, None)

    @property
    def needed(self) -> list[int]:
        return sorted({i for i in (self.x, self.y, *self.by, *self.signs) if isinstance(i, int)})

    def cells(self, rows: Iterable[tuple[int, Texts]], unit: str, reading: Reading) -> Cells:
        """The coordinates and labels of numbered rows. `unit` is what the format calls a row."""
        texts: list[str] = []
        numbers: list[int] = []
        labels: list[list[str]] = [[] for _ in self.by]
        for number, row in rows:
            if self.is_plain:
                found = [row[self.x].strip(), row[self.y].strip()]
            elif self.x == self.y:
                found = cell_positions(row[self.x], f"{unit} {number}", reading)
            else:
                pairs = zip((self.x, self.y), self.signs, strict=True)
                found = [_with_hemisphere(row, *pair) for pair in pairs]
            texts += found
            numbers += [number] * (len(found) // 2)
            for column, index in zip(labels, self.by, strict=True):
                column += [row[index].strip()] * (len(found) // 2)
        return Cells.of(texts, unit, numbers, zipped_labels(labels))


def zipped_labels(columns: Sequence[Iterable[str]]) -> list[Label]:
    """The label of each row, from the columns of `--by`. Equal texts share their memory."""
    texts = [map(sys.intern, column) for column in columns]
    return list(texts[0] if len(texts) == 1 else zip(*texts, strict=True))


def label_columns(columns: Sequence[Column], reading: Reading) -> list[int]:
    """The positions of the columns that `--by` names."""
    by = list(dict.fromkeys(find_column(name, columns, "--by") for name in reading.options.by))
    reading.label_names = [columns[index].name for index in by]
    return by


def select(columns: Sequence[Column], reading: Reading, firsts: Sequence[str] = ()) -> Selection:
    """Choose among the columns, under the flags that were given. `firsts` is the first column."""
    options = reading.options
    by = label_columns(columns, reading)
    candidates = [replace(c, numeric=False) if i in by else c for i, c in enumerate(columns)]
    asked = options.x, options.y
    numeric = [str(i + 1) for i, column in enumerate(candidates) if column.numeric]
    is_open = asked == (None, None) and not any(column.name for column in columns)
    if is_open and len(numeric) == 3 and reading.is_xyz:
        asked = numeric[0], numeric[1]
        reading.note(f"x and y are taken from columns {asked[0]}, {asked[1]}, as in any .xyz file")
    # Any choice of columns would misread a row of all x above a row of all y.
    is_across = asked == (None, None) and len(firsts) < 4 and bool(axis_names.named_pairs(firsts))
    try:
        x, y, signs = choose_columns(candidates, reading.notes, options.column_flags, asked)
    except ColumnError:
        if is_across or (is_open and len(numeric) > _MOST_COLUMNS.get(len(firsts), len(numeric))):
            raise ColumnError(f"several columns could be the coordinates, or {_ACROSS}") from None
        raise
    if is_across and axis_names.axis_of(columns[x].name) is None:
        reading.note(f"each row is read as a point, but perhaps {_ACROSS}")
    reading.names_degrees = is_in_degrees(columns[x].name, X) and is_in_degrees(columns[y].name, Y)
    named = [_hemisphere_in_heading(columns[i], axis, reading) for axis, i in ((X, x), (Y, y))]
    either = (name if sign is None else sign for sign, name in zip(signs, named, strict=True))
    return Selection(columns, x, y, tuple(either), by)


def describe(names: Iterable[str | None], rows: Sequence[Sequence[str]]) -> list[Column]:
    """What the first rows show of each column."""
    columns, angles, unseen = [], [], []
    for index, name in enumerate(names):
        cells = [row[index].strip() for row in rows if index < len(row)]
        filled = [cell for cell in cells if not is_missing(cell)]
        numeric, all_values = any(map(is_number, filled)), all(map(is_value, filled[:50]))
        axes = {angle and angle.axis for angle in map(angle_in, filled[:50])} - {None}
        # "33N" may be a zone and "2E" a seat, so a letter alone makes no angle.
        angles += [index] * (all_values and not numeric and not all(map(str.isalnum, filled)))
        unseen += [index] * (not filled and words(name) <= GEOMETRY_NAMES)
        columns.append(
            Column(
                name,
                numeric,
                counts_rows=index == 0 and counts_rows(cells),
                geometry=any(map(is_geometry, filled)),
                hemispheres=None if numeric else hemisphere_axis(name, filled),
                marked=axes.pop() if len(axes) == 1 and all_values else None,
                signed=any(cell.startswith(("-", "\u2212")) for cell in filled),
            )
        )
    # Beside two columns of numbers, a lone column of angles is a slope or a bearing.
    lacks_pair = sum(c.numeric and not (c.counts_rows or is_index(c.name)) for c in columns) < 2
    for index in angles if lacks_pair or len(angles) > 1 else ():
        columns[index] = replace(columns[index], numeric=True)
    for index in unseen if lacks_pair else ():
        columns[index] = replace(columns[index], geometry=True)
    return columns


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    values, numbers = [cell.strip() for cell in cells], list(map(str, range(len(cells) + 1)))
    return len(values) > 2 and values in (numbers[:-1], numbers[1:])


def _hemisphere_in_heading(column: Column, axis: int, reading: Reading) -> str | None:
    """The W of "Longitude (°W)", unless the values have signs or letters of their own."""
    found = is_in_degrees(column.name, axis) and _HEMISPHERE_IN_HEADING.search(column.name or "")
    has_own = column.signed or column.marked is not None
    if not found or has_own or HEMISPHERES[found[1].lower()][0] != axis:
        return None
    reading.note(f"{'xy'[axis]} is negative, since its heading says {found[1]}")
    return found[1]


def _with_hemisphere(row: Texts, index: int, sign: int | str | None) -> str:
    cell, hemisphere = row[index].strip(), row[sign] if isinstance(sign, int) else sign
    if hemisphere is None or is_missing(cell) or is_missing(hemisphere):
        return cell
    return f"{cell} {hemisphere.strip().upper()}"
