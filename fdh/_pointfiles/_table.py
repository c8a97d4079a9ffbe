"""Points as read: the nearest doubles, and the decimal text that gives their face values."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from fdh._core.float_mode import in_default_mode
from fdh._pointfiles._reading import Label, PointFileError, Reading, shown

Rows = Sequence[int] | NDArray[np.intp] | None

_ALL_DIGITS_TO_ZERO = bytes.maketrans(b"123456789E", b"000000000e")


@dataclass(frozen=True, eq=False)
class Coordinates:
    """The points of a file, or of a stretch of it, in file order."""

    # Shape (n, 2), correctly rounded; infinite where a value lies beyond the doubles.
    nearest: NDArray[np.float64]
    # x, y, x, y, ..., each ended by a newline. None when `nearest` holds the values themselves.
    text: bytes | None = field(default=None, repr=False)
    # For each row that gave no point, the number of points before it.
    gaps: Sequence[int] = field(default=(), repr=False)
    labels: Sequence[Label] = field(default=(), repr=False)  # One for each point, under `--by`.
    name: str = ""
    notes: tuple[str, ...] = ()
    crs: str | None = None
    label_names: Sequence[str | None] = ()

    @classmethod
    def joined(cls, parts: Sequence[Self], name: str, reading: Reading) -> Self:
        """One table from the stretches of one file."""
        nearest = np.concatenate([np.empty((0, 2)), *(part.nearest for part in parts)])
        texts = [part.text for part in parts if part.text is not None]
        starts = accumulate(map(len, parts), initial=0)
        return cls(
            nearest,
            b"".join(texts) if texts else None,
            [start + gap for part, start in zip(parts, starts, strict=False) for gap in part.gaps],
            list(chain.from_iterable(part.labels for part in parts)),
            name,
            tuple(reading.notes),
            reading.crs,
            reading.label_names,
        )

    def __len__(self) -> int:
        return len(self.nearest)

    def doubles(self) -> NDArray[np.float64]:
        """The nearest doubles, shape (n, 2). Refuses a value too large to have one."""
        for index in np.flatnonzero(np.isinf(self.nearest))[:1]:
            row, axis = divmod(int(index), 2)
            cell = self._cells([row])[axis]
            raise PointFileError(f"{self.name}: {shown(cell)} is too large for a double")
        return self.nearest

    def rounded(self) -> Self:
        """The table in which each point is its nearest doubles."""
        return replace(self, nearest=self.doubles(), text=None)

    @in_default_mode
    def exact(self, rows: Rows = None) -> list[tuple[Fraction, Fraction]]:
        """The face values of the given rows, or of all."""
        return [(Fraction(x), Fraction(y)) for x, y in self.as_written(rows)]

    def as_written(self, rows: Rows = None) -> list[tuple[Any, Any]]:
        """The same values as `exact`, in the types that are quickest to compare and to print."""
        if self.text is None:
            chosen = self.nearest if rows is None else self.nearest[np.asarray(rows, np.intp)]
            return list(zip(*chosen.T.tolist(), strict=True))
        values = map(Decimal, self._cells(rows))
        return list(zip(values, values, strict=True))

    @cached_property
    def has_short_decimals(self) -> bool:
        """Whether all values are decimals of at most 15 digits, far from underflow.

        No two such decimals round to the same double.
        """
        if self.text is None:
            return False
        # A file of long decimals shows it at once.
        parts = (self.text[:1000], self.text)
        shapes = (part.translate(_ALL_DIGITS_TO_ZERO, b".") for part in parts)
        return not any(b"0" * 16 in shape or b"e-000" in shape for shape in shapes)

    def _cells(self, rows: Rows) -> list[str]:
        text = self.text or b""
        if rows is not None:
            chosen = np.asarray(rows, np.intp)
            starts, ends = self._row_starts[chosen].tolist(), self._row_starts[chosen + 1].tolist()
            text = b"".join(text[start:end] for start, end in zip(starts, ends, strict=True))
        return text.decode().split()

    @cached_property
    def _row_starts(self) -> NDArray[np.intp]:
        cell_ends = np.flatnonzero(np.frombuffer(self.text or b"", np.uint8) == ord("\n"))
        return np.concatenate([[0], cell_ends[1::2] + 1])
