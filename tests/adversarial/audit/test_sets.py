"""The search by whole sets: what it draws, what it screens out, and what it finds."""

import numpy as np
import pytest

from adversarial import traces
from adversarial._judge.plan import make_plan
from adversarial._judge.rings import squared_diameter, squared_ring_error
from adversarial._judge.screening import Block
from adversarial._model.profile import Profile
from adversarial._sets.drawing import Swarm, fitted, varied
from adversarial.families import FAMILIES
from adversarial.subjects._blocks import Rings
from adversarial.subjects._limits import Limits
from adversarial.subjects._sets import trace_of_set
from oracles import GrahamHull
from tests.support.audits import audited, static

SETS = [FAMILIES["rounded-figures"]]


def profile_with(**promises):
    return Profile("any", ("insert", "vertices"), static=True, **promises)


def blocks(profile, count):
    rng, swarm = np.random.default_rng(0), Swarm()
    for _ in range(count):
        sets = swarm.draw(rng, 24)[0]
        for drawn in (sets, varied(rng, sets, 24)):
            yield Block(fitted(rng, drawn, profile.values), profile)


@pytest.mark.parametrize(
    "promises",
    [
        {"numbers": "float32", "flat": False},
        {"numbers": "int32", "duplicates": "forbidden"},
        {"numbers": "int64", "max_abs": 1000, "min_abs": 3},
        {"numbers": "float32", "max_abs": 0.7, "min_abs": 1e-3, "duplicates": "set"},
        {"tolerance": 0.01, "flat": False},
    ],
)
def test_every_set_keeps_to_the_profile(promises):
    profile, sent = profile_with(**promises), 0
    for block in blocks(profile, 40):
        for points in block.sets:
            trace = trace_of_set(points, profile)
            assert [step.points[0] for step in trace[1:-1]] == [(p.real, p.imag) for p in points]
            assert len(make_plan(trace, profile).steps) == len(trace)
            sent += 1
    assert sent > 40


def test_the_screen_passes_right_rings_and_sizes_wrong_ones():
    for index, block in enumerate(blocks(profile_with(), 20)):
        true = [GrahamHull(zip(p.real, p.imag, strict=True)).vertices() for p in block.sets]
        turned = [(ring[1:] + ring[:1])[:: 1 if index % 2 else -1] for ring in true]
        said = [turned[0][1:] or turned[0] * 2, *turned[1:]]
        points = np.array([point for ring in said for point in ring], float)
        rows, errors, _ = block.errors(Rings(np.array(list(map(len, said))), points, {}))
        assert list(rows) == [0]
        harm = float(squared_ring_error(said[0], true[0]) / (squared_diameter(true[0]) or 1)) ** 0.5
        assert harm - 1e-9 <= errors[0] <= 2 * harm + 1e-9


def test_features_that_kill_the_subject_are_drawn_less():
    rng, swarm, sizes = np.random.default_rng(0), Swarm(), []
    for _ in range(300):
        sets, features = swarm.draw(rng, 1)
        sizes.append(sets.shape[1] < 10)
        swarm.weigh(features, was_fatal=sizes[-1])
    assert sum(sizes[-100:]) < 25


@pytest.mark.heavy
@pytest.mark.parametrize("way", ["blocks", "lines"])
def test_a_fuzzy_sort_is_led_to_a_lost_corner(way):
    result = audited(static("fuzzy", "rounds", way), SETS, rounds=4)
    worst = result.findings[0]
    assert (worst.ordinary, worst.harm > 0.1, worst.thickness > 0.01) == (True, True, True)
    assert result.findings[-1].harm == 0
    assert not traces.replay(traces.loads(worst.text), command=static()).mismatches
    assert result.verdicts["small integers"] == "right"
    assert result.verdicts["ordinary numbers"] == "far wrong"


def test_an_exact_hull_passes_and_the_seed_fixes_the_sets():
    first, second = (audited(static(), SETS, rounds=2) for _ in range(2))
    assert (first.findings, first.sets > 500) == ([], True)
    assert first.sets == first.checked == second.sets


@pytest.mark.heavy
@pytest.mark.parametrize("fault", ["segfaults", "wears"])
def test_a_rare_crash_is_pursued(fault):
    result = audited(static(fault), SETS, 60, Limits(), until_found=True, budget=20)
    (finding,) = result.findings
    assert (finding.kind, result.notes) == ("crash", [])
    if fault == "segfaults":
        assert finding.operations <= 61
        assert traces.replay(traces.loads(finding.text), command=static(fault)).mismatches


@pytest.mark.heavy
def test_a_known_hang_hides_nothing():
    findings = audited(static("spins", "rounds"), SETS, rounds=6).findings
    assert (findings[0].kind, findings[-1].grade) == ("hang", "rounding")


def test_few_sets_are_repeats():
    rng, swarm, values = np.random.default_rng(0), Swarm(), profile_with().values
    drawn = [np.sort(fitted(rng, swarm.draw(rng, 2000)[0], values)) for _ in range(200)]
    sets = [points.tobytes() for block in drawn for points in block]
    assert len(set(sets)) > 0.9 * len(sets)
