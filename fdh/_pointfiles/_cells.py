"""Cells to numbers: decimal marks, digit groups, signs, exponents, and angles as maps give them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple, Self

import numpy as np

from fdh._core.axis_names import HEMISPHERES
from fdh._core.columns import PLANE_NOTE
from fdh._core.numbers import MAX_BITS, exact_coordinate
from fdh._fast.doubles import has_native, native
from fdh._pointfiles._reading import MAX_NUMBER_CHARACTERS, Label, PointFileError, Reading, shown
from fdh._pointfiles._table import Coordinates

# Stands for both coordinates of an empty geometry. No text file holds this character.
EMPTY = "\0"
EMPTY_COUNT = "empty geometries give no point"
MISSING_COUNT = "skipped rows without coordinates"
MISSING_HINT = "; pass --skip-missing to skip rows without coordinates"

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#nv", "#n/d", "<na>", "nan", "-nan", "\\n", "''"}
_MISSING |= {"null", "<null>", "none", "nil", "missing", "unknown", "?", "-", "--", ".", "\u2014"}
_RESPELLED = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\u2060", "")
    | {"\u2019": "'"}
    | {chr(ord(plain) + 0xFEE0): plain for plain in "+-.0123456789"}  # full width
)
_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}
_SYNTAX = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)"
        rf"(?:\d*+|[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*+)"
        rf"(?:[{mark}]\d*+)?(?:[eEdD][+-]?\d++)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_TO_PLAIN = {
    mark: str.maketrans({mark: ".", "d": "e", "D": "e"} | dict.fromkeys(f"{other} '"))
    for mark, other in _OTHER.items()
}
# A number this short whose double is neither zero nor infinite is far inside the limit on bits.
_SURELY_SMALL = 400

# Sixtieths have no finite decimal form. This is a ten-thousandth of a millimetre on the ground.
_PLACES = 12

_NUMBER = r"\d{1,40}+(?:[.,]\d{0,40}+)?+"
_DEGREES = r"(?=[.,]?\d)\d*+(?:[.,]\d*+)?+(?:[eE][-+]?\d++)?+"
_HEMISPHERE = r"(?i:north|south|east|west|[nsew])"
_MINUTE, _SECOND = "['\u2032]", "(?:[\"\u2033\u201d]|'')"
_ANGLE = re.compile(
    rf"(?P<before>{_HEMISPHERE} ?)?(?P<sign>[-+])?(?P<degrees>{_DEGREES}) ?(?P<unit>[°º˚]|deg)?"
    rf"(?:[ :]?(?P<minutes>{_NUMBER}) ?{_MINUTE}?(?:[ :]?(?P<seconds>{_NUMBER}) ?{_SECOND}?)?)?"
    rf" ?(?P<after>{_HEMISPHERE})?",
    re.ASCII,
)
_PART_OF_ANGLE = re.compile(rf"{_NUMBER}(?:{_SECOND}|{_MINUTE}){_HEMISPHERE}?")


@dataclass(frozen=True)
class Cells:
    """A stretch of coordinates as written."""

    text: str  # x, y, x, y, ..., each ended by a newline.
    unit: str  # What the format calls a row, such as "line".
    numbers: Sequence[int]  # For each point, the number of its row.
    labels: Sequence[Label] = ()  # One for each point, under `--by`.
    gaps: Sequence[int] = ()  # As in `Coordinates`.
    # Where semicolons part the cells, 1.234 is as likely to be a thousand and more.
    point_may_group: bool = False

    @classmethod
    def of(cls, texts: list[str], *others: Any) -> Self:
        return cls(joined_cells(texts), *others)

    @cached_property
    def texts(self) -> list[str]:
        return self.text.split("\n")[:-1]

    def error(self, index: int, complaint: str) -> str:
        text = self.texts[index].strip().replace("\r", "\n")
        subject = f"{shown(text)} {complaint}" if text else "is empty"
        hint = MISSING_HINT * is_missing(text)
        return f"{self.unit} {self.numbers[index // 2]}: {'xy'[index % 2]} {subject}{hint}"


def joined_cells(texts: list[str]) -> str:
    """The `text` of these cells."""
    if (text := "\n".join([*texts, ""])).count("\n") == len(texts):
        return text
    # Decoded text has no carriage returns, so one can stand for a line break in a quoted cell.
    return joined_cells([cell.replace("\n", "\r") for cell in texts])


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = cell.translate(_RESPELLED)
    cell = cell.strip()
    return cell[1:-1].strip() if len(cell) > 2 and cell[0] == cell[-1] == "'" else cell


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    cell = _tidy(cell)
    return bool(_SYNTAX["."].fullmatch(cell) or _SYNTAX[","].fullmatch(cell))


class Angle(NamedTuple):
    number: str  # Signed degrees, with the decimal mark as it was written.
    axis: int | None  # X for east and west, Y for north and south.
    has_unit: bool
    is_rounded: bool = False


def angle_in(cell: str, is_expected: bool = False) -> Angle | None:
    """The angle in a cell such as `1.5° S`, `W 2.25` or `12°30'N`; None for any other cell.

    `is_expected` says that the cell stands under the heading of a longitude or a latitude.
    """
    if not (found := _ANGLE.fullmatch(cell := _tidy(cell))) or (found["before"] and found["after"]):
        return None
    letter, has_unit = (found["before"] or found["after"] or "").strip(), bool(found["unit"])
    # "S1" is a sample's name, "5 s" a time, and "1e" a number cut short.
    is_doubtful = (found["before"] and cell.isalnum()) or letter in ("n", "s", "e", "w")
    if not has_unit and (not letter or (is_doubtful and not is_expected)):
        return None
    axis, sign = HEMISPHERES.get(letter.casefold(), (None, 1))
    minus = "-" if sign < 0 or found["sign"] == "-" else ""
    if not found["minutes"]:
        return Angle(minus + found["degrees"], axis, has_unit)
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    if not all(map(str.isdigit, parts[:-1])) or len(parts[0]) > 3:
        return None
    values = [Fraction(part.replace(",", ".")) for part in parts]
    if max(values[1:]) > 60:
        return None
    scaled = sum(value / 60**place for place, value in enumerate(values)) * 10**_PLACES
    return Angle(f"{minus}{round(scaled)}e-{_PLACES}", axis, True, round(scaled) != scaled)


def is_value(cell: str) -> bool:
    """Whether a cell is a number, an angle, or the minutes or seconds of one."""
    return is_number(cell) or bool(angle_in(cell) or _PART_OF_ANGLE.fullmatch(cell.strip()))


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return _tidy(cell).casefold() in _MISSING


def _without_gaps(cells: Cells, reading: Reading) -> Cells:
    """Take out the empty geometries, and the rows without coordinates if they may be skipped."""
    if not (reading.options.skip_missing or EMPTY in cells.text):
        return cells
    encoded = cells.text.encode(errors="replace")
    data = np.frombuffer(encoded, np.uint8)
    starts = np.concatenate([[0], np.flatnonzero(data == ord("\n")) + 1])
    last = data[starts[1:] - 2]
    # No cell that ends in a digit is missing, and that leaves few to look at.
    suspects = np.flatnonzero((last < ord("0")) | (last > ord("9")))
    spans = map(slice, starts[suspects].tolist(), (starts[suspects + 1] - 1).tolist())
    texts = list(map(encoded.__getitem__, spans))
    marks = {
        text for text in set(texts) if reading.options.skip_missing and is_missing(text.decode())
    }
    is_gap = np.zeros(len(starts) // 2, bool)
    for what, skipped in ((EMPTY_COUNT, {EMPTY.encode()}), (MISSING_COUNT, marks)):
        rows = np.unique(suspects[[text in skipped for text in texts]] // 2)
        is_gap[rows] = True
        reading.counts[what] += len(rows)
    if not is_gap.any():
        return cells
    kept, gaps = (~is_gap).tolist(), np.flatnonzero(is_gap)
    return replace(
        cells,
        text=data[np.repeat(~is_gap, np.diff(starts[::2]))].tobytes().decode(),
        numbers=list(compress(cells.numbers, kept)),
        labels=list(compress(cells.labels, kept)),
        gaps=(gaps - np.arange(len(gaps))).tolist(),
    )


def _without_angles(cells: Cells, reading: Reading) -> Cells:
    """Write each angle as a signed number."""
    texts = list(cells.texts)
    for index, cell in enumerate(texts):
        if angle := angle_in(cell, reading.names_degrees):
            if angle.axis not in (None, index % 2):
                complaint = f"belongs to the other axis (see {reading.options.column_flags})"
                raise PointFileError(cells.error(index, complaint))
            if angle.has_unit:
                reading.note(PLANE_NOTE)
            if angle.is_rounded:
                reading.note(f"minutes and seconds are rounded to {_PLACES} places of a degree")
            texts[index] = angle.number
    return replace(cells, text=joined_cells(texts))


class NumberReader:
    """Reads the cells of one file, all under one decimal mark: the format's, if it fixes one."""

    def __init__(self, fixed_mark: str | None, reading: Reading) -> None:
        name = fixed_mark or reading.options.decimal
        self._mark = {name: mark for mark, name in _NAMES.items()}.get(name or "")
        self._groups_digits = name is not None and not fixed_mark
        self._reading = reading

    def table(self, cells: Cells) -> Coordinates:
        """Convert the next stretch. Its decimal mark must show in it, or have shown before."""
        cells = _without_gaps(cells, self._reading)
        if (table := self._read_plain(cells)) is not None:
            return table
        if len(longest := max(cells.texts, key=len)) > MAX_NUMBER_CHARACTERS:
            complaint = f"is longer than {MAX_NUMBER_CHARACTERS:,} characters"
            raise PointFileError(cells.error(cells.texts.index(longest), complaint))
        cells = _without_angles(cells, self._reading)
        self._learn(cells)
        plain = (self._plain(cells, index) for index in range(len(cells.texts)))
        return self._read_plain(cells) or _table(joined_cells(list(plain)), cells)

    def _learn(self, cells: Cells) -> None:
        for cell in map(_tidy, cells.texts):
            if ("." in cell or "," in cell) and not _EITHER_WAY.fullmatch(cell):
                for mark in self._mark or ".,":
                    if match := _SYNTAX[mark].fullmatch(cell):
                        self._mark = mark
                        self._groups_digits |= match["group"] == _OTHER[mark]

    def _read_plain(self, cells: Cells) -> Coordinates | None:
        """The common case in bulk: ASCII numbers without digit groups."""
        text, mark = cells.text, self._mark or "."
        if not text.isascii() or _OTHER[mark] in text:
            return None
        if self._mark is None and "." in text:
            if cells.point_may_group:
                return None
            self._mark = "."
        with suppress(ValueError):  # Reading each cell then finds the first fault, and words it.
            return _table(text.replace(",", "."), cells)
        return None

    def _plain(self, cells: Cells, index: int) -> str:
        cell = _tidy(cells.texts[index])
        mark = self._mark or "."
        if either_way := _EITHER_WAY.fullmatch(cell):
            written = either_way[1]
            if self._mark is None:
                settled = written == "." and not cells.point_may_group
            else:
                settled = written == mark or self._groups_digits
            if not settled:
                as_decimal, as_group = cell.replace(",", "."), cell.replace(written, "")
                complaint = (
                    f"is ambiguous: pass --decimal {_NAMES[written]} for {as_decimal}"
                    f" or --decimal {_NAMES[_OTHER[written]]} for {as_group}"
                )
                raise PointFileError(cells.error(index, complaint))
        if _SYNTAX[mark].fullmatch(cell):
            return cell.translate(_TO_PLAIN[mark])
        complaint = "is not a number"
        if is_number(cell):
            complaint += f" in a file with a decimal {_NAMES[mark]} (see --decimal)"
        raise PointFileError(cells.error(index, complaint))


def _table(text: str, cells: Cells) -> Coordinates:
    """The table of numbers spelled as in Python; a plain `ValueError` if one is not."""
    if (nearest := native.nearest_doubles(text) if has_native() else None) is None:
        plain = text.split("\n")[:-1]
        lengths = np.fromiter(map(len, plain), np.intp, len(plain))
        is_too_long = lengths.max(initial=0) > MAX_NUMBER_CHARACTERS
        if is_too_long or text.encode().translate(None, b"0123456789+-eE.\n"):
            raise ValueError("`float` would take more than a file may hold, such as nan and 1_000")
        nearest = np.fromiter(map(float, plain), np.float64, len(plain))
        suspects = np.flatnonzero((lengths > _SURELY_SMALL) | (nearest == 0) | np.isinf(nearest))
        for cell in dict.fromkeys(plain[index] for index in suspects.tolist()):
            try:
                exact_coordinate(Decimal(cell))
            except (ValueError, InvalidOperation):
                complaint = f"needs more than {MAX_BITS:,} bits"
                raise PointFileError(cells.error(plain.index(cell), complaint)) from None
    return Coordinates(nearest.reshape(-1, 2), text.encode(), cells.gaps, cells.labels)
