"""Audits the old versions of real bugs blind, and writes reports/bugs.md.

A run that is already in the results is not made again, so a long one can be resumed.
"""

import argparse
import json
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import product
from pathlib import Path

from tests.bugs import trials
from tests.bugs.catalogue import BUGS, HALVES, Pair, prepared, read_manifest
from tests.bugs.loop import loop
from tests.bugs.rates import measured_rates
from tests.bugs.report import Run, rates_table, read_results, write_results
from tests.bugs.subjects import FOLDER

MODES = {
    "audit": "this tree's auditor, or that of --auditor",
    "before": "the same, in the column of the earlier auditor that --auditor names",
    "loop": "the five-line loop",
    "gates": f"all of {', '.join(trials.GATES)}, which may also be named one by one",
    "rates": "sets a second on quick subjects, with the first seed",
    "verify": "each witness harms the old version and not the fixed one",
    "commands": "print each subject's command",
}


def parsed_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="modes:\n" + "\n".join(f"  {mode:10}{text}" for mode, text in MODES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    option = parser.add_argument
    option("names", nargs="*", metavar="BUG", help="these bugs, and not all")
    option("--mode", nargs="+", choices=[*MODES, *trials.GATES], metavar="MODE")
    option("--half", choices=HALVES)
    option("--seeds", nargs="+", type=int, default=[0, 1, 2], metavar="N")
    option("--budget", type=float, default=30.0, metavar="SECONDS")
    option("--jobs", type=int, default=1, metavar="N", help="runs at a time; each needs a core")
    option("--auditor", default=trials.OWN_AUDITOR, metavar="PATH", help="another fdh-audit")
    option("--history", type=Path, metavar="FILE", help="a manifest of the pairs from repositories")
    option("--results", type=Path, default=FOLDER.parents[1] / "reports" / "bugs.json")
    option("--again", action="store_true", help="replace the runs that are in the results")
    parser.set_defaults(mode=["audit", "loop"])
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(BUGS):
        parser.error(f"no such bug: {', '.join(sorted(unknown))}")
    if "before" in arguments.mode and arguments.auditor == trials.OWN_AUDITOR:
        parser.error("the mode 'before' needs --auditor")
    return arguments


def outcome(run: Run, pair: Pair, auditor: str) -> dict:
    if run.mode == "loop":
        return loop(pair, run.seed, run.budget)
    if run.mode in trials.GATES:
        return trials.gate(pair, run.mode, auditor, run.seed, run.budget)
    return trials.audit(pair, auditor, run.seed, run.budget)


def measure(pairs: dict[str, Pair], modes: list[str], arguments: argparse.Namespace) -> list[str]:
    """The runs that did not finish. A whole seed comes first, in case the rest is cut short."""
    done = {} if arguments.again else read_results(arguments.results).runs
    wanted = product(arguments.seeds, modes, pairs)
    runs = [Run(mode, arguments.budget, name, seed) for seed, mode, name in wanted]
    unfinished = []
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        futures = {
            pool.submit(outcome, run, pairs[run.bug], arguments.auditor): run
            for run in runs
            if run not in done
        }
        for future in as_completed(futures):
            run = futures[future]
            if future.exception():
                unfinished.append(f"{run}: {future.exception()}")
                continue
            print(run, json.dumps(future.result()), flush=True)
            write_results(arguments.results, runs={run: future.result()})
    finally:
        pool.shutdown(cancel_futures=True)
    return unfinished


def main() -> None:
    arguments = parsed_arguments()
    modes = [m for mode in arguments.mode for m in (trials.GATES if mode == "gates" else [mode])]
    if "rates" in modes:
        rates = measured_rates(arguments.auditor, arguments.seeds[0], arguments.budget)
        print(rates_table(rates))
        write_results(arguments.results, rates=rates)
    manifest = read_manifest(arguments.history)
    bugs = [BUGS[name] for name in arguments.names or BUGS if modes != ["rates"]]
    bugs = [bug for bug in bugs if arguments.half in (None, bug.half)]
    pairs = {b.name: prepared(b, manifest) for b in bugs if b.glue or b.name in manifest}
    if left_out := [bug.name for bug in bugs if bug.name not in pairs]:
        print(f"left out, since they need --history: {', '.join(left_out)}", file=sys.stderr)

    problems = []
    for name, pair in pairs.items():
        if "commands" in modes:
            print(f"{name}\n  old:   {pair.old}\n  fixed: {pair.fixed}")
        if "verify" in modes and trials.first_witness(pair, [(pair.witness, pair.bug.kind)]) != 0:
            problems.append(f"{name}: its witness does not show the bug")
    measured = [mode for mode in modes if mode not in ("rates", "verify", "commands")]
    problems += measure(pairs, measured, arguments)
    sys.exit("\n".join(problems) or 0)


if __name__ == "__main__":
    main()
