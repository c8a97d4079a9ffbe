"""A point file as a family."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import fdh
from adversarial._errors import AuditError
from adversarial.families._script import Family, Script
from adversarial.families._workloads import point_family

MOST_POINTS = 10_000  # in one trace


def file_families(paths: Sequence[Path], reading: dict[str, Any]) -> tuple[list[Family], list[str]]:
    """A family for each file, and the notes that the user should see."""
    families: dict[str, Family] = {}
    notes = []
    for path in dict.fromkeys(paths):
        try:
            table = fdh.read_points(path, **reading)
        except (fdh.PointFileError, OSError) as error:
            raise AuditError(str(error)) from None
        if not len(table):
            raise AuditError(f"{path} holds no points")
        name = f"points:{path.name}"
        name = f"points:{path}" if name in families else name
        families[name] = replace(point_family(name, ()), write=partial(_write, table=table))
        notes += [f"{path.name}: {note}" for note in table.notes]
        if len(table) > MOST_POINTS:
            notes.append(f"{path.name}: each trace takes {MOST_POINTS:,} of {len(table):,} points")
    return list(families.values()), notes


def _write(script: Script, table: "fdh.PointTable") -> None:
    rows = sorted(script.rng.sample(range(len(table)), min(len(table), MOST_POINTS)))
    point_family("", table.exact(rows)).write(script)
