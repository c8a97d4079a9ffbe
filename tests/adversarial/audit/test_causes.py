"""One fault is one finding, and two faults are two."""

import pytest

from adversarial import traces
from adversarial._model.findings import Finding
from adversarial._search.search import Campaign, Search
from adversarial._search.steering import steered
from adversarial._triage.causes import grouped
from adversarial.families import FAMILIES
from adversarial.subjects._catalogue import command_launch
from adversarial.subjects._process import ProcessSubject
from tests.support.audits import AMPLE, LIMITS, audited, command

WALKS = [FAMILIES[name] for name in ("tiny-walk", "tieless-walk")]
MISSES, KEEPS = "vertices misses a vertex", "vertices gives a point that is no vertex"
COVERS = "covers says true for a point outside"


def example(summary, *traits, operations=4, **others):
    is_long = "long numbers" in traits
    fields = {
        "grade": "rounding" if is_long else "small-integers",
        "area": "hull" if summary.startswith("vertices") else summary.split()[0],
        "arithmetic": is_long,
        "minimal": True,
        "families": {"any": 1},
    }
    text = repr((summary, traits, operations))
    return Finding("wrong", operations, summary, "", "", text, traits=traits, **fields | others)


@pytest.mark.parametrize(
    "examples",
    [
        [example(MISSES, "copies"), example(KEEPS, "copies", "a removal")],
        [example(MISSES, "a shared x"), example(COVERS, "a shared x")],
        [example(MISSES, "long numbers"), example(COVERS, "long numbers")],
        [example(COVERS, arithmetic=True), example(COVERS, "long numbers")],
        [example(MISSES, "copies"), example(KEEPS, "a removal", shrinks_into=[MISSES])],
    ],
)
def test_these_have_one_cause(examples):
    (finding,) = grouped(examples)
    assert {part.text for part in finding.with_symptoms} == {each.text for each in examples}
    assert grouped(examples[::-1]) == [finding]


@pytest.mark.parametrize(
    "examples",
    [
        [example(MISSES, "copies", "a removal"), example(KEEPS, "collinear points")],
        [example(KEEPS, "collinear points"), example(COVERS, "collinear points")],
        [example(MISSES, "a shared x"), example(KEEPS, "long numbers")],
        [example(MISSES, "a shared x"), example(MISSES, operations=17)],
        [example(MISSES, "long numbers"), example("extreme is wrong", "long numbers")],
        [example(MISSES, "long numbers"), example(COVERS, arithmetic=True)],
        [example(MISSES, area=None), example(MISSES, "copies", area=None)],
    ],
)
def test_these_have_two(examples):
    assert len(grouped(examples)) == 2


def test_a_long_trace_is_dropped_only_for_a_short_one():
    short, long = example(MISSES), example(MISSES, "copies", operations=900, minimal=False)
    (finding,) = grouped([long, short])
    assert (finding.operations, finding.symptoms, finding.families) == (4, [], {"any": 2})
    assert grouped([long]) == [long]


@pytest.mark.parametrize(
    ("traits", "intermittent", "stays"),
    [
        (["many points"], False, True),
        (["many points"], True, False),
        (["many points", "a reset"], False, False),
        (["many points", "an earlier query"], False, False),
        ([], False, False),
    ],
)
def test_a_threshold_of_size_is_not_dropped_for_another_symptom(traits, intermittent, stays):
    short = example(MISSES, "long numbers")
    rough = {"operations": 4000, "minimal": False, "intermittent": intermittent}
    long = example(KEEPS, "long numbers", *traits, **rough)
    texts = {finding.text for finding in grouped([long, short])}
    assert texts == ({short.text, long.text} if stays else {short.text})


def test_a_trace_that_is_long_only_for_hidden_state_gives_way_to_a_short_one():
    short = example(COVERS, "a shared x", operations=2, arithmetic=True)
    padded = example(COVERS, operations=68, essential_operations=2)
    assert [finding.text for finding in grouped([padded, short])] == [short.text]


@pytest.mark.no_cover
@pytest.mark.parametrize(
    "names",
    [
        "OnePointPerColumn",
        pytest.param("DropsAllCopies+NeverLooksDown", marks=pytest.mark.heavy),
        pytest.param("ListsCollinearPoints+MissesVerticalEdges", marks=pytest.mark.heavy),
        pytest.param("DropsAllCopies+OnePointPerColumn", marks=pytest.mark.heavy),
    ],
)
def test_each_planted_fault_has_a_finding_of_its_own(names):
    findings = audited(command(names), WALKS, rounds=12).findings
    assert len(findings) == len(names.split("+"))
    for name in names.split("+"):
        replays = (traces.replay(traces.loads(f.text), command=command(name)) for f in findings)
        assert sum(bool(replay.mismatches) for replay in replays) == 1


def test_hidden_state_gives_one_short_trace_that_fails_afresh():
    (finding,) = audited(command("PrioritiesRunOn"), WALKS[1:], until_found=True, rounds=9).findings
    assert (finding.essential_operations, finding.intermittent) == (5, False)
    assert finding.operations <= 40
    assert traces.replay(traces.loads(finding.text), command=command("PrioritiesRunOn")).mismatches


def test_the_searchs_own_choices_are_not_listed_as_skips():
    assert audited(command("Default"), [FAMILIES["copies"]], rounds=8).skipped == {}
    assert audited(command("NoCopies"), [FAMILIES["copies"]]).skipped["copies are forbidden"]


def test_some_cases_go_round_a_common_wrong_hull():
    with ProcessSubject(command_launch(command("StaleAfterRemoval")), LIMITS) as subject:
        search = Search(subject, Campaign(WALKS[:1], 0, AMPLE, rounds=3))
        search.report(lambda *_: None)
    profile, records = subject.profile, search._triage.records.values()
    asked = [steered(profile, records, drawn).operations for drawn in range(5)]
    assert ["remove" in operations for operations in asked] == [True, False, True, False, True]
    assert steered(profile, records, 10**6 + 1) == profile
