"""Measure the auditor against the baseline stress test, and write reports/power.md."""

import argparse
import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from tests.power import races, rates, trials
from tests.power.mutants import HULLS, build, mutants, shape_mutants
from tests.power.report import HELD_OUT, OTHER_SHAPES, OUTSIDE, TUNING, report_text

PARTS = ("races", "findings", "rates", "memory")
_REPORTS = Path(__file__).parents[2] / "reports"
_PAIRS = 20  # of each sort, in each half
_MEMORY_SECONDS = 600


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.power", description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="only this; repeatable")
    parser.add_argument("--programs", type=Path, help="a folder of further faulty programs")
    parser.add_argument("--jobs", type=int, default=1, help="audits at once, for findings")
    parser.add_argument(
        "--stress-again", action="store_true", help="also on what outlasted it, which is slow"
    )
    parser.add_argument("--out", type=Path, default=_REPORTS)
    options = parser.parse_args()
    stored = options.out / "power.json"
    parts = options.part or PARTS
    groups = _groups(options.programs) if {"races", "findings"} & set(parts) else {}
    for part in parts:
        for key, rows in _measure(part, groups, stored, options.jobs, again=options.stress_again):
            results = _read(stored)
            results.setdefault(key, {}).update(rows)
            options.out.mkdir(parents=True, exist_ok=True)
            stored.write_text(_as_json(results))
            (options.out / "power.md").write_text(report_text(results))


def _groups(outside: Path | None) -> dict[str, dict[str, Path]]:
    groups: dict[str, dict[str, Path]] = {TUNING: {}, HELD_OUT: {}}
    for mutant in mutants():
        groups[HELD_OUT if mutant.held_out else TUNING][mutant.name] = build(mutant.hull, mutant)
    groups[OTHER_SHAPES] = {mutant.name: build(mutant.hull, mutant) for mutant in shape_mutants()}
    if outside:  # numbered, since their names are another project's
        programs = sorted(outside.resolve().iterdir())
        groups[OUTSIDE] = {f"outside-{k}": program for k, program in enumerate(programs, 1)}
    return groups


def _measure(
    part: str, groups: dict[str, dict[str, Path]], stored: Path, jobs: int, *, again: bool
) -> Iterator[tuple[str, dict[str, Any]]]:
    if part == "races":
        known = {} if again else _read(stored).get(part, {})
        outlasting = {n for rows in known.values() for n, row in rows.items() if not row["stress"]}
        for group, programs in groups.items():
            rows = {n: races.race(p, outlasts_stress=n in outlasting) for n, p in programs.items()}
            yield part, {group: rows}
    elif part == "findings":
        yield from _findings(groups, _read(stored).get("races", {}), jobs)
    elif part == "rates":
        yield part, {hull: rates.rates(build(hull)) for hull in HULLS}
        yield "costs", {"start_up": rates.start_up_seconds()}
    else:
        yield "costs", {"megabytes": rates.megabytes_over(build(HULLS[0]), _MEMORY_SECONDS)}


def _findings(
    groups: dict[str, dict[str, Path]], raced: dict[str, Any], jobs: int
) -> Iterator[tuple[str, dict[str, Any]]]:
    with ProcessPoolExecutor(jobs) as pool:
        for group, programs in groups.items():
            if group not in raced:
                raise SystemExit("the findings are counted on killed programs: run the races first")
            killed = {name: p for name, p in programs.items() if raced[group][name]["auditor"]}
            audits = pool.map(partial(trials.findings_of, budget=races.BUDGET), killed.values())
            found = dict(zip(killed, audits, strict=True))
            yield "findings", {group: {n: races.described(found[n], killed[n]) for n in killed}}
            alone = {mutant: found[mutant.name] for mutant in mutants() if mutant.name in found}
            for sort, is_common in (("pairs", False), ("common_pairs", True)):
                chosen = list(races.pairs_of(alone, _PAIRS, is_common=is_common))
                rows = zip(chosen, pool.map(races.planted_together, chosen), strict=True)
                yield sort, {group: {f"{a.name} {b.name}": row for (a, b), row in rows}}


def _read(path: Path) -> dict[str, Any]:
    return json.loads(path.read_text()) if path.exists() else {}


def _as_json(value: Any, depth: int = 0) -> str:
    """One line for each program, so that the file reads and diffs as a table."""
    if not isinstance(value, dict) or not any(isinstance(v, dict) for v in value.values()):
        return json.dumps(value)
    indent = " " * (depth + 1)
    rows = (f"{indent}{json.dumps(k)}: {_as_json(v, depth + 1)}" for k, v in value.items())
    return "{\n" + ",\n".join(rows) + "\n" + " " * depth + "}" + "\n" * (not depth)


if __name__ == "__main__":
    main()
