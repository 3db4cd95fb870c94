"""Arrays of every kind are read as their numbers, or raise a ValueError."""

import contextlib
import tracemalloc

import numpy
import pandas
import pytest
import skewmap
from numpy.testing import assert_array_equal
from skewmap import InverseDistance, Kriging, Nearest, Spline
from sklearn.base import clone
from support import FAULT, each_method


def unaligned(array):
    return numpy.frombuffer(b"0" + array.tobytes(), offset=1).reshape(array.shape)


FORMS = {
    "float32": lambda array: array.astype("float32"),
    "integers": lambda array: array.astype("int32"),
    "big-endian": lambda array: array.astype(">f8"),
    "objects": lambda array: array.astype(object),
    "lists": lambda array: array.tolist(),
    "Fortran": numpy.asfortranarray,
    "strided": lambda array: array.repeat(3, axis=0)[::3],
    "backwards": lambda array: array[::-1].copy()[::-1],
    "unaligned": unaligned,
    "unmasked": numpy.ma.array,
    "nullable": lambda array: pandas.DataFrame(array).astype("Int64"),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=list(FORMS))
def test_every_form_gives_the_same(form, xy, values):
    xy, values = xy.round(), (values * 100).round()
    expected = Spline().fit(xy, values).predict(xy + 9)
    assert_array_equal(Spline().fit(form(xy), form(values)).predict(form(xy + 9)), expected)
    cells = values.reshape(8, 10)
    assert skewmap.bands(form(cells), 50).equals(skewmap.bands(cells, 50))


def test_places_keep_their_shape_and_unknown_ones_get_nan(xy, values):
    model = Nearest().fit(xy, values)
    assert_array_equal(model.predict(xy.reshape(8, 10, 2)), values.reshape(8, 10))
    assert model.predict([]).shape == (0,)
    places = numpy.ma.array(xy[:4].copy())
    places[0, 0], places[1, 1], places[2, 0] = numpy.nan, numpy.inf, numpy.ma.masked
    assert_array_equal(model.predict(places), [numpy.nan] * 3 + [values[3]])


def test_a_change_to_the_arrays_does_not_reach_the_model(xy, values):
    model = Nearest().fit(xy, values)
    expected = model.grid(cell=5000)
    xy[:], values[:] = 0, 0
    assert model.grid(cell=5000).equals(expected)


def test_numpy_makes_no_copy_of_a_raster_to_trace_it():
    cells = numpy.add.outer(*numpy.arange(2000, dtype="float32").reshape(2, -1))
    skewmap.isolines(cells[:2])
    tracemalloc.start()
    assert len(skewmap.isolines(cells, levels=[2000.5])) == 1
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < cells.nbytes / 8


XY = [(0, 0), (4, 0), (0, 4), (4, 4)]
REFUSED = [
    (Spline(), XY, [1, 2, numpy.nan, 4], "value of point 2 is NaN"),
    (Spline(), XY, numpy.ma.masked_equal([1, 2, 3, 4], 2), "value of point 1 is NaN, masked"),
    (Spline(), [(0, 0), (1, numpy.inf)], [1, 2], "y of point 1"),
    (Spline(), XY, [1, 2, 3], "4 .* 3"),
    (Spline(), numpy.transpose(XY), [1, 2, 3, 4], r"shape \(2, 4\)"),
    (Spline(), [(0, 0), (1,)], [1, 2], "array of numbers"),
    (Spline(), XY, ["a", "b", "c", "d"], "real numbers"),
    (Spline(), XY, [1j, 2, 3, 4], "real numbers"),
    (Spline(), [], [], "point"),
    (Spline(lambda_=-1), XY, [1, 2, 3, 4], "lambda_ is -1"),
    (Spline(transform="log"), XY, [1, 0, 3, 4], "logarithm"),
    (Spline(crs=4326), [(0, 0), (0, 95), (1, 1)], [1, 2, 3], "95"),
    (Spline(crs="Mars"), XY, [1, 2, 3, 4], "crs is unknown"),
    (Spline(barriers=FAULT), XY, [1, 2, 3, 4], "nowhere near"),
    (InverseDistance(neighbours=0), XY, [1, 2, 3, 4], "neighbours is 0"),
    (InverseDistance(radius="5 leagues"), XY, [1, 2, 3, 4], "5 leagues"),
    (InverseDistance(radius=5, crs=4326), XY, [1, 2, 3, 4], "needs its unit"),
    (Kriging(variogram="cubic"), XY, [1, 2, 3, 4], "cubic"),
    (Kriging(variogram={"psill": 1}), XY, [1, 2, 3, 4], "its parts are"),
    (Kriging(covariates=["height"]), XY, [1, 2, 3, 4], "x, y, height"),
]


@pytest.mark.parametrize(("method", "xy", "values", "words"), REFUSED)
def test_bad_input_is_named(method, xy, values, words):
    with pytest.raises(ValueError, match=words):
        method.fit(xy, values)


@each_method
def test_odd_points_give_numbers_or_a_value_error(method, xy):
    """A panic is no Exception, so it would pass through here."""
    random = numpy.random.default_rng(5)
    layouts = [xy[:1], xy[:2], xy[[0] * 9], xy[:9] * [1, 0], xy[:9] * 1e300, xy[:9] * 1e-300]
    layouts += [xy[[0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8]], xy[:12]]
    finished = 0
    for places in layouts:
        for size in (0, 1, 1e300):
            with contextlib.suppress(ValueError):
                model = clone(method).fit(places, 1 + size * random.random(len(places)))
                assert len(model.leave_one_out()) == len(places)
                model.predict(places, return_std=True)
                model.grid(cell=2e4, std_error=True)
                finished += 1
                model.predict([(1e300, -1e300)])
    assert finished
