"""Groups of rows, rows without coordinates, and the outside samples of both."""

import csv
import json
import random
import re
from decimal import Decimal
from pathlib import Path

import pytest

from fdh._cli import run

BIRDS = "bird,x,y\nb,0,0\na,5,5\nb,3,0\nb,1,1\nlost,,\nb,0,4\n"
BY_BIRD = ("--by", "bird", "--skip-missing")
LABELS = ["=1+1", "'=1+1", "@a", "+1", "-1+1", "-1", "007", 'a,"b"\nc', "", "é\x1b[2J", "$^$"]


def test_each_format_gives_a_hull_for_each_label(fdh, write):
    def printed(form, *flags):
        return fdh("hull", write("p", BIRDS), *BY_BIRD, "--format", form, *flags)

    assert printed("text") == ["b\t0 0", "b\t3 0", "b\t0 4", "a\t5 5"]
    assert printed("text", "--area") == ["b\tarea 6", "a\tarea 0"]
    assert printed("wkt") == ["b\tPOLYGON ((0 0, 3 0, 0 4, 0 0))", "a\tPOINT (5 5)"]
    assert printed("csv") == ["bird,x,y", "b,0,0", "b,3,0", "b,0,4", "a,5,5"]
    assert printed("csv", "--area", "--perimeter") == ["bird,area,perimeter", "b,6,12", "a,0,0"]
    assert json.loads(*printed("json", "--area")) == [
        {"bird": "b", "vertices": [[0, 0], [3, 0], [0, 4]], "area": 6},
        {"bird": "a", "vertices": [[5, 5]], "area": 0},
    ]
    assert json.loads(*printed("geojson", "--area"))["features"][1] == {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [5, 5]},
        "properties": {"bird": "a", "area": 0},
    }
    for form in ("csv", "json", "geojson"):
        assert fdh("hull", write("q", "\n".join(printed(form))), *BY_BIRD) == printed("text")


@pytest.mark.parametrize("step", ["1", "0.1", "0.10000000000000000001"])
@pytest.mark.parametrize("flags", [(), ("--float",)])
def test_a_groups_hull_is_that_of_its_rows_alone(fdh, write, either_build, step, flags):
    rng, unit = random.Random(0), Decimal(step)
    rows = [
        (rng.choice("abc"), rng.randrange(5) * unit, rng.randrange(5) * unit) for _ in range(40)
    ]
    write("p", "".join(f"{label},{x},{y}\n" for label, x, y in rows))
    expected = [
        f"{label}\t{line}"
        for label in dict.fromkeys(row[0] for row in rows)
        for line in fdh("hull", write("q", [row[1:] for row in rows if row[0] == label]), *flags)
    ]
    assert fdh("hull", "p", "--by", "1", *flags) == expected


@pytest.mark.parametrize(
    "content",
    [
        "a,area,x,y\np,1,0,0\np,2,5,5\nq,1,7,7\np,1,3,0\n",
        'a,area,at\np,1,POINT (0 0)\np,2,POINT (5 5)\nq,1,POINT (7 7)\n"p",1,POINT (3 0)\n',
        "\n".join(
            json.dumps({"a": a, "area": area, "x": x, "y": y})
            for a, area, x, y in [("p", 1, 0, 0), ("p", 2, 5, 5), ("q", 1, 7, 7), ("p", 1, 3, 0)]
        ),
    ],
    ids=range(3),
)
def test_several_columns_make_one_label(fdh, write, content):
    by = ("--by", "a", "--by", "area")
    expected = ["p\t1\t0 0", "p\t1\t3 0", "p\t2\t5 5", "q\t1\t7 7"]
    assert fdh("hull", write("p", content), *by, "--plot", "out.svg") == expected
    assert fdh("hull", "p", *by, "--by=A", "--format=csv")[:2] == ["a,label,x,y", 'p,"1",0,0']
    [first, *_] = json.loads(*fdh("hull", "p", *by, "--format=json"))
    assert first == {"a": "p", "label": "1", "vertices": [[0, 0], [3, 0]]}
    write("q", *fdh("hull", "p", *by, "--format=geojson"))
    assert fdh("hull", "q", "--by=a", "--by=label") == expected


def test_labels_stay_text(fdh, write):
    write("p", json.dumps([{"=x": label, "u": 1, "v": 2} for label in LABELS]))
    command = ("hull", "p", "--by", "=x")
    cells = [row[0] for row in csv.reader(f"{line}\n" for line in fdh(*command, "--format=csv"))]
    assert cells == ["'" + text for text in ["=x", *LABELS[:5]]] + LABELS[5:]
    assert [hull["=x"] for hull in json.loads(*fdh(*command, "--format=json"))] == LABELS
    lines = fdh(*command)
    assert len(lines) == len(LABELS)
    assert all(line.replace("\t", "", 1).isprintable() for line in lines)


def test_a_label_does_not_replace_a_measure(fdh, write):
    write("p", "area,x,y\nnorth,1,2\n")
    assert fdh("hull", "p", "--by=area", "--area", "--format=csv") == ["label,area", "north,0"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [0, 2, 11])
def test_groups_are_drawn(fdh, write, count):
    write("p", "g,x,y\n" + "".join(f"$^{i}^$,{i},1\n" for i in range(count)))
    fdh("hull", "p", "--by", "g", "--plot", "out.svg")
    assert f"in {count} groups" in Path("out.svg").read_text()


def test_answers_keep_in_step_with_rows_that_have_no_coordinates(fdh, write):
    write("p", "id,x,y\n1,,\n2,0,0\n3,4,0\n4,NA,NA\n5,,\n6,1,1\n7,0,4\n8,,\n")
    assert (
        " ".join(fdh("layers", "p", "--skip-missing")) == "missing 1 1 missing missing 2 1 missing"
    )
    assert fdh("locate", "p", "p", "--skip-missing")[4:6] == ["missing", "inside"]
    assert fdh("window", "p", "--size=3", "--skip-missing") == ["0 1", "0 2", "2 3", "4 3"]
    assert fdh("layers", write("q", "POINT EMPTY\nPOINT (1 2)\n")) == ["missing", "1"]


@pytest.mark.parametrize("flags", [(), ("--area",), ("--by", "id")])
def test_geojson_keeps_its_crs(fdh, write, flags):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}
    feature = {"type": "Feature", "id": 1, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    write("p", json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]}))
    assert json.loads(*fdh("hull", "p", "--format=geojson", *flags))["crs"] == crs


def test_each_file_of_locate_may_skip_its_own_ends(fdh, write, capsys):
    command = ["locate", write("p", "3 2\n0 0\n4 0\n0 4\n"), write("q", "1 1\n9 9\n")]
    assert fdh(*command, "--skip-rows=1", "--query-skip-rows=0") == ["inside", "outside"]
    assert fdh(*command, "--query-skip-footer=1") == ["inside"]
    assert run([*command, "--skip-rows=1"]) == 0
    assert "--skip-rows applies to both files" in capsys.readouterr().err
    assert fdh("window", "p", "--size=3", "--skip-rows=1", "--skip-footer=1") == ["0 1", "0 2"]


def test_queries_in_another_crs_get_a_note(write, capsys):
    write("p", "SRID=25832;POINT (1 2)")
    for code in (25832, 4326):
        assert run(["locate", "p", write("q", f"SRID={code};POINT (1 2)")]) == 0
        assert ("another CRS" in capsys.readouterr().err) == (code == 4326)


def test_the_harder_outside_samples_give_their_hulls_or_name_a_flag(outside_data, capsys):
    folder = outside_data / "more-point-files"
    cases = json.loads((folder / "cases.json").read_text())
    assert cases
    for case in cases:
        command = ["hull", str(folder / case["file"]), "--format=json"]
        run(command)
        output, errors = capsys.readouterr()
        if "or_error_naming" in case and case["or_error_naming"] in errors:
            if "vertices" not in case:
                continue
            advice = re.search(rf"{case['or_error_naming']}\w*( \d+)?", errors)[0]
            assert run([*command, *advice.split()]) == 0
            output = capsys.readouterr().out
        expected = [list(map(float, vertex)) for vertex in case["vertices"]]
        assert json.loads(output)["vertices"] == expected, case


def test_the_outside_samples_give_their_hulls(outside_data, capsys):
    folder = outside_data / "point-files"
    cases = json.loads((folder / "cases.json").read_text())
    assert cases
    for case in cases:
        command = ["hull", str(folder / case["file"]), "--format=json", *case["flags"]]
        if run(command):
            assert case.get("or_error_naming") == "--comment", case
            assert "--comment" in capsys.readouterr().err
            assert run([*command, "--comment=none"]) == 0
        assert json.loads(capsys.readouterr().out)["vertices"] == case["vertices"], case
