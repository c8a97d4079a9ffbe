"""Group shrunk examples by their likely cause, so that one fault is one finding.

The auditor cannot see the code, so this is a guess, made in three steps:

1. An example that is a case of a plainer one joins it: it needs all that the other needs, or it has
   the other's symptom when it is a step smaller. It joins only one, so it bridges no two causes.
2. Failures of arithmetic, which depend on the numbers and not only on the figure's shape, are one
   cause. The queries that rest on orientation share it, if it shows on numbers of the same size.
3. A group with no symptom of its own joins the group that has them all.

Hiding a second cause is worse than showing a duplicate. So faults of logic in two queries mostly
stay apart, and whatever is grouped is still listed with its trace, unless it is long. `make power`
measures both errors: judge any change to these rules by it.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from adversarial._model.findings import SHORT_TRACE, SMALL_INTEGERS, Finding
from adversarial._triage.symptoms import HULL
from adversarial._triage.traits import TIES, Trait

Group = list[Finding]  # the first explains the rest

_BY_ORIENTATION = frozenset(
    {HULL, "covers", "tangents", "intersects_line", "intersects", "orientation"}
)
# These point to the comparison of two points, which every query uses.
_OF_ORDER = frozenset({Trait.SHARED_X, Trait.SHARED_Y, Trait.NEGATIVE_ZERO})
_COINCIDENCES = TIES | {Trait.COPIES}
_HISTORY = frozenset({Trait.RESET, Trait.EARLIER_QUERY})
_FEW, _NEAR = 5, 2  # operations


def grouped(examples: Sequence[Finding]) -> list[Finding]:
    """One finding for each likely cause, worst first, with the other examples as its symptoms."""
    # The first release recorded too little of a finding to place it.
    unplaced = [[example] for example in examples if not example.area]
    groups = [[example] for example in sorted(examples, key=_plainness) if example.area]
    groups = _joined(groups, lambda plain, new: any(_is_case_of(new[0], e) for e in plain))
    small = {e.area for e in examples if e.arithmetic and e.grade == SMALL_INTEGERS}
    groups = _joined(groups, lambda one, other: _share_arithmetic(one[0], other[0], small))
    groups = _joined(groups, _has_every_symptom_of)
    return sorted(map(_finding_of, groups + unplaced), key=lambda finding: finding.gravity)


def _joined(groups: Sequence[Group], explains: Callable[[Group, Group], bool]) -> list[Group]:
    kept: list[Group] = []
    for group in groups:
        hosts = (each for each in kept if not _would_hide(each, group) and explains(each, group))
        if earlier := next(hosts, None):
            earlier += group
        else:
            kept.append(list(group))
    return kept


def _would_hide(plain: Group, other: Group) -> bool:
    """A fault at a threshold of size has only long traces, which a short finding would replace."""
    if _is_long(plain[0]) or not _is_at_a_threshold(other[0]):
        return False
    return other[0].summary not in {example.summary for example in plain}


def _is_at_a_threshold(example: Finding) -> bool:
    """Long for its many points. A history that would not go is a sign of hidden state instead."""
    has_history = example.intermittent or not _HISTORY.isdisjoint(example.traits)
    return _is_long(example) and Trait.MANY_POINTS in example.traits and not has_history


def _is_long(example: Finding) -> bool:
    return example.operations > SHORT_TRACE


def _is_rough(example: Finding) -> bool:
    return example.intermittent or not example.minimal


def _has_long_numbers(example: Finding) -> bool:
    return example.arithmetic and example.grade != SMALL_INTEGERS


def _plainness(example: Finding) -> tuple[object, ...]:
    drawbacks = _is_long(example), _has_long_numbers(example), _is_rough(example)
    return drawbacks, example.core_length, len(example.traits), example.text


def _is_case_of(example: Finding, plain: Finding) -> bool:
    if _borders_on(example, plain) or (_borders_on(plain, example) and not _is_rough(plain)):
        return True
    is_padded = _is_long(example) and example.core_length <= SHORT_TRACE  # for hidden state
    if is_padded and example.summary == plain.summary:
        return True
    if _is_rough(example):  # its traits are what it has, not what it needs
        has_its_needs = set(plain.traits) - TIES <= set(example.traits)
        return example.summary == plain.summary or (
            plain.area in (example.area, HULL) and has_its_needs
        )
    if example.arithmetic != plain.arithmetic:
        is_alike = example.summary == plain.summary and plain.core_length <= example.core_length
        return is_alike and _is_common(plain)
    if example.area == plain.area:
        return _needs_as_much(example, plain)
    return not example.arithmetic and _shares_a_predicate(example, plain)


def _is_common(example: Finding) -> bool:
    """Next to a fault that a few plain points set off, little else can be told apart."""
    return not (example.traits or example.arithmetic) and example.core_length <= _FEW


def _needs_as_much(example: Finding, plain: Finding) -> bool:
    """For two examples in one area."""
    needs, plain_needs = set(example.traits), set(plain.traits)
    is_as_long = abs(example.core_length - plain.core_length) <= _NEAR
    if example.summary == plain.summary:
        if plain_needs <= needs or (is_as_long and needs ^ plain_needs <= _COINCIDENCES):
            return True
    elif plain_needs <= needs and (plain_needs or is_as_long or example.kind == plain.kind):
        return bool(plain_needs) or not needs or _is_common(plain)
    return bool(needs & plain_needs & _OF_ORDER)


def _shares_a_predicate(example: Finding, plain: Finding) -> bool:
    """For two examples of logic in different areas."""
    areas, plain_needs = {example.area, plain.area}, set(plain.traits)
    if not areas <= _BY_ORIENTATION:
        return False
    if plain_needs:
        return plain_needs <= _OF_ORDER.intersection(example.traits)
    return HULL in areas and _is_common(plain) and _is_common(example)


def _borders_on(example: Finding, other: Finding) -> bool:
    """Whether a trace next to the example has the other's symptom. A crash there is not placed."""
    if example.area != other.area and not _is_rough(example):
        return False
    if other.grade:
        return other.summary in example.shrinks_into
    fault = other.summary.partition(" ")[2]
    return any(symptom.partition(" ")[2] == fault for symptom in example.shrinks_into)


def _share_arithmetic(one: Finding, other: Finding, small: set[str | None]) -> bool:
    """`small` has the areas whose arithmetic fails even on small integers."""
    if not (one.arithmetic and other.arithmetic and one.kind == other.kind):
        return False
    if Trait.NEGATIVE_ZERO in {*one.traits} ^ {*other.traits}:
        return False
    areas = {one.area, other.area}
    return len(areas) == 1 or (areas <= _BY_ORIENTATION and len(areas & small) != 1)


def _has_every_symptom_of(plain: Group, other: Group) -> bool:
    """Only for long numbers, which may be no more than a near miss of the plain group's tie."""
    needs_a_tie = not TIES.isdisjoint(plain[0].traits)
    is_known = {e.summary for e in other} <= {e.summary for e in plain}
    return all(map(_has_long_numbers, other)) and needs_a_tie and is_known


def _finding_of(group: Group) -> Finding:
    """The worst of the short examples leads. A long one is dropped in favour of a short one."""
    head, *others = sorted(
        group, key=lambda e: (_is_long(e), e.intermittent, not e.minimal, e.gravity)
    )
    families, longest = Counter(head.families), max(SHORT_TRACE, head.operations)
    for dropped in (example for example in others if example.operations > longest):
        families.update(dropped.families)
    kept = [example for example in others if example.operations <= longest]
    return replace(head, families=dict(families), symptoms=kept)
