"""Points as other programs export and print them, and rows that look like something else."""

import gzip
import json
from fractions import Fraction

import numpy as np
import pytest

from tests.fdh.pointfiles.conftest import npy

POINTS = [(Fraction("-2.5"), -1), (7, 0), (0, Fraction("0.25"))]
RECORDS = [{"id": i, "lat": float(y), "lon": float(x)} for i, (x, y) in enumerate(POINTS, 4)]
ARFF = "@relation r\n@attribute x real\n@attribute kind {a, b}\n@attribute y real\n@data\n"
GPX = """<?xml version="1.0"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><bounds minlat="9" minlon="9"/></metadata>
<wpt lat="-1" lon="-2.5"/><rte><rtept lon="7" lat="0"/></rte>
<trk><trkseg><trkpt lat="0.25" lon="0"><ele>9</ele></trkpt></trkseg></trk></gpx>"""

FORMS = {
    "wkt beside counts": "n_x,n_y,at\n9,9,POINT (-2.5 -1)\n9,8,POINT (7 0)\n8,8,POINT (0 .25)",
    "wkt beside bounds": 'x_min,y_min,WKT\n-2.5,-1,"LINESTRING (-2.5 -1, 7 0, 0 0.25)"\n',
    "long wkt": 'id,wkt\na,"LINESTRING (-2.5 -1, 7 0,' + " " * 140_000 + '0 0.25)"\n',
    "geojson in a cell": 'id\tshape\na\t{"type": "LineString", "coordinates":'
    " [[-2.5, -1], [7, 0], [0, 0.25]]}\n",
    "hemispheres after": "lat,N/S,lon,E/W\n1,S,25e-1,W\n0,N,7,E\n0.25,N,0,E\n",
    "hemispheres before": "S 1 W 2.5\nN 0 E 7\nN 0.25 E 0\n",
    "hemispheres last": "1,2.5,S,W\n0,7,N,E\n0.25,0,N,E\n",
    "hemispheres apart": "ew,id,lat,lon,ns\nWest,a,1,2.5,South\nEast,b,0,7,\nEast,c,.25,0,North\n",
    "hemispheres and signs": "lat,ns,lon,ew\n-1,S,-2.5,W\n0,N,7,E\n0.25,N,0,E\n",
    "suffixes": "1S 2.5W\n0N 7E\n0.25N 0E\n",
    "small letters": "lat,lon\n1s,2.5w\n0n,7e\n0.25n,0e\n",
    "prefixes": "lat,lon\nS1,W2.5\nN0,E7\nN0.25,E0\n",
    "degree signs": "Lon;Lat\n-2,5°;-1°\n7°;0°\n0°;0,25°\n".encode("cp1252"),
    "minutes": "lat,lon\n1°0'0\"S,2°30'W\n0°N,7°E\n0°15'0\"N,0°\n",
    "an aspect is no hemisphere": "lon,lat,aspect\n-2.5,-1,N\n7,0,S\n0,0.25,S\n",
    "a slope is no coordinate": "-2.5,-1,5°\n7,0,12°\n0,0.25,3°\n",
    "an unused geometry column": "a,b,geometry\n-2.5,-1,\n7,0,\n0,0.25,\n",
    "stray quotes": 'note\tx\ty\n"North\t-2.5\t-1\nplain\t7\t0\n3 ft 2"\t0\t0.25\n',
    "stray quotes last": 'x\ty\tnote\n-2.5\t-1\t"North\n7\t0\tplain\n0\t0.25\t2"\n',
    "true quotes in tsv": 'note\tx\ty\n"a\tb"\t-2.5\t-1\n"c\nd"\t7\t0\ne\t0\t0.25\n',
    "quoted tabs": '"-2.5"\t"-1"\t"a\tb"\n"7"\t"0"\t"a\tb"\n"0"\t"0.25"\t"c"\n',
    "two stray quotes": 'a\tb\tx\ty\n"c\td"\t-2.5\t-1\nc\td\t7\t0\nc\td\t0\t0.25\n',
    "a mark in a name": "name,x,y\nFlat 4 # 2,-2.5,-1\nb,7,0\nc,0,0.25\n",
    "r, names": "x\ty\tz\nFiat 128\t-2.5\t-1\t9\nb\t7\t0\t9\nc\t0\t0.25\t9\n",
    "r, a subset": "x y\n4 -2.5 -1\n9 7 0\n31 0 0.25\n",
    "r, a matrix": "     [,1] [,2]\n[1,] -2.5 -1\n[2,] 7 0\n[3,] 0 0.25\n",
    "tsplib": "NAME: a\nCOMMENT : 3 4\nDIMENSION : 3\nNODE_COORD_SECTION\n 1 -2.5 -1\n 2 7e0 0\n"
    " 3 0 0.25\nDEMAND_SECTION\n1 9\nEOF\n",
    "records": json.dumps(RECORDS),
    "record lines": "\n".join(map(json.dumps, RECORDS)),
    "records in a reply": json.dumps({"links": [{"to": "a"}], "count": 3, "results": RECORDS}),
    "nested records": json.dumps([{"n": 1, "place": record} for record in RECORDS]),
    "keyed records": json.dumps(dict(enumerate(RECORDS))),
    "columns": '{"y": [-1, 0, 0.25], "x": [-2.5, 7, 0]}',
    "columns and data": '{"columns": ["y", "x"], "data": [[-1, -2.5], [0, 7], [0.25, 0]]}',
    "tuples": "(-2.5, -1)\n(7, 0)\n(0, 0.25)\n",
    "a list of tuples": "points = [(-2.5, -1), (7, 0),\n  (0, 0.25),]\n",
    "a code fence": "```python\n[(-2.5, -1), (7, 0), (0, 0.25)]\n```\n",
    "dicts": str(RECORDS),
    "numpy's str": str(np.array(POINTS, float)),
    "numpy's repr": repr(np.array(POINTS, np.float32)),
    "numpy's scalars": str([tuple(row) for row in np.array(POINTS, float)]),
    "sparse arff": ARFF + "{0 -2.5, 1 b, 2 -1}\n{0 7}\n{2 0.25}, {3}\n",
    "weighted arff": ARFF + "-2.5,a,-1,{2}\n7,b,0\n0,a,0.25, {0.5}\n",
    "contour": npy(np.array(POINTS, np.float32).reshape(-1, 1, 2)),
    "complex": npy(np.array([complex(*point) for point in POINTS])),
    "gpx": GPX,
    "gpx in utf-16": GPX.replace('"1.0"', '"1.0" encoding="UTF-16"').encode("utf-16"),
    "kml": "<kml><Point><coordinates>-2.5,-1,9</coordinates></Point>\n"
    "<LineString><coordinates>\n7, 0\n0,0.25 </coordinates></LineString></kml>",
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_points(read, name):
    content = FORMS[name]
    content = gzip.compress(content.encode()) if len(content) > 1000 else content
    assert read(content).exact() == POINTS


@pytest.mark.parametrize(
    "row", ['#2,"wet, cold",9,9', '#2,"wet\ncold",9,9', '%2,a,"9","9"', "//2,a,9,9"]
)
def test_a_row_that_starts_like_a_comment_does_not_vanish(read, refusal, row):
    content = f"id,site,x,y\n1,a,0,0\n{row}\n"
    assert "line 3: could be a comment or a row; pass --comment" in refusal(content)
    assert read(content, comment="none").exact() == [(0, 0), (9, 9)]


def test_a_geometry_that_starts_like_a_comment_does_not_vanish(read, refusal):
    content = 'id,at\n#1,"LINESTRING (9 9, 8 8)"\n2,POINT (0 0)\n'
    assert "--comment" in refusal(content)
    assert read(content, comment="#").notes[-1].endswith("(see --comment): 1")


@pytest.mark.parametrize(
    ("content", "points", "note"),
    [
        (
            "x,y\n#1,2\n# 3,4\n# words\n5,6\n",
            [(5, 6)],
            "would also read as rows (see --comment): 2",
        ),
        ("# POINT (1 2)\nPOINT (5 6)\n", [(5, 6)], "would also read as rows (see --comment): 1"),
        ("X,Y,WKT\n5,6,POINT (1 2)\n", [(5, 6)], "not the geometries in 'WKT'"),
        ("Lat (S),Lon (W)\n6,5\n", [(-5, -6)], "x is negative, since its heading says W"),
        ("lat,lon\n0°20'N,0°\n", [(0, Fraction("0.333333333333"))], "rounded to 12 places"),
        ('x,y,n\n5,6,"a\n1,2,b\n3,4,c"\n', [(5, 6)], "take in a line which looks like a row"),
        ('{"type": "Point", "coordinates": [500000, 6]}', [(500000, 6)], "projected or swapped"),
    ],
)
def test_a_note_tells_what_a_user_might_not_expect(read, content, points, note):
    table = read(content)
    assert table.exact() == points
    assert note in " ".join(table.notes)


def test_x_of_an_xyz_file_is_no_index(read):
    content = "0 5 9\n1 6 9\n2 4 9\n"
    assert read(content, name="a.XYZ").exact() == [(0, 5), (1, 6), (2, 4)]
    assert read(content).exact() == [(5, 9), (6, 9), (4, 9)]


@pytest.mark.parametrize(
    ("name", "crs"), [("EPSG:25832", "EPSG:25832"), ("urn:ogc:def:crs:OGC:1.3:CRS84", "")]
)
def test_only_degrees_are_called_degrees(read, name, crs):
    member = {"type": "name", "properties": {"name": name}}
    table = read(json.dumps({"type": "Point", "crs": member, "coordinates": [1, 2]}))
    assert table.crs == crs
    assert ("degrees" in table.notes[0]) == (not crs)


@pytest.mark.parametrize(
    "content",
    [
        "id,x,y\na,,\nb,1,2\nc,NA,7\nd,NaN,null\ne,3,4\nTotal,,\n",
        "x;y\n;\n1,0;2\n#N/A;#N/A\n-;-\n3;4\n5;\n",
        "id,x,y\na\nb,1,2\nc,\nd,,\ne,3,4\nf\n",
        "NA NA\n1 2\nnan 7\n7 ?\n3 4\nNA NA\n",
        ARFF + "?,a,?\n1,a,2\n{0 ?}\n7,a,?\n3,?,4\n?,a,7\n",
        "[null, [1, 2], [null, 7], [NaN, NaN], [3, 4], null]",
        '[{"id": 1}, {"x": 1, "y": 2}, {"x": 7}, {"x": "", "y": ""}, {"x": 3, "y": 4}, null]',
        npy(np.array([[np.nan, 7], [1, 2], [7, np.nan], [np.nan] * 2, [3, 4], [np.nan] * 2])),
    ],
    ids=range(8),
)
def test_rows_without_coordinates_are_skipped_only_on_request(read, refusal, content):
    assert "--skip-missing" in refusal(content)
    table = read(content, skip_missing=True)
    assert (table.exact(), table.gaps) == ([(1, 2), (3, 4)], [0, 1, 1, 2])
    assert "skipped rows without coordinates: 4" in table.notes


@pytest.mark.parametrize(
    "content",
    [
        "id,wkt\na,POINT EMPTY\nb,POINT (1 2)\nc,\n",
        'WKT\nPOINT EMPTY\nPOINT (1 2)\n""\n',
        '[{"type": "Feature", "geometry": null}, {"type": "Point", "coordinates": [1, 2]},'
        ' {"type": "Point", "coordinates": []}]',
    ],
)
def test_an_empty_geometry_needs_no_flag(read, content):
    table = read(content)
    assert (table.exact(), table.gaps) == ([(1, 2)], [0, 1])


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("x,y\n1,2\n,\n3,oops\n", "line 4: y 'oops' is not a number"),
        ("id,x,y\n1,2,3\n4,5\n", "line 3: expected 3 cells"),
        ("x,y\n1,2\n3,5 s\n", "'5 s' is not a number"),
        ("id,wkt\n1,oops\n2,POINT (1 2)\n", "line 2: 'oops' is not a geometry"),
        ("lon,lat\n1°N,2°E\n", "belongs to the other axis"),
        ("lon,lat\n1°70'E,2°N\n", "not a number"),
        ("x,y\n1,5,2\n2,5,3\n", "expected 2 cells"),
        ("[(1, 2), ..., (3, 4)]", "points that were not printed"),
        ("[(1, 2),\n(3, 4]]", "line 2: unexpected ']'"),
        ('[{"x": 1, "y": 2, "x": 3}]', "repeated key"),
        ("DIMENSION: 2\nNODE_COORD_SECTION\n1 5 6\n", "but 1 nodes follow"),
        ("NAME: a\nNODE_COORD_SECTION\n5.5 6\n", "line 3: '5.5 6' is not a numbered node"),
        ("NAME: a\nEDGE_WEIGHT_SECTION\n1 2\n", "holds no points"),
        ("SRID=1;POINT (1 2)\nSRID=2;POINT (1 2)\n", "mixes coordinate systems"),
        (GPX[:-3], "line 4: not valid XML"),
        ('<?xml version="1.0"?>\n<svg/>', "not GPX or KML"),
        ('<!DOCTYPE gpx [<!ENTITY a "1">]><gpx><wpt lat="&a;" lon="2"/></gpx>', "DOCTYPE"),
        ("<gpx>" + "<a>" * 40, "nested more than 32"),
    ],
    ids=lambda value: value[:20],
)
def test_skipping_hides_no_damage(refusal, content, complaint):
    assert complaint in refusal(content, skip_missing=True)


@pytest.mark.parametrize(
    "content",
    [
        "x,Bird,y\n1,007,2\n,lost,\n3, b ,4\n",
        'Bird,at\n"007",POINT (1 2)\nlost,\nb,POINT (3 4)\n',
        '[{"Bird": "007", "x": 1, "y": 2}, {"Bird": "lost"}, {"Bird": "b", "x": 3, "y": 4}]',
        "\n".join(
            json.dumps({"type": "Feature", "properties": {"Bird": label}, "geometry": geometry})
            for label, geometry in [
                ("007", {"type": "Point", "coordinates": [1, 2]}),
                ("lost", None),
                ("b", {"type": "Point", "coordinates": [3, 4]}),
            ]
        ),
    ],
    ids=range(4),
)
def test_labels_stay_with_their_points(read, content):
    table = read(content, by=["bird"], skip_missing=True)
    assert (table.exact(), table.labels) == ([(1, 2), (3, 4)], ["007", "b"])
    assert table.label_names == ["Bird"]
