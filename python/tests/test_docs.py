"""The manual and the docstrings say what the package does."""

import doctest
import importlib
import pkgutil
import re

import matplotlib
import pytest
import skewmap
from support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning")


def test_the_manual_runs_as_written(examples):
    matplotlib.use("agg")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    exec("\n".join(blocks), names)
    assert names["lines"].crs == names["surface"].rio.crs
    assert (names["floods"]["q100"] > names["floods"]["q2"]).all()


def test_the_examples_in_the_docstrings_run():
    names = {name: getattr(skewmap, name) for name in skewmap.__all__}
    modules = [f"skewmap.{module.name}" for module in pkgutil.iter_modules(skewmap.__path__)]
    attempted = 0
    for module in map(importlib.import_module, ["skewmap", *modules]):
        results = doctest.testmod(module, globs=names)
        assert not results.failed
        attempted += results.attempted
    assert attempted > 30
