"""One gauge from an array of peaks, against PeakFQ, SciPy and the command."""

import numpy
import pandas
import pytest
import skewmap
from numpy.testing import assert_allclose
from scipy import stats
from skewmap import flood_frequency
from support import ROOT

REFERENCE = ROOT / "fixtures/peakfq-reference"
PEAKS = (10 ** numpy.random.default_rng(6).normal(3, 0.3, 40)).round()


def peaks_of(station):
    cards = (REFERENCE / "gauges.wat").read_text().splitlines()
    own = [card for card in cards if card.startswith(f"3{station}")]
    rows = [(station, int(card[16:20]), float(card[24:31]), card[31:].strip()) for card in own]
    return pandas.DataFrame(rows, columns=["id", "water_year", "peak", "code"])


def test_peakfq_agrees_on_a_gauge_with_low_outliers():
    expected = pandas.read_csv(REFERENCE / "expected.csv").iloc[1]
    gauge = flood_frequency(peaks_of("09980002")["peak"], regional_skew=0.03, regional_mse=0.3**2)
    skews = [gauge.skew, gauge.weighted_skew]
    assert_allclose(skews, expected[["skew_site", "skew_final"]].tolist(), atol=6e-4)
    flood = gauge.floods.loc[100, ["flow", "lower", "upper"]]
    assert_allclose(flood, expected[["q100", "lower100", "upper100"]].tolist(), rtol=0.003)


def test_plain_moments_are_scipys():
    logs = numpy.log10(PEAKS)
    curve = stats.pearson3(stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))
    gauge = flood_frequency(PEAKS, at_site="moments", return_periods=[1.5, 100])
    assert_allclose(gauge.floods["flow"], 10 ** curve.isf([1 / 1.5, 0.01]), rtol=1e-6)


@pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning")
@pytest.mark.parametrize("at_site", ["b17b", "b17c"])
@pytest.mark.parametrize("station", ["09980003", "09980022"], ids=["zeros", "historic"])
def test_the_command_gives_the_same_numbers(station, at_site):
    peaks = peaks_of(station)
    options = {"at_site": at_site, "regional_skew": -0.2, "regional_mse": 0.1, "confidence": 0.8}
    row = skewmap.apply(peaks, **options).iloc[0]
    gauge = flood_frequency(*peaks[["peak", "water_year", "code"]][::-1].T.values, **options)
    for name in ("years", "skew", "skew_mse", "weighted_skew"):
        assert getattr(gauge, name) == pytest.approx(row[name], abs=1e-4), name
    flood = gauge.floods.loc[100, ["flow", "lower", "upper"]]
    assert_allclose(flood, row[["q100", "q100_lower", "q100_upper"]].tolist(), rtol=1e-3)


def test_a_peak_that_is_left_out_is_named():
    with pytest.warns(skewmap.SkewmapWarning, match="1 of the peaks"):
        gauge = flood_frequency(PEAKS, range(1950, 1990), [6.0] + [numpy.nan] * 39)
    assert list(gauge.peaks_left_out) == [1950]
    assert gauge.skew == flood_frequency(PEAKS[1:]).skew


@pytest.mark.parametrize(
    ("peaks", "options", "words"),
    [
        (PEAKS[:5], {}, "10"),
        ([-1, *PEAKS], {}, "-1"),
        ([7] * 20, {}, "."),
        (PEAKS, {"years": [1950] * 40}, "1950"),
        (PEAKS, {"codes": ["Z"] * 40}, "Z"),
        (PEAKS, {"regional_skew": 0}, "regional_mse"),
        (PEAKS, {"return_periods": [0.01]}, "0.01"),
        (PEAKS, {"confidence": 90}, "90"),
        (PEAKS, {"at_site": "gev"}, "gev"),
    ],
)
def test_bad_input_is_named(peaks, options, words):
    with pytest.raises(ValueError, match=words):
        flood_frequency(peaks, **options)
