"""An affine image expects what the oracle does, and no wrong reply passes as equal bytes."""

from random import Random

import pytest

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.plan import make_plan
from adversarial._model.operations import format_answer
from adversarial._model.profile import EVERY_OPERATION, Profile
from adversarial._search.images import images_of
from adversarial._search.style import Style
from adversarial.families import FAMILIES
from adversarial.families._script import draw_plan
from adversarial.subjects._replies import request_line

PLAIN = ("insert", "remove", "vertices", "covers", "locate", "extreme", "tangents")
PROFILES = {
    "doubles": Profile("any", EVERY_OPERATION),
    "exact": Profile("any", EVERY_OPERATION, numbers="exact"),
    "floats": Profile("any", PLAIN, numbers="float32", boundary="open"),
    "int32": Profile("any", PLAIN, numbers="int32", duplicates="set", flat=False),
    "narrow": Profile("any", PLAIN, numbers="int64", max_abs=50, collinear="allowed"),
}


def images(family, profile, seed=0):
    return images_of(draw_plan(FAMILIES[family], profile, seed), 12, Random(seed))


def right_replies(image, turned=lambda ring: ring):
    """By an oracle, which plans the image afresh and drops whatever the profile forbids."""
    profile = image.template.profile
    steps = make_plan(image.plan.steps, profile).steps
    assert len(steps) == len(image)
    answers = [shown_expectation(step, profile) for step in steps]
    shown = (turned(a) if s.name == "vertices" else a for s, a in zip(steps, answers, strict=True))
    return [format_answer(answer).encode() for answer in shown]


def fresh_style(image):
    return Style(floating=image.template.profile.values.floating)


@pytest.mark.no_cover
@pytest.mark.parametrize("profile", PROFILES.values(), ids=PROFILES)
@pytest.mark.parametrize("family", ["tiny-walk", "shared-x", "ulp-cluster"])
def test_the_oracles_replies_pass(family, profile):
    drawn = images(family, profile)
    assert len({image.requests for image in drawn}) == len(drawn) > 1
    for image in drawn:
        assert image.requests.decode().splitlines() == list(map(request_line, image.plan.steps))
        verdict = image.judge(right_replies(image), fresh_style(image))
        assert (verdict.failures, verdict.checked) == ([], image.template.answers)


@pytest.mark.parametrize("learnt", [False, True])
def test_any_one_wrong_reply_fails(learnt):
    for image in images("tiny-walk", Profile("any", PLAIN[:4]))[1:4]:
        style, right = fresh_style(image), right_replies(image, lambda ring: ring[::-1])
        if learnt:
            image.judge(right, style)
        for index, line in list(enumerate(right))[1:60]:
            wrong = {b"true": b"false", b"false": b"true", b"ok": b"true", b"none": b"0 0"}.get(
                line, b" ".join(line.split()[2:]) or b"none"
            )
            (failure,) = image.judge([*right[:index], wrong, *right[index + 1 :]], style).failures
            assert failure.index == index


def test_a_winding_is_learnt_and_then_needs_no_judge(monkeypatch):
    def clockwise_from_the_largest(ring):
        start = ring.index(max(ring)) if ring else 0
        return ring[start::-1] + ring[:start:-1]

    profile, style = Profile("any", PLAIN[:4], numbers="int32"), Style(floating=False)
    for seed in range(3):
        if seed == 2:
            monkeypatch.setattr("adversarial._search.template.accepts", None)
        for image in images("rim-walk", profile, seed):
            assert not image.judge(right_replies(image, clockwise_from_the_largest), style).failures
