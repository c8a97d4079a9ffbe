"""Put mutants to the test, each in a forked process. Reads their names, writes their killers."""

import cProfile
import gc
import json
import multiprocessing
import os
import resource
import signal
import sys
import time
from functools import partial

import psutil
import pytest

from adversarial._judge.plan import make_plan
from adversarial._model.trace import CORPUS, read_trace, trace_paths
from adversarial.families import FAMILIES
from tests.support.differential import EXACT, by_single_calls, family_plan
from tests.support.reference import ROOT
from tests.verification.mutation.mutants import (
    OTHER_WORK,
    SAME_WORK,
    UNIMPORTABLE,
    all_mutants,
    forget_fdh,
    import_mutated,
)

UNIT_TESTS = (
    "tests/fdh/test_base.py",
    "tests/fdh/test_predicates.py",
    "tests/fdh/exact/test_check.py",
    "tests/fdh/exact/test_structure.py",
    "tests/fdh/test_contract.py",
    "tests/fdh/test_bad_input.py",
    "tests/fdh/test_crossing.py",
    "tests/fdh/exact/test_work.py",
    "tests/fdh/exact/test_tangents.py",
    "tests/fdh/test_measures.py",
    "tests/fdh/test_batch_queries.py",
    "tests/fdh/test_container.py",
    "tests/fdh/test_conveniences.py",
    "tests/fdh/test_forms.py",
    "tests/fdh/exact/test_interruptions.py",
)
CORPUS_JUDGE, LIMIT = "corpus", "resource limit"
_COUNTED = ("small-grid", "general-position", "collinear-bridges", "between-buckets", "rim-walk")
_SOURCES = str(ROOT / "fdh")
_PATIENCE = 6  # times what the sound code takes; beyond that a mutant counts as hanging


class Hang(BaseException):
    pass


class Judge:
    """A family, the corpus or a test file. It is spared the mutants that it cannot reach."""

    def __init__(self, name, passes):
        self.name, self._passes = name, passes
        self._scopes, self._seconds = _forked(partial(_in_the_sound_code, self._rehearse))

    def kills(self, mutant):
        if mutant.scope and mutant.scope not in self._scopes:
            return False
        # It repeats, since the reference catches everything in order to undo a batch.
        signal.setitimer(signal.ITIMER_VIRTUAL, _PATIENCE * self._seconds + 0.03, 0.03)
        try:
            try:
                return not self._passes()
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except (Exception, Hang):
            return True

    def _rehearse(self):
        scopes = set()
        start = time.process_time()
        assert self._passes(), f"{self.name} fails on the sound code"
        seconds = time.process_time() - start
        sys.settrace(lambda frame, *_: scopes.add(frame.f_code.co_qualname))
        self._passes()
        return scopes, seconds


def _in_the_sound_code(function, *arguments):
    forget_fdh()
    __import__("fdh._geometry")
    return function(*arguments)


def follows(plans):
    """Answers alone decide, as they would for anyone else's hull: `check()` is not called."""
    for plan in plans:
        by_single_calls(plan, sys.modules["fdh"].ExactHull(bucket_size=2), checked=False)
    return True


def passes_pytest(path):
    options = ["-xq", "--assert=plain", "--tb=no", "-p", "no:cacheprovider", "--no-summary"]
    options += [
        "-m",
        "not heavy",
        "-k",
        "not importing_fdh",
    ]  # a new interpreter would not see the mutant
    return pytest.main([*options, str(ROOT / path)]) == pytest.ExitCode.OK


def family_judges(long, count=None):
    chosen = [family for family in FAMILIES.values() if family.long == long][:count]
    return [Judge(f.name, partial(follows, [family_plan(f, EXACT, 0)])) for f in chosen]


def corpus_judge():
    plans = [make_plan(read_trace(path).operations, EXACT) for path in trace_paths(CORPUS)]
    return Judge(CORPUS_JUDGE, partial(follows, plans))


def calls_made(plans):
    """How many calls of fdh's own functions the plans take, once the caches are warm."""
    follows(plans)
    with cProfile.Profile(subcalls=False, builtins=False) as profile:
        follows(plans)
    return sum(e.callcount for e in profile.getstats() if e.code.co_filename.startswith(_SOURCES))


def fate(mutant, everyone, then_in_turn, has_sound_work):
    """Each of `everyone` that kills `mutant`; failing that, the first of the others to do so.

    Where there is none, one of the words for a mutant that is not killed.
    """

    def trial():
        try:
            import_mutated(mutant)
        except Exception:
            return UNIMPORTABLE
        found = [judge.name for judge in everyone if judge.kills(mutant)]
        found = found or next(([judge.name] for judge in then_in_turn if judge.kills(mutant)), [])
        return found or (SAME_WORK if has_sound_work() else OTHER_WORK)

    return _forked(trial, if_limited=[LIMIT])


def _forked(function, if_limited=None):
    def child():
        room = psutil.Process().memory_info().vms + 2**30
        resource.setrlimit(resource.RLIMIT_AS, (room, room))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
        signal.signal(signal.SIGVTALRM, _hang)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sender.send(function())

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child)
    gc.freeze()  # or a collection in the child would copy the whole heap
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        process.join()
        if if_limited and process.exitcode == -signal.SIGKILL:
            return if_limited
        raise
    finally:
        process.join()


def _hang(*_):
    raise Hang


def main():
    """The request maps each mutant's name to the families that all try it: none, short or all."""
    request, quick = json.load(sys.stdin), "--quick" in sys.argv
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    for library in () if quick else ("geopandas", "hypothesis"):  # once, not in every child
        __import__(library)
    short = [corpus_judge(), *family_judges(long=False, count=1 if quick else None)]
    long = family_judges(long=True) if "all" in request.values() else []
    tests = [] if quick else [Judge(path, partial(passes_pytest, path)) for path in UNIT_TESTS]
    workload = [family_plan(FAMILIES[name], EXACT, 0) for name in _COUNTED[: 1 if quick else None]]
    sound_work = _forked(partial(_in_the_sound_code, calls_made, workload))
    panels, in_turn = {"none": [], "short": short, "all": short + long}, [*short, *tests]
    for mutant in all_mutants():
        if mutant.name in request:
            everyone = panels[request[mutant.name]]
            others = [judge for judge in in_turn if judge not in everyone]
            found = fate(mutant, everyone, others, lambda: calls_made(workload) == sound_work)
            print(json.dumps([mutant.name, found]), flush=True)
            # Neighbours tend to have one killer. A test file is slow, so it goes first only once.
            killer = [judge for judge in in_turn if [judge.name] == found]
            short.sort(key=lambda judge: judge not in killer)
            in_turn = list(dict.fromkeys([*killer, *short, *tests]))


if __name__ == "__main__":
    main()
