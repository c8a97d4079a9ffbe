"""reports/power.md, from the measured rows. Every figure in it is computed here."""

import math
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Template

from adversarial._model.findings import SHORT_TRACE
from tests.power import races, rates, stress, trials
from tests.power.races import Row

TUNING, HELD_OUT, OUTSIDE = "Tuning half", "Held-out half", "Outside programs"
OTHER_SHAPES = "Half hulls, envelopes and windows"
_TEMPLATE = Path(__file__).with_name("power.md.jinja")
_SLOW = 1.0  # seconds
Figures = dict[str, object]


def report_text(results: Mapping[str, Any]) -> str:
    raced = results.get("races", {})
    later = [
        (name, row["stress"], row["auditor"])
        for rows in raced.values()
        for name, row in rows.items()
        if is_later(row)
    ]
    return Template(_TEMPLATE.read_text(), trim_blocks=True, keep_trailing_newline=True).render(
        race_table=_table(raced, race_figures),
        later=later,
        finding_table=_table(results.get("findings", {}), finding_figures),
        pair_table=_table(results.get("pairs", {}), pair_figures),
        common_table=_table(results.get("common_pairs", {}), pair_figures),
        rates=results.get("rates", {}),
        costs=results.get("costs", {}),
        races=races,
        rate_seconds=rates.SECONDS,
        stress_answers=trials.STRESS_BATCHES * 2 * stress.UPDATES * stress.CASES,
    )


def is_later(row: Row) -> bool:
    """Whether the stress test kills it, and the auditor does so later or never."""
    return row["stress"] is not None and (row["auditor"] or math.inf) > row["stress"]


def race_figures(rows: Sequence[Row]) -> Figures:
    by_stress = [row for row in rows if row["stress"]]
    by_both = [row for row in by_stress if row["auditor"]]
    slow = [row for row in by_both if row["stress"] > _SLOW]
    shares = sorted(row["auditor"] / row["stress"] for row in slow)
    return {
        "Programs": len(rows),
        "Killed by the stress test": len(by_stress),
        "Killed by the auditor": sum(bool(row["auditor"]) for row in rows),
        "By the stress test alone": len(by_stress) - len(by_both),
        "By the auditor alone": sum(bool(row["auditor"] and not row["stress"]) for row in rows),
        "By both, but later by the auditor": sum(map(is_later, by_both)),
        "The auditor's time over the stress test's, median": _median(
            [row["auditor"] / row["stress"] for row in by_both], ".2f"
        ),
        "The same, for each that takes the stress test over 1 s": ", ".join(
            f"{share:.2g}" for share in shares
        )
        or "none does",
    }


def finding_figures(rows: Sequence[Row]) -> Figures:
    counts = [len(row["operations"]) for row in rows]
    lengths = [length for row in rows for length in row["operations"]]
    return {
        "Programs that the auditor kills": len(rows),
        "With exactly one finding": _share(count == 1 for count in counts),
        "With one to three": _share(count in (1, 2, 3) for count in counts),
        "Findings for one fault, median": _median(counts, "g"),
        "With none in so short an audit": counts.count(0),
        "Most findings for one fault": max(counts, default=0),
        "Operations in a finding, median": _median(lengths, "g"),
        f"Findings of over {SHORT_TRACE} operations": ", ".join(
            str(length) for length in sorted(lengths) if length > SHORT_TRACE
        )
        or "none",
        "Findings whose shrinking ran to its end": _share(_each(rows, "minimal")),
        "Findings that fail in a fresh process": _share(_each(rows, "fresh")),
    }


def pair_figures(rows: Sequence[Row]) -> Figures:
    return {
        "Each fault has a finding of its own": _share(row["as_findings"] for row in rows),
        "Each has a finding or a listed symptom": _share(row["with_symptoms"] for row in rows),
        "Symptoms that still fail once their finding's fault is fixed": _share(
            _each(rows, "still_fail")
        ),
        "More than four findings": _share(row["findings"] > 4 for row in rows),
    }


def _each(rows: Sequence[Row], key: str) -> Iterable[bool]:
    return (value for row in rows for value in row[key])


def _share(outcomes: Iterable[bool]) -> str:
    values = list(outcomes)
    return f"{sum(values)} of {len(values)} ({sum(values) / len(values):.0%})" if values else ""


def _median(values: Sequence[float], form: str) -> str:
    return format(statistics.median(values), form) if values else ""


def _table(
    groups: Mapping[str, Mapping[str, Row]], figures_of: Callable[[Sequence[Row]], Figures]
) -> str:
    columns = {name: figures_of(list(rows.values())) for name, rows in groups.items() if rows}
    if not columns:
        return "Not measured."
    labels = next(iter(columns.values()))
    rows = [["", *columns], ["---", *["---:"] * len(columns)]]
    rows += ([label, *(str(column[label]) for column in columns.values())] for label in labels)
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
