"""A monotone chain on integers, as a subject for any Python from 3.6."""

import fdh_subject


def turns_left(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


def half(ordered):
    chain = []
    for point in ordered:
        while len(chain) > 1 and not turns_left(chain[-2], chain[-1], point):
            chain.pop()
        chain.append(point)
    return chain


def hull_of(points):
    ordered = sorted(set(points))
    return half(ordered) + half(reversed(ordered))[1:-1]


fdh_subject.serve_static(hull_of, {"name": "chain", "numbers": "int64"})
