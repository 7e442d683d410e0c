"""Draw the pictures of docs/solver.md from the solver's own arrays."""

from pathlib import Path

from PIL import Image, PngImagePlugin

import cndp
from cndp import draw
from cndp._engine.routing.merges import Merges
from cndp._engine.routing.times import Times
from cndp._engine.routing.wardrop import first_loading
from cndp.draw._network import LOAD_COLORS, draw_map
from cndp.draw._style import INK, figure, sheet, write
from cndp.network import arrays_of

FOLDER = Path(__file__).parents[1] / "docs"
BOX = (0, 0, 4.8, 2.6)
EDGES = [("s", "a", "x", 1), ("a", "t", "2 + x", 1), ("s", "b", "4 + x", 1), ("b", "t", "x", 1), ("a", "b", "1 + x", 1)]
POSITIONS = {"s": (0, 0), "a": (1.9, 1), "b": (1.9, -1), "t": (3.8, 0)}
NET = cndp.Network(EDGES, [("s", "t", 6)], capacity=[1] * 5, positions=POSITIONS)


def flow_map(design: cndp.Design) -> draw.Picture:
    """Each picture's labels are its description too."""
    labels = []
    for e, edge in enumerate(NET.edges):
        labels.append(f"edge {e}: S = {edge.latency}\nflow {design.flow[e]:g}, time {design.latency[e]:g}")
    fig = figure(*BOX[2:])
    draw_map(sheet(fig, BOX), BOX, design, labels, scales=(2, 6))
    return draw.Picture(fig, "; ".join(labels))


def ways_map(merges: Merges) -> draw.Picture:
    """The merges stay where they were, and the two ways through node a curve toward its place."""
    fig = figure(*BOX[2:])
    ax = sheet(fig, BOX)
    points = [(4.07, 1.3), (2.4, 0.42), (0.73, 1.3)]  # of the merges t and b, and of the origin
    for name, (x, y) in zip("tbs", points):
        ax.scatter(x, y, s=300, c="white", edgecolors=INK, linewidths=1, zorder=5)
        write(ax, x, y, name, size=10)
    names = ("b → t", "s → a → t", "s → a → b", "s → b")
    bends = (0, -0.45, -0.5, 0)
    spots = ((3.85, 0.6), (2.4, 2.3), (2.62, 1.3), (0.95, 0.6))
    labels = []
    for i, name in enumerate(names):
        role = "base" if merges.is_base[i] else "detour"
        color = LOAD_COLORS(1.0) if merges.is_base[i] else draw.COLORS["construction"]
        arrow = {"arrowstyle": "-|>", "color": color, "lw": 3, "shrinkA": 9, "shrinkB": 9, "mutation_scale": 14}
        arrow["connectionstyle"] = f"arc3,rad={bends[i]}"
        ax.annotate("", points[merges.head[i]], points[merges.tail[i]], arrowprops=arrow)
        labels.append(f"way {i}: {name}\n{role}, flow {merges.flow[i]:g}")
        write(ax, *spots[i], labels[i], size=9, linespacing=1.2)
    return draw.Picture(fig, "; ".join(labels))


def pictures() -> dict[str, draw.Picture]:
    arrays = arrays_of(NET)
    bushes = first_loading(arrays, Times(arrays, NET.capacity))
    before = cndp.Design(NET, NET.capacity, bushes)
    merges = Merges(bushes.grown(arrays.trees(before.latency)), before.latency)
    return {
        "solver-before.png": flow_map(before),
        "solver-ways.png": ways_map(merges),
        "solver-after.png": flow_map(cndp.equilibrium(NET)),
    }


if __name__ == "__main__":
    for name, picture in pictures().items():
        picture.figure.savefig(FOLDER / name, dpi=125)
        notes = PngImagePlugin.PngInfo()
        notes.add_text("Description", picture.alt)  # by which a test sees that the picture is up to date
        Image.open(FOLDER / name).convert("RGB").quantize(256).save(FOLDER / name, pnginfo=notes)
