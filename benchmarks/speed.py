"""Time the equilibrium beside AequilibraE and tap-b, with all gaps checked by the same code."""

import itertools
import logging
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path

os.environ.update(AEQ_SHOW_PROGRESS="FALSE", TQDM_DISABLE="1")

import networkx as nx  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
from aequilibrae.matrix import AequilibraeMatrix  # noqa: E402
from aequilibrae.routing import Network  # noqa: E402
from aequilibrae.traffic import TrafficAssignment, TrafficClass  # noqa: E402
from aequilibrae.traffic.vdf import bpr  # noqa: E402

import cndp  # noqa: E402

NETWORKS = ("SiouxFalls", "Anaheim", "ChicagoSketch")
TAP_B = os.environ.get("TAP_B", "")


def with_positive_times(net: cndp.Network) -> tuple[cndp.Network, np.ndarray, np.ndarray]:
    """AequilibraE wants positive free-flow times, so all solvers get 1e-6 for 0. Returns the times and the B's too."""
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


def aequilibrae(net: cndp.Network, times: np.ndarray, b: np.ndarray, gap: float) -> tuple[float, np.ndarray]:
    """AequilibraE's time for `execute`, on all cores, and its flow."""
    zones = np.arange(1, max(max(trip[:2]) for trip in net.commodities) + 1)
    links = pd.DataFrame([edge[:2] for edge in net.edges], columns=["a_node", "b_node"])
    links = links.assign(link_id=links.index + 1, direction=1, modes="c", time=times, capacity=net.capacity, b=b)
    matrix = np.zeros((len(zones), len(zones)))
    for source, sink, demand in net.commodities:
        matrix[source - 1, sink - 1] = demand
    trips = AequilibraeMatrix(index=zones)
    trips["trips"] = matrix
    cars = TrafficClass(mode="c", cost="time", demand=trips, graph_options={"block_centroid_flows": bool(net.zones)})
    assignment = TrafficAssignment(
        network=Network(links, centroids=zones),
        classes=[cars],
        time_field="time",
        capacity_field="capacity",
        vdf=bpr,
        name_mapping={"alpha": "b", "beta": 4.0},
        algorithm="bfw",
    )
    start = time.perf_counter()
    results = assignment.execute(max_iterations=20_000, rgap=gap, log_specification=False)
    return time.perf_counter() - start, results["PCE_tot"].sort_index().to_numpy()


def tap_b(net: cndp.Network, times: np.ndarray, b: np.ndarray, gap: float) -> tuple[float, np.ndarray]:
    """The time on tap-b's own clock, which leaves out its first loading and its checks of the gap, and its flow."""
    zones, trips = max(max(trip[:2]) for trip in net.commodities), itertools.groupby(net.commodities, lambda c: c[0])
    files = {
        "net.tntp": [
            f"<NUMBER OF ZONES> {zones}\n<NUMBER OF NODES> {max(net.nodes)}\n<NUMBER OF LINKS> {len(net.edges)}",
            f"<FIRST THRU NODE> {max(net.zones, default=0) + 1}\n<END OF METADATA>",
            *(f"{e.tail} {e.head} {z} 0 {t} {k} 4 0 0 1 ;" for e, z, t, k in zip(net.edges, net.capacity, times, b)),
        ],
        "trips.tntp": [
            f"<NUMBER OF ZONES> {zones}\n<TOTAL OD FLOW> {sum(c.demand for c in net.commodities)}\n<END OF METADATA>",
            *(f"Origin {origin}\n" + "\n".join(f"{c.sink} : {c.demand};" for c in group) for origin, group in trips),
        ],
        "settings": [
            "<FILE PATH> ./\n<NETWORK FILE> net.tntp\n<TRIPS FILE> trips.tntp\n<FLOWS FILE> flows",
            f"<CONVERGENCE GAP> {gap}\n<MAX ITERATIONS> 1000\n<MAX RUN TIME> 600\n<NUMBER OF THREADS> 1",
        ],
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, lines in files.items():
            Path(folder, name).write_text("\n".join(lines) + "\n")
        log = subprocess.run([TAP_B, "settings"], cwd=folder, check=True, capture_output=True, text=True).stdout
        flow = re.findall(r"\) (\S+)", Path(folder, "flows").read_text())[: len(net.edges)]  # it may add links
    return float(re.findall(r"time ([\d.]+)", log)[-1]), np.array(flow, dtype=float)


def ours(net: cndp.Network, times: np.ndarray, b: np.ndarray, gap: float) -> tuple[float, np.ndarray]:
    start = time.perf_counter()
    flow = cndp.equilibrium(net, gap=gap).flow
    return time.perf_counter() - start, flow


def main() -> None:
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore")
    if not TAP_B:
        print("To time tap-b too, build https://github.com/spartalab/tap-b and set TAP_B to the program's full path.")
    print("| Network | Gap asked | Solver | Time | Its gap | Ratio to cndp |")
    for name in sys.argv[1:] or NETWORKS:
        problem = with_positive_times(cndp.datasets.load(name))
        for gap in (1e-4, 1e-6, 1e-12):
            counts = {ours: 9, tap_b: 9 if TAP_B else 0, aequilibrae: 9 if gap > 1e-12 else 0}
            runs = defaultdict(list)
            for turn, solver in itertools.product(range(9), counts):  # in turns, so that noise hits all alike
                if turn < counts[solver]:
                    runs[solver].append(solver(*problem, gap))
            medians = {solver: statistics.median(seconds for seconds, _ in each) for solver, each in runs.items()}
            for solver, median in medians.items():
                cells = f"{median:.3g} s | {true_gap(*problem, runs[solver][0][1]):.1e} | {median / medians[ours]:.2f}"
                print(f"| {name} | {gap:g} | {solver.__name__} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
