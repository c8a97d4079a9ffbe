"""Rows at the head or the foot that may be no points, and the flags that skip them."""

import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

from fdh import read_points
from fdh._cli import run
from tests.fdh.pointfiles.conftest import npy

POINTS = [(10, 10), (14.5, 10.5), (14, 13), (11.5, 12)]
BLANKS = "10 10\n14.5 10.5\n14 13\n11.5 12\n"
COMMAS = BLANKS.replace(" ", ",")
LABELLED = "a,10,10\nb,14.5,10.5\nc,14,13\nd,11.5,12\n"
NUMBERED = "1,10,10\n2,14.5,10.5\n3,14,13\n4,11.5,12\n"


@pytest.mark.parametrize(
    ("content", "note"),
    [
        *((f"{title}\n{BLANKS}", "title on line 1") for title in [
            "NACA 0012", "E 387", "Survey of plot 12", "12% thick wing", "Mark 707 .08 span",
            "Plot of x and y", "Wing 3\n\nFrom report 7, page 12", "=========",
        ]),
        ("Wing (12%)\n" + BLANKS, "title on line 1"),
        ("2024 survey\n" + BLANKS.replace(" ", "\t"), "title on line 1"),
        ("id,450,520\n" + NUMBERED, "columns '450', '520'"),
        ("x,y\n1/s,m2\n" + COMMAS, "units on line 2"),
        ("x,y\nm,m\n" + COMMAS, "units on line 2"),
        ("id,x,y\n-,[mm],[mm]\n" + NUMBERED, "units on line 2"),
        ("id,lon,lat\n,degrees_east,degrees_north\n,Avg,Avg\n" + LABELLED, "units on line 3"),
        ("id x y\nm m\n" + LABELLED.replace(",", " "), "units on line 2"),
        ("x y\n----- -----\n" + BLANKS, "units on line 2"),
        ("Wing\n2. 2.\n\n10 10\n14.5 10.5\n\n14 13\n11.5 12\n", "line 2, which counts"),
    ],
    ids=lambda value: value[:24],
)  # fmt: skip
def test_what_is_surely_no_point_is_skipped_with_a_note(read, content, note):
    table = read(content)
    assert table.exact() == POINTS
    assert note in " ".join(table.notes)


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        ("4 2\n" + BLANKS, "--skip-rows 1"),
        ("# sizes\n2,4\n" + COMMAS, "--skip-rows 2"),
        ("Demo wing\n2. 2.\n" + BLANKS, "--skip-rows 2"),
        ("Wing\n-2 3 -2.5 3.5\n" + BLANKS, "--skip-rows 2"),
        ("2412\n" + BLANKS, "--skip-rows 1"),
        ("2024 survey\n" + BLANKS, "--skip-rows 1"),
        ("site,2019,2020\n" + LABELLED, "--skip-rows 1"),
        ("sample,450,520\n" + LABELLED, "--skip-rows 1"),
        ("Miscounted wing\n60. 61.\n" + BLANKS, "--skip-rows 2"),
        ("All,50,45.5\n" + LABELLED, "--skip-rows 1"),
        ("Sales\nsite,2020,2019\n" + LABELLED, "--skip-rows 2"),
        ("450,520\n10.0,10.0\n14.5,10.5\n14.0,13.0\n11.5,12.0\n", "--skip-rows 1"),
        (LABELLED + "Mean,12.5,11.38\nSD,2.1,1.4\n", "--skip-footer 2"),
        (LABELLED + "Min,10,10\nMax,14.5,13\n\n", "--skip-footer 3"),
        (LABELLED + "Moyenne,12.5,11.38\nEcart,2.1,1.4\n", "--skip-footer 2"),
        (LABELLED + "count,4,4\nmean,12.5,11.375\n25%,11,10\nmax,14.5,13\n", "--skip-footer 4"),
        (LABELLED + "Total (filtered),7,7\n", "--skip-footer 1"),
        ("id,x,y\n" + NUMBERED + "Spread,4.5,3\n", "--skip-footer 1"),
        (COMMAS + "50,45.5\n", "--skip-footer 1"),
        (BLANKS + "\nThickness: 8 percent\nat 0.3 of 1\n", "--skip-footer 2"),
        (BLANKS + "Marcel Dupont\n", "--skip-footer 1"),
        ("x,y\n" + COMMAS + "(4 rows)\n\n", "--skip-footer 2"),
    ],
    ids=lambda value: value[:12] + value[-12:],
)
def test_a_doubtful_end_names_the_flag_that_reads_the_file_rightly(
    read, tmp_path, content, flag, capsys
):
    (path := tmp_path / "p").write_text(content)
    run(["layers", str(path)])
    assert re.search(r"pass (--[-\w]+( \d+)?)", capsys.readouterr().err)[1] == flag
    name, count = flag[2:].replace("-", "_").split()
    table = read(content, **{name: int(count)})
    assert table.exact() == POINTS
    assert not any("may be" in note for note in table.notes)


@pytest.mark.parametrize(
    "content",
    [
        "0 0\n4 0\n4 4\n0 4\n2 2\n",
        "0 0\n1 0\n0 1\n1 1\n0.5 0.5\n",
        "0 0\n4 0\n0 3\n4 3\n",
        "x,y\n4,2\n" + COMMAS,
        "2019,2020\n2018,2021\n2017,2022\n",
        "dog,x,y\nMax,1,2\nRex,3,4\nMax,5,6\n",
        "state,x,y\nSC,1,2\nSD,3,4\nTN,5,7\n",
        "1.25 7.25\n" * 9,
        "1,05 2,5\n3,5 4,5\n",
    ],
)
def test_ordinary_ends_get_no_note(read, content):
    assert read(content).notes == ()


@pytest.mark.parametrize(
    "content",
    [
        BLANKS + "second part\n" + BLANKS,
        BLANKS + "1 2 3\n4 5 6\n",
        BLANKS + "7 oops\n",
        "x y\n7 oops\n" + BLANKS,
    ],
)
def test_no_skipping_is_advised_where_it_would_lose_points(refusal, content):
    assert "--skip" not in refusal(content)


@pytest.mark.parametrize("row", ["1.5, -2 Rome", "Rome 1.5 oops", "New York 1.5 -2", "1 2 a b"])
def test_a_damaged_first_row_is_no_title(refusal, row):
    assert "line 1:" in refusal(f"{row}\nOslo 3 4\nBern 5 6\n", x="2", y="3")


@pytest.mark.parametrize(
    "content",
    [
        "x = [10, 14.5, 14, 11.5]\ny = [10, 10.5, 13, 12]\n",
        "ys = np.array([10, 10.5, 13, 12])\nxs = np.array([10, 14.5,\n 14, 11.5])\n",
        "lon = [10 14.5 14 11.5];\nlat = [10 10.5 13 12];\n",
        "a = (10, 10)\nb = (14.5, 10.5)\nc = (14, 13)\nd = (11.5, 12)\n",
    ],
)
def test_lists_that_are_named_as_axes_are_columns(read, content):
    assert read(content).exact() == POINTS


@pytest.mark.parametrize(
    "content",
    [
        "a = [1, 2, 3]\nb = [4, 5, 6]\n",
        "[[1, 2, 3, 4], [5, 6, 7, 8]]",
        "x 1 2 3\ny 4 5 6\n",
        ",a,b,c\nx,1,2,3\ny,4,5,6\n",
        "1 2 3 4 5 6\n",
        npy(np.ones((2, 9))),
        "1.5,2 3.5,4\n5.5,6 7.5,8\n",
        "1,2 3,4 5,6\n" * 4,
    ],
    ids=range(8),
)
def test_no_columns_are_advised_where_a_row_is_not_one_point(refusal, content):
    assert re.search(r"(one point to a row|a line each)(?!.*--x)", refusal(content))


def test_two_rows_named_as_axes_get_a_note(read):
    assert "run along the rows" in read("x,1,2\ny,3,4\n").notes[-1]


def test_a_total_under_the_header_names_the_columns_with_its_flag(read):
    content = "id,y,x\nTotal,9,9\n" + LABELLED
    assert read(content).notes[0].endswith("pass --skip-rows 2 --x 3 --y 2")
    assert read(content, skip_rows=2, x="3", y="2").exact() == read(content).exact()[1:]


def test_pairs_on_a_line_may_be_decimal_commas(read):
    assert "pass --decimal comma" in read("10,10 14,10\n14,13 11,12\n").notes[0]
    assert read("10,5 14,5\n", decimal="comma").notes == ()


ROWS = [(99, 99), *POINTS, (77, 77), (88, 88)]
FRAME = pd.DataFrame(ROWS, columns=["x", "y"])


@pytest.mark.parametrize(
    "content",
    [
        "x,y,9\n" + COMMAS + '"junk\n\n',
        "[2024]\n" + BLANKS + "7 7\n8 8",
        "Title\n" + json.dumps(POINTS) + "\nfoot\nfoot\n",
        json.dumps(ROWS),
        json.dumps(ROWS, indent=1),
        FRAME.to_json(orient="records", lines=True)[:-4],
        FRAME.to_json(),
        "".join(f"POINT ({x} {y})\n" for x, y in ROWS),
        npy(np.array([*ROWS[:-1], (np.nan, 0)])),
        FRAME.to_parquet(row_group_size=2),
    ],
    ids=range(10),
)
def test_lines_or_rows_are_skipped_at_both_ends(read, content):
    assert read(content, skip_rows=1, skip_footer=2).exact() == POINTS
    assert len(read(content, skip_rows=10**12, skip_footer=10**12)) == 0


def test_skipping_keeps_the_numbers_of_lines_and_rows(refusal, tmp_path):
    assert "line 2103: y" in refusal("a\n" * 2100 + "x,y\n1,2\n3,a\n4,5\n", skip_rows=2100)
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(path := tmp_path / "a.xlsx")
    assert read_points(path, skip_rows=1, skip_footer=2).exact() == POINTS
    with pytest.raises(ValueError, match="must not be negative"):
        read_points(path, skip_rows=-1)
