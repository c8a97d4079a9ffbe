"""The logarithmic method: sites with distinct x, spread over buckets of doubling capacity."""

from collections.abc import Iterable
from functools import cmp_to_key

from fdh._core.numbers import Coordinate
from fdh._core.predicates import Site, x_gain
from fdh._core.salted import NumberKey, number_key
from fdh._exact.deletion_hull import DeletionHull
from fdh._exact.invariants import require
from fdh._exact.loser_tree import merge_runs


def shares(total: int, top_capacity: int) -> tuple[int, int]:
    """How a merge divides its sites: the top bucket at most, and the rest."""
    first = top_capacity if total > top_capacity else total
    return first, total - first


class Buckets:
    """Level 0 is a plain buffer. Each level above is empty or a deletion-only hull."""

    def __init__(self, first_capacity: int, sites: Iterable[Site]) -> None:
        self.first_capacity = first_capacity
        self.buffer: dict[NumberKey, Site] = {}
        self.trees: dict[int, DeletionHull] = {}
        self._home: dict[NumberKey, tuple[int, int]] = {}  # x to level and index
        self._fill(_by_x(sites))

    def capacity(self, level: int) -> int:
        return self.first_capacity << level

    def insert(self, site: Site) -> None:
        self.buffer[_key(site)] = site
        if len(self.buffer) > self.first_capacity:
            first_empty = 1
            while first_empty in self.trees:
                first_empty += 1
            self._merge(first_empty)

    def delete(self, x: Coordinate) -> None:
        key = number_key(x)
        if self.buffer.pop(key, None) is None:
            level, index = self._home.pop(key)
            self.trees[level].delete(index)
            if 4 * self.trees[level].size < self.capacity(level):
                self._merge(level)

    def sites(self) -> list[Site]:
        in_trees = (site for tree in self.trees.values() for site in tree.survivors())
        return [*self.buffer.values(), *in_trees]

    def check(self) -> None:
        require(len(self.buffer) <= self.first_capacity, "the buffer is within its capacity")
        require(all(key == _key(site) for key, site in self.buffer.items()), "the buffer's keys")
        homes = {}
        for level, tree in self.trees.items():
            tree.check()
            capacity = self.capacity(level)
            require(capacity < 2 * len(tree.sites) <= 2 * capacity, "a bucket starts half full")
            require(4 * tree.size >= capacity, "a bucket stays a quarter full")
            indices = {site: index for index, site in enumerate(tree.sites)}
            homes.update({_key(site): (level, indices[site]) for site in tree.survivors()})
        require(homes == self._home, "each x leads to its site")

    def _merge(self, top: int) -> None:
        """Empty the levels up to `top` into at most two of them."""
        runs = [_by_x(self.buffer.values())]
        runs += [self.trees.pop(level).survivors() for level in list(self.trees) if level <= top]
        self.buffer = {}
        merged = list(merge_runs(runs))
        first, _ = shares(len(merged), self.capacity(top))
        self._fill(merged[:first])
        self._fill(merged[first:])

    def _fill(self, sites: list[Site]) -> None:
        """Put sorted sites into the smallest level that holds them, which is over half full."""
        level = 0
        while self.capacity(level) < len(sites):
            level += 1
        for index, site in enumerate(sites):
            if level:
                self._home[_key(site)] = (level, index)
            else:
                self._home.pop(_key(site), None)
                self.buffer[_key(site)] = site
        if level:
            self.trees[level] = DeletionHull(sites)


def _key(site: Site) -> NumberKey:
    return number_key(site.point[0])


def _by_x(sites: Iterable[Site]) -> list[Site]:
    return sorted(sites, key=cmp_to_key(x_gain), reverse=True)
