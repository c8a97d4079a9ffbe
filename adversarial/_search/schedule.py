"""The seeded sequence of cases that a search runs, and a shard's part of it.

A round draws each short family once, with a walk before each. The first round then draws every
long family, and later rounds take turns with them. That much is fixed by the seed alone.

A quick subject would sit idle on it, so in a search that ends by the clock it also gets *extras*:
more walks, and affine images of each case. Extras cost the auditor little and the subject as much
as any trace, so a slow subject is better served without them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, cycle, islice, takewhile
from random import Random
from typing import NamedTuple

from adversarial._errors import AuditError
from adversarial._judge.plan import NO_AREA, NO_COPIES, Plan
from adversarial._model.profile import Profile
from adversarial._search.thinning import thinned
from adversarial.families import Family
from adversarial.families._script import draw_plan
from adversarial.families._walks import WALKS

_ROUNDS_PER_LONG_CASE = 3
_OPENING_WALKS = 96  # extras before anything else: most faults show in them
_WALKS_PER_LONG_CASE = 30  # extras, since a long case gives few answers for its time


class Shard(NamedTuple):
    number: int = 1  # from 1
    total: int = 1

    def __str__(self) -> str:
        return f"{self.number}/{self.total}"

    def split(self, parts: int) -> list["Shard"]:
        return [Shard(self.number + k * self.total, self.total * parts) for k in range(parts)]


@dataclass(frozen=True)
class Case:
    """One seeded draw of a family."""

    family: Family
    label: str  # seeds the draw
    round: int
    is_extra: bool = False
    is_opening: bool = False

    @property
    def is_walk(self) -> bool:
        return self.family in WALKS

    def plan(self, profile: Profile, *, has_failed: bool = False) -> Plan:
        """Odd rounds ask less of the subject, and so does every other case once it `has_failed`."""
        asked, rng = profile, Random(f"{self.family.name} {self.label} narrow")
        is_due = rng.random() < 0.5 if has_failed else self.round % 2 and not self.is_extra
        if is_due and self.family.is_built_in:
            asked = _narrowed(profile, rng)
        try:
            plan = draw_plan(self.family, asked, self.label)
        except Exception as error:
            raise AuditError(f"the family {self.family.name} failed: {error!r}") from error
        if profile.costly and self.family.is_built_in:
            plan = thinned(plan, Random(f"{self.family.name} {self.label} thin"), self.round)
        # What the search chose to leave out is no limit of the subject's.
        if profile.duplicates != "forbidden":
            del plan.skipped[NO_COPIES]
        if profile.flat:
            del plan.skipped[NO_AREA]
        return replace(plan, profile=profile)


def cases(families: Sequence[Family], seed: int, shard: Shard, rounds: float) -> Iterator[Case]:
    """The shard's cases in order, extras included."""
    walks = [walk for walk in WALKS if walk in families]
    extra_walks = cycle(walks)

    def extras(label: str, number: int, wanted: int, opening: bool = False) -> Iterator[Case]:
        for index, walk in enumerate(islice(extra_walks, wanted)):
            yield Case(walk, f"{label} extra {index}", number, True, opening)

    yield from extras(f"{seed} {shard}", 0, _OPENING_WALKS, opening=True)
    for number in takewhile(lambda number: number < rounds, count()):
        drawn = _round(families, walks, number)
        # A random offset, or some counts of shards would always deal a family to the same one.
        offset = Random(number).getrandbits(32) if number else 0
        for position in range((shard.number - 1 - offset) % shard.total, len(drawn), shard.total):
            family = drawn[position]
            label = f"{seed} {number} {position}" if family in walks else f"{seed} {number}"
            if family.long:
                yield from extras(f"{label} {position}", number, _WALKS_PER_LONG_CASE)
            yield Case(family, label, number)


def _round(families: Sequence[Family], walks: Sequence[Family], number: int) -> list[Family]:
    short = [family for family in families if not family.long and family not in walks]
    long = [family for family in families if family.long]
    pause = _ROUNDS_PER_LONG_CASE if short or walks else 1
    if number and long:
        long = [long[(number // pause - 1) % len(long)]] if number % pause == 0 else []
    turns = list(islice(cycle(walks), max(len(short), len(walks))))
    pairs = (turns[index : index + 1] + short[index : index + 1] for index in count())
    return [*(family for pair in takewhile(bool, pairs) for family in pair), *long]


def _narrowed(profile: Profile, rng: Random) -> Profile:
    """Ask less than the subject promises, so that a common fault cannot end every trace."""
    queries = rng.sample(profile.queries, rng.randint(1, len(profile.queries)))
    updates = [name for name in profile.operations if name not in profile.queries]
    return replace(
        profile,
        operations=(*(updates if rng.random() < 0.8 else {"insert"} & {*updates}), *queries),
        duplicates="forbidden" if rng.random() < 0.5 else profile.duplicates,
        flat=profile.flat and rng.random() < 0.6,
    )
