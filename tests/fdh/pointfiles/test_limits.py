"""Every stated limit, in every format that it covers. The large limits are scaled down here."""

import gzip
import io
import tracemalloc

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely

from fdh import PointFileError, read_points
from fdh._pointfiles import _bytes, _reading
from tests.fdh.pointfiles.conftest import npy, pipe_in, zipped

ARFF = "@relation r\n@attribute x real\n@attribute y real\n@data\n"
KML = "<kml><LineString><coordinates>"
GEOJSON = '{"type":"MultiPoint","coordinates":['
# Each text format: what stands before the points, a point with x as {}, and what follows them.
TEXTS = {
    "csv": ("x,y\n", "{},2\n", ""),
    "csv with cr": ("", "{},2\r", ""),
    "wkt in cells": ("id,at\n", "a,POINT ({} 2)\n", ""),
    "wkt": ("", "POINT ({} 2)\n", ""),
    "wkt on a line": ("LINESTRING (", "{} 2,", "0 0)"),
    "arff": (ARFF, "{},2\n", ""),
    "tsplib": ("NODE_COORD_SECTION\n", "1 {} 2\n", ""),
    "json pairs": ("[", "[{},2],", "[0,0]]"),
    "json records": ("[", '{{"x":{},"y":2}},', '{"x":0,"y":0}]'),
    "json lines": ("", '{{"x":{},"y":2}}\n', ""),
    "json columns": ('{"x":[', "{},", '0],"y":[...0]}'),
    "geojson": (GEOJSON, "[{},2],", "[0,0]]}"),
    "tuples": ("(0, 0)\n", "({}, 2)\n", ""),
    "kml": (KML, "{},2 ", "</coordinates></LineString></kml>"),
    "gpx": ("<gpx>", '<wpt lon="{}" lat="2"/>', "</gpx>"),
}
DOCUMENTS = ["json pairs", "json lines", "tuples", "kml", "gpx"]
BY_LINES = ["csv", "wkt", "arff", "tsplib"]
ROWS, SIZE = 4000, 1_500_000


def text(name, x="1", count=1):
    start, point, end = TEXTS[name]
    return (start + point.format(x) * count + end.replace("...", "2," * count)).encode()


def workbook(cell, value):
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    book.active[cell] = value
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, columns):
    cell = f'table:number-columns-repeated="{columns}" office:value-type="float" office:value="1"'
    row = f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {cell}/>'
    return zipped({"content.xml": f"<table:table>{row}</table:table-row></table:table>"})


def gis(driver):
    frame = geopandas.GeoDataFrame(geometry=[shapely.Point(1, 2)] * (ROWS + 1), crs=3857)
    frame.to_file(file := io.BytesIO(), driver=driver, spatial_index=False)
    return file.getvalue()


# The limit, the format, the input, and what the refusal says.
ROW_LIMIT, SIZE_LIMIT = f"more than {ROWS:,} rows", f"limited to {SIZE:,}"
LINE_LIMIT, DEPTH_LIMIT = "longer than 1,048,576", "nested more than 32"
CASES = [
    *(("rows", f, lambda f=f: text(f, count=2 * ROWS), ROW_LIMIT) for f in TEXTS),
    ("rows", "npy", lambda: npy(np.ones((ROWS + 1, 2))), ROW_LIMIT),
    ("rows", "parquet", pd.DataFrame({"x": [1] * (ROWS + 1), "y": 2}).to_parquet, ROW_LIMIT),
    *(("rows", f, lambda f=f: gis(f), ROW_LIMIT) for f in ("GPKG", "FlatGeobuf")),
    *(("line", f, lambda f=f: text(f, " " * 2**20 + "1"), LINE_LIMIT) for f in BY_LINES),
    ("line", "gpx", lambda: text("gpx", " " * 2**22), LINE_LIMIT),
    ("line", "kml", lambda: text("kml", "7" * 2**21), LINE_LIMIT),
    ("line", "wkt in cells", lambda: text("wkt in cells", "1 2" + " " * 2**22), "than 2,097,152"),
    *(("digits", f, lambda f=f: text(f, "1." + "0" * 10**4), "than 10,000") for f in TEXTS),
    ("digits", "xlsx", lambda: workbook("A1", "1." + "0" * 10**4), "than 10,000"),
    ("digits", "parquet", pd.DataFrame({"x": ["0" * 10_001], "y": 2}).to_parquet, "than 10,000"),
    *(("bits", f, lambda f=f: text(f, "1e-999999999"), "8,192 bits") for f in TEXTS),
    ("bits", "xlsx", lambda: workbook("A1", "1e9999"), "8,192 bits"),
    ("bits", "parquet", pd.DataFrame({"x": ["1e9999"], "y": 2}).to_parquet, "8,192 bits"),
    ("bits", "npy", lambda: npy(np.array([["1e9999", "2"]])), "8,192 bits"),
    *(("size", f, lambda f=f: text(f, " " * 999 + "1", 2000), SIZE_LIMIT) for f in DOCUMENTS),
    ("size", "gzip", lambda: gzip.compress(text("csv", " " * 999 + "1", 2000)), SIZE_LIMIT),
    ("size", "zip", lambda: zipped({"a": text("csv", " " * 999 + "1", 2000)}), SIZE_LIMIT),
    ("size", "packed npy", lambda: gzip.compress(npy(np.ones((2000, 100)))), SIZE_LIMIT),
    ("size", "packed parquet", lambda: gzip.compress(b"PAR1\x15" * SIZE), SIZE_LIMIT),
    ("size", "workbook", lambda: zipped({"content.xml": b"  " * SIZE}), SIZE_LIMIT),
    ("packing", "gzip", lambda: gzip.compress(zipped({"a": gzip.compress(b"1,2")})), "2 times"),
    ("extent", "xlsx", lambda: workbook("AW1000000", 1), "spans more than 5,000,030 cells"),
    ("extent", "ods", lambda: ods(1_000_000, 49), "spans more than 5,000,010 cells"),
    *(("nesting", start, lambda s=start: s.encode() * 10**5, DEPTH_LIMIT) for start in "[({"),
    ("nesting", "closed", lambda: b"[" * 40 + b"1,2" + b"]" * 40, DEPTH_LIMIT),
    ("nesting", "record", lambda: b'[{"a":' + b'{"a":' * 40 + b"1" + b"}" * 41 + b"]", DEPTH_LIMIT),
    ("nesting", "wkt", lambda: b"POLYGON " + b"(" * 10**5, DEPTH_LIMIT),
    ("nesting", "wkt in cells", lambda: text("wkt in cells") + b"b,TIN " + b"(" * 40, DEPTH_LIMIT),
    ("nesting", "xml", lambda: b"<kml>" + b"<a>" * 10**5, DEPTH_LIMIT),
    ("sample", "layout", lambda: (b"#" * 500 + b"\n") * 3000 + b"1,2", "in the first 2,000 lines"),
    ("sample", "decimal mark", lambda: b"1,250;7\n" * 3500 + b"0,5;7\n", "ambiguous"),
]  # fmt: skip


@pytest.fixture
def scaled_down(monkeypatch):
    monkeypatch.setattr(_reading, "MAX_ROWS", ROWS)
    monkeypatch.setattr(_bytes, "MAX_GEOMETRY_CHARACTERS", 2**21)
    monkeypatch.setattr(_bytes, "_UNMEASURED_BYTES", 2**12)
    monkeypatch.setattr(_bytes, "_CHUNK_BYTES", 2**12)


@pytest.mark.parametrize(
    ("limit", "make", "complaint"),
    [pytest.param(limit, *rest, id=f"{limit}: {name}") for limit, name, *rest in CASES],
)
def test_input_past_a_limit_is_refused(tmp_path, monkeypatch, scaled_down, limit, make, complaint):
    if limit == "size":
        monkeypatch.setattr(_reading, "MAX_DOCUMENT_SIZE", SIZE)
    elif limit == "line" or "lines" in complaint:
        monkeypatch.setattr(_bytes, "_CHUNK_BYTES", 2**17)
    (tmp_path / "a").write_bytes(make())
    with pytest.raises(PointFileError, match=complaint):
        read_points(tmp_path / "a")


@pytest.mark.parametrize("name", TEXTS)
def test_a_number_at_the_limit_is_read(read, name):
    assert (1, 2) in read(text(name, "1." + "0" * 9998)).exact()


@pytest.mark.heavy
@pytest.mark.parametrize("source", ["file", "packed", "piped"])
@pytest.mark.parametrize("name", ["csv", "wkt", "json columns", "json lines", "tuples"])
def test_a_long_input_is_measured_before_it_is_kept(tmp_path, monkeypatch, name, source):
    monkeypatch.setattr(_reading, "MAX_ROWS", 10**6)
    monkeypatch.setattr(_bytes, "_UNMEASURED_BYTES", 2**12)
    monkeypatch.setattr(_bytes, "_CHUNK_BYTES", 2**14)

    def read(count):
        content = text(name, count=count)
        (tmp_path / "a").write_bytes(gzip.compress(content, 1) if source == "packed" else content)
        pipe_in(monkeypatch, io.BytesIO(content))
        return lambda: read_points("-" if source == "piped" else tmp_path / "a")

    assert len(read(9000)()) == 9000 + (name in ("json columns", "tuples"))
    too_long = read(1_100_000)
    tracemalloc.start()
    try:
        with pytest.raises(PointFileError, match="more than 1,000,000 rows"):
            too_long()
        assert tracemalloc.get_traced_memory()[1] < 5 << 20
    finally:
        tracemalloc.stop()
