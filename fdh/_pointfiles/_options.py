"""What a caller can tell the reader, what the reader tells back, its limits and its one error."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from fdh._core.axis_names import shown
from fdh._core.columns import PLANE_NOTE, ColumnError
from fdh._core.geojson import MAX_NESTING

__all__ = ["MAX_NESTING", "shown"]

MAX_ROWS = 50_000_000
MAX_LINE_CHARACTERS = 1 << 20
MAX_GEOMETRY_CHARACTERS = 1 << 26
MAX_NUMBER_CHARACTERS = 10_000
# For JSON, XML, a workbook, and whatever is unpacked.
MAX_DOCUMENT_SIZE = 1 << 30
# The layout of a table, and its decimal mark, must show within this many rows.
SAMPLE_ROWS = 1000

Label = str | tuple[str, ...]  # A tuple if it comes from several columns.

_WGS84 = re.compile(r".*(CRS:?84|EPSG\b.*\b4326)", re.IGNORECASE)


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
    by: Sequence[str] = ()  # The columns that label each row.
    # How messages spell the flags behind `x` and `y`.
    column_flags: str = "--x and --y"


@dataclass
class Reading:
    """The reading of one file: its options, and what is learnt besides the points."""

    options: ReadOptions
    file_name: str = ""
    streaming: bool = False  # The points are not kept, so their number has no limit.
    live: bool = False  # More input may be slow to come, so it is not waited for.
    # The format has about one of these for each point.
    row_marks: tuple[bytes, ...] = (b"\n", b"\r")
    names_degrees: bool = False  # The columns are named as longitude and latitude.
    notes: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)  # These become notes at the end.
    crs: str | None = None  # As the file names it; empty for WGS 84, which is GeoJSON's own.
    label_names: Sequence[str | None] = ()

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def set_crs(self, name: str) -> None:
        crs = "" if _WGS84.fullmatch(name) else name
        if self.crs not in (None, crs):
            raise PointFileError(f"it mixes coordinate systems; one of them is {shown(name)}")
        self.crs = crs

    def note_units(self) -> None:
        """Say what the coordinates of a GIS format are: degrees, unless it names another CRS."""
        own = f"coordinates are treated as a plane, in the units of the CRS {shown(self.crs or '')}"
        self.note(own if self.crs else PLANE_NOTE)

    def check_rows(self, count: int) -> None:
        if count > MAX_ROWS and not self.streaming:
            raise PointFileError(f"more than {MAX_ROWS:,} rows")

    def check_size(self, size: int, what: str) -> None:
        if size > MAX_DOCUMENT_SIZE:
            raise PointFileError(f"{what} is limited to {MAX_DOCUMENT_SIZE:,} characters or bytes")

    def without_columns(self, kind: str) -> None:
        """Answer the flags that name a column, for a format that has none."""
        if self.options.by:
            raise PointFileError(f"--by needs a column, and {kind} has none")
        self.note_fixed_order()

    def note_fixed_order(self) -> None:
        if self.options.x or self.options.y:
            self.note(f"{self.options.column_flags} do not apply: this format fixes the order x, y")

    def choose_part(self, names: Sequence[str], kind: str) -> str:
        """The sheet, layer or file that was asked for, or else the first, with a note."""
        wanted, listed = self.options.sheet, ", ".join(map(shown, names[:12]))
        if wanted is not None and wanted not in names:
            raise PointFileError(f"--sheet: no {kind} {shown(wanted)} among {listed}")
        if not names:
            raise PointFileError(f"it holds no {kind}")
        if wanted is None and len(names) > 1:
            self.note(f"only the first {kind} of {listed} is read; choose another with --sheet")
        return names[0] if wanted is None else wanted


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
