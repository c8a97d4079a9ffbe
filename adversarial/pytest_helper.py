"""Put another project's hull under `pytest -m differential`."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

import pytest

from adversarial._model.findings import Finding
from adversarial._model.profile import setting_texts
from adversarial._report import wording
from adversarial._report.templating import abridged, readable
from adversarial._search.audit import audit
from adversarial._search.choice import chosen_families
from adversarial._search.search import Campaign
from adversarial.families import Family
from adversarial.subjects._catalogue import with_settings
from adversarial.subjects._launching import launch_of, target_of
from fdh.float_mode import in_default_mode

__all__ = ["differential_test"]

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
) -> Callable[[str], None]:
    """A test, marked `differential`, with one case for each family. Bind it to a `test_` name.

    `subject` is a class that its module exports, or what `--subject` takes; `command` is a
    program that speaks the protocol, and `program` what `--program` takes. `profile` sets keys of
    its profile. `known_failures` names families: each is expected to fail, and fails the test once
    it passes or no longer exists. `families` narrows the choice, and may hold your own `Family`
    objects, with "all" for the built-in ones.
    """
    if command is not None and program is not None:
        raise TypeError("give either a command or a program")
    target = target_of(subject, program if command is None else command)
    chosen = {family.name: family for family in chosen_families(families)}
    stale = [name for name in known_failures if name not in chosen]
    _register_marker()  # again, as a conftest.py imports this module before there is a config

    @pytest.mark.differential
    @pytest.mark.parametrize("family", [*chosen, *stale])
    @in_default_mode  # the tests around it may have loaded a library that set another
    def test(family: str) -> None:
        if family in stale:
            _fail(f"the known failure {family!r} is stale: no such family is run")
        launch = with_settings(launch_of(target, command, program), setting_texts(profile or {}))
        laps = 1 if chosen[family].long else rounds
        campaign = Campaign([chosen[family]], seed, _AMPLE_SECONDS, rounds=laps)
        (result,) = audit([launch], campaign).subjects
        if result.error:
            _fail(result.error)
        if family in known_failures:
            if not result.findings:
                _fail(f"the known failure {family!r} is stale: it passes now, so remove it")
            pytest.xfail(readable(result.findings[0].cause))
        if result.findings:
            _fail("\n\n".join(_stories(result.findings)))
        if not result.checked:
            pytest.skip(f"nothing to compare: {', '.join(result.skipped)}")

    return test


def _stories(findings: Iterable[Finding]) -> Iterable[str]:
    return (f"{f.cause} ({wording.particulars(f)})\n{abridged(f.text)}" for f in findings)


def _fail(message: str) -> None:
    pytest.fail(readable(message), pytrace=False)
