"""What a user could do instead: draw sets with NumPy, call the function, and compare with fdh.

The function is called through the helper's block request, as the auditor calls it.
"""

import json
import select
import shlex
import subprocess
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

import fdh
from adversarial.subjects._blocks import block_reply, block_request
from tests.bugs.catalogue import Pair
from tests.bugs.trials import first_witness

FAILURES = 10  # the loop is credited if any of its first so many shows the bug
SIZES = (3, 30)
_BLOCK, _SECONDS_TO_HANG = 500, 3


def draws(seed: int, profile: dict) -> Iterator[np.ndarray]:
    """Blocks of sets of one size: uniform numbers and small grids of integers, in turn."""
    random = np.random.default_rng(seed)
    number_type = profile.get("numbers", "float64")
    reach = profile.get("max_abs") or (10**6 if number_type.startswith("int") else 1000)
    while True:
        shape = (_BLOCK, random.integers(*SIZES, endpoint=True), 2)
        yield random.uniform(-reach, reach, shape).astype(number_type).astype(float)
        yield random.integers(0, random.integers(3, 12), shape).astype(float)


def is_right(points: np.ndarray, ring: list[list[float]], profile: dict) -> bool:
    corners = points[fdh.convex_hull(points)].tolist()
    if len(ring) > len(corners) and profile["collinear"] == "allowed":
        rim = points[fdh.convex_hull(points, collinear=True)].tolist()
        ring = [p for i, p in enumerate(ring) if p != ring[i - 1] or i == 0]
        ring = [p for p in ring if p in corners or p not in rim]
        ring = ring[:-1] if len(ring) > 1 and ring[0] == ring[-1] else ring
    start = ring.index(corners[0]) if corners[0] in ring else 0
    ring = ring[start:] + ring[:start]
    return corners in (ring, ring[:1] + ring[:0:-1])


def loop(pair: Pair, seed: int, budget: float) -> dict:
    """`rank` is the place, among the loop's failures, of the first that shows the bug."""
    failures, count = [], 0
    with _Function(pair.old) as function:
        end = time.monotonic() + budget
        for drawn in draws(seed, function.profile):
            block = drawn if function.profile["flat"] else _with_area(drawn)
            count += len(block)
            failures += islice(_failures(function, block), FAILURES - len(failures))
            if len(failures) == FAILURES or time.monotonic() > end:
                break
    with tempfile.TemporaryDirectory() as scratch:
        traces = [(Path(scratch, f"{i}.trace"), kind) for i, (kind, _) in enumerate(failures)]
        for (path, _), (_, points) in zip(traces, failures, strict=True):
            insertions = "".join(f"insert {x!r} {y!r}\n" for x, y in points.tolist())
            path.write_text(f"fdh-trace 1 float64\n{insertions}vertices\n")
        index = first_witness(pair, traces)
    return {"rank": None if index is None else index + 1, "failures": len(failures), "sets": count}


def _with_area(block: np.ndarray) -> np.ndarray:
    """Exact on the small grids, which alone have flat sets."""
    x, y = (block - block[:, :1]).transpose(2, 0, 1)
    return block[(x * x).sum(1) * (y * y).sum(1) > (x * y).sum(1) ** 2]


def _failures(function: "_Function", block: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    kinds = function.failures(block)
    if isinstance(kinds, list):
        yield from ((kind, points) for kind, points in zip(kinds, block, strict=True) if kind)
    elif len(block) == 1:
        yield kinds, block[0]
    else:  # to see which of them ended the process
        for points in block:
            yield from _failures(function, points[None])


class _Function:
    def __init__(self, command: str) -> None:
        self._command = shlex.split(command)
        self._start()

    def __enter__(self) -> "_Function":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def failures(self, block: np.ndarray) -> list[str | None] | str:
        """The kind of each set's failure, or that of the block's if it got no reply."""
        line = self._ask(block_request(block), _SECONDS_TO_HANG)
        rings = block_reply(line, len(block)) if line else None
        if not isinstance(rings, tuple):
            self._stop()
            self._start()
            return "hang" if line is None else "crash"
        vertices, ends = rings.points.tolist(), rings.counts.cumsum().tolist()
        return [
            self._kind(points, vertices[start:end], rings.errors.get(index))
            for index, (points, start, end) in enumerate(zip(block, [0, *ends], ends, strict=False))
        ]

    def _kind(self, points: np.ndarray, ring: list, error) -> str | None:
        if error and any(t in error.detail for t in self.profile.get("documented_errors", [])):
            return None
        return None if is_right(points, ring, self.profile) else error.kind if error else "wrong"

    def _ask(self, request: bytes, seconds: float) -> bytes | None:
        self._process.stdin.write(request)
        self._process.stdin.flush()
        is_ready = select.select([self._process.stdout], [], [], seconds)[0]
        return self._process.stdout.readline() if is_ready else None

    def _start(self) -> None:
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        self._process = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, stderr=nowhere)
        self.profile = json.loads(self._ask(b"hello 1\n", 30))

    def _stop(self) -> None:
        self._process.kill()
        self._process.communicate()
