"""What a caller can tell the reader, what the reader tells back, its limits and its one error."""

import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from fdh._core.axis_names import shown
from fdh._core.columns import PLANE_NOTE, ColumnError
from fdh._core.geojson import MAX_NESTING

__all__ = ["shown"]

MAX_ROWS = 50_000_000
MAX_NUMBER_CHARACTERS = 10_000
# For JSON, XML, a workbook, and whatever is unpacked.
MAX_DOCUMENT_SIZE = 1 << 30
# The layout of a table, and its decimal mark, must show within this many rows.
SAMPLE_ROWS = 1000
TOO_DEEP = f"nested more than {MAX_NESTING} deep"

Label = str | tuple[str, ...]  # A tuple if it comes from several columns.

_WGS84 = re.compile(r".*(CRS:?84|EPSG\b.*\b4326)", re.IGNORECASE)
_WKT_CODE = re.compile(r'(?:ID|AUTHORITY)\["(\w+)", ?"?(\w+)"?\]\s*\]\s*$')


class PointFileError(ValueError):
    """A point file that cannot be read. The message is one line, and names the place."""


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. `None` means: tell from the file."""

    x: str | None = None
    y: str | None = None
    decimal: Literal["point", "comma"] | None = None
    delimiter: str | None = None
    header: bool | None = None
    comment: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_missing: bool = False
    skip_rows: int = 0
    skip_footer: int = 0
    by: Sequence[str] = ()  # The columns that label each row.
    # How messages spell the flags behind `x` and `y`.
    column_flags: str = "--x and --y"

    def kept(self, count: int) -> slice:
        """What `skip_rows` and `skip_footer` leave of so many rows."""
        return slice(self.skip_rows, max(0, count - self.skip_footer))


@dataclass
class Reading:
    """The reading of one file: its options, and what is learnt besides the points."""

    options: ReadOptions
    path: Path | zipfile.Path | None = None
    streaming: bool = False  # The points are not kept, so their number has no limit.
    live: bool = False  # More input may be slow to come, so it is not waited for.
    row_marks: bytes | None = None  # The format has about one of these bytes for each point.
    limited_as: str = ""  # What messages call the input, if its size has a limit.
    names_degrees: bool = False  # The columns are named as longitude and latitude.
    notes: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)  # These become notes at the end.
    crs: str | None = None  # As the file names it; empty for WGS 84, which is GeoJSON's own.
    label_names: Sequence[str | None] = ()

    @property
    def is_xyz(self) -> bool:
        return bool(re.search(r"(?i)\.xyz(\.(gz|bz2|xz))?$", str(self.path)))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def set_crs(self, given: Any) -> None:
        """Take a coordinate system that the file names, if it is known, and say so in a note."""
        if not (name := given and _crs_name(given)):
            return
        crs = "" if _WGS84.fullmatch(name) else name
        if self.crs is None:
            self.crs = crs
            own = f"coordinates are treated as a plane, in the units of the CRS {shown(crs)}"
            self.note(own if crs else PLANE_NOTE)
        elif self.crs.rpartition(":")[2] != crs.rpartition(":")[2]:
            both = f"{shown(self.crs or 'EPSG:4326')} and {shown(name)}"
            raise PointFileError(f"it mixes coordinate systems: {both}")

    def check_rows(self, count: int) -> None:
        if count > MAX_ROWS and not self.streaming:
            raise PointFileError(f"more than {MAX_ROWS:,} rows")

    def check_size(self, size: int) -> None:
        if size > MAX_DOCUMENT_SIZE and self.limited_as:
            raise PointFileError(f"{self.limited_as} is limited to {MAX_DOCUMENT_SIZE:,} bytes")

    def without_columns(self, kind: str = "") -> None:
        """Answer the flags that name a column. `kind` is a format that has no labels either."""
        if kind and self.options.by:
            raise PointFileError(f"--by needs a column, and {kind} has none")
        if self.options.x or self.options.y:
            self.note(f"{self.options.column_flags} do not apply: this format fixes the order x, y")

    def choose_part(self, names: Sequence[str], kind: str) -> str:
        """The sheet, layer or file that was asked for, or else the first, with a note."""
        wanted, listed = self.options.sheet, ", ".join(map(shown, names[:12]))
        if names == ["points"] and self.path and wanted == self.path.stem:
            wanted = None  # A layer may be named after its file, which GDAL sees as "points".
        if wanted is not None and wanted not in names:
            raise PointFileError(f"--sheet: no {kind} {shown(wanted)} among {listed}")
        if not names:
            raise PointFileError(f"it holds no {kind}")
        if wanted is None and len(names) > 1:
            self.note(f"only the first {kind} of {listed} is read; choose another with --sheet")
        return names[0] if wanted is None else wanted


def _crs_name(given: Any) -> str:
    """A name such as EPSG:25832 for an SRID, WKT, PROJJSON or GeoJSON's old member "crs"."""
    if isinstance(given, dict):
        part = given.get("id") or given.get("properties")
        part = part if isinstance(part, dict) else {}
        code = part.get("code") and f"{part.get('authority', 'EPSG')}:{part['code']}"
        return str(part.get("name") or code or part.get("href") or json.dumps(given))
    if srid := re.fullmatch(r"(?:srid:)?(-?\d{1,18})", str(given)):
        return f"EPSG:{srid[1]}" if int(srid[1]) > 0 else ""
    return ":".join(found.groups()) if (found := _WKT_CODE.search(str(given))) else str(given)


@contextmanager
def library_errors(kind: str, extra: str = "") -> Iterator[None]:
    """Turn whatever a library raises on a file of this kind into a `PointFileError`."""
    try:
        yield
    except ImportError as error:
        raise PointFileError(
            f"this file is {kind}, which needs {error.name}: pip install 'fdh[{extra}]'"
        ) from None
    except (PointFileError, ColumnError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in Rust is no `Exception`.
        cause = "".join(c if c.isprintable() else " " for c in str(error)[:200])
        raise PointFileError(f"it cannot be read as {kind}: {cause}") from None
