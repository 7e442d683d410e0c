"""How time and memory grow on generated cities, from the size of Anaheim to ten times its links and origins."""

import os
import time
import tracemalloc
from pathlib import Path

import numpy as np

import cndp
from cndp import draw

CITIES = [(16, 38), (22, 76), (31, 152), (40, 260), (49, 380)]  # side of the grid, and origins

if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    cndp.best_of_two(cndp.examples.city())
    rows = []
    for side, origins in CITIES:
        net = cndp.examples.city(side, zones=origins)
        start = time.perf_counter()
        cndp.best_of_two(net)
        seconds = time.perf_counter() - start
        tracemalloc.start()
        cndp.best_of_two(net)
        rows.append((origins * len(net.edges), seconds, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
        print(f"| {len(net.edges):,} | {origins} | {seconds:.2f} s | {rows[-1][2]:.0f} MB |", flush=True)
    size, seconds, memory = (np.array(rows) / rows[0]).T
    ax = draw.axes("origins × links, relative to Anaheim's size", "relative to the first", xscale="log", yscale="log")
    draw.curve(ax, size, size, "in proportion", "relaxation", at=4, ls=":", lw=1)
    for name, values, color, at in (("time", seconds, "routing", 12), ("memory", memory, "highlight", 45)):
        draw.curve(ax, size, values, name, color, at=at, side="se", marker="o")
        print(f"{name} grows like size^{np.polyfit(np.log(size), np.log(values), 1)[0]:.2f}")
    draw.show(ax, "").save(Path(__file__).parents[1] / "docs/growth.png")
