"""The layers of the C++, held as import-linter holds those of the Python."""

import re

import pytest

from tests.support.reference import ROOT

CPP = ROOT / "fdh" / "_fast" / "cpp"
_CORE = {"base", "exact", "forest", "static", "hull"}
# What each folder may include besides itself. The public headers are included as <fdh/...>.
MAY_INCLUDE = {
    "include": set(),
    "base": set(),
    "exact": {"base"},
    "forest": {"base", "exact"},
    "static": {"base", "exact"},
    "hull": {"base", "exact", "forest", "static"},
    "library": {*_CORE, "include"},
    "python": _CORE,
}


def room_of(header):
    """None for a header of the system. A path that names no room, such as ../a.hpp, is its own."""
    name = header[1:-1]
    first = name.partition("/")[0]
    if re.match(r"nanobind|numpy|python|py[a-z]*\.h", name, re.IGNORECASE):
        return "python"
    if ".." in name:
        return name
    if first == "fdh":
        return "include"
    return first if header.startswith('"') or first in MAY_INCLUDE else None


def forbidden_includes(room, text):
    allowed = {None, room, *MAY_INCLUDE[room]}
    headers = re.findall(r'^\s*#\s*include\s*([<"].*?[>"])', text, re.MULTILINE)
    return [header for header in headers if room_of(header) not in allowed]


def test_each_file_is_in_a_room_and_includes_only_those_below():
    paths = [path.relative_to(CPP) for path in CPP.rglob("*pp")]
    assert _CORE <= {path.parts[0] for path in paths} <= set(MAY_INCLUDE)
    found = {
        str(path): forbidden_includes(path.parts[0], (CPP / path).read_text("utf-8"))
        for path in paths
    }
    assert {path: headers for path, headers in found.items() if headers} == {}


@pytest.mark.parametrize(
    ("room", "header"),
    [
        ("exact", '"hull/hull.hpp"'),
        ("exact", "<hull/hull.hpp>"),
        ("exact", '"base/../hull/hull.hpp"'),
        ("static", '"forest/bucket.hpp"'),
        ("hull", "<nanobind/nanobind.h>"),
        ("hull", "<fdh/hull.hpp>"),
        ("library", "<Python.h>"),
        ("include", '"base/point.hpp"'),
    ],
)
def test_a_forbidden_include_is_found(room, header):
    assert forbidden_includes(room, f"#include <vector>\n#include {header}\n") == [header]
