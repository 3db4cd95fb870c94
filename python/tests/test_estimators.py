"""The estimators, against SciPy, R gstat, scikit-learn and the command."""

import json
import pickle

import geopandas
import numpy
import pandas
import pytest
import shapely
import skewmap
from numpy.testing import assert_allclose
from scipy.interpolate import RBFInterpolator, griddata
from scipy.spatial import cKDTree
from skewmap import InverseDistance, Kriging, Linear, Nearest, Quadrangles, Regression, Spline
from sklearn.base import clone, is_regressor
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from sklearn.model_selection import GridSearchCV, LeaveOneOut, cross_val_predict, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from support import EXTENT, METHODS, ROOT, UTM, each_method

REFERENCES = ROOT / "fixtures/references"


@pytest.mark.parametrize("unit", [1e-6, 1, 1e5])
@pytest.mark.parametrize("count", [7, 6000])
def test_scipy_agrees_in_any_unit(unit, count):
    random = numpy.random.default_rng(3)
    xy, places = random.random((300, 2)) * unit, random.random((count, 2)) * unit
    values = random.normal(size=300)
    distances, nearest = cKDTree(xy).query(places, k=12)
    expected = {
        InverseDistance(neighbours=12, power=2, smooth=None): numpy.average(
            values[nearest], axis=1, weights=distances**-2
        ),
        Spline(lambda_=0): RBFInterpolator(xy / unit, values)(places / unit),
        Linear(): griddata(xy, values, places),
        Nearest(): values[nearest[:, 0]],
    }
    for method, theirs in expected.items():
        assert_allclose(method.fit(xy, values).predict(places), theirs, atol=1e-5, err_msg=method)


def test_gstat_agrees_on_estimates_and_errors():
    stations, targets = (pandas.read_csv(REFERENCES / f"{n}.csv") for n in ("stations", "targets"))
    stations[["x", "y"]] *= 1000
    targets[["x", "y"]] *= 1000
    for variogram, expected in json.loads((REFERENCES / "variograms.json").read_text()).items():
        model = Kriging(variogram=variogram).fit(stations, "value")
        estimates, errors = model.predict(targets, return_std=True)
        assert_allclose([*estimates, *errors**2], expected, atol=1e-6, err_msg=variogram)

    given = {"shape": "exponential", "nugget": 0.02, "sill": 0.08, "range": 9e4, "ratio": 1}
    model = Kriging(variogram=given, covariates=["slope"])
    model.fit(stations, "value", error_variance=1 / stations["weight"])
    expected = json.loads((REFERENCES / "r.json").read_text())["universal"]
    assert_allclose(model.predict(targets), expected, atol=1e-6)


def test_a_weighted_regression_is_scikit_learns(xy, values):
    area, weights = numpy.random.default_rng(4).uniform(1, 99, (2, len(xy)))
    theirs = LinearRegression().fit(numpy.log10(area)[:, None], values, weights)
    ours = Regression(covariates="log(area)").fit(numpy.column_stack([xy, area]), values, weights)
    assert_allclose(ours.coefficients_, [theirs.intercept_, *theirs.coef_])


@pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning")
@pytest.mark.parametrize(("method", "options"), METHODS.values(), ids=list(METHODS))
def test_the_command_gives_the_same_numbers(method, options, xy, values):
    table = pandas.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "head": values}).rename_axis("id")
    place = {"input_crs": UTM, "crs": UTM, "extent": EXTENT, "cell": "2km"}
    folder = skewmap.map(table, value_column="head", outputs="raster,stations", **place, **options)
    model = clone(method).set_params(crs=UTM).fit(table, "head")
    assert_allclose(model.grid("2km", extent=EXTENT), folder.raster, atol=1e-4)
    predicted = skewmap.align(folder.stations, table)["predicted"]
    assert_allclose(model.leave_one_out(), predicted.astype(float), atol=1e-4)


@pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning")
def test_the_command_gives_the_same_numbers_in_degrees(examples):
    gauges = pandas.read_csv("examples/synthetic/stations.csv")
    place = {"crs": "EPSG:4326", "extent": (-46, 29, -40, 35), "cell": "0.25deg"}
    for name, method in (("quadrangle", Quadrangles()), ("idw", InverseDistance())):
        folder = skewmap.map(gauges, value_column="true_skew", method=name, **place)
        model = method.set_params(crs=4326).fit(gauges, "true_skew")
        assert_allclose(model.grid(like=folder.raster), folder.raster, atol=1e-4)


@each_method
def test_a_pickle_and_a_clone_predict_alike(method, xy, values):
    model = clone(method).fit(xy, values)
    expected = model.predict(xy + 700, return_std=True)
    for copy in (pickle.loads(pickle.dumps(model)), clone(model).fit(xy, values)):
        assert_allclose(copy.predict(xy + 700, return_std=True), expected, rtol=1e-9)
    with pytest.raises(skewmap.NotFittedError, match="call fit first"):
        clone(model).predict(xy)


def test_scikit_learn_validates_searches_and_chains(xy, values):
    assert is_regressor(Spline())
    assert cross_val_score(Kriging(), xy, values, cv=3).min() > 0.7
    search = GridSearchCV(Spline(), {"lambda_": [1e9, 30]}, n_jobs=2).fit(xy, values)
    assert search.best_params_ == {"lambda_": 30}
    assert search.score(xy, values) == pytest.approx(r2_score(values, search.predict(xy)))
    assert make_pipeline(StandardScaler(), Spline()).fit(xy, values).score(xy, values) > 0.9


@pytest.mark.parametrize(
    "method",
    [InverseDistance(smooth=None), Spline(lambda_=5), Nearest(), Regression()],
    ids=repr,
)
def test_leave_one_out_is_refitting_in_the_order_given(method, xy, values):
    refitted = cross_val_predict(method, xy, values, cv=LeaveOneOut())
    assert_allclose(method.fit(xy, values).leave_one_out(), refitted, atol=1e-6)


def test_a_fitted_variogram_can_be_given_again(xy, values):
    model = Kriging(variogram="exponential,ratio=1").fit(xy, values)
    again = Kriging(variogram=model.variogram_).fit(xy, values)
    assert_allclose(again.predict(xy + 700), model.predict(xy + 700), rtol=1e-9)
    spline = Spline().fit(xy / 1e5, values)
    again = Spline(lambda_=spline.stiffness_).fit(xy / 1e5, values)
    assert_allclose(again.leave_one_out(), spline.leave_one_out(), rtol=1e-6)


def test_a_geodataframe_keeps_its_system(xy, values):
    layer = geopandas.GeoDataFrame({"head": values}, geometry=shapely.points(xy), crs=UTM)
    degrees = layer.to_crs(4326)
    planar = Spline(lambda_=5).fit(xy, values).predict(shapely.points(xy))
    assert_allclose(Spline(lambda_=5).fit(layer, "head").predict(degrees), planar, atol=1e-6)
    assert_allclose(Spline(lambda_=5, crs=UTM).fit(degrees, "head").predict(xy), planar, atol=1e-6)
    # In feet and on the sphere the distances are the same, but for the projections' scales.
    for other in (layer.to_crs(2258), degrees):
        assert_allclose(Spline(lambda_=5).fit(other, "head").predict(layer), planar, atol=2e-3)


def test_a_table_is_read_by_its_names():
    table = pandas.DataFrame({"lat": [60, 61], "lon": [1, 0], "v": [1, 0]})
    model = InverseDistance(power=2, smooth=None, crs="EPSG:4326").fit(table, "v")
    # At 60° north a degree of longitude is half one of latitude.
    assert_allclose(model.predict([(0, 60)]), [0.8], atol=1e-4)
    with pytest.warns(skewmap.SkewmapWarning, match="plain plane"):
        assert_allclose(model.set_params(crs=None).fit(table, "v").predict([(0, 60)]), [0.5])
