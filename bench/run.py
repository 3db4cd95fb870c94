"""Runs the benchmarks named as arguments, or all, and prints their tables as Markdown."""

import sys

import arrays
import centroids
import growth
import gstat
import harness
import honesty
import hydrology
import peers
import reading
import scale
import surfaces
import terrain
import ungauged

PARTS = {
    "peers": peers.main,
    "arrays": arrays.main,
    "growth": growth.main,
    "reading": reading.main,
    "hydrology": hydrology.times,
    "scale": scale.main,
    "gstat": gstat.main,
    "surfaces": surfaces.main,
    "honesty": honesty.main,
    "terrain": terrain.main,
    "centroids": centroids.main,
    "ungauged": ungauged.main,
}

if __name__ == "__main__":
    chosen = sys.argv[1:] or list(PARTS)
    if not set(chosen) <= set(PARTS):
        sys.exit(f"The parts are: {' '.join(PARTS)}")
    harness.prepare()
    for part in chosen:
        PARTS[part]()
