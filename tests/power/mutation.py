"""Lists every small change that five mechanical rules can make to a hull's C++ source.

The rules are regular expressions over single lines. They rely on clang-format's layout: spaces
around binary operators, none inside template brackets, and definitions that start in column 0.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

SOURCES = Path(__file__).with_name("hulls")
HULLS = ("treap", "buckets", "static")
SHAPES = ("envelope", "window", "rollback", "peeler")  # half hulls, most with an order of updates
KINDS = ("comparator", "off-by-one", "dropped", "narrower", "epsilon")


@dataclass(frozen=True)
class Mutant:
    name: str
    """It stays the same while the mutated line and its function's name do."""
    hull: str
    kind: str
    line: int
    function: str
    """The enclosing function or struct, or "file" outside any."""
    before: str
    after: str
    """The whole line, before and after the change."""
    held_out: bool
    """True for about half of all names. The auditor is not to be tuned on these."""
    span: tuple[int, int]
    replacement: str
    """The text that takes the place of `span`, a range of characters in the source."""


_OTHER_COMPARATORS = {
    "<": ("<=", ">"),
    "<=": ("<", "=="),
    ">": (">=", "<"),
    ">=": (">", "=="),
    "==": ("!=", "<=", ">="),
    "!=": ("==", "<", ">"),
}
_NARROWER_TYPES = {
    "__int128": ("std::int64_t", "double"),
    "std::int64_t": ("std::int32_t", "double", "float"),
    "std::size_t": ("std::uint8_t",),
    "double": ("float",),
    "int": ("std::int8_t",),
}
_WHOLE_EPSILONS, _EPSILONS = ("1", "4"), {"static": ("1e-9", "1e-15", "1e-100")}

_DEFINITION = re.compile(r"struct (?:\w+::)?(\w+) \{|(?!constexpr)\w[^(]*?(~?\w+)\(")
_SMALL_LITERAL = r"(?<![\w.])(?<!p-)\d{1,4}(?![\w.])"
_COORDINATE = r"\w+\.[xy]\b"
_MEASURE = rf"(?:(?:cross|height)\([^()]*(?:\(\)[^()]*)*\)|\w+_(?:height|x|y)|{_COORDINATE})"

_Edit = tuple[tuple[int, int], str]


def _comparators(code: str) -> Iterator[_Edit]:
    for match in re.finditer(r"(?<= )(?:[<>]=?|[=!]=)(?= )(?! nullptr)", code):
        for other in _OTHER_COMPARATORS[match[0]]:
            yield match.span(), other


def _off_by_ones(code: str) -> Iterator[_Edit]:
    for match in re.finditer(rf"{_SMALL_LITERAL}|[\w.]+\.size\(\)", code):
        for step in "+-":
            yield match.span(), f"({match[0]} {step} 1)"


def _drops(code: str) -> Iterator[_Edit]:
    """A statement on a line of its own goes, unless it declares a name or ends a function."""
    statement = code.strip()
    is_whole = statement.endswith(";") and statement.count("(") == statement.count(")")
    declares_or_returns = re.match(r"(?!delete )[\w:<>]+[*&]? (?:[\w({!]|-\w)", statement)
    is_guarded = re.match(r"(?:if|for|while) \(", statement)
    if code.startswith(" ") and is_whole and (is_guarded or not declares_or_returns):
        yield (code.index(statement), len(code.rstrip())), ";"


def _narrowings(code: str) -> Iterator[_Edit]:
    for match in re.finditer(rf"\b(?:{'|'.join(_NARROWER_TYPES)})\b", code):
        for narrower in _NARROWER_TYPES[match[0]]:
            yield match.span(), narrower


def _epsilons(code: str, hull: str) -> Iterator[_Edit]:
    """A comparison of coordinates or areas gains a tolerance, or a tiny double counts as zero."""
    for epsilon in _EPSILONS.get(hull, _WHOLE_EPSILONS):
        for match in re.finditer(rf"({_MEASURE}) ([<>]=?|[=!]=) (0\b|{_COORDINATE})", code):
            left, comparator, right = match.groups()
            tolerant = {
                "==": f"__builtin_fabs({left} - {right}) <= {epsilon}",
                "!=": f"__builtin_fabs({left} - {right}) > {epsilon}",
                "<": f"{left} < {right} - {epsilon}",
                "<=": f"{left} <= {right} + {epsilon}",
                ">": f"{left} > {right} + {epsilon}",
                ">=": f"{left} >= {right} - {epsilon}",
            }
            yield match.span(), tolerant[comparator]
        if local := re.fullmatch(r" +(?:const )?double (\w+) = .*(;)", code):
            yield local.span(2), f"; if (__builtin_fabs({local[1]}) < {epsilon}) return 0;"


def source_of(hull: str) -> str:
    return (SOURCES / f"{hull}.cpp").read_text()


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def candidates(hull: str) -> Iterator[Mutant]:
    """Every change to the hull that a rule offers, whether or not it compiles."""
    function, offset = "file", 0
    occurrences: Counter[str] = Counter()
    for number, line in enumerate(source_of(hull).splitlines(keepends=True), 1):
        code = line.partition("//")[0].rstrip()
        if definition := _DEFINITION.match(code):
            function = definition[1] or definition[2]
        elif code.startswith("constexpr"):
            function = "file"
        rules = _comparators(code), _off_by_ones(code), _drops(code), _narrowings(code)
        for kind, edits in zip(KINDS, (*rules, _epsilons(code, hull)), strict=True):
            for (start, end), replacement in edits:
                before, after = code.strip(), (code[:start] + replacement + code[end:]).strip()
                change = f"{function}\n{before}\n{after}"
                occurrences[change] += 1
                name = f"{hull}-{kind}-{digest(f'{change}{occurrences[change]}')[:6]}"
                held_out = int(digest(name), 16) % 2 == 1
                span = offset + start, offset + end
                yield Mutant(
                    name, hull, kind, number, function, before, after, held_out, span, replacement
                )
        offset += len(line)


def mutated_source(hull: str, *mutants: Mutant) -> str:
    """The hull's source with all these changes. ValueError if they overlap or are another's."""
    if any(mutant.hull != hull for mutant in mutants):
        raise ValueError(f"only mutants of {hull} can be planted in it")
    ordered = sorted(mutants, key=lambda mutant: mutant.span)
    for first, second in pairwise(ordered):
        if second.span[0] < first.span[1]:
            raise ValueError(f"{first.name} and {second.name} change the same text")
    source = source_of(hull)
    for mutant in reversed(ordered):
        start, end = mutant.span
        source = source[:start] + mutant.replacement + source[end:]
    return source
