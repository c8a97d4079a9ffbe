"""Rewrite reports/benchmarks.md: `python -m tests.measure.benchmarks`, on an idle machine.

It runs the part of `fdh-audit bench` that takes minutes, and records the commit. At the deadline it
keeps what has been measured. Other options go to `fdh-audit bench`.
"""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from adversarial._bench.results import Results
from adversarial._bench.tables import figures_page
from fdh._fast import _native

ROOT = Path(__file__).parents[2]
EXPERIMENTS = "static polygon rounds queries build calls memory cluster mixes"
MEASURED_CODE = ["fdh", "adversarial/_bench", "CMakeLists.txt"]
INTERRUPTED = 130
STOPPED = " It was stopped before its last experiments."
BUSY = " **The machine was busy: any time above a millisecond includes waiting for a core.**"
INTRODUCTION = """\
# Benchmarks

Every figure here is from one run, on the code of commit {commit}. `make benchmarks` repeats it:

    fdh-audit bench {options}

[The method](../docs/benchmarking.md#method) has a page of its own, and
[the raw results](benchmarks/results.json) are beside this one. The paper's trees, the other
mixes, scaling and the slowest single operations are in [the last full run](benchmarks-full.md),
of older code.

The machine is a shared one. The same work can differ twofold between runs, so a ratio near its
target decides little. There is one seed. At the end the load average was {load:.1f} on {cores}
cores, of which the run itself is 1.{caveats}"""


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True).strip()


def measured_commit():
    """Exits unless the code that would run is that of the commit."""
    if git("status", "--porcelain", "--", *MEASURED_CODE):
        sys.exit("Commit first: the report names the commit that it measured.")
    newest = max(path.stat().st_mtime for path in (ROOT / "fdh/_fast/cpp").rglob("*pp"))
    if Path(_native.__file__).stat().st_mtime < newest:
        sys.exit("The native module is older than its sources: run `make benchmarks`.")
    return git("rev-parse", "--short", "HEAD")


def run_bench(options, folder, seconds):
    program = [sys.executable, "-c", "from adversarial._cli import main; main()", "bench"]
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    with subprocess.Popen([*program, *options, "--out", folder]) as bench:
        try:
            return bench.wait(seconds)
        except subprocess.TimeoutExpired:
            bench.send_signal(signal.SIGINT)
            return bench.wait()


def write_report(folder, out, introduction):
    kept = out / "benchmarks"
    kept.mkdir(parents=True, exist_ok=True)
    for stale in kept.glob("*.png"):
        stale.unlink()
    for path in (folder / "results.json", *folder.glob("*.png")):
        shutil.copyfile(path, kept / path.name)
    plots = {path.stem: f"benchmarks/{path.name}" for path in folder.glob("*.png")}
    _, figures = figures_page(Results.load(kept / "results.json"), plots).split("\n", 1)
    (out / "benchmarks.md").write_text(f"{introduction}\n{figures}", "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--minutes", type=float, default=9, help="the deadline")
    parser.add_argument("--experiments", default=EXPERIMENTS, help="names, with spaces between")
    parser.add_argument("--out", type=Path, default=ROOT / "reports")
    own, others = parser.parse_known_args()
    names = own.experiments.split()
    if "cluster" in names and not os.environ.get("FDH_DATA"):
        sys.exit("Set FDH_DATA to the folder that holds cluster/*.arff.")
    options = [word for name in names for word in ("--experiment", name)] + ["--mix", "1", *others]
    commit = measured_commit()
    with tempfile.TemporaryDirectory() as folder:
        status = run_bench(options, folder, 60 * own.minutes)
        if not Path(folder, "figures.md").exists():
            sys.exit(status)
        load, cores = os.getloadavg()[1], os.cpu_count()
        introduction = INTRODUCTION.format(
            commit=commit,
            options=" ".join(options),
            load=load,
            cores=cores,
            caveats=STOPPED * (status == INTERRUPTED) + BUSY * (load > cores),
        )
        write_report(Path(folder), own.out, introduction)
    sys.exit(0 if status == INTERRUPTED else status)


if __name__ == "__main__":
    main()
