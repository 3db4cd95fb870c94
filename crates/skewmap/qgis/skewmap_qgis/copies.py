"""Copies a layer as QGIS has it, with its selection, filter, edits and CRS."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl, QUrlQuery

PADDED = re.compile(r"0\d+(\.\d+)?")


def as_typed(layer: QgsVectorLayer | None) -> QgsVectorLayer | None:
    """A CSV layer's file again, with every cell as text. None for any other layer."""
    if layer is None or layer.providerType() != "delimitedtext":
        return None
    address = QUrl.fromEncoded(layer.source().encode())
    query = QUrlQuery(address)
    for key in ("detectTypes", "field", "subset"):
        query.removeAllQueryItems(key)
    query.addQueryItem("detectTypes", "no")
    address.setQuery(query)
    texts = QgsVectorLayer(bytes(address.toEncoded()).decode(), "", "delimitedtext")
    return texts if texts.isValid() else None


def padded_columns(texts: QgsVectorLayer, fields: QgsFields) -> dict[str, dict[int, str]]:
    """The columns of codes such as 01314000, which QGIS took for numbers: each feature's text."""
    names = [
        own.name() for own in fields if own.isNumeric() and own.name() in texts.fields().names()
    ]
    columns: dict[str, dict[int, str]] = {name: {} for name in names}
    for row in texts.getFeatures():
        for name in names:
            columns[name][row.id()] = str(row[name] or "").strip()
    return {
        name: cells for name, cells in columns.items() if any(map(PADDED.fullmatch, cells.values()))
    }


def with_leading_zeros(
    source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None
) -> tuple[QgsFields, Iterator[QgsFeature]]:
    texts = as_typed(layer)
    padded = padded_columns(texts, source.fields()) if texts is not None else {}
    if texts is None or not padded:
        return source.fields(), source.getFeatures()
    fields = QgsFields()
    for own in source.fields():
        fields.append(QgsField(texts.fields().field(own.name())) if own.name() in padded else own)

    def restored(feature: QgsFeature) -> QgsFeature:
        copy = QgsFeature(fields)
        copy.setGeometry(feature.geometry())
        values = zip(fields.names(), feature.attributes())
        copy.setAttributes(
            [padded[name][feature.id()] if name in padded else own for name, own in values]
        )
        return copy

    return fields, map(restored, source.getFeatures())


def write_copy(
    source: QgsProcessingFeatureSource,
    layer: QgsVectorLayer | None,
    path: Path,
    transforms: QgsCoordinateTransformContext,
) -> None:
    """`layer` is that of the `source`, if it has one."""
    fields, features = with_leading_zeros(source, layer)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerOptions = ["FID=skewmap_row"]
    shape = (fields, source.wkbType(), source.sourceCrs())
    writer = QgsVectorFileWriter.create(str(path), *shape, transforms, options)
    if not all(writer.addFeature(feature) for feature in features):
        raise QgsProcessingException(f"{path.stem} cannot be copied: {writer.errorMessage()}")
