"""The best of 16 runs against one relaxation, taking turns on the same network."""

import statistics
import timeit

import cndp
from cndp import examples

NETWORKS = {
    "The three towns": examples.three_towns(),
    "The generated city": examples.city(),
    "Anaheim": cndp.datasets.load("Anaheim", 0.0002273),
    "Chicago Sketch": cndp.datasets.load("ChicagoSketch", 0.7929),
}


def seconds(method, net):
    """Up to the design's cost, which the best of many needs in order to choose."""
    return timeit.timeit(lambda: method(net).cost, number=1)


for name, net in NETWORKS.items():
    turns = [(seconds(cndp.relax, net), seconds(cndp.best_of_many, net)) for _ in range(15)]
    one, many = map(statistics.median, zip(*turns))
    print(f"| {name} | {1000 * one:.1f} ms | {1000 * many:.1f} ms | {many / one:.0f} |")
