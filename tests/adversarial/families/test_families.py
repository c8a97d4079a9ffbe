from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from adversarial._judge.plan import make_plan, stored_after
from adversarial._model.profile import EVERY_OPERATION, Profile
from adversarial.families import FAMILIES
from adversarial.families._aim import _TARGETS, Aim
from adversarial.families._structure import arc, outside_in
from adversarial.families._workloads import point_family
from fdh import ExactHull
from fdh._exact.buckets import Buckets
from oracles import GrahamHull
from tests.support.differential import DOUBLES, EXACT

BASIC = ("insert", "remove", "covers", "vertices")
# Between them, these take every value of every key.
PROFILES = [
    Profile("exact", EVERY_OPERATION, numbers="exact", max_abs=Fraction(1000, 3)),
    Profile("float32", BASIC, numbers="float32", duplicates="set", boundary="open"),
    Profile("int32", BASIC, numbers="int32", duplicates="forbidden", flat=False),
    Profile("int64", ("insert", "locate", "extreme"), numbers="int64", collinear="allowed"),
    Profile("bounded", BASIC, max_abs=0.75, boundary="unspecified"),
    Profile("small", BASIC, numbers="int32", max_abs=100),
]


def assert_fits(family, profile, seed):
    operations = family.operations(profile, seed)
    numbers = {value for operation in operations for point in operation.points for value in point}
    assert all(profile.values.nearest(value) == value for value in numbers)
    assert all(operation.is_meaningful for operation in operations)
    plan = make_plan(operations, profile)
    assert "the point to remove is absent" not in plan.skipped
    return sum(step.is_query for step in plan.steps)


@pytest.mark.no_cover
@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_fits_every_profile(name, is_long):
    family = FAMILIES[name]
    # The long families take turns, since all of them fit their points in the same way.
    turn = [PROFILES[list(FAMILIES).index(name) % len(PROFILES)]]
    for profile in turn if family.long and not is_long else PROFILES:
        assert sum(assert_fits(family, profile, seed) for seed in range(5 if is_long else 1)) > 0


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[pytest.mark.no_cover] * f.long) for n, f in FAMILIES.items()],
)
def test_a_family_is_seeded_and_says_what_it_hunts(name):
    family, profile = FAMILIES[name], PROFILES[2]
    first = family.operations(profile, 1)
    assert first == family.operations(profile, 1)
    assert any(first != family.operations(profile, seed) for seed in range(2, 6))
    assert family.hunts[0].isupper()
    assert family.hunts.endswith(".")


def test_a_subject_with_no_query_is_not_probed():
    operations = FAMILIES["copies"].operations(Profile("mute", ("insert", "remove")), 0)
    assert not any(operation.is_query for operation in operations)


@pytest.mark.parametrize("profile", [EXACT, *PROFILES], ids=lambda profile: profile.name)
def test_a_point_file_is_inserted_whole_and_half_deleted(profile):
    points = [(Fraction(x, 10), Fraction(x * x, 7)) for x in range(20)]
    family = point_family("file", points)
    names = Counter(operation.name for operation in family.operations(profile, 0))
    assert assert_fits(family, profile, 0)
    if profile.duplicates == "multiset":
        assert stored_after(family.operations(profile, 0), profile).total() == 10
        if "remove" in profile.operations:  # any other subject is refilled with the survivors
            assert (names["insert"], names["remove"] + names["discard"]) == (20, 10)


def test_outside_in():
    assert [x for x, _ in outside_in(arc(5))] == [-2, 2, -1, 1, 0]


def test_each_aim_lands_where_its_name_says():
    hull, removed = GrahamHull([(0.0, 0.0), (8.0, 0.0), (0.0, 8.0), (1.0, 1.0)]), (9.0, 9.0)
    aim = Aim(hull.vertices(), list(hull), removed, DOUBLES.values, Random(0))
    a, b = hull.vertices()[1:]
    shots = {target.__name__: {target(aim, a, b) for _ in range(60)} for target in _TARGETS}
    found = {name: set(map(hull.locate, points)) for name, points in shots.items()}
    assert (shots["at_vertex"], shots["just_removed"]) == ({a}, {removed})
    assert (found["on_edge"], found["on_extension"]) == ({0}, {-1})
    assert all(x + y == 8 for x, y in shots["on_extension"])
    assert found["an_ulp_off_edge"] == {-1, 1}
    assert all(abs(Fraction(x) + Fraction(y) - 8) <= 2**-50 for x, y in shots["an_ulp_off_edge"])
    assert a not in shots["an_ulp_off_vertex"]
    assert all(x == 8 or y == 0 for x, y in shots["level_with_vertex"])
    assert 1 in found["between_buckets"]


@pytest.mark.no_cover
@pytest.mark.parametrize(
    ("name", "bucket_size", "levels"), [("small-thresholds", 2, 4), ("large-thresholds", 32, 7)]
)
def test_the_threshold_families_merge_at_each_level_both_ways(
    name, bucket_size, levels, monkeypatch
):
    merges, merge = set(), Buckets._merge

    def recorded(buckets, top):
        merges.add((top, "shrunk" if top in buckets.trees else "grown"))
        merge(buckets, top)

    monkeypatch.setattr(Buckets, "_merge", recorded)
    hull = ExactHull(bucket_size=bucket_size)
    for seed in range(1 if FAMILIES[name].long else 12):
        for operation in FAMILIES[name].operations(Profile("any", BASIC, numbers="int64"), seed):
            if not operation.is_query:
                getattr(hull, operation.name)(*operation.points)
    assert merges >= {(level + 1, way) for level in range(levels) for way in ("grown", "shrunk")}
