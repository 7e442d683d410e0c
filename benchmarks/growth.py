"""How time and memory grow on generated cities, from the size of Anaheim to ten times its links."""

import os
import time
import tracemalloc
from pathlib import Path

import numpy as np

import cndp
from cndp import draw

SIDES = (16, 22, 31, 40, 49)
# Every pair of origins is a commodity. So with ten times the origins there are a hundred times the commodities.
FAMILIES = {"commodities × 10": (38, 53, 75, 97, 120), "origins × 10": (38, 76, 152, 260, 380)}


def measure(net):
    """The least time of up to five runs, and the peak of allocated memory."""
    times = []
    while len(times) < 5 and sum(times) < 5:
        start = time.perf_counter()
        cndp.best_of_two(net)
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    cndp.best_of_two(net)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    ax = draw.axes("origins × links, relative to the smallest city", "relative to it", xscale="log", yscale="log")
    ax.plot([1, 100], [1, 100], ":", color="black", lw=1, label="in proportion")
    for (family, counts), color in zip(FAMILIES.items(), ("routing", "highlight")):
        rows = []
        for side, origins in zip(SIDES, counts):
            net = cndp.examples.city(side, zones=origins)
            rows.append((origins * len(net.edges), *measure(net)))
        size, *measured = (np.array(rows) / rows[0]).T
        print(f"{family}: from {rows[0]} to {rows[-1]}")
        for name, values, style in zip(("time", "memory"), measured, ("o-", "s--")):
            ax.plot(size, values, style, color=draw.COLORS[color], ms=4, label=f"{name}, {family}")
            print(f"  {name} grows like size^{np.polyfit(np.log(size), np.log(values), 1)[0]:.2f}", flush=True)
    ax.legend(frameon=False, fontsize=8.5)
    draw.show(ax, "").save(Path(__file__).parents[1] / "docs/growth.png")
