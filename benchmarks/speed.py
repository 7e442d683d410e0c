"""Time the equilibrium beside AequilibraE's biconjugate Frank-Wolfe, with both gaps checked by the same code."""

import logging
import os
import statistics
import sys
import time
import warnings

os.environ.update(AEQ_SHOW_PROGRESS="FALSE", TQDM_DISABLE="1")

import networkx as nx  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
from aequilibrae.matrix import AequilibraeMatrix  # noqa: E402
from aequilibrae.paths import Graph, TrafficAssignment, TrafficClass  # noqa: E402

import cndp  # noqa: E402

NETWORKS = ("SiouxFalls", "Anaheim", "ChicagoSketch")


def with_positive_times(net: cndp.Network) -> tuple[cndp.Network, np.ndarray, np.ndarray]:
    """AequilibraE wants positive free-flow times, so both solvers get 1e-6 for 0. Returns the times and the B's too."""
    times = np.array([float(str(edge.latency).partition("*")[0]) for edge in net.edges])
    if not all(str(edge.latency).endswith("(1 + 0.15*x^4.0)") for edge, t in zip(net.edges, times) if t):
        raise ValueError("This benchmark expects the standard BPR function on every link.")
    edges = [edge if t else edge._replace(latency=1e-6) for edge, t in zip(net.edges, times)]
    same = cndp.Network(edges, net.commodities, capacity=net.capacity, zones=net.zones)
    return same, np.maximum(times, 1e-6), np.where(times > 0, 0.15, 0)


def true_gap(net: cndp.Network, times: np.ndarray, b: np.ndarray, flow: np.ndarray) -> float:
    """The relative gap of an edge flow, by networkx."""
    latency = times * (1 + b * (flow / net.capacity) ** 4)
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(
        (("exit", tail) if tail in net.zones else tail, head, t) for (tail, head, *_), t in zip(net.edges, latency)
    )
    distance = {
        source: nx.single_source_dijkstra_path_length(graph, ("exit", source) if source in net.zones else source)
        for source in {trip.source for trip in net.commodities}
    }
    return 1 - sum(demand * distance[source][sink] for source, sink, demand in net.commodities) / (flow @ latency)


def peer(net: cndp.Network, times: np.ndarray, b: np.ndarray, gap: float) -> tuple[float, np.ndarray]:
    """AequilibraE's time for the assignment alone, on all cores, and its flow."""
    zones = np.arange(1, max(max(trip[:2]) for trip in net.commodities) + 1)
    links = pd.DataFrame([edge[:2] for edge in net.edges], columns=["a_node", "b_node"])
    graph = Graph()
    graph.network = links.assign(
        link_id=links.index + 1, direction=1, time=times, capacity=net.capacity, b=b, power=4.0
    )
    graph.prepare_graph(zones)
    graph.set_graph("time")
    graph.set_blocked_centroid_flows(bool(net.zones))
    trips = AequilibraeMatrix()
    trips.create_empty(zones=len(zones), matrix_names=["trips"], memory_only=True)
    trips.index[:], trips.matrices[:] = zones, 0
    for source, sink, demand in net.commodities:
        trips.matrices[source - 1, sink - 1, 0] = demand
    trips.computational_view(["trips"])
    assignment = TrafficAssignment()
    assignment.set_classes([TrafficClass("cars", graph, trips)])
    assignment.set_vdf("BPR")
    assignment.set_vdf_parameters({"alpha": "b", "beta": "power"})
    assignment.set_capacity_field("capacity")
    assignment.set_time_field("time")
    assignment.set_algorithm("bfw")
    assignment.max_iter, assignment.rgap_target = 20_000, gap
    start = time.perf_counter()
    assignment.execute()
    return time.perf_counter() - start, assignment.results()["PCE_tot"].sort_index().to_numpy()


def ours(net: cndp.Network, gap: float) -> tuple[float, np.ndarray]:
    start = time.perf_counter()
    flow = cndp.equilibrium(net, gap=gap).flow
    return time.perf_counter() - start, flow


def main() -> None:
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore")
    print("| Network | Gap asked | cndp | its gap | AequilibraE | its gap | Ratio |")
    for name in sys.argv[1:] or NETWORKS:
        net, times, b = with_positive_times(cndp.datasets.load(name))
        for gap, peer_runs in ((1e-4, 3), (1e-6, 1 if name == "ChicagoSketch" else 3), (1e-12, 0)):
            cells, medians = [], []
            theirs = [peer(net, times, b, gap) for _ in range(peer_runs)]
            for runs in filter(None, ([ours(net, gap) for _ in range(7)], theirs)):
                medians.append(statistics.median(seconds for seconds, _ in runs))
                cells += [f"{medians[-1]:.3g} s", f"{true_gap(net, times, b, runs[0][1]):.1e}"]
            cells += [f"{medians[1] / medians[0]:.1f}"] if theirs else [""] * 3
            print(f"| {name} | {gap:g} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
