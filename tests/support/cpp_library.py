"""Holds a program that serves the C++ library to the oracle, with no convention allowed."""

import math
import os
import subprocess
import sys
from functools import cache
from random import Random

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.plan import make_plan
from adversarial._model.numerals import nearest_double
from adversarial._model.operations import QUERIES, SIGNATURES, Operation, parse_answer
from adversarial._model.trace import CORPUS, read_trace, trace_paths
from adversarial.families import FAMILIES
from adversarial.subjects._replies import request_line
from tests.support.differential import DOUBLES

_LARGEST, _LEAST = sys.float_info.max, math.ulp(0.0)
# Each has a length, an area or a crossing that is half-way between two doubles, or all but so.
_TIES = [
    [(-1, 0), (2**53, 0)],
    [(-3, 0), (2**53, 0)],
    [(-1, 0), (2**53, _LEAST)],
    [(-1, 0), (2**53, 0), (0, _LEAST)],
    [(-1, 0), (2**53, 0), (0, 2)],
    [(-3, -4), (3 * 2**51, 4 * 2**51)],
    [(0, 0), (1, 0), (0, _LEAST)],
    [(0, 0), (3, 0), (0, _LEAST)],
    [(-(2.0**970), 0), (_LARGEST, 0), (0, 2)],
    [(-(2.0**969), 0), (_LARGEST, 0), (0, 2)],
    [(-_LARGEST, -_LARGEST), (_LARGEST, 0), (0, _LARGEST)],
]


def _figures_that_are_hard_to_round(rng, count):
    """Where the filter for lengths gives up: ties, and numbers that are tiny, huge or unlike."""
    yield from _TIES
    for _ in range(count):
        exponents = rng.choices([-1074, -1040, -600, -53, 0, 500, 970], k=rng.randint(1, 2))
        size = rng.choice([3, 2**53])
        numbers = [math.ldexp(rng.randint(-size, size), rng.choice(exponents)) for _ in range(12)]
        yield list(zip(numbers[::2], numbers[1::2], strict=True))[: rng.randint(2, 6)]


def _every_query(rng, figure):
    points = [(float(x), float(y)) for x, y in figure]
    yield from (Operation("insert", (point,)) for point in points)
    for name in QUERIES:
        count = 3 if SIGNATURES[name].points is None else SIGNATURES[name].points
        nearby = ((rng.choice(points)[0], -rng.choice(points)[1]) for _ in range(count))
        if (query := Operation(name, tuple(nearby))).is_meaningful:
            yield query


def _traces(seeds):
    yield from (read_trace(path).operations for path in trace_paths(CORPUS))
    for seed in range(seeds):
        yield from (f.operations(DOUBLES, seed) for f in FAMILIES.values() if not f.long)
    rng = Random(0)
    for figure in _figures_that_are_hard_to_round(rng, 150 * seeds):
        yield _every_query(rng, figure)


def _rounded(answer):
    if isinstance(answer, tuple):
        return tuple(map(_rounded, answer))
    return answer if isinstance(answer, str) else nearest_double(answer)


@cache
def _dialogue(seeds):
    """Each request, with the nearest doubles of the oracle's answer."""
    dialogue = []
    for operations in _traces(seeds):
        dialogue.append(("reset", "clear", "ok"))
        for step in make_plan(operations, DOUBLES).steps:
            answer = _rounded(shown_expectation(step, DOUBLES))
            dialogue.append((request_line(step), step.name, answer))
    return dialogue


class CppHull:
    def __init__(self, command, seeds=1):
        self._command, self._dialogue = command, _dialogue(seeds)
        self._checked = None

    def assert_right(self, *arguments, **environment):
        """Returns how many queries were asked."""
        replies = subprocess.check_output(
            [*self._command, *arguments],
            input="".join(f"{request}\n" for request, _, _ in self._dialogue),
            env={**os.environ, **environment},
            text=True,
            timeout=300,
        ).splitlines()
        if replies != self._checked:
            for (request, name, answer), reply in zip(self._dialogue, replies, strict=True):
                given = parse_answer(name, reply, floating=True)
                assert given == answer, f"{request}: {reply}, with {arguments} {environment}"
            self._checked = replies
        return sum(name in QUERIES for _, name, _ in self._dialogue)
