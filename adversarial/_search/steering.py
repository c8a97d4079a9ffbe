"""Steer some cases round the faults that keep spoiling traces, to see what lies behind them."""

from collections.abc import Iterable
from dataclasses import replace

from adversarial._model.profile import Profile
from adversarial._triage.symptoms import HULL, area_of
from adversarial._triage.traits import Trait
from adversarial._triage.triage import Record

_COMMON = 4  # traces that one fault has ended
_CYCLE = 5  # cases: four go round a crash, and two round a wrong hull
_CASES_PER_WRONG_HULL = 4  # a wrong hull that is rarer than this hides little


def steered(profile: Profile, records: Iterable[Record], drawn: int) -> Profile:
    """The part of the profile that a search may use for its case number `drawn`."""
    turn = drawn % _CYCLE
    for record in records:
        failure, count = record.example.failure, record.families.total()
        if count < _COMMON:
            continue
        if not failure.is_wrong_answer:
            if turn:
                profile = _without_a_need(profile, record) or _without_the_query(profile, record)
        elif area_of(failure) == HULL and turn % 2 and count * _CASES_PER_WRONG_HULL > drawn:
            profile = _without_a_need(profile, record) or profile
    return profile


def _without_a_need(profile: Profile, record: Record) -> Profile | None:
    if Trait.COPIES in record.example.needs:
        return replace(profile, duplicates="forbidden")
    if Trait.REMOVAL in record.example.needs:
        return _without(profile, "remove", "discard")
    return None


def _without_the_query(profile: Profile, record: Record) -> Profile:
    step = record.example.failure.step
    if Trait.FLAT in record.example.needs and step.is_query:
        return replace(profile, flat=False)
    return _without(profile, step.name) if step.is_query and len(profile.queries) > 1 else profile


def _without(profile: Profile, *names: str) -> Profile:
    return replace(profile, operations=tuple(op for op in profile.operations if op not in names))
