# Makes a subject for `fdh-audit run --command`. Python 3.6 or later, with no other package.
#
#   import fdh_subject
#   fdh_subject.serve(MyHull, {"name": "my-hull"})
#
# `serve` takes a class, `serve_static` a function from points to their hull, and `serve_predicate`
# an orientation test. docs/subjects.md has the details.
# Part of fdh, under the MIT licence: copy it into your project if you like.

import base64
import ctypes
import faulthandler
import json
import math
import numbers
import os
import struct
import sys
import traceback
from decimal import Decimal
from fractions import Fraction
from itertools import dropwhile
from typing import Any, Callable, Dict, Iterable, Iterator, List, Optional, Sequence, Tuple, TypeVar

__all__ = ["serve", "serve_predicate", "serve_static"]

Point = Tuple[Any, Any]
Row = List[Any]  # a ring as x, y, x, y and so on
HullFunction = Callable[[List[Any]], Any]
_Result = TypeVar("_Result")

_LONGEST_MESSAGE = 1000
_DEEPEST_STACK = 40
_ONLY_FLOATS, _PLAIN_NUMBERS = {float}, {float, int}
_LINE_BREAK = "\x1f"  # within a stack, which has to stay on its reply's line
_STACK_MARK = "\x1ffdh-stack\x1f"


def serve(hull_class: Callable[[], Any], profile: Optional[Dict[str, Any]] = None) -> None:
    """Answer requests on stdin until it closes.

    `profile` holds the keys of the subject's profile, over those of the class's own `profile`.
    `name` and `operations` are filled in from the class unless one of them has them.
    """
    answer_requests(lambda requests: _Responder(hull_class, profile or {}).replies(requests))


def serve_static(hull_of: HullFunction, profile: Optional[Dict[str, Any]] = None) -> None:
    """As `serve`, for a function from a list of points to the vertices, or to their indices."""
    serve(static_hull(hull_of, profile or {}))


def serve_predicate(
    orientation: Callable[[Any, Any, Any], Any], profile: Optional[Dict[str, Any]] = None
) -> None:
    """As `serve`, for a function of three points that is positive if they turn to the left."""
    name = getattr(orientation, "__name__", "predicate")
    predicate = type(name, (), {"orientation": staticmethod(orientation)})
    serve(predicate, {"operations": ["orientation"], **(profile or {})})


# What follows, down to the table of operations, is also what `fdh-audit --subject` runs.

# Variables, so that the sums below are not folded when this file is compiled.
_ONE, _QUARTER_ULP, _LEAST_NORMAL = 1.0, 2.0**-54, sys.float_info.min


def _in_default_mode(function: Callable[..., _Result], *arguments: Any) -> _Result:
    """The hull may round another way, or flush subnormals. Reading its numbers must not."""
    if ((_ONE + 3 * _QUARTER_ULP) - (_ONE + _QUARTER_ULP)) * _LEAST_NORMAL > 0.0:
        return function(*arguments)
    c_library, earlier = ctypes.PyDLL(None), (ctypes.c_uint64 * 32)()
    default: object = ctypes.c_void_p(-1)  # FE_DFL_ENV
    if sys.platform != "linux":
        name = "_FE_DFL_ENV" if sys.platform == "darwin" else "__fe_dfl_env"
        default = ctypes.byref(ctypes.c_char.in_dll(c_library, name))
    c_library.fegetenv(earlier)
    c_library.fesetenv(default)
    try:
        return function(*arguments)
    finally:
        c_library.fesetenv(earlier)


class StaticHull:
    """Hands `function` the stored points, oldest first, and each zero with its own sign."""

    profile: Dict[str, Any]
    function: HullFunction
    _merges_copies = False

    def __init__(self) -> None:
        self._points: List[Point] = []

    def insert(self, point: Point) -> None:
        if not (self._merges_copies and _in_default_mode(self._points.__contains__, point)):
            self._points.append(point)

    def remove(self, point: Point) -> None:
        _in_default_mode(self._points.remove, point)

    def vertices(self) -> List[Point]:
        return _pairs(self._row_of(self._points))

    def _row_of(self, points: List[Point]) -> Row:
        vertices = self.function(points.copy())
        if not hasattr(vertices, "__len__"):  # a generator is the hull's code, and runs in its mode
            vertices = list(vertices)
        return _in_default_mode(_open_ring, vertices, points)


def static_hull(hull_of: HullFunction, profile: Dict[str, Any]) -> type:
    promises = {"name": getattr(hull_of, "__name__", "static"), "static": True, **profile}
    members = {
        "profile": promises,
        "function": staticmethod(hull_of),
        "_merges_copies": promises.get("duplicates") == "set",
    }
    return type("StaticSubject", (StaticHull,), members)


def _open_ring(vertices: Any, points: List[Point]) -> Row:
    row: Row = []
    if type(vertices).__name__ == "ndarray":
        if vertices.shape[1:] == (2,):
            row, vertices = vertices.ravel().tolist(), ()
        else:
            vertices = vertices.tolist()
    for vertex in vertices:
        kind = type(vertex)  # the usual types first, since asking `numbers` is slow
        if kind is int:
            row += points[vertex]
        elif kind is tuple or kind is list or not isinstance(vertex, numbers.Integral):
            x, y = vertex
            row += x, y
        else:
            row += points[int(vertex)]
    return row[:-2] if len(row) > 2 and row[0] == row[-2] and row[1] == row[-1] else row


def flattened(vertices: Optional[Iterable[Any]]) -> Row:
    row: Row = []
    for x, y in () if vertices is None else vertices:
        row += x, y
    return row


def _pairs(values: Iterable[Any]) -> List[Point]:
    each = iter(values)
    return list(zip(each, each))


def row_function(new_hull: Callable[[], Any]) -> Callable[[List[Point]], Row]:
    """From points to what `reset`, their insertions and `vertices` give, on a hull of its own."""
    hull = new_hull()

    def row_of(points: List[Point]) -> Row:
        nonlocal hull
        hull = _emptied(hull, new_hull)
        for point in points:
            hull.insert(point)
        return flattened(hull.vertices())

    if not isinstance(hull, StaticHull) or hull._merges_copies:
        return row_of
    # `_row_of` skips the storing, so it will not do for a subclass that has ways of its own.
    owner = next(each for each in type(hull).__mro__ if "_row_of" in vars(each))
    for name in ("__init__", "clear", "insert", "vertices"):
        if getattr(type(hull), name, None) is not getattr(owner, name, None):
            return row_of
    return hull._row_of


def _emptied(hull: Any, new_hull: Callable[[], Any]) -> Any:
    if not hasattr(hull, "clear"):
        return new_hull()
    hull.clear()
    return hull


def hulls_reply(words: Sequence[str], row_of: Callable[[Any], Row], *, floating: bool) -> str:
    """The reply to `hulls`, from the words that follow it."""
    if len(words) != 2:
        raise ValueError("hulls takes counts and points")
    sizes = [size for (size,) in _unpacked("<i", words[0])]
    points: List[Point] = _unpacked("<dd", words[1])
    if len(points) != sum(sizes) or min(sizes, default=0) < 0:
        raise ValueError("the counts of hulls do not fit its points")
    if not floating:
        points = [(int(x), int(y)) for x, y in points]
    counts: List[int] = []
    coordinates: Row = []
    errors: Dict[Tuple[str, str], int] = {}
    end = 0
    for size in sizes:
        start, end = end, end + size
        try:
            row = row_of(points[start:end])
            if not _ONLY_FLOATS.issuperset(map(type, row)):
                row = _in_default_mode(_doubles, row)
            coordinates += row
            counts.append(len(row) // 2)
        except Exception as error:
            counts.append(-errors.setdefault((message_of(error), stack_of(error)), len(errors) + 1))

    fields = [f"{_packed('i', counts)} {_packed('d', coordinates)}"]
    first_with: Dict[str, int] = {}
    for (message, stack), number in errors.items():
        first = first_with.setdefault(stack, number)
        fields.append(error_text(message, stack if first == number else str(first)))
    return "\t".join(fields)


def _unpacked(layout: str, word: str) -> List[Any]:
    data = b"" if word == "-" else base64.b64decode(word, validate=True)
    if len(data) % struct.calcsize(layout):
        raise ValueError("a field of hulls is cut short")
    return list(struct.iter_unpack(layout, data))


def _packed(code: str, values: Sequence[Any]) -> str:
    return base64.b64encode(struct.pack(f"<{len(values)}{code}", *values)).decode() or "-"


def _doubles(row: Row) -> Row:
    """NaN for a ratio that is no double, since rounding it could make a wrong vertex right."""
    if _PLAIN_NUMBERS.issuperset(map(type, row)):
        return list(map(float, row))
    exact = map(_built_in, row)
    return [math.nan if isinstance(v, Fraction) and float(v) != v else float(v) for v in exact]


def _built_in(value: Any) -> Any:
    """The int, float or Fraction that equals a number of any type, such as NumPy's."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, numbers.Rational):
        over, under = int(value.numerator), int(value.denominator)
        return over if under == 1 else Fraction(over, under)
    if not isinstance(value, (numbers.Real, Decimal)) and not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"a coordinate must be a real number, not {type(value).__name__}")
    if value != value or float(value) == value:  # NaN and infinity have no ratio
        return float(value)
    return Fraction(*value.as_integer_ratio())


def message_of(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


_stacks: Dict[object, str] = {}


def stack_of(error: BaseException) -> str:
    """The traceback without its messages, so that errors from one place share it."""
    chain: List[Tuple[type, Tuple[Any, ...]]] = []
    link: Optional[BaseException] = error
    while link is not None and len(chain) < 3:
        walk = dropwhile(_is_ours, traceback.walk_tb(link.__traceback__))
        frames = [(frame.f_code, line) for frame, line in walk]
        chain.insert(0, (type(link), tuple(frames[-_DEEPEST_STACK:])))
        link = link.__cause__ or (None if link.__suppress_context__ else link.__context__)
    key = tuple(chain)
    if key not in _stacks:
        tracebacks = [_traceback(kind, frames) for kind, frames in chain if frames]
        _stacks[key] = "\nwhich led to\n".join(tracebacks)
    return _stacks[key]


def _is_ours(entry: Tuple[Any, int]) -> bool:
    module = entry[0].f_globals.get("__name__")
    return module == __name__ or str(module).startswith("adversarial.")


def _traceback(kind: type, frames: Sequence[Any]) -> str:
    rows = [(code.co_filename, line, code.co_name, None) for code, line in frames]
    lines = traceback.format_list(rows)
    return "Traceback (most recent call last):\n" + "".join(lines) + kind.__name__


def error_text(message: str, stack: str = "") -> str:
    """What follows `error ` in a reply."""
    lines = _LINE_BREAK.join(map(_printable, stack.splitlines()))
    return _printable(message[:_LONGEST_MESSAGE]) + (lines and _STACK_MARK + lines)


def _printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def answer_requests(replies_to: Callable[[Iterable[str]], Iterable[str]]) -> None:
    # Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", buffering=1)
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    try:
        for line in replies_to(sys.stdin):
            replies.write(line + "\n")
    except Exception as error:  # the hull could not even be made
        replies.write(f"error {error_text(message_of(error))}\n")
        sys.stdin.read()


def _number(value: Any) -> str:
    value = _built_in(value)
    if isinstance(value, float):
        return repr(value)[:-2] if repr(value).endswith(".0") else repr(value)
    # Through Decimal, since str() refuses integers of over 4,300 digits.
    over, under = Decimal(value.numerator), Decimal(value.denominator)
    return str(over) if under == 1 else f"{over}/{under}"


def _point(point: Any) -> str:
    x, y = point
    return f"{_number(x)} {_number(y)}"


def _points(points: Any) -> str:
    return " ".join(map(_point, () if points is None else points)) or "none"


def _ok(_: Any) -> str:
    return "ok"


def _truth(value: Any) -> str:
    return "true" if value else "false"


def _sign(turn: Any) -> str:
    if type(turn).__name__ in ("bool", "bool_"):  # NumPy's too
        raise TypeError("the predicate returned a truth value, but a turn has three signs")
    if turn != turn:
        raise ArithmeticError("the predicate returned NaN")
    return "1" if turn > 0 else "-1" if turn < 0 else "0"


def _location(value: Any) -> str:
    if value in ("inside", "boundary", "outside"):
        return str(value)
    return "inside" if value > 0 else "outside" if value < 0 else "boundary"


_ANOTHER_HULL = None
# operation: (how many numbers it takes, how its result reads)
_OPERATIONS: Dict[str, Tuple[Optional[int], Callable[[Any], str]]] = {
    "insert": (2, _ok),
    "remove": (2, _ok),
    "discard": (2, _truth),
    "len": (0, _number),
    "count": (2, _number),
    "covers": (2, _truth),
    "locate": (2, _location),
    "vertices": (0, _points),
    "extreme": (2, _point),
    "tangents": (2, _points),
    "intersects_line": (4, _truth),
    "line_intersection": (4, _points),
    "intersects": (_ANOTHER_HULL, _truth),
    "intersection": (_ANOTHER_HULL, _points),
    "area": (0, _number),
    "perimeter": (0, _number),
    "nearest": (2, _point),
    "distance": (2, _number),
    "diameter": (0, _number),
    "width": (0, _number),
    "minimum_rectangle": (0, _points),
    "maximum": (1, _number),
    "minimum": (1, _number),
    "orientation": (6, _sign),
}
# A class may use these names for something else, so only its own profile can list them.
_LISTED_ONLY = {"nearest", "distance", "diameter", "width", "minimum_rectangle"}
_LISTED_ONLY |= {"maximum", "minimum", "orientation"}


class _Responder:
    def __init__(self, new_hull: Callable[[], Any], profile: Dict[str, Any]) -> None:
        self._new_hull, self._hull = new_hull, new_hull()
        self._row_of: Optional[Callable[[Any], Row]] = None
        self._profile = {
            "name": getattr(new_hull, "__name__", "hull"),
            "operations": [op for op in _OPERATIONS if op not in _LISTED_ONLY and self._method(op)],
            **getattr(self._hull, "profile", {}),
            **profile,
        }
        number_type = self._profile.get("numbers", "float64")
        self._floating = number_type.startswith("float")
        if isinstance(self._hull, StaticHull) and number_type != "exact":
            self._profile.setdefault("blocks", True)

    def replies(self, requests: Iterable[str]) -> Iterator[str]:
        for request in requests:
            try:
                reply = self._answer(*(request.split() or [""]))
            except Exception as error:
                reply = f"error {error_text(message_of(error), stack_of(error))}"
            yield reply

    def _answer(self, name: str, *words: str) -> str:
        if name == "hello":
            return _in_default_mode(lambda: json.dumps(self._profile, default=str))
        if name == "reset":
            self._hull = _emptied(self._hull, self._new_hull)
            return "ok"
        if name == "hulls":
            self._row_of = self._row_of or row_function(self._new_hull)
            return hulls_reply(words, self._row_of, floating=self._floating)
        method = self._method(name)
        if method is None:
            raise ValueError(f"the hull has no method for '{name}'")
        count, text = _OPERATIONS[name]
        if len(words) % 2 if count is _ANOTHER_HULL else len(words) != count:
            raise ValueError(f"the wrong count of numbers for {name}")
        values = _in_default_mode(lambda: [self._parse(word) for word in words])
        arguments: List[Any] = values if count == 1 else _pairs(values)
        if count is _ANOTHER_HULL:
            other = self._new_hull()
            for point in arguments:
                other.insert(point)
            arguments = [other]
        result = method(*arguments)
        return _in_default_mode(text, list(result) if isinstance(result, Iterator) else result)

    def _method(self, name: str) -> Any:
        method = getattr(self._hull, "__len__" if name == "len" else name, None)
        return method if name in _OPERATIONS and callable(method) else None

    def _parse(self, word: str) -> Any:
        if not self._floating:
            return _built_in(Fraction(word))
        value = float(word)
        if not math.isfinite(value):
            raise ValueError(f"cannot read {word} as a number")
        return value
