"""Runs `fdh-audit` on a pair as a user would, and decides whether it has shown the bug."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tests.bugs.catalogue import Pair

OWN_AUDITOR = str(Path(sys.executable).with_name("fdh-audit"))
# mode: the subject, its baseline, and the exit status that a good gate gives
GATES = {
    "gate": ("old", "fixed", 1),
    "gate-old-itself": ("old", "old", 0),
    "gate-fixed-itself": ("fixed", "fixed", 0),
    "gate-reversed": ("fixed", "old", 0),
}


def audit(pair: Pair, auditor: str, seed: int, budget: float) -> dict:
    """`rank` is the place in the report of the first finding that shows the bug."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        subject = audited(auditor, ["--command", pair.old], seed, budget, folder)
        page = (folder / "report.md").read_text()
        findings = sorted(subject["findings"], key=lambda f: page.index(Path(f["trace"]).stem))

        def first_showing(entries: list[dict]) -> int | None:
            return first_witness(pair, [(folder / e["trace"], e["kind"]) for e in entries])

        row = {"rank": None, "findings": len(findings), "sets": subject.get("sets")}
        if (index := first_showing(findings)) is not None:
            return {**row, "rank": index + 1, "ordinary": findings[index]["ordinary"]}
        symptoms = [symptom for finding in findings for symptom in finding["symptoms"]]
        return {**row, "symptom_only": first_showing(symptoms) is not None}


def gate(pair: Pair, mode: str, auditor: str, seed: int, budget: float) -> dict:
    subject, baseline = (getattr(pair, version) for version in GATES[mode][:2])
    flags = ["--command", subject, "--baseline", baseline, "--first"]
    with tempfile.TemporaryDirectory() as scratch:
        return {"status": _run(auditor, flags, seed, budget, Path(scratch)).returncode}


def audited(auditor: str, flags: list[str], seed: int, budget: float, folder: Path) -> dict:
    """The subject's entry in report.json."""
    _run(auditor, flags, seed, budget, folder)
    return json.loads((folder / "report.json").read_text())["subjects"][0]


def first_witness(pair: Pair, failures: Sequence[tuple[Path, str]]) -> int | None:
    """Of these traces, each with its kind of failure, the first that shows the bug.

    It does harm to the old version, and none to the fixed one. This tree's auditor is the judge,
    whoever found the trace.
    """
    traces = [trace for trace, kind in failures if pair.bug.kind in (None, kind)]
    harmful = _harmful(traces, pair.old)
    unfixed = _harmful(harmful, pair.fixed)
    shown = (i for i, (trace, _) in enumerate(failures) if trace in harmful)
    return next((i for i in shown if failures[i][0] not in unfixed), None)


def _harmful(traces: list[Path], command: str) -> list[Path]:
    if not traces:
        return []
    flags = ["--command", command, "--deadline", "1", "--allow-harm", "0"]
    ended = subprocess.run([OWN_AUDITOR, "replay", *traces, *flags], capture_output=True, text=True)
    failed = [trace for trace in traces if f"{trace}: " in ended.stdout]
    was_refused = "nothing was checked" in ended.stderr  # as its docs allow
    if ended.returncode != bool(failed) and not was_refused:
        raise RuntimeError(f"cannot read the replay:\n{ended.stdout}{ended.stderr}")
    return failed


def _run(
    auditor: str, flags: list[str], seed: int, budget: float, folder: Path
) -> subprocess.CompletedProcess:
    limits = ["--seed", str(seed), "--budget", str(budget), "--out", str(folder)]
    ended = subprocess.run([auditor, "run", *flags, *limits], capture_output=True, text=True)
    if ended.returncode not in (0, 1) or not (folder / "report.json").exists():
        raise RuntimeError(f"the audit did not finish:\n{ended.stderr}")
    return ended
