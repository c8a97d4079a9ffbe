import json
import shlex
from pathlib import Path

import pytest

from adversarial._cli import run
from adversarial._model.trace import CORPUS
from adversarial.families import FAMILIES
from tests.support.audits import command
from tests.support.builds import hide_native_build
from tests.support.reference import ROOT

BROKEN = """
from fdh import ExactHull

class Hull(ExactHull):
    profile = {"numbers": "exact", "operations": ["insert", "remove", "vertices"]}

    def remove(self, point):
        while self.discard(point):
            print("noise on stdout")
"""
ONCE = ("--rounds", 1, "--budget", 600)


def report(folder="fdh-report"):
    return json.loads(Path(folder, "report.json").read_text())


def test_both_builds_pass_on_a_point_file(fdh_audit):
    points = ROOT / "examples/points/trees.csv"
    result = fdh_audit("run", "--points", points, "--family", "points", *ONCE)
    assert result.code == 0
    assert report()["format"] == 1
    assert [(s["name"], s["findings"]) for s in report()["subjects"]] == [
        ("exact", []),
        ("fast", []),
    ]
    for subject in report()["subjects"]:
        assert subject["checked"] > 0
        assert f"{subject['name']}: {subject['checked']:,} answers compared" in result.out


@pytest.mark.differential
@pytest.mark.parametrize("subject", ["exact", "fast@2", "fast-batch"])
def test_the_corpus_replays(fdh_audit, subject):
    result = fdh_audit("replay", "--subject", subject)
    assert result.code == 0
    assert f"in {len(list(CORPUS.rglob('*.trace')))} traces, no findings" in result.out


@pytest.mark.parametrize("target", ["broken:Hull", "broken.py:Hull"])
def test_a_broken_hull_gives_exit_1_and_a_trace_that_replays(fdh_audit, target):
    Path("broken.py").write_text(BROKEN)
    result = fdh_audit("run", "--subject", target, "--family", "copies", "--out", "a b", *ONCE)
    assert result.code == 1
    finding = report("a b")["subjects"][0]["findings"][0]
    assert (finding["kind"], finding["operations"]) == ("wrong", 6)
    printed = next(line for line in result.out.splitlines() if "fdh-audit replay" in line)
    wrong = f"expected {finding['expected']}, got {finding['actual']}"
    replayed = fdh_audit(*shlex.split(printed)[1:])
    assert (replayed.code, f"wrong: vertices: {wrong}" in replayed.out) == (1, True)
    assert fdh_audit("replay", Path("a b", finding["trace"]), "--subject", "exact").code == 0


def test_shards_merge_into_the_whole_and_jobs_change_nothing(fdh_audit):
    campaign = ["run", "--command", command("Default"), "--rounds", 3, "--budget", 600]
    campaign += ["--family", "copies", "--family", "shared-x", "--family", "points"]
    campaign += ["--points", ROOT / "examples/points/trees.csv"]
    for out, *options in [["whole"], ["jobs", "--jobs", 2]] + [
        [f"shard{k}", "--shard", f"{k}/2"] for k in (1, 2)
    ]:
        assert fdh_audit(*campaign, "--out", out, *options).code == 0
    assert fdh_audit("merge", "shard1", "shard2", "--out", "merged").code == 0
    tallies = [report(out)["subjects"][0]["families"] for out in ("whole", "jobs", "merged")]
    assert tallies[0] == tallies[1] == tallies[2] != report("shard1")["subjects"][0]["families"]

    assert "missing shards of Default, seed 0: 2/2" in fdh_audit("merge", "shard1").out
    twice = fdh_audit("merge", "shard1", "shard1")
    assert (twice.code, "counted twice" in twice.err) == (2, True)


def test_merged_findings_keep_their_traces(fdh_audit):
    campaign = ["run", "--command", command("EmptyHullCovers"), "--family", "collapse-and-regrow"]
    for seed in (1, 2):
        assert fdh_audit(*campaign, *ONCE, "--seed", seed, "--out", seed).code == 1
    assert fdh_audit("merge", 1, "2/report.json").code == 1
    (finding,) = report()["subjects"][0]["findings"]
    assert finding["families"] == {"collapse-and-regrow": 2}
    assert Path("fdh-report", finding["trace"]).read_text().endswith("covers 0 0 -> false\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run --subject nobody", "no subject 'nobody'"),
        ("run --subject exact@x", "no subject"),
        ("run --subject exact@3", "power of two"),
        ("run --subject absent:Hull", "No module named 'absent'"),
        ("run --command ./absent", "cannot start"),
        ("run --command true", "did not start"),
        ("run --command cat", "must be one JSON object"),
        ("run --command ''", "the command is empty"),
        ('run --command "a \'"', "cannot read the command"),
        ("run --family nothing", "no family"),
        ("run --budget nan", "above 0"),
        ("run --shard 3/2", "K/N"),
        ("run --points absent.csv", "absent.csv"),
        ("run --points empty", "holds no points"),
        ("run --out empty", "cannot write"),
        ("run --nonsense", "--help"),
        ("replay absent.trace", "cannot read"),
        ("replay .", "no .trace file"),
        ("merge absent", "cannot read"),
        ("merge empty", "is not a report"),
    ],
)
def test_a_wrong_call_is_one_line_and_exit_2(fdh_audit, arguments, message):
    Path("empty").touch()
    result = fdh_audit(*shlex.split(arguments))
    assert (result.code, len(result.err.splitlines())) == (2, 1)
    assert message in result.err


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("insert 0 0\ncovers 0 0 -> false", "line 3: the trace is wrong"),
        ("remove 0 0", "line 2: this point is not there"),
        ("extreme 1 0", "line 2: an empty hull"),
        ("insert 0 0", "nothing was checked"),
    ],
)
def test_a_useless_trace_accuses_no_one(fdh_audit, lines, message):
    Path("a.trace").write_text(f"fdh-trace 1 exact\n{lines}\n")
    result = fdh_audit("replay", "a.trace", "--command", command("Default"))
    assert (result.code, message in result.err) == (2, True)


def test_a_fault_of_our_own_is_exit_2(monkeypatch, capsys):
    monkeypatch.setattr("adversarial._cli._replay.load_traces", lambda paths: 1 / 0)
    assert run(["replay"]) == 2
    assert "not in the subject" in capsys.readouterr().err


def test_without_the_native_build_the_default_says_so(fdh_audit, monkeypatch):
    hide_native_build(monkeypatch)
    result = fdh_audit("replay", CORPUS / "thirds.trace")
    assert (result.code, "leaving out the subject fast" in result.err) == (0, True)
    assert fdh_audit("replay", "--subject", "fast").code == 2


def test_the_listings(fdh_audit, monkeypatch):
    assert [line.split()[0] for line in fdh_audit("families").out.splitlines()] == list(FAMILIES)
    assert Path(fdh_audit("helpers").out.strip(), "fdh_subject.hpp").is_file()
    monkeypatch.setenv("PATH", "")
    listing = fdh_audit("subjects").out
    assert listing.split()[:2] == ["exact", "available"]
    assert "npm install d3-polygon" in listing
