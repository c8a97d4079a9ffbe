"""A hull as other programs take it: a GeoJSON-like mapping, and an SVG picture for notebooks."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

_PICTURE_SIZE = 240
_MARGIN = 10
_MAX_MARKED_VERTICES = 200
_COLOUR = "#2a6fb0"


def geometry(vertices: Sequence[Any], is_chain: bool = False) -> dict[str, Any]:
    """The GeoJSON geometry of a hull with these vertices, which are passed through as they are."""
    if not vertices:
        return {"type": "GeometryCollection", "geometries": []}
    if len(vertices) == 1:
        return {"type": "Point", "coordinates": vertices[0]}
    if len(vertices) == 2 or is_chain:
        return {"type": "LineString", "coordinates": tuple(vertices)}
    return {"type": "Polygon", "coordinates": ((*vertices, vertices[0]),)}


def geo_interface(vertices: Sequence[tuple[Any, Any]]) -> dict[str, Any]:
    """The hull for `__geo_interface__`, whose readers take doubles: vertices are rounded."""
    return geometry([(float(x), float(y)) for x, y in vertices])


def svg_picture(vertices: Sequence[tuple[Any, Any]], point_count: int) -> str:
    """A small picture of the hull, true to its proportions, with a caption."""
    pixels = _to_pixels(vertices)
    # Vertices that share a pixel would only add weight to the notebook.
    outline = " ".join(dict.fromkeys(f"{x:.1f},{y:.1f}" for x, y in pixels))
    marks = pixels if len(pixels) <= _MAX_MARKED_VERTICES else []
    caption = (
        f"{point_count:,} point{'s' * (point_count != 1)},"
        f" {len(vertices):,} {'vertex' if len(vertices) == 1 else 'vertices'}"
    )
    side = _PICTURE_SIZE + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side + 20}"'
        f' viewBox="0 0 {side} {side + 20}" role="img"><title>Convex hull: {caption}</title>'
        f'<polygon points="{outline}" fill="{_COLOUR}" fill-opacity="0.2" stroke="{_COLOUR}"'
        ' stroke-width="1.5" stroke-linejoin="round"/>'
        + "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{_COLOUR}"/>' for x, y in marks)
        + f'<text x="{side // 2}" y="{side + 12}" text-anchor="middle" font-size="12"'
        f' font-family="sans-serif" fill="currentColor">{caption}</text></svg>'
    )


def _to_pixels(vertices: Sequence[tuple[Any, Any]]) -> list[tuple[float, float]]:
    """Fit the vertices in exact arithmetic, so that hulls of any size or offset show."""
    if not vertices:
        return []
    xs, ys = ([Fraction(point[axis]) for point in vertices] for axis in (0, 1))
    scale = Fraction(_PICTURE_SIZE) / (max(max(xs) - min(xs), max(ys) - min(ys)) or 1)
    mid_x, mid_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
    centre = _PICTURE_SIZE / 2 + _MARGIN
    return [
        (centre + float((x - mid_x) * scale), centre - float((y - mid_y) * scale))
        for x, y in zip(xs, ys, strict=True)
    ]
