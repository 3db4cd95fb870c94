"""The commands take arrays and shapes, and their folders give them back."""

import subprocess
import sys

import geopandas
import numpy
import pandas
import pytest
import shapely
import skewmap
import xarray
from numpy.testing import assert_allclose
from support import ROOT, UTM

pytestmark = pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning")


@pytest.fixture
def wells(xy, values):
    return geopandas.GeoDataFrame({"head": values}, geometry=shapely.points(xy), crs=UTM)


@pytest.mark.parametrize("options", [{}, {"format": "gpkg"}, {"crs": "EPSG:4326"}])
def test_a_folders_raster_lines_and_bands_lie_on_each_other(options, examples):
    folder = skewmap.map("examples/dez.csv", interval=0.1, **options)
    raster, lines, bands = folder.raster, folder.isolines, folder.bands
    assert lines.crs == raster.rio.crs and bands.crs == lines.crs
    middles = [line.interpolate(0.5, normalized=True) for line in lines.geometry]
    for places, lower, upper in (
        (middles, lines["level"], lines["level"]),
        (bands.representative_point(), bands["lower"], bands["upper"]),
    ):
        for place, low, high in zip(places, lower, upper):
            assert low - 0.01 < raster.sel(x=place.x, y=place.y, method="nearest") < high + 0.01


@pytest.mark.parametrize("name", ["map-v1", "map-v1-0.1.1", "map-v1-0.1.2"])
def test_the_folders_of_earlier_releases_give_them_too(name):
    folder = skewmap.MapFolder(ROOT / "fixtures" / name)
    raster = folder.raster
    assert raster.min() < folder.isolines["level"].min() < raster.max()
    cell = raster.rio.resolution()[0]
    assert_allclose(folder.bands.total_bounds, raster.rio.bounds(), atol=cell)


@pytest.mark.parametrize("crs", [UTM, None])
def test_contour_takes_a_data_array(crs, xy, values):
    grid = skewmap.Spline(crs=crs).fit(xy, values).grid(cell=2000)
    folder = skewmap.contour(grid[::-1], interval=0.25)
    expected = skewmap.isolines(grid, interval=0.25)
    assert folder.isolines.crs == crs
    assert folder.isolines.length.sum() == pytest.approx(expected.length.sum(), rel=1e-4)


def test_a_data_array_serves_as_a_published_skew(examples):
    lon, lat = numpy.arange(-50, -30, 0.1), numpy.arange(25, 40, 0.5)
    skews = xarray.DataArray(numpy.add.outer(lon + 40, 0 * lat) / 10, {"lon": lon, "lat": lat})
    sites = skewmap.apply("examples/synthetic", regional_skew=skews, regional_mse=0.2)
    assert_allclose(sites["regional_skew"], (sites["lon"] + 40) / 10, atol=0.006)


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_a_shape_bounds_a_map_that_can_be_made_again(crs, wells):
    circle = geopandas.GeoSeries([shapely.Point(5.5e5, 4.05e6).buffer(3e4)], crs=UTM)
    like = skewmap.Spline().fit(wells, "head").grid(cell=2000)
    shape = circle.to_crs(crs)[0]
    folder = skewmap.map(wells, value_column="head", boundary=shape, like=like, out="m")
    assert folder.bands.area.sum() == pytest.approx(circle.area[0], rel=1e-3)
    again = ["map", "--config", "m/settings.toml", "--out", "again"]
    subprocess.run([sys.executable, "-m", "skewmap", *again], check=True)
    assert skewmap.MapFolder("again").raster.equals(folder.raster)


def test_results_are_aligned_by_id_or_place_or_cells(wells):
    shuffled = numpy.random.default_rng(7).permutation(len(wells))
    degrees = wells.to_crs(4326).geometry
    plain = pandas.DataFrame({"lon": degrees.x, "lat": degrees.y, "head": wells["head"]})
    for table in (
        wells.set_axis(shuffled),
        plain,
        pandas.DataFrame({"x": wells.geometry.x, "y": wells.geometry.y, "head": wells["head"]}),
        plain.assign(site_no=[f"{number:08}" for number in shuffled]),
        plain.assign(id=shuffled.astype(float)),
        plain.set_axis(pandas.Index(shuffled, name="station")),
    ):
        found = skewmap.map(table, value_column="head", outputs="stations").stations
        assert not numpy.allclose(found["value"], table["head"])
        assert_allclose(skewmap.align(found, table)["value"] - table["head"], 0, atol=1e-5)
    with pytest.raises(ValueError, match="no station"):
        skewmap.align(found[1:], table, on="station")


def test_rows_that_cannot_be_told_apart_are_not_guessed(xy):
    table = pandas.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "head": numpy.arange(len(xy)) // 2})
    with pytest.raises(ValueError, match="rename_axis"):
        skewmap.align(skewmap.stations(table, value_column="head"), table)
    table = table.rename_axis("id")
    found = skewmap.align(skewmap.stations(table, value_column="head"), table)
    assert found["value"].tolist() == table["head"].tolist()
