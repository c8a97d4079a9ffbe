# No hull: each method answers from its arguments, so that a test sees what the helper passed.
import json
import os
import sys
import time

from fdh_subject import serve, serve_predicate, serve_static


class Store:
    def __init__(self):
        self.points = []

    def insert(self, p):
        self.points.append(p)

    def vertices(self):
        return self.points


class Echo(Store):
    def remove(self, p):
        if p[0] == 1:
            raise RuntimeError("\ntwo lines")
        if p[0] == 2:
            raise StopIteration
        if p[0] == 3:
            print("chatter")
        time.sleep({4: 0.05, 5: 3600}.get(p[0], 0))

    def clear(self):
        self.points = [(7, 7)]

    def __len__(self):
        return len(self.points)

    discard = staticmethod(lambda p: p[0] > 0)
    count = staticmethod(lambda p: int(p[1]))
    covers = staticmethod(lambda p: p[0] < p[1])
    locate = staticmethod(lambda p: p[0])
    extreme = staticmethod(lambda d: d[::-1])
    tangents = staticmethod(lambda p: (p, p) if p[0] > 0 else None)
    intersects_line = staticmethod(lambda a, b: a < b)
    line_intersection = staticmethod(lambda a, b: iter([b, a]))
    intersects = staticmethod(lambda other: len(other) == 3)
    intersection = staticmethod(lambda other: other.points)
    area = staticmethod(lambda: 0.25)
    perimeter = staticmethod(lambda: 1.5)


class Measures(Store):
    nearest = staticmethod(lambda p: p[::-1])
    distance = staticmethod(lambda p: p[0])
    diameter = staticmethod(lambda: 2.5)
    width = staticmethod(lambda: 0.5)
    minimum_rectangle = Store.vertices


class Lines(Store):
    minimum = staticmethod(lambda x: -x)

    def maximum(self, x):
        return self.points[0][0] * x + self.points[0][1]


# Fails by its first point, each way from a line of its own. Otherwise it reverses the points.
def moody(p):
    if p and p[0][0] == 1:
        raise RuntimeError(f"a\ttab {len(p)}")
    if p and p[0][0] == 2:
        raise RuntimeError("another")
    if p and p[0][0] == 3:
        os._exit(3)
    return reversed(p)


if __name__ == "__main__":
    kind, profile = sys.argv[1], json.loads(sys.argv[2])
    if kind in ("echo", "measures"):
        serve(Echo if kind == "echo" else Measures, profile)
    elif kind == "lines":
        serve(Lines, {"numbers": "int64", **profile})
    elif kind == "sorted":
        serve_static(sorted, profile)
    elif kind == "indices":
        serve_static(lambda p: [len(p) - 1, 0], {"numbers": "int64", **profile})
    elif kind.startswith("static-"):
        serve_static(moody, {"numbers": kind[7:], **profile})
    elif kind == "predicate":
        serve_predicate(lambda a, b, c: (a[0] - b[1]) / (c[0] or float("nan")), profile)
    else:
        serve(Store, {"numbers": kind, **profile})
