"""Why the expected answer is right, in steps that a reader can check without trusting fdh."""

from collections import Counter
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import pairwise

from adversarial._judge.halves import OUTWARDS, bare_chain, chain_of
from adversarial._model.numerals import Number, Point, format_number
from adversarial._model.operations import ENVELOPE_QUERIES, STORED_POINTS
from adversarial._report.case import Case, pair
from oracles import SemiStaticHull
from oracles.plane import cross, cross_sign, exact

CROSS = "cross(a, b, c) = (bx - ax)(cy - ay) - (by - ay)(cx - ax)"
_SUSPECTS = 16
_SHORT = Context(prec=6)
_DEFINITIONS = {
    "tangents": "A tangent from the point has the whole hull on one side, and none starts inside.",
    "intersects": "Two convex hulls meet unless a line has them strictly on opposite sides.",
    "intersection": "The expected answer is this hull, cut along each edge of the other.",
    "area": "The area is half the sum of cross(a, b, c) over a fan of triangles.",
    "perimeter": "The perimeter is the sum of the lengths of the hull's edges.",
    "nearest": "The nearest point is the query if it is covered, or else the best on any edge.",
    "distance": "The distance is 0 if the point is covered, or else the least to any edge.",
    "diameter": "The diameter is the largest distance between two vertices.",
    "width": "The width is the least, over the edges, of the furthest vertex's distance from one.",
    "minimum_rectangle": "A least rectangle has a side along an edge. Any of that area is right.",
}


def proof(case: Case, stored: Sequence[Point]) -> list[str]:
    name, given = case.last.name, case.last.points
    if case.actual is None:
        return ["The request is within what the subject says that it takes, so it has an answer."]
    if name == "orientation":
        turn = ("are collinear", "turn left", "turn right")[cross_sign(*given)]
        return [f"The points {turn}: {_cross(*given)}."]
    if name in ("len", "count", "discard"):
        copies = [f"{stored.count(point)} of them at {pair(point)}" for point in given]
        return [", ".join([f"The updates leave a count of {len(stored)} points", *copies]) + "."]
    if not stored:
        return ["No point is stored, so the hull is empty."]
    if name in ENVELOPE_QUERIES:
        return _of_envelope(case, stored)
    spelling = {point: point for point in reversed(stored)}
    hull = [spelling[vertex] for vertex in SemiStaticHull(stored).vertices()]
    if case.side != "both":
        chain = list(chain_of(hull, case.side))
        return [_of_chain(chain, case.side), *_of_answer(case, chain, stored)]
    return [_of_hull(hull), *_of_answer(case, hull, stored)]


def _of_envelope(case: Case, lines: Sequence[Point]) -> list[str]:
    name, (direction,) = case.last.name, case.last.points
    ranked = sorted(set(lines), key=lambda line: _dot(direction, line), reverse=name == "maximum")
    # The line whose value the subject gave shows what it took for the best.
    taken = [line for line in ranked[1:] if _dot(direction, line) == case.actual]
    x = format_number(direction[0])

    def value_of(line: Point) -> str:
        return f"{pair(line)} gives {_in_full(_dot(direction, line))}"

    rival = [f"The answer is the value of {pair(line)}." for line in taken[:1]]
    rival = rival or [f"Next, {value_of(line)}." for line in ranked[1:2]]
    return [
        f"Each point (k, m) stands for the line y = kx + m. At x = {x}, {value_of(ranked[0])}, "
        f"and no line gives {'more' if name == 'maximum' else 'less'}.",
        *rival,
    ]


def _in_full(value: Fraction) -> str:
    """Two values may differ only in their last digit."""
    shown: Number = float(value) if value.denominator > 1 and abs(value) < 1e300 else value
    return format_number(shown if shown == value else value)


def _of_chain(chain: list[Point], side: str) -> str:
    beyond, way = ("above", "right") if side == "upper" else ("below", "left")
    if len(chain) == 1:
        return f"All points share one x, and none is {beyond} {pair(chain[0])}."
    listed = " ".join(map(pair, chain)) if len(chain) <= 12 else f"a path of {len(chain)} vertices"
    claim = f"The {side} chain is {listed}: no point is {beyond} it, or outside its span of x"
    if len(chain) == 2:
        return f"{claim}."
    flattest = min(zip(chain, chain[1:], chain[2:], strict=False), key=lambda c: abs(_value(*c)))
    return f"{claim}, and it turns {way} at every vertex. The least turn is {_cross(*flattest)}."


def _of_said_chain(said: Sequence[Point], chain: list[Point], side: str) -> str:
    bare, answered, vertices = bare_chain(said, side, lenient=False), set(said), set(chain)
    if missing := [vertex for vertex in chain if vertex not in answered]:
        left_out = f"The answer leaves out the vertex {pair(missing[0])}."
        if not said:
            return left_out
        spelling = {point: point for point in said}
        theirs = [spelling[vertex] for vertex in chain_of(SemiStaticHull(said).vertices(), side)]
        return f"{left_out} {_place_by_chain(missing[0], theirs, side, 'the chain of the answer')}"
    if extras := [point for point in bare if point not in vertices]:
        return (
            f"The answer has a point that is no vertex. {_place_by_chain(extras[0], chain, side)}"
        )
    if len(answered) < len(said):
        ((twice, _),) = Counter(said).most_common(1)
        return f"The answer has {pair(twice)} more than once."
    return "The answer has these vertices, but not in their order along the chain."


def _place_by_chain(point: Point, chain: list[Point], side: str, whose: str = "the chain") -> str:
    named = pair(point)
    if not chain[0][0] <= point[0] <= chain[-1][0]:
        return f"{named} is outside the span of x of {whose}."
    if point in chain:
        return f"{named} is a vertex of {whose}."
    if len(chain) == 1:
        height, shown = 1 if point > chain[0] else -1, ""
    else:
        a, b = next(edge for edge in pairwise(chain) if point[0] <= edge[1][0])
        height, shown = cross_sign(a, b, point), f": {_cross(a, b, point)}"
    covered = "not covered" if height == OUTWARDS[side] else "covered"
    return f"{named} is {('on', 'above', 'below')[height]} {whose}, so it is {covered}{shown}."


def _of_hull(hull: list[Point]) -> str:
    if len(hull) == 1:
        return f"The hull is the one point {pair(hull[0])}."
    if len(hull) == 2:
        return f"Every point is on the segment from {pair(hull[0])} to {pair(hull[1])}."
    corners = [(hull[i - 2], hull[i - 1], hull[i]) for i in range(len(hull))]
    flattest = min(corners, key=lambda corner: _value(*corner))
    listed = " ".join(map(pair, hull)) if len(hull) <= 12 else f"a polygon of {len(hull)} vertices"
    return (
        f"The hull is {listed}: no point is to the right of any of its edges, and it turns left "
        f"at every vertex. The least turn is {_cross(*flattest)}."
    )


def _of_answer(case: Case, hull: list[Point], stored: Sequence[Point]) -> list[str]:
    name, given, said = case.last.name, case.last.points, case.actual
    if name in STORED_POINTS and isinstance(said, tuple):
        known = set(stored)
        if strays := [point for point in said if point not in known]:
            return [f"The answer has {pair(strays[0])}, which is not one of the points."]
        if name == "vertices":
            is_whole = case.side == "both"
            return [_of_ring(said, hull) if is_whole else _of_said_chain(said, hull, case.side)]
        if name == "extreme":
            best = max(hull, key=lambda vertex: _dot(given[0], vertex))
            gain = _dot(given[0], best) - _dot(given[0], said[0])
            return [
                f"The dot product with {pair(given[0])} is greater at {pair(best)} than at "
                f"{pair(said[0])}, by {_amount(gain)}."
            ]
    if name in ("covers", "locate"):
        is_whole = case.side == "both"
        return [_place(given[0], hull) if is_whole else _place_by_chain(given[0], hull, case.side)]
    if name in ("intersects_line", "line_intersection"):
        low, high = (pick(hull, key=lambda v: _value(*given, v)) for pick in (min, max))
        meets = _value(*given, low) <= 0 <= _value(*given, high)
        return [
            f"The line {'meets' if meets else 'misses'} it: over the vertices, the least is "
            f"{_cross(*given, low)}, and the greatest {_cross(*given, high)}."
        ]
    definition = [_DEFINITIONS[name]] if name in _DEFINITIONS else []
    return [_place(given[0], hull), *definition] if name == "tangents" else definition


def _of_ring(said: Sequence[Point], hull: list[Point]) -> str:
    answered, vertices = set(said), set(hull)
    if missing := [vertex for vertex in hull if vertex not in answered]:
        left_out = f"The answer leaves out the vertex {pair(missing[0])}."
        if not said:
            return left_out
        spelling = {point: point for point in said}
        theirs = [spelling[vertex] for vertex in SemiStaticHull(said).vertices()]
        return f"{left_out} {_place(missing[0], theirs, 'the hull of the answer')}"
    extras = [point for point in said if point not in vertices]
    if extras:
        inner = min(extras[:_SUSPECTS], key=lambda point: not _is_inside(point, hull))
        return f"The answer has a point that is no vertex. {_place(inner, hull)}"
    if len(answered) < len(said):
        ((twice, _),) = Counter(said).most_common(1)
        return f"The answer has {pair(twice)} more than once."
    return "The answer has these vertices, but not in their order around the hull."


def _is_inside(point: Point, hull: list[Point]) -> bool:
    return all(cross_sign(hull[i - 1], hull[i], point) > 0 for i in range(len(hull)))


def _place(point: Point, hull: list[Point], whose: str = "the hull") -> str:
    named = pair(point)
    if point in hull:
        return f"{named} is a vertex of {whose}, so it is on the boundary."
    if len(hull) == 1:
        return f"{named} is outside {whose}, which is a single other point."
    edges = [(hull[i - 1], hull[i]) for i in range(len(hull))]
    a, b = min(edges, key=lambda edge: _value(*edge, point))
    side, shown = cross_sign(a, b, point), _cross(a, b, point)
    if side > 0:
        return f"{named} is inside {whose}, to the left of every edge: the least is {shown}."
    if side < 0:
        return f"{named} is outside {whose}, to the right of an edge: {shown}."
    if min(a, b) < point < max(a, b):
        return f"{named} is on an edge of {whose}, between its ends: {shown}."
    return f"{named} is outside {whose}: in line with it, but beyond its ends."


def _value(*corner: Point) -> Fraction:
    return cross(*map(exact, corner))


def _cross(*corner: Point) -> str:
    amount = _amount(_value(*corner))
    relation = f"≈ {amount.removeprefix('about ')}" if "about" in amount else f"= {amount}"
    return f"cross({', '.join(map(pair, corner))}) {relation}"


def _dot(direction: Point, point: Point) -> Fraction:
    (dx, dy), (x, y) = exact(direction), exact(point)
    return dx * x + dy * y


def _amount(value: Fraction) -> str:
    if value.denominator == 1 and abs(value) < 10**20:
        return str(value)
    short = _SHORT.divide(Decimal(value.numerator), Decimal(value.denominator)).normalize()
    return f"{short:g}" if Fraction(short) == value else f"about {short:g}"
