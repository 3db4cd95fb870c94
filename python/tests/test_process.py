"""How the engine shares its process: with threads, signals, forks and missing packages."""

import signal
import subprocess
import sys

import pytest

START = """
import numpy, skewmap
random = numpy.random.default_rng(0)
xy, values = random.random((3000, 2)), random.random(3000)
"""
# Only with the GIL released can the second thread print. The work itself would take many minutes.
INTERRUPTED = """
import threading
model = skewmap.Kriging(variogram="spherical,nugget=0.1,sill=1,range=0.5,ratio=1").fit(xy, values)
model.grid(cell=0.5, std_error=True)
threading.Timer(0.5, print, ["working"]).start()
try:
    model.grid(cell=1e-4, std_error=True)
except KeyboardInterrupt:
    print("stopped", model.predict(xy).size)
"""
FORKED = """
import os
model = skewmap.Spline(lambda_=1).fit(xy[:500], values[:500])
before = model.predict(xy)
if os.fork() == 0:
    print((model.predict(xy) == before).all(), flush=True)
    os._exit(0)
os.wait()
"""


def printed(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True, timeout=300).strip()


def test_other_threads_go_on_and_ctrl_c_stops_a_long_call():
    # A shell leaves Ctrl-C ignored for what it starts in the background.
    heed = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-uc", heed + START + INTERRUPTED]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "working\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped 3000\n"
        finally:
            child.kill()


def test_a_forked_process_can_use_the_engine():
    assert printed(START + FORKED) == "True"


def test_arrays_need_nothing_but_numpy():
    used = "skewmap.Kriging(crs=4326).fit(xy[:30], values[:30]).predict(xy)"
    others = "{'dask', 'geopandas', 'pandas', 'pyproj', 'scipy', 'shapely', 'sklearn', 'xarray'}"
    assert printed(f"{START}{used}; import sys; print({others} & set(sys.modules))") == "set()"


@pytest.mark.parametrize(
    ("package", "call"),
    [("xarray", "grid()"), ("dask", "grid(chunks=9)"), ("geopandas", "grid().pipe(skewmap.bands)")],
)
def test_a_missing_package_is_named(package, call):
    hide = f"import sys; sys.modules[{package!r}] = None"
    attempt = f"try: skewmap.Linear().fit(xy, values).{call}\nexcept ImportError as e: print(e)"
    assert f"Install it with: pip install {package}" in printed(hide + START + attempt)
