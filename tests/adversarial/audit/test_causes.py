"""One fault is one finding, and two faults are two."""

import pytest

from adversarial import traces
from adversarial._model.findings import Finding
from adversarial._search.schedule import Case
from adversarial._triage.causes import distinct, grouped
from adversarial.families import FAMILIES
from tests.support.audits import audited, command, static
from tests.support.differential import DOUBLES

WALKS = [FAMILIES[name] for name in ("tiny-walk", "tieless-walk")]
MISSES, KEEPS = "vertices misses a vertex", "vertices gives a point that is no vertex"
COVERS = "covers says true for a point outside"


def example(summary, *traits, operations=4, **others):
    is_long = "long numbers" in traits
    fields = {
        "kind": "wrong",
        "grade": "rounding" if is_long else "small-integers",
        "ulps": 1 if is_long else 1e15,
        "harm": 0 if is_long else 0.5,
        "thickness": 0.5,
        "area": "hull" if summary.startswith("vertices") else summary.split()[0],
        "arithmetic": is_long,
        "minimal": True,
        "families": {"any": 1},
    }
    text = repr((summary, traits, operations, others))
    return Finding(
        operations=operations,
        summary=summary,
        expected="",
        actual="",
        text=text,
        traits=traits,
        **fields | others,
    )


def crash(query, place, message="IndexError"):
    return example(f"{query} crashes: {message}", kind="crash", grade=None, ulps=None, place=place)


FAR = {"grade": "gross", "ulps": 1e15, "harm": 0.5}


@pytest.mark.parametrize(
    "examples",
    [
        [example(MISSES, "copies"), example(KEEPS, "copies", "a removal")],
        [example(MISSES, "long numbers"), example(COVERS, "long numbers")],
        [example(MISSES, "long numbers"), example(KEEPS, "long numbers", grade="invalid")],
        [crash("vertices", "scan (a.py:3)"), crash("covers", "scan (a.py:3)", "KeyError")],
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
        [example(MISSES, "long numbers"), example(MISSES, "long numbers", **FAR)],
        [example(MISSES, "long numbers", **FAR, ordinary=o) for o in (True, False)],
        [example(MISSES), crash("vertices", "")],
        [crash("vertices", "scan (a.py:3)"), crash("vertices", "scan (a.py:9)")],
        [crash("vertices", ""), crash("vertices", "", "KeyError")],
        [example(MISSES, thickness=None), example(MISSES, "copies", thickness=None)],
    ],
)
def test_these_have_two(examples):
    assert len(grouped(examples)) == 2


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        (example(MISSES, harm=0.1), example(KEEPS, harm=0.9, thickness=0)),
        (example(MISSES, harm=0.9, operations=9), example(KEEPS, harm=0.1)),
        (example(MISSES, harm=0.1), example(KEEPS, "a negative zero", harm=0.9)),
        (example(MISSES, harm=0.1), example(KEEPS, harm=0.9, operations=900, minimal=False)),
    ],
)
def test_a_finding_is_the_example_that_a_maintainer_would_want(better, worse):
    assert grouped([worse, better])[0].text == better.text


def test_a_long_trace_is_dropped_only_for_a_short_one_with_its_symptom():
    short, long = example(MISSES), example(MISSES, "copies", operations=900, minimal=False)
    (finding,) = distinct([long, short])
    assert (finding.operations, finding.families) == (4, {"any": 2})
    assert distinct([long]) == [long]
    assert len(distinct([example(KEEPS), long])) == 2


def test_a_trace_that_is_long_only_for_hidden_state_gives_way_to_a_short_one():
    short = example(COVERS, operations=2)
    padded = example(COVERS, operations=68, essential_operations=2)
    assert [finding.text for finding in grouped([padded, short])] == [short.text]


@pytest.mark.heavy
def test_a_crash_a_tie_and_rounding_are_three_findings():
    names = ("collapse-and-regrow", "shared-x", "rounded-figures", "near-collinear")
    findings = audited(static("empty", "tie", "rounds"), [FAMILIES[n] for n in names], 2).findings
    for fault, label in {"empty": "crash", "tie": "small-integers", "rounds": "rounding"}.items():
        finding = next(finding for finding in findings if finding.label == label)
        others = {"empty", "tie", "rounds"} - {fault}
        for part in finding.with_symptoms:
            assert not traces.replay(traces.loads(part.text), command=static(*others)).mismatches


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


def test_some_cases_go_round_a_common_fault():
    cases = [Case(WALKS[0], str(label), 0, is_extra=True) for label in range(40)]

    def without_removals(has_failed):
        plans = (case.plan(DOUBLES, has_failed=has_failed) for case in cases)
        return sum(all(step.name != "remove" for step in plan.steps) for plan in plans)

    assert without_removals(has_failed=False) == 0 < without_removals(has_failed=True) < 20
