"""Turns a `--subject` name or a command line into the way to start that subject."""

import json
import shlex
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from adversarial._builtins import BUILT_INS
from adversarial._builtins.entry import Entry, program_command, python_command
from adversarial._errors import AuditError, excerpt
from adversarial._model.profile import SETTINGS_VARIABLE, parse_settings
from adversarial.subjects._process import Launch


def _missing_native() -> str | None:
    from fdh import FastHull  # here, so that auditing another subject never loads fdh

    try:
        FastHull()
    except Exception as error:
        return str(error)
    return None


_BUILDS = {
    "exact": ("ExactHull, the reference", "Exact"),
    "fast": ("FastHull, the native build", "Fast"),
    "fast-batch": ("FastHull through its batch calls", "FastInBatches"),
}
_BUILDS_MODULE = "adversarial.subjects._builds"


def catalogue() -> dict[str, Entry]:
    """Every subject that has a name: this project's own builds, then other libraries."""
    builds = {
        name: Entry(
            summary,
            (lambda: None) if name == "exact" else _missing_native,
            partial(python_command, f"{_BUILDS_MODULE}:{class_name}"),
        )
        for name, (summary, class_name) in _BUILDS.items()
    }
    return {**builds, **BUILT_INS}


def subject_launch(name: str, environment: Mapping[str, str] | None = None) -> Launch:
    """How to start `module:Class`, a name in the catalogue, or one of our builds as `name@size`.

    Raises `AuditError` if there is no such subject, or if it is not installed.
    """
    arguments = ("--subject", name)
    if ":" in name:
        return Launch(python_command(name), arguments, environment or {})
    entries = catalogue()
    base, at, size = name.partition("@")
    if base not in entries or (at and (base not in _BUILDS or not size.isdecimal())):
        known = ", ".join(entries)
        raise AuditError(f"no subject {excerpt(name)}: use module:Class, or one of {known}")
    if advice := entries[base].missing():
        raise AuditError(f"the subject {base} is not available: {advice}")
    command = entries[base].command()
    return Launch([*command[:-1], command[-1] + at + size], arguments)


def command_launch(text: str) -> Launch:
    """How to start a program that speaks the protocol."""
    return Launch(_split(text), ("--command", text))


def program_launch(text: str) -> Launch:
    """How to serve a program that reads points, prints their hull and exits."""
    command = _split(text)
    if not shutil.which(command[0]):
        raise AuditError(f"cannot start {excerpt(command[0], 200)}: no such executable file")
    name = " ".join(word.rpartition("/")[2] for word in command)[-60:].strip() or "program"
    return Launch(program_command(command, name=name), ("--program", text))


def with_settings(launch: Launch, texts: Sequence[str]) -> Launch:
    """The same subject under `--profile` flags."""
    if not texts:
        return launch
    settings = parse_settings(texts)
    return replace(
        launch,
        arguments=(*launch.arguments, *(word for text in texts for word in ("--profile", text))),
        environment={**launch.environment, SETTINGS_VARIABLE: json.dumps(settings)},
        settings=settings,
    )


def _split(text: str) -> list[str]:
    """As a shell would, though none runs it."""
    try:
        command = shlex.split(text)
    except ValueError as error:
        raise AuditError(f"cannot read the command {excerpt(text)}: {error}") from None
    if not command:
        raise AuditError("the command is empty")
    return command
