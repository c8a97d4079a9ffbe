"""Measure the auditor on many faulty programs. Each function returns rows that JSON can hold."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice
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


def race(program: Path) -> Row:
    """The median seconds to the first failure for each tester, or None for no kill."""
    stress = trials.median_seconds(trials.stress_seconds, program, SEEDS, _STRESS_LIMIT)
    auditor = math.inf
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


def unrelated_pairs(
    alone: Mapping[Mutant, Sequence[Finding]], count: int
) -> Iterator[tuple[Mutant, Mutant]]:
    """Random pairs from two functions of one hull, where neither's finding sets off the other."""
    killed = [mutant for mutant, findings in alone.items() if findings]
    pairs = [
        (a, b) for a, b in combinations(killed, 2) if a.hull == b.hull and a.function != b.function
    ]
    Random(0).shuffle(pairs)

    def are_unrelated(pair: tuple[Mutant, Mutant]) -> bool:
        for one, other in (pair, pair[::-1]):
            asking = replace(alone[one][0], text=f"{alone[one][0].text}vertices\n")
            if trials.fails_afresh(asking, build(other.hull, other)):
                return False
        try:
            build(pair[0].hull, *pair)
        except (ValueError, CompileError):
            return False
        return True

    return islice(filter(are_unrelated, pairs), count)


def planted_together(pair: tuple[Mutant, Mutant]) -> Row:
    """A trace shows a fault if it fails the program that has that fault alone."""
    findings = trials.findings_of(build(pair[0].hull, *pair), BUDGET)
    programs = [build(mutant.hull, mutant) for mutant in pair]

    def show_both(examples: Sequence[Finding]) -> bool:
        first, second = (
            [i for i, example in enumerate(examples) if trials.fails_afresh(example, program)]
            for program in programs
        )
        return any(i != j for i in first for j in second)

    return {
        "findings": len(findings),
        "as_findings": show_both(findings),
        "with_symptoms": show_both([part for f in findings for part in f.with_symptoms]),
    }
