"""Coverage of the C++.

The native module is built with Clang's source-based coverage, and the Python tests of the native
build run on it. Each condition has two branches, true and false, and so has each operand of `&&`
and `||`. A branch of a template counts as taken if any instance takes it.
"""

import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from collections import Counter
from pathlib import Path

import nanobind

from tests.support.reference import ROOT
from tests.verification.claims import Claim, Kind
from tests.verification.native import toolchain
from tests.verification.native.toolchain import call, tool

UNCOVERED = toolchain.HERE / "uncovered.toml"
FLOOR = 0.95
TESTS = [
    "tests/fdh/fast",
    "tests/fdh/pointfiles/test_bulk.py",
    "tests/fdh/static",
    "tests/fdh/test_batch_queries.py",
    "tests/fdh/test_chains.py",
    "tests/fdh/test_measures.py",
    "tests/fdh/test_any_float_mode.py",
    "tests/fdh/test_contract.py",
    "tests/fdh/test_layers.py",
]


def build(folder):
    """The counters are mapped to their file, so that the child of a fork counts too."""
    source, library = folder / "module.cpp", Path(nanobind.source_dir())
    paths = toolchain.sources(*toolchain.CORE_ROOMS, "python")
    source.write_text("".join(f'#include "{path}"\n' for path in paths))
    includes = nanobind.include_dir(), library.parent / "ext/robin_map/include"
    compiler = [tool("clang++"), *toolchain.FLAGS, "-fPIC", "-fvisibility=hidden"]
    compiler += [f"-I{path}" for path in (*includes, sysconfig.get_path("include"))]
    call(*compiler, "-c", library / "nb_combined.cpp", "-o", folder / "nanobind.o")
    counting = ["-fprofile-instr-generate", "-fcoverage-mapping"]
    counting += ["-mllvm", "-runtime-counter-relocation"]
    call(
        *compiler,
        *counting,
        "-O1",
        "-shared",
        source,
        folder / "nanobind.o",
        "-o",
        folder / "_native.so",
    )
    return folder / "_native.so"


def branches_taken(module, folder):
    """How often each branch was taken, by file, line, columns and outcome."""
    environment = {**os.environ, "LLVM_PROFILE_FILE": str(folder / "counts%c.profraw")}
    options = ["-q", "-m", "not heavy", "-k", "not ExactHull and not pure and not reference_peels"]
    runner = [sys.executable, "-m", "tests.support.with_module", module]
    subprocess.run([*runner, *options, *TESTS], cwd=ROOT, env=environment, check=True)
    call(tool("llvm-profdata"), "merge", folder / "counts.profraw", "-o", folder / "counts")
    export = [tool("llvm-cov"), "export", module, f"-instr-profile={folder / 'counts'}"]
    taken = Counter()
    for function in json.loads(call(*export))["data"][0]["functions"]:
        for line, start, _, end, if_true, if_false, file_index, *_ in function["branches"]:
            path = Path(function["filenames"][file_index])
            if path.is_relative_to(toolchain.CPP):
                taken[path.name, line, start, end, "true"] += if_true
                taken[path.name, line, start, end, "false"] += if_false
    return taken


def run(quick):
    with tempfile.TemporaryDirectory() as folder:
        taken = branches_taken(build(Path(folder)), Path(folder))
    missed = [key for key, count in taken.items() if not count]
    names = {
        f"{toolchain.source_line(file, line)} @{at} {way}" for file, line, at, _, way in missed
    }
    groups = tomllib.loads(UNCOVERED.read_text("utf-8"))["group"]
    explained = {g["why"]: {n for n in names if n.startswith(tuple(g["branches"]))} for g in groups}
    listed = set().union(*explained.values())
    share = 1 - len(missed) / len(taken)
    evidence = [f"{len(taken) - len(missed):,} of {len(taken):,} branches are taken: {share:.1%}."]
    evidence += [f"`{name}` is never taken." for name in sorted(names - listed)]
    yield Claim(
        "The tests take nearly every branch of the C++",
        Kind.MEASURED,
        f"The tests pass, and take at least {FLOOR:.0%} of the branches. Each other one is listed "
        "with a reason in `tests/verification/native/uncovered.toml`.",
        share >= FLOOR and names <= listed,
        " ".join(evidence),
        "A branch that runs is not thereby checked. Code for other processors, and for Python "
        "without a GIL, is not compiled here. Paths of exceptions are not counted as branches.",
        [{"Not taken": len(found), "Why": why} for why, found in explained.items() if found],
    )
