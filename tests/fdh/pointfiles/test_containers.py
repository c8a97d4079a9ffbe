"""Compressed files, archives, and the formats that a library reads."""

import bz2
import gzip
import io
import lzma
import sys
import tracemalloc
import zipfile
from fractions import Fraction

import geopandas
import openpyxl
import pandas as pd
import pytest
import shapely

from fdh import PointFileError, read_points
from fdh._pointfiles import ReadOptions, _options, _packing, read_coordinates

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


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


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


@pytest.mark.heavy
@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
@pytest.mark.parametrize(
    ("start", "piece", "complaint"),
    [
        (b"", b"1,2\n", "more than 100,000 rows"),
        (b"", b"1,2\r", "more than 100,000 rows"),
        (b"1,2\n", b"7777", "longer than 1,048,576"),
        (b"[\n", b'{"x":1,"y":2},', "more than 100,000 rows"),
        (b"[\n", b" " * 4, "limited to 7,000,000"),
        (b"<gpx>\n", b'<wpt lat="1" lon="2"/>', "more than 100,000 rows"),
        (b"<gpx>\n", b" " * 4, "limited to 7,000,000"),
        (b'<gpx>\n<a b="', b"7777", "longer than 1,048,576"),
    ],
)
def test_limits_hold_after_unpacking_before_much_is_kept(
    tmp_path, monkeypatch, pack, start, piece, complaint
):
    monkeypatch.setattr(_options, "MAX_ROWS", 100_000)
    monkeypatch.setattr(_options, "MAX_DOCUMENT_SIZE", 7_000_000)
    monkeypatch.setattr(
        _packing, "_UNMEASURED_BYTES", 3 << 20 if "longer" in complaint else 1 << 17
    )
    (tmp_path / "a").write_bytes(pack(start + piece * (8_000_000 // len(piece))))
    tracemalloc.start()
    try:
        with pytest.raises(PointFileError, match=complaint):
            read_points(tmp_path / "a")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < (12 if "longer" in complaint else 4) << 20


def test_packing_has_a_depth(refusal):
    assert "packed more than 2 times" in refusal(gzip.compress(bz2.compress(lzma.compress(CSV))))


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
    book["More"]["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(PointFileError, match="spans more than 50,000,000 cells"):
        read_points(path)


def test_an_opendocument_sheet_may_repeat_cells_within_the_limit(tmp_path):
    def write(rows, columns):
        row = (
            '<table:table-row table:number-rows-repeated="{}">'
            '<table:table-cell table:number-columns-repeated="{}" {}/></table:table-row>'
        )
        filled = row.format(rows, columns, 'office:value-type="float" office:value="0.1"')
        padding = row.format(1_000_000, 1024, "")
        members = {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="a">{filled}{padding}</table:table>',
        }
        (tmp_path / "a").write_bytes(zipped(members))
        return tmp_path / "a"

    assert read_points(write(3, 2)).exact() == [(Fraction(1, 10), Fraction(1, 10))] * 3
    with pytest.raises(PointFileError, match="spans more than 50,000,000 cells"):
        read_points(write(1_000_000, 90))
