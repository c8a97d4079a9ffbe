"""Compressed files, archives, and the formats that a library reads."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
from fractions import Fraction

import geopandas
import openpyxl
import pandas as pd
import pytest
import shapely

from fdh import PointFileError, read_points
from fdh._pointfiles import ReadOptions, _workbook, read_coordinates
from tests.fdh.pointfiles.conftest import zipped

CSV = b"x,y\n0.5,2\n3,4\n"
POINTS = [(0.5, 2), (3, 4)]
FRAME = pd.DataFrame({"name": ["a", "lost", "b"], "lat": [2, None, 4], "lon": [0.5, None, 3]})
SHAPES = geopandas.GeoDataFrame(
    {"name": FRAME["name"], "x": 9, "y": 8},
    geometry=[shapely.Point(0.5, 2), None, shapely.Point(3, 4)],
    crs=3857,
)
WRITERS = {
    "a.xlsx": ("workbooks", "python_calamine", FRAME.to_excel),
    "a.parquet": ("parquet", "pyarrow", FRAME.to_parquet),
    "wkb.parquet": ("parquet", "pyarrow", SHAPES.to_parquet),
    "arrow.parquet": (
        "parquet",
        "pyarrow",
        lambda path: SHAPES.to_parquet(path, geometry_encoding="geoarrow"),
    ),
    **dict.fromkeys(("a.gpkg", "a.shp", "a.shp.zip"), ("gis", "pyogrio", SHAPES.to_file)),
}


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: gzip.compress(data[:7]) + gzip.compress(data[7:]),
        lambda data: zipped({"README.txt": b"7 7", "data/a.csv.gz": gzip.compress(data)}),
    ],
)
def test_packed_files_are_read_and_damaged_ones_refused(read, refusal, pack):
    assert read(pack(CSV)).exact() == POINTS
    assert "cannot be read as" in refusal(pack(CSV)[:-5])


def test_a_file_is_chosen_from_an_archive_of_several(read, refusal):
    content = zipped({"a.csv": b"7,7", "b.csv": CSV})
    assert "choose with --sheet among: 'a.csv', 'b.csv'" in refusal(content)
    assert read(content, sheet="b.csv").exact() == POINTS


def test_only_a_licence_is_passed_over_as_one(read, refusal):
    assert read(zipped({"LICENSE": b"7 7", "a/licence_en.txt": b"7 7", "b": CSV})).exact() == POINTS
    for name in ("licensed_premises.csv", "licence_plates.txt", "licenses.csv", "license.csv"):
        assert read(zipped({name: CSV})).exact() == POINTS
        assert "choose with --sheet" in refusal(zipped({name: CSV, "depots.csv": CSV}))
    kml = "<kml><Point><coordinates>1,2</coordinates></Point></kml>"
    assert "'a.kml' is read, not 'b.csv'" in read(zipped({"a.kml": kml, "b.csv": CSV})).notes[0]


@pytest.mark.parametrize("name", WRITERS)
def test_a_librarys_format_is_read_or_names_its_extra(tmp_path, monkeypatch, name):
    extra, module, write = WRITERS[name]
    write(path := tmp_path / name)
    has_shapes = name not in ("a.xlsx", "a.parquet")
    table = read_coordinates(path, ReadOptions(by=["name"], skip_missing=not has_shapes))
    assert (table.exact(), table.gaps, table.labels) == (POINTS, [1], ["a", "b"])
    assert table.crs == ("EPSG:3857" if has_shapes else None)
    if has_shapes:
        assert read_points(path, x="x", y="y").exact() == [(9, 8)] * 3
    else:
        with pytest.raises(PointFileError, match="--skip-missing"):
            read_points(path)
    if name != "a.shp":
        (tmp_path / "packed").write_bytes(gzip.compress(path.read_bytes()))
        assert read_points(tmp_path / "packed", skip_missing=True).exact() == POINTS
        (tmp_path / "cut").write_bytes(path.read_bytes()[:200])
        with pytest.raises(PointFileError, match="cannot be read as"):
            read_points(tmp_path / "cut")
    for loaded in [loaded for loaded in sys.modules if loaded.partition(".")[0] == module]:
        monkeypatch.setitem(sys.modules, loaded, None)
    with pytest.raises(PointFileError, match=rf"this file is \w.* pip install 'fdh\[{extra}\]'"):
        read_points(path)


def test_parquet_rounds_nothing(tmp_path):
    frame = pd.DataFrame({"x": pd.array([2**53 + 1, None], "Int64"), "y": [0.1, 0]})
    frame.to_parquet(tmp_path / "a")
    assert read_points(tmp_path / "a", skip_missing=True).exact() == [(2**53 + 1, Fraction(0.1))]


@pytest.mark.parametrize(
    "columns",
    [
        {"lat": [0.1], "N/S": ["S"], "lon": [2], "E/W": ["W"]},
        {"n_x": [9], "n_y": [9], "at": [shapely.Point(-2, -0.1).wkb]},
    ],
)
def test_parquets_columns_follow_the_rules_of_tables(tmp_path, columns):
    pd.DataFrame(columns).to_parquet(tmp_path / "a")
    assert read_points(tmp_path / "a").exact() == [(-2, -Fraction(0.1))]


def test_a_sheet_is_read_as_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Survey"], [], ["y", "x"], [0.1, "2"]):
        book.active.append(row)
    book.create_sheet("More").append([5, 6])
    book.create_sheet("Cover", 0).append(["Exported", 2024])
    book.save(path := tmp_path / "a.xlsx")
    table = read_points(path)
    assert table.exact() == [(2, Fraction(1, 10))]
    assert "choose another with --sheet" in table.notes[0]
    assert read_points(path, sheet="More").exact() == [(5, 6)]
    with pytest.raises(PointFileError, match="no sheet 'Less' among 'Cover', 'Sheet', 'More'"):
        read_points(path, sheet="Less")


def xlsx(row):
    """A sheet of two points with the XML of one more row between them, and of a styled far cell."""
    book = openpyxl.Workbook()
    for cells in (["x", "y"], POINTS[0], [], POINTS[1]):
        book.active.append(cells)
    book.active["XFD1048576"].number_format = "0.0"
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = re.sub('<row r="3"[^>]*(/>|></row>)', "", parts["xl/worksheets/sheet1.xml"])
    sheet = sheet.replace('<row r="4"', f'<row r="3">{row}</row><row r="4"')
    return zipped(parts | {"xl/worksheets/sheet1.xml": sheet})


def ods(cell):
    """Likewise. Each row repeats empty cells, as does the sheet's end."""
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    padding = '<table:table-cell table:number-columns-repeated="1024"/>'
    first, last = ("".join(map(number.format, point)) for point in POINTS)
    rows = [f"<table:table-row>{r}{padding}</table:table-row>" for r in (first, cell, last)]
    end = f'<table:table-row table:number-rows-repeated="1000000">{padding}</table:table-row>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="a">{"".join(rows)}{end}</table:table>',
        }
    )


@pytest.mark.parametrize(
    "content",
    [
        xlsx('<c r="A3" t="e"><v>#DIV/0!</v></c><c t="e" r="B3"><f>1/0</f><v>#REF!</v></c>'),
        xlsx('<c r="A3"><f>A2+1</f><v /></c><c r="B3" s="0"><f t="shared" si="0"/></c>'),
        ods(
            '<table:table-cell table:formula="of:=1/0" office:value-type="string"'
            ' office:string-value="" calcext:value-type="error"/>'
        ),
        ods('<table:table-cell table:formula="of:=1+1"/>'),
    ],
    ids=range(4),
)
def test_a_row_of_errors_or_of_formulas_without_values_does_not_vanish(read, refusal, content):
    assert "'#N/A' is not a number; pass --skip-missing" in refusal(content)
    table = read(content, skip_missing=True)
    assert (table.exact(), table.gaps) == (POINTS, [1])


@pytest.mark.parametrize(
    "content", [xlsx('<c r="A3" t="str"><f>""</f><v></v></c>'), ods("")], ids=range(2)
)
def test_a_row_that_shows_nothing_is_empty(read, content):
    assert read(content).exact() == POINTS


def test_a_binary_workbook_counts_the_rows_that_may_hold_errors(read, monkeypatch):
    monkeypatch.setattr(_workbook, "_with_errors_marked", lambda *_: None)  # as for .xls
    table = read(xlsx('<c r="A3" t="e"><v>#DIV/0!</v></c>'))
    assert table.exact() == POINTS
    assert table.notes[0].endswith("(see --skip-missing): 1")
