"""Tables whose columns are typed arrays, such as .npy and Parquet. A double counts exactly."""

import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Context
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from fdh._core.columns import Column
from fdh._pointfiles._bytes import ChunkFile
from fdh._pointfiles._cells import EMPTY_COUNT, MISSING_COUNT, MISSING_HINT, Cells, NumberReader
from fdh._pointfiles._reading import SAMPLE_ROWS, Label, PointFileError, Reading, library_errors
from fdh._pointfiles._table import Coordinates
from fdh._pointfiles._tabular import Selection, describe, select, zipped_labels

# Some rows of a table, as an array for each column that is needed, by its position.
Batch = Mapping[int, NDArray[Any]]


def select_by_sample(
    names: Sequence[str], sample: Sequence[NDArray[Any]], geometry: int | None, reading: Reading
) -> Selection:
    """Choose columns as in a text table. The format's own geometry wins, unless flags say no."""
    rows = list(zip(*(cell_texts(column[:SAMPLE_ROWS]) for column in sample), strict=True))
    columns = describe(names, rows)
    if geometry is not None:
        columns[geometry] = replace(columns[geometry], geometry=True, numeric=False)
        if not (reading.options.x or reading.options.y):
            reading.options = replace(reading.options, x=str(geometry + 1))
    return select(columns, reading)


def cell_texts(values: NDArray[Any]) -> list[str]:
    return list(map(cell_text, values.tolist()))


def cell_text(value: object) -> str:
    """A value as a person would type it into a cell."""
    if isinstance(value, float):
        return "" if value != value else repr(value).removesuffix(".0")
    if isinstance(value, bytes):
        return value.hex() if value[:1] in (b"\0", b"\1") else value.decode(errors="replace")  # WKB
    return "" if value is None else str(value)


def read_batches(
    batches: Iterable[Batch], count: int, selection: Selection, reading: Reading
) -> Iterator[Coordinates]:
    """The points of a table of `count` rows."""
    done, kept = 0, reading.options.kept(count)
    for whole in batches:
        part = slice(max(0, kept.start - done), max(0, kept.stop - done))
        batch = {index: column[part] for index, column in whole.items()}
        numbers = range(done + 1, (done := done + len(whole[selection.x])) + 1)[part]
        xs, ys = batch[selection.x], batch[selection.y]
        labels = zipped_labels([cell_texts(batch[index]) for index in selection.by])
        if selection.has_shapes:
            import shapely

            for srid in np.unique(shapely.get_srid(xs)).tolist():
                reading.set_crs(srid)
            points, owners = shapely.get_coordinates(xs, return_index=True)
            table = _of_doubles(points, owners, labels, numbers)
            reading.counts[EMPTY_COUNT] += len(table.gaps)
            yield table
        elif selection.is_plain and all(v.dtype.kind == "f" and v.itemsize <= 8 for v in (xs, ys)):
            points = np.column_stack([xs, ys]).astype(np.float64, copy=False)
            owners = np.flatnonzero(~((np.isnan(xs) | np.isnan(ys)) & reading.options.skip_missing))
            reading.counts[MISSING_COUNT] += len(xs) - len(owners)
            yield _of_doubles(points.take(owners, 0), owners, labels, numbers)
        else:
            # Doubles do not hold every 64-bit integer, decimal or long double, but text does.
            texts = {i: _exact_texts(batch[i]) for i in {selection.x, selection.y}}
            if selection.is_plain:
                pairs = zip(texts[selection.x], texts[selection.y], strict=True)
                cells = Cells.of([text for pair in pairs for text in pair], "row", numbers, labels)
            else:
                texts = {i: texts.get(i) or cell_texts(batch[i]) for i in selection.needed}
                rows = ({i: texts[i][row] for i in texts} for row in range(len(numbers)))
                cells = selection.cells(zip(numbers, rows, strict=True), "row", reading)
            yield NumberReader("point", reading).table(cells)


def _of_doubles(
    points: NDArray[np.float64], owners: NDArray[np.intp], labels: list[Label], numbers: range
) -> Coordinates:
    """`owners` has the row of each point. The other rows are gaps."""
    for index in np.flatnonzero(~np.isfinite(points))[:1].tolist():
        number, value = numbers[owners[index // 2]], points.flat[index]
        hint = MISSING_HINT * bool(np.isnan(value))
        raise PointFileError(f"row {number}: {'xy'[index % 2]} is {value}{hint}")
    gaps = np.searchsorted(owners, np.flatnonzero(np.bincount(owners, None, len(numbers)) == 0))
    labels = labels and [labels[row] for row in owners.tolist()]
    return Coordinates(points, gaps=gaps.tolist(), labels=labels)


def _exact_texts(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind not in "iufOUS" or values.ndim != 1:
        raise PointFileError(f"a coordinate is of type {values.dtype}, not a real number")
    if values.dtype.kind != "f":
        return cell_texts(values)
    divide = Context(prec=20_000).divide  # No long double has more digits.
    return [str(divide(*v.as_integer_ratio()) if np.isfinite(v) else v) for v in values]


def read_npy(chunks: Iterator[bytes], reading: Reading) -> Iterator[Coordinates]:
    """The rows of an array, as they come unless it is stored by column. Never unpickles."""
    file = io.BufferedReader(ChunkFile(chunks), 1 << 17)
    try:
        is_old = npy_format.read_magic(file) == (1, 0)
        header = npy_format.read_array_header_1_0 if is_old else npy_format.read_array_header_2_0
        shape, by_column, dtype = header(file)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
        raise PointFileError("the .npy header is damaged") from None
    if shape[1:] == (1, 2):  # a contour of OpenCV
        shape = (shape[0], 2)
    elif len(shape) == 1 and dtype.kind == "c":
        shape, by_column, dtype = (shape[0], 2), False, np.empty(0, dtype).real.dtype
    count, row_size = (*shape, 0)[0], dtype.itemsize * math.prod(shape[1:])
    reading.streaming &= not by_column
    reading.check_rows(count)
    reading.check_size(count * row_size)
    selection = select(_npy_columns(shape, dtype), reading, [""] * min(count, 4))

    def batches() -> Iterator[Batch]:
        left, needed = count, selection.needed
        while left:
            rows = left if by_column else min(left, max(1, len(file.peek()) // (row_size or 1)))
            if not row_size or len(data := file.read(rows * row_size)) < rows * row_size:
                raise PointFileError(f"the file ends before the {count:,} rows that it announces")
            array = np.frombuffer(data, dtype)
            columns = array.reshape(-1, rows) if by_column else array.reshape(rows, -1).T
            yield {i: array[dtype.names[i]] if dtype.names else columns[i] for i in needed}
            left -= rows

    yield from read_batches(batches(), count, selection, reading)
    if file.read(1):
        raise PointFileError(f"more data follows the array's {count:,} rows")


def _npy_columns(shape: tuple[int, ...], dtype: np.dtype[Any]) -> list[Column]:
    if dtype.hasobject:
        raise PointFileError("the array holds Python objects, which are not unpickled")
    if min(shape, default=-1) >= 0:
        if dtype.names and len(shape) == 1:
            return [Column(name, dtype[name].kind in "iuf") for name in dtype.names]
        if not dtype.names and len(shape) == 2 and 2 <= shape[1] <= 1000:
            return [Column(None)] * shape[1]
    raise PointFileError(f"expected an array with one point a row, found the shape {shape}")


def read_parquet(path: Path, reading: Reading) -> Iterator[Coordinates]:
    """The primary geometry of a GeoParquet file, or else the columns that the rules choose."""
    with library_errors("Parquet", "parquet"), path.open("rb") as stream:
        import pyarrow.parquet

        file = pyarrow.parquet.ParquetFile(stream)
        reading.check_rows(count := file.metadata.num_rows)
        schema, names = file.schema_arrow, file.schema_arrow.names
        geo = json.loads((schema.metadata or {}).get(b"geo", "{}"))
        first = next(file.iter_batches(SAMPLE_ROWS), schema.empty_table())
        # A nested column holds no coordinate, and Python has no type for some of what it may hold.
        bare = (getattr(column, "storage", column) for column in first.columns)
        sample = [np.full(len(c), None) if c.type.num_fields else _values(c) for c in bare]
        primary = names.index(geo["primary_column"]) if geo else None
        selection = select_by_sample(names, sample, primary, reading)
        # Parquet's own types GEOMETRY and GEOGRAPHY say what GeoParquet's metadata does.
        types = {c.path: c.logical_type for c in file.schema if "GEO" in c.logical_type.type}
        described = {name: json.loads(kind.to_json()) for name, kind in types.items()}
        readers = dict.fromkeys(selection.needed, _values)
        if about := (described | geo.get("columns", {})).get(names[selection.x]):
            readers[selection.x], crs = _shapes, about.get("crs", "OGC:CRS84")  # Null is unknown.
            if str(crs).startswith("projjson:"):
                crs = file.metadata.metadata[crs.partition(":")[2].encode()].decode()
            reading.set_crs(json.loads(crs) if isinstance(crs, str) and crs[:1] == "{" else crs)
        stored = file.iter_batches(columns=[names[i] for i in readers])
        batches = ({i: read(batch[names[i]]) for i, read in readers.items()} for batch in stored)
        yield from read_batches(batches, count, replace(selection, has_shapes=bool(about)), reading)


def _values(column: Any) -> NDArray[Any]:
    import pyarrow

    if pyarrow.types.is_floating(column.type):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    if pyarrow.types.is_temporal(column.type):
        column = column.cast(pyarrow.string())
    # NumPy would round integers that have nulls among them.
    return np.fromiter(column.to_pylist(), object)


def _shapes(column: Any) -> NDArray[Any]:
    """Shapely geometries from WKB, or from GeoArrow's nested lists of x and y."""
    import pyarrow
    import shapely

    column = getattr(column, "storage", column)
    if not column.type.num_fields:
        return np.asarray(shapely.from_wkb(_values(column)))
    shapes, owners = np.full(len(column), None), np.arange(len(column))
    while not pyarrow.types.is_struct(column.type):
        owners = np.repeat(owners, column.value_lengths().fill_null(0).to_numpy())
        column = column.flatten()
    points = np.column_stack([_values(axis) for axis in column.flatten()[:2]])
    filled = ~np.isnan(points).all(axis=1)  # GeoArrow writes an empty point as two NaNs.
    if filled.any():
        shapely.multipoints(points[filled], indices=owners[filled], out=shapes)
    return shapes
