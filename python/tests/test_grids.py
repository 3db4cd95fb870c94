"""Grids as DataArrays: their place, their system, and their chunks."""

import distributed
import geopandas
import numpy
import pytest
import rioxarray
import shapely
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm
from skewmap import InverseDistance, Kriging, Regression, Spline
from sklearn.base import clone
from support import EXTENT, UTM, centres, each_method

BOUNDARY = shapely.Point(5.5e5, 4.05e6).buffer(3e4)


@pytest.fixture(scope="module")
def cluster():
    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with distributed.LocalCluster(n_workers=2, **settings) as workers, workers.get_client() as own:
        yield own


@each_method
def test_workers_fill_the_grid_that_memory_holds(method, xy, values, cluster):
    model = clone(method).fit(xy, values)
    for options in ({}, {"std_error": True, "boundary": BOUNDARY}):
        lazy = model.grid(cell=700, chunks=(50, 61), **options)
        assert lazy.data.npartitions > 2
        xarray.testing.assert_identical(lazy.compute(), model.grid(cell=700, **options))


def test_a_corner_of_ten_billion_cells_is_filled_alone(xy, values, cluster):
    model = InverseDistance(smooth=None).fit(xy, values)
    with pytest.raises(ValueError, match="or chunks"):
        model.grid(cell=1)
    corner = model.grid(cell=1, chunks=1000)[-3:, -3:]
    assert_allclose(corner, model.predict(centres(corner)), atol=1e-5)


def test_cells_hold_the_estimates_errors_and_chances_at_their_centres(xy, values):
    model = Kriging(variogram="exponential").fit(xy, values)
    grid = model.grid(cell=4000)
    estimates, errors = model.predict(centres(grid), return_std=True)
    assert_allclose(grid, estimates, atol=1e-4)
    assert_allclose(model.grid(cell=4000, std_error=True), errors, atol=1e-4)
    assert_allclose(model.grid(cell=4000, exceed=3), norm.sf(3, estimates, errors), atol=1e-3)


@pytest.mark.parametrize("crs", [UTM, "EPSG:4326"])
def test_rioxarray_writes_it_in_its_place(crs, xy, values):
    points = geopandas.GeoSeries(shapely.points(xy), crs=UTM).to_crs(crs)
    grid = Spline().fit(points, values).grid(cell="2km")
    assert grid.rio.crs == crs and (grid * 2).rio.crs == crs
    grid.rio.to_raster("grid.tif")
    with rioxarray.open_rasterio("grid.tif") as written:
        assert written.rio.crs == crs
        assert_allclose(written.rio.bounds()[:2], points.total_bounds[:2])
        assert_allclose(written.y, grid.y)
        assert_array_equal(written[0], grid)


def test_a_boundary_keeps_the_cells_that_it_touches(xy, values):
    model = Spline(crs=UTM).fit(xy, values)
    boundary = geopandas.GeoSeries([BOUNDARY], crs=UTM).to_crs(4326)
    grid = model.grid(cell=1700, extent=EXTENT, boundary=boundary)
    squares = shapely.buffer(shapely.points(centres(grid)), 850, cap_style="square")
    assert_array_equal(grid.notnull(), shapely.intersects(squares, BOUNDARY))


def test_a_covariate_raster_may_have_other_cells_and_run_south_first(xy):
    x, y = numpy.arange(4.9e5, 6.1e5, 3000), numpy.arange(3.99e6, 4.11e6, 4000)
    height = xarray.DataArray(numpy.add.outer(x / 50, -y / 1000), {"x": x, "y": y})
    own = xy[:, 0] / 50 - xy[:, 1] / 1000
    model = Regression(covariates=["height"]).fit(numpy.column_stack([xy, own]), 30 - 0.006 * own)
    rasters = {"height": height}
    like = model.grid(like=height, covariate_raster=rasters)
    assert abs(like - (30 - 0.006 * height)).max() < 1e-4 and like.shape == height.T.shape
    finer = model.grid(cell=900, covariate_raster=rasters, chunks=40)
    assert abs(finer - (30 - 0.006 * (finer.x / 50 - finer.y / 1000))).max() < 1e-4
    with pytest.raises(ValueError, match="covariate_raster"):
        model.grid()
