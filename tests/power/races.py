"""Measure the auditor on many faulty programs. Each function returns rows that JSON can hold."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice, permutations
from pathlib import Path
from random import Random
from typing import Any

from adversarial._model.findings import Finding
from tests.power import trials
from tests.power.mutants import CompileError, Mutant, build

SEEDS = range(5)
AUDITOR_LIMIT = 4.0  # seconds
BUDGET = 2.0  # seconds, for an audit whose findings are counted
_STRESS_LIMIT = 60.0  # never reached: `trials.STRESS_BATCHES` ends it first
Row = dict[str, Any]


def race(program: Path, *, outlasts_stress: bool = False) -> Row:
    """The median seconds to the first failure for each tester, or None for no kill.

    The stress test's cases are fixed, so what outlasted them once need not run them again.
    """
    stress = auditor = math.inf
    if not outlasts_stress:
        stress = trials.median_seconds(trials.stress_seconds, program, SEEDS, _STRESS_LIMIT)
    # Most programs that pass both at the first seed behave as the original does.
    if stress < math.inf or trials.auditor_seconds(program, SEEDS[0], AUDITOR_LIMIT) < math.inf:
        auditor = trials.median_seconds(trials.auditor_seconds, program, SEEDS, AUDITOR_LIMIT)
    return {"stress": _seconds(stress), "auditor": _seconds(auditor)}


def _seconds(value: float) -> float | None:
    return round(value, 4) if value < math.inf else None


def described(findings: Sequence[Finding], program: Path) -> Row:
    return {
        "operations": [finding.operations for finding in findings],
        "minimal": [finding.minimal for finding in findings],
        "fresh": [trials.fails_afresh(finding, program) for finding in findings],
        "symptoms": sum(len(finding.symptoms) for finding in findings),
    }


def pairs_of(
    alone: Mapping[Mutant, Sequence[Finding]], count: int, *, is_common: bool
) -> Iterator[tuple[Mutant, Mutant]]:
    """Random pairs from two functions of one hull.

    One fault `is_common` if even the other's finding, which is minimal, sets it off.
    """
    killed = [mutant for mutant, findings in alone.items() if findings]
    pairs = [
        (a, b) for a, b in combinations(killed, 2) if a.hull == b.hull and a.function != b.function
    ]
    Random(0).shuffle(pairs)

    def sets_off(one: Mutant, other: Mutant) -> bool:
        asking = replace(alone[one][0], text=f"{alone[one][0].text}vertices\n")
        return trials.fails_afresh(asking, build(other.hull, other))

    def is_wanted(pair: tuple[Mutant, Mutant]) -> bool:
        if (sets_off(*pair) or sets_off(*pair[::-1])) != is_common:
            return False
        try:
            build(pair[0].hull, *pair)
        except (ValueError, CompileError):
            return False
        return True

    return islice(filter(is_wanted, pairs), count)


def planted_together(pair: tuple[Mutant, Mutant]) -> Row:
    """A trace shows a fault if it fails the program that has that fault alone.

    To fix a finding's fault is to go over to the program that has only the other.
    """
    findings = trials.findings_of(build(pair[0].hull, *pair), BUDGET)
    programs = [build(mutant.hull, mutant) for mutant in pair]
    shown = {
        part.text: {k for k, program in enumerate(programs) if trials.fails_afresh(part, program)}
        for finding in findings
        for part in finding.with_symptoms
    }

    def show_both(examples: Sequence[Finding]) -> bool:
        return any(0 in shown[a.text] and 1 in shown[b.text] for a, b in permutations(examples, 2))

    of_one_fault = [finding for finding in findings if len(shown[finding.text]) == 1]
    return {
        "findings": len(findings),
        "as_findings": show_both(findings),
        "with_symptoms": show_both([part for f in findings for part in f.with_symptoms]),
        "still_fail": [
            bool(shown[s.text] - shown[f.text]) for f in of_one_fault for s in f.symptoms
        ],
    }
