"""What the commands print, draw and refuse."""

import json
import os
import pty
import select
import subprocess
import sys
import tracemalloc
from contextlib import redirect_stderr
from fractions import Fraction
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
import shapely

from fdh._cli import _terminal, run
from fdh._cli._plot import WindowHistory

TRIANGLE = [(0, 0), ("0.3", 0), ("0.1", "0.1"), (0, "4e-1")]
COMMAND = [sys.executable, "-c", "from fdh._cli import main; main()"]
ROOT = Path(__file__).parents[3]


def test_decimals_are_read_at_face_value_unless_doubles_are_asked_for(fdh, write, either_build):
    write("p", [(1, "0.1"), (2, "0.2"), (3, "0.3")])
    assert fdh("hull", "p") == ["1 0.1", "3 0.3"]
    assert fdh("hull", "p", "--float") == ["1 0.1", "3 0.3", "2 0.2"]
    assert fdh("window", "p", "--size", 3, "--float")[-1].endswith(" 3")


def test_numbers_are_printed_without_exponents_or_signed_zeros(fdh, write):
    write("p", [("-0.0", "1.50e-7"), ("1e22", "-2.0")])
    expected = ["0 0.00000015", f"{10**22} -2"]
    assert fdh("hull", "p") == fdh("hull", "p", "--float") == expected


def test_doubles_and_decimals_meet_at_their_own_values(fdh, write, either_build):
    write("q", [("0.1", 0), ("0.5", 0)])
    np.save("p.npy", [[0.1, 0], [1, 0]])
    assert fdh("locate", "p.npy", "q") == ["outside", "boundary"]
    assert fdh("locate", "p.npy", "q", "--float") == ["boundary", "boundary"]


@pytest.mark.parametrize("count", range(5))
@pytest.mark.parametrize("form", ["csv", "json", "geojson", "wkt"])
def test_each_format_reads_back(fdh, write, form, count):
    expected = fdh("hull", write("p", TRIANGLE[:count]))
    text = "\n".join(fdh("hull", "p", "--format", form))
    assert fdh("hull", write("again", text)) == expected
    if parse := {"geojson": shapely.from_geojson, "wkt": shapely.from_wkt}.get(form):
        theirs = shapely.MultiPoint([tuple(map(float, p)) for p in TRIANGLE[:count]]).convex_hull
        assert parse(text).normalize() == theirs.normalize()


def test_area_and_perimeter(fdh, write):
    both = ("hull", write("p", TRIANGLE), "--area", "--perimeter")
    measured = {"area": 0.06, "perimeter": 1.2}
    assert fdh(*both) == ["area 0.06", "perimeter 1.2"]
    assert fdh(*both, "--format", "csv") == ["area,perimeter", "0.06,1.2"]
    assert json.loads(fdh(*both, "--format", "geojson")[0])["properties"] == measured
    vertices = [[0, 0], [0.3, 0], [0, 0.4]]
    assert json.loads(fdh(*both, "--format", "json")[0]) == {"vertices": vertices, **measured}


def test_diameter_width_and_rectangle(fdh, write):
    write("p", "g,x,y\na,0,0\na,0.8,0.6\na,0.25,0.5\n")
    lengths, rectangle = (
        ("hull", "p", "--diameter", "--width"),
        ("hull", "p", "--minimum-rectangle"),
    )
    wkt = "POLYGON ((-0.15 0.2, 0 0, 0.8 0.6, 0.65 0.8, -0.15 0.2))"
    assert fdh(*lengths) == ["diameter 1", "width 0.25"]
    assert fdh(*rectangle) == ["-0.15 0.2", "0 0", "0.8 0.6", "0.65 0.8"]
    assert fdh(*rectangle, "--format=wkt") == [wkt]
    assert fdh(*rectangle, "--width") == ["width 0.25", f"minimum_rectangle {wkt}"]
    assert fdh(*rectangle, "--width", "--by=g", "--format=csv") == [
        "g,width,minimum_rectangle",
        f'a,0.25,"{wkt}"',
    ]
    found = json.loads(*fdh(*rectangle, "--format=json"))
    assert (len(found["vertices"]), found["minimum_rectangle"][0]) == (3, [-0.15, 0.2])
    assert shapely.from_geojson(*fdh(*rectangle, "--area", "--format=geojson")).wkt == wkt
    write("p", [(0, 0), (3, 2), (1, 1)])
    assert fdh(*rectangle)[0] == f"{-2 / 13} {3 / 13}"


def test_queries_may_have_columns_of_their_own(fdh, write):
    write("p", "a,b,c\n0,9,0\n4,9,0\n0,9,4\n")
    write("q", "u,v\n1,2\n")
    columns = ("--x", "a", "--y", "c")
    assert fdh("locate", "p", "p", *columns) == ["boundary"] * 3
    assert fdh("locate", "p", "q", *columns, "--query-x", "u", "--query-y", "v") == ["inside"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("hull missing", "missing: No such file"),
        ("hull bad", "bad: line 2: y 'b' is not a number"),
        ("hull", "FILE"),
        ("hul p", "No such command"),
        ("hull p --format xml", "--format"),
        ("hull p --format wkt --area", "geojson"),
        ("hull p --plot out.gif", ".png or .svg"),
        ("hull p --plot no/out.png", "no folder"),
        ("hull huge --float", "too large for a double"),
        ("hull huge --perimeter", "too large for a double"),
        ("hull none --width", "error: an empty hull has no width"),
        ("hull p --by g", "no column 'g'"),
        ("hull huge --plot out.png", "too large for a double"),
        ("locate - -", "stdin"),
        ("locate p wide", "--query-x and --query-y"),
        ("window p", "--size"),
        ("window p --size 0", "--size"),
    ],
)
def test_an_error_is_one_line(write, capsys, arguments, complaint):
    files = {"p": TRIANGLE, "bad": "1,2\n3,b\n", "huge": "0,0\n1e400,0\n", "wide": "5,6,7\n"}
    files["none"] = ""
    for name, content in files.items():
        write(name, content)
    assert run(arguments.split()) == 2
    output, errors = capsys.readouterr()
    assert output == ""
    assert errors.count("\n") == 1 + ("none" in arguments)
    assert complaint in errors


@pytest.mark.parametrize(
    ("trouble", "code", "message"),
    [
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 2, "fdh: error: out of memory\n"),
        (KeyError(1), 2, "fdh: error: a fault in fdh, please report it: KeyError(1)\n"),
    ],
)
def test_no_trouble_shows_a_traceback(write, capsys, monkeypatch, trouble, code, message):
    monkeypatch.setattr("fdh._cli._answers.hull_vertices", Mock(side_effect=trouble))
    assert run(["hull", write("p", TRIANGLE)]) == code
    assert capsys.readouterr() == ("", message)


def test_the_bare_command_lists_the_four(fdh):
    assert {"hull", "locate", "layers", "window"} <= set(" ".join(fdh()).split())


def test_notes_go_to_stderr(write, capsys):
    for command in (["hull"], ["window", "--size", "2"]):
        assert run([*command, write("p", "lat,lon\n1,2\n")]) == 0
        output, errors = capsys.readouterr()
        assert output in ("2 1\n", "0 1\n")
        assert errors.count("treated as a plane") == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("command", "caption"),
    [
        ("hull p", "Convex hull of {} points"),
        ("locate p p", "boundary: {}"),
        ("layers p", "Convex layers of {} points"),
        ("window p --size 2", "last 2 points"),
    ],
)
@pytest.mark.parametrize("rows", [[], [("-1.7e308", 0), ("1.7e308", 0), (0, "1e-320")]])
def test_each_command_draws_and_still_prints(fdh, write, command, caption, rows):
    write("p", rows)
    assert fdh(*command.split(), "--plot", "out.svg") == fdh(*command.split())
    assert caption.format(len(rows)) in Path("out.svg").read_text()


def test_a_png_is_drawn(fdh, write):
    fdh("hull", write("p", TRIANGLE), "--plot", "out.PNG")
    assert Path("out.PNG").read_bytes().startswith(b"\x89PNG")


def test_the_window_picture_keeps_peaks_in_bounded_memory():
    history = WindowHistory()
    for row in range(9000):
        history.add(Fraction(7 if row == 1234 else 1), 3)
    assert len(history.ranges) <= 2000
    assert history.ranges[1234 // history.span] == [1, 7, 3, 3]


@pytest.mark.slow
def test_the_windows_memory_does_not_grow_with_the_stream(write, monkeypatch):
    peaks = []
    with open(os.devnull, "w") as nowhere:
        monkeypatch.setattr(sys, "stdout", nowhere)
        for count in (30_000, 120_000):
            write("p", ((row + 10**6, row % 2) for row in range(count)))
            tracemalloc.start()
            assert run(["window", "p", "--size", "2"]) == 0
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_the_window_answers_while_its_input_is_open_and_a_closed_pipe_is_quiet():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, "window", "-", "--size=3"], bufsize=0, cwd=ROOT, **pipes
    ) as process:
        for row, answer in [(b"0 0\n", b"0 1\n"), (b"1 0\n", b"0 2\n"), (b"0 0.5\n", b"0.25 3\n")]:
            process.stdin.write(row)
            assert select.select([process.stdout], [], [], 60)[0]
            assert process.stdout.readline() == answer
        process.stdout.close()
        process.stdin.write(b"1 1\n")
        assert process.wait(60) == 0
        assert process.stderr.read() == b""


def test_long_work_shows_progress_on_a_terminal_and_nowhere_else(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(_terminal, "_PATIENCE_SECONDS", 0)
    with _terminal.progress("Reading", 4) as advance:
        advance(1)
    assert capsys.readouterr() == ("", "")
    screen, terminal = pty.openpty()
    with open(terminal, "w") as stderr, redirect_stderr(stderr):
        with _terminal.progress("Reading", 4) as advance:
            advance(1)
            shown = b""
            while b"25%" not in shown:
                assert select.select([screen], [], [], 60)[0]
                shown += os.read(screen, 1000)
        assert b"Reading" in shown
    os.close(screen)


def test_one_side_is_an_open_chain_in_every_format(fdh, write, either_build):
    write("p", "x,y,g\n0,0,a\n0,0.2,a\n1,0.5,a\n2,0.2,a\n2,0,a\n1,0.1,b\n")
    assert fdh("hull", "p", "--side", "upper", "--plot", "p.svg") == ["0 0.2", "1 0.5", "2 0.2"]
    assert fdh("hull", "p", "--side", "lower", "--float") == ["0 0", "2 0"]
    assert fdh("hull", "p", "--side", "both") == fdh("hull", "p")
    upper = ["hull", "p", "--side", "upper", "--format"]
    line = shapely.LineString([(0, 0.2), (1, 0.5), (2, 0.2)])
    assert shapely.from_wkt(fdh(*upper, "wkt")[0]) == line
    assert shapely.from_geojson(fdh(*upper, "geojson")[0]) == line
    (grouped,) = fdh(*upper, "geojson", "--by", "g", "--plot", "g.svg")
    assert list(shapely.from_geojson(grouped).geoms) == [line, shapely.Point(1, 0.1)]


@pytest.mark.parametrize("flag", ["--area", "--minimum-rectangle"])
def test_one_side_has_no_measures(write, capsys, flag):
    assert run(["hull", write("p", TRIANGLE), "--side", "lower", flag]) == 2
    assert f"{flag} measures the whole hull" in capsys.readouterr().err
