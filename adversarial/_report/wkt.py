"""A finding's geometry as well-known text, which any GIS tool can show."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

from adversarial._model.numerals import Number, Point, format_number
from adversarial._model.operations import RINGS
from adversarial._report.case import Case

_DIGITS = Context(prec=40)
_LINES = ("intersects_line", "line_intersection")


def geometries(case: Case, stored: Sequence[Point]) -> list[str]:
    """One named geometry a line: the points, the request's own, and the answers."""
    name, given = case.last.name, case.last.points
    named = {"points": (stored, _multipoint)} if stored or not given else {}
    if given and case.last.is_placed:
        named["request"] = given, _shape if len(given) == 1 or name in _LINES else _multipoint
    for key, answer in (("expected", case.expected), ("actual", case.actual)):
        if isinstance(answer, tuple) and case.side != "both":
            named[key] = answer, _chain
        elif isinstance(answer, tuple):
            named[key] = answer, _shape if name in RINGS or len(answer) == 1 else _multipoint
    return [
        f"{key:8}  {write(points)}{'' if _is_decimal(points) else '  (rounded)'}"
        for key, (points, write) in named.items()
    ]


def _multipoint(points: Sequence[Point]) -> str:
    members = ", ".join(_path([point]) for point in points)
    return f"MULTIPOINT ({members})" if points else "MULTIPOINT EMPTY"


def _shape(points: Sequence[Point]) -> str:
    if len(points) > 2:
        return f"POLYGON ({_path([*points, points[0]])})"
    return ("POLYGON EMPTY", f"POINT {_path(points)}", f"LINESTRING {_path(points)}")[len(points)]


def _chain(points: Sequence[Point]) -> str:
    if len(points) == 1:
        return _shape(points)
    return f"LINESTRING {_path(points) if points else 'EMPTY'}"


def _path(points: Sequence[Point]) -> str:
    return f"({', '.join(f'{_number(x)} {_number(y)}' for x, y in points)})"


def _number(value: Number) -> str:
    if not isinstance(value, Fraction) or value.denominator == 1:
        return format_number(value)
    return f"{_DIGITS.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def _is_decimal(points: Sequence[Point]) -> bool:
    fractions = (value for point in points for value in point if isinstance(value, Fraction))
    return all(Fraction(Decimal(_number(value))) == value for value in fractions)
