"""The one place that says when two examples show the same fault.

The auditor cannot see the code, so this is a guess. Hiding a second fault is worse than showing one
twice, so examples with different causes are never joined. Faults of logic are split further, by
what they need: a vertex that is lost at a shared x, and one that is lost when a copy is removed,
are two findings. `make power` measures both errors: judge any change here by it.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from adversarial._model.diagnosis import HULL, Cause, Diagnosis, FaultClass
from adversarial._model.findings import SHORT_TRACE, Finding
from adversarial._model.operations import DECIDED_BY_TURNS
from adversarial._triage.traits import EXOTIC, Trait

_VISIBLE_HARM = 1e-3
_TRIGGERS = (Trait.SMALL_FIGURE, Trait.NEAR_COPIES)
Group = list[Finding]


def cause_of(diagnosis: Diagnosis, traits: Collection[str]) -> Cause:
    area, place, fault_class = diagnosis.area, diagnosis.place, diagnosis.fault_class
    # One inexact predicate spoils every query that rests on it.
    if place or (area in DECIDED_BY_TURNS and fault_class != FaultClass.LOGIC):
        area = HULL
    # One library may have an absolute epsilon, merge near copies, lose corners by a fuzzy sort and
    # keep inner points by an inexact turn. Each would hide the others.
    trigger = ""
    if fault_class == FaultClass.HARMFUL_ARITHMETIC and diagnosis.kind == "wrong":
        keeps_too_much = diagnosis.area == HULL and "misses" not in diagnosis.summary
        trigger = next((trait for trait in _TRIGGERS if trait in traits), "inner" * keeps_too_much)
    message = diagnosis.summary.partition(" crashes: ")[2]
    return Cause(diagnosis.kind, place or message, area, fault_class, trigger)


def grouped(findings: Sequence[Finding]) -> list[Finding]:
    """One finding for each fault, worst first, with the other examples as its symptoms."""
    # Older reports recorded too little to be grouped again, so theirs stay as they were.
    older = [finding for finding in findings if finding.thickness is None]
    parts = (part for head in findings if head not in older for part in head.with_symptoms)
    examples = _once(list(parts), lambda a, b: (a.cause, _cause(a)) == (b.cause, _cause(b)))
    groups: list[Group] = []
    for example in sorted(
        examples, key=lambda e: (_is_rough(e), len(_needs(e)), e.operations, e.text)
    ):
        if group := next((each for each in groups if _is_same_fault(each[0], example)), None):
            group.append(example)
        else:
            groups.append([example])
    heads = [_with_symptoms(*sorted(group, key=_preference)) for group in groups]
    heads += _once(older, lambda kept, new: kept.with_symptoms == new.with_symptoms)
    return sorted(heads, key=lambda finding: finding.rank)


def distinct(examples: Sequence[Finding]) -> list[Finding]:
    """Less those that are only a rougher or more special form of another."""

    def outdoes(kept: Finding, other: Finding) -> bool:
        if _is_rough(other) and other.kind != "wrong":  # its class may be no more than chance
            return _cause(kept)[:2] == _cause(other)[:2] and kept.fault_class <= other.fault_class
        is_alike = kept.summary == other.summary and _cause(kept) == _cause(other)
        return is_alike and _needs(kept) <= _needs(other)

    return _once(examples, outdoes)


def _is_same_fault(plain: Finding, other: Finding) -> bool:
    if _cause(plain) != _cause(other):
        return False
    if plain.fault_class != FaultClass.LOGIC or plain.place or _is_rough(other):
        return True
    if _needs(plain):
        return not _needs(plain).isdisjoint(_needs(other))
    return plain.core_length <= other.core_length + 2


def _needs(example: Finding) -> set[str]:
    return set(example.traits) - {Trait.FLAT}


def _is_rough(example: Finding) -> bool:
    """Its traits are what it has, and not what it needs."""
    return example.intermittent or not example.minimal


def _preference(example: Finding) -> tuple[object, ...]:
    """Least for the example that should speak for its fault."""
    is_long, is_slight = example.operations > SHORT_TRACE, example.damage < _VISIBLE_HARM
    exotic = len(EXOTIC.intersection(example.traits))
    return (
        is_long,
        example.intermittent,
        example.gravity[:2],
        is_slight,
        not example.minimal,
        exotic,
        example.rank,
    )


def _once(examples: Sequence[Finding], covers: Callable[[Finding, Finding], bool]) -> Group:
    """An example that a better one covers leaves only its count of failing traces."""
    kept: Group = []
    for example in sorted(examples, key=_preference):
        if host := next((each for each in kept if covers(each, example)), None):
            host.families = dict(Counter(host.families) + Counter(example.families))
        else:
            kept.append(replace(example))
    return kept


def _with_symptoms(head: Finding, *others: Finding) -> Finding:
    """The symptoms that are least like the finding come first, in case they are another fault."""
    unlike = sorted(
        others, key=lambda e: (e.summary == head.summary, len(_needs(e) & _needs(head)))
    )
    return replace(head, symptoms=[replace(each, symptoms=[]) for each in unlike])


def _cause(example: Finding) -> Cause:
    return cause_of(example, example.traits)
