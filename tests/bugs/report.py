"""The stored results, and the page beside them. Every figure in it is computed here."""

import fcntl
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from jinja2 import StrictUndefined, Template

from tests.bugs import loop
from tests.bugs.catalogue import BUGS, CAUSES, HALVES, Bug
from tests.bugs.rates import LOOP
from tests.bugs.subjects import FOLDER

SEARCHES = {"audit": "Auditor", "before": "Earlier auditor", "loop": "Loop"}
GATE_HEADINGS = {
    "gate": "Old against fixed",
    "gate-old-itself": "Old against itself",
    "gate-fixed-itself": "Fixed against itself",
    "gate-reversed": "Fixed against old",
}
GROUPS: dict[str, Callable[[Bug], bool]] = {
    **{
        f"{half.capitalize()}, {cause}": lambda bug, key=(half, cause): (bug.half, bug.cause) == key
        for half in reversed(HALVES)
        for cause in CAUSES
    },
    "Held-out and not known before": lambda bug: bug.half == "held-out" and not bug.was_known,
}


class Run(NamedTuple):
    mode: str
    budget: float
    bug: str
    seed: int

    def __str__(self) -> str:
        return f"{self.mode} {self.budget:g} {self.bug} {self.seed}"


Runs = Mapping[Run, dict]


class Results(NamedTuple):
    runs: dict[Run, dict]
    rates: dict[str, dict]


def read_results(path: Path) -> Results:
    record = json.loads(path.read_text()) if path.exists() else {"runs": {}, "rates": {}}
    keys = map(str.split, record["runs"])
    runs = [Run(mode, float(budget), bug, int(seed)) for mode, budget, bug, seed in keys]
    return Results(dict(zip(runs, record["runs"].values(), strict=True)), record["rates"])


def write_results(path: Path, runs: Runs | None = None, rates: dict | None = None) -> None:
    """Adds to what is there, also while another process does, and rewrites the page."""
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        stored = read_results(path)
        results = Results({**stored.runs, **(runs or {})}, rates or stored.rates)
        lines = (f'"{run}": {json.dumps(results.runs[run])}' for run in sorted(results.runs))
        text = '{"rates": ' + json.dumps(results.rates) + ',\n"runs": {\n' + ",\n".join(lines)
        path.with_suffix(".new").write_text(text + "\n}}\n")
        path.with_suffix(".new").replace(path)
        path.with_suffix(".md").write_text(report_text(results))
    finally:
        os.close(folder)


def report_text(results: Results) -> str:
    source = (FOLDER / "bugs.md.jinja").read_text()
    page = Template(source, trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined)
    return page.render(
        bugs=BUGS.values(),
        loop=loop,
        recall=recall_table(results.runs),
        ranks=_rank_table(results.runs),
        gates=_gate_table(results.runs),
        rates=rates_table(results.rates),
        each=_bug_table(results.runs),
    )


def recall_table(runs: Runs) -> str:
    return _shares(_columns(runs, SEARCHES), lambda row: row["rank"] is not None)


def _gate_table(runs: Runs) -> str:
    return _shares(_columns(runs, GATE_HEADINGS), lambda row: row["status"] == 1)


def rates_table(rates: Mapping[str, dict]) -> str:
    def cells(row: dict, clock: str) -> list[str]:
        if row["sets"] is None:
            return ["", ""]
        rate = row["sets"] / row[clock]
        return [f"{rate:,.0f}", f"{rate / (rates[LOOP]['sets'] / rates[LOOP][clock]):.2f}"]

    rows = [[name, *cells(r, "seconds"), *cells(r, "cpu_seconds")] for name, r in rates.items()]
    return _table(["", "Sets a second", "Over the loop", "A CPU second", "Over the loop"], rows)


def _rank_table(runs: Runs) -> str:
    questions: dict[str, Callable[[dict], bool]] = {
        "The first finding showed the bug": lambda row: row["rank"] == 1,
        "A later finding did": lambda row: (row["rank"] or 0) > 1,
        "Only a symptom did (not found)": lambda row: bool(row.get("symptom_only")),
        "Found, but the first such finding has extreme numbers": lambda row: (
            row.get("ordinary") is False
        ),
    }
    columns = _columns(runs, {mode: SEARCHES[mode] for mode in ("audit", "before")})
    rows = [
        [question, *(_share(column.values(), holds) for column in columns.values())]
        for question, holds in questions.items()
    ]
    return _table(["All runs above", *columns], rows if columns else [])


def _bug_table(runs: Runs) -> str:
    def ranks(column: Runs, bug: Bug) -> str:
        rows = (row for run, row in sorted(column.items()) if run.bug == bug.name)
        return " ".join(
            str(row["rank"] or ("s" if row.get("symptom_only") else "-")) for row in rows
        )

    columns = _columns(runs, SEARCHES)
    rows = [
        [
            f"[{bug.name}]({bug.report})" + " (known)" * bug.was_known,
            f"{bug.half}, {bug.cause}",
            f"`{bug.old}` `{bug.fixed}`",
            *(ranks(column, bug) for column in columns.values()),
        ]
        for bug in sorted(BUGS.values(), key=lambda bug: (bug.half, bug.cause))
    ]
    return _table(["Bug", "Half and class", "Old and fixed", *columns], rows)


def _columns(runs: Runs, headings: Mapping[str, str]) -> dict[str, Runs]:
    return {
        f"{heading}, {budget:g} s": {r: row for r, row in runs.items() if r[:2] == (mode, budget)}
        for mode, heading in headings.items()
        for budget in sorted({run.budget for run in runs if run.mode == mode}, reverse=True)
    }


def _shares(columns: Mapping[str, Runs], holds: Callable[[dict], bool]) -> str:
    rows = [
        [
            name,
            str(sum(map(has, BUGS.values()))),
            *(
                _share((row for run, row in column.items() if has(BUGS[run.bug])), holds)
                for column in columns.values()
            ),
        ]
        for name, has in GROUPS.items()
    ]
    return _table(["", "Bugs", *columns], rows if columns else [])


def _share(rows: Iterable[dict], holds: Callable[[dict], bool]) -> str:
    marks = [holds(row) for row in rows]
    return f"{sum(marks)} of {len(marks)} ({sum(marks) / len(marks):.0%})" if marks else ""


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = (
        "| " + " | ".join(cells) + " |" for cells in (headings, ["---"] * len(headings), *rows)
    )
    return "\n".join(lines) if rows else "Not measured."
