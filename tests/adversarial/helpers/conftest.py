import os
import shutil
import subprocess
import sys
from functools import cache

import pytest

from adversarial._builtins.library import HELPERS
from adversarial._compiler import compiler

STRICT = ["-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]


@pytest.fixture(scope="session")
def cxx():
    """Runs the compiler with the helper in reach."""

    def compile_with(*arguments):
        _tool(compiler()[0])
        command = [*compiler(), *STRICT, f"-I{HELPERS}", *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    return compile_with


def _tool(name):
    if not shutil.which(name):
        pytest.skip(f"needs {name}")
    return name


def _compile(*command, cwd=None):
    result = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert result.returncode == 0, result.stderr


@pytest.fixture(scope="session")
def build(cxx, tmp_path_factory):
    """Compiles a source in any helper's language, and gives the command that runs it."""

    @cache
    def command_of(source):
        folder = tmp_path_factory.mktemp("helpers")
        built = folder / source.name.replace(".", "-")
        if source.suffix == ".cjs":
            return ["env", f"NODE_PATH={HELPERS}", _tool("node"), str(source)]
        if source.suffix == ".py":  # -S, so that it can use the standard library alone
            python = os.environ.get("FDH_OLD_PYTHON", sys.executable)
            return ["env", f"PYTHONPATH={HELPERS}", python, "-S", "-B", str(source)]
        if source.suffix == ".java":
            strict = ["--release", "11", "-Xlint:all", "-Werror", "-J-XX:TieredStopAtLevel=1"]
            _compile(_tool("javac"), *strict, "-d", folder, "-sourcepath", HELPERS, source)
            return ["java", "-XX:TieredStopAtLevel=1", "-cp", str(folder), source.stem]
        if source.suffix == ".rs":
            for each in (source, HELPERS / "fdh_subject.rs"):
                shutil.copy(each, folder)
            _compile(
                _tool("rustc"), "--edition=2021", "-Dwarnings", "-o", built, source.name, cwd=folder
            )
        else:
            result = cxx(source, "-g1", "-o", built)
            assert result.returncode == 0, result.stderr
        return [str(built)]

    return command_of


LANGUAGES = [
    "cpp",
    "cjs",
    "py",
    *(pytest.param(s, marks=pytest.mark.heavy) for s in ("java", "rs")),
]


@pytest.fixture(scope="module", params=LANGUAGES)
def program(request, build):
    """The command that runs the test module's SOURCE, in each language."""
    source = request.module.SOURCE
    stem = source.name.title() if request.param == "java" else source.name
    return build(source.with_name(f"{stem}.{request.param}"))
