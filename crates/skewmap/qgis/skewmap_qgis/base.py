"""Turns an algorithm's fields into a command line, and loads the folder that it writes."""

from __future__ import annotations

import contextlib
import os
import shlex
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputHtml,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)

from . import command, loading, open_layers
from .copies import write_copy
from .fields import ADVANCED, Field, Kind

Parameters = dict[str, Any]
COPIES = "inputs-from-qgis-"


class Algorithm(QgsProcessingAlgorithm):
    """A command of the same name, with the class's docstring as its help."""

    def fields(self) -> list[Field]:
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return type(self).__name__

    def shortHelpString(self) -> str:
        return " ".join((type(self).__doc__ or "").split())

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        for field in self.fields():
            self.addParameter(field.parameter())
        more = QgsProcessingParameterString("OPTIONS", "More options", optional=True)
        more.setHelp("Any other flag of the command, as in --min-years 30.")
        more.setFlags(more.flags() | ADVANCED)
        self.addParameter(more)

    def copy_layer(
        self, name: str, parameters: Parameters, context: QgsProcessingContext, copies: Path
    ) -> str:
        source = self.parameterAsSource(parameters, name, context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, name))
        given = parameters[name]
        if isinstance(given, QgsProcessingFeatureSourceDefinition):
            layer = QgsProcessingUtils.mapLayerFromString(given.source.staticValue(), context)
        else:
            layer = self.parameterAsVectorLayer(parameters, name, context)
        path = copies / f"{name.lower()}.gpkg"
        write_copy(source, layer, path, context.transformContext())
        return str(path)

    def columns(
        self, name: str, parameters: Parameters, context: QgsProcessingContext
    ) -> list[str]:
        # QGIS 3.32 renamed parameterAsFields.
        read = getattr(self, "parameterAsStrings", None) or self.parameterAsFields
        return list(read(parameters, name, context))

    def named_rasters(
        self, name: str, parameters: Parameters, context: QgsProcessingContext
    ) -> list[str]:
        """As `--covariate-raster` takes them. One raster for one covariate may have any name."""
        rasters = self.parameterAsLayerList(parameters, name, context)
        covariates = self.columns("COVARIATES", parameters, context)
        if len(rasters) == len(covariates) == 1:
            return [f"{covariates[0]}={rasters[0].source()}"]
        # A raster that is given as a file may have that file's name.
        names = [
            own.name() if own.name() in covariates else Path(own.name()).stem for own in rasters
        ]
        return [f"{own}={raster.source()}" for own, raster in zip(names, rasters)]

    def extent_system(
        self, parameters: Parameters, context: QgsProcessingContext
    ) -> QgsCoordinateReferenceSystem:
        """The grid's, or else longitude and latitude."""
        if parameters.get("CRS"):
            return self.parameterAsCrs(parameters, "CRS", context)
        if parameters.get("STATIONS"):
            own = self.parameterAsSource(parameters, "STATIONS", context).sourceCrs()
            if own.isValid():
                return own
        return QgsCoordinateReferenceSystem("EPSG:4326")

    def text_of(
        self, field: Field, parameters: Parameters, context: QgsProcessingContext, copies: Path
    ) -> str:
        """As the option would be typed; empty if it is not set."""
        given = (parameters, field.name, context)
        if parameters.get(field.name) in (None, ""):
            return ""
        if field.kind in (Kind.TABLE, Kind.POLYGONS, Kind.EDGES, Kind.LINES):
            return self.copy_layer(field.name, parameters, context, copies)
        if field.kind == Kind.SWITCH:
            return "true" if self.parameterAsBoolean(*given) else ""
        if field.kind == Kind.CHOICE:
            return list(field.choices)[int(self.parameterAsEnum(*given))]
        if field.kind == Kind.CHOICES:
            return ",".join(list(field.choices)[number] for number in self.parameterAsEnums(*given))
        if field.kind == Kind.COLUMNS:
            return ",".join(self.columns(field.name, parameters, context))
        if field.kind == Kind.RASTER:
            raster = self.parameterAsRasterLayer(*given)
            return str(raster.source() if raster else parameters[field.name])
        if field.kind == Kind.CRS:
            crs = self.parameterAsCrs(*given)
            return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())
        if field.kind == Kind.EXTENT:
            box = self.parameterAsExtent(*given, self.extent_system(parameters, context))
            return f"{box.xMinimum()},{box.yMinimum()},{box.xMaximum()},{box.yMaximum()}"
        if field.kind == Kind.POINT:
            at = self.parameterAsPoint(*given, QgsCoordinateReferenceSystem("EPSG:4326"))
            return f"{at.x():.7f},{at.y():.7f}"
        return str(self.parameterAsString(*given))

    def arguments(
        self, parameters: Parameters, context: QgsProcessingContext, copies: Path
    ) -> list[str]:
        """What follows the command's name. Layers are copied into the folder `copies`."""
        flags, inputs, variogram = [], [], []
        for field in self.fields():
            if field.kind == Kind.NAMED_RASTERS:
                pairs = self.named_rasters(field.name, parameters, context)
                flags += [f"--{field.option}={pair}" for pair in pairs]
                continue
            text = self.text_of(field, parameters, context, copies)
            if not text:
                continue
            if field.is_input:
                inputs.append(text)
            elif field.kind == Kind.TEXTS:
                parts = [part.strip() for part in text.split(";")]
                flags += [f"--{field.option}={part}" for part in parts if part]
            elif field.part_of == "variogram":
                variogram.append(text if field.option == "shape" else f"{field.option}={text}")
            elif field.part_of:
                flags.append(f"--{field.part_of}={field.option}={text}")
            else:
                flags.append(f"--{field.option}={text}")
        if variogram and parameters.get("VARIOGRAM"):
            raise QgsProcessingException("Give the variogram's parts or the whole of it, not both.")
        if variogram:
            flags.append(f"--variogram={','.join(variogram)}")
        try:
            flags += words_of(self.parameterAsString(parameters, "OPTIONS", context))
        except ValueError as error:
            raise QgsProcessingException(f"More options: {error}") from error
        return [*flags, "--", *inputs]


def words_of(options: str) -> list[str]:
    """As a shell splits them. On Windows a backslash is part of a path, and escapes nothing."""
    words = shlex.shlex(options, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if os.name == "nt":
        words.escape = ""
    return list(words)


def remove_copies(folder: Path) -> None:
    """Only what the plugin put there."""
    with contextlib.suppress(OSError):
        for name in ("stations", "boundary", "regions", "barriers"):
            (folder / f"{name}.gpkg").unlink(missing_ok=True)
        folder.rmdir()


class LoadingAlgorithm(Algorithm):
    """A command that leaves a map folder, whose layers are then loaded."""

    written: Path | None = None

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        for output, name, title in loading.LAYERS:
            is_raster = name.endswith(".tif")
            kind = QgsProcessingOutputRasterLayer if is_raster else QgsProcessingOutputVectorLayer
            self.addOutput(kind(output, title))

    def postProcessAlgorithm(self, context: QgsProcessingContext, _feedback: object) -> Parameters:
        """The project may be touched only here, on the main thread."""
        if self.written is None:
            return {}
        page = self.written / "report.html"
        report = {"REPORT": str(page)} if page.exists() else {}
        return {"OUTPUT": str(self.written), **report, **loading.load_folder(self.written, context)}


class FolderAlgorithm(LoadingAlgorithm):
    """A command that writes a new map folder. Its layers are kept there, for settings.toml."""

    def initAlgorithm(self, _configuration: Parameters | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", "Map folder"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        folder.mkdir(parents=True, exist_ok=True)
        # The earlier map keeps its own copies until the new one has replaced it.
        earlier = list(folder.glob(f"{COPIES}*"))
        copies = Path(tempfile.mkdtemp(prefix=COPIES, dir=folder))
        copies.chmod(folder.stat().st_mode)
        printed = None
        try:
            arguments = self.arguments(parameters, context, copies)
            with open_layers.closed(folder, context.project()):
                printed = command.run([self.name(), f"--out={folder}", *arguments], feedback)
        finally:
            if printed is None or not any(copies.iterdir()):
                remove_copies(copies)
        if printed is None:
            return {}
        settings = (folder / "settings.toml").read_text(encoding="utf-8")
        for each in earlier:
            if each.name not in settings:
                remove_copies(each)
        if printed:
            feedback.pushConsoleInfo(printed)
        self.written = folder
        return {"OUTPUT": str(folder)}
