"""ARFF, .npy, GeoJSON and WKT."""

import json
from fractions import Fraction

import numpy as np
import pytest
import shapely

from tests.fdh.pointfiles.conftest import npy

GEOMETRIES = [
    "POINT (1.5 -2)",
    "POINT Z (1.5 -2 9)",
    "LINESTRING (0 0, 1 2.25, 3 1)",
    "MULTIPOINT ((0 0), (1 2))",
    "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))",
    "MULTILINESTRING ((0 0, 1 1), (2 2, 3 5))",
    "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))",
    "GEOMETRYCOLLECTION (POINT (7 7), POINT EMPTY, GEOMETRYCOLLECTION (LINESTRING (0 0, 1 1)))",
    "GEOMETRYCOLLECTION EMPTY",
]
ARFF = (
    "% c\n@RELATION r\n@attribute 'a name' string\n@attribute Y real\n@attribute x NUMERIC\n@data\n"
)
TENTH = Fraction(1, 10)


@pytest.mark.parametrize("wkt", GEOMETRIES)
def test_geometries_give_the_positions_that_shapely_sees(read, wkt):
    geometry = shapely.from_wkt(wkt)
    expected = shapely.get_coordinates(geometry).tolist()
    for text in (wkt, wkt.lower(), wkt.replace(", ", ",\n"), shapely.to_geojson(geometry, 2)):
        assert read(text).doubles().tolist() == expected


@pytest.mark.parametrize(
    "content",
    [
        ARFF + "'a, \\'b',2,0.1\n% c\n\nc,4,3\n",
        ARFF + '"it\'s",2,0.1\nc,4,3\n',
        ARFF + "'a,\"b',2,0.1 % it's\n\"c,'d\",4,3\n",
        ARFF.replace("a name", "it\\'s") + "'a b' 2 0.1\n\"c d\" 4 3\n",
        ARFF + "a 2 0.1\nc\t4\t3\n",
        "SRID=4326;POINT(0.1 2)\n# a remark, (with) 7 7\nSRID=4326;POINT M (3 4 5)\n",
        "MULTIPOINT (0.1 2, 3 4)".encode("utf-16"),
        '"POINT (0.1 2)"\n"POINT (3 4)"\n',
        "[[0.1, 2], [3, 4e0]]",
        '{"vertices": [[0.1, 2], [3, 4]], "area": 0}',
        '\x1e{"type": "Point", "coordinates": [0.1, 2]}\n'
        '\x1e{"coordinates": [3, 4], "type": "Point"}',
        json.dumps(
            {
                "type": "Feature",
                "bbox": [9, 9, 9, 9],
                "properties": {"type": "Point", "coordinates": [9, 9]},
                "geometry": {"type": "MultiPoint", "coordinates": [[0.1, 2], [3, 4]]},
            }
        ),
    ],
)
def test_text_formats_keep_face_values(read, content):
    assert read(content).exact() == [(TENTH, 2), (3, 4)]


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "f2", "i1", ">u2", "i8", np.longdouble])
@pytest.mark.parametrize("order", "CF")
def test_arrays_of_any_type_and_order(read, dtype, order):
    rows = [(1, 2), (3, 4), (5, 60)]
    assert read(npy(np.array(rows, dtype, order=order))).exact() == rows


def test_arrays_are_never_rounded(read):
    assert read(npy(np.array([[2**63 - 1, -(2**53) - 1]]))).exact() == [(2**63 - 1, -(2**53) - 1)]
    assert read(npy(np.array([[0.1, 2]]))).exact() == [(Fraction(0.1), 2)]
    third = np.longdouble(1) / 3
    assert read(npy(np.array([[third, 0]]))).exact() == [(Fraction(*third.as_integer_ratio()), 0)]


def test_array_columns_are_chosen_as_in_a_table(read):
    records = np.array([(7, 0.5, 2)], dtype=[("id", "i4"), ("lat", "f4"), ("lon", "i8")])
    assert read(npy(records)).exact() == [(2, 0.5)]
    assert read(npy(np.array([[1.0, 2, 3]])), x="3", y="1").exact() == [(3, 1)]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (ARFF + "a,?,1\n", "line 7: y '?'"),
        (ARFF + "{1 2, 3 4}\n", "line 7: '{1 2, 3 4}' is no sparse row"),
        (ARFF.replace("@data", "1,2"), "line 6: expected @attribute"),
        (ARFF.replace("@data", ""), "no @data"),
        ("POINT (1 2)\nPOINT (1 b)\n", "line 2: y 'b'"),
        ("POINT (1,5 2,5)", "line 1"),
        ("LINESTRING (1 2,5 3)\nPOINT (1 2,5 3)", "line 2"),
        ("LINESTRING (1 2 3 4, 5 6)", "no position"),
        ("POLYGON (0 0, 1 1)", "no position"),
        ("POINT (1 2) 3 4", "unexpected '3'"),
        ("POINT (1 2)\nCIRCULARSTRING (0 0, 1 1, 2 0)", "line 2: unexpected"),
        ("LINESTRING (0 0,\n1 1", "line 2: the text ends"),
        ("GEOMETRYCOLLECTION (" * 1000, "nested more than 32"),
        ("[" * 20_000, "nested more than 32"),
        ('{"type": "GeometryCollection", "geometries": [' * 40 + "]}" * 40, "nested more than 32"),
        ("[[1, 2],\n [NaN, 3]]", "point 2: x 'NaN'"),
        ("[[1, 2], [true, 3]]", "point 2"),
        ("[[1, 2, 3]]", "several columns"),
        ("[[1e999999999, 2]]", "8,192 bits"),
        ('{"type": "Point",\n"coordinates": [1, 2', "line 2"),
        ('{"type": "Point", "coordinates": [1, 2], "coordinates": [3, 4]}', "repeated key"),
        ('{"type": "Polygon", "coordinates": [[1, 2]]}', "lacks an array"),
        ('{"type": "Topology", "arcs": []}', "not a GeoJSON type"),
        ('[{"type": "Faeture"}, {"type": "Point"}]', "feature 1: 'Faeture' is not"),
        (npy(np.zeros((2, 5))), "several columns"),
        (npy(np.zeros(4)), "shape (4,)"),
        (npy(np.zeros((3, 2)))[:-1], "ends before the 3 rows"),
        (npy(np.zeros((3, 2))) * 2, "more data follows"),
        (npy(np.zeros((3, 2)))[:20], "damaged"),
        (npy(np.array([[1, 2], [3, np.nan]])), "row 2: y is nan"),
        (npy(np.array([[1, None]])), "not unpickled"),
        (npy(np.array([[1j, 2]])), "not a real number"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "npy",
)
def test_what_cannot_be_read_says_why(refusal, content, complaint):
    assert complaint in refusal(content)
