"""Sides and orders of update hold in every plan, family and image, and leave real work to do."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from adversarial._errors import AuditError
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import judge
from adversarial._model.operations import SIGNATURES, Operation
from adversarial._model.profile import checked_profile
from adversarial._search.images import images_of
from adversarial._search.style import Style
from adversarial.families import FAMILIES, family
from adversarial.families._script import draw_plan
from adversarial.subjects._server import profile_of, reply_lines
from adversarial.subjects._subject import InProcess
from oracles import GrahamHull, SemiStaticHull
from tests.adversarial.shapes.strict import OPERATIONS, strict

SHAPES = [
    {"side": side, "insertions": insertions, "removals": removals}
    for side, insertions, removals in product(
        ("both", "upper", "lower"), ("any", "increasing-x", "first"), ("any", "oldest", "newest")
    )
]
# Each shape takes these in turn. Their count shares no factor with that of the shapes.
PROMISES = [
    {},
    {"numbers": "int64", "duplicates": "set", "boundary": "open"},
    {"numbers": "int32", "max_abs": 100, "duplicates": "forbidden", "flat": False},
    {"numbers": "exact", "operations": [name for name in OPERATIONS[:-1] if name != "remove"]},
    {"numbers": "float32", "min_abs": 2, "boundary": "unspecified"},
]


def named(shape):
    return " ".join(shape.values())


def subject_of(shape, turn):
    subject = strict(**shape, **PROMISES[turn % len(PROMISES)])
    return subject, profile_of(subject(), "strict")


@pytest.mark.parametrize("shape", SHAPES, ids=named)
def test_any_operations_give_a_lawful_plan_that_all_opinions_share(shape):
    rng, cells = Random(named(shape)), list(product((0, 2, 3, 4), repeat=2))
    for turn in range(len(PROMISES)):
        subject, profile = subject_of(shape, turn)
        names = rng.choices([*OPERATIONS, *["insert", "insert", "remove"] * 3, "clear"], k=80)
        trace = [Operation(n, tuple(rng.choices(cells, k=SIGNATURES[n].points))) for n in names]
        plan = make_plan(trace, profile, LatticeHull)
        assert make_plan(plan.steps, profile, SemiStaticHull).steps == plan.steps
        assert make_plan(trace, profile, GrahamHull).steps == plan.steps
        assert not judge(plan, InProcess(subject)).failures


@pytest.mark.no_cover
@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * f.long) for n, f in FAMILIES.items()]
)
def test_a_family_and_its_images_accuse_no_lawful_subject(name, is_long):
    """Each family takes another shape; a long run gives it several."""
    index = list(FAMILIES).index(name)
    for turn in range(index, index + (8 if is_long and not FAMILIES[name].long else 1)):
        subject, profile = subject_of(SHAPES[1 + 7 * turn % 26], turn)
        plan, style = (
            draw_plan(FAMILIES[name], profile, turn),
            Style(floating=profile.values.floating),
        )
        for image in images_of(plan, 4 if len(plan.steps) < 150 else 1, Random(turn)):
            requests = image.requests.decode().splitlines()
            lines = [line.encode() for line in reply_lines(subject, "strict", requests)]
            assert not image.judge(lines, style).failures
            assert len(image.plan.steps) == len(requests)


@pytest.mark.parametrize("shape", SHAPES[1:9], ids=named)
@pytest.mark.parametrize("name", ["grid-walk", "hidden-arc", "general-position"])
def test_a_built_in_family_is_rearranged_and_not_cut_down(name, shape):
    _, profile = subject_of(shape, 0)
    plans = [draw_plan(FAMILIES[name], profile, seed) for seed in range(3)]
    names = Counter(step.name for plan in plans for step in plan.steps)
    assert min(names["insert"], 2 * names["remove"], names["vertices"] + names["covers"]) >= 10
    assert not any("order" in reason for plan in plans for reason in plan.skipped)


def test_a_tolerated_chain_with_another_end_teaches_no_style():
    promises = {"operations": ["insert", "vertices"], "side": "upper", "tolerance": 0.01}
    points = [(0.0, 0.0), (0.001, 0.0), (4.0, 4.0), (8.0, 0.0)]
    trace = [*(Operation("insert", (point,)) for point in points), Operation("vertices")]
    (image,) = images_of(
        make_plan(trace, checked_profile({"name": "x", **promises}), LatticeHull), 1, Random(0)
    )
    lines = [*[b"ok"] * 5, b"0.001 0 4 4 8 0", b"ok"]
    assert not image.judge(lines, Style(floating=True)).failures


def test_images_of_a_sorted_half_hull_still_strain_the_numbers():
    shape = {"side": "upper", "insertions": "increasing-x"}
    profile = checked_profile({"name": "x", "operations": ["insert", "vertices"], **shape})
    images = images_of(draw_plan(FAMILIES["grid-walk"], profile, 0), 20, Random(0))
    assert len({image.requests for image in images}) > 10
    assert any(len(word) > 12 for image in images for word in image.requests.split())


@pytest.mark.parametrize("shape", SHAPES[:9], ids=named)
def test_a_users_family_is_sent_as_written_less_what_the_profile_forbids(shape):
    points = [(0, 0), (2, 2), (1, 5), (3, 3)]

    @family
    def mine(script):
        script.insert(*points[:2])
        script.probe()  # a built-in family would lend this segment a third point
        script.insert(*points[2:])
        while script.live:
            script.remove(script.live[0])

    profile = profile_of(strict(**shape, flat=False)(), "strict")
    sent = [step[:2] for step in mine.operations(profile, 0)]
    inserted = [p for p in points if p != (1, 5) or shape["insertions"] != "increasing-x"]
    removed = inserted[-1:] if shape["removals"] == "newest" else inserted
    assert sent == [*(("insert", (p,)) for p in inserted), *(("remove", (p,)) for p in removed)]


@pytest.mark.parametrize("shape", SHAPES[1:9], ids=named)
def test_churn_in_a_users_family_takes_the_subjects_order(shape):
    @family
    def mine(script):
        script.churn((x, x * x) for x in range(8))

    subject, profile = subject_of(shape, 0)
    plan = draw_plan(mine, profile, 0)
    names = Counter(step.name for step in plan.steps)
    assert (names["insert"], names["remove"]) == (8, 8)
    assert not judge(plan, InProcess(subject)).failures


def test_a_side_that_can_answer_none_of_the_queries_is_refused():
    with pytest.raises(AuditError, match="'side' must be one whose chain can answer"):
        checked_profile({"name": "x", "operations": ["insert", "minimum"], "side": "upper"})
