"""Limits hold in every runtime, and nothing outlives the audit."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from adversarial.families import FAMILIES
from adversarial.subjects._limits import Limits
from tests.support.audits import audited, command, processes_marked

FDH_AUDIT = [sys.executable, "-c", "from adversarial._cli import main; main()"]
PROFILE = json.dumps(json.dumps({"name": "hoarder", "operations": ["insert", "vertices"]}))
HOARDERS = {
    "node": f"""
        require("readline").createInterface({{ input: process.stdin }}).on("line", (line) => {{
          for (const hoard = []; line === "vertices"; ) hoard.push(new Array(1e5).fill(0.5));
          console.log(line === "hello 1" ? {PROFILE} : "ok");
        }});""",
    "java": f"""
        class Hoarder {{ public static void main(String[] none) {{
          for (var lines = new java.util.Scanner(System.in); lines.hasNextLine(); ) {{
            String line = lines.nextLine();
            var hoard = new java.util.ArrayList<long[]>();
            while (line.equals("vertices")) hoard.add(new long[100000]);
            System.out.println(line.equals("hello 1") ? {PROFILE} : "ok");
        }} }} }}""",
}


def wait_for(condition):
    give_up_at = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up_at
        time.sleep(0.05)


@pytest.mark.parametrize(("runtime", "file"), [("node", "hoarder.cjs"), ("java", "Hoarder.java")])
def test_the_memory_cap_works_on_a_collected_heap(fdh_audit, tmp_path, runtime, file):
    if not shutil.which("javac" if runtime == "java" else runtime):
        pytest.skip(f"needs {runtime}")
    (tmp_path / file).write_text(HOARDERS[runtime])
    if runtime == "java":
        subprocess.run(["javac", file], check=True)
    (tmp_path / "a.trace").write_text("fdh-trace 1 exact\ninsert 0 0\nvertices\n")
    start = shlex.join([runtime, file.removesuffix(".java")])
    result = fdh_audit("replay", "a.trace", "--command", start, "--memory", 200)
    assert (result.code, "a.trace: memory: vertices" in result.out) == (1, True)


def test_a_child_that_left_its_process_group_is_ended(monkeypatch, tmp_path):
    monkeypatch.setenv("MARK", str(tmp_path))
    copies = [FAMILIES["copies"]]
    result = audited(command("SleepsAndLeavesChildren"), copies, limits=Limits(deadline=0.2))
    assert [finding.kind for finding in result.findings] == ["hang"]
    wait_for(lambda: not processes_marked(str(tmp_path)))


@pytest.mark.parametrize(
    ("number", "jobs"), [(signal.SIGINT, 1), (signal.SIGTERM, 2), (signal.SIGKILL, 2)]
)
def test_a_signal_leaves_no_process_and_loses_no_finding(tmp_path, number, jobs):
    marks = tmp_path / "marks"
    marks.mkdir()
    arguments = ["run", "--command", command("StopsWhenUnderstood", marks), "--jobs", str(jobs)]
    arguments += ["--family", "collapse-and-regrow", "--budget", "600", "--deadline", "600"]
    environment = {**os.environ, "MARK": str(tmp_path)}
    with subprocess.Popen([*FDH_AUDIT, *arguments], cwd=tmp_path, env=environment) as auditor:
        try:
            wait_for(lambda: any(marks.iterdir()))
        finally:
            auditor.send_signal(number)
    wait_for(lambda: not processes_marked(str(tmp_path)))
    if number != signal.SIGKILL:
        report = json.loads((tmp_path / "fdh-report/report.json").read_text())
        assert (auditor.returncode, report["interrupted"]) == (1, True)
        assert report["subjects"][0]["findings"][0]["kind"] == "wrong"


@pytest.mark.heavy
def test_a_killed_worker_loses_only_its_own_part(tmp_path):
    arguments = ["run", "--command", command("EmptyHullCovers"), "--jobs", "2", "--budget", "4"]
    arguments += ["--family", "collapse-and-regrow"]
    with psutil.Popen([*FDH_AUDIT, *arguments], cwd=tmp_path, stderr=subprocess.PIPE) as auditor:

        def workers():
            return [child for child in auditor.children() if child.children()]

        wait_for(workers)
        workers()[0].kill()
        complaint = auditor.communicate()[1].decode()
    assert (auditor.returncode, "1 of 2 workers" in complaint) == (2, True)
    assert "Traceback" not in complaint
    assert json.loads((tmp_path / "fdh-report/report.json").read_text())["subjects"][0]["findings"]
