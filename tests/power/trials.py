"""The auditor and the stress test on one program: how soon each fails it, and what is found."""

import math
import shlex
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from functools import cache
from io import BytesIO
from itertools import chain
from pathlib import Path
from random import Random

from adversarial._judge.replay import replay_trace
from adversarial._model.budget import Budget
from adversarial._model.findings import Finding
from adversarial._model.trace import parse_trace
from adversarial._search.audit import audit
from adversarial._search.search import Campaign, Search
from adversarial.families import FAMILIES
from adversarial.subjects._catalogue import command_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import Launch, ProcessSubject
from tests.power import stress
from tests.power.mutation import SHAPES

EVERY_FAMILY = list(FAMILIES.values())
LIMITS = Limits(deadline=stress.TIMEOUT)
STRESS_BATCHES = 200
Tester = Callable[[Path, int, float], float]


def launch_of(program: Path) -> Launch:
    return command_launch(shlex.quote(str(program)))


def auditor_seconds(program: Path, seed: int, limit: float) -> float:
    """From the end of start-up to the first failure, less the wait for a hang; or infinity."""
    with ProcessSubject(launch_of(program), LIMITS) as subject:
        started = time.perf_counter()
        for outcome in Search(
            subject, Campaign(EVERY_FAMILY, seed, limit, LIMITS), Budget(limit)
        ).outcomes():
            if outcome.lost or any(verdict.failures for verdict in outcome.verdicts):
                return time.perf_counter() - started - outcome.silence
    return math.inf


def stress_seconds(program: Path, seed: int, limit: float) -> float:
    """The same for the stress test, which is timed only if one of its first batches will fail."""
    if _survives(program, seed):
        return math.inf
    result = stress.stress([program], seed, limit, shape=_shape_of(program))
    if result.failed_after is None:
        return math.inf
    return result.failed_after - stress.TIMEOUT * (result.kind == "hang")


def _shape_of(program: Path) -> str:
    """A mutant's program is named after its hull."""
    hull = program.name.partition("-")[0]
    return hull if hull in SHAPES else ""


@cache
def _batches(seed: int, shape: str) -> list[tuple[bytes, bytes]]:
    """Drawing takes most of the stress test's time, and is the same for every program."""
    rng = Random(seed)
    drawn = (
        stress.draw_shaped_batch(rng, shape) if shape else stress.draw_batch(rng, None)
        for _ in range(STRESS_BATCHES)
    )
    return [(_block(requests), _block(replies)) for requests, replies in drawn]


def _block(lines: list[str]) -> bytes:
    return "\n".join([*lines, ""]).encode()


def _survives(program: Path, seed: int) -> bool:
    """A ring that starts at another vertex fails the stress test, but is no fault and no kill."""
    for requests, replies in _batches(seed, _shape_of(program)):
        try:
            done = subprocess.run(
                [program], input=requests, capture_output=True, timeout=stress.TIMEOUT
            )
        except subprocess.TimeoutExpired:
            return False
        if done.returncode or done.stdout.count(b"\n") != replies.count(b"\n"):
            return False
        if done.stdout != replies and not all(
            map(_is_same_ring, done.stdout.splitlines(), replies.splitlines())
        ):
            return False
    return True


def _is_same_ring(said: bytes, expected: bytes) -> bool:
    if said == expected:
        return True
    words, right = said.split(), expected.split()
    ring = list(zip(right[::2], right[1::2], strict=False))
    turns = (way[k:] + way[:k] for way in (ring, ring[::-1]) for k in range(len(ring)))
    return any(words == list(chain.from_iterable(turn)) for turn in turns)


def median_seconds(tester: Tester, program: Path, seeds: Sequence[int], limit: float) -> float:
    """It stops as soon as the seeds that found nothing have settled the median."""
    times: list[float] = []
    for seed in seeds:
        times.append(tester(program, seed, limit))
        if 2 * times.count(math.inf) > len(seeds):
            return math.inf
    return statistics.median(times)


def findings_of(program: Path, budget: float, seed: int = 0) -> list[Finding]:
    campaign = Campaign(EVERY_FAMILY, seed, budget, LIMITS)
    (subject,) = audit([launch_of(program)], campaign).subjects
    if subject.error:
        raise RuntimeError(subject.error)
    return subject.findings


def fails_afresh(finding: Finding, program: Path) -> bool:
    """Whether the finding's trace, read back from its text, fails a new process of `program`."""
    trace = parse_trace(BytesIO(finding.text.encode()))
    with ProcessSubject(launch_of(program), LIMITS) as subject:
        return bool(replay_trace(subject, trace).failures)
