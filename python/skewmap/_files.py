"""Writes what is in memory as the files that the commands read."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from ._kinds import is_data_array, is_instance, is_layer, is_table, shapes_of
from ._tables import write_table


def needs_file(value: object) -> bool:
    return is_table(value) or is_layer(value) or is_data_array(value) or bool(shapes_of(value))


def write(value: Any, stem: Path) -> Path:  # noqa: ANN401
    """Returns the file to open. The names of all that are written start with `stem`."""
    if is_data_array(value):
        return write_raster(value, stem)
    if is_instance(value, "geopandas", "GeoSeries"):
        return write_table(value.to_frame("geometry"), stem)
    if shapes := shapes_of(value):
        return write_shapes(shapes, stem)
    return write_table(value, stem)


def write_shapes(shapes: list[Any], stem: Path) -> Path:
    """GeoJSON is read as degrees where its numbers allow, and else in the map's own system."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": str(number)},
            "geometry": shape.__geo_interface__,
        }
        for number, shape in enumerate(shapes, 1)
    ]
    path = stem.with_suffix(".geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def write_raster(array: object, stem: Path) -> Path:
    """Bare cells with an ENVI header need no GDAL here. A VRT gives them their place and system."""
    # These load NumPy and an XML library, which the commands otherwise do without.
    from xml.sax.saxutils import escape

    from ._rasters import raster_of

    raster = raster_of(array)
    rows, cols = raster.values.shape
    cells = stem.with_suffix(".bin")
    raster.values.astype("<f4", copy=False).tofile(cells)
    stem.with_suffix(".hdr").write_text(
        f"ENVI\nsamples = {cols}\nlines = {rows}\nbands = 1\ndata type = 4\nbyte order = 0\n"
    )
    system = "" if raster.crs is None else f"<SRS>{escape(raster.crs)}</SRS>"
    path = stem.with_suffix(".vrt")
    path.write_text(
        f'<VRTDataset rasterXSize="{cols}" rasterYSize="{rows}">{system}\n'
        f"<GeoTransform>{', '.join(map(str, raster.geotransform))}</GeoTransform>\n"
        '<VRTRasterBand dataType="Float32" band="1"><NoDataValue>nan</NoDataValue><SimpleSource>\n'
        f'<SourceFilename relativeToVRT="1">{escape(cells.name)}</SourceFilename>\n'
        "</SimpleSource></VRTRasterBand></VRTDataset>\n",
        encoding="utf-8",
    )
    return path
