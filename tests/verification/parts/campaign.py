"""The long campaign

Three dynamic structures take the same operations: the reference, the native build, and a CH-Tree
that shares no code with either. In a round, a cloud of doubles is inserted, thinned, inserted again
and removed, in random or sorted order or by peeling vertices, with aimed queries between.
"""

from collections import Counter, defaultdict
from itertools import cycle, product
from random import Random

from adversarial._model.operations import format_answer, format_operation, perform
from fdh import ExactHull, FastHull
from oracles import CHTreeHull
from tests.verification.campaign_rounds import CLOUDS, Round
from tests.verification.claims import Claim, Kind
from tests.verification.journal import Journal

SEED = 1
BUCKET_SIZES = (2, 4, 32, 1024)
# The percentage of all operations that goes to clouds of up to each size.
SHARES = {16: 25, 64: 30, 256: 25, 2048: 12, 16384: 8}
_ROUNDS_PER_ENTRY = 200


def run(quick, journal=None):
    if quick:
        return run_for(6_000, [16, 64], Journal())
    return run_for(10_000_000, list(SHARES), journal)


def run_for(wanted, sizes, journal):
    """Play rounds on clouds of up to each of `sizes` until there were `wanted` operations."""
    played, saved = journal.entries[-1] if journal.entries else (0, {})
    tallies = defaultdict(Counter, {cloud: Counter(tally) for cloud, tally in saved.items()})
    rng, failure = Random(SEED), None
    for number, (bucket_size, cloud) in enumerate(cycle(product(BUCKET_SIZES, CLOUDS))):
        (limit,) = rng.choices(sizes, [SHARES[size] / size for size in sizes])
        size = rng.randint(limit // 2, limit)
        if number < played:
            continue
        if sum(tally["Operations"] for tally in tallies.values()) >= wanted:
            break
        if number % _ROUNDS_PER_ENTRY == 0:
            journal.add((number, tallies))
        try:
            play(cloud, size, f"{SEED} {number}", bucket_size, tallies[cloud])
        except Exception as error:
            failure = f"Seed {SEED}, round {number} ({cloud}, {size} points): {error!r}"
            break
    total = sum(tallies.values(), Counter())
    yield Claim(
        "Three structures agree",
        Kind.SAMPLED,
        "`ExactHull`, `FastHull` and `CHTreeHull` give equal answers to every query, and `check()` "
        "passes on both builds whenever a round's step count reaches a power of two.",
        failure is None,
        failure
        or f"Seed {SEED}: {total['Operations']:,} operations, each run on all three, in "
        f"{total['Rounds']:,} rounds at bucket sizes {', '.join(map(str, BUCKET_SIZES))}. "
        f"{total['Queries']:,} were queries, and no answer differed.",
        "Coordinates are doubles, which all three take, and calls are single, not batches. The "
        "oracle scans for line, overlap, area and perimeter queries, so those are the few counted "
        "as scanned, with `vertices`.",
        [{"Cloud": cloud, **tally} for cloud, tally in tallies.items()],
    )


def play(cloud, size, seed, bucket_size, tally, builds=(ExactHull, FastHull)):
    oracle, hulls = CHTreeHull(), [build(bucket_size=bucket_size) for build in builds]
    names, vertices = Counter(), 0
    for step, operation in enumerate(Round(cloud, size, seed, oracle), 1):
        expected = perform(oracle, operation)
        for hull in hulls:
            if (answer := perform(hull, operation)) != expected:
                raise AssertionError(
                    f"step {step}: to `{format_operation(operation)}`, {type(hull).__name__} says "
                    f"`{format_answer(answer)}` and the oracle `{format_answer(expected)}`."
                )
            if step & (step - 1) == 0:
                hull.check()
        names[operation.name] += 1
        if operation.name == "vertices":
            vertices = max(vertices, len(expected))
    queries = names.total() - names["insert"] - names["remove"]
    descents = sum(names[name] for name in ("locate", "covers", "extreme", "tangents"))
    tally.update(Rounds=1, Operations=names.total(), Queries=queries, Scanned=queries - descents)
    tally["Largest cloud"] = max(tally["Largest cloud"], size)
    tally["Most vertices seen"] = max(tally["Most vertices seen"], vertices)
