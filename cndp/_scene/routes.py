"""A commodity's routes, lit up on the map and listed with their times."""

import functools
import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from .. import Design, Network
from ..design import Route
from .marks import Mark, counted, figures, group, line, text
from .roads import Course, cars

COLORS = ("highlight", "sky", "improve")
MOST_EDGES = 12  # up to here, a list of routes includes those that nobody takes


def trip_name(net: Network, k: int) -> str:
    source, sink, _ = net.commodities[k]
    return f"{source} → {sink}"


def route_name(route: Route) -> str:
    return " → ".join(map(str, route.nodes))


@functools.lru_cache(maxsize=256)
def _all_paths(ends: tuple[Any, ...], directed: bool, source: Hashable, sink: Hashable) -> list[Any]:
    """The simple paths, as lists of (tail, head, number)."""
    arcs = [(tail, head, e) for e, (tail, head) in enumerate(ends)]
    if not directed:
        arcs += [(head, tail, e) for tail, head, e in arcs]

    def onward(path: list[Any], nodes: list[Hashable]) -> Iterator[list[Any]]:
        if nodes[-1] == sink:
            yield path
            return
        for tail, head, e in arcs:
            if tail == nodes[-1] and head not in nodes:
                yield from onward([*path, (tail, head, e)], [*nodes, head])

    return list(onward([], [source]))


def routes_of(design: Design, used: Sequence[Route], k: int) -> list[Route]:
    """Commodity k's routes: those that are used, and then the quickest open ones that are not, up to three in all.

    Their latencies include their tolls.
    """
    net = design.network
    source, sink, demand = net.commodities[k]
    toll = design.toll
    routes = [route for route in used if route.commodity == k and route.flow > 1e-7 * demand]
    routes = [route._replace(latency=route.latency + toll[list(route.edges)].sum()) for route in routes]
    if len(net.edges) > MOST_EDGES:
        return routes
    unused = []
    for path in _all_paths(tuple(edge[:2] for edge in net.edges), net.directed, source, sink):
        nodes = (source, *(head for _, head, _ in path))
        edges = tuple(e for _, _, e in path)
        time = float(sum(design.latency[e] + toll[e] for e in edges))
        is_new = all(route.edges != edges for route in routes)
        if is_new and time < float("inf") and net.zones.isdisjoint(nodes[1:-1]):
            unused.append(Route(k, nodes, edges, 0, time))
    unused.sort(key=lambda route: route.latency)
    return routes + unused[: max(len(COLORS) - len(routes), 0)]


def _colored(routes: Sequence[Route]) -> list[tuple[Route, str]]:
    """Used routes have colours. The last colour serves for all that remain."""
    colors = itertools.chain(COLORS, itertools.repeat(COLORS[-1]))
    return [(route, color if route.flow else "wire") for route, color in zip(routes, colors)]


def lights(routes: Sequence[Route], roads: Sequence[Course], width: float, **behaviour: Any) -> Mark:
    """Bands under the used routes. Each is narrower than the last, so that a shared road shows them all."""
    bands = []
    for i, (route, color) in enumerate(_colored(routes)):
        if route.flow:
            lines = [line(roads[e].points(), color, width * (1 - 0.18 * min(i, 2))) for e in route.edges]
            bands.append(group(*lines, opacity=0.5, stroke_linecap="round"))
    return group(*bands, **behaviour)


def listing(routes: Sequence[Route], corner: complex, width: float, minded: str = "time", **behaviour: Any) -> Mark:
    """Three lines at most, each with a route's nodes, its flow, and what drivers mind, which is time and any tolls."""
    flows_end = width - 50 - 6.5 * len(minded)
    marks = []
    for i, (route, color) in enumerate(_colored(routes)[: len(COLORS)]):
        name = route_name(route)
        flow = route.flow
        time = figures(route.latency)
        if len(name) > (flows_end - 89) / 6.5:
            name = counted(len(route.edges), "road")
        if i == len(COLORS) - 1 and len(routes) > len(COLORS):
            name = f"{len(routes) - i} others"
            flow = sum(other.flow for other in routes[i:])
            times = sorted(other.latency for other in routes[i:])
            time = figures(times[0])
            if figures(times[-1]) != time:
                time += f"–{figures(times[-1])}"
        start = corner + 16j * i
        ink = "ink" if flow else "grey"
        marks.append(line([start, start + 14], color, 8, opacity=0.7))
        marks.append(text(start + 20, name, ink, 12, "e"))
        marks.append(text(start + flows_end, f"flow {figures(flow)}" if flow else "unused", ink, 12, "w"))
        marks.append(text(start + width, f"{minded} {time}", ink, 12, "w", font_weight="bold"))
    return group(*marks, **behaviour)


def _streams(design: Design) -> dict[tuple[int, bool], float]:
    """The flow on each road from its tail to its head (True), and the other way."""
    if design.network.directed:
        return {(e, True): v for e, v in enumerate(design.flow.tolist())}
    flows: dict[tuple[int, bool], float] = {}
    for route in design.routes():
        for start, e in zip(route.nodes, route.edges):
            forward = start == design.network.edges[e].tail
            flows[e, forward] = flows.get((e, forward), 0) + route.flow
    return flows


def traffic(design: Design, roads: Sequence[Course], flow: float, time: float) -> list[Mark]:
    """Cars on each road, in each direction that is used. `flow` counts as busy, and `time` as slow."""
    flows = _streams(design)
    marks = []
    for (e, forward), amount in sorted(flows.items()):
        points = roads[e].points()
        if (e, not forward) in flows:  # two streams keep to their right
            shift = -3.5 * roads[e].left if forward else 3.5 * roads[e].left
            points = [point + shift for point in points]
        if amount > 1e-6 * flow:
            stream = cars(points if forward else points[::-1], amount / flow, design.latency[e] / time)
            marks.append(stream | {"key": f"cars {e} {forward}"})
    return marks
