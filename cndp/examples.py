"""Small named networks, and seeded generators of larger ones."""

import itertools
import math
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ._engine import InputError, amount, excerpt, power_text, whole_number
from .network import Network, arrays_of
from .theory.fan import fan_of

__all__ = [
    "braess",
    "bypass",
    "city",
    "fan",
    "harker_friesz",
    "pigou",
    "random_network",
    "rescaled",
    "star",
    "three_towns",
    "valley",
]


def pigou(latency: str = "x") -> Network:
    """Two parallel roads: a wide one that always takes 1, and a narrow one of capacity 1.

    See Chapter 1.

    Parameters
    ----------
    latency
        That of the narrow road.

    Returns
    -------
    Network
        With a demand of 1.

    Examples
    --------
    >>> import cndp
    >>> cndp.equilibrium(cndp.examples.pigou()).flow.round(4)
    array([0., 1.])
    """
    edges = [("s", "t", 1, 0), ("s", "t", latency, 1)]
    return Network(edges, [("s", "t", 1)], capacity=[math.inf, 1], positions={"s": (0, 0), "t": (3, 0)})


def braess(demand: float = 1, shortcut: float = math.inf) -> Network:
    """Braess's network, in which a shortcut makes every trip slower.

    See Chapter 1.

    Parameters
    ----------
    demand
        The traffic from s to t.
    shortcut
        The shortcut's capacity. 0 closes it.

    Returns
    -------
    Network
        With capacities. Its last edge is the shortcut.

    Examples
    --------
    >>> import cndp
    >>> [round(cndp.equilibrium(cndp.examples.braess(shortcut=z)).routing_cost, 4) for z in (0, float("inf"))]
    [1.5, 2.0]
    """
    edges = [("s", "a", "x", 1), ("a", "t", 1, 0), ("s", "b", 1, 0), ("b", "t", "x", 1), ("a", "b", "x", 0)]
    positions = {"s": (0, 0), "a": (1.6, 1), "b": (1.6, -1), "t": (3.2, 0)}
    return Network(edges, [("s", "t", demand)], capacity=[1, math.inf, math.inf, 1, shortcut], positions=positions)


def three_towns() -> Network:
    """The book's running example: two costly town roads, and a ring road that is long but cheap to build.

    See Chapter 2.

    Returns
    -------
    Network
        Its edges are A → B, B → C and the ring road A → C.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.relax(cndp.examples.three_towns()).cost, 6)
    30.0
    """
    edges = [("A", "B", "x", 4), ("B", "C", "x", 4), ("A", "C", "5 + x", 1)]
    commodities = [("A", "B", 2), ("B", "C", 2), ("A", "C", 2)]
    return Network(edges, commodities, positions={"A": (0, 0), "B": (1.6, 1.7), "C": (3.2, 0)})


def valley() -> Network:
    """Four villages whose people all work in the town t.

    See Chapter 3.

    Returns
    -------
    Network
        All its commodities share their sink.

    Examples
    --------
    >>> import cndp
    >>> {trip.sink for trip in cndp.examples.valley().commodities}
    {'t'}
    """
    edges = [
        ("a", "b", "1 + x", 1),
        ("a", "c", "2 + x", 1),
        ("b", "c", "x", 0.25),
        ("b", "d", "2 + x", 1),
        ("c", "t", "2 + x", 4),
        ("d", "t", "1 + x", 1),
        ("c", "d", "x", 2.25),
    ]
    positions = {"a": (0, 0), "b": (1.2, 1), "c": (1.8, -1), "d": (3, 1), "t": (4.2, 0)}
    return Network(edges, [("a", "t", 2), ("b", "t", 1), ("c", "t", 2), ("d", "t", 1)], positions=positions)


def bypass(demand: float = 0.4421, latency: float = 1.5969, degree: float = 1) -> Network:
    """A road x^Δ with a unit demand of its own, and a second demand that may join it or take a free bypass.

    The defaults give the worst case of the best of two for affine latencies. See Chapter 11.

    Parameters
    ----------
    demand
        The second demand.
    latency
        The time of the bypass.
    degree
        The road's Δ.

    Returns
    -------
    Network
        Its edges are the road, the ramp and the bypass.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.best_of_two(cndp.examples.bypass()).ratio, 3)
    1.185
    """
    degree = amount(degree, "The degree", positive=True)
    edges = [("s", "t", power_text(0, 1, degree), degree), ("o", "s", 0, 0), ("o", "t", latency, 0)]
    return Network(edges, [("s", "t", 1), ("o", "t", demand)], positions={"o": (0, 0), "s": (1.3, 1.5), "t": (3.2, 0)})


def fan(towns: int, degree: float = 1) -> Network:
    """A road x^Δ, and towns that each have a ramp onto it and a free bypass.

    As the number of towns grows, its optimum over its lower bound tends to the limit of
    `LatencyClass.best_of_many_guarantee`. See Chapter 14.

    Parameters
    ----------
    towns
        Their number.
    degree
        The Δ of the latencies.

    Returns
    -------
    Network
        The edges are the road, the bypasses and the ramps, and each has a commodity between its ends. That of a ramp
        keeps it open and quick.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.optimum(cndp.examples.fan(1)).ratio, 6)  # 16/15
    1.066667
    """
    numbers = fan_of(towns, degree)
    names = [f"o{i}" for i in range(1, numbers.towns + 1)]
    edges = numbers.edges() + [(name, "s", numbers.latency, 0) for name in names]
    commodities = numbers.commodities() + [(name, "s", numbers.crowd) for name in names]
    positions = {name: (2.6, 2.7 * i / len(names)) for i, name in enumerate(names, 1)}
    return Network(edges, commodities, positions={"s": (0, 0), "t": (5.2, 0), **positions})


def star(pairs: Iterable[tuple[Hashable, Hashable, int]], degree: float = 1) -> Network:
    """The fan's counterpart with two-way roads: spokes x^Δ around the node "hub", and free bypasses between leaves.

    A pair of colour i has a bypass that takes twice as long as that of the fan's town i. With N leaves, these pairs
    share N/2 times that town's demand equally. See Chapter 17.

    Parameters
    ----------
    pairs
        Tuples (leaf, leaf, colour), with the colours 1 to n.
    degree
        The Δ of the latencies.

    Returns
    -------
    Network
        The edges are the spokes and then the bypasses, and each has a commodity between its ends. The leaves are in the
        order in which `pairs` first names them.

    Examples
    --------
    >>> import cndp
    >>> cndp.examples.star([("a", "b", 1), ("b", "c", 1)])
    <Network: 4 nodes, 5 edges, 5 commodities>
    """
    rows = [_pair(row) for row in pairs]
    count = Counter(colour for _, _, colour in rows)
    if sorted(count) != list(range(1, len(count) + 1)) or not rows:
        raise InputError(f"The colours must be 1, 2, 3 and so on, with none left out, not {excerpt(sorted(count))}.")
    numbers = fan_of(len(count), degree)
    leaves = list(dict.fromkeys(leaf for row in rows for leaf in row[:2]))
    edges: list[tuple[Hashable, Hashable, str | float, float]] = []
    commodities: list[tuple[Hashable, Hashable, float]] = []
    positions: dict[Hashable, tuple[float, float]] = {"hub": (0, 0)}
    for i, leaf in enumerate(leaves):
        edges.append((leaf, "hub", numbers.latency, numbers.degree))
        commodities.append((leaf, "hub", numbers.demand[0]))
        angle = 2 * math.pi * i / max(len(leaves), 3)
        positions[leaf] = (math.sin(angle), math.cos(angle))
    for a, b, colour in rows:
        edges.append((a, b, 2 * numbers.time[colour - 1], 0))
        commodities.append((a, b, len(leaves) * numbers.demand[colour] / (2 * count[colour])))
    return Network(edges, commodities, directed=False, positions=positions)


def _pair(row: Any) -> tuple[Hashable, Hashable, int]:
    """One of the star's pairs, once it is checked."""
    try:
        a, b, colour = row
        leaves = {a, b} - {"hub"}
    except (TypeError, ValueError):
        raise InputError(f"The pair {excerpt(row)} must have the form (leaf, leaf, colour).") from None
    if len(leaves) < 2:
        raise InputError(f'The pair {excerpt(row)} must join two different leaves, and neither may be called "hub".')
    return a, b, whole_number(colour, f"The colour of the pair {excerpt(row)}")


def harker_friesz(demand: float = 5) -> Network:
    """The test network for `expand` that is named after Harker and Friesz.

    The literature counts the edges from 1, and limits each addition to twice the demand, for the demands 5 and 10. See
    Chapter 15.

    Parameters
    ----------
    demand
        The traffic from 1 to 6. Twice as much travels from 6 to 1.

    Returns
    -------
    Network
        With its latencies, capacities and prices.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.equilibrium(cndp.examples.harker_friesz()).routing_cost, 2)
    336.57
    """
    demand = amount(demand, "The demand")
    roads = [  # tail, head, a and b of a + b·x⁴, capacity, price
        (1, 2, 1, 10, 3, 2),
        (1, 3, 2, 5, 10, 3),
        (2, 1, 3, 3, 9, 5),
        (2, 3, 4, 20, 4, 4),
        (2, 4, 5, 50, 3, 9),
        (3, 1, 2, 20, 2, 1),
        (3, 2, 1, 10, 1, 4),
        (3, 5, 1, 1, 10, 3),
        (4, 2, 2, 8, 45, 2),
        (4, 5, 3, 3, 3, 5),
        (4, 6, 9, 2, 2, 6),
        (5, 3, 4, 10, 6, 8),
        (5, 4, 4, 25, 44, 5),
        (5, 6, 2, 33, 20, 3),
        (6, 4, 5, 5, 1, 6),
        (6, 5, 6, 1, 4.5, 1),
    ]
    edges = [(tail, head, power_text(a, b, 4), price) for tail, head, a, b, _, price in roads]
    capacity = [road[4] for road in roads]
    positions = {1: (0, 0), 2: (1, 1), 3: (1, -1), 4: (2.6, 1), 5: (2.6, -1), 6: (3.6, 0)}
    return Network(edges, [(1, 6, demand), (6, 1, 2 * demand)], capacity=capacity, positions=positions)


def city(size: int = 6, seed: int = 0, zones: int | None = None) -> Network:
    """A generated city: a crooked grid of two-way streets with BPR latencies.

    Every third street is an avenue, which is faster but more expensive to widen. Trips grow rarer with distance. See
    Chapter 12.

    Parameters
    ----------
    size
        The junctions along each side.
    seed
        The same seed gives the same network.
    zones
        The number of junctions between which trips run. By default it is twice the size.

    Returns
    -------
    Network
        Its streets have capacities of their own.

    Examples
    --------
    >>> import cndp
    >>> cndp.examples.city(4, zones=3)
    <Network: 16 nodes, 48 edges, 6 commodities>
    """
    size = whole_number(size, "The size", least=2, most=200)
    zones = whole_number(2 * size if zones is None else zones, "The number of zones", least=2, most=1000)
    if zones > size * size:
        raise InputError(f"A city of size {size} cannot have {zones} zones. Choose 2 ≤ zones ≤ size².")
    rng = np.random.default_rng(whole_number(seed, "The seed", least=0))
    grid = np.array(list(itertools.product(range(size), repeat=2)))
    where = grid + rng.uniform(-0.22, 0.22, grid.shape)
    edges = []
    capacity = []
    for a, (axis, step) in itertools.product(range(size * size), enumerate((size, 1))):
        if grid[a, axis] + 1 < size:
            b = a + step
            length = math.dist(where[a], where[b])
            avenue = grid[a, 1 - axis] % 3 == 1
            time = round(length * rng.uniform(0.9, 1.1) * (0.7 if avenue else 1), 3)
            price = round(length * rng.uniform(0.3, 0.9) * (1.5 if avenue else 1), 3)
            latency = f"{time}*(1 + 0.15x^4)"
            edges += [(a, b, latency, price), (b, a, latency, price)]
            capacity += [20.0 if avenue else 10.0] * 2
    pairs = list(itertools.permutations(rng.choice(size * size, zones, replace=False).tolist(), 2))
    distance = np.array([math.dist(where[a], where[b]) for a, b in pairs])
    trips = rng.uniform(0.5, 1.5, len(pairs)) * np.exp(-2 * distance / size)
    trips *= min(0.35 * sum(capacity) / (trips @ distance), 25 * zones / trips.sum())
    commodities = [(*pair, demand) for pair, demand in zip(pairs, trips)]
    return Network(edges, commodities, capacity=capacity, positions=dict(enumerate(where)))


def random_network(seed: int, degree: float = 1, nodes: int = 5, chords: int = 3) -> Network:
    """A one-way ring of expensive roads, with chords that are slow but cheap.

    A chord takes about as long as its stretch of the ring costs, so the planner and the drivers often disagree. See
    Chapter 7.

    Parameters
    ----------
    seed
        The same seed gives the same network.
    degree
        The Δ of the latencies a + b·x^Δ.
    nodes
        The number of nodes on the ring.
    chords
        The number of chords.

    Returns
    -------
    Network
        Each road has a commodity between its ends.

    Examples
    --------
    >>> import cndp
    >>> cndp.examples.random_network(seed=1)
    <Network: 5 nodes, 8 edges, 8 commodities>
    """
    nodes = whole_number(nodes, "The number of nodes", least=2, most=10_000)
    chords = whole_number(chords, "The number of chords", least=0, most=100_000)
    if chords > nodes * (nodes - 2):
        raise InputError(f"A ring of {nodes} nodes cannot have {chords} chords. Choose more nodes or fewer chords.")
    degree = amount(degree, "The degree", positive=True)
    rng = np.random.default_rng(whole_number(seed, "The seed", least=0))
    base = 10 ** rng.uniform(-2, 0.7)  # about the time on an empty road of the ring
    through = 10 ** rng.uniform(-1, 0.7)  # about the demand between the ends of a chord

    def road(a: int, hops: int, time: float, price: float) -> tuple[int, int, str, float]:
        return a, (a + hops) % nodes, power_text(round(time, 2), 1, degree), round(degree * price, 3)

    edges = [road(a, 1, base * rng.uniform(0.8, 1.2), rng.uniform(0.5, 1.5)) for a in range(nodes)]
    for i in rng.choice(nodes * (nodes - 2), chords, replace=False).tolist():
        a = i // (nodes - 2)
        hops = 2 + i % (nodes - 2)
        edges.append(road(a, hops, hops * (base + rng.uniform(0.8, 1 + degree)), 10 ** rng.uniform(-2.5, -0.5)))
    demand = rng.uniform(0.5, 1.5, len(edges)) * np.repeat([1, through], [nodes, chords])
    return Network(edges, [(*edge[:2], round(d, 2)) for edge, d in zip(edges, demand)])


def rescaled(net: Network, price: float = 1, demand: float = 1, degree: float | None = None) -> Network:
    """The same network at another price level, with another demand, or with latencies of another degree.

    See Chapter 2.

    Parameters
    ----------
    net
        The network.
    price
        The factor on all prices.
    demand
        The factor on all demands.
    degree
        With a Δ, each latency that is not constant becomes the a + b·x^Δ that agrees with it at x = 0 and x = 1.

    Returns
    -------
    Network
        A new network.

    Examples
    --------
    >>> import cndp
    >>> cndp.examples.rescaled(cndp.examples.three_towns(), price=2, degree=4).edges[2]
    Edge(tail='A', head='C', latency='5 + x^4', price=2.0)
    """
    arrays = arrays_of(net)
    price = amount(price, "The price level")
    demand = amount(demand, "The demand level")
    formulas = [edge.latency for edge in net.edges]
    if degree is not None:
        degree = amount(degree, "The degree", positive=True)
        latencies = arrays.latencies
        empty = latencies(np.zeros(len(formulas)))
        full = latencies(np.ones(len(formulas)))
        for e in np.flatnonzero(~latencies.constant).tolist():
            if latencies.end[e] <= 1:
                raise InputError(f"{arrays.edge_name(e)}: The latency has no value at x = 1, so it takes no degree.")
            terms = latencies.each[e].terms  # summed where possible, since a tiny rise is lost in a difference
            rise = sum(b for exponent, b in terms.items() if exponent) if terms else full[e] - empty[e]
            formulas[e] = power_text(empty[e], rise, degree)
    return net.replace(price * net.price, demand * net.demand, latency=formulas)
