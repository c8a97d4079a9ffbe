"""Put another project's hull under `pytest -m differential`."""

import math
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

import pytest

from adversarial._errors import AuditError
from adversarial._judge.replay import Replayed, complaint, load_traces, replay_all
from adversarial._model.diagnosis import LABELS
from adversarial._model.findings import Finding, SubjectReport
from adversarial._model.profile import setting_texts
from adversarial._model.trace import trace_paths
from adversarial._report import wording
from adversarial._report.templating import abridged, readable
from adversarial._search.audit import audit
from adversarial._search.choice import chosen_families
from adversarial._search.search import Campaign
from adversarial.families import Family
from adversarial.subjects._catalogue import with_settings
from adversarial.subjects._launching import launch_of, target_of
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import Launch
from fdh.float_mode import in_default_mode

__all__ = ["differential_test"]

_Place = str | os.PathLike[str]

# Shrinking and searching end by count long before this, so a slow machine changes no result.
_AMPLE_SECONDS = 600.0


def _register_marker() -> None:
    """Make `differential` a known marker in the pytest run that uses this module.

    A plugin would do so in every run on the machine, and would break any project that has its own
    package named `adversarial`. Outside a plugin, only `pytest.mark` knows the running config.
    """
    config = getattr(pytest.mark, "_config", None)
    line = "differential: compares a hull with the oracles"
    if config is not None and line not in config.getini("markers"):
        config.addinivalue_line("markers", line)


_register_marker()


def differential_test(
    subject: type | str | None = None,
    *,
    command: str | Sequence[str] | None = None,
    program: str | Sequence[str] | None = None,
    profile: Mapping[str, object] | None = None,
    known_failures: Collection[str] = (),
    families: Sequence[str | Family] = (),
    seed: int = 0,
    rounds: int = 4,
    allow_harm: float | None = None,
    baseline: type | str | Sequence[str] | None = None,
    skip_labels: Collection[str] = (),
    traces: _Place | Iterable[_Place] = (),
) -> Callable[[str], None]:
    """A test, marked `differential`, with one case for each family. Bind it to a `test_` name.

    `subject` is a class that its module exports, or what `--subject` takes; `command` is a
    program that speaks the protocol, and `program` what `--program` takes. `profile` sets keys of
    its profile. `known_failures` names families: each is expected to fail, and fails the test once
    it passes or no longer exists. `families` narrows the choice, and may hold your own `Family`
    objects, with "all" for the built-in ones.

    `allow_harm`, `baseline` and `skip_labels` are as the flags of `fdh-audit run`; a baseline is
    given in the same form as the subject. `traces` names files or folders. Each trace in them
    becomes one more case, named by its path, and may be a known failure too.
    """
    if command is not None and program is not None:
        raise TypeError("give either a command or a program")
    target = target_of(subject, program if command is None else command)
    old = target_of(baseline, None) if isinstance(baseline, type) else baseline
    labels = frozenset([skip_labels] if isinstance(skip_labels, str) else skip_labels)
    if not labels <= set(LABELS):
        raise ValueError(f"skip_labels must be among {', '.join(LABELS)}")
    if allow_harm is not None and not 0 <= allow_harm < math.inf:
        raise ValueError("allow_harm must be a number from 0 up")
    chosen = {family.name: family for family in chosen_families(families)}
    stored = _trace_files([traces] if isinstance(traces, str | os.PathLike) else traces)
    stale = [name for name in known_failures if name not in chosen and name not in stored]
    _register_marker()  # again, as a conftest.py imports this module before there is a config

    def launch_for(given: Any) -> Launch:
        kinds = (given if own is not None else None for own in (target, command, program))
        return with_settings(launch_of(*kinds), setting_texts(profile or {}))

    @pytest.mark.differential
    @pytest.mark.parametrize("family", [*chosen, *stored, *stale])
    @in_default_mode  # the tests around it may have loaded a library that set another
    def test(family: str) -> None:
        if family in stale:
            _fail(f"the known failure {family!r} is stale: no such family is run")
        launch = launch_for(target or (program if command is None else command))
        launch = replace(launch, baseline=None if old is None else launch_for(old))
        result: Replayed | SubjectReport
        if family in stored:
            try:
                _, result = replay_all(
                    launch, load_traces([stored[family]]), Limits(), allow_harm, labels
                )
            except AuditError as error:
                _fail(str(error))
            stories = [complaint(failure) for _, failure in result.failures]
        else:
            laps = 1 if chosen[family].long else rounds
            campaign = Campaign([chosen[family]], seed, _AMPLE_SECONDS, rounds=laps)
            campaign = replace(campaign, skipped_labels=labels, allowed_harm=allow_harm)
            (result,) = audit([launch], campaign).subjects
            if result.error:
                _fail(result.error)
            stories = list(_stories(result.findings))
        for warning in wording.warnings(result.audited, result.checked, result.skipped):
            warnings.warn(warning, stacklevel=1)
        if family in known_failures:
            if not stories:
                _fail(f"the known failure {family!r} is stale: it passes now, so remove it")
            pytest.xfail(readable(stories[0].partition("\n")[0]))
        if stories:
            _fail("\n\n".join(stories))
        if not result.checked:
            pytest.skip(f"nothing to compare: {', '.join(result.skipped)}")

    return test


def _trace_files(places: Iterable[_Place]) -> dict[str, Path]:
    """By the path as it was given. A test may change the working directory before these run."""
    files: dict[str, Path] = {}
    for place in map(Path, places):
        if not (place.exists() and (paths := trace_paths(place))):
            raise FileNotFoundError(f"{place} is no trace, and holds none")
        files |= {path.as_posix(): path.absolute() for path in paths}
    return files


def _stories(findings: Iterable[Finding]) -> Iterable[str]:
    for f in findings:
        yield f"{f.cause} ({wording.particulars(f)})\n{abridged(f.text)}\n{f.stack}".rstrip()


def _fail(message: str) -> NoReturn:
    pytest.fail(readable(message), pytrace=False)
