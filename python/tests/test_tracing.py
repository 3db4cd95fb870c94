"""Isolines and bands, against circles and contourpy."""

import contourpy
import geopandas
import numpy
import pytest
import rioxarray  # noqa: F401
import shapely
import xarray
from numpy.testing import assert_allclose
from skewmap import SkewmapWarning, bands, isolines
from support import UTM

AXIS = numpy.linspace(-10, 10, 101)


@pytest.fixture
def cone():
    """The distance from (500, 40)."""
    distances = numpy.hypot(*numpy.meshgrid(AXIS, AXIS))
    return xarray.DataArray(distances, {"y": 40 - AXIS, "x": 500 + AXIS}).rio.write_crs(UTM)


def test_a_cone_gives_circles_and_rings_whichever_way_it_is_stored(cone):
    for array in (cone, cone[::-1], cone[:, ::-1], cone.T, cone.expand_dims("band"), cone.chunk()):
        lines = isolines(array, levels=[3, 6])
        assert lines.crs == UTM and lines["level"].tolist() == [3, 6]
        assert_allclose(lines.bounds, [[497, 37, 503, 43], [494, 34, 506, 46]], atol=0.01)
        # The higher values, outside, lie on the left.
        assert not shapely.is_ccw(lines.geometry.values).any()
        rings = bands(array, levels=[3, 6])
        assert rings["upper"].tolist()[:2] == [3, 6] and rings.is_valid.all()
        assert_allclose(rings.area, [9 * numpy.pi, 27 * numpy.pi, 20.2**2 - 36 * numpy.pi], 0.002)


def test_contourpy_finds_lines_of_the_same_length():
    cells = numpy.outer(numpy.sin(AXIS), numpy.cos(AXIS / 2))
    within = shapely.box(-10, -20, 10, 20)
    lines = isolines(cells, interval=0.4, x=AXIS, y=2 * AXIS, boundary=within)
    theirs = contourpy.contour_generator(AXIS, 2 * AXIS, cells)
    assert lines.crs is None
    for level in (-0.8, -0.4, 0.4, 0.8):
        length = shapely.MultiLineString(theirs.lines(level)).length
        assert lines[lines["level"] == level].length.sum() == pytest.approx(length, rel=1e-5)


def test_cells_without_a_value_are_left_out_however_they_are_marked(cone):
    half = cone.where(cone.x < 500.1)
    marked = half.fillna(-9999)
    for found in (
        bands(half, 2),
        bands(marked.rio.write_nodata(-9999), 2),
        bands(marked, 2, nodata=-9999),
        bands(numpy.ma.masked_equal(marked.values, -9999), 2, x=cone.x, y=cone.y),
    ):
        assert found.area.sum() == pytest.approx(10.2 * 20.2) and found["lower"].min() == 0


def test_a_boundary_in_another_system_cuts_them(cone):
    east = geopandas.GeoSeries([shapely.box(500, 0, 600, 100)], crs=UTM).to_crs(4326)
    assert isolines(cone, levels=5, boundary=east).length.sum() == pytest.approx(5 * numpy.pi, 1e-3)


def test_values_that_single_precision_would_flatten_are_warned_of():
    with pytest.warns(SkewmapWarning, match="subtract a constant"):
        isolines(1e9 + numpy.eye(3))


def test_a_level_array_has_no_lines():
    lines = isolines(numpy.ones((3, 3)))
    assert list(lines.columns) == ["level", "geometry"] and lines.empty


@pytest.mark.parametrize(
    ("array", "options", "words"),
    [
        ([1, 2, 3], {}, "rows and columns"),
        ([[1, 2], [3, 4]], {"interval": 0}, "interval"),
        ([[1, 2], [3, 4]], {"interval": 1e-9}, "levels"),
        ([[1, 2], [3, 4]], {"levels": [numpy.nan]}, "level"),
        ([[1, 2, 3]], {"x": [0, 1, 9]}, "evenly spaced"),
        ([[1, 2, 3]], {"x": [0, 1]}, "needs 3"),
        (xarray.DataArray(numpy.ones((2, 2, 2)), dims=("time", "y", "x")), {}, "one layer"),
    ],
)
def test_bad_input_is_named(array, options, words):
    with pytest.raises(ValueError, match=words):
        isolines(array, **options)


def test_small_rings_are_dropped_and_a_step_at_a_barrier_has_no_lines(cone):
    assert isolines(cone, levels=[3, 6], min_ring=8)["level"].tolist() == [6]
    step, wall = [[0, 1, 8, 9]] * 2, shapely.LineString([(1.5, -5), (1.5, 5)])
    assert isolines(step, levels=[0.5, 3, 6])["level"].tolist() == [0.5, 3, 6]
    assert isolines(step, levels=[0.5, 3, 6], barriers=wall)["level"].tolist() == [0.5]
    with pytest.raises(ValueError, match="blur the barriers"):
        isolines(step, barriers=wall, smooth=2)
