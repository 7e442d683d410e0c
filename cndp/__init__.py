"""The library behind the book: how much capacity to buy when drivers choose their routes selfishly."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from ._engine.errors import InputError, SolverError
from ._engine.latency.latency import Permanent
from ._formats.dimacs import read_dimacs
from ._formats.pickles import restore_former_modules
from ._formats.tntp import read_tntp
from ._version import __version__ as __version__
from .algorithms.best_of_many import best_of_many
from .algorithms.best_of_two import best_of_two
from .algorithms.bring_to_equilibrium import bring_to_equilibrium
from .algorithms.budgeted import budgeted
from .algorithms.equilibrium import equilibrium, system_optimum
from .algorithms.expand import expand
from .algorithms.improve import improve
from .algorithms.optimum import optimum
from .algorithms.relaxation import relax
from .algorithms.scale_uniformly import scale_uniformly
from .algorithms.single_sink import single_sink
from .design import Design
from .network import Network
from .theory.classes import LatencyClass, mu

if TYPE_CHECKING:
    from . import datasets, draw, examples, exercises, explorers, gadgets  # noqa: F401

__all__ = [
    "Design",
    "InputError",
    "LatencyClass",
    "Network",
    "Permanent",
    "SolverError",
    "best_of_many",
    "best_of_two",
    "bring_to_equilibrium",
    "budgeted",
    "equilibrium",
    "expand",
    "improve",
    "mu",
    "optimum",
    "read_dimacs",
    "read_tntp",
    "relax",
    "scale_uniformly",
    "single_sink",
    "system_optimum",
]

_MODULES = ("datasets", "draw", "examples", "exercises", "explorers", "gadgets")


def __getattr__(name: str) -> ModuleType:
    """Load a module on first use, so that `import cndp` needs neither matplotlib nor ipywidgets."""
    if name in _MODULES:
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_MODULES]


restore_former_modules()
