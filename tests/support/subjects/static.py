"""A static hull with the faults that its arguments name: `python static.py rounds empty`."""

import math
import os
import random
import signal
import sys
from fractions import Fraction
from pathlib import Path

sys.path.append(str(Path(__file__).parents[3] / "adversarial" / "helpers"))

import fdh_subject

FAULTS = set(sys.argv[1:])
calls = 0


def turn(a, b, c):
    if "pivots" in FAULTS:  # the same turn, rounded otherwise
        a, b, c = b, c, a
    left, right = (b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0])
    if "rounds" in FAULTS or abs(left - right) > 1e-14 * abs(left) + 1e-290:
        return left - right
    ax, ay, bx, by, cx, cy = map(Fraction, (*a, *b, *c))
    return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)


def chain(points):
    kept = []
    for point in points:
        while len(kept) > 1 and turn(kept[-2], kept[-1], point) <= 0:
            kept.pop()
        kept.append(point)
    return kept[:-1]


def hull(points):
    global calls
    calls += 1
    if "empty" in FAULTS and not points:
        raise ValueError("no points")
    while "spins" in FAULTS and len(set(points)) < len(points):
        pass
    if "segfaults" in FAULTS and len(points) > 16 and hash(tuple(points)) % 200 == 0:
        os.kill(os.getpid(), signal.SIGSEGV)
    if "wears" in FAULTS and calls == 3000:
        os.kill(os.getpid(), signal.SIGSEGV)
    points = sorted(set(points))
    if "tie" in FAULTS:
        points = sorted(dict(points).items())
    if "fuzzy" in FAULTS:  # an x within a few ulps of the one before is taken for the same
        for k in range(1, len(points)):
            if points[k][0] - points[k - 1][0] < 4 * math.ulp(points[k][0]):
                points[k - 1 : k + 1] = sorted(points[k - 1 : k + 1], key=lambda point: point[1])
    ring = chain(points) + chain(points[::-1]) or points
    return ring[1:] if "random" in FAULTS and len(ring) > 3 and random.random() < 0.5 else ring


if __name__ == "__main__":
    profile = {"name": "static", "max_abs": 1e12, "min_abs": 1e-30}
    fdh_subject.serve_static(hull, {**profile, "blocks": "lines" not in FAULTS})
