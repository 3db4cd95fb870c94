"""The algorithms of the toolbox."""

from __future__ import annotations

import csv
import io
import tempfile
from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputFolder,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
)

from . import command, loading, open_layers
from .base import Algorithm, FolderAlgorithm, LoadingAlgorithm, Parameters
from .fields import (
    BOUNDARY,
    FINISH,
    FLOODS,
    GAUGE,
    GRID,
    METHOD,
    PUBLISHED,
    REDRAWING,
    STATION_LABELS,
    STATIONS,
    STYLE,
    TERRAIN,
    USUAL,
    VALUES,
    Field,
    Kind,
)


class Fetch(Algorithm):
    """Downloads gauges and their annual peaks from USGS. Give states, an area or site numbers.
    Map, Study and Apply then take the folder's stations.csv as stations and its peaks.csv as peaks.
    With basins, give its basins.geojson as the stations.
    """

    def fields(self) -> list[Field]:
        return [
            Field("state", Kind.TEXT, "US states", "By postal code, as in MI or MI,WI."),
            Field("bbox", Kind.EXTENT, "Or an area", "The gauges within it."),
            Field("sites", Kind.TEXT, "Or site numbers", "As in 04119000,04121500."),
            Field("basins", Kind.SWITCH, "Their basins too", "A few hundred come in an hour."),
            Field("daily", Kind.SWITCH, "Their daily flows too", "In daily.csv, for a duration."),
        ]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", "Folder"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        arguments = ["fetch", f"--out={folder}", *self.arguments(parameters, context, folder)]
        return {} if command.run(arguments, feedback) is None else {"OUTPUT": str(folder)}


class Inspect(Algorithm):
    """Shows in the log how tables are understood, and writes that as a layout, even if one is
    refused. Edit it in a text editor, and give it with the same tables to Map, Study or Apply.
    """

    def fields(self) -> list[Field]:
        return [
            Field("stations", Kind.TABLE, "Stations", "Points, basins or a table.", is_input=True),
            Field("peaks", Kind.FILE, "File of peaks or flows", "Or a zip of them.", is_input=True),
        ]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(
            QgsProcessingParameterFileDestination("OUTPUT", "Layout", "TOML (*.toml)")
        )

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        layout = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        with tempfile.TemporaryDirectory() as copies:
            arguments = self.arguments(parameters, context, Path(copies))
            feedback.pushInfo(f"The layout goes to {layout}")
            text = command.run(["inspect", f"--write-layout={layout}", *arguments], feedback)
        if text is None:
            return {}
        feedback.pushInfo(text)
        return {"OUTPUT": layout}


class Basins(Algorithm):
    """Finds each site's basin in a model of the terrain, with its area, centroid, mean elevation
    and slope. Look at the orange ones, which are flagged. Map, Study and Apply take the layer as
    their stations, and put each at its centroid.
    """

    written: Path | None = None

    def fields(self) -> list[Field]:
        listed = "Gauges or bridges, with any listed areas."
        sites = Field("stations", Kind.TABLE, "Sites", listed, is_input=True)
        return [sites, Field("id-column", Kind.COLUMN, "Site id", USUAL), *TERRAIN]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        kinds = "GeoPackage (*.gpkg);;GeoJSON (*.geojson)"
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Basins", kinds))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        file = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        with tempfile.TemporaryDirectory() as copies:
            arguments = self.arguments(parameters, context, Path(copies))
            with open_layers.closed(file.parent, context.project(), file.name):
                if command.run(["basins", f"--out={file}", *arguments], feedback) is None:
                    return {}
        self.written = file
        return {"OUTPUT": str(file)}

    def postProcessAlgorithm(self, context: QgsProcessingContext, _feedback: object) -> Parameters:
        if self.written is None:
            return {}
        loading.load_basins(self.written, context)
        return {"OUTPUT": str(self.written)}


class Map(FolderAlgorithm):
    """Maps the regional skew, or any other value, by one method. Give stations with skews, or with
    a file of annual peaks. The folder also gets a report, a page to print and a QGIS project.
    To find which method the data support, use Study.
    """

    def fields(self) -> list[Field]:
        return [*STATIONS, *METHOD, *GRID, *VALUES, BOUNDARY, *STYLE, *STATION_LABELS]


class Study(FolderAlgorithm):
    """Compares every method, and maps the one that the data support. The log has the ranking, and
    the report says why. Give the folder to Apply for design floods. If it models floods too,
    Apply gives them at ungauged sites as well.
    """

    def fields(self) -> list[Field]:
        reference = Field("reference", Kind.RASTER, "An existing map", "Scored beside the methods.")
        other = Field("reference", Kind.TEXT, "Or a published skew", PUBLISHED, is_advanced=True)
        of_map = [*GRID, *VALUES, BOUNDARY, *STYLE, *STATION_LABELS]
        return [*STATIONS, *FLOODS, reference, other, *of_map]


class Contour(FolderAlgorithm):
    """Traces the isolines and filled bands of any raster on disk."""

    def fields(self) -> list[Field]:
        raster = Field("raster", Kind.RASTER, "Raster", "Its first band.", is_input=True)
        return [raster, BOUNDARY, *STYLE, *FINISH]


class Draw(LoadingAlgorithm):
    """Draws a map folder's pictures, report and project again, without fitting again. The folder
    remembers its style, so give only what is to change.
    """

    def fields(self) -> list[Field]:
        made_by = "Made by Map, Study or Contour."
        folder = Field("map", Kind.FOLDER, "Map folder", made_by, is_input=True)
        return [folder, *STYLE, *STATION_LABELS, *REDRAWING]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputFolder("OUTPUT", "Map folder"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder = Path(self.parameterAsFile(parameters, "MAP", context))
        with tempfile.TemporaryDirectory() as copies:
            arguments = self.arguments(parameters, context, Path(copies))
            with open_layers.closed(folder, context.project()):
                if command.run(["draw", *arguments], feedback) is None:
                    return {}
        self.written = folder
        return {"OUTPUT": str(folder)}


class Skews(Algorithm):
    """Lists in the log the regional skews that USGS has published for a state, or for a site's.
    Check in a study's report that it holds at your site, and then give its name to Apply.
    """

    def fields(self) -> list[Field]:
        return [
            Field("state", Kind.TEXT, "US states", "By postal code, as in VT or VA,WV."),
            Field("point", Kind.POINT, "Or a site", "Pick it on the map."),
        ]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputString("NAMES", "The studies' names"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        table = command.run(["skews", *self.arguments(parameters, context, Path())], feedback)
        if table is None:
            return {}
        studies = list(csv.DictReader(io.StringIO(table)))
        for study in studies:
            skew = study["formula"] or f"skew {study['skew']}"
            feedback.pushInfo(f"{study['name']} ({study['states']}): {skew}, MSE {study['mse']}")
            feedback.pushInfo(f"For {study['holds_for']}. See {study['address']}")
        return {"NAMES": ",".join(study["name"] for study in studies)}


class Apply(Algorithm):
    """Gives gauges, ungauged points or basins their regional skew. With annual peaks it also gives
    their weighted skew and design floods, with confidence limits; a file of peaks alone gives the
    station's own curve. From a map of another value it gives each site that value and its standard
    error. With terrain it finds their basins first. From a study that models floods, a site with a
    place and an area gets floods too.
    """

    def fields(self) -> list[Field]:
        return [
            *STATIONS,
            *TERRAIN,
            Field("area", Kind.TEXT, "That site's area", "As in 120km2, if there is no terrain."),
            Field("map", Kind.FOLDER, "Map folder", "Made by Map or Study."),
            Field("regional-skew", Kind.TEXT, "Or a published skew", PUBLISHED),
            Field("regional-mse", Kind.TEXT, "Its mean square error", "The map's by default."),
            *GAUGE,
        ]

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterFeatureSink("OUTPUT", "Skews and floods"))
        self.addParameter(
            QgsProcessingParameterFileDestination(
                "REPORT", "Report", "HTML files (*.html)", optional=True, createByDefault=False
            )
        )

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        with tempfile.TemporaryDirectory() as copies:
            arguments = self.arguments(parameters, context, Path(copies))
            report = self.parameterAsFileOutput(parameters, "REPORT", context)
            if report:
                arguments.insert(0, f"--report={report}")
            table = command.run(["apply", *arguments], feedback)
        if table is None:
            return {}
        points = loading.points_of(table)
        shape = (points.fields(), points.wkbType(), points.crs())
        sink, destination = self.parameterAsSink(parameters, "OUTPUT", context, *shape)
        if sink is None or not sink.addFeatures(points.getFeatures()):
            raise QgsProcessingException(self.invalidSinkError(parameters, "OUTPUT"))
        return {"OUTPUT": destination, **({"REPORT": report} if report else {})}
