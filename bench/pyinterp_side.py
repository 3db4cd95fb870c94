"""pyinterp's inverse distance, in an environment of its own. Prints seconds; writes theirs.f32."""

import sys
import time

import numpy as np
import pyinterp
from harness import SIDE


def main() -> None:
    table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
    side = int(sys.argv[2])
    along = (np.arange(side) + 0.5) * SIDE / side
    nodes = np.stack(np.meshgrid(along, along[::-1]), axis=-1).reshape(-1, 2)
    start = time.perf_counter()
    tree = pyinterp.RTree3D()
    tree.packing(table[:, :2].copy(), table[:, 2].copy())
    values, _ = pyinterp.inverse_distance_weighting(tree, nodes, k=20, p=1, num_threads=0)
    print(time.perf_counter() - start)
    values.astype("<f4").tofile("theirs.f32")


if __name__ == "__main__":
    main()
