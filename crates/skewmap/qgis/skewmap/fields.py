"""The fields of the dialogs. Each stands for one option of the command."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

# These enumerations moved to Qgis in 3.36, and QGIS 4 has only the new names.
if hasattr(Qgis, "ProcessingSourceType"):
    ANY_TABLE = Qgis.ProcessingSourceType.Vector
    LINES = Qgis.ProcessingSourceType.VectorLine
    POLYGONS = Qgis.ProcessingSourceType.VectorPolygon
    FOLDER = Qgis.ProcessingFileParameterBehavior.Folder
    DOUBLE = Qgis.ProcessingNumberParameterType.Double
else:
    ANY_TABLE = QgsProcessing.SourceType.TypeVector
    LINES = QgsProcessing.SourceType.TypeVectorLine
    POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
    FOLDER = QgsProcessingParameterFile.Behavior.Folder
    DOUBLE = QgsProcessingParameterNumber.Type.Double


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    SWITCH = auto()
    CHOICE = auto()
    COLUMN = auto()
    COLUMNS = auto()
    TABLE = auto()
    POLYGONS = auto()
    EDGES = auto()
    RASTER = auto()
    FILE = auto()
    FOLDER = auto()
    CRS = auto()
    EXTENT = auto()


PARAMETERS: dict[Kind, tuple[type, dict[str, Any]]] = {
    Kind.TEXT: (QgsProcessingParameterString, {}),
    Kind.NUMBER: (QgsProcessingParameterNumber, {"type": DOUBLE}),
    Kind.SWITCH: (QgsProcessingParameterBoolean, {"defaultValue": False}),
    Kind.CHOICE: (QgsProcessingParameterEnum, {}),
    Kind.COLUMN: (QgsProcessingParameterField, {}),
    Kind.COLUMNS: (QgsProcessingParameterField, {"allowMultiple": True}),
    Kind.TABLE: (QgsProcessingParameterFeatureSource, {"types": [ANY_TABLE]}),
    Kind.POLYGONS: (QgsProcessingParameterFeatureSource, {"types": [POLYGONS]}),
    Kind.EDGES: (QgsProcessingParameterFeatureSource, {"types": [LINES, POLYGONS]}),
    Kind.RASTER: (QgsProcessingParameterRasterLayer, {}),
    Kind.FILE: (QgsProcessingParameterFile, {}),
    Kind.FOLDER: (QgsProcessingParameterFile, {"behavior": FOLDER}),
    Kind.CRS: (QgsProcessingParameterCrs, {}),
    Kind.EXTENT: (QgsProcessingParameterExtent, {}),
}


@dataclass(frozen=True)
class Field:
    """`choices` gives each value its words. An input is given to the command without a flag."""

    option: str
    kind: Kind
    label: str
    help: str
    choices: dict[str, str] = field(default_factory=dict)
    layer: str = "STATIONS"
    is_input: bool = False

    @property
    def name(self) -> str:
        return self.option.upper().replace("-", "_")

    def parameter(self) -> QgsProcessingParameterDefinition:
        make, more = PARAMETERS[self.kind]
        if self.kind == Kind.CHOICE:
            more = {"options": list(self.choices.values())}
        elif self.kind in (Kind.COLUMN, Kind.COLUMNS):
            more = {**more, "parentLayerParameterName": self.layer}
        parameter = make(self.name, self.label, optional=True, **more)
        parameter.setHelp(self.help)
        return parameter


USUAL = "Leave it empty if the field has its usual name."
# Models store a choice by its number, so new ones go last.
METHODS = {
    "idw": "Inverse distance",
    "spline": "Thin-plate spline",
    "radius-mean": "Mean within a radius",
    "quadrangle": "Mean by one-degree quadrangle",
    "mean": "One mean",
    "ols": "Ordinary least squares",
    "wls": "Weighted least squares",
    "bgls": "Bayesian WLS/GLS, as USGS uses",
    "kriging": "Kriging",
    "linear": "Triangles",
    "natural": "Natural neighbours",
    "nearest": "Nearest station",
}
AT_SITE = {"b17c": "Bulletin 17C", "b17b": "Bulletin 17B", "moments": "Plain moments"}

LAYOUT = "Written by Inspect, and edited. Leave it empty if the inputs are read as they are."
VARIOGRAM = "As in spherical,range=900m,azimuth=22,ratio=6. What is left out is estimated."

STATIONS = [
    Field("stations", Kind.TABLE, "Stations", "Points, basins or a table.", is_input=True),
    Field("id-column", Kind.COLUMN, "Station id", USUAL),
    Field("skew-column", Kind.COLUMN, "Sample skew", USUAL),
    Field("unbiased-skew-column", Kind.COLUMN, "Unbiased skew", USUAL),
    Field("years-column", Kind.COLUMN, "Years of record", USUAL),
    Field("region-column", Kind.COLUMN, "Region", USUAL),
    Field("peaks", Kind.FILE, "File of annual peaks", "Joined by station id.", is_input=True),
    Field("at-site", Kind.CHOICE, "Skew from peaks", "Bulletin 17C by default.", AT_SITE),
    Field("layout", Kind.FILE, "Layout of the tables", LAYOUT),
]
METHOD = [
    Field("method", Kind.CHOICE, "Method", "Inverse distance by default.", METHODS),
    Field("smooth", Kind.TEXT, "Smoothing", "auto, none, or a length such as 80km."),
    Field("by-region", Kind.SWITCH, "Fit each region", "The map then jumps at their edges."),
    Field("variogram", Kind.TEXT, "Kriging's variogram", VARIOGRAM),
    Field("barriers", Kind.EDGES, "Barriers", "Lines or edges that influence does not cross."),
]
VALUES = [
    Field("transform", Kind.CHOICE, "Scale of the fit", "Not for skew.", {"log": "Logarithms"}),
    Field("log-offset", Kind.NUMBER, "Offset of the logarithms", "Added first, to allow zeros."),
    Field("bounds", Kind.TEXT, "Bounds of the value", "As in 0,100; or 0,none."),
    Field("exceed", Kind.NUMBER, "Map the chance of exceeding", "A value, such as a legal limit."),
]
FINISH = [
    Field("smooth", Kind.TEXT, "Smoothing", "auto, or a length such as 500m."),
    Field("min-ring", Kind.TEXT, "Smallest ring", "Its width, as in 200m."),
    Field("round", Kind.SWITCH, "Round the lines", "For a coarse raster. They never cross."),
    Field("crs", Kind.CRS, "The picture's coordinate system", "The raster's by default."),
]
GRID = [
    Field("value-column", Kind.COLUMN, "Or another value to map", "Any number, such as rainfall."),
    Field("covariates", Kind.COLUMNS, "Covariates", "Basin characteristics to regress on."),
    Field("regions", Kind.POLYGONS, "Regions", "Polygons, in place of a field of the stations."),
    Field("regions-column", Kind.COLUMN, "Region name", USUAL, layer="REGIONS"),
    Field("crs", Kind.CRS, "The grid's coordinate system", "The stations' by default."),
    Field("cell", Kind.TEXT, "Cell size", "With its unit, as in 5km or 0.1deg."),
    Field("extent", Kind.EXTENT, "Extent", "The boundary's or the stations' by default."),
    Field("mask", Kind.TEXT, "Mask", "hull, or how far from a station to map, as in 80km."),
]
DRAWING = [
    Field("boundary", Kind.POLYGONS, "Boundary", "The outputs are clipped to it."),
    Field("interval", Kind.NUMBER, "Interval between isolines", "0.1 of skew by default."),
    Field("title", Kind.TEXT, "Title", "The heading of the picture and the print layout."),
]
PALETTES = {
    "blue-red": "Blue to red",
    "brown-green": "Brown to green",
    "yellow-blue": "Yellow to blue",
    "yellow-red": "Yellow to red",
    "viridis": "Viridis",
    "grey": "Grey",
}
KEPT = "Leave it empty to keep the folder's."
STYLE = [
    Field("title", Kind.TEXT, "Title", KEPT),
    Field("interval", Kind.NUMBER, "Interval between isolines", KEPT),
    Field("palette", Kind.CHOICE, "Colours", KEPT, PALETTES),
    Field("page", Kind.CHOICE, "Paper", KEPT, {"a4": "A4", "letter": "Letter"}),
    Field("overlay", Kind.FILE, "A GIS file to draw for reference", KEPT),
    Field("reset", Kind.TEXT, "Options to forget", "As in title,overlay; or all."),
]
