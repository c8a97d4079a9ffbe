"""GeoPackage, shapefiles and FlatGeobuf, through pyogrio.

GDAL offers a file to every driver, and some follow the paths and addresses in it. So it is never
given a file: only a folder whose names are ours, or a database behind its own driver's prefix.
"""

import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fdh._pointfiles._arrays import read_batches, select_by_sample
from fdh._pointfiles._reading import PointFileError, Reading, library_errors, shown
from fdh._pointfiles._table import Coordinates

_SPATIAL_FUNCTION = re.compile(r"\b(?:ST_\w+|\w+GPB|MakePoint)\b", re.IGNORECASE)
_SPATIAL_INDEX = re.compile(r"no such module: Virtual(SpatialIndex|Elementary|KNN2?)")


def read_gis(path: Path, reading: Reading, kind: str) -> Iterator[Coordinates]:
    """The geometries of one layer, or the fields that the flags choose. `path` is `gathered`."""
    with library_errors(kind, "gis"), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always", RuntimeWarning)
        tables = list(_read_layer(path, reading))
    for complaint in complaints:
        if complaint.category is RuntimeWarning:
            reading.note(f"GDAL warns: {shown(str(complaint.message))}")
    return iter(tables)


def _read_layer(path: Path, reading: Reading) -> Iterator[Coordinates]:
    import shapely
    from pyogrio import list_layers, raw, read_info

    source = _database(path) if path.suffix == ".gpkg" else str(path.parent)
    if path.suffix == ".shp" and not path.with_suffix(".shx").exists():
        raise PointFileError("it cannot be read as a shapefile without the .shx file beside it")
    layers = list_layers(source).tolist()
    names = [name for name, shape in layers if shape or reading.options.sheet]
    layer = reading.choose_part(names or [name for name, _ in layers], "layer")
    reading.check_rows((info := read_info(source, layer))["features"])
    types = dict(zip(info["fields"], info["dtypes"], strict=True))
    about, ids, wkb, columns = raw.read(source, layer=layer, force_2d=True, return_fids=True)
    fields, geometry = list(about["fields"]), None
    for index, values in enumerate(columns):
        # Integers with a null among them come as doubles, so ask again for the others alone.
        if types[fields[index]] == "int64" != values.dtype and (abs(values) >= 2**53).any():
            filled, columns[index] = ~np.isnan(values), np.full(len(ids), None)
            again = raw.read(source, layer=layer, columns=[fields[index]], fids=ids[filled])
            columns[index][filled] = again[3][0]
    if wkb is not None:
        fields, columns, geometry = [*fields, "geometry"], [*columns, wkb], len(fields)
    selection = select_by_sample(fields, columns, geometry, reading)
    if selection.x == geometry:
        selection = replace(selection, has_shapes=True)
        shapes = columns[selection.x] = shapely.from_wkb(wkb)
        reading.set_crs(about["crs"])
        if path.suffix != ".shp" and (shapely.get_type_id(shapes) > 0).any():
            name = re.sub(r'["\\]', r"\\\g<0>", layer)
            arcs = f"""SELECT FID FROM "{name}" WHERE OGR_GEOM_WKT LIKE '%CIRCULAR%' LIMIT 1"""
            if len(raw.read(source, sql=arcs, sql_dialect="OGRSQL")[3][0]):
                reading.note("arcs are read as points along them, which GDAL computes and rounds")
    return read_batches([dict(enumerate(columns))], len(ids), selection, reading)


def _database(path: Path) -> str:
    """GDAL's name for an SQLite file, once plain SQLite has shown that it needs nothing else.

    GDAL adds modules and functions by which a table or a view can read other files and addresses.
    """
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        listing = "SELECT name, type, sql FROM sqlite_master WHERE sql NOT NULL"
        tables: list[Any] = database.execute(listing).fetchall()
        for function in _SPATIAL_FUNCTION.findall(" ".join(sql for *_, sql in tables)):
            database.create_function(function, -1, print, deterministic=True)  # Never called.
        for name, kind, _ in (row for row in tables if row[1].lower() in ("table", "view")):
            try:
                database.execute('EXPLAIN SELECT * FROM "{}"'.format(name.replace('"', '""')))
            except sqlite3.OperationalError as error:
                if kind != "table" or not _SPATIAL_INDEX.fullmatch(str(error)):
                    cause = f"its {kind.lower()} {shown(name)} needs more than this file holds"
                    raise PointFileError(f"{cause}: {shown(str(error))}") from None
    is_geopackage = any(name.lower() == "gpkg_contents" for name, *_ in tables)
    return f'GPKG:"{path}"' if is_geopackage else f"SQLITE:{path}"
