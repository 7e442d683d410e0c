"""What a slider waits for: the fixed cost of one equilibrium on a small network."""

import statistics
import timeit

import cndp
from cndp import examples

NETWORKS = {
    "Braess's five edges, with a shortcut of capacity 1": examples.braess(shortcut=1),
    "The same, with the shortcut closed": examples.braess(shortcut=0),
    "With twice the demand, and latencies of degree 4": examples.rescaled(examples.braess(2, shortcut=1), degree=4),
    "The generated city, with 120 edges": examples.city(),
    "Sioux Falls": cndp.datasets.load("SiouxFalls"),
}

for name, net in NETWORKS.items():
    times = timeit.repeat(lambda net=net: cndp.equilibrium(net), number=1, repeat=201)
    print(f"| {name} | {1000 * statistics.median(times):.1f} ms |")
