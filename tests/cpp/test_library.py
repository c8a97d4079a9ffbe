"""The C++ library inside a user's project, under flags and modes that would spoil it."""

import os
import platform
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support.cpp_library import CppHull

pytestmark = [pytest.mark.heavy, pytest.mark.no_cover]

IS_X86 = platform.machine() == "x86_64"
NATIVE = "-march=native" if IS_X86 else "-mcpu=native"
LTO = "CMAKE_INTERPROCEDURAL_OPTIMIZATION=ON"
PARTS_OF_FAST_MATH = (
    "-ffinite-math-only -fassociative-math -freciprocal-math -fno-signed-zeros -fno-trapping-math"
)


class Project(NamedTuple):
    flags: str
    settings: tuple[str, ...] = ()
    compiler: str = os.environ.get("CXX", "c++")
    emulator: tuple[str, ...] = ()


CLANG = shutil.which("clang++") or "clang++-16"
EVERYTHING = f"-Ofast -ffast-math {PARTS_OF_FAST_MATH} -ffp-contract=fast"
# Each costs half a minute, so every change gets the first, and the nightly run all.
PROJECTS = {
    "everything": Project(f"{EVERYTHING} {NATIVE}", (LTO, "BY_FETCH_CONTENT=ON")),
    "plain": Project("", ("CMAKE_BUILD_TYPE=Release", "FDH_WARNINGS_AS_ERRORS=ON")),
    "fast-math": Project("-O2 -ffast-math"),
    "fast-math-unoptimised": Project("-O0 -fno-inline -ffast-math", ("CMAKE_UNITY_BUILD=ON",)),
    "finite-math": Project("-O2 -ffinite-math-only"),
    "native": Project(f"{NATIVE} -ffp-contract=fast", ("CMAKE_BUILD_TYPE=Release",)),
    "lto": Project("-O2 -flto", (LTO,)),
    "shared": Project("-O2 -frounding-math", ("BUILD_SHARED_LIBS=ON",)),
    "x87": Project("-O2 -mfpmath=387 -fsingle-precision-constant", compiler="x86_64-linux-gnu-g++"),
    "clang": Project(f"{EVERYTHING} {NATIVE} -stdlib=libc++", (LTO,), CLANG),
    "sanitizers": Project("-fsanitize=address,undefined -fno-sanitize-recover=all"),
    "thread-sanitizer": Project("-fsanitize=thread"),
    "aarch64": Project(
        EVERYTHING,
        (LTO, "CMAKE_SYSTEM_NAME=Linux", "CMAKE_SYSTEM_PROCESSOR=aarch64"),
        "aarch64-linux-gnu-g++",
        ("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"),
    ),
}


def run(*command):
    ended = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def build(project, folder):
    for tool in ("cmake", project.compiler, *project.emulator[:1]):
        if not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    settings = [f"CMAKE_CXX_COMPILER={project.compiler}", f"CMAKE_CXX_FLAGS={project.flags}"]
    definitions = [f"-D{setting}" for setting in (*settings, *project.settings)]
    run("cmake", "-S", Path(__file__).parent, "-B", folder, *definitions)
    run("cmake", "--build", folder)


def look_into_library(folder, tool, *options):
    """With the `nm` or the `objdump` that CMake found for the compiler."""
    path = re.search(rf"CMAKE_{tool}:FILEPATH=(.*)", (folder / "CMakeCache.txt").read_text())[1]
    return run(path, "-C", *options, folder / "fdh" / "libfdh.a")


def assert_nothing_is_fused(folder):
    """Fusing voids the proofs of the filters, but seldom changes an answer, so read the code.

    Under link-time optimisation there would be no code yet.
    """
    functions = look_into_library(folder, "OBJDUMP", "-d").split("\n\n")
    predicate = "".join(f for f in functions if re.match(r".*(::orientation|estimate_cross)\(", f))
    assert re.search(r"mul[sp]d|fmul", predicate)
    assert re.findall(r"fn?m(?:add|sub|l[as])\w*", predicate) == []


def assert_no_arithmetic_is_shared(folder):
    """The linker may take the user's copy of an inline function, unless it has types of ours."""
    symbols = look_into_library(folder, "NM")
    assert "fdh::Hull::insert" in symbols
    shared = [name for name in re.findall(r" W (.*)", symbols) if "fdh::" not in name]
    # A container of doubles only moves them.
    assert [name for name in shared if "double" in name and "allocator<double>" not in name] == []


@pytest.mark.parametrize(
    "name",
    [
        name if name == "everything" else pytest.param(name, marks=pytest.mark.slow)
        for name in PROJECTS
    ],
)
def test_no_flag_and_no_mode_changes_an_answer(name, tmp_path):
    project = PROJECTS[name]
    build(project, tmp_path)

    modes = run(*project.emulator, tmp_path / "api").split()
    assert {"default", "fast-math", "upward", "traps"} <= set(modes)

    subject = CppHull([*project.emulator, tmp_path / "subject"])
    subject.assert_right("2")  # in the mode that its own flags set
    for mode in modes:
        subject.assert_right(FDH_TEST_MODE=mode)

    assert_nothing_is_fused(tmp_path)
    assert_no_arithmetic_is_shared(tmp_path)
