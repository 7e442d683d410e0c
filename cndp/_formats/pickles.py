"""A pickle names the module of each class in it. These are the former names of modules that have moved."""

import sys
from types import ModuleType

from .. import design, network
from .._engine import errors
from .._engine.arrays import bushes, graph, paths, rows
from .._engine.latency import latency
from ..theory import classes, fan

_FORMER_MODULES: dict[str, list[ModuleType]] = {
    "_algorithms.budgeted": [design],
    "_algorithms.expansion.design": [design],
    "_arrays.bushes": [bushes],
    "_arrays.graph": [graph],
    "_arrays.rows": [rows],
    "_errors": [errors],
    "_latency.latency": [latency],
    "_model.bushes": [bushes],
    "_model.design": [design],
    "_model.errors": [errors],
    "_model.graph": [graph, paths],
    "_model.latency": [latency],
    "_model.network": [network],
    "_solvers.budget": [design],
    "_theory.classes": [classes],
    "_theory.fan": [fan],
}


def restore_former_modules() -> None:
    """Let each former name be imported, and find there whatever its successors hold."""
    for name, successors in _FORMER_MODULES.items():
        former = ModuleType(f"cndp.{name}")
        for successor in successors:
            vars(former).update({key: value for key, value in vars(successor).items() if not key.startswith("__")})
        sys.modules[former.__name__] = former
        for parent in (name.partition(".")[0], name.rsplit(".", 1)[0]):  # which Python imports first
            sys.modules.setdefault(f"cndp.{parent}", ModuleType(f"cndp.{parent}"))
