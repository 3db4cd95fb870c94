"""The PDF and the exported layers, as GDAL and Poppler read them."""

import json
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

from common import skewmap, write_boundary
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
TITLE = "区域偏态 洪水のひずみ क्षेत्रीय मानचित्र Río"


def system(definition):
    found = osr.SpatialReference()
    found.SetFromUserInput(definition)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def check_place(folder, crs):
    """GDAL must put each station where the picture has it."""
    pdf = gdal.Open(f"{folder}/map.pdf")
    assert pdf.GetSpatialRef().IsSame(
        system(crs),
        [
            "IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
            "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
        ],
    )
    way = osr.CoordinateTransformation(system("EPSG:4326"), system(crs))
    to_pixels = gdal.InvGeoTransform(pdf.GetGeoTransform())
    page = ElementTree.parse(f"{folder}/map.svg").getroot()
    scale = float(page.get("viewBox").split()[2]) / pdf.RasterXSize
    stations = json.loads(Path(folder, "stations.geojson").read_text())["features"]
    dots = page.findall(".//{*}circle[@data-station]")
    assert len(dots) > 50
    for dot in dots:
        place = way.TransformPoint(
            *stations[int(dot.get("data-station"))]["geometry"]["coordinates"]
        )
        x, y = (scale * pixels for pixels in gdal.ApplyGeoTransform(to_pixels, *place[:2]))
        # GDAL rounds the page to whole pixels, of which each is two thirds of a point.
        assert abs(x - float(dot.get("cx"))) < 0.6 and abs(y - float(dot.get("cy"))) < 0.6, (
            folder,
            x,
            y,
            dot.attrib,
        )


def check_text(folder):
    text = subprocess.check_output(["pdftotext", f"{folder}/map.pdf", "-"], text=True)
    assert text.count(TITLE) == 1 and text.count("S001") == 1 and "Inverse distance" in text, text
    fonts = subprocess.check_output(["pdffonts", f"{folder}/map.pdf"], text=True).splitlines()[2:]
    assert len(fonts) >= 3 and all("yes yes yes" in font for font in fonts), fonts


def empty_boxes(folder):
    """A font's glyph 0 is what it shows for a letter that it lacks."""
    packed = Path(folder, "map.pdf").read_bytes().partition(b"stream\n")[2]
    return zlib.decompressobj().decompress(packed).count(rb"(\000\000) Tj")


def totals(path, value_of, into=None):
    """The length of the lines or the area of the bands, for each value."""
    source = ogr.Open(path)
    layer = source.GetLayer()
    found = {}
    for feature in layer:
        shape = feature.GetGeometryRef().Clone()
        if into:
            shape.AssignSpatialReference(system("EPSG:4326"))
            shape.TransformTo(into)
        size = shape.GetArea() if shape.GetDimension() == 2 else shape.Length()
        found[value_of(feature)] = found.get(value_of(feature), 0) + size
    return found


def check_exports(folder, crs):
    for name, field in (("isolines", "level"), ("bands", "lower")):
        path = f"{folder}/{name}"

        def by_field(feature, field=field):
            return float(feature[field])

        expected = totals(f"{path}.geojson", by_field, system(crs))
        copies = [
            totals(f"{path}.shp", by_field),
            totals(f"{path}.kmz", by_field, system(crs)),
            totals(f"{path}.dxf", lambda feature: float(feature["Layer"].split()[1])),
        ]
        assert len(expected) > 5
        for found in copies:
            assert found.keys() == expected.keys()
            assert all(abs(found[key] / expected[key] - 1) < 1e-4 for key in found), (
                found,
                expected,
            )
        shapefile = ogr.Open(f"{path}.shp")
        assert shapefile.GetLayer().GetSpatialRef().GetAuthorityCode(None) == crs[5:]
    drawing = ogr.Open(f"{folder}/isolines.dxf")
    for line in drawing.GetLayer():
        assert line.GetGeometryRef().GetZ(0) == float(line["Layer"].split()[1])


write_boundary()
skewmap("map examples/synthetic --station-ids --dpi 40 --out degrees --title", TITLE)
check_place("degrees", "EPSG:4326")
check_text("degrees")
assert empty_boxes("degrees") == 0
skewmap("draw degrees --title", "\U0010fff0")
assert empty_boxes("degrees") > 0
line = "map examples/synthetic --boundary boundary.geojson --page 130x170mm --dpi 40 --out m"
skewmap(f"{line} --crs EPSG:32623 --export shp,kmz,dxf")
check_place("m", "EPSG:32623")
check_exports("m", "EPSG:32623")
# The copies follow new levels, though they are not asked for again.
skewmap("draw m --interval 0.04 --reset export")
check_exports("m", "EPSG:32623")
skewmap(f"{line} --crs EPSG:23028")
check_place("m", "EPSG:23028")
