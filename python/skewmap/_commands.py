"""One function for each command. The everyday flags are spelled out; `options` takes the rest."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ._arguments import command_line
from ._copies import Copies
from ._kinds import is_data_array
from ._messages import Messages
from ._optional import require
from ._program import run
from ._results import Download, MapFolder
from ._tables import read_csv, read_csv_file

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame
    from shapely import Geometry
    from xarray import DataArray

FilePath: TypeAlias = "str | os.PathLike[str]"
Source: TypeAlias = "FilePath | DataFrame"
Shapes: TypeAlias = "Source | Geometry | Iterable[Geometry]"
Raster: TypeAlias = "FilePath | DataArray"
Points: TypeAlias = "Sequence[float] | Iterable[Sequence[float]]"
Input: TypeAlias = "Source | Sequence[Source]"
ForGauges: TypeAlias = "str | Iterable[str] | Mapping[str, str | Iterable[str]]"


def inspect(*inputs: Input, write_layout: FilePath | None = None, **options: object) -> str:
    """What is understood of each input, for people.

    `write_layout` gets it as a file to edit, which the other functions take as `layout`. It is
    written even if an input is refused, and so raises an error.
    """
    return printed_by("inspect", inputs, dict(options, write_layout=write_layout))


def stations(
    *inputs: Input, at_site: str | None = None, min_years: int | None = None, **options: object
) -> DataFrame:
    """The station table, with skews computed from any peaks.

    Its rows are in order of id. `align` puts them in the order of your own table.
    """
    return table_from("stations", inputs, dict(at_site=at_site, min_years=min_years, **options))


def basins(
    *inputs: Input,
    dem: Raster | Sequence[Raster],
    point: Points | None = None,
    out: FilePath | None = None,
    **options: object,
) -> GeoDataFrame:
    """Each site's basin, with its area, centroid, mean elevation, slope and `flags`.

    `dem` is a raster of elevations or of flow directions, or its tiles. The table is in its system,
    unless `out` names a GeoJSON file, and serves as an input of the other functions.
    """
    geopandas = require("geopandas", "A table of basins")
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "basins.gpkg") if out is None else out
        printed_by("basins", inputs, dict(options, dem=dem, point=point, out=file))
        return geopandas.read_file(file, layer="basins")


def map(
    *inputs: Input,
    out: FilePath | None = None,
    method: str | None = None,
    variogram: str | Mapping[str, object] | None = None,
    barriers: Shapes | None = None,
    value_column: str | None = None,
    boundary: Shapes | None = None,
    crs: str | None = None,
    cell: str | None = None,
    title: str | None = None,
    **options: object,
) -> MapFolder:
    """Maps the skew, or another value, by one method.

    `variogram` steers kriging, as in `{"shape": "spherical", "range": "900m"}`; what it leaves out
    is estimated. `barriers` are lines or polygons that influence does not cross.
    Without `out`, the folder lasts until Python ends.
    """
    options.update(method=method, variogram=variogram, barriers=barriers)
    options.update(value_column=value_column, boundary=boundary)
    return folder_from("map", inputs, out, dict(options, crs=crs, cell=cell, title=title))


def study(
    *inputs: Input,
    out: FilePath | None = None,
    reference: float | Raster | Source | None = None,
    floods: bool | None = None,
    flood_method: str | None = None,
    boundary: Shapes | None = None,
    crs: str | None = None,
    cell: str | None = None,
    title: str | None = None,
    **options: object,
) -> MapFolder:
    """Compares every method, and maps the regional skew that the data support.

    `reference` is a published skew to score beside them, in any form that `apply` takes.
    `floods=True` also models the size of floods, which `apply` then gives at ungauged sites: by
    kriging, or by the `flood_method` "ols", "wls", "gls", "regions" or "influence".
    Without `out`, the folder lasts until Python ends.
    """
    options.update(reference=reference, boundary=boundary, crs=crs, cell=cell, title=title)
    options.update(floods=floods, flood_method=flood_method)
    return folder_from("study", inputs, out, options)


def contour(
    raster: Raster,
    *,
    out: FilePath | None = None,
    interval: float | None = None,
    levels: Iterable[float] | None = None,
    **options: object,
) -> MapFolder:
    """Traces the isolines and bands of a raster.

    Without `out`, the folder lasts until Python ends.
    """
    # Its file's name would stand in the legend.
    if is_data_array(raster):
        options.setdefault("value_name", getattr(raster, "name", None) or "Value")
    return folder_from("contour", [raster], out, dict(options, interval=interval, levels=levels))


def draw(
    folder: FilePath,
    *,
    title: str | None = None,
    interval: float | None = None,
    palette: str | None = None,
    page: str | None = None,
    style: str | None = None,
    figure: Mapping[str, object] | None = None,
    isolines: Source | None = None,
    export: str | Iterable[str] | None = None,
    reset: str | Iterable[str] | None = None,
    **options: object,
) -> MapFolder:
    """Draws a map folder's pictures, report and QGIS project again, in place.

    The folder remembers its style. `reset` names the options that it is to forget, or is "all".
    `style` is "bands" or "lines", and `figure` has its details, as in `{"subtitle": "Draft"}`.
    `isolines` are lines edited by hand, with a `level`. `export` is any of "shp", "kmz" and "dxf".
    """
    options.update(title=title, interval=interval, palette=palette, page=page, reset=reset)
    options.update(style=style, figure=figure, isolines=isolines, export=export)
    return changed_folder("draw", [folder], Path(folder), options)


def skews(
    *inputs: Input,
    state: str | Iterable[str] | None = None,
    point: Points | None = None,
    **options: object,
) -> DataFrame:
    """USGS's published regional skews for some states, or for the states that sites lie in.

    The figures are second-hand: check them in the report at `address`.

    >>> skews(state="VT")["name"].tolist()
    ['new-england', 'vermont']
    """
    return table_from("skews", inputs, dict(options, state=state, point=point))


def apply(
    *inputs: Input,
    map: FilePath | None = None,
    regional_skew: float | Raster | Source | None = None,
    regional_mse: float | None = None,
    sites: str | Iterable[str] | None = None,
    perception: ForGauges | None = None,
    extend: Mapping[str, str] | None = None,
    duration: str | int | Iterable[str | int] | None = None,
    point: Points | None = None,
    area: str | Iterable[str] | None = None,
    dem: Raster | Sequence[Raster] | None = None,
    report: FilePath | None = None,
    **options: object,
) -> DataFrame:
    """Regional skews, weighted skews and design floods at sites.

    `regional_skew` is a number, a name from `skews`, a raster, polygons or isolines. Without it or
    a `map`, the floods are by the station skew alone. `sites` chooses gauges by id.
    `perception` is a threshold such as "1892-1929:18000", several, or a dict of them by id; so are
    `flow_interval`, `low_threshold` and `historic_period`. `extend` maps a short record's id to a
    long one's. Each `duration`, such as "7d", gives a row of its own.
    A map of another value gives its `value` and `std_error`.
    `point` adds ungauged sites: one longitude and latitude, or a list of such pairs.
    With an `area` for each, such as "120km2", a study of floods gives them floods too.
    With `dem`, each site's basin is found first, as by `basins`, and gives its skew.
    """
    options.update(map=map, regional_skew=regional_skew, regional_mse=regional_mse)
    options.update(sites=sites, perception=perception, extend=extend, duration=duration)
    options.update(point=point, area=area, dem=dem, report=report)
    return table_from("apply", inputs, options)


def fetch(
    *,
    out: FilePath | None = None,
    state: str | Iterable[str] | None = None,
    bbox: Iterable[float] | None = None,
    sites: FilePath | Iterable[str] | None = None,
    basins: bool | None = None,
    daily: bool | None = None,
    **options: object,
) -> Download:
    """Downloads gauges and their annual peaks from USGS. `bbox` is west, south, east and north.

    `basins=True` also gets each gauge's basin, a few hundred in an hour.
    `daily=True` also gets daily flows, which the other functions read if given a `duration`.
    Without `out`, the folder lasts until Python ends.
    """
    folder = folder_or_temporary(out)
    options.update(state=state, bbox=bbox, sites=sites, basins=basins, daily=daily)
    printed_by("fetch", [], dict(options, out=folder))
    return Download(folder)


def printed_by(command: str, inputs: Iterable[Input], options: Mapping[str, object]) -> str:
    messages = Messages()
    with tempfile.TemporaryDirectory() as scratch:
        try:
            return run(command_line(command, inputs, options, Copies(Path(scratch))), messages)
        finally:
            messages.warn()


def table_from(command: str, inputs: Iterable[Input], options: Mapping[str, object]) -> DataFrame:
    printed = printed_by(command, inputs, options)
    file = options.get("csv")
    return read_csv_file(Path(file)) if isinstance(file, str | os.PathLike) else read_csv(printed)


def folder_from(
    command: str, inputs: Iterable[Input], out: FilePath | None, options: Mapping[str, object]
) -> MapFolder:
    folder = folder_or_temporary(out)
    return changed_folder(command, inputs, folder, dict(options, out=folder))


def changed_folder(
    command: str, inputs: Iterable[Input], folder: Path, options: Mapping[str, object]
) -> MapFolder:
    copies = Copies(folder)
    messages = Messages()
    try:
        run(command_line(command, inputs, options, copies), messages)
    except BaseException:
        copies.discard()
        raise
    else:
        copies.discard_earlier()
    finally:
        messages.warn()
    return MapFolder(folder)


def folder_or_temporary(out: FilePath | None) -> Path:
    if out is not None:
        return Path(out)
    folder = Path(tempfile.mkdtemp(prefix="skewmap-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
