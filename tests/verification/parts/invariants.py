"""The check can fail

Every differential test leans on `ExactHull.check()`. Here a sound hull is damaged on purpose.
"""

import ast
from pathlib import Path
from random import Random

import fdh._exact
from fdh import ExactHull
from fdh._core.predicates import Site
from fdh._core.salted import number_key, point_key
from fdh._exact.deletion_hull import NONE, DeletionHull
from tests.verification.claims import Claim, Kind


def run(quick):
    yield _each_invariant()
    yield _each_cell(sizes=[6] if quick else range(2, 17))


def _sound_hull():
    """Each half has a tree of 9 sites at level 3, one of them deleted, and a full buffer."""
    hull = ExactHull([(x, y) for x in range(9) for y in (x * (8 - x), x * (x - 8))], bucket_size=2)
    hull.apply([-1, -1, 1, 1], [(2, 12), (2, -12), (20, 0), (21, 0)])
    return hull


def _shift(mapping, key, change):
    mapping[key] += change


def _regroup(buckets, count, level):
    """One tree of the first `count` sites, at a level of the wrong capacity."""
    buckets.trees = {level: DeletionHull([Site((x, 0)) for x in range(count)])}


def _drain(tree, size):
    while tree.size > size:
        tree.delete(tree._alive.index(True))


def _corruptions(hull, half):
    columns, buckets = hull._structure.columns, half.buckets
    tree, buffer = buckets.trees[3], buckets.buffer
    return [
        ("every point has a copy", lambda: _shift(columns.copies, point_key((4, 16)), -1)),
        ("the size counts every copy", lambda: _shift(vars(columns), "size", 1)),
        ("each column holds its points in order", lambda: columns._at_x[number_key(4)].pop()),
        (
            "the buffer is within its capacity",
            lambda: buffer.update({number_key(22): Site((22, 0))}),
        ),
        ("the buffer's keys", lambda: buffer.update({22: buffer.pop(number_key(21))})),
        ("a bucket starts half full", lambda: _regroup(buckets, 8, 3)),
        ("a bucket starts half full", lambda: _regroup(buckets, 5, 1)),
        ("a bucket stays a quarter full", lambda: _drain(tree, 3)),
        ("each x leads to its site", lambda: buckets._home.update({number_key(0): (3, 1)})),
        ("sites are sorted by x", lambda: tree.sites.reverse()),
        ("sites are sorted by x", lambda: _shift_site(tree.sites[2], x=-1)),
        ("a bucket's size counts its survivors", lambda: _shift(vars(tree), "size", -1)),
        ("a node knows its first and last survivor", lambda: _shift(tree._last, 2, -1)),
        ("the links spell a node's hull", lambda: _shift(tree._after, 0, 1)),
        ("a bridge is the edge over its split", lambda: tree._bridges.__setitem__(4, None)),
        ("the buckets hold the end of each column, once", lambda: buffer.pop(number_key(20))),
        (
            "the buckets hold the end of each column, once",
            lambda: _shift_site(buffer[number_key(20)], x=1),
        ),
    ]


def _shift_site(site, x):
    site.x += x


def _complaint(structure):
    try:
        structure.check()
    except AssertionError as error:
        return str(error).removeprefix("broken invariant: ")
    return None


def _stated_invariants():
    sources = (path.read_text("utf-8") for path in Path(fdh._exact.__file__).parent.glob("*.py"))
    calls = (n for source in sources for n in ast.walk(ast.parse(source)) if type(n) is ast.Call)
    return {call.args[1].value for call in calls if getattr(call.func, "id", "") == "require"}


def _each_invariant():
    sound = _sound_hull()
    sound.check()
    named = [invariant for invariant, _ in _corruptions(sound, sound._upper)]
    missed = sorted(_stated_invariants() ^ set(named))
    for index, invariant in enumerate(named):
        for half in ("_upper", "_lower"):
            hull = _sound_hull()
            _corruptions(hull, getattr(hull, half))[index][1]()
            missed += [invariant] if _complaint(hull) != invariant else []
    return Claim(
        "Each invariant fires",
        Kind.ENUMERATED,
        "Every invariant that the reference states can be broken so that `check()` names it.",
        not missed,
        f"Not shown: {'; '.join(missed)}."
        if missed
        else f"{len(named)} corruptions, each of the upper and of the lower half, break all "
        f"{len(set(named))} invariants found in the source.",
        "The native build has a `check()` of its own, which this does not cover.",
    )


def _cell_changes(tree):
    """Each other value that one cell of a bucket's arrays could hold."""
    indices = range(NONE, len(tree.sites))
    for cell, bridge in enumerate(tree._bridges):
        yield "_alive", cell, not tree._alive[cell]
        for name in ("_before", "_after", "_first", "_last"):
            yield from ((name, cell, i) for i in indices if i != getattr(tree, name)[cell])
        if bridge:
            variants = {bridge._replace(**{field: i}) for field in bridge._fields for i in indices}
            yield from (("_bridges", cell, other) for other in [None, *variants - {bridge}])


def _each_cell(sizes):
    caught, harmless, missed = 0, 0, []
    for size in sizes:
        rng = Random(size)
        sites = [Site((x, rng.randint(0, 3) - (x - size // 2) ** 2)) for x in range(size)]
        order = rng.sample(range(size), size)
        gone, rest = order[: size // 4], order[size // 4 :]
        for name, cell, value in _cell_changes(_thinned(sites, gone)):
            tree = _thinned(sites, gone)
            getattr(tree, name)[cell] = value
            if _complaint(tree):
                caught += 1
            elif any(tree.delete(index) or _complaint(tree) for index in rest):
                missed.append(f"`{name}[{cell}] = {value}` with {size} sites")
            else:
                harmless += 1
    return Claim(
        "No damaged cell goes unseen",
        Kind.ENUMERATED,
        "Set any one cell of a bucket's arrays to any other value. Either `check()` fires, or the "
        "cell is out of use and the bucket stays sound as all its sites are deleted.",
        not missed,
        f"Unseen: {missed[0]}."
        if missed
        else f"`check()` fired on {caught:,} changes; the other {harmless:,} were harmless.",
        f"One bucket of each size up to {max(sizes)}, a quarter deleted, and one deletion order.",
    )


def _thinned(sites, gone):
    tree = DeletionHull(sites)
    for index in gone:
        tree.delete(index)
    return tree
