"""The bugs of bugs.toml, and the two subjects of each."""

import json
import shlex
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tests.bugs.subjects import FOLDER, release_command

HALVES = ("tuning", "held-out")
CAUSES = ("floating point", "logic")  # an overflow of integers counts as logic


@dataclass(frozen=True)
class Bug:
    name: str
    project: str
    report: str
    cause: str
    half: str
    old: str  # a release, or a commit
    fixed: str
    glue: str | None = None  # its table in glue.toml, if a registry has both versions
    kind: str | None = None  # of failure, where the two versions differ by other fixes too
    was_known: bool = False  # its points had been seen before the halves were drawn


class Pair(NamedTuple):
    """A bug that is ready to run. `old` and `fixed` are for `--command`."""

    bug: Bug
    old: str
    fixed: str
    witness: Path


BUGS = {
    name: Bug(name, **row)
    for name, row in tomllib.loads((FOLDER / "bugs.toml").read_text()).items()
}


def read_manifest(path: Path | None) -> dict[str, dict[str, str]]:
    """The bugs that need a repository's history, whose code is not in this project.

    Under each bug's name it has `witness`, the path of a trace, and `old` and `fixed`. Those are
    commands that build the subject with the helpers of the tree that they are run in, and print
    its command line.
    """
    return json.loads(path.read_text()) if path else {}


def prepared(bug: Bug, manifest: dict[str, dict[str, str]]) -> Pair:
    if bug.glue:
        old, fixed = (shlex.join(release_command(bug.glue, v)) for v in (bug.old, bug.fixed))
        return Pair(bug, old, fixed, FOLDER / "witnesses" / f"{bug.name}.trace")
    entry = manifest[bug.name]
    old, fixed = (
        subprocess.check_output(shlex.split(entry[key]), cwd=FOLDER.parents[1], text=True).strip()
        for key in ("old", "fixed")
    )
    return Pair(bug, old, fixed, Path(entry["witness"]))
