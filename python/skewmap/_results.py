"""The folders that the commands write."""

from __future__ import annotations

import contextlib
import json
import os
import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._messages import SkewmapError
from ._optional import require
from ._tables import read_csv_file, table_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame
    from xarray import DataArray

FLOODS = "floods, which come from study(floods=True)"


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

    @property
    def daily(self) -> DataFrame:
        """The daily mean flows, in cubic feet per second."""
        if not (self.path / "daily.csv").exists():
            raise SkewmapError(f"{self.path}: this was fetched without them; give daily=True")
        return read_csv_file(self.path / "daily.csv")

    @property
    def basins(self) -> GeoDataFrame:
        """Each gauge's basin, with its area, centroid and flags."""
        if not (self.path / "basins.geojson").exists():
            raise SkewmapError(f"{self.path}: this was fetched without basins; give basins=True")
        return require("geopandas", "A table of basins").read_file(self.path / "basins.geojson")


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
        """The station table, with each one's `predicted` value and its `residual`.

        Its rows are in order of id. `align` puts them in the order of your own table.
        """
        if "map.gpkg" in self.summary["files"]:
            return self._packaged_stations()
        layer = json.loads(self._file("stations.geojson", "stations").read_bytes())
        return table_of([feature["properties"] for feature in layer["features"]])

    @property
    def ranking(self) -> DataFrame:
        """A study's candidates with their errors, the best first."""
        return read_csv_file(self._file("ranking.csv", "ranking, which comes from a study"))

    @property
    def flood_methods(self) -> DataFrame:
        """Each method's errors in the 100-year flood, at gauges that it has not seen."""
        self._file("flood-model.json", FLOODS)
        return table_of(self.summary["floods"]["methods"])

    @property
    def flood_equations(self) -> DataFrame:
        """Each regional equation, with its standard error of prediction in `sp_pct`."""
        return read_csv_file(self._file("flood_equations.csv", FLOODS))

    @property
    def flood_raster(self) -> DataArray:
        """The 100-year flood that a basin of the study's `flood_area` would have at each place."""
        return self._raster(self._file("q100.tif", f"raster of {FLOODS}")).rename("q100")

    @property
    def raster(self) -> DataArray:
        """The map's cells, with NaN where there is no value."""
        cells = self._raster(self._file("skew.tif", "raster"))
        return cells.rename(self.summary.get("value_column") or "skew")

    def _raster(self, path: Path) -> DataArray:
        rioxarray = require("rioxarray", "Reading a GeoTIFF")
        # Windows cannot replace a file that is open, so it is read whole and let go.
        with rioxarray.open_rasterio(path, masked=True) as opened:
            array: DataArray = opened.squeeze("band", drop=True).load()
        return array

    @property
    def isolines(self) -> GeoDataFrame:
        """The lines with their `level`, in the same system as `raster`."""
        return self._layer("isolines")

    @property
    def bands(self) -> GeoDataFrame:
        """The polygons from `lower` to `upper`, in the same system as `raster`."""
        return self._layer("bands")

    def _layer(self, name: str) -> GeoDataFrame:
        geopandas = require("geopandas", f"A folder's table of {name}")
        if "map.gpkg" in self.summary["files"]:
            if name not in geopandas.list_layers(self.path / "map.gpkg")["name"].tolist():
                raise SkewmapError(f"{self.path}: this folder was made with no {name}")
            layer = geopandas.read_file(self.path / "map.gpkg", layer=name)
        else:
            layer = geopandas.read_file(self._file(f"{name}.geojson", name))
        crs = self._crs(layer)
        # GeoJSON always claims degrees, even for a map that has no system.
        return layer.set_crs(None, allow_override=True) if crs is None else layer.to_crs(crs)

    def _crs(self, layer: GeoDataFrame) -> object:
        """The grid's, from the first file that has it, or else the layer's own."""
        named = self.summary.get("grid", {}).get("crs", "")
        if named == "none" or named.startswith("EPSG:"):
            return None if named == "none" else named
        if "figure-data.json" in self.summary["files"]:
            crs = json.loads((self.path / "figure-data.json").read_bytes())["ground"]["crs"]
            return None if crs is None else crs["wkt"]
        if "skew.tif" in self.summary["files"]:
            return self.raster.rio.crs
        is_mislabelled = (
            layer.crs and layer.crs.is_geographic and abs(layer.total_bounds).max() > 360
        )
        return None if is_mislabelled else layer.crs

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
