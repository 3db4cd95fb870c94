"""Synthetic points, and a scratch folder for each test."""

import subprocess
import sys

import numpy
import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def examples(scratch):
    subprocess.run([sys.executable, "-m", "skewmap", "example", "examples"], check=True)


@pytest.fixture
def xy():
    """In a square of 100 km, which in EPSG:32613 lies in New Mexico."""
    return numpy.random.default_rng(1).uniform(0, 1e5, (80, 2)) + numpy.array([5e5, 4e6])


@pytest.fixture
def values(xy):
    noise = numpy.random.default_rng(2).normal(0, 0.1, len(xy))
    return 3 + numpy.sin(xy[:, 0] / 2e4) * numpy.cos(xy[:, 1] / 3e4) + noise
