"""The libraries in R, Octave, Perl and the shell, each served through its interpreter."""

import shutil
import subprocess

from adversarial._builtins import python
from adversarial._builtins.library import Library, render
from adversarial._builtins.reproducers import HowToRun, literal
from adversarial._model.numerals import Point

# language: (the interpreter, its flag for a program's text, the suffix of a program's file)
_INTERPRETERS = {
    "r": (["Rscript", "--vanilla"], "-e", "R"),
    "octave": (["octave-cli", "--norc", "--no-history", "--quiet"], "--eval", "m"),
    "perl": (["perl"], "-e", "pl"),
    "bash": (["bash"], "-c", "sh"),
}

command = python.command


def missing(library: Library) -> str | None:
    interpreter, flag, _ = _INTERPRETERS[library.language]
    found = shutil.which(interpreter[0]) is not None
    if found and library.probe:
        probe = subprocess.run([*interpreter, flag, library.probe], capture_output=True)
        found = probe.returncode == 0
    return None if found else f"apt install {library.package}"


def how_to_run(library: Library, version: str) -> HowToRun:
    interpreter, _, suffix = _INTERPRETERS[library.language]
    file = f"repro.{suffix}"
    return HowToRun(file, " ".join([*interpreter, file]), f"apt install {library.package}")


class InterpreterError(Exception):
    """An error in the library's own language, with its text."""


class Interpreter:
    """It prints its version. Then for each line of coordinates, it prints those of the hull."""

    def __init__(self, library: Library) -> None:
        interpreter, flag, _ = _INTERPRETERS[library.language]
        self._language = library.language
        self._command = [*interpreter, flag, render(f"{library.language}-subject", library)]
        self._start()

    def hull(self, points: list[Point]) -> list[tuple[float, float]]:
        if self._process.poll() is not None:
            self._start()
        assert self._process.stdin is not None
        numbers = (literal(value, self._language) for point in points for value in point)
        print(*numbers, file=self._process.stdin, flush=True)
        line = self._line()
        if line.startswith("error"):
            raise InterpreterError(line.removeprefix("error").strip())
        values = [float(word) for word in line.split()]
        return list(zip(values[::2], values[1::2], strict=True))

    def _start(self) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, text=True)
        self.version = self._line().strip()

    def _line(self) -> str:
        assert self._process.stdout is not None
        line: str = self._process.stdout.readline()
        if not line:
            raise InterpreterError(f"{self._command[0]} ended with status {self._process.wait()}")
        return line
