"""Clang and its tools, and the inputs that the fuzz target starts from."""

import os
import shutil
import subprocess
from array import array
from itertools import chain
from pathlib import Path
from random import Random

from tests.support.reference import ROOT
from tests.verification.rounding import FAMILIES

HERE = Path(__file__).parent
CPP = ROOT / "fdh" / "_fast" / "cpp"
CORE_ROOMS = ["base", "exact", "forest", "static", "hull"]
FLAGS = ["-std=c++20", "-ffp-contract=off", f"-I{CPP}", f"-I{HERE}"]
LIBRARIES = ["-lgmpxx", "-lgmp"]
# In the order of `Kind` in fuzz.cpp.
KINDS = ["predicates", "session", "constructions", "locations", "static"]
_MISSING = (
    "This needs Clang 16 or later with its runtime, LLVM's tools and GMP. On Debian: "
    "apt-get install clang-16 libclang-rt-16-dev llvm-16 libgmp-dev"
)


def tool(name):
    """`clang++`, `llvm-cov` or the like, of the newest Clang that is installed."""
    versions = [f"-{number}" for number in range(30, 15, -1)]
    suffix = next((version for version in versions if shutil.which(f"clang++{version}")), "")
    if not shutil.which(name + suffix):
        raise FileNotFoundError(f"No {name}{suffix}. {_MISSING}")
    return name + suffix


def call(*command, **options):
    return subprocess.check_output(list(map(os.fspath, command)), text=True, **options)


def sources(*rooms):
    return [path for room in rooms for path in sorted((CPP / room).glob("*.cpp"))]


def write_program(folder, *own):
    """One source file: the C++ below the bindings, then these files of this folder."""
    names = [*sources(*CORE_ROOMS), *own]
    (folder / "all.cpp").write_text("".join(f'#include "{name}"\n' for name in names))
    return folder / "all.cpp"


def source_line(file, number):
    """It names a place in the lists of exceptions, where a line number would soon be wrong."""
    (path,) = CPP.glob(f"*/{file}")
    line = path.read_text("utf-8").splitlines()[number - 1]
    return f"{file}: {line.partition('//')[0].strip()}"


def write_inputs(folder, kind, count):
    """`count` seeded inputs of one kind; for the predicates, so many cases of each family."""
    rng, first_byte = Random(1), bytes([KINDS.index(kind)])
    if kind == "predicates":
        cases = [[family(rng) for _ in range(count)] for family in FAMILIES.values()]
        inputs = [array("d", chain(*chain(*points))).tobytes() for points in cases]
    else:
        inputs = [rng.randbytes(rng.choice((60, 61, 200, 201, 600, 601))) for _ in range(count)]
    folder.mkdir(exist_ok=True)
    paths = [folder / f"{kind}-{index}" for index in range(len(inputs))]
    for path, content in zip(paths, inputs, strict=True):
        path.write_bytes(first_byte + content)
    return paths
