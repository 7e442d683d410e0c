"""Draw the pictures of docs/solver.md from the solver's own arrays."""

from pathlib import Path

from PIL import Image, PngImagePlugin

import cndp
from cndp import draw
from cndp._engine.routing.merges import Merges
from cndp._engine.routing.times import Times
from cndp._engine.routing.wardrop import first_loading
from cndp._scene.maps import Still
from cndp._scene.marks import Panel, group, text
from cndp._scene.pens import Scales
from cndp._scene.roads import Course, Pen, node, road
from cndp.network import arrays_of

FOLDER = Path(__file__).parents[1] / "docs"
EDGES = [("s", "a", "x", 1), ("a", "t", "2 + x", 1), ("s", "b", "4 + x", 1), ("b", "t", "x", 1), ("a", "b", "1 + x", 1)]
POSITIONS = {"s": (0, 0), "a": (1.9, 1), "b": (1.9, -1), "t": (3.8, 0)}
NET = cndp.Network(EDGES, [("s", "t", 6)], capacity=[1] * 5, positions=POSITIONS)


def flow_map(design: cndp.Design) -> draw.Picture:
    """Each picture's labels are its description too."""
    labels = []
    for e, edge in enumerate(NET.edges):
        labels.append(f"edge {e}: S = {edge.latency}\nflow {design.flow[e]:g}, time {design.latency[e]:g}")
    still = Still(design, Scales(2, 6), labels, 380 + 200j)
    return draw.Picture([Panel("", 540, 260, [group(*still.marks, at=[80, 30])])], "; ".join(labels))


def ways_map(merges: Merges) -> draw.Picture:
    """The merges stay where they were, and the two ways through node a curve toward its place."""
    panel = Panel("", 540, 260)
    points = [460 + 130j, 270 + 230j, 80 + 130j]  # of the merges t and b, and of the origin
    names = ("b → t", "s → a → t", "s → a → b", "s → b")
    bulges = (0, -85j, 26 - 50j, 0)
    spots = (425 + 210j, 270 + 22j, 300 + 130j, 115 + 210j)
    labels = []
    for i, name in enumerate(names):
        role = "base" if merges.is_base[i] else "detour"
        pen = Pen("load9" if merges.is_base[i] else "construction", 5)
        labels.append(f"way {i}: {name}\n{role}, flow {merges.flow[i]:g}")
        panel.add(road(Course(points[merges.tail[i]], points[merges.head[i]], bulges[i]), pen, arrow=True))
        panel.add(text(spots[i], labels[i], size=12))
    panel.add(*map(node, points, "tbs"))
    return draw.Picture([panel], "; ".join(labels))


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
