"""Audits the outside libraries, and runs each finding's reproducer. `tests/field/run` starts it."""

import argparse
import shutil
import sys
from pathlib import Path

from adversarial._builtins.library import LIBRARIES
from adversarial._cli import run as fdh_audit
from adversarial._report.files import read_report
from tests.field.confirm import disagreement, every_finding
from tests.field.publish import publish

# No choice of families: each library is audited as its own maintainer would first try it.
OPTIONS = ["--budget", "12"]


def audit(name, folder):
    """What keeps its findings from being published."""
    shutil.rmtree(folder, ignore_errors=True)
    if fdh_audit(["run", "--subject", name, *OPTIONS, "--out", str(folder)]) not in (0, 1):
        return ["its audit did not finish"]
    (subject,) = read_report(folder).subjects
    reasons = ((finding, disagreement(finding, subject)) for finding in every_finding(subject))
    return [f"{finding.stem(name)}: {reason}" for finding, reason in reasons if reason]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="these subjects, and not all")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--publish", action="store_true", help="then rewrite reports/audit")
    parser.add_argument("--resume", action="store_true", help="keep the audits that are confirmed")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(LIBRARIES):
        parser.error(f"no such subject: {', '.join(sorted(unknown))}")

    for name in arguments.names or LIBRARIES:
        mark = arguments.out / name / "confirmed"
        if arguments.resume and mark.exists():
            continue
        mark.unlink(missing_ok=True)
        if problems := audit(name, mark.parent):
            print(f"{name}:", *problems, sep="\n  ", file=sys.stderr)
        else:
            mark.touch()

    needed = LIBRARIES if arguments.publish else arguments.names or LIBRARIES
    if doubtful := [name for name in needed if not (arguments.out / name / "confirmed").exists()]:
        sys.exit(f"not confirmed by direct calls: {', '.join(doubtful)}")
    if arguments.publish:
        publish([read_report(arguments.out / name) for name in LIBRARIES])


if __name__ == "__main__":
    main()
