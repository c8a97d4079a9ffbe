"""The time that some work may take. An audit has one, and hands parts of it down."""

import time
from collections.abc import Callable

_LEAST_SECONDS = 0.3  # in less, a part would end before it had run its subject once


class Budget:
    def __init__(self, seconds: float, stop: Callable[[], bool] = lambda: False) -> None:
        self.ends_at = time.monotonic() + seconds
        self._stop = stop

    @property
    def left(self) -> float:
        """Seconds. There are none once the user has asked to stop."""
        return 0.0 if self._stop() else max(0.0, self.ends_at - time.monotonic())

    def part(self, share: float = 1.0, least: float = _LEAST_SECONDS) -> "Budget":
        """That share of what is left, or `least` seconds if that is more."""
        return Budget(max(least, share * self.left), self._stop)

    def postpone(self, seconds: float) -> None:
        self.ends_at += seconds


class Stopwatch:
    """Adds up the time spent in its `with` blocks."""

    seconds = 0.0

    def __enter__(self) -> None:
        self._started = time.monotonic()

    def __exit__(self, *_: object) -> None:
        self.seconds += time.monotonic() - self._started
