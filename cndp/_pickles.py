"""A pickle names the module of each class in it. These are the former names of modules whose classes have moved."""

import sys
from types import ModuleType

from ._algorithms.budgeted import BudgetedDesign
from ._arrays.bushes import Bushes
from ._arrays.graph import Graph
from ._arrays.paths import Paths
from ._errors import InputError, SolverError
from ._latency.latency import Permanent

_FORMER_MODULES: dict[str, list[type]] = {
    "cndp._model.bushes": [Bushes],
    "cndp._model.errors": [InputError, SolverError],
    "cndp._model.graph": [Graph, Paths],
    "cndp._model.latency": [Permanent],
    "cndp._solvers": [],
    "cndp._solvers.budget": [BudgetedDesign],
}


def restore_former_modules() -> None:
    """Let each former name be imported, and find its classes there."""
    for name, classes in _FORMER_MODULES.items():
        module = ModuleType(name)
        for moved in classes:
            setattr(module, moved.__name__, moved)
        sys.modules[name] = module
