"""Brings skewmap's results into the QGIS project."""

from __future__ import annotations

import csv
import io
import json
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
    QgsProject,
    QgsVectorLayer,
)

# From the bottom of the map up. A vector layer is a GeoJSON file, or in the GeoPackage.
LAYERS = [
    ("Q100", "q100.tif", "100-year flood"),
    ("Q100_ISOLINES", "q100_isolines", "Isolines of the 100-year flood"),
    ("EQUIVALENT_YEARS", "equivalent_years.tif", "Equivalent years"),
    ("MSE", "mse.tif", "Mean square error"),
    ("STD_ERROR", "std_error.tif", "Standard error"),
    ("EXCEEDANCE", "exceedance.tif", "Chance of exceeding"),
    ("SKEW", "skew.tif", "Regional skew"),
    ("BANDS", "bands", "Skew bands"),
    ("ISOLINES", "isolines", "Isolines"),
    ("PATTERN", "pattern_isolines", "Kriged pattern, not adopted"),
    ("REGIONS_OUT", "map_regions", "Regions"),
    ("STATIONS_OUT", "stations", "Stations"),
]
# Text even where every cell is empty or looks like a number.
TEXT_COLUMNS = {
    "extended_from",
    "cause",
    "flag_notes",
    "id",
    "name",
    "skew_option",
    "reason",
    "regional_from",
    "flags",
    "peaks_left_out",
}
TEXT_COLUMNS |= {"upstream", "downstream", "stream_gauge"}


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Processing loads layers without their default styles, and owns each styler it is given."""

    def postProcessLayer(self, layer: QgsMapLayer, _context: object, _feedback: object) -> None:
        restyle(layer)

    @classmethod
    def create(cls) -> Styler:
        # Without a reference on this side, Python's half of the object is collected.
        STYLERS.append(cls())
        return STYLERS[-1]


STYLERS: deque[Styler] = deque(maxlen=1000)


def file_of(layer: QgsMapLayer) -> Path:
    return Path(layer.source().partition("|")[0]).resolve()


def restyle(layer: QgsMapLayer) -> None:
    if file_of(layer).suffix == ".gpkg":
        layer.loadDefaultStyle()
    else:
        layer.loadNamedStyle(str(file_of(layer).with_suffix(".qml")))
    layer.triggerRepaint()


def source_of(name: str, folder: Path, files: list[str]) -> str | None:
    """Where a map folder has a layer, if it has it."""
    for file in (name, f"{name}.geojson"):
        if file in files:
            return str(folder / file)
    packaged = f"{folder / 'map.gpkg'}|layername={name}"
    if "map.gpkg" in files and "." not in name and QgsVectorLayer(packaged).isValid():
        return packaged
    return None


def reload_open_layers(
    folder: Path, files: list[str], project: QgsProject
) -> set[tuple[Path, str]]:
    """QGIS would go on drawing the files that were replaced. Returns each one's file and layer."""
    reloaded = set()
    for layer in layers_from(folder, files, project):
        layer.reload()
        layer.setDataSource(layer.source(), layer.name(), layer.providerType())
        restyle(layer)
        reloaded.add(identity(layer.source()))
    return reloaded


def layers_from(folder: Path, files: list[str], project: QgsProject) -> list[QgsMapLayer]:
    paths = {(folder / file).resolve() for file in files}
    return [
        layer
        for layer in project.mapLayers().values()
        if layer.providerType() in ("gdal", "ogr") and file_of(layer) in paths
    ]


def identity(source: str) -> tuple[Path, str]:
    file, _, layer = source.partition("|")
    return Path(file).resolve(), layer.partition("|")[0] if file.endswith(".gpkg") else ""


def load_folder(folder: Path, context: QgsProcessingContext) -> dict[str, str]:
    """Has the folder's layers loaded, unless they are open, and returns their sources."""
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    project, files = context.project(), summary["files"]
    already_open = reload_open_layers(folder, files, project) if project else set()
    value = "Value" if summary["command"] == "contour" else summary.get("value_column")
    titles = {"SKEW": value, "BANDS": f"{value} bands"} if value else {}
    if floods := summary.get("floods"):
        titles["Q100"] = f"100-year flood of {floods['map_area']:.4g} {floods['area_unit']}"
    found = {}
    for place, (output, name, title) in enumerate(LAYERS):
        source = source_of(name, folder, files)
        if source is None:
            continue
        found[output] = source
        if identity(source) not in already_open:
            load_layer(source, titles.get(output, title), output, place, context)
    return found


def load_basins(file: Path, context: QgsProcessingContext) -> None:
    """Has a file of basins loaded, or drawn again if it is open."""
    project = context.project()
    if not (project and reload_open_layers(file.parent, [file.name], project)):
        source = f"{file}|layername=basins" if file.suffix == ".gpkg" else str(file)
        load_layer(source, "Basins", "OUTPUT", 0, context)


def load_layer(
    source: str, title: str, output: str, place: int, context: QgsProcessingContext
) -> None:
    """With its style, once the algorithm has ended. `place` counts from the bottom of the map."""
    hints = QgsProcessingUtils.LayerHint
    hint = hints.Raster if source.endswith(".tif") else hints.Vector
    details = QgsProcessingContext.LayerDetails(title, context.project(), output, hint)
    details.forceName = True
    # QGIS heeds this from version 3.32 on.
    details.layerSortKey = place
    details.setPostProcessor(Styler.create())
    context.addLayerToLoadOnCompletion(source, details)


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
