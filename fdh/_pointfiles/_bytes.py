"""Bytes on their way to a format's reader: unpacked, measured against the limits, decoded."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, takewhile
from pathlib import Path
from tempfile import SpooledTemporaryFile, TemporaryDirectory
from typing import IO, Any
from zipfile import ZipFile

import numpy as np

from fdh._pointfiles._reading import SAMPLE_ROWS, PointFileError, Reading, library_errors, shown

MAX_LINE_CHARACTERS = 1 << 20
MAX_GEOMETRY_CHARACTERS = 1 << 26
# The first bytes of each kind, and the standard library's module for it.
COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"}
COMPRESSIONS |= {b"BZh%d1AY" % level: "bz2" for level in range(1, 10)}

_CHUNK_BYTES = 1 << 17
_UNMEASURED_BYTES = 5 << 18  # Enough for a line that is too long to show before the rest is read.
_MAX_SPOOLED = 1 << 30
# "licence.txt" is no data, but "licensed_premises.csv" is.
_BESIDE_THE_DATA = re.compile(
    r"(?i)(^|/)(\.|__MACOSX|readme)|(/|\.(png|jpe?g|pdf))$"
    r"|(^|/)licen[cs]e([-_][a-z]{2,3})?(\.(txt|md|rst|html?|rtf|docx?))?$"
)
# The files that belong with another, by their suffixes.
_PARTS = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".gpkg": (".gpkg-wal",)}
_NOT_TEXT = {
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard: pipe it in through zstdcat",
    b"7z\xbc\xaf": "a 7z archive: unpack it",
    b"ARROW1\0": "Arrow or Feather: save it as Parquet",
    b"\x89HDF": "HDF5 or NetCDF: export the points as CSV",
    b"%PDF-": "a PDF document: export the points as CSV",
}
# A mark can stand mid-file where files were joined; DOS ends a file with Ctrl-Z.
_REPLACED = {"\ufeff": "", "\x1a": "", "\x85": "\n", "\u2028": "\n", "\u2029": "\n"}


class ChunkFile(io.RawIOBase):
    """Chunks of bytes as a file, whose `read` gives what has arrived without waiting for more."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size


def chunks_of(file: Any, progress: Callable[[int], None] | None = None) -> Iterator[bytes]:
    while chunk := file.read1(_CHUNK_BYTES):
        if progress:
            progress(len(chunk))
        yield chunk


def unpacked(open_packed: Callable[[], Any], kind: str, reading: Reading) -> Iterator[bytes]:
    reading.limited_as = "unpacked data"
    with library_errors(kind), open_packed() as file:
        yield from chunks_of(file)


@contextmanager
def gathered(
    chunks: Iterator[bytes], original: Path | None, suffix: str, reading: Reading
) -> Iterator[Path]:
    """A whole file and its other parts, in a folder of their own under names that are ours."""
    with TemporaryDirectory(prefix="fdh-") as folder:
        _place(original, chunks, main := Path(folder, "points" + suffix), reading)
        path: Any = reading.path.resolve() if isinstance(reading.path, Path) else reading.path
        for ending in _PARTS.get(suffix, ()):
            parts = [path.parent / (path.stem + e) for e in (ending, ending.upper()) if path]
            for part in [part for part in parts if part.is_file()][:1]:
                with part.open("rb") as file:
                    _place(part, chunks_of(file), main.with_suffix(ending), reading)
        yield main


def _place(source: object, chunks: Iterator[bytes], target: Path, reading: Reading) -> None:
    if isinstance(source, Path):
        with suppress(OSError):  # Windows may refuse a link.
            return target.symlink_to(source.resolve(strict=True))
    else:
        reading.limited_as = "this format, when piped or packed,"
    with target.open("wb") as file:
        for chunk in chunks:
            file.write(chunk)
            reading.check_size(file.tell())


def measured(chunks: Iterator[bytes], file: IO[bytes] | None, reading: Reading) -> Iterator[bytes]:
    """The chunks. Once the format has shown, the rest is measured before any more is parsed.

    So input past a limit is refused in little memory. `file` is their source, if it can seek.
    """
    head = bytearray()
    while len(head) < _UNMEASURED_BYTES or reading.row_marks is None:
        if not (chunk := next(chunks, b"")):
            return
        head += chunk
        yield chunk
    with SpooledTemporaryFile(16 * _UNMEASURED_BYTES) as spool:
        if not reading.streaming:
            # A piped table may be of any size, so only so much of it is measured ahead.
            spooled = takewhile(lambda c: spool.write(c) and spool.tell() < _MAX_SPOOLED, chunks)
            _measure(chain([head], chunks_of(file) if file else spooled), reading)
            (file or spool).seek(len(head) if file else 0)
        yield from chain(chunks_of(spool), chunks)


def _measure(chunks: Iterable[bytes | bytearray], reading: Reading) -> None:
    size, items, marks = 0, 0, Counter[int]()
    for chunk in chunks:
        data = np.frombuffer(chunk, np.uint8)
        found = {m: np.count_nonzero(data == m) for m in reading.row_marks or b"" if m in chunk}
        marks.update(found)
        # A column of JSON is one list, with no mark among its items.
        items = 0 if found or not marks else items + int(np.count_nonzero(data == ord(",")))
        reading.check_rows(max([items, *marks.values()]) - 2 * SAMPLE_ROWS)  # Titles are no rows.
        reading.check_size(size := size + len(chunk))


def choose_member(archive: ZipFile, reading: Reading) -> str:
    """The file of points in an archive. A shapefile's other parts, and a README, do not count."""
    if reading.options.sheet in archive.namelist():
        return str(reading.options.sheet)
    names = [name for name in archive.namelist() if not _BESIDE_THE_DATA.search(name)]
    maps = [name for name in names if name.lower().endswith((".shp", ".kml"))]
    if maps and (others := [name for name in names if not name.startswith(maps[0][:-3])]):
        reading.note(f"{shown(maps[0])} is read, not {shown(others[0])} (see --sheet)")
    if len(names := maps or names) != 1:
        listed = "choose with --sheet among: " + ", ".join(map(shown, names[:12]))
        raise PointFileError(f"this zip archive holds {len(names)} files; {listed}")
    return names[0]


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    # Digits and separators are ASCII in every code page, so a wrong guess can only garble names.
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("fdh-windows-1252", _as_windows_1252)


def _encoding_of(head: bytes) -> str:
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"):
        if head.startswith("\ufeff".encode(encoding)):
            return encoding
    for magic, what in _NOT_TEXT.items():
        if head.startswith(magic):
            raise PointFileError(f"this file is {what}")
    if head[257:262] == b"ustar" and b"\0" in head[:257]:
        raise PointFileError("this file is a tar archive: unpack it")
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > max(1, 4 * min(even, odd), len(head[:4096]) // 8):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(head: bytes, rest: Iterable[bytes], encoding: str | None) -> Iterator[str]:
    """The text of a file, in pieces, with every line ended by a plain newline."""
    name = encoding or _encoding_of(head)
    errors = "fdh-windows-1252" if encoding is None and name == "utf-8" else "strict"
    try:
        "".encode(name)  # Unlike a look-up, this refuses codecs that are not for text.
        decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(name)(errors), True)
    except (LookupError, ValueError):
        raise PointFileError(f"--encoding: {shown(name)} is not a known encoding") from None
    for chunk in chain([head], rest, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            raise PointFileError(f"the text is not valid {name}; set --encoding") from None
        if "\0" in text:
            raise PointFileError("it holds a NUL byte: it is not a text file, or needs --encoding")
        for old, new in _REPLACED.items():
            text = text.replace(old, new)
        yield text


def without_ends(pieces: Iterable[str], reading: Reading) -> Iterator[str]:
    """The text without the lines of `--skip-footer`. Those of `--skip-rows` are left empty."""
    first, last = reading.options.skip_rows, reading.options.skip_footer
    held: list[str] = []
    for line, block in blocks_of(pieces, may_be_long=bool):
        held += ("" if n <= first else text for n, text in enumerate(block[:-1].split("\n"), line))
        if (ready := len(held) - last) > 0:
            yield "\n".join([*held[:ready], ""])
            del held[:ready]


def blocks_of(
    pieces: Iterable[str], ends: str = "\n", may_be_long: Callable[[str], bool] | None = None
) -> Iterator[tuple[int, str]]:
    """Regroup text into blocks that end with one of `ends`, each with its first line's number.

    A line has the higher limit of a geometry if `may_be_long` says so of its start.
    """
    line, tail, limit = 1, "", MAX_LINE_CHARACTERS
    for piece in pieces:
        found = [at for end in ends if (at := piece.find(end)) >= 0]
        length = len(tail) + min(found, default=len(piece))
        if limit == MAX_LINE_CHARACTERS < length and may_be_long and may_be_long(tail + piece):
            limit = MAX_GEOMETRY_CHARACTERS
        if length > limit:
            raise PointFileError(f"line {line}: longer than {limit:,} characters")
        if not found:
            tail += piece
            continue
        cut = max(map(piece.rfind, ends)) + 1
        block, tail, limit = tail + piece[:cut], piece[cut:], MAX_LINE_CHARACTERS
        yield line, block
        line += block.count("\n")
    if tail:
        yield line, tail + "\n"
