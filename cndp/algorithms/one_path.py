"""One commodity and one total budget: some optimal design is a single path, and a table of rounded times finds it."""

from collections import deque

import numpy as np

from .._engine import Array, Arrays, bisect, wardrop_flow
from .._engine.latency.latencies import Latencies
from .._engine.programmes.total_budget import relax_under_total
from .._engine.sharing import cheapest_shares
from ..design import BudgetedDesign, Design, bushes_of
from ..network import Network, arrays_of
from .best_of_two import cheapest

GUARANTEE = 1.01
EFFORT = 2_500_000  # arcs times steps, in one table. A hundred two-way edges in a row need 2,450,000.
BLOCK = 20_000  # bills are worked out so many at a time, which fit the processor's cache


def on_one_path(design: Design, money: float) -> Design:
    """A design within 1% of the optimum, and no worse than the given one.

    Each table leaves the cost at most `slack` above the lower bound. Rough tables come first, since the length of a
    fine one grows with the cost. On a large network, EFFORT ends the search early, with a weaker guarantee.
    """
    net = design.network
    arrays = arrays_of(net)
    demand = float(arrays.demand.sum())
    hops = min(arrays.graph.size - 1, len(net.edges))  # the most edges that a path can have
    finest = hops * len(arrays.graph.edge) / EFFORT  # the least slack, as a share of the cost
    best = design
    bound = design.lower_bound
    while best.cost > GUARANTEE * bound and finest < 1:
        wanted = 0.0099 * bound if best.cost < 1.2 * bound else best.cost / 10
        slack = max(wanted, finest * best.cost)
        step = slack / (hops * demand)  # each edge's time is rounded up to a multiple of this
        times = np.arange(0, (best.cost + slack) / demand, step)
        path, steps = quickest_path(arrays, times, money)
        bound = max(bound, demand * steps * step - slack)
        if path:
            best = cheapest(best, _built(net, path, money))
        if slack > wanted:
            break
    bound = min(bound, best.cost)
    proved = max(GUARANTEE, best.cost / bound) if bound else GUARANTEE
    guarantee = min(proved, design.guarantee or proved)
    return BudgetedDesign(net, best.capacity, bushes_of(best), guarantee, bound, method="budgeted")


def quickest_path(arrays: Arrays, times: Array, money: float) -> tuple[list[int], int]:
    """The edges of a path that the money can bring to the least of the evenly spaced `times`, and that time's place.

    If there is none, the path is empty and the place lies beyond the end. As in the method of Bellman and Ford, a node
    whose row has improved waits for its turn to pass that on.
    """
    graph = arrays.graph
    trip = arrays.demand.argmax()
    bills = _bills(arrays, times, money)
    least = np.full((graph.size, len(times)), np.inf)  # the least money that reaches each node in each time
    last_arc = np.full(least.shape, -1)
    steps_before = np.zeros(least.shape, dtype=int)  # those that were taken before that arc
    least[graph.source[trip]] = 0
    arcs_out = graph.arcs_out()
    waiting = deque([graph.source[trip]])
    while waiting:
        tail = waiting.popleft()
        for arc in arcs_out[tail]:
            head = graph.head[arc]
            bill, steps = cheapest_shares(least[tail], bills[graph.edge[arc]])
            better = (bill < least[head]) & (bill <= money)
            least[head, better] = bill[better]
            last_arc[head, better] = arc
            steps_before[head, better] = steps[better]
            if better.any() and head not in waiting:
                waiting.append(head)

    node = graph.sink[trip]
    all_steps = int(np.count_nonzero(np.isinf(least[node])))  # the times that are out of reach come first
    path = []
    left = all_steps
    while all_steps < len(times) and node != graph.source[trip]:
        arc = last_arc[node, left]
        path.append(int(graph.edge[arc]))
        left = steps_before[node, left]
        node = graph.tail[arc]
    return path, all_steps


@np.errstate(all="ignore")
def _bills(arrays: Arrays, times: Array, money: float) -> Array:
    """For each edge and time t, what it costs to carry the demand in t: dℓ/S⁻¹(t), or infinity beyond the `money`."""
    latencies = arrays.latencies
    scale = arrays.demand.sum() * arrays.price
    lowest = np.minimum(scale / money, latencies.end)  # the load that all of the money buys
    highest = np.maximum(latencies.inverse(np.full(len(scale), times[-1])), lowest)
    bills = []
    for block in np.array_split(times[:, None], 1 + len(times) * len(scale) // BLOCK):
        loads = _loads(latencies, block, lowest, np.where(scale > 0, highest, 0))
        bills.append(np.where(block >= latencies(lowest), np.where(scale > 0, scale / loads, 0), np.inf))
    return np.vstack(bills).T.copy()


def _loads(latencies: Latencies, times: Array, low: Array, high: Array) -> Array:
    """For each of a column of times, the highest load between `low` and `high` at which each edge keeps it."""
    for_each_time = (len(times), 1)
    return bisect(lambda x: latencies(x) <= times, np.tile(low, for_each_time), np.tile(high, for_each_time))


def _built(net: Network, path: list[int], money: float) -> Design:
    """This path with the best capacities that the money buys. Permanent edges beside it cannot make it slower."""
    arrays = arrays_of(net)
    trips = [trip for trip in net.commodities if trip.demand > 0]
    alone = Network([net.edges[e] for e in path], trips, net.directed)
    capacity = np.where(arrays.permanent, np.inf, 0)
    capacity[path], _ = relax_under_total(arrays_of(alone), money)
    return BudgetedDesign(net, capacity, wardrop_flow(arrays, capacity))
