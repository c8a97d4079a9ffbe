"""The families and the findings that the user asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from adversarial._errors import AuditError, excerpt
from adversarial._loading import load
from adversarial._model.profile import Profile
from adversarial.families import FAMILIES, Family, Script
from adversarial.families._walks import WALKS
from fdh.float_mode import default_mode


def chosen_families(
    wanted: Sequence[str | Family], from_files: Sequence[Family] = (), skipped: Sequence[str] = ()
) -> list[Family]:
    """Each of `wanted` is a family, its name, `module:name`, `file.py:name`, "all" or "points".

    Point files come before the other long families, so that a short budget reaches them.
    """
    names = {name for name in wanted if isinstance(name, str) and ":" not in name}
    for name in sorted(names - {*FAMILIES, "all", *["points"] * bool(from_files)}):
        raise AuditError(f"no family {excerpt(name)}: see fdh-audit families")
    own = [_own(item) for item in dict.fromkeys(wanted) if item not in names]
    takes_all = not wanted or "all" in names
    built_in = [family for family in FAMILIES.values() if takes_all or family.name in names]
    chosen = list(dict.fromkeys([*from_files, *own, *built_in]))
    for index, family in enumerate(chosen):
        if any(family.name == other.name for other in chosen[:index]):
            raise AuditError(f"two families are named {excerpt(family.name)}: rename yours")
    for name in sorted(set(skipped) - {*FAMILIES, *(family.name for family in chosen)}):
        raise AuditError(f"no family {excerpt(name)} to leave out: see fdh-audit families")
    if not (kept := [family for family in chosen if family.name not in skipped]):
        raise AuditError("every family is left out, so nothing can be checked")
    return kept


def suited_to(profile: Profile, families: Sequence[Family]) -> Sequence[Family]:
    """A predicate stores no points, so the walks and the long families would only cost time."""
    if "insert" in profile.operations:
        return families
    idle = [*WALKS, *(family for family in FAMILIES.values() if family.long)]
    return [family for family in families if family not in idle] or families


def _own(wanted: str | Family) -> Family:
    if isinstance(wanted, Family):
        return wanted
    family = _loaded(wanted)
    return Family(family.name, family.hunts, _WriterOf(wanted), family.long)


@dataclass(frozen=True)
class _WriterOf:
    """A user's function by its address, so that the processes of `--jobs` can load it too."""

    target: str

    def __call__(self, script: Script) -> None:
        _loaded(self.target).write(script)


@cache
def _loaded(target: str) -> Family:
    try:
        with default_mode():
            family = load(target)
    except Exception as error:
        raise AuditError(f"cannot load the family {excerpt(target, 200)}: {error!r}") from None
    if not isinstance(family, Family):
        raise AuditError(f"{excerpt(target, 200)} is no family: put @family on the function")
    return family
