"""Tables whose columns have types, and come as arrays. A double stands for its exact value."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdh._core.decimals import plain_decimal
from fdh._core.numbers import MAX_BITS
from fdh._pointfiles._cells import (
    EMPTY_COUNT,
    MISSING_COUNT,
    MISSING_HINT,
    Cells,
    NumberReader,
    joined_cells,
    place_by,
    zipped_labels,
)
from fdh._pointfiles._options import SAMPLE_ROWS, Label, PointFileError, Reading
from fdh._pointfiles._table import Coordinates
from fdh._pointfiles._tabular import Selection, describe, select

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


def cell_texts(values: Iterable[Any]) -> list[str]:
    """Values as a person would type them into cells."""
    items = values.tolist() if isinstance(values, np.ndarray) else values
    return [_cell_text(value) for value in items]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return "" if value != value else repr(value).removesuffix(".0")
    if isinstance(value, bytes):
        is_wkb = value[:1] in (b"\0", b"\1")
        return value.hex() if is_wkb else value.decode(errors="replace")
    return "" if value is None else str(value)


def read_batches(
    batches: Iterable[Batch], selection: Selection, reading: Reading, has_shapes: bool = False
) -> Iterator[Coordinates]:
    """The points of each batch. With `has_shapes`, column x holds Shapely geometries."""
    done = 0
    for batch in batches:
        xs, ys = batch[selection.x], batch[selection.y]
        labels = zipped_labels([cell_texts(batch[index]) for index in selection.by])
        numbers = range(done + 1, done + 1 + len(xs))
        done += len(xs)
        if has_shapes:
            yield _of_shapes(xs, labels, numbers, reading)
        elif selection.is_plain and all(v.dtype.kind == "f" and v.itemsize <= 8 for v in (xs, ys)):
            points = np.column_stack([xs.astype(np.float64), ys.astype(np.float64)])
            yield _of_doubles(points, labels, numbers, reading)
        else:
            cells = _cells(batch, selection, labels, numbers, reading)
            yield from NumberReader("point", reading).tables([cells])


def _of_shapes(
    shapes: NDArray[Any], labels: list[Label], numbers: range, reading: Reading
) -> Coordinates:
    import shapely

    points, owners = shapely.get_coordinates(shapes, return_index=True)
    empty = np.setdiff1d(np.arange(len(shapes)), owners)
    reading.counts[EMPTY_COUNT] += len(empty)
    _refuse_first(~np.isfinite(points), points, owners + numbers.start)
    labels = [labels[row] for row in owners.tolist()] if labels else []
    return Coordinates(points, gaps=np.searchsorted(owners, empty).tolist(), labels=labels)


def _of_doubles(
    points: NDArray[np.float64], labels: list[Label], numbers: range, reading: Reading
) -> Coordinates:
    is_bad = np.isinf(points) if reading.options.skip_missing else ~np.isfinite(points)
    _refuse_first(is_bad, points, numbers)
    is_gap = np.isnan(points[:, 0]) | np.isnan(points[:, 1])
    gaps = np.flatnonzero(is_gap)
    reading.counts[MISSING_COUNT] += len(gaps)
    labels = [labels[row] for row in np.flatnonzero(~is_gap).tolist()] if labels else []
    before = (gaps - np.arange(len(gaps))).tolist()
    return Coordinates(points[~is_gap] if len(gaps) else points, gaps=before, labels=labels)


def _refuse_first(is_bad: NDArray[np.bool_], points: NDArray[np.float64], numbers: Any) -> None:
    for index in np.flatnonzero(is_bad)[:1]:
        row, axis = divmod(int(index), 2)
        hint = MISSING_HINT * bool(np.isnan(points[row, axis]))
        raise PointFileError(f"row {numbers[row]}: {'xy'[axis]} is {points[row, axis]}{hint}")


def _cells(
    batch: Batch, selection: Selection, labels: list[Label], numbers: range, reading: Reading
) -> Cells:
    """Doubles do not hold every 64-bit integer, decimal or long double, but text does."""
    texts = {i: _exact_texts(batch[i], numbers) for i in {selection.x, selection.y}}
    if selection.is_plain:
        pairs = zip(texts[selection.x], texts[selection.y], strict=True)
        return Cells(
            joined_cells([text for pair in pairs for text in pair]),
            place_by("row", numbers),
            labels,
        )
    texts = {i: texts.get(i) or cell_texts(batch[i]) for i in selection.needed}
    rows = (dict(zip(texts, row, strict=True)) for row in zip(*texts.values(), strict=True))
    return selection.cells(zip(numbers, rows, strict=True), "row", reading)


def _exact_texts(values: NDArray[Any], numbers: range) -> list[str]:
    if values.dtype.kind not in "iufOUS" or values.ndim != 1:
        raise PointFileError(f"a coordinate is of type {values.dtype}, not a real number")
    if values.dtype.kind != "f":
        return cell_texts(values)
    texts = []
    for number, value in zip(numbers, values, strict=True):
        ratio = value.as_integer_ratio() if np.isfinite(value) else None
        if ratio and max(part.bit_length() for part in ratio) > MAX_BITS:
            raise PointFileError(f"row {number}: a value needs more than {MAX_BITS:,} bits")
        texts.append(plain_decimal(Fraction(*ratio)) if ratio else str(value))
    return texts
