"""Chooses the mutants, and builds them into programs that the user's cache keeps.

No mutant is picked by hand. Each hull's candidates are taken from the five kinds in turn, in the
order of their names, which end in a hash. One is passed over if it does not compile, or if its
object code is the original's or an earlier mutant's. Some that remain still behave as the original
does, and no test can kill those. `python -m tests.power.mutants` builds all, and counts them.
"""

import functools
import os
import platform
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

import adversarial
from adversarial._compiler import compiler, compiler_version
from tests.power.mutation import (
    HULLS,
    KINDS,
    SHAPES,
    SOURCES,
    Mutant,
    candidates,
    digest,
    mutated_source,
)

__all__ = ["HULLS", "KINDS", "SHAPES", "Mutant", "build", "mutants", "mutants_of", "shape_mutants"]

MUTANTS_PER_HULL, MUTANTS_PER_SHAPE = 87, 15
_HELPERS = Path(adversarial.__file__).with_name("helpers")
_FLAGS = ("-std=c++17", "-O2", "-ffp-contract=off", "-pipe", "-Werror=return-type")


class CompileError(Exception):
    """The compiler refused a source; the message is what it printed."""


@functools.cache
def _cache() -> Path:
    """A folder for this compiler and this header, so a file's name need only tell its source."""
    header = (SOURCES / "hulls.hpp").read_text()
    identity = [*compiler(), compiler_version(), platform.machine(), *_FLAGS, header]
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = home / "fdh" / f"power-{digest(repr(identity))[:16]}"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _compiled(name: str, *arguments: str | Path, source: str = "") -> Path:
    """The compiler's output under this name. A refusal of the source is remembered as well."""
    output, refusal = _cache() / name, _cache() / f"{name}.refused"
    if refusal.exists():
        raise CompileError(refusal.read_text())
    if not output.exists():
        with tempfile.TemporaryDirectory(dir=_cache()) as folder:
            fresh = Path(folder, name)
            command = [*compiler(), *_FLAGS, *arguments, "-o", fresh]
            done = subprocess.run(command, input=source, capture_output=True, text=True)
            if done.returncode == 0:
                fresh.replace(output)
            elif "<stdin>:" in done.stderr and "fatal error" not in done.stderr:
                refusal.write_text(done.stderr)
                raise CompileError(done.stderr)
            else:  # A full disk or a killed compiler must not change the choice of mutants.
                raise RuntimeError(f"the compiler failed: {done.stderr}")
    return output


def _object_file(source: str, *flags: str) -> Path:
    """The source goes in on stdin, so that no file name gets into the object code."""
    if '"shapes.hpp"' in source:
        source += f"// {digest((SOURCES / 'shapes.hpp').read_text())}"
    name = f"{digest(repr((source, flags)))[:24]}.o"
    arguments = (f"-I{SOURCES}", f"-I{_HELPERS}", *flags, "-x", "c++", "-c", "-")
    return _compiled(name, *arguments, source=source)


def build(hull: str, *planted: Mutant) -> Path:
    """The program of a hull with these mutants planted together; with none, the correct hull.

    ValueError if two change the same text, and CompileError if they do not compile together.
    """
    unit = _object_file(mutated_source(hull, *planted))
    # A change to the protocol helper compiles only the driver anew.
    helper = digest((_HELPERS / "fdh_subject.hpp").read_text())
    driver = _object_file(f"{(SOURCES / 'driver.cpp').read_text()}// {helper}", f"-DSERVE_{hull}")
    return _compiled(f"{hull}-{digest(unit.name + driver.name)[:24]}", unit, driver)


def _distinct(hull: str, kind: str, seen: set[bytes]) -> Iterator[Mutant]:
    for mutant in sorted(candidates(hull), key=lambda mutant: mutant.name):
        if mutant.kind != kind:
            continue
        try:
            code = _object_file(mutated_source(hull, mutant)).read_bytes()
        except CompileError:
            continue
        if code not in seen:
            seen.add(code)
            yield mutant


@functools.cache
def mutants_of(hull: str, count: int = MUTANTS_PER_HULL) -> tuple[Mutant, ...]:
    """The first `count` mutants of a hull. Each is compiled, unless the cache has it."""
    seen = {_object_file(mutated_source(hull)).read_bytes()}
    rounds = zip_longest(*(_distinct(hull, kind, seen) for kind in KINDS))
    return tuple(islice((mutant for turn in rounds for mutant in turn if mutant), count))


def mutants() -> list[Mutant]:
    """The mutants of all hulls. With an empty cache this takes minutes."""
    return [mutant for hull in HULLS for mutant in mutants_of(hull)]


def shape_mutants() -> list[Mutant]:
    return [mutant for shape in SHAPES for mutant in mutants_of(shape, MUTANTS_PER_SHAPE)]


def main() -> None:
    for hull in (*HULLS, *SHAPES):
        chosen = mutants_of(hull, MUTANTS_PER_SHAPE if hull in SHAPES else MUTANTS_PER_HULL)
        for mutant in chosen:
            build(hull, mutant)
        kinds = Counter(mutant.kind for mutant in chosen)
        held_out = sum(mutant.held_out for mutant in chosen)
        print(f"{hull}: {len(chosen)} mutants, {held_out} held out, {dict(kinds)}")


if __name__ == "__main__":
    main()
