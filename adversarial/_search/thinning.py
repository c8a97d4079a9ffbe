"""For a costly subject: the few sets of a trace that are most worth an answer.

A static hull keeps no state, so only the sets matter, and not the way from one to the next. The
largest set has the most ties. The others, drawn at random, are often small, and a fault
in a small set is quick to shrink. Each round takes more of them: a subject that gets that far is
quick, and drawing the traces would otherwise cost more than its answers.
"""

from dataclasses import replace
from itertools import groupby
from random import Random

from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import CLEAR, Plan, make_plan
from adversarial._model.numerals import Point
from adversarial._model.operations import Operation

_QUERIES_PER_SET = 4
_MORE_SETS_PER_ROUND = 3


def thinned(plan: Plan, rng: Random, round_number: int = 0) -> Plan:
    """Some of the plan's sets, the smallest first. Each is inserted afresh, oldest point first."""
    stored: list[Point] = []
    sets: dict[tuple[Point, ...], list[Operation]] = {}
    for is_query, steps in groupby(plan.steps, lambda step: step.is_query):
        run = list(steps)
        if is_query:
            asked = dict.fromkeys([Operation("vertices"), *(Operation(*step[:2]) for step in run)])
            sets.setdefault(tuple(stored), list(asked)[:_QUERIES_PER_SET])
            continue
        for step in run:
            if step.name == "clear":
                stored.clear()
            elif step.name == "insert":
                stored.append(step.points[0])
            elif step.points[0] in stored:
                stored.remove(step.points[0])
    if not sets:
        return plan
    *others, largest = sorted(sets, key=len)
    rng.shuffle(others)
    drawn = others[: 1 + _MORE_SETS_PER_ROUND * round_number]
    trace = [
        step
        for points in [*sorted(drawn, key=len), largest]
        for step in (CLEAR, *(Operation("insert", (point,)) for point in points), *sets[points])
    ]
    return replace(plan, steps=make_plan(trace[1:], plan.profile, LatticeHull).steps)
