"""Findings made to order, by the same judge and describer as in an audit."""

import re
from dataclasses import replace
from io import BytesIO
from pathlib import Path

from markdown_it import MarkdownIt

from adversarial._builtins.entry import Reproducer
from adversarial._judge.plan import CLEAR, make_plan
from adversarial._judge.verdict import compare
from adversarial._model.findings import FamilyTally, Report, SubjectReport
from adversarial._model.profile import EVERY_OPERATION, checked_profile
from adversarial._model.trace import parse_trace
from adversarial._triage.describe import finding_of
from adversarial._triage.reproduce import Example
from adversarial._triage.shrinker import Shrunk
from adversarial.subjects._replies import parse_reply
from tests.support.reproducers import run_reproducer

HOSTILE = "<img src=x onerror=alert(1)>|``` [a](b) [bold]\x1b[2J\x00]]>"


def profile_with(**promises):
    return checked_profile({"name": "hull", "operations": EVERY_OPERATION, **promises})


def operations_in(lines, *, floating=True):
    text = f"fdh-trace 1 {'float64' if floating else 'exact'}\n" + lines.replace(";", "\n")
    return parse_trace(BytesIO(text.encode())).operations


def inserts(points):
    return "".join(f"insert {point};" for point in points.split(","))


def found(lines, reply, **promises):
    """The finding for a subject whose reply to the last of `lines` is this text or fault."""
    (finding,) = findings_for(lines, reply, **promises)
    return finding


def findings_for(lines, reply, **promises):
    profile = profile_with(**promises)
    floating = profile.values.floating
    plan = make_plan([CLEAR, *operations_in(lines, floating=floating)], profile)
    if isinstance(reply, str):
        reply = parse_reply(plan.steps[-1].name, reply.encode(), floating=floating)
    replies = [step.expected for step in plan.steps[:-1]]
    failures = [f for f in compare(plan, [*replies, reply]).failures if f.index == len(replies)]
    return [
        replace(finding_of(Example(f, Shrunk(f, True))), families={"copies": 1}) for f in failures
    ]


def report_of(*findings, arguments=("--command", "./hull"), **promises):
    profile = profile_with(**promises).as_json()
    subject = SubjectReport("hull", "1.2", profile, list(arguments), 9, 20, findings=list(findings))
    subject.families = {"copies": FamilyTally(1, 9)}
    return Report("1", [0], 30, ["1/1"], subjects=[subject])


def blocks(folder):
    """The text of the one bug report, and its fenced blocks."""
    (path,) = Path(folder).glob("findings/*.md")
    assert path.with_suffix(".trace").exists()
    tokens = MarkdownIt().parse(path.read_text())
    return path.read_text(), [token.content for token in tokens if token.type == "fence"]


def reproduce(folder, directory):
    """With an interpreter that cannot import fdh."""
    text, (*_, source, command, _) = blocks(folder)
    file = re.search(r"Save this as ([\w.]+\w)", text)[1]
    command = re.sub(r"^python ", "python -S -E ", command)
    return run_reproducer(Reproducer("", file, source, command), directory)
