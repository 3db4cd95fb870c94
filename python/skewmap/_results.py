"""The folders that the commands write."""

from __future__ import annotations

import contextlib
import json
import os
import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._messages import SkewmapError
from ._tables import read_csv_file, table_of

if TYPE_CHECKING:
    from pandas import DataFrame


class Folder:
    """It serves wherever a path does."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r})"


class Download(Folder):
    """The gauges and peaks that `fetch` wrote. Give it to any function as an input."""

    @property
    def stations(self) -> DataFrame:
        """Each gauge's id, name, place and drainage area."""
        return read_csv_file(self.path / "stations.csv")

    @property
    def peaks(self) -> DataFrame:
        """The annual peaks, in cubic feet per second."""
        return read_csv_file(self.path / "peaks.csv")


class MapFolder(Folder):
    """A folder written by `map`, `study` or `contour`. In a notebook it shows its picture."""

    summary: dict[str, Any]
    """The fields of summary.json, such as `regional_mse`, `files` and `warnings`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        try:
            self.summary = json.loads((self.path / "summary.json").read_bytes())
        except (OSError, ValueError) as error:
            raise SkewmapError(
                f"{self.path}: not a map folder ({error}); give one made by map, study or contour"
            ) from error

    @property
    def stations(self) -> DataFrame:
        """The station table, with each one's `predicted` value and its `residual`."""
        if "map.gpkg" in self.summary["files"]:
            return self._packaged_stations()
        layer = json.loads(self._file("stations.geojson", "stations").read_bytes())
        return table_of([feature["properties"] for feature in layer["features"]])

    @property
    def ranking(self) -> DataFrame:
        """A study's candidates with their errors, the best first."""
        return read_csv_file(self._file("ranking.csv", "ranking, which comes from a study"))

    def _file(self, name: str, content: str) -> Path:
        if name not in self.summary["files"]:
            raise SkewmapError(f"{self.path}: this folder was made with no {content}")
        return self.path / name

    def _packaged_stations(self) -> DataFrame:
        with contextlib.closing(sqlite3.connect(self.path / "map.gpkg")) as package:
            # The row's key and its geometry are no part of the station table.
            columns = package.execute("SELECT name, type, pk FROM pragma_table_info('stations')")
            names = [name for name, kind, is_key in columns if not is_key and kind != "POINT"]
            if not names:
                raise SkewmapError(f"{self.path}: this folder was made with no stations")
            package.row_factory = sqlite3.Row
            rows = package.execute("SELECT * FROM stations").fetchall()
        return table_of([{name: row[name] for name in names} for row in rows]).astype(
            {"used": bool}
        )

    def _repr_png_(self) -> bytes | None:
        has_picture = "map.png" in self.summary["files"]
        return (self.path / "map.png").read_bytes() if has_picture else None
