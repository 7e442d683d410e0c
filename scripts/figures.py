"""Write the book's standing figures and result tables into figures/. Name parts to write only those."""

import csv
import sys
from collections import Counter
from functools import partial
from pathlib import Path

import jupytext
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

import cndp
from benchmarks.widening import chicago, harker_friesz, sioux_falls
from cndp import draw, examples
from cndp._engine.expansion.relaxation import relax_expansion
from cndp.algorithms.widened import candidates_of, expanded
from cndp.network import arrays_of

FOLDER = Path(__file__).parents[1] / "figures"
CREDIT = "Data: Transportation Networks for Research Core Team"
# The price of a unit of length at which the network's median road has the best load 1.
# Barcelona is left out: its file folds the capacities into the latencies, so lengths say nothing about prices.
PRICES = {
    "SiouxFalls": 0.6,
    "EMA": 0.009454,
    "berlin-tiergarten": 0.1361,
    "Anaheim": 0.0002273,
    "ChicagoSketch": 0.7929,
    "berlin-center": 0.2186,
}
MARKERS = {"bring_to_equilibrium": "s", "scale_uniformly": "o", "best_of_many": "^", "improve": "D"}
LEVELS = (0.01, 0.1, 1, 10, 100)
BUDGETS = (5000, 10_000, 25_000, 50_000, 100_000, 150_000, 200_000, 250_000, 300_000)


def write_table(name: str, rows: list[dict]) -> None:
    with open(FOLDER / name, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows({k: f"{v:.7g}" if isinstance(v, float) else v for k, v in row.items()} for row in rows)


def save(picture: draw.Picture, name: str) -> None:
    picture.figure.text(0.998, 0.002, CREDIT, ha="right", va="bottom", size=5.5, color=draw.COLORS["relaxation"])
    picture.save(FOLDER / name)
    Image.open(FOLDER / name).convert("RGB").quantize(256).save(FOLDER / name)  # a third of the size


def signature() -> None:
    draw.signature(1, map(examples.random_network, range(60)), many=True).save(FOLDER / "signature.png")


def small() -> None:
    """Each method's cost over the true optimum, on 200 random networks."""
    rows = []
    for seed in range(200):
        net = examples.random_network(seed)
        best = cndp.optimum(net).cost
        methods = [cndp.relax, cndp.bring_to_equilibrium, cndp.scale_uniformly, cndp.best_of_two]
        methods += [cndp.best_of_many, cndp.improve]
        rows.append({"seed": seed} | {method.__name__: method(net).cost / best for method in methods})
    write_table("small-networks.csv", rows)


def real() -> None:
    """Each method's ratio on the real networks. berlin-center is large, and gets one price level."""
    rows = []
    for name, price in PRICES.items():
        for level in [1] if name == "berlin-center" else LEVELS:
            net = cndp.datasets.load(name, price * level)
            rows.append(
                {"network": name, "level": level, "price": price * level, "p": cndp.relax(net).p}
                | {"bring_to_equilibrium": cndp.bring_to_equilibrium(net).ratio}
                | {"scale_uniformly": cndp.scale_uniformly(net).ratio}
                | {"best_of_many": cndp.best_of_many(net).ratio}
                | {"scale_one": cndp.scale_uniformly(net, 1).ratio, "improve": cndp.improve(net).ratio}
                | {"source": CREDIT}
            )
            print(*rows[-1].values(), flush=True)
    write_table("real-roads.csv", rows)


def maps() -> None:
    """The pictures of the real networks, from the table that `real` wrote."""
    with open(FOLDER / "real-roads.csv") as file:
        rows = list(csv.DictReader(file))
    picture = draw.signature(4, many=True)
    picture.figure.set_size_inches(6.4, 4)
    [ax] = picture.figure.axes
    series = [
        ("best_of_many", "best of many", "best_of_many", 10),
        ("bring_to_equilibrium", "BringToEquilibrium", "bring_to_equilibrium", 5),
        ("scale_uniformly", "ScaleUniformly", "scale_uniformly", 5),
        ("scale_one", "λ = 1", "improve", 3.5),
    ]
    for column, label, color, size in series:
        points = [[float(row[key]) for row in rows] for key in ("p", column)]
        ax.plot(*points, MARKERS[color], color=draw.COLORS[color], ms=size, mec="white", mew=0.3, label=label, zorder=7)
    ax.legend(loc="upper right", frameon=False, fontsize=9, title="measured", handletextpad=0.1, ncols=2)
    save(picture, "real-roads.png")
    cities = {"berlin-tiergarten": "Berlin Tiergarten", "ChicagoSketch": "Chicago Sketch"}
    designs = [cndp.scale_uniformly(cndp.datasets.load(name, PRICES[name]), 1) for name in cities]
    for name, title, design in zip(("berlin", "chicago"), cities.values(), designs):
        today = cndp.equilibrium(design.network)
        picture = draw.network(today, design, titles=[f"{title} today", "designed with λ = 1"])
        save(picture, f"{name}.png")


def widening() -> None:
    """The costs on the two real networks of Chapter 15, and the map of Sioux Falls."""
    rows = []
    for name, arguments, unit in [("SiouxFalls", sioux_falls(), 1e5), ("ChicagoSketch", chicago(), 1e6)]:
        net = arguments[0]
        candidates = candidates_of(*arguments)
        relaxed = relax_expansion(arrays_of(net), candidates)
        today = cndp.equilibrium(net)
        best = cndp.expand(*arguments)
        costs = {"nothing": today.routing_cost, "lower_bound": best.lower_bound}
        costs |= {
            "relaxed_additions": expanded(net, candidates, relaxed.added, relaxed.bound).cost,
            "expand": best.cost,
        }
        in_units = {column: cost / unit for column, cost in costs.items()}
        rows.append({"network": name, "unit": unit, **in_units, "source": CREDIT})
        if name == "SiouxFalls":
            save(draw.network(today, best, titles=["Sioux Falls today", "with ten roads widened"]), "sioux-falls.png")
    write_table("widening.csv", rows)


def budgets() -> None:
    """Chapter 16's travel times in Sioux Falls against the budget, and its maps of where the flows change."""
    net = cndp.datasets.load("SiouxFalls", price=1)
    today = cndp.equilibrium(net)
    tolled = cndp.equilibrium(net, tolls=cndp.marginal_tolls(cndp.system_optimum(net)))
    widened = {total: cndp.expand(net, total=total) for total in BUDGETS}
    rows = [{"total": 0, "travel_time": today.routing_cost, "lower_bound": tolled.routing_cost}]
    rows += [{"total": B, "travel_time": each.cost, "lower_bound": each.lower_bound} for B, each in widened.items()]
    write_table("budgets.csv", [row | {"source": CREDIT} for row in rows])

    money, time, bound = np.array([list(row.values()) for row in rows]).T / [[1e3], [1e6], [1e6]]
    ax = draw.axes("budget, in thousands", "travel time, in millions", xlim=(0, 305), ylim=(4.4, 7.8))
    draw.curve(ax, money, time[0], "today", "routing", 300, "nw", lw=1, ls=":")
    draw.curve(ax, money, bound[0], "tolls alone", "routing", 300, "sw", lw=1.5)
    draw.curve(ax, money, time, "widening", "improve", 110, "ne", marker="o", ms=4, clip_on=False)
    draw.curve(ax, money, bound, "lower bound:\nwidening and tolls", "relaxation", 110, "sw", lw=1.5, ls="--")
    save(draw.show(ax, "Travel time against the budget."), "budget-curve.png")
    save(flow_changes(today, {"With tolls": tolled, "Widened for 50,000": widened[50_000]}), "flow-changes.png")


def flow_changes(today: cndp.Design, designs: dict[str, cndp.Design]) -> draw.Picture:
    """Maps side by side. A street's width shows by how much its flow has changed, in both directions together."""
    net = today.network
    figure = Figure((7.6, 3.9), dpi=160)
    more = {"color": draw.COLORS["highlight"], "solid_capstyle": "round"}
    fewer = {"color": draw.COLORS["routing"], "solid_capstyle": "round"}
    band = {"color": "#e5bfd4", "lw": 14, "solid_capstyle": "round", "zorder": 0}
    for ax, (title, design) in zip(figure.subplots(1, len(designs)), designs.items()):
        streets: Counter = Counter()
        for e, edge in enumerate(net.edges):
            street = tuple(sorted([net.positions[edge.tail], net.positions[edge.head]]))
            streets[street] += design.flow[e] - today.flow[e]
            if design.capacity[e] > today.capacity[e]:
                ax.plot(*zip(*street), **band)
        for street, change in streets.items():
            ax.plot(*zip(*street), lw=max(abs(change) / 1000, 0.4), **(more if change > 0 else fewer))
        ax.set_title(title, size=10, weight="bold")
        ax.set_aspect("equal")
        ax.set_axis_off()
    key = [Line2D([], [], lw=5, **more), Line2D([], [], lw=5, **fewer), Line2D([], [], **band | {"lw": 8})]
    words = ["5,000 more than today", "5,000 fewer", "widened"]
    figure.legend(key, words, loc="lower center", ncols=3, frameon=False, fontsize=9)
    figure.subplots_adjust(0, 0.1, 1, 0.93, wspace=0)
    return draw.Picture(figure, "Where the flows change.")


def heuristics() -> None:
    """Chapter 16's own heuristics and `expand`, on the benchmarks: the cost, and the equilibria solved."""
    [path] = FOLDER.parent.glob("notebooks/16-*.md")
    chapter: dict = {}
    for cell in jupytext.reads(path.read_text().partition("## Exercises")[0], "md:myst").cells:
        if cell.cell_type == "code":
            exec(cell.source, chapter)
    methods = {name: chapter[name] for name in ("alternating", "hooke_jeeves")}
    methods |= {f"annealing {seed}": partial(chapter["annealing"], seed=seed) for seed in range(5)}
    cases = [(f"HarkerFriesz {demand}", harker_friesz(demand), 1) for demand in (5, 10)]
    rows = []
    for name, arguments, unit in [*cases, ("SiouxFalls", sioux_falls(), 1e5)]:
        results = {}
        for method, search in methods.items():
            problem = chapter["Problem"](*arguments)
            added = search(problem)
            results[method] = problem.solved, problem.cost(added)
        best = cndp.expand(*arguments)
        results["expand"] = best.equilibria, best.cost
        source = CREDIT if name == "SiouxFalls" else "Data: Harker and Friesz (1984)"
        for method, (solved, cost) in results.items():
            row = {"network": name, "method": method, "cost": cost / unit, "equilibria": solved, "source": source}
            rows.append(row)
    write_table("heuristics.csv", rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (signature, small, real, maps, widening, budgets, heuristics)}
    chosen = sys.argv[1:] or list(parts)
    if missing := [name for name in PRICES if name not in cndp.datasets.available()]:
        print(f"The real roads are left as they are. First run cndp.datasets.fetch for {', '.join(missing)}.")
        chosen = [name for name in chosen if name in ("signature", "small")]
    for name in chosen:
        parts[name]()
