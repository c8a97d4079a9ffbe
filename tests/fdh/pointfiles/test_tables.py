from fractions import Fraction

import pytest

from fdh._pointfiles import read_coordinates

POINTS = [(Fraction("1.5"), Fraction("-2")), (Fraction("0.1"), 30), (1200, Fraction("4.25"))]
CLEAN = "x,y\n1.5,-2\n0.1,30\n1200,4.25\n"
BARE = CLEAN.removeprefix("x,y\n")
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
NAMED = "place,x,y\nKöln,1.5,-2\nMalmö,0.1,30\nÅre,1200,4.25\n"

SPELLINGS = {
    "clean": CLEAN,
    "no header": BARE,
    "no last line end": CLEAN.strip(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "ctrl-z": CLEAN + "\x1a",
    **{
        f"{name}{' with a mark' * len(mark)}": (mark + NAMED).encode(name)
        for name in ("utf-8", "utf-16-le", "utf-16-be")
        for mark in ("", "\ufeff")
    },
    "utf-32": NAMED.encode("utf-32"),
    "mark and no header": BARE.encode("utf-8-sig"),
    "cp1252": NAMED.encode("cp1252"),
    "cp1251": NAMED.replace("ö", "ж").replace("Å", "Я").encode("cp1251"),
    "shift-jis": NAMED.replace("ö", "表").replace("Å", "ソ").encode("shift_jis"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": CLEAN.replace(",", "   ").replace("\n", " \n  "),
    "uneven tabs": "1.5\t\t-2\n0.1\t30\n1200\t4.25\n",
    "pipes": CLEAN.replace(",", "|"),
    "padded": CLEAN.replace(",", " , "),
    "comma and blank": BARE.replace(",", ", "),
    "semicolons": SEMICOLONS,
    "semicolons, no header": SEMICOLONS.removeprefix("x;y\n"),
    "semicolons and points": CLEAN.replace(",", ";"),
    "blanks and decimal commas": SEMICOLONS.removeprefix("x;y\n").replace(";", " "),
    "excel's sep line": "sep=;\n" + SEMICOLONS,
    "quoted": '"x","y"\n"1.5","-2"\n"0.1" , "30"\n"1200","4.25"\n',
    "quoted decimal commas": '"1,5",-2\n"0,1",30\n1200,"4,25"\n',
    "grouped with commas": 'x,y\n1.5,-2\n0.1,30\n"1,200.0",4.25\n',
    "grouped with points": SEMICOLONS.replace("1200", "1.200,00"),
    "grouped with blanks": SEMICOLONS.replace("1200", "1\u202f200"),
    "unicode minus": CLEAN.replace("-", "\u2212"),
    "exponents": "15E-1,-2e0\n.1,+3.e+1\n1.2D3,425e-2\n",
    "empty rows": "\n,\nx,y\n\n1.5,-2\n,\n  \n0.1,30\n1200,4.25\n,\n\n",
    "comments": '# a, "b\nx,y\n1.5,-2 # first, best\n#7,7\n% c\n0.1,30\n// d\n1200,4.25\n',
    "many comments": "# remark\n" * 1200 + CLEAN,
    "title": "Survey of 2024, north slope\n\n" + CLEAN,
    "title with two numbers": "Survey 12 2024\n" + CLEAN.replace(",", " "),
    "title with quotes": '"Best" points\n' + CLEAN,
    "padded title": "Survey,\n" + CLEAN,
    "title, no header": "Points\n" + BARE,
    "count": "3\n" + BARE.replace(",", " "),
    "count and header": "3\n" + CLEAN,
    "header and count": "x,y\n3\n" + BARE,
    "qhull": "2 rbox 3 D2\n3\n" + BARE.replace(",", " "),
    "swapped": "Y,X\n-2,1.5\n30,0.1\n4.25,1200\n",
    "lat first": "id,Lat,LON,z\n7,-2,1.5,0\n9,30,0.1,0\n4,4.25,1200,0\n",
    "compound names": "pickup_latitude,pickupLongitude\n-2,1.5\n30,0.1\n4.25,1200\n",
    "units": "Northing (m) Easting (m)\n-2 1.5\n30 0.1\n4.25 1200\n",
    "only y is named": "y,offset\n-2,1.5\n30,0.1\n4.25,1200\n",
    "commented header": "# y x\n-2,1.5\n30,0.1\n4.25,1200\n",
    "labelled commented header": "# columns: lat lon\n-2 1.5\n30 0.1\n4.25 1200\n",
    "header with years": "x,y,2023,2024\n1.5,-2,1,1\n0.1,30,1,1\n1200,4.25,1,1\n",
    "index, no header": "1 1.5 -2\n2 0.1 30\n3 1200 4.25\n",
    "pandas": ",a,b\n5,1.5,-2\n2,0.1,30\n9,1200,4.25\n",
    "pandas, unnamed": ",0,1\n0,1.5,-2\n1,0.1,30\n2,1200,4.25\n",
    "r": '"y" "x"\n"1" -2 1.5\n"2" 30 0.1\n"3" 4.25 1200\n',
    "trailing delimiters": "x,y\n" + BARE.replace("\n", ",\n"),
    "omitted last cells": "x,y,note\n1.5,-2,a\n0.1,30\n1200,4.25,b\n",
    "remarks of several words": "1.5 -2 Rome\n0.1 30 New York\n1200 4.25 Oslo\n",
    "digits in a tabbed name": "Site 1\t1.5\t-2\nSite 2\t0.1\t30\nSite 7\t1200\t4.25\n",
    "semicolons in a cell": "1.5,-2,a;1;2;b\n0.1,30,a;1;2;b\n1200,4.25,a;1;2;b\n",
    "line break in a cell": 'note,x,y\n"a\n\n# 8,8\nb",1.5,-2\n"c, ""d""",0.1,30\n,1200,4.25\n',
    "mark in a cell": "name,x,y\nRoute 66 #3,1.5,-2\n50%,0.1,30\nhttp://a,1200,4.25\n",
    "wkt column": "n,m,at\n8,8,POINT (1.5 -2)\n8,8,POINT(0.1 30)\n8,8,POINT Z (1200 4.25 1)\n",
    "wkt column alone": "WKT\nPOINT (1.5 -2)\nPOINT (0.1 30)\nPOINT (1200 4.25)\n",
    "wkt column of lines": 'name,wkt\na,"LINESTRING (1.5 -2, 0.1 30)"\nb,POINT (1200 4.25)\n',
    "wkt column beside numbers": "n;m;at\n8;8;MULTIPOINT (1.5 -2, 0.1 30, 1200 4.25)\n",
    "wkt column beside x and y": "x,y,at\n" + BARE.replace("\n", ',"LINESTRING (0 0, 1 1)"\n'),
    "a name like wkt": BARE.replace("\n", ",Point (north)\n"),
    **{
        names: names + "\n-2,1.5\n30,0.1\n4.25,1200\n"
        for names in ("py,px", "latdd,londd", "UTMN,UTME", "\uff59,\uff58", "緯度,経度")
    },
    "wkt column first": "POINT (1.5 -2),a\nPOINT (0.1 30),b\nPOINT (1200 4.25),c\n",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_points(read, name):
    table = read(SPELLINGS[name])
    assert table.exact() == POINTS
    assert table.doubles().tolist() == [[1.5, -2], [0.1, 30], [1200, 4.25]]
    assert table.exact([2, 0]) == [POINTS[2], POINTS[0]]


@pytest.mark.parametrize(
    ("content", "cause", "flag", "settled", "first"),
    [
        ("1,234;5,678\n", "'1,234' is ambiguous", "--decimal", {"decimal": "point"}, (1234, 5678)),
        ('"1,250",7\n', "'1,250' is ambiguous", "--decimal", {"decimal": "comma"}, (1.25, 7)),
        ("1.234;7\n", "'1.234' is ambiguous", "--decimal", {"decimal": "comma"}, (1234, 7)),
        ("1.250\t7\n1,5\t7\n", "is ambiguous", "--decimal", {"decimal": "comma"}, (1250, 7)),
        ("5,6,7\n", "several columns", "--x", {"x": "3", "y": "1"}, (7, 5)),
        ("a,b,c\n5,6,7\n", "'a', 'b', 'c'", "--x", {"x": "C", "y": "b"}, (7, 6)),
        ("x,y,lon,lat\n5,6,7,8\n", "several columns", "--x", {"x": "lon"}, (7, 8)),
        ("x1,y1,x2,y2\n5,6,7,8\n", "several columns", "--y", {"x": "x2", "y": "y2"}, (7, 8)),
        ("x,x,y\n5,6,7\n", "several columns", "--x", {"x": "2"}, (6, 7)),
        ("0,1\n" + "0.5,1.5\n" * 3, "numbered columns", "--header", {"header": True}, (0.5, 1.5)),
        ("0,1\n" + "0.5,1.5\n" * 3, "line 1", "--no-header", {"header": False}, (0, 1)),
        ("1st,2nd\n5,6\n", "line 1", "--header", {"header": True}, (5, 6)),
        ("c,x,y\n#f00,5,6\nb,7,8\n", "line 2", "--comment", {"comment": "none"}, (5, 6)),
        ("c,x,y\n#f00,5,6\nb,7,8\n", "a comment or a row", "--comment", {"comment": "#"}, (7, 8)),
        ("5:6\n", "line 1", "--delimiter", {"delimiter": ":"}, (5, 6)),
    ],
)
def test_an_ambiguity_names_its_cause_and_the_flag_that_settles_it(
    read, refusal, content, cause, flag, settled, first
):
    message = refusal(content)
    assert cause in message
    assert flag in message
    assert read(content, **settled).exact()[0] == first


def test_a_later_row_settles_the_decimal_mark(read):
    assert read("1,250;7\n" * 900 + "0,5;7\n").exact()[0] == (1.25, 7)
    assert read("1.250;7\n1.000,5;7\n").exact()[0] == (1250, 7)


@pytest.mark.parametrize(
    "row",
    [
        *(f"{cell},7" for cell in ["", "abc", "nan", "-inf", "NA", "#N/A", "#DIV/0!", "1_000"]),
        *(f"7,{cell}" for cell in ["0x10", "1e", "1.2.3", "--1", "2²", "1/2", "1 2", '"1\n2"']),
        *[
            "7",
            "7,7,7",
            '"7,7',
            '"7"7,7',
            "1e999999999,7",
            "1e-999999999,7",
            "1e" + "9" * 30 + ",7",
        ],
        "1" * 3000 + ",7",
        "1." + "0" * 20_000 + ",7",
    ],
    ids=lambda row: row[:20],
)
@pytest.mark.parametrize(("above", "line"), [("x,y\n", 2), ("1,2\n\n" + "3,4\n" * 5, 8)])
def test_a_bad_row_is_refused_with_its_line(refusal, row, above, line):
    assert f"line {line}:" in refusal(f"{above}{row}\n5,6\n7,8\n")


@pytest.mark.parametrize("row", ["1,abc", "abc,1", "nan,nan", "NA,NA", "1O,2O", ",5", "7", '"1,2'])
def test_a_bad_first_row_is_not_taken_for_a_header(refusal, row):
    assert "line 2:" in refusal(f"# points\n{row}\n5,6\n7,8\n")


def test_lines_are_counted_far_past_the_sample(refusal):
    assert "line 3002: y 'x'" in refusal("x,y\n" + "1,2\n" * 3000 + "1,x\n")


@pytest.mark.parametrize(
    ("content", "options", "complaint"),
    [
        ("4\n" + BARE, {}, "count of the 3 rows"),
        (NAMED + "Total,1201.6,32.25\n\n", {}, "line 5: 'Total,1201.6,32.25' may be a sum"),
        ("id,x,y,z\n1,2,3,4\n2,3,4\n", {}, "line 3: expected 4 cells"),
        ("x,y\n1,5,2,5\n", {}, "line 2: expected 2 cells"),
        ("x\ty\n1,5\t2\n1.5\t2\n", {}, "decimal comma"),
        ("x,y,z\n1,,3\n4,,6\n", {}, "line 2: y is empty"),
        ("id,value\n1,5\n2,6\n", {}, "no two columns"),
        (CLEAN + CLEAN, {}, "line 5"),
        (CLEAN, {"x": "z"}, "no column 'z' among 'x', 'y'"),
        (CLEAN, {"x": "0"}, "a position from 1"),
        (CLEAN, {"x": "1", "y": "x"}, "same column"),
        (CLEAN, {"encoding": "hex"}, "not a known encoding"),
        (CLEAN, {"delimiter": "ab"}, "one character"),
        ("Roads\nLINESTRING (1 2, 3 4)\n", {}, "line 1"),
        ("a,wkt\nb,POINT (1 2)\nc,POINT (1 2\n", {}, "line 3: the text ends"),
        ("a,b\nPOINT (1 2),POINT (3 4)\n", {}, "several columns hold WKT"),
        ("1\n2\n3\n", {}, "line 1"),
        (b"PK\x03\x04" + bytes(40), {}, "workbook"),
        (bytes(range(256)), {}, "not a text file"),
        (CLEAN.encode("utf-16")[:-1], {}, "not valid utf-16"),
    ],
)
def test_what_cannot_be_read_says_why(refusal, content, options, complaint):
    assert complaint in refusal(content, **options)


def test_names_in_a_legacy_code_page_can_be_chosen(read):
    content = "ш,д,в\n1,2,3\n".encode("cp1251")
    assert read(content, x="д", y="ш", encoding="cp1251").exact() == [(2, 1)]


@pytest.mark.parametrize("content", ["", "\n\n", "# nothing\n", "x,y\n", "0\n", "lat lon\n"])
def test_a_file_may_hold_no_points(read, content):
    assert read(content).doubles().shape == (0, 2)


def test_notes_tell_what_was_skipped_or_assumed(read):
    assert read(CLEAN).notes == ()
    assert "title on line 1" in read("Survey\n" + CLEAN).notes[0]
    assert "treated as a plane" in read("lat,lon\n1,2\n").notes[0]
    assert "columns 'u', 'v'" in read("u,v\n1,2\n").notes[0]
    assert "columns 'x_err', 'y_err'" in read("x_err,y_err,a,b\n1,2,3,4\n").notes[0]
    assert "columns 2, 3" in read(SPELLINGS["index, no header"]).notes[0]


def test_values_beyond_the_doubles_keep_their_face_value(read):
    table = read("1e400 1e-400\n")
    assert table.exact() == [(10**400, Fraction(1, 10**400))]
    with pytest.raises(ValueError, match="'1e400' is too large for a double"):
        table.doubles()


def test_the_cluster_files_give_their_first_two_columns(outside_data):
    paths = sorted(outside_data.glob("cluster/*.arff"))
    assert paths
    for path in paths:
        rows = [line.split(",") for line in path.read_text().upper().split("@DATA")[1].split()]
        assert read_coordinates(path).exact() == [(Fraction(x), Fraction(y)) for x, y, *_ in rows]
