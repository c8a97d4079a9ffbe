"""This project's own two builds as subjects."""

from typing import Any

from adversarial._model.numerals import Point
from adversarial._model.profile import EVERY_OPERATION
from adversarial._version import fdh_version
from fdh import ExactHull, FastHull, Location, orientation

INSERT, LOCATE, REMOVE = 1, 0, -1  # the codes of `apply`


class _Build:
    """The hull's own methods, under a profile."""

    name: str
    numbers: str
    build: type[ExactHull | FastHull]

    def __init__(self, bucket_size: int | None = None) -> None:
        self._size = bucket_size
        self._hull = self.build() if bucket_size is None else self.build(bucket_size=bucket_size)

    @property
    def profile(self) -> dict[str, Any]:
        name = self.name if self._size is None else f"{self.name}@{self._size}"
        operations = [*EVERY_OPERATION, "orientation"]
        return {
            "name": name,
            "version": fdh_version(),
            "numbers": self.numbers,
            "operations": operations,
        }

    orientation = staticmethod(orientation)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._current(), name)

    def __len__(self) -> int:
        return len(self._current())

    def intersects(self, other: "_Build") -> bool:
        return self._current().intersects(other._current())

    def intersection(self, other: "_Build") -> object:
        return self._current().intersection(other._current())

    def _current(self) -> ExactHull | FastHull:
        return self._hull


class Exact(_Build):
    name, numbers, build = "exact", "exact", ExactHull


class Fast(_Build):
    name, numbers, build = "fast", "float64", FastHull


class FastInBatches(Fast):
    """Updates wait for the next query, and go through `apply` with it."""

    name = "fast-batch"

    def __init__(self, bucket_size: int | None = None) -> None:
        super().__init__(bucket_size)
        self._waiting: list[tuple[int, Point]] = []

    def insert(self, point: Point) -> None:
        self._waiting.append((INSERT, point))

    def remove(self, point: Point) -> None:
        self._waiting.append((REMOVE, point))

    def locate(self, point: Point) -> Location:
        self._waiting.append((LOCATE, point))
        return Location(self._flush()[0])

    def covers(self, point: Point) -> bool:
        return bool(self._current().covers_many([point])[0])

    def _current(self) -> ExactHull | FastHull:
        self._flush()
        return self._hull

    def _flush(self) -> list[int]:
        batch, self._waiting = self._waiting, []
        answers = self._hull.apply([code for code, _ in batch], [point for _, point in batch])
        return [int(answer) for answer in answers]
