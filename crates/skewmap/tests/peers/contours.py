"""Lines against gdal_contour, and bands through GEOS."""

import json
import subprocess
from pathlib import Path

from common import skewmap, write_boundary
from shapely.geometry import Point, shape
from shapely.ops import unary_union


def read(path):
    features = json.loads(Path(path).read_text())["features"]
    return [(feature["properties"], shape(feature["geometry"])) for feature in features]


def lines_by_level(path):
    levels = {}
    for properties, line in read(path):
        levels.setdefault(round(properties["level"], 6), []).append(line)
    return {level: unary_union(lines) for level, lines in levels.items()}


def check_against_gdal(cell=0.05):
    skewmap(f"map examples/synthetic --cell {cell}deg --out smooth")
    command = "gdal_contour -q -a level -i 0.1 smooth/skew.tif gdal.geojson"
    subprocess.run(command.split(), check=True)
    ours, theirs = lines_by_level("smooth/isolines.geojson"), lines_by_level("gdal.geojson")
    assert ours.keys() == theirs.keys() and len(ours) > 5
    for level, lines in ours.items():
        assert lines.hausdorff_distance(theirs[level]) < 0.01 * cell, level


def check_bands(options, boundary):
    skewmap(f"map examples/synthetic --boundary boundary.geojson {options} --out m")
    bands = [band for _, band in read("m/bands.geojson")]
    assert all(band.is_valid for band in bands), options
    for polygon in (polygon for band in bands for polygon in band.geoms):
        assert polygon.exterior.is_ccw and not any(hole.is_ccw for hole in polygon.interiors)
    assert abs(sum(band.area for band in bands) / boundary.area - 1) < 1e-7, options
    assert unary_union(bands).symmetric_difference(boundary).area < 1e-7 * boundary.area, options
    if "region" not in options:
        ends = [line.coords[0] for _, line in read("m/isolines.geojson") if not line.is_closed]
        assert ends and all(boundary.boundary.distance(Point(end)) < 1e-6 for end in ends)


check_against_gdal()
area = shape(write_boundary())
for variant in ("--smooth none", "--cell 1deg", "--crs EPSG:32623 --smooth none", "--by-region"):
    check_bands(variant, area)
