"""The fields of the dialogs. Each stands for one option of the command."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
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
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

# These enumerations moved to Qgis in 3.36, and QGIS 4 has only the new names.
if hasattr(Qgis, "ProcessingSourceType"):
    ANY_TABLE = Qgis.ProcessingSourceType.Vector
    LINES = Qgis.ProcessingSourceType.VectorLine
    POLYGONS = Qgis.ProcessingSourceType.VectorPolygon
    FOLDER = Qgis.ProcessingFileParameterBehavior.Folder
    RASTERS = Qgis.ProcessingSourceType.Raster
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    DOUBLE = Qgis.ProcessingNumberParameterType.Double
else:
    ANY_TABLE = QgsProcessing.SourceType.TypeVector
    LINES = QgsProcessing.SourceType.TypeVectorLine
    POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
    FOLDER = QgsProcessingParameterFile.Behavior.Folder
    RASTERS = QgsProcessing.SourceType.TypeRaster
    ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    DOUBLE = QgsProcessingParameterNumber.Type.Double


class Kind(Enum):
    TEXT = auto()
    TEXTS = auto()
    NUMBER = auto()
    SWITCH = auto()
    CHOICE = auto()
    CHOICES = auto()
    COLUMN = auto()
    COLUMNS = auto()
    TABLE = auto()
    POLYGONS = auto()
    EDGES = auto()
    LINES = auto()
    RASTER = auto()
    NAMED_RASTERS = auto()
    FILE = auto()
    FOLDER = auto()
    CRS = auto()
    EXTENT = auto()
    POINT = auto()


PARAMETERS: dict[Kind, tuple[type, dict[str, Any]]] = {
    Kind.TEXT: (QgsProcessingParameterString, {}),
    Kind.TEXTS: (QgsProcessingParameterString, {}),
    Kind.NUMBER: (QgsProcessingParameterNumber, {"type": DOUBLE}),
    Kind.SWITCH: (QgsProcessingParameterBoolean, {"defaultValue": False}),
    Kind.CHOICE: (QgsProcessingParameterEnum, {}),
    Kind.CHOICES: (QgsProcessingParameterEnum, {"allowMultiple": True}),
    Kind.COLUMN: (QgsProcessingParameterField, {}),
    Kind.COLUMNS: (QgsProcessingParameterField, {"allowMultiple": True}),
    Kind.TABLE: (QgsProcessingParameterFeatureSource, {"types": [ANY_TABLE]}),
    Kind.POLYGONS: (QgsProcessingParameterFeatureSource, {"types": [POLYGONS]}),
    Kind.EDGES: (QgsProcessingParameterFeatureSource, {"types": [LINES, POLYGONS]}),
    Kind.LINES: (QgsProcessingParameterFeatureSource, {"types": [LINES]}),
    Kind.RASTER: (QgsProcessingParameterRasterLayer, {}),
    Kind.NAMED_RASTERS: (QgsProcessingParameterMultipleLayers, {"layerType": RASTERS}),
    Kind.FILE: (QgsProcessingParameterFile, {}),
    Kind.FOLDER: (QgsProcessingParameterFile, {"behavior": FOLDER}),
    Kind.CRS: (QgsProcessingParameterCrs, {}),
    Kind.EXTENT: (QgsProcessingParameterExtent, {}),
    Kind.POINT: (QgsProcessingParameterPoint, {}),
}


@dataclass(frozen=True)
class Field:
    """`choices` gives each value its words. An input is given to the command without a flag.

    A field that is `part_of` another option is given as `option=value` within that one.
    """

    option: str
    kind: Kind
    label: str
    help: str
    choices: dict[str, str] = field(default_factory=dict)
    layer: str = "STATIONS"
    is_input: bool = False
    part_of: str = ""
    is_advanced: bool = False

    @property
    def name(self) -> str:
        # Draw has an output called ISOLINES.
        prefix = "edited-" if self.option == "isolines" else ""
        if self.option == "reference" and self.kind == Kind.TEXT:
            prefix = "other-"
        if self.part_of == "variogram":
            prefix = "variogram-"
        return (prefix + self.option).upper().replace("-", "_")

    def parameter(self) -> QgsProcessingParameterDefinition:
        make, more = PARAMETERS[self.kind]
        if self.choices:
            more = {**more, "options": list(self.choices.values())}
        elif self.kind in (Kind.COLUMN, Kind.COLUMNS):
            more = {**more, "parentLayerParameterName": self.layer}
        parameter = make(self.name, self.label, optional=True, **more)
        parameter.setHelp(self.help)
        if self.is_advanced:
            parameter.setFlags(parameter.flags() | ADVANCED)
        return parameter


def advanced(*fields: Field) -> list[Field]:
    return [replace(each, is_advanced=True) for each in fields]


def parts_of(option: str, *fields: Field) -> list[Field]:
    return [replace(each, part_of=option) for each in fields]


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

SKEWS = {"weighted": "Weighted", "station": "The station's", "regional": "The region's"}

BY_GAUGE = "Put ID= first for one gauge, and a semicolon between several."
PUBLISHED = "A number, a name from Skews, or the path of a raster, polygons or isolines."
LAYOUT = "Written by Inspect, and edited. Leave it empty if the inputs are read as they are."
WHOLE = "As the log prints it, in place of the fields above. What is left out is estimated."
ESTIMATED = "Leave it empty to have it estimated."
NOT_STATED = "Leave it empty if the raster states it."
NAMED = "Each layer is called as its covariate is. Without them a regression cannot be drawn."
SHAPES = {
    "exponential": "Exponential",
    "spherical": "Spherical",
    "gaussian": "Gaussian",
    "matern": "Matérn",
}
PALETTES = {
    "blue-red": "Blue to red",
    "brown-green": "Brown to green",
    "yellow-blue": "Yellow to blue",
    "yellow-red": "Yellow to red",
    "viridis": "Viridis",
    "grey": "Grey",
}
STYLES = {"bands": "Coloured bands", "lines": "Lines, black on white"}
PAPERS = {"a4": "A4", "letter": "Letter", "a3": "A3", "tabloid": "Tabloid"}
UNITS = {"km": "Kilometres", "mi": "Miles"}
HEIGHTS = {"m": "Metres", "ft": "Feet"}
FORMATS = {"shp": "Shapefile", "kmz": "KMZ", "dxf": "DXF"}

STATIONS = [
    Field("stations", Kind.TABLE, "Stations", "Points, basins or a table.", is_input=True),
    Field("id-column", Kind.COLUMN, "Station id", USUAL),
    Field("skew-column", Kind.COLUMN, "Sample skew", USUAL),
    Field("years-column", Kind.COLUMN, "Years of record", USUAL),
    Field("peaks", Kind.FILE, "File of annual peaks", "Joined by station id.", is_input=True),
    *advanced(
        Field("unbiased-skew-column", Kind.COLUMN, "Unbiased skew", USUAL),
        Field("region-column", Kind.COLUMN, "Region", USUAL),
        Field("at-site", Kind.CHOICE, "Skew from peaks", "Bulletin 17C by default.", AT_SITE),
        Field(
            "duration", Kind.TEXT, "Duration", "As in 7d. The file of peaks then has daily flows."
        ),
        Field("layout", Kind.FILE, "Layout of the tables", LAYOUT),
    ),
]
GAUGE = [
    Field("sites", Kind.TEXT, "Only these gauges", "Their ids, with commas between them."),
    *advanced(
        Field("skew-option", Kind.CHOICE, "Skew of the floods", "Weighted by default.", SKEWS),
        Field("low-threshold", Kind.TEXTS, "Low-outlier threshold", f"A flow. {BY_GAUGE}"),
        Field("perception", Kind.TEXTS, "Perception thresholds", f"1892-1929:18000. {BY_GAUGE}"),
        Field("flow-interval", Kind.TEXTS, "Intervals of flow", f"1882:50000-70000. {BY_GAUGE}"),
        Field("historic-period", Kind.TEXTS, "Historic period", f"Its first year. {BY_GAUGE}"),
        Field("highest-since", Kind.SWITCH, 'Use "highest since"', "It then sets a threshold."),
        Field("extend", Kind.TEXTS, "Extend a record", "By MOVE.3: SHORT=LONG, with two ids."),
        Field("season", Kind.TEXT, "Season of one cause", "As in apr-jul. The rest is the other."),
        Field("cause-column", Kind.TEXT, "Or a column of causes", "Its name in the peaks' file."),
    ),
]
TERRAIN = [
    Field("point", Kind.POINT, "Or one site", "A bridge, say. Pick it on the map."),
    Field("dem", Kind.RASTER, "Terrain", "Elevations or flow directions, to find basins in."),
    *advanced(
        Field("elevation-unit", Kind.CHOICE, "Unit of the elevations", NOT_STATED, HEIGHTS),
        Field("snap", Kind.TEXT, "How far a site may be moved", "Onto its stream, as in 300m."),
    ),
]
FLOOD_METHODS = {
    "kriging": "Kriged curve",
    "ols": "One equation, OLS",
    "wls": "One equation, WLS",
    "gls": "One equation, GLS",
    "regions": "Equations by region",
    "influence": "Region of influence",
}
FLOODS = [
    Field("floods", Kind.SWITCH, "Model floods too", "Apply then gives them at ungauged sites."),
    *advanced(
        Field("flood-method", Kind.CHOICE, "Floods by", "Kriging by default.", FLOOD_METHODS),
        Field("flood-area", Kind.TEXT, "Basin to map the 100-year flood of", "As in 100km2."),
    ),
]
VARIOGRAM = parts_of(
    "variogram",
    Field("shape", Kind.CHOICE, "Variogram's shape", ESTIMATED, SHAPES),
    Field("nugget", Kind.NUMBER, "Variogram's nugget", ESTIMATED),
    Field("sill", Kind.NUMBER, "Variogram's sill, without the nugget", ESTIMATED),
    Field("range", Kind.TEXT, "Variogram's range", f"With its unit, as in 900m. {ESTIMATED}"),
    Field("azimuth", Kind.NUMBER, "Variogram's long axis", f"Clockwise from north. {ESTIMATED}"),
    Field("ratio", Kind.NUMBER, "Variogram's long range over its short", ESTIMATED),
)
METHOD = [
    Field("method", Kind.CHOICE, "Method", "Inverse distance by default.", METHODS),
    Field("by-region", Kind.SWITCH, "Fit each region", "The map then jumps at their edges."),
    Field("barriers", Kind.EDGES, "Barriers", "Lines or edges that influence does not cross."),
    *advanced(
        Field("smooth", Kind.TEXT, "Smoothing", "auto, none, or a length such as 80km."),
        *VARIOGRAM,
        Field("variogram", Kind.TEXT, "Or the whole variogram", WHOLE),
    ),
]
VALUES = advanced(
    Field("transform", Kind.CHOICE, "Scale of the fit", "Not for skew.", {"log": "Logarithms"}),
    Field("log-offset", Kind.NUMBER, "Offset of the logarithms", "Added first, to allow zeros."),
    Field("bounds", Kind.TEXT, "Bounds of the value", "As in 0,100; or 0,none."),
    Field("exceed", Kind.NUMBER, "Map the chance of exceeding", "A value, such as a legal limit."),
)
FINISH = [
    Field("smooth", Kind.TEXT, "Smoothing", "auto, or a length such as 500m."),
    Field("round", Kind.SWITCH, "Round the lines", "For a coarse raster. They never cross."),
    *advanced(
        Field("min-ring", Kind.TEXT, "Smallest ring", "Its width, as in 200m."),
        Field("crs", Kind.CRS, "The picture's coordinate system", "The raster's by default."),
    ),
]
GRID = [
    Field("value-column", Kind.COLUMN, "Or another value to map", "Any number, such as rainfall."),
    Field("covariates", Kind.COLUMNS, "Covariates", "Basin characteristics to regress on."),
    Field("covariate-raster", Kind.NAMED_RASTERS, "Rasters of the covariates", NAMED),
    Field("regions", Kind.POLYGONS, "Regions", "Polygons, in place of a field of the stations."),
    Field("crs", Kind.CRS, "The grid's coordinate system", "The stations' by default."),
    Field("cell", Kind.TEXT, "Cell size", "With its unit, as in 5km or 0.1deg."),
    *advanced(
        Field("regions-column", Kind.COLUMN, "Region name", USUAL, layer="REGIONS"),
        Field("extent", Kind.EXTENT, "Extent", "The boundary's or the stations' by default."),
        Field("mask", Kind.TEXT, "Mask", "hull, or how far from a station to map, as in 80km."),
    ),
]
BOUNDARY = Field("boundary", Kind.POLYGONS, "Boundary", "The outputs are clipped to it.")
STYLE = [
    Field("title", Kind.TEXT, "Title", "The heading of the picture and the print layout."),
    Field("interval", Kind.NUMBER, "Interval between isolines", "0.1 of skew by default."),
    Field("levels", Kind.TEXT, "Or their levels", "As in -0.2,0,0.2."),
    Field("style", Kind.CHOICE, "Style", "Coloured bands by default.", STYLES),
    Field("palette", Kind.CHOICE, "Colours", "Blue to red for skews by default.", PALETTES),
    *advanced(
        Field("config", Kind.FILE, "An office's style", "A settings file with a [figure] table."),
        Field(
            "page", Kind.CHOICE, "Paper", "For another size, give --page 180x120mm below.", PAPERS
        ),
        Field("scale-unit", Kind.CHOICE, "Unit of distances", "Kilometres by default.", UNITS),
        Field("overlay", Kind.FILE, "A GIS file to draw for reference", "Points, lines or areas."),
        Field("export", Kind.CHOICES, "Also write lines and bands as", "In the folder.", FORMATS),
        *parts_of(
            "figure",
            Field("subtitle", Kind.TEXT, "Subtitle", "In place of the method and its error."),
            Field("credit", Kind.TEXT, "Credit", "At the foot of the page."),
        ),
    ),
]
STATION_LABELS = advanced(
    Field("station-ids", Kind.SWITCH, "Write the stations' ids", "Where there is room."),
    *parts_of(
        "figure", Field("station-values", Kind.SWITCH, "Write their values", "Where there is room.")
    ),
)
REDRAWING = [
    Field("isolines", Kind.LINES, "Isolines edited by hand", "With a field called level."),
    *advanced(Field("reset", Kind.TEXT, "Options to forget", "As in title,overlay; or all.")),
]
