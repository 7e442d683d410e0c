"""What a pickle holds: plain data, under the names of public modules. So the machinery may move and change.

Pickles from before version 1.8 name private modules, many of which are gone. `FormerModules` lets them open.
"""

import importlib
import re
import sys
from dataclasses import fields
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import numpy as np

from .._engine import Bushes, Graph, InputError, Paths, Permanent, SolverError, bushes_on_paths, frozen
from .._engine.arrays.rows import Commodity, Edge, NoPrice
from ..design import Design, bushes_of
from ..network import arrays_of

_GRAPH = ("size", "places", "tail", "head", "edge", "source", "sink", "origins", "goal")
_FORMER = r"cndp\.(_(algorithms|arrays|errors|latency|model|solvers|theory)(\..+)?|gadgets\._(paths|sat|switch))"
_HOMES = ("_engine", "_engine.errors", "network", "design", "theory.classes", "theory.fan", "gadgets")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def plain_state(design: Design) -> dict[str, Any]:
    """The design's fields, with lists for arrays. Its flow comes with the numbering of nodes and arcs that it uses."""
    state = {each.name: _plain(getattr(design, each.name)) for each in fields(design)}
    graph, place, arc, flow = bushes_of(design)
    numbering = {name: _plain(getattr(graph, name)) for name in _GRAPH}
    state["_routing"] = {"graph": numbering, "place": place.tolist(), "arc": arc.tolist(), "flow": flow.tolist()}
    return state


def _bushes(graph: Graph, stored: Any) -> Bushes:
    """The flow, from any layout. The first had paths or bushes, the next two had bushes, and today's has lists."""
    if isinstance(stored, Bushes):
        return stored
    if isinstance(stored, Paths):
        return bushes_on_paths(graph, stored)
    own = Graph.__new__(Graph)
    vars(own).update(edges=graph.edges, demand=graph.demand)
    for name, value in stored["graph"].items():
        setattr(own, name, np.array(value, dtype=int) if isinstance(value, list) else value)
    place, arc = np.array([stored["place"], stored["arc"]], dtype=int)
    return Bushes(own, place, arc, np.array(stored["flow"], dtype=float))


def fields_from(state: dict[str, Any]) -> dict[str, Any]:
    """The fields of a pickled design."""
    arrays = {name: frozen(state[name]) for name in ("capacity", "added", "_toll") if state.get(name) is not None}
    return state | arrays | {"_routing": _bushes(arrays_of(state["network"]).graph, state["_routing"])}


class FormerModules:
    """Python asks this for a module that it cannot find. One that an old pickle names is then made on the spot."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if re.fullmatch(_FORMER, name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        for home in _HOMES:
            names = vars(importlib.import_module(f"cndp.{home}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})


def prepare_for_pickles() -> None:
    """A pickle names a class by its `__module__`. These classes are defined in the machinery, and used in public."""
    for kind in (InputError, SolverError, Permanent):
        kind.__module__ = "cndp"
    for row in (Edge, Commodity, NoPrice):
        row.__module__ = "cndp.network"
    sys.meta_path.append(FormerModules())  # type: ignore[arg-type]
