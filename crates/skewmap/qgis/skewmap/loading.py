"""Brings skewmap's results into the QGIS project."""

from __future__ import annotations

import csv
import io
from collections import deque
from pathlib import Path

from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsMapLayer,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsVectorLayer,
)

# From the bottom of the map up.
LAYERS = [
    ("EQUIVALENT_YEARS", "equivalent_years.tif", "Equivalent years"),
    ("MSE", "mse.tif", "Mean square error"),
    ("SKEW", "skew.tif", "Regional skew"),
    ("BANDS", "bands.geojson", "Skew bands"),
    ("ISOLINES", "isolines.geojson", "Isolines"),
    ("STATIONS_OUT", "stations.geojson", "Stations"),
]
# Text even where every cell is empty or looks like a number.
TEXT_COLUMNS = {"id", "name", "skew_option", "reason", "regional_from", "flags", "peaks_left_out"}


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Processing loads layers without their default styles, and owns each styler it is given."""

    def postProcessLayer(self, layer: QgsMapLayer, _context: object, _feedback: object) -> None:
        layer.loadNamedStyle(str(Path(layer.source()).with_suffix(".qml")))
        layer.triggerRepaint()

    @classmethod
    def create(cls) -> Styler:
        # Without a reference on this side, Python's half of the object is collected.
        STYLERS.append(cls())
        return STYLERS[-1]


STYLERS: deque[Styler] = deque(maxlen=1000)


def load_folder(folder: Path, context: QgsProcessingContext) -> dict[str, str]:
    """Asks for the folder's layers to be loaded, and returns the paths of those that it has."""
    found = {}
    for place, (output, name, title) in enumerate(LAYERS):
        if (folder / name).exists():
            found[output] = str(folder / name)
            hints = QgsProcessingUtils.LayerHint
            hint = hints.Raster if name.endswith(".tif") else hints.Vector
            details = QgsProcessingContext.LayerDetails(title, context.project(), output, hint)
            details.forceName = True
            # QGIS heeds this from version 3.32 on.
            details.layerSortKey = place
            details.setPostProcessor(Styler.create())
            context.addLayerToLoadOnCompletion(found[output], details)
    return found


def points_of(table: str) -> QgsVectorLayer:
    """The CSV of `skewmap apply` as a layer, with ids as text and numbers as numbers."""
    header, *rows = csv.reader(io.StringIO(table))
    texts = TEXT_COLUMNS | {
        name for row in rows for name, cell in zip(header, row) if cell and not is_number(cell)
    }
    kinds = ("string(0)" if name in texts else "double" for name in header)
    fields = "".join(f"&field={name}:{kind}" for name, kind in zip(header, kinds))
    layer = QgsVectorLayer(f"Point?crs=EPSG:4326{fields}", "Sites", "memory")
    for row in rows:
        values = {name: value_of(cell, name in texts) for name, cell in zip(header, row)}
        feature = QgsFeature(layer.fields())
        feature.setAttributes(list(values.values()))
        if values["lon"] is not None:
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(values["lon"], values["lat"])))
        layer.dataProvider().addFeature(feature)
    return layer


def is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def value_of(cell: str, is_text: bool) -> str | float | None:
    if not is_text:
        return float(cell) if cell else None
    # The command guards text that a spreadsheet would take for a formula.
    is_guarded = cell.startswith("'") and cell.lstrip("'").startswith(("=", "+", "-", "@"))
    return cell[1:] if is_guarded else cell
