"""Map, Study and Apply: each turns its parameters into a command line."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputHtml,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsVectorFileWriter,
)

from . import command, loading

Parameters = dict[str, Any]

# Both enumerations moved to Qgis in 3.36, and QGIS 4 has only the new names.
if hasattr(Qgis, "ProcessingSourceType"):
    ANY_TABLE = Qgis.ProcessingSourceType.Vector
    POLYGONS = Qgis.ProcessingSourceType.VectorPolygon
    FOLDER = Qgis.ProcessingFileParameterBehavior.Folder
else:
    ANY_TABLE = QgsProcessing.SourceType.TypeVector
    POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
    FOLDER = QgsProcessingParameterFile.Behavior.Folder

METHODS = ["idw", "spline", "radius-mean", "quadrangle", "mean", "ols", "wls", "bgls", "kriging"]
AT_SITE = ["b17c", "b17b", "moments"]
FIELDS = {
    "id": "Station id",
    "skew": "Sample skew",
    "unbiased-skew": "Unbiased skew",
    "years": "Years of record",
    "region": "Region",
}


def parameter_name(option: str) -> str:
    return option.upper().replace("-", "_")


class Algorithm(QgsProcessingAlgorithm):
    """The stations, which all three take."""

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return type(self).__name__

    def shortHelpString(self) -> str:
        return type(self).__doc__ or ""

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add_optional(self, kind: type, name: str, label: str, **more: object) -> None:
        self.addParameter(kind(name, label, optional=True, **more))

    def add_stations(self, label: str) -> None:
        self.add_optional(QgsProcessingParameterFeatureSource, "STATIONS", label, types=[ANY_TABLE])
        for role, title in FIELDS.items():
            name, hint = parameter_name(f"{role}-column"), f"{title} (empty: by its usual name)"
            self.add_optional(
                QgsProcessingParameterField, name, hint, parentLayerParameterName="STATIONS"
            )
        self.add_optional(QgsProcessingParameterFile, "PEAKS", "File of annual peaks")
        self.add_optional(QgsProcessingParameterEnum, "AT_SITE", "Skew from peaks", options=AT_SITE)

    def add_more_options(self) -> None:
        label = "More options, as on the command line"
        self.add_optional(QgsProcessingParameterString, "OPTIONS", label)

    def layer_file(
        self, name: str, parameters: Parameters, context: QgsProcessingContext
    ) -> str | None:
        """A copy of a layer as QGIS has it, with its selection, filter, edits and CRS."""
        source = self.parameterAsSource(parameters, name, context)
        if source is None:
            return None
        path: str = QgsProcessingUtils.generateTempFilename(f"{name.lower()}.gpkg")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerOptions = ["FID=skewmap_row"]
        shape = (source.fields(), source.wkbType(), source.sourceCrs())
        writer = QgsVectorFileWriter.create(path, *shape, context.transformContext(), options)
        if not all(writer.addFeature(feature) for feature in source.getFeatures()):
            raise QgsProcessingException(f"{name} cannot be copied: {writer.errorMessage()}")
        return path

    def run_command(
        self,
        options: dict[str, str | None],
        parameters: Parameters,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> str | None:
        for role in FIELDS:
            option = f"{role}-column"
            options[option] = self.parameterAsString(parameters, parameter_name(option), context)
        if parameters.get("AT_SITE") is not None:
            options["at-site"] = AT_SITE[self.parameterAsEnum(parameters, "AT_SITE", context)]
        flags = [f"--{option}={value}" for option, value in options.items() if value]
        try:
            flags += shlex.split(self.parameterAsString(parameters, "OPTIONS", context))
        except ValueError as error:
            raise QgsProcessingException(f"More options: {error}") from error
        inputs = [
            self.layer_file("STATIONS", parameters, context),
            self.parameterAsFile(parameters, "PEAKS", context),
        ]
        return command.run([self.name(), *flags, "--", *filter(None, inputs)], feedback)


class FolderAlgorithm(Algorithm):
    """What Map and Study share."""

    def add_own_parameters(self) -> None:
        raise NotImplementedError

    def own_options(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> dict[str, str | None]:
        raise NotImplementedError

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        self.add_stations("Stations")
        self.add_own_parameters()
        self.add_optional(
            QgsProcessingParameterField,
            "COVARIATES",
            "Covariates",
            parentLayerParameterName="STATIONS",
            allowMultiple=True,
        )
        for name in ("BOUNDARY", "REGIONS"):
            label = name.capitalize()
            self.add_optional(QgsProcessingParameterFeatureSource, name, label, types=[POLYGONS])
        self.add_optional(QgsProcessingParameterCrs, "CRS", "The grid's coordinate system")
        self.add_optional(QgsProcessingParameterString, "CELL", "Cell size, as in 5km or 0.1deg")
        self.add_more_options()
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", "Map folder"))
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        for output, name, title in loading.LAYERS:
            is_raster = name.endswith(".tif")
            kind = QgsProcessingOutputRasterLayer if is_raster else QgsProcessingOutputVectorLayer
            self.addOutput(kind(output, title))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        crs = self.parameterAsCrs(parameters, "CRS", context)
        # QGIS 3.32 renamed parameterAsFields.
        as_fields = getattr(self, "parameterAsStrings", None) or self.parameterAsFields
        options = {
            **self.own_options(parameters, context),
            "covariates": ",".join(as_fields(parameters, "COVARIATES", context)),
            "boundary": self.layer_file("BOUNDARY", parameters, context),
            "regions": self.layer_file("REGIONS", parameters, context),
            "crs": crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(),
            "cell": self.parameterAsString(parameters, "CELL", context),
            "out": str(folder),
        }
        printed = self.run_command(options, parameters, context, feedback)
        if printed is None:
            return {}
        if printed:
            feedback.pushConsoleInfo(printed)
        page = folder / "report.html"
        report = {"REPORT": str(page)} if page.exists() else {}
        return {"OUTPUT": str(folder), **report, **loading.load_folder(folder, context)}


class Map(FolderAlgorithm):
    """Maps the regional skew by one method, from stations with skews or with annual peaks."""

    def add_own_parameters(self) -> None:
        self.addParameter(QgsProcessingParameterEnum("METHOD", "Method", METHODS, defaultValue=0))
        self.addParameter(QgsProcessingParameterBoolean("BY_REGION", "Fit each region", False))

    def own_options(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> dict[str, str | None]:
        by_region = self.parameterAsBoolean(parameters, "BY_REGION", context)
        return {
            "method": METHODS[self.parameterAsEnum(parameters, "METHOD", context)],
            "by-region": "true" if by_region else None,
        }


class Study(FolderAlgorithm):
    """Compares every method, and maps the simplest that is as good as the best."""

    def add_own_parameters(self) -> None:
        self.add_optional(QgsProcessingParameterRasterLayer, "REFERENCE", "An existing skew map")

    def own_options(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> dict[str, str | None]:
        reference = self.parameterAsRasterLayer(parameters, "REFERENCE", context)
        return {"reference": reference.source() if reference else None}


class Apply(Algorithm):
    """Gives sites their regional skew; with a record, their weighted skew and floods too."""

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        self.add_stations("Gauges, ungauged points or basins")
        self.add_optional(QgsProcessingParameterFile, "MAP", "Map folder", behavior=FOLDER)
        self.add_optional(QgsProcessingParameterString, "REGIONAL_SKEW", "Or a published skew")
        self.add_optional(QgsProcessingParameterString, "REGIONAL_MSE", "Its mean square error")
        self.add_more_options()
        self.addParameter(QgsProcessingParameterFeatureSink("OUTPUT", "Skews and floods"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        options = {
            option: self.parameterAsString(parameters, parameter_name(option), context)
            for option in ("map", "regional-skew", "regional-mse")
        }
        table = self.run_command(options, parameters, context, feedback)
        if table is None:
            return {}
        points = loading.points_of(table)
        shape = (points.fields(), points.wkbType(), points.crs())
        sink, destination = self.parameterAsSink(parameters, "OUTPUT", context, *shape)
        if sink is None or not sink.addFeatures(points.getFeatures()):
            raise QgsProcessingException(self.invalidSinkError(parameters, "OUTPUT"))
        return {"OUTPUT": destination}
