"""A sweep over capacities, with each equilibrium started from the one before and started afresh, taking turns."""

import statistics
import time

import numpy as np

import cndp

NETWORKS = {"Sioux Falls": "SiouxFalls", "Anaheim": "Anaheim", "Chicago Sketch": "ChicagoSketch"}


def seconds(net, factors, is_warm):
    """For all but the first, which has no design to start from."""
    design = cndp.equilibrium(net)
    started = time.perf_counter()
    for factor in factors:
        design = cndp.equilibrium(net, factor * net.capacity, start=design if is_warm else None)
    return time.perf_counter() - started


for title, name in NETWORKS.items():
    net = cndp.datasets.load(name)
    for step in (0.01, 0.1):
        factors = 1 + step * np.arange(1, 6)
        turns = [(seconds(net, factors, False), seconds(net, factors, True)) for _ in range(3)]
        cold, warm = map(statistics.median, zip(*turns))
        print(f"| {title} | {step:.0%} | {cold:.2g} s | {warm:.2g} s | {cold / warm:.1f} |", flush=True)
