"""Lets go of a map folder's files while they are replaced, which Windows refuses for open ones."""

from __future__ import annotations

import contextlib
import json
import os
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from qgis.core import QgsMapLayerStyle, QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

from .loading import layers_from

OPEN_FILES_ARE_HELD = os.name == "nt"


class OpenLayers(QObject):
    """Lives on the project's thread, the only one that may touch its layers."""

    asked = pyqtSignal(object, object)

    def __init__(self, folder: Path, files: list[str], project: QgsProject) -> None:
        super().__init__()
        self.folder, self.files, self.project = folder, files, project
        self.sources: dict[str, tuple[str, QgsMapLayerStyle]] = {}
        self.moveToThread(project.thread())
        self.asked.connect(self.answer)

    def ask(self, step: Callable[[], None]) -> None:
        """The wait has an end, since that thread may itself be waiting for this one."""
        done = threading.Event()
        self.asked.emit(step, done)
        done.wait(timeout=10)

    @pyqtSlot(object, object)  # type: ignore[untyped-decorator]
    def answer(self, step: Callable[[], None], done: threading.Event) -> None:
        step()
        done.set()

    def close(self) -> None:
        for layer in layers_from(self.folder, self.files, self.project):
            # Closing would lose its unsaved edits. The command names the file instead.
            if layer.isEditable():
                continue
            style = QgsMapLayerStyle()
            style.readFromLayer(layer)
            self.sources[layer.id()] = (layer.source(), style)
            layer.setDataSource("", layer.name(), layer.providerType())

    def reopen(self) -> None:
        for layer_id, (source, style) in self.sources.items():
            if layer := self.project.mapLayer(layer_id):
                layer.setDataSource(source, layer.name(), layer.providerType())
                style.writeToLayer(layer)
                layer.triggerRepaint()


def files_of_map(folder: Path) -> list[str]:
    try:
        return list(json.loads((folder / "summary.json").read_bytes())["files"])
    except (OSError, ValueError, KeyError):
        return []


@contextlib.contextmanager
def closed(folder: Path, project: QgsProject | None, file: str | None = None) -> Iterator[None]:
    """The layers of a map folder, or of one `file` in any folder.

    They come back as they were, whether the run succeeds, fails or is cancelled.
    """
    if project is None or not OPEN_FILES_ARE_HELD:
        yield
        return
    layers = OpenLayers(folder, [file] if file else files_of_map(folder), project)
    layers.ask(layers.close)
    try:
        yield
    finally:
        layers.ask(layers.reopen)
