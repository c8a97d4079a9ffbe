"""Hold our own builds to a plan. Where the judge allows any convention, this allows one."""

from collections import Counter
from itertools import groupby

import numpy as np

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.plan import follow, make_plan
from adversarial._model.operations import LOCATIONS, format_operation, perform
from adversarial._model.profile import EVERY_OPERATION, Profile
from fdh import ExactHull, FastHull
from tests.support.answer_count import count_answers

BUCKET_SIZES = (2, 4, 32, 1024)
EXACT = Profile("exact", EVERY_OPERATION, numbers="exact")
DOUBLES = Profile("doubles", EVERY_OPERATION)

_CODES = {"insert": 1, "remove": -1, "locate": 0, "covers": 0}
_SMALL = 24  # up to this many points, check() follows every update
_LONG = 1000  # steps


def family_plan(family, profile, seed):
    return make_plan(family.operations(profile, seed), profile)


def by_single_calls(plan, hull, checked=True):
    _call_singly(_with_answers(plan), hull, checked)


def assert_builds_follow(plan):
    """At every bucket size, by single calls and by batches, in each build that can."""
    assert any(step.is_query for step in plan.steps)
    steps, floating = _with_answers(plan), plan.profile.values.floating
    runs = list(_runs(steps, floating))
    for bucket_size in BUCKET_SIZES if floating else ():
        _call_singly(steps, FastHull(bucket_size=bucket_size))
        _call_in_batches(runs, FastHull(bucket_size=bucket_size))

    # The reference runs a batch as single calls, so no bucket size needs to go both ways.
    if len(steps) < _LONG:
        singly, in_batches = _sizes_that_differ(plan), BUCKET_SIZES[1:2]
    else:
        singly, in_batches = BUCKET_SIZES[::2], BUCKET_SIZES[1::2]
    for bucket_size in singly:
        _call_singly(steps, ExactHull(bucket_size=bucket_size))
    for bucket_size in in_batches:
        _call_in_batches(runs, ExactHull(bucket_size=bucket_size))


def _sizes_that_differ(plan):
    """While its first bucket never overflows, the reference does the same at any size."""
    stored, most = Counter(), 0
    for step in plan.steps:
        follow(stored, step, plan.profile)
        most = max(most, len(stored))
    return BUCKET_SIZES[: 1 + sum(size < most for size in BUCKET_SIZES)]


def _with_answers(plan):
    return [(step, shown_expectation(step, plan.profile)) for step in plan.steps]


def _call_singly(steps, hull, checked=True):
    is_lazy = isinstance(hull, FastHull)  # then a query changes the structure too
    for index, (step, expected) in enumerate(steps):
        if step.name == "clear":
            hull.clear()
        else:
            answer = perform(hull, step)
            assert answer == expected, f"step {index}, {format_operation(step)}: {answer}"
        is_due = index & (index - 1) == 0 or len(hull) <= _SMALL
        if checked and is_due and (is_lazy or not step.is_query):
            hull.check()
    count_answers(hull, sum(step.is_query or step.name == "discard" for step, _ in steps))


def _runs(steps, floating):
    """Each run of updates and point locations as one batch, in arrays where they are doubles.

    Yields pairs, of which one half is empty: steps for single calls, and a batch with its answers.
    """
    for batched, group in groupby(steps, lambda pair: pair[0].name in _CODES):
        if not batched:
            kept = [p for p in group if not p[0].is_query or p[0].name in ("vertices", "len")]
            yield kept, None
            continue
        run = [step for step, _ in group]
        codes, points = [_CODES[step.name] for step in run], [step.points[0] for step in run]
        if floating:
            codes, points = np.array(codes), np.array(points)
        yield [], (codes, points, [step.expected for step in run if step.is_query])


def _call_in_batches(runs, hull):
    for singles, batch in runs:
        _call_singly(singles, hull, checked=False)
        if batch:
            codes, points, expected = batch
            assert [LOCATIONS[answer] for answer in _batch(hull, codes, points)] == expected
            count_answers(hull, len(expected))
            if len(hull) <= _SMALL:
                hull.check()
    hull.check()


def _batch(hull, codes, points):
    if len(set(codes)) > 1:
        return hull.apply(codes, points)
    if codes[0] == 0:
        return hull.locate_many(points)
    (hull.insert_many if codes[0] == 1 else hull.remove_many)(points)
    return []
