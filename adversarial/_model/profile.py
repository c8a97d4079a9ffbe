"""What a subject promises. It is judged on this alone."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from adversarial._errors import AuditError, excerpt
from adversarial._model.number_types import NUMBER_TYPES, Numbers
from adversarial._model.numerals import Number, format_number, is_finite, parse_numbers
from adversarial._model.operations import QUERIES, SIGNATURES, UPDATES, Is, names_that

_CHOICES = {
    "numbers": NUMBER_TYPES,
    "duplicates": ("multiset", "set", "forbidden"),
    "boundary": ("closed", "open", "unspecified"),
    "collinear": ("dropped", "allowed"),
    "rings": ("open", "closed"),
    "side": ("both", "upper", "lower"),
    "insertions": ("any", "increasing-x", "first"),
    "removals": ("any", "oldest", "newest"),
}
_SIZES = ("max_abs", "min_abs", "tolerance")
_LISTS = ("operations", "documented_errors")
# The keys that `--profile` sets reach a Python subject's server in this variable, as JSON.
SETTINGS_VARIABLE = "FDH_AUDIT_PROFILE"
EVERY_OPERATION = ("insert", "remove", "discard", *QUERIES)  # of a whole hull


@dataclass(frozen=True)
class Profile:
    name: str
    operations: tuple[str, ...]
    version: str = ""
    numbers: str = "float64"
    max_abs: Number | None = None
    duplicates: str = "multiset"
    boundary: str = "closed"
    collinear: str = "dropped"
    flat: bool = True
    documented_errors: tuple[str, ...] = ()
    min_abs: Number | None = None
    tolerance: Number | None = None
    rings: str = "open"
    static: bool = False  # a function of the stored points, which a helper keeps for it
    costly: bool = False  # static, and so slow that each set has to be well chosen
    blocks: bool = False  # static, and answers `hulls`: many sets in one request
    side: str = "both"
    insertions: str = "any"
    removals: str = "any"

    @cached_property
    def values(self) -> Numbers:
        return Numbers(self.numbers, self.max_abs, self.min_abs)

    @cached_property
    def queries(self) -> tuple[str, ...]:
        """Those that it may be asked: all that it lists, unless it is a half hull."""
        listed = [name for name in SIGNATURES if name in self.operations and name not in UPDATES]
        if self.side == "both":
            return tuple(listed)
        answerable = names_that(Is.UPPER if self.side == "upper" else Is.LOWER)
        if "remove" not in self.operations:  # then it need not keep what its chain hides
            answerable -= {"len", "count"}
        return tuple(name for name in listed if name in answerable)

    @cached_property
    def is_ordered(self) -> bool:
        """Whether it takes updates only in some order."""
        return self.insertions != "any" or self.removals != "any"

    def in_any_order(self) -> "Profile":
        return replace(self, insertions="any", removals="any")

    def as_json(self) -> dict[str, Any]:
        record = {key: list(v) if isinstance(v, tuple) else v for key, v in asdict(self).items()}
        return {
            key: format_number(v) if isinstance(v, Fraction) else v for key, v in record.items()
        }


def parse_profile(text: str, settings: Mapping[str, Any] | None = None) -> Profile:
    """A subject's reply to `hello`, under the user's `settings`."""
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise AuditError(f"the profile must be one JSON object, not {excerpt(text)}")
    return checked_profile({**record, **(settings or {})})


def parse_settings(texts: Iterable[str]) -> dict[str, Any]:
    """The keys that `--profile KEY=VALUE` sets. A value is JSON, or else plain text."""
    settings: dict[str, Any] = {}
    keys = [field.name for field in fields(Profile)]
    for text in texts:
        key, equals, value = text.partition("=")
        if not (equals and value) or key not in keys:
            wanted = f"KEY=VALUE, with a key among {', '.join(keys)}"
            raise AuditError(f"--profile takes {wanted}; not {excerpt(text)}")
        settings[key] = _setting(key, value)
    checked_profile({"name": "any", "operations": ["insert"], "numbers": "exact", **settings})
    return settings


def setting_texts(settings: Mapping[str, object]) -> list[str]:
    """The same keys as `--profile` takes them."""
    return [
        f"{key}={value if isinstance(value, str | Fraction) else json.dumps(value)}"
        for key, value in settings.items()
    ]


def _setting(key: str, text: str) -> Any:
    if key in ("name", "version"):
        return text
    if key in _LISTS and not text.startswith("["):
        return [name.strip() for name in text.split(",")] if key == "operations" else [text]
    try:
        return json.loads(text.lower() if text.lower() in ("true", "false") else text)
    except (ValueError, RecursionError):
        return None if text.lower() == "none" else text


def checked_profile(record: Mapping[str, Any]) -> Profile:
    """Keys that are not known here are left aside: a later release may know them."""
    given = {f.name: record[f.name] for f in fields(Profile) if record.get(f.name) is not None}

    def require(key: str, holds: object, wanted: str) -> None:
        if not holds:
            found = excerpt(str(given[key])) if key in given else "missing"
            raise AuditError(f"the profile's {key!r} must be {wanted}; it is {found}")

    require("name", isinstance(given.get("name"), str) and given["name"], "some text")
    require("operations", "operations" in given, "a list")
    for key in given.keys() & _LISTS:
        listed = isinstance(given[key], (list, tuple))
        require(key, listed and all(isinstance(v, str) and v for v in given[key]), "a list of text")
        given[key] = tuple(given[key])
    known = {*SIGNATURES, "reset", "hello"}
    require("operations", known.issuperset(given["operations"]), f"among {', '.join(SIGNATURES)}")
    is_predicate = set(given["operations"]) - {"reset", "hello"} == {"orientation"}
    wanted = "a list with 'insert' in it, or of 'orientation' alone"
    require("operations", "insert" in given["operations"] or is_predicate, wanted)
    for key, choices in _CHOICES.items():
        require(key, given.get(key, choices[0]) in choices, f"one of {', '.join(choices)}")
    for key in ("flat", "static", "costly", "blocks"):
        require(key, isinstance(given.get(key, True), bool), "true or false")
    given["version"] = str(given.get("version", ""))
    for key in (key for key in _SIZES if key in given):
        size = _bound(given[key])
        if size == 0 and key != "max_abs":  # which asks for nothing
            del given[key]
            continue
        require(key, size is not None and is_finite(size) and size > 0, "a number above 0")
        given[key] = size
    profile = Profile(**given)
    wanted = "one whose chain can answer a query in 'operations'"
    require("side", profile.queries or not replace(profile, side="both").queries, wanted)
    values = profile.values
    fits = not values.min_abs or max(values.min_abs, values.smallest) <= values.largest
    require("min_abs", fits, "within 'max_abs' and the range of the numbers")
    return profile


def _bound(value: object) -> Number | None:
    if isinstance(value, str):
        try:
            return parse_numbers([value], floating=False)[0]
        except ValueError:
            return None
    return value if isinstance(value, Number) and not isinstance(value, bool) else None
