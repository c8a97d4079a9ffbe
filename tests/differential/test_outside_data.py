"""Points and answers that nobody here made."""

import json
import math
import re
from random import Random
from xml.etree import ElementTree

import airportsdata
import pytest

from adversarial._model.trace import CORPUS, read_trace, trace_paths
from adversarial.families._workloads import point_family
from fdh import orientation, read_points
from oracles import CHTreeHull, GrahamHull, SemiStaticHull
from oracles._intervals import Intervals
from oracles.plane import cross_sign
from tests.support.answer_count import count_answers
from tests.support.differential import (
    BUCKET_SIZES,
    DOUBLES,
    EXACT,
    assert_builds_follow,
    family_plan,
)

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]

CLUSTER_SETS = "3-spiral D31 R15 aggregation compound flame jain mopsi-joensuu pathbased s-set1"


def pairs(numbers):
    numbers = iter(map(float, numbers))
    return list(zip(numbers, numbers, strict=True))


@pytest.mark.parametrize("name", CLUSTER_SETS.split())
@pytest.mark.heavy
def test_a_cluster_set_as_the_real_data_workload(name, outside_data, is_long):
    table = read_points(outside_data / "cluster" / f"{name}.arff")
    assert_builds_follow(family_plan(point_family(name, pairs(table.doubles().flat)), DOUBLES, 0))
    if is_long or len(table) < 400:  # at face value, decimals line up as their doubles do not
        assert_builds_follow(family_plan(point_family(name, table.exact()), EXACT, 0))


@pytest.mark.heavy
def test_airports_as_the_real_data_workload(is_long):
    airports = sorted((row["lon"], row["lat"]) for row in airportsdata.load().values())
    points = airports if is_long else Random(0).sample(airports, 3000)
    assert_builds_follow(family_plan(point_family("airports", points), DOUBLES, 0))


def jts_cases(folder):
    def points_of(element):
        return pairs(re.findall(r"-?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?", element.text))

    for path in sorted(folder.glob("*.xml")):
        for case in ElementTree.parse(path).iter("case"):
            yield points_of(case.find("a")), points_of(case.find("test/op"))


def test_the_hulls_that_jts_expects(build, outside_data):
    cases = list(jts_cases(outside_data / "jts"))
    assert len(cases) >= 14
    for points, clockwise in cases:
        ring = list(dict.fromkeys(reversed(clockwise)))
        start = ring.index(min(ring))
        hulls = [build(points, bucket_size=size) for size in BUCKET_SIZES]
        for hull in [*hulls, GrahamHull(points), SemiStaticHull(points), CHTreeHull(points)]:
            assert hull.vertices() == ring[start:] + ring[:start]


def test_published_orientations(build, outside_data):
    rows = (outside_data / "predicates" / "orient2d.txt").read_text().splitlines()
    assert len(rows) == 1000
    intervals = Intervals()
    for row in map(str.split, rows):
        triangle, sign = pairs(row[1:7]), int(row[7])
        assert orientation(*triangle) == cross_sign(*triangle) == sign
        assert intervals.orientation(*triangle) == sign
        start = triangle.index(min(triangle))
        hull = build(triangle)
        assert hull.vertices() == [triangle[(start + k * sign) % 3] for k in range(3)]
        count_answers(hull)


def test_each_bug_report_is_refused_or_in_the_corpus(build, outside_data):
    traces = list(map(read_trace, trace_paths(CORPUS)))
    for report in json.loads((outside_data / "bug_reports.json").read_text()):
        points = [(float(x), float(y)) for x, y in report["points"]]
        if any(math.isnan(x) for x, _ in points):
            with pytest.raises(ValueError, match="finite"):
                build(points)
            continue
        cited = [t for t in traces if any(c.endswith(report["url"]) for c in t.comments)]
        inserted = [[op.points[0] for op in t.operations if op.name == "insert"] for t in cited]
        assert points in inserted
        assert build(points).area() == GrahamHull(points).area()
