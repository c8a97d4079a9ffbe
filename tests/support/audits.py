"""Start the planted subjects, and audit them."""

import shlex
import sys
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from unittest import mock

import psutil

from adversarial._search.audit import audit
from adversarial._search.search import Campaign
from adversarial.families import FAMILIES
from adversarial.subjects._catalogue import command_launch
from adversarial.subjects._limits import Limits

SUBJECTS = Path(__file__).with_name("subjects")
SHORT = [family for family in FAMILIES.values() if not family.long]
AMPLE = 600  # seconds; these searches end by count, so the machine's speed changes no result
LIMITS = Limits(deadline=0.5, memory_mb=128)


def planted(module):
    """The subjects of `faulty` or `lawful` by name, less the bases that only group them."""
    with mock.patch.object(sys, "path", [str(SUBJECTS), *sys.path]):
        members = vars(import_module(module))
    return {
        name: member
        for name, member in members.items()
        if getattr(member, "__module__", None) == module
        and name not in ("Faulty", "Crashing", "Garbling")
    }


def command(name, *arguments):
    return shlex.join([sys.executable, "-S", str(SUBJECTS), name, *map(str, arguments)])


def audited(text, families=SHORT, rounds=1, limits=LIMITS, until_found=False, budget=AMPLE):
    found = []
    campaign = Campaign(families, 0, budget, limits, rounds=rounds)

    def display(*_):
        return nullcontext(lambda family, answers, new: found.append(new))

    def stop():
        return until_found and any(found)

    (result,) = audit([command_launch(text)], campaign, stop=stop, display=display).subjects
    assert result.error is None
    return result


def processes_marked(mark):
    """Those that are alive with `mark` as the value of some variable."""
    return [
        process
        for process in psutil.process_iter(["environ", "status"])
        if mark in (process.info["environ"] or {}).values()
        and process.info["status"] != psutil.STATUS_ZOMBIE
    ]


def static(*faults):
    """The command of a static hull with these faults."""
    return shlex.join([sys.executable, "-S", str(SUBJECTS / "static.py"), *faults])
