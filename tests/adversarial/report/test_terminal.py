"""The terminal shows what a reader needs, and no more."""

import json
import re
from pathlib import Path

import pytest

from adversarial._cli._terminal import show_summary
from tests.adversarial.report.findings import found, inserts, report_of
from tests.support.audits import command, static

SQUARE = inserts("0 0,4 0,4 4,0 4")


def shown(capsys, report):
    show_summary(report, Path("out"))
    return capsys.readouterr().out


def test_a_finding_is_its_points_as_pairs_and_both_answers(capsys):
    finding = found(SQUARE + "remove 4 4;vertices", "0 0 4 0")
    assert shown(capsys, report_of(finding)).splitlines()[2:7] == [
        "    insert    (0, 0) (4, 0) (4, 4) (0, 4)",
        "    remove    (4, 4)",
        "    vertices",
        "    expected  (0, 0) (4, 0) (0, 4)",
        "    actual    (0, 0) (4, 0)",
    ]


@pytest.mark.parametrize(
    ("point", "figures"),
    [
        ("9 9", []),
        ("9.5 9", []),
        ("2 -1e-290", ["under an ulp"]),
        ("2 4.000000000000003", ["3 ulps"]),
    ],
)
def test_ulps_are_given_only_where_they_help(capsys, point, figures):
    text = shown(capsys, report_of(found(f"{SQUARE}covers {point}", "true")))
    assert re.findall(r"(?:under )?\S+ ulps?", text) == figures


def test_skips_take_one_line_and_never_name_an_undeclared_operation(fdh_audit):
    Path("own.py").write_text(
        "from adversarial.subjects import static_subject\nfrom oracles import GrahamHull\n"
        "Hull = static_subject(lambda p: GrahamHull(p).vertices(), flat=False, numbers='int32')"
    )
    lines = "insert 0 0\nvertices\ninsert 0.5 0\ninsert 1 0\ninsert 0 1\narea\ncovers 0 0\nvertices"
    Path("a.trace").write_text(f"fdh-trace 1 exact\n{lines}\n")
    result = fdh_audit("replay", "a.trace", "--subject", "own:Hull")
    _, _, skips = result.out.splitlines()
    assert (result.code, skips.partition(":")[0]) == (0, "  skipped 2 operations")


def test_first_stops_at_one_shrunk_finding_and_says_little(fdh_audit):
    result = fdh_audit("run", "--command", command("TwoFaults"), "--first", "--budget", 600)
    (finding,) = json.loads(Path("fdh-report/report.json").read_text())["subjects"][0]["findings"]
    assert (result.code, finding["minimal"], finding["operations"]) == (1, True, 3)
    lines = result.out.splitlines()
    assert len(lines) <= 17
    assert max(len(line) for line in lines if "replay" not in line) < 200


def test_it_opens_with_a_verdict_for_each_domain(fdh_audit):
    families = ("--family", "near-collinear", "--family", "collapse-and-regrow")
    result = fdh_audit("run", "--command", static("rounds", "empty"), *families, "--rounds", 2)
    assert [" ".join(line.split()) for line in result.out.splitlines()[1:6]] == [
        "small integers: right",
        "ordinary numbers: off by rounding",
        "flat sets: far wrong",
        "extreme numbers: not tried",
        "audited: insert, remove, vertices",
    ]


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("class Hull(list):\n insert = list.append\n contains = list.__contains__", "no geometry"),
        (
            "class Hull(set):\n insert = set.add\n"
            " profile = {'documented_errors': ['No'], 'operations': ['insert', 'vertices']}\n"
            " def vertices(self):\n  assert len(self) < 2, 'No'\n  return list(self)",
            "most requests were refused",
        ),
    ],
)
def test_a_hollow_green_is_called_one(fdh_audit, source, warning):
    Path("own.py").write_text(source)
    options = ("--family", "general-position", "--rounds", 1, "--profile", "duplicates=forbidden")
    result = fdh_audit("run", "--subject", "own:Hull", *options, "--skip-label", "small-integers")
    assert (result.code, f"warning: {warning}" in result.out) == (0, True)
    assert warning in Path("fdh-report/report.md").read_text()


def test_findings_are_printed_though_the_report_cannot_be_written(fdh_audit, monkeypatch):
    def fail(*_):
        raise OSError("the disk is full")

    monkeypatch.setattr("adversarial._cli._run.write_report", fail)
    result = fdh_audit("run", "--command", static("tie"), "--family", "shared-x", "--first")
    assert (result.code, "misses a vertex" in result.out, "full" in result.err) == (2, True, True)
