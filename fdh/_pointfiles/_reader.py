"""Open a source, tell its format from its content, and hand it to that format's reader."""

import os
import re
import sys
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import chain, islice
from operator import index
from pathlib import Path
from typing import IO, Literal, overload

import numpy as np
from numpy.typing import NDArray

from fdh._core.columns import PLANE_NOTE, ColumnError
from fdh._core.float_mode import in_default_mode
from fdh._pointfiles import _bytes, _geometries, _json, _tsplib, _workbook, _xml
from fdh._pointfiles._arff import read_arff
from fdh._pointfiles._arrays import read_npy, read_parquet
from fdh._pointfiles._bytes import MAX_LINE_CHARACTERS, blocks_of, decode, without_ends
from fdh._pointfiles._cells import NumberReader
from fdh._pointfiles._delimited import read_delimited
from fdh._pointfiles._gis import read_gis
from fdh._pointfiles._reading import PointFileError, Reading, ReadOptions, library_errors
from fdh._pointfiles._table import Coordinates

Source = str | os.PathLike[str]
Progress = Callable[[int], None]

_MAX_PACKINGS = 2
_BEYOND_DEGREES_NOTE = (
    "values lie beyond the range of longitude and latitude, so they may be projected or swapped;"
    " they are treated as a plane"
)
_NPY, _SHP = b"\x93NUMPY", b"\0\0\x27\x0a\0\0\0\0"
# The formats that a library reads from a whole file: their first bytes, suffix and reader.
_WHOLE_FILES: dict[bytes, tuple[str, Callable[[Path, Reading], Iterator[Coordinates]]]] = {
    b"\xd0\xcf\x11\xe0": (".xls", _workbook.read_workbook),
    b"PAR1\x15": (".parquet", read_parquet),
    b"SQLite format 3\0": (".gpkg", partial(read_gis, kind="a GeoPackage")),
    _SHP: (".shp", partial(read_gis, kind="a shapefile")),
    b"fgb\x03": (".fgb", partial(read_gis, kind="FlatGeobuf")),
}
_MAGICS = (_NPY, b"PK\x03\x04", *_bytes.COMPRESSIONS, *_WHOLE_FILES)
# Markdown's, pasted along with the points.
_FENCE = re.compile(r"^[ \t]*```\w*[ \t]*$", re.MULTILINE)
# The first line that tells a text format: comments, headings and `KEY : value` lines do not.
_FIRST_LINE = re.compile(
    rf'^[^\S\n]*+(?![#%]|//|"?(?i:{_geometries.HEADING})"?,?$|(?!\w+_SECTION){_tsplib.SPECIFICATION})'
    r"\S.*\n?",
    re.MULTILINE,
)

ExactPoint = tuple[Fraction, Fraction]


@in_default_mode
def read_coordinates(
    source: Source, options: ReadOptions | None = None, progress: Progress | None = None
) -> Coordinates:
    """All points of a file, or of stdin for `-`. `progress` is told of each run of bytes read."""
    reading = Reading(options or ReadOptions())
    return Coordinates.joined(list(_read(source, reading, progress)), _name(source), reading)


def stream_coordinates(
    source: Source, options: ReadOptions | None = None, progress: Progress | None = None
) -> Iterator[Coordinates]:
    """The points of a file in stretches of bounded size, each as soon as its bytes arrive."""
    reading = Reading(options or ReadOptions(), streaming=True)
    told = 0
    # The empty last stretch carries the notes that only the end of the file can give.
    for part in chain(_read(source, reading, progress), [Coordinates.joined([], "", reading)]):
        yield replace(part, name=_name(source), notes=tuple(reading.notes[told:]))
        told = len(reading.notes)


def _name(source: Source) -> str:
    name = os.fspath(source)
    return "stdin" if name == "-" else name if name.isprintable() else repr(name)


def _read(source: Source, reading: Reading, progress: Progress | None) -> Iterator[Coordinates]:
    reading.path = None if os.fspath(source) == "-" else Path(source)
    try:
        if not (reading.path or sys.stdin):
            raise PointFileError("it is closed")
        with open(source, "rb") if reading.path else nullcontext(sys.stdin.buffer) as file:
            reading.live = reading.streaming and not file.seekable()
            count, plain = 0, file if reading.path and file.seekable() else None
            for part in _read_bytes(_bytes.chunks_of(file, progress), plain, reading):
                count += len(part) + len(part.gaps)
                reading.check_rows(count)
                # Projected coordinates often come without their CRS, or named as degrees.
                if PLANE_NOTE in reading.notes and (abs(part.nearest) > (360, 90)).any():
                    reading.notes[reading.notes.index(PLANE_NOTE)] = _BEYOND_DEGREES_NOTE
                yield part
    except OSError as error:
        raise PointFileError(f"{_name(source)}: {error.strerror or error}") from None
    except (PointFileError, ColumnError) as error:
        raise PointFileError(f"{_name(source)}: {error}") from None
    reading.notes[:] = dict.fromkeys(reading.notes)
    reading.notes += [f"{what}: {count:,}" for what, count in reading.counts.items() if count]


def _read_bytes(
    rest: Iterator[bytes], file: IO[bytes] | None, reading: Reading, packings: int = 0
) -> Iterator[Coordinates]:
    """The points in these bytes. `file` is given if they are those of a regular file."""
    if packings > _MAX_PACKINGS:
        raise PointFileError(f"it is packed more than {_MAX_PACKINGS} times over")
    head = b""
    while len(head) < 4 or any(magic.startswith(head) for magic in _MAGICS):
        if not (chunk := next(rest, b"")):
            break
        head += chunk
    magic, chunks = next(filter(head.startswith, _MAGICS), None), chain([head], rest)
    if magic is None:
        data = _bytes.measured(chunks, file, reading)
        yield from _read_text(decode(next(data, b""), data, reading.options.encoding), reading)
    elif magic == _NPY:
        yield from read_npy(chunks, reading)
    elif magic in _bytes.COMPRESSIONS:
        module = import_module(_bytes.COMPRESSIONS[magic])
        opener = partial(module.open, _bytes.ChunkFile(chunks))
        inner = _bytes.unpacked(opener, "compressed data", reading)
        yield from _read_bytes(inner, None, reading, packings + 1)
    else:
        suffix, read = _WHOLE_FILES.get(magic, (".zip", partial(_read_zip, packings=packings)))
        reading.live, path = False, Path(file.name) if file else None
        gathered = _bytes.gathered(chunks, path, suffix, reading)
        is_for_gdal = suffix in (".gpkg", ".shp", ".fgb")
        with nullcontext(path) if path and not is_for_gdal else gathered as whole:
            yield from read(whole, reading)


def _read_zip(path: Path, reading: Reading, packings: int) -> Iterator[Coordinates]:
    kind = "a workbook or a zip archive"
    with library_errors(kind), zipfile.ZipFile(path) as archive:
        if _workbook.PARTS & set(archive.namelist()):
            yield from _workbook.read_workbook(path, reading)
            return
        name = _bytes.choose_member(archive, reading)
        reading.path = zipfile.Path(archive, name)
        if name == reading.options.sheet:
            reading.options = replace(reading.options, sheet=None)
        if name.lower().endswith(".shp") and archive.open(name).read(len(_SHP)) != _SHP:
            raise PointFileError(f"{name!r} is no shapefile")
        inner = _bytes.unpacked(partial(archive.open, name), kind, reading)
        yield from _read_bytes(inner, None, reading, packings + 1)


def _first_line(pieces: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The line that tells the format, and the whole text."""
    start = first = ""
    for piece in pieces:
        start += piece
        first = found[0] if (found := _FIRST_LINE.search(start)) else ""
        if first.endswith("\n") or len(start) > MAX_LINE_CHARACTERS:
            break
    return first.strip(" \t\n"), chain([start], pieces)


def _read_text(pieces: Iterator[str], reading: Reading) -> Iterator[Coordinates]:
    first, pieces = _first_line(pieces)
    if skips := bool(reading.options.skip_rows or reading.options.skip_footer):
        # In one document of JSON, rows need not be lines. It skips its own.
        pieces = chain([start := "".join(islice(pieces, 2))], pieces)
        is_open = sum(map(first.count, "[{(")) > sum(map(first.count, "]})"))
        if not (_json.starts_json(first, reading) and (is_open or "\n" not in start.strip())):
            (first, pieces), skips = _first_line(without_ends(pieces, reading)), False
    if _FENCE.match(first):
        first, pieces = _first_line(_FENCE.sub("", block) for _, block in blocks_of(pieces))
    reading.row_marks = b"\n\r"
    if first.lower().startswith(("@relation", "@attribute")):
        stretches = read_arff(blocks_of(pieces), reading)
    elif _json.starts_json(first, reading):
        reading.row_marks, reading.limited_as, reading.streaming = b"[{(", "JSON", False
        stretches = _json.read_json(pieces, reading, skips)
    elif _xml.START.match(first):
        reading.row_marks, reading.limited_as = b",", "XML"
        stretches = _xml.read_xml(pieces, reading)
    elif _tsplib.START.match(first):
        stretches = _tsplib.read_tsplib(blocks_of(pieces), reading)
    elif _geometries.starts_wkt_file(first):
        reading.row_marks = b",("
        stretches = _geometries.read_wkt(blocks_of(pieces, "\n,)"), reading)
    else:
        return read_delimited(pieces, reading)
    return map(NumberReader("point", reading).table, stretches)


class PointTable(Sequence[ExactPoint]):
    """The points of a file, in its order: a sequence of pairs of `Fraction`s at face value.

    `read_points` makes it. Pass it to `ExactHull` as it is, or its `doubles()` to `FastHull`.
    """

    def __init__(self, coordinates: Coordinates) -> None:
        self._coordinates = coordinates

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader skipped or assumed, in the sentences that the `fdh` command prints."""
        return self._coordinates.notes

    def doubles(self) -> NDArray[np.float64]:
        """A new `(n, 2)` array of the nearest doubles. `PointFileError` if one would overflow."""
        return self._coordinates.doubles().copy()

    def exact(self, rows: Sequence[int] | None = None) -> list[ExactPoint]:
        """The points with these row numbers, counted from 0, or else all points."""
        every = range(len(self))
        return self._coordinates.exact(None if rows is None else [every[row] for row in rows])

    def __len__(self) -> int:
        return len(self._coordinates)

    def __iter__(self) -> Iterator[ExactPoint]:
        return iter(self.exact())

    @overload
    def __getitem__(self, row: int) -> ExactPoint: ...
    @overload
    def __getitem__(self, row: slice) -> list[ExactPoint]: ...
    def __getitem__(self, row: int | slice) -> ExactPoint | list[ExactPoint]:
        return self.exact(range(len(self))[row]) if isinstance(row, slice) else self.exact([row])[0]

    def __repr__(self) -> str:
        return f"<PointTable: {len(self):,} points from {self._coordinates.name}>"


def read_points(
    source: Source,
    *,
    x: str | int | None = None,
    y: str | int | None = None,
    decimal: Literal["point", "comma"] | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comment: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_missing: bool = False,
    skip_rows: int = 0,
    skip_footer: int = 0,
) -> PointTable:
    """Read the points of a file, or of stdin for `"-"`, exactly as the `fdh` command does.

    The format is told from the content. Each keyword means what the flag of that name means, and
    `None` leaves it to the file; `x` and `y` are names, or positions from 1. A file that cannot
    be opened or read, or that could be read in two ways, raises `PointFileError`.
    """
    if decimal not in (None, "point", "comma"):
        raise ValueError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    if min(skipped := (index(skip_rows), index(skip_footer))) < 0:
        raise ValueError("skip_rows and skip_footer must not be negative")
    x, y = (None if column is None else str(column) for column in (x, y))
    flags = (x, y, decimal, delimiter, header, comment, encoding, sheet, skip_missing)
    return PointTable(read_coordinates(source, ReadOptions(*flags, *skipped)))
