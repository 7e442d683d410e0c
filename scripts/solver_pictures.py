"""Draw the pictures of docs/solver.md from the solver's own arrays."""

from pathlib import Path

from PIL import Image, PngImagePlugin

import cndp
from cndp import draw
from cndp._model.network import arrays_of
from cndp._routing.merges import Merges
from cndp._routing.times import Times
from cndp._routing.wardrop import first_loading
from cndp.draw._network import draw_map
from cndp.draw._style import figure, sheet

FOLDER = Path(__file__).parents[1] / "docs"
EDGES = [("s", "a", "x", 1), ("a", "t", "2 + x", 1), ("s", "b", "4 + x", 1), ("b", "t", "x", 1), ("a", "b", "1 + x", 1)]
POSITIONS = {"s": (0, 0), "a": (1.9, 1), "b": (1.9, -1), "t": (3.8, 0)}
NET = cndp.Network(EDGES, [("s", "t", 6)], capacity=[1] * 5, positions=POSITIONS)


def labelled_map(subject: cndp.Network | cndp.Design, labels: list[str], below: float = 0) -> draw.Picture:
    """A small map, with this much room `below` its lowest node. Its labels are its description too."""
    fig = figure(4.8, 2.6 + below)
    draw_map(sheet(fig, (0, 0, 4.8, 2.6 + below)), (0, below, 4.8, 2.6), subject, labels, scales=(2, 6))
    return draw.Picture(fig, "; ".join(labels))


def flow_map(design: cndp.Design) -> draw.Picture:
    labels = []
    for e, edge in enumerate(NET.edges):
        labels.append(f"edge {e}: S = {edge.latency}\nflow {design.flow[e]:g}, time {design.latency[e]:g}")
    return labelled_map(design, labels)


def ways_map(merges: Merges) -> draw.Picture:
    names = ("b → t", "s → a → t", "s → a → b", "s → b")
    edges = [("tbs"[tail], "tbs"[head], "x", 1) for tail, head in zip(merges.tail, merges.head)]
    ways = cndp.Network(edges, NET.commodities, positions={"s": (0, 0), "b": (3.8, 0), "t": (1.9, 1.9)})
    labels = [f"way {i}: {name}\nflow {flow:g}" for i, (name, flow) in enumerate(zip(names, merges.flow))]
    return labelled_map(ways, labels, below=0.65)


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
