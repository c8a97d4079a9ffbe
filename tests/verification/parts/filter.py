"""The native filter.

`FastHull` takes the sign of (b - a) x (d - c) from doubles when the result exceeds an error bound,
and from integers otherwise. `docs/native.md` derives the bound. Z3 cannot run C++, so the proofs
use a copy of the formula with the constants of the compiled module; the attack checks that the
copy gives the same doubles. Here u is 2⁻⁵³ and η is 2⁻¹⁰⁷⁵. All of it assumes the default
floating-point mode, which the native core sets for each call.
"""

import random
from fractions import Fraction
from functools import partial
from itertools import count

import z3

from fdh._core.predicates import sign
from fdh._fast import _native
from tests.verification.claims import Claim, Kind
from tests.verification.lemmas import Case, prove
from tests.verification.rounding import FAMILIES, UNIT, exact, exact_cross
from tests.verification.symbolic import Condition, assume, constant, reals

_SEED = 1
_U, _ETA = Fraction(UNIT), Fraction(1, 2**1075)
_THREE_ROUNDINGS = (1 + _U) ** 3 - 1


def _constants():
    """The bound's relative and absolute terms, from its values where the products are 1 and 0."""
    origin = (0.0, 0.0)
    return tuple(
        _native.filter_estimate(origin, (side, 0.0), origin, (0.0, side))[1] for side in (1.0, 0.0)
    )


def estimate(left, right, relative, absolute, rounded=lambda value: value, magnitude=abs):
    """`estimate_cross` of fdh/_fast/cpp/exact/predicates.hpp, from its two products on."""
    total = rounded(magnitude(left) + magnitude(right))
    return rounded(left - right), rounded(rounded(relative * total) + absolute)


def product_error():
    """Round two differences, which are exact where they are subnormal, and then their product,
    which may underflow. The result is within ((1 + u)³ - 1) |P| + η of the true product P.
    """
    true, first, second, third, underflow = reals("true first second third underflow")
    assume(*(abs(error) <= constant(_U) for error in (first, second, third)))
    assume(abs(underflow) <= constant(_ETA))
    error = abs(true * (1 + first) * (1 + second) * (1 + third) + underflow - true)
    claim = error <= constant(_THREE_ROUNDINGS) * abs(true) + constant(_ETA)
    return Case("product", claim, error <= constant(3 * _U) * abs(true) + constant(_ETA))


def _is_right_when_certain(prefix, relative, absolute):
    names = (f"{prefix}{index}" for index in count())

    def rounded(value):
        (result,) = reals(next(names))
        assume(abs(result - value) <= constant(_U) * abs(value) + constant(_ETA))
        return result

    left, right, true_left, true_right = reals("left right true_left true_right")
    for product, true in ((left, true_left), (right, true_right)):
        assume(abs(product - true) <= constant(_THREE_ROUNDINGS) * abs(true) + constant(_ETA))
    terms = (constant(Fraction(term)) for term in (relative, absolute))
    value, bound = estimate(left, right, *terms, rounded)
    true = true_left - true_right
    return (abs(value) > bound) >> (((value > 0) & (true > 0)) | ((value < 0) & (true < 0)))


def certain_sign(case, weakened):
    """Given products within that error, and an error of u |x| + η in each later result x, a value
    that exceeds the bound has the true sign, and the true value is not 0.
    """
    claim = _is_right_when_certain("real", *_constants())
    return Case(case, claim, _is_right_when_certain("weakened", *weakened))


def overflow():
    """In Z3's bit-exact doubles: a difference that has overflowed makes its product infinite or
    NaN. Such a product, or an overflow in the value or the sum of magnitudes, is never certain.
    """
    left, right, difference, other = z3.FPs("left right difference other", z3.Float64())
    results = []

    def is_lost(number):
        return z3.Or(z3.fpIsInf(number), z3.fpIsNaN(number))

    def recorded(number):
        results.append(number)
        return number

    value, bound = estimate(left, right, *_constants(), recorded, z3.fpAbs)
    spreads = z3.Implies(is_lost(difference), is_lost(difference * other))
    is_safe = z3.Not(z3.And(z3.Or(*map(is_lost, [left, right, *results])), z3.fpAbs(value) > bound))
    false_variant = z3.Implies(is_lost(bound), is_lost(value))
    return Case("overflow", Condition(z3.And(spreads, is_safe)), Condition(false_variant))


def _digits(*numbers):
    """Equal for two NaNs, and for the two zeros, since the native build reads -0.0 as 0."""
    return [(number + 0.0).hex() for number in numbers]


def _attack(family, cases):
    """A table row, and the cases that the native build gets wrong."""
    rng, (relative, absolute) = random.Random(_SEED), _constants()
    weakened = {"Fool a bound of u": (UNIT, absolute), "Fool one without η": (relative, 0.0)}
    counts, faults, closest = dict.fromkeys(["Certain", "Wrong in doubles", *weakened], 0), [], 0
    for case in (family(rng) for _ in range(cases)):
        (ax, ay), (bx, by), (cx, cy), (dx, dy) = case
        products = (bx - ax) * (dy - cy), (by - ay) * (dx - cx)
        true, verdict = exact_cross(case), _native.filter_verdict(*case)
        value, bound = _native.filter_estimate(*case)
        if not (
            _digits(value, bound) == _digits(*estimate(*products, relative, absolute))
            and verdict == (sign(value) if abs(value) > bound else 0)
            and verdict in (0, sign(true))
            and _native.cross_sign(*case) == _native.exact_cross_sign(*case) == sign(true)
        ):
            faults.append(case)
        counts["Certain"] += verdict != 0
        if sign(value) != sign(true):
            counts["Wrong in doubles"] += 1
            for name, terms in weakened.items():
                counts[name] += abs(value) > estimate(*products, *terms)[1]
        if abs(value) <= 2 * bound < float("inf"):
            closest = max(closest, float(abs(exact.mpf(value) - true) / bound))
    return {"Cases": cases, **counts, "Greatest error / bound": round(closest, 3)}, faults


def attack(cases):
    rows, faults = [], []
    for name, family in FAMILIES.items():
        row, wrong = _attack(family, cases)
        rows.append({"Family": name, **row})
        faults += wrong
    bites = all(any(row[key] for row in rows) for key in rows[0] if key.startswith("Fool"))
    evidence = f"{cases * len(rows):,} cases from seed {_SEED}, and {len(faults)} faults."
    evidence += f" The first is `{faults[0]}`." if faults else ""
    evidence += "" if bites else " No case fools a weakened filter."
    return Claim(
        "An attack at the edge of the bound",
        Kind.SAMPLED,
        "The filter is never certain of a wrong sign, and the integer path gives the sign that "
        "mpmath finds at 4,300 bits. The same cases do fool a filter with a quarter of the "
        "relative term, and one without the absolute term. Three roundings against a bound of 4u "
        "allow an error of 0.75 of the bound; it is measured where the value is within twice that.",
        bites and not faults,
        evidence,
        "The integer path is only sampled.",
        rows,
    )


def run(quick):
    yield prove("The error of one product", [product_error], ["product"], "3u |P| + η is enough")
    relative, absolute = _constants()
    weakenings = {"relative term": (3 * _U, absolute), "absolute term": (relative, 0)}
    yield prove(
        "A certain sign is right",
        [partial(certain_sign, *item) for item in weakenings.items()],
        list(weakenings),
        "a relative term of 3u is enough; no absolute term is needed",
    )
    if not quick:
        false_variant = "the bound overflows only when the value does"
        yield prove("Overflow is never certain", [overflow], ["overflow"], false_variant)
    yield attack(200 if quick else 20_000)
