"""The baseline: the stress test that a maintainer writes in ten minutes.

It shares no code with the auditor, and is neither slowed nor tuned. It compares text, so its
subject must list vertices counter-clockwise from the smallest, and cover its boundary.
"""

import random
import subprocess
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

Point = tuple[int, int]
SIDES, UPDATES, REMOVAL_SHARE, CASES, TIMEOUT = (3, 5, 8, 20), 40, 0.35, 30, 0.3


@dataclass(frozen=True)
class StressResult:
    failed_after: float | None
    """Seconds until the first failure was known, or None if there was none."""
    kind: Literal["wrong", "crash", "hang"] | None
    answers: int
    """Answers to queries in the batches that passed."""
    seconds: float
    """The length of the whole run, which ends with a batch."""
    states: int | None
    """Distinct multisets of stored points that were asked about, if they were counted."""


def cross(a: Point, b: Point, c: Point) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def hull_of(points: list[Point]) -> list[Point]:
    ordered = sorted(set(points))
    ring: list[Point] = []
    for run in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for p in run:
            while len(chain) >= 2 and cross(chain[-2], chain[-1], p) <= 0:
                chain.pop()
            chain.append(p)
        ring += chain[:-1]
    return ring or ordered


def covers(ring: list[Point], q: Point) -> bool:
    if len(ring) < 3:
        return bool(ring) and ring[0] <= q <= ring[-1] and cross(ring[0], ring[-1], q) == 0
    return all(cross(ring[i - 1], ring[i], q) >= 0 for i in range(len(ring)))


def draw_batch(rng: random.Random, states: set[int] | None) -> tuple[list[str], list[str]]:
    """The requests for one process, and the replies that they must get."""
    requests, replies = [], []
    for _ in range(CASES):
        side = rng.choice(SIDES)
        points: list[Point] = []
        requests.append("reset")
        replies.append("ok")
        for _ in range(UPDATES):
            if points and rng.random() < REMOVAL_SHARE:
                update, (x, y) = "remove", points.pop(rng.randrange(len(points)))
            else:
                update, x, y = "insert", rng.randrange(side), rng.randrange(side)
                points.append((x, y))
            ring, q = hull_of(points), (rng.randrange(side), rng.randrange(side))
            requests += [f"{update} {x} {y}", "vertices", f"covers {q[0]} {q[1]}"]
            vertices = " ".join(f"{x} {y}" for x, y in ring) or "none"
            replies += ["ok", vertices, "true" if covers(ring, q) else "false"]
            if states is not None:
                states.add(hash(tuple(sorted(points))))
    return requests, replies


def chain_of(points: list[Point], way: int) -> list[Point]:
    """The upper chain for a `way` of 1, and the lower one for -1."""
    chain: list[Point] = []
    for p in dict(sorted(points, key=lambda p: (p[0], way * p[1]))).items():
        while len(chain) >= 2 and way * cross(chain[-2], chain[-1], p) >= 0:
            chain.pop()
        chain.append(p)
    return chain


def _shaped_case(rng: random.Random, shape: str) -> Iterator[tuple[str, str]]:
    """As a case of `draw_batch`, in the order of updates and with the queries of one shape."""
    side, points, x = rng.choice(SIDES), list[Point](), 0
    for index in range(UPDATES):
        is_building = shape == "peeler" and 2 * index < UPDATES
        share = {"envelope": 0, "peeler": not is_building}.get(shape, REMOVAL_SHARE)
        if points and rng.random() < share:
            place = {"window": 0, "rollback": -1}.get(shape, rng.randrange(len(points)))
            yield "remove {} {}".format(*points.pop(place)), "ok"
        else:
            x = x + rng.randint(1, 2) if shape in ("window", "rollback") else rng.randrange(side)
            points.append((x, rng.randrange(side)))
            yield "insert {} {}".format(*points[-1]), "ok"
        if is_building or not points:
            continue
        chain, at = chain_of(points, -1 if shape == "rollback" else 1), rng.randint(-side, side)
        if shape == "envelope":
            yield f"maximum {at}", str(max(k * at + m for k, m in points))
            continue
        yield "vertices", " ".join(f"{x} {y}" for x, y in chain)
        if shape == "rollback":
            yield f"minimum {at}", str(min(k * at + m for k, m in points))
        else:
            q = rng.randint(chain[0][0] - 1, chain[-1][0] + 1), rng.randrange(side)
            is_under = chain_of([*chain, q], 1) == chain
            yield "covers {} {}".format(*q), "true" if is_under else "false"


def draw_shaped_batch(rng: random.Random, shape: str) -> tuple[list[str], list[str]]:
    """As `draw_batch`, for one of the hulls in `mutation.SHAPES`."""
    lines = [line for _ in range(CASES) for line in (("reset", "ok"), *_shaped_case(rng, shape))]
    return [request for request, _ in lines], [reply for _, reply in lines]


def stress(
    command: Sequence[str | Path],
    seed: int,
    seconds: float,
    *,
    count_states: bool = False,
    shape: str = "",
) -> StressResult:
    """Test the program that `command` starts, until it fails or `seconds` have passed."""
    rng, start, answers = random.Random(seed), time.perf_counter(), 0
    states: set[int] | None = set() if count_states else None
    kind: Literal["wrong", "crash", "hang"] | None = None
    while kind is None and time.perf_counter() - start < seconds:
        requests, replies = draw_shaped_batch(rng, shape) if shape else draw_batch(rng, states)
        text = "\n".join(requests).encode() + b"\n"
        try:
            done = subprocess.run(command, input=text, capture_output=True, timeout=TIMEOUT)
        except subprocess.TimeoutExpired:
            kind = "hang"
            break
        if done.returncode == 0 and done.stdout.decode().splitlines() == replies:
            answers += len(replies) - replies.count("ok")
        else:
            kind = "crash" if done.returncode or b"error" in done.stdout else "wrong"
    elapsed = time.perf_counter() - start
    state_count = None if states is None else len(states)
    return StressResult(elapsed if kind else None, kind, answers, elapsed, state_count)
