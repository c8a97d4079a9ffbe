"""Coordinate systems, exact labels and arcs; and that a file opens nothing but itself."""

import gzip
import json
import sqlite3
import struct
import subprocess
import sys
from contextlib import closing

import geopandas
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio.raw
import pyproj
import pytest
import shapely

from fdh import PointFileError, read_points
from fdh._pointfiles import ReadOptions, read_coordinates
from tests.fdh.pointfiles.conftest import zipped

POINT = shapely.Point(1, 2)
UTM = pyproj.CRS(25832)
NAMED = {"type": "name", "properties": {"name": "EPSG:25832"}}
GEOJSON = {"type": "Point", "coordinates": [1, 2], "crs": NAMED}
# In a process of its own, since GDAL may hold the interpreter's lock while it waits for a reply.
SERVER = """
import http.server, sys
class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        print(self.path, flush=True)
        self.send_error(404)
    do_HEAD = do_GET
server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
print(server.server_port, flush=True)
server.serve_forever()
"""


def layer(path, *shapes, **columns):
    driver = "SQLite" if str(path).endswith(".sqlite") else None
    geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=UTM).to_file(path, driver)
    return path


def vrt(source):
    return (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{source}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    ).encode()


def disguises(source):
    for start in (b"fgb\x03", b"fgb\x03fgb\0", b"SQLite format 3\0", b"\0\0\x27\x0a\0\0\0\0"):
        yield from (start + vrt(source), gzip.compress(start + vrt(source)))
        yield zipped({"a.shp": start + vrt(source)})
    yield zipped({"a.shp": vrt(source)})


def test_no_other_file_or_address_is_opened(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    other = layer(tmp_path / "other.geojson", POINT)
    command = [sys.executable, "-c", SERVER]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            address = f"/vsicurl/http://127.0.0.1:{int(server.stdout.readline())}"
            for content in (*disguises(other), *disguises(f"{address}/refused.geojson")):
                (tmp_path / "a.vrt").write_bytes(content)
                with pytest.raises(PointFileError):
                    read_points(tmp_path / "a.vrt")
            # Left to choose its driver, GDAL follows both.
            (tmp_path / "a").write_bytes(b"fgb\x03" + vrt(other))
            assert pyogrio.raw.read(tmp_path / "a")[2][0] == POINT.wkb
            (tmp_path / "a").write_bytes(b"fgb\x03" + vrt(f"{address}/control.geojson"))
            with pytest.raises(RuntimeError):
                pyogrio.raw.read(tmp_path / "a")
        finally:
            server.terminate()
        requests = server.stdout.read()
    assert b"control" in requests
    assert b"refused" not in requests


@pytest.mark.parametrize(
    ("sql", "is_read"),
    [
        ("CREATE VIRTUAL TABLE t USING VirtualText('other.csv', 'UTF-8')", False),
        ("CREATE VIRTUAL TABLE t USING VirtualOGR('other.csv')", False),
        ("CREATE VIEW t AS SELECT ST_X(geom), BlobFromFile('other.csv') FROM a", False),
        ("CREATE VIEW t AS SELECT ST_X(geom) FROM a", True),
        ("CREATE VIRTUAL TABLE t USING VirtualSpatialIndex()", True),
    ],
)
def test_a_database_may_not_draw_on_other_files(tmp_path, sql, is_read):
    path = layer(tmp_path / "a.gpkg", POINT)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        kind = "view" if "VIEW" in sql else "table"
        database.execute("INSERT INTO sqlite_master VALUES (?, 't', 't', 0, ?)", (kind, sql))
    if is_read:
        assert read_points(path).exact() == [(1, 2)]
    else:
        with pytest.raises(PointFileError, match="'t' needs more than this file holds"):
            read_points(path)


@pytest.mark.parametrize("suffix", [".gpkg", ".fgb", ".shp", ".sqlite"])
@pytest.mark.parametrize("stem", ["final!a", "a;b?c#d%41"])
def test_a_name_is_no_address(tmp_path, monkeypatch, stem, suffix):
    monkeypatch.chdir(tmp_path)
    layer("b" + suffix, POINT)
    for part in list(tmp_path.glob("b.*")):
        part.rename(stem + part.suffix)
    layer("a" + suffix, shapely.Point(9, 9))
    assert read_points(stem + suffix).exact() == [(1, 2)]


def test_a_shapefile_needs_its_index_and_answers_to_its_name(tmp_path):
    path = layer(tmp_path / "roads.shp", POINT, x=[7], y=[7])
    assert read_points(path, sheet="roads").exact() == [(1, 2)]
    path.with_suffix(".shx").unlink()
    with pytest.raises(PointFileError, match="cannot be read as a shapefile"):
        read_points(path)


@pytest.mark.parametrize("driver", ["GPKG", "FlatGeobuf"])
@pytest.mark.parametrize("has_arc", [False, True])
def test_long_integers_stay_apart_and_arcs_get_a_note(tmp_path, driver, has_arc):
    line = struct.pack("<BII6d", 1, 8 if has_arc else 2, 3, 0, 0, 1, 1, 2, 0)
    rows = pa.table({"n": [2**53, 2**53 + 1, None], "at": [POINT.wkb, POINT.wkb, line]})
    path = tmp_path / ("a.gpkg" if driver == "GPKG" else "a.fgb")
    about = {"geometry_name": "at", "geometry_type": "Unknown", "crs": "EPSG:25832"}
    pyogrio.raw.write_arrow(rows, path, layer='a "b"', driver=driver, **about)
    table = read_coordinates(path, ReadOptions(by=["n"]))
    assert set(table.labels) == {"9007199254740992", "9007199254740993", ""}
    assert ("arcs are read as points" in table.notes[-1]) == has_arc


def ewkb(srid):
    return shapely.to_wkb(shapely.set_srid(POINT, srid), hex=True, include_srid=True)


def parquet(table, **options):
    pq.write_table(table, file := pa.BufferOutputStream(), **options)
    return file.getvalue().to_pybytes()


def geoparquet(**about):
    geo = {"primary_column": "at", "columns": {"at": {"encoding": "WKB", **about}}}
    return parquet(pa.table({"at": [POINT.wkb]}, metadata={"geo": json.dumps(geo)}))


def geometry_type(crs):
    class Wkb(pa.ExtensionType):
        def __arrow_ext_serialize__(self):
            return json.dumps({"crs": crs} if crs else {}).encode()

        @classmethod
        def __arrow_ext_deserialize__(cls, storage, _):
            return cls(storage, "geoarrow.wkb")

    column = pa.ExtensionArray.from_storage(Wkb(pa.binary(), "geoarrow.wkb"), pa.array([POINT.wkb]))
    return parquet(pa.table({"at": column}), store_schema=False)


@pytest.mark.parametrize(
    ("content", "crs"),
    [
        (f"id,geom\n1,{ewkb(25832)}\n", "EPSG:25832"),
        (f"id,geom\n1,{ewkb(4326)}\n", ""),
        ("SRID=25832;POINT (1 2)", "EPSG:25832"),
        (json.dumps({"type": "Feature", "geometry": GEOJSON}), "EPSG:25832"),
        (json.dumps({"type": "GeometryCollection", "geometries": [GEOJSON]}), "EPSG:25832"),
        (f"id\tgeom\n1\t{json.dumps(GEOJSON)}\n", "EPSG:25832"),
        (geoparquet(), ""),
        (geoparquet(crs=None), None),
        (geoparquet(crs=UTM.to_json_dict()), "EPSG:25832"),
        (geoparquet(crs=UTM.to_wkt()), "EPSG:25832"),
        (geoparquet(crs=UTM.to_wkt("WKT1_GDAL")), "EPSG:25832"),
        (geoparquet(crs=pyproj.CRS(4326).to_wkt()), ""),
        (geometry_type("EPSG:25832"), "EPSG:25832"),
        (geometry_type(UTM.to_json_dict()), "EPSG:25832"),
        (geometry_type("OGC:CRS84"), ""),
        (geometry_type(None), None),
    ],
    ids=range(16),
)
def test_a_files_crs_is_kept_and_told(read, content, crs):
    table = read(content)
    assert (table.exact(), table.crs) == ([(1, 2)], crs)
    notes = " ".join(table.notes)
    assert ("degrees" in notes, "25832" in notes) == (crs == "", bool(crs))


@pytest.mark.parametrize(
    "content",
    [
        f"geom\n{ewkb(4326)}\n{ewkb(25832)}\n",
        parquet(pa.table({"geom": [bytes.fromhex(ewkb(srid)) for srid in (4326, 25832)]})),
        json.dumps([GEOJSON, GEOJSON | {"crs": {"properties": {"name": "OGC:CRS84"}}}]),
    ],
    ids=range(3),
)
def test_mixed_coordinate_systems_are_refused(refusal, content):
    assert "mixes coordinate systems" in (message := refusal(content))
    assert "25832" in message


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("byte_order", [0, 1])
@pytest.mark.parametrize("wkt", ["POINT Z (1 2 3)", "MULTIPOINT ZM ((1 2 3 4))"])
def test_wkb_of_any_flavour_is_a_geometry(read, flavor, byte_order, wkt):
    cell = shapely.to_wkb(shapely.from_wkt(wkt), True, 4, byte_order, flavor=flavor)
    assert read(f"geom,pop,price\n{cell},5,6\n").exact() == [(1, 2)]


def test_an_arc_in_a_cell_is_not_passed_over_for_other_columns(refusal):
    assert "line 2" in refusal('at,pop,price\n"CIRCULARSTRING (0 0, 1 1, 2 0)",5,6\n')


@pytest.mark.parametrize(
    "nest", [lambda t: ([1], pa.list_(t)), lambda t: ((1,), pa.struct({"t": t}))]
)
@pytest.mark.parametrize("kind", [pa.timestamp("ns"), pa.time64("ns"), pa.duration("ns")])
def test_an_unused_nested_column_is_not_converted(read, nest, kind):
    value, nested = nest(kind)
    table = pa.table(
        {"x": [1], "y": [2], "at": pa.array([value], nested), "t": pa.array([1], kind)}
    )
    assert read(parquet(table)).exact() == [(1, 2)]
