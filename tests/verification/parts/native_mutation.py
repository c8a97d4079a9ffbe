"""Mutation testing of the C++.

A mutant changes one instruction: a comparison, an arithmetic operator, a condition, a constant of
the filter's bound, or a store or a call that is left out. The judge is the fuzz target on fixed,
seeded inputs. It kills a mutant by a wrong answer, a broken invariant, a crash or a hang.

Much of this code only decides when work is done. A mutant that changes the count of steps but no
answer is shown apart, and is not counted as killed.
"""

import subprocess
import tempfile
import tomllib
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from tests.verification.claims import Claim, Kind
from tests.verification.journal import Journal
from tests.verification.native import toolchain
from tests.verification.native.mutants import instrument


class Area(NamedTuple):
    files: list[str]
    inputs: list[str]  # the kinds that try its mutants


SURVIVORS = toolchain.HERE / "survivors.toml"
AREAS = {
    "The filter and its bound": Area(["predicates.hpp"], ["predicates", "session"]),
    "The exact predicate and sums": Area(
        ["predicates.cpp", "exact_sum.cpp", "exact_sum.hpp"], ["predicates", "session"]
    ),
    "Discarding inner points": Area(["octagon.cpp", "octagon.hpp"], ["session", "constructions"]),
    "Discarding inner points of an array": Area(["staircase.cpp"], ["static"]),
    "Upkeep of a small hull": Area(["small_hull.cpp"], ["locations"]),
    "Upkeep of the cached hull": Area(
        [
            "chain.cpp",
            "chain_tree.cpp",
            "chain_tree.hpp",
            "change_log.hpp",
            "geometry.hpp",
            "geometry_upkeep.cpp",
            "outline.cpp",
            "outline.hpp",
            "outline_index.cpp",
            "outline_index.hpp",
        ],
        ["session", "locations", "constructions"],
    ),
}
_AREA_OF = {file: name for name, area in AREAS.items() for file in area.files}
_PREDICATE_FILES = [
    file for area in AREAS.values() if "predicates" in area.inputs for file in area.files
]
_NOTICED_FLOOR = 0.75
_INPUT_COUNTS = {
    "predicates": 2000,
    "session": 200,
    "constructions": 30,
    "locations": 60,
    "static": 60,
}
_KILLED, _WORK, _UNSEEN = "Killed", "Other work only", "No difference"
_SECONDS_FOR_AN_INPUT = "1"  # the sound code takes hundredths


def build(folder, files):
    source = toolchain.write_program(folder, "fuzz.cpp", "replay.cpp")
    # Without SSE2 the octagon takes its scalar path, whose comparisons can be mutated.
    flags = [*toolchain.FLAGS, "-U__SSE2__", "-O1", "-Xclang", "-disable-llvm-passes"]
    flags += ["-D_GLIBCXX_ASSERTIONS", "-gline-tables-only", "-S", "-emit-llvm", "-o", "-"]
    text, mutants = instrument(toolchain.call(toolchain.tool("clang++"), *flags, source), files)
    (folder / "all.ll").write_text(text)
    output = ["-o", folder / "replay", *toolchain.LIBRARIES]
    toolchain.call(
        toolchain.tool("clang++"), "-O2", "-ffp-contract=off", folder / "all.ll", *output
    )
    return mutants


def name_of(mutant):
    return f"{toolchain.source_line(mutant.file, mutant.line)} @{mutant.column} {mutant.change}"


def run(quick, journal=None):
    journal = journal or Journal()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        mutants = build(folder, ["predicates.hpp"] if quick else _AREA_OF)
        inputs = {
            kind: toolchain.write_inputs(folder / "inputs", kind, count)
            for kind, count in _INPUT_COUNTS.items()
        }

        def trial(number, area):
            paths = [path for kind in AREAS[area].inputs for path in inputs[kind]]
            command = [folder / "replay", _SECONDS_FOR_AN_INPUT, str(number), *paths]
            ended = subprocess.run(command, capture_output=True)
            return None if ended.returncode else int(ended.stdout)

        sound = {area: trial(0, area) for area in AREAS}
        assert None not in sound.values(), "the sound code fails"
        for number, mutant in list(enumerate(mutants, 1))[len(journal.entries) :]:
            work = trial(number, area := _AREA_OF[mutant.file])
            journal.add(_KILLED if work is None else _UNSEEN if work == sound[area] else _WORK)
    fates = dict(zip(mutants, journal.entries, strict=True))
    of_predicates = {m: fate for m, fate in fates.items() if m.file in _PREDICATE_FILES}
    yield _predicates_claim(of_predicates)
    if not quick:
        yield _shortcuts_claim({m: fate for m, fate in fates.items() if m not in of_predicates})


def _predicates_claim(fates):
    groups = tomllib.loads(SURVIVORS.read_text("utf-8"))["group"]
    listed = {name for group in groups for name in group["mutants"]}
    survivors = {name_of(mutant) for mutant, fate in fates.items() if fate != _KILLED}
    problems = [f"`{name}` survives." for name in sorted(survivors - listed)]
    outdated = listed & set(map(name_of, fates)) - survivors
    problems += [f"`{name}` is listed, yet killed." for name in sorted(outdated)]
    return Claim(
        "Every mutant of the predicate is killed or explained",
        Kind.MEASURED,
        "Each mutant of the filter, its bound and the exact sums is killed, or listed with a "
        "reason in `tests/verification/native/survivors.toml`.",
        not problems,
        " ".join(problems) or _totals(fates),
        "The reasons are arguments written by a model, not proofs.",
        [{"Survivors": len(group["mutants"]), "Why": group["why"]} for group in groups],
    )


def _shortcuts_claim(fates):
    counts = Counter((_AREA_OF[mutant.file], fate) for mutant, fate in fates.items())
    return Claim(
        "Most mutants of the shortcuts are noticed",
        Kind.MEASURED,
        f"At least {_NOTICED_FLOOR:.0%} of the mutants of the other areas are killed, or change "
        "the count of steps.",
        sum(fate != _UNSEEN for fate in fates.values()) >= _NOTICED_FLOOR * len(fates),
        _totals(fates),
        "These survivors are not explained one by one, and any of them may give a wrong answer on "
        "other inputs. The forest, the hash table, the sort, the searches, the measures, vector "
        "instructions and the bindings are not mutated.",
        [
            {"Area": area, **{fate: counts[area, fate] for fate in (_KILLED, _WORK, _UNSEEN)}}
            for area in dict.fromkeys(area for area, _ in counts)
        ],
    )


def _totals(fates):
    total = Counter(fates.values())
    return (
        f"Of {len(fates)} mutants, {total[_KILLED]} are killed. Another {total[_WORK]} change only "
        f"the work done, and {total[_UNSEEN]} make no difference."
    )
