"""A right subject of any shape, which raises at any request that its profile rules out.

It shares no code with the auditor, and it takes each liberty that the conventions leave it.
"""

import struct
from fractions import Fraction
from itertools import pairwise
from typing import ClassVar

RANGES = {"int32": 2**31, "int64": 2**63, "float64": 2**1024, "float32": 2**128, "exact": 2**8192}
HALF_QUERIES = ("vertices", "covers", "locate", "extreme", "maximum", "minimum")
OPERATIONS = ("insert", "remove", "discard", *HALF_QUERIES, "area")


def cross(*points):
    (ax, ay), (bx, by), (cx, cy) = ((Fraction(x), Fraction(y)) for x, y in points)
    return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)


class Strict:
    profile: ClassVar = {"operations": OPERATIONS[:-1]}

    def __init__(self):
        self.points, self.last_x, self.is_built, self.chains = [], None, False, {}
        self.side = self.profile.get("side", "both")
        self.ways = {"both": (-1, 1), "upper": (1,), "lower": (-1,)}[self.side]

    def insert(self, point):
        order = self.profile.get("insertions")
        assert order != "first" or not self.is_built
        assert order != "increasing-x" or self.last_x is None or point[0] > self.last_x
        self.last_x, self.chains = point[0], {}
        if self.profile.get("duplicates") != "set" or point not in self.points:
            self.points.append(point)

    def remove(self, point):
        assert self.discard(point)

    def discard(self, point):
        self.is_built, self.chains = True, {}
        if end := {"oldest": "0", "newest": "-1"}.get(self.profile.get("removals")):
            assert self.points.pop(int(end)) == point
        elif point in self.points:
            self.points.remove(point)
        else:
            return False
        return True

    def chain(self, way):
        """Andrew's, with the vertical edge that it leaves at one end."""
        assert way in self.ways
        self.is_built = True
        if way not in self.chains:
            chain = self.chains[way] = []
            for point in sorted(set(self.points)):
                while len(chain) > 1 and way * cross(*chain[-2:], point) >= 0:
                    chain.pop()
                chain.append(point)
        return self.chains[way]

    def vertices(self):
        if self.side == "both":
            return self.chain(-1) + self.chain(1)[-2:0:-1]
        return self.chain(*self.ways)[:: (1, -1)[len(self.points) % 2]]

    def locate(self, point):
        """A half hull's walls count as inside."""
        if self.side == "both" and point in self.vertices():
            return 0
        depths = [self.depth(way, point) for way in self.ways]
        is_at_an_end = self.points and point[0] in (min(self.points)[0], max(self.points)[0])
        return min(depths + [0] * bool(self.side == "both" and is_at_an_end))

    def depth(self, way, point):
        chain = self.chain(way)
        if column := [way * y for x, y in chain if x == point[0]]:
            return (max(column) > way * point[1]) - (max(column) < way * point[1])
        for a, b in pairwise(chain):
            if a[0] < point[0] < b[0]:
                return -way * ((cross(a, b, point) > 0) - (cross(a, b, point) < 0))
        return -1

    def covers(self, point):
        return self.locate(point) >= (self.profile.get("boundary") == "open")

    def extreme(self, direction):
        dx, dy = map(Fraction, direction)
        assert self.side == "both" or dy
        chain = self.chain(1 if dy > 0 else -1)
        return max(chain, key=lambda p: dx * Fraction(p[0]) + dy * Fraction(p[1]))

    def area(self):
        raise AssertionError("one chain has no area")

    def maximum(self, x):
        return self.envelope(max, self.chain(1), x)

    def minimum(self, x):
        return self.envelope(min, self.chain(-1), x)

    def envelope(self, best, lines, x):
        numbers = self.profile.get("numbers", "float64")
        k, m = best(lines, key=lambda line: Fraction(line[0]) * Fraction(x) + Fraction(line[1]))
        value = Fraction(k) * Fraction(x) + Fraction(m)
        assert -RANGES[numbers] <= value < RANGES[numbers]
        assert abs(x) <= self.profile.get("max_abs", RANGES[numbers])
        if numbers != "float64":
            return value
        looped = best(slope * x + intercept for slope, intercept in self.points)
        return (float(value), k * x + m, looped)[len(self.points) % 3]


def strict(**promises):
    is_half = promises.get("side", "both") != "both"
    operations = OPERATIONS if is_half else OPERATIONS[:-1]
    return type("Strict", (Strict,), {"profile": {"operations": operations, **promises}})


class LeavesWindowStale(Strict):
    """A fault to be found and shrunk, with no unlawful request on the way."""

    profile: ClassVar = {
        "operations": ["insert", "remove", "vertices"],
        "side": "upper",
        "insertions": "increasing-x",
        "removals": "oldest",
    }

    def remove(self, point):
        kept = [vertex for vertex in self.chain(1) if vertex != point]
        super().remove(point)
        self.chains = {1: kept}


class FloatBreakpoints(Strict):
    profile: ClassVar = {"operations": ["insert", "maximum"], "numbers": "int64", "max_abs": 10**9}

    def maximum(self, x):
        lines = sorted(dict(self.chain(1)).items())
        for (k, m), (next_k, next_m) in pairwise(lines):
            if x <= struct.unpack("f", struct.pack("f", (m - next_m) / (next_k - k)))[0]:
                return k * x + m
        return lines[-1][0] * x + lines[-1][1]
