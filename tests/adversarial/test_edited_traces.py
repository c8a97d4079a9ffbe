"""Traces as people retype them and as editors save them."""

from io import BytesIO

import pytest

from adversarial._model.trace import TraceError, parse_trace

CLEAN = """fdh-trace 1 exact
# Café
insert -1 1/3
insert 2.5 1e1
covers 2.5 10 -> true
vertices -> -1 1/3 2.5 10
"""
SPELLINGS = {
    "upper case": CLEAN.upper().replace("CAFÉ", "Café"),
    "commas": CLEAN.replace("1 1/3", "1,1/3").replace("3 2.5", "3, 2.5").replace(".5 1", ".5 , 1"),
    "brackets": CLEAN.replace(" -1 1/3", "(-1, 1/3)")
    .replace(" 2.5 10", ", [2.5, 10]")
    .replace("covers,", "covers"),
    "a word processor": CLEAN.replace("->", "\u2192").replace("-1", "\u22121"),
    "cr": CLEAN.replace("\n", "\r"),
    "cp1252": CLEAN.replace("\n", "\r\n").replace("-1", "\u20131").encode("cp1252"),
    **{
        f"{name}{' with a mark' * len(mark)}": (mark + CLEAN).encode(name)
        for name in ("utf-8", "utf-16-le", "utf-16-be")
        for mark in ("", "\ufeff")
    },
}


def parse(content):
    return parse_trace(BytesIO(content.encode() if isinstance(content, str) else content))


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_trace(name):
    assert parse(SPELLINGS[name]).text() == CLEAN.replace("2.5", "5/2").replace("1e1", "10")


@pytest.mark.parametrize("line", ["insert 1,5 2,5", "insert 1,000 2", "insert 1,,2", "area -> 1,5"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_comma_within_a_number_is_refused_with_its_line(line, encoding):
    with pytest.raises(TraceError, match="line 7"):
        parse((CLEAN + line).encode(encoding))
