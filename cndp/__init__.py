"""The library behind the book: how much capacity to buy when drivers choose their routes selfishly.

The mathematics is written to be read. Each algorithm's file opens with the plain algorithm.

=======  ========================================================================================
Chapter  File
=======  ========================================================================================
1        network.py, algorithms/equilibrium.py
2        design.py, examples.py
3        algorithms/relaxation.py, algorithms/single_sink.py
4        theory/classes.py, theory/derivation.py, theory/steps.py, theory/comparison.py
5        algorithms/bring_to_equilibrium.py
6        algorithms/scale_uniformly.py
7        algorithms/best_of_two.py, theory/bounds.py
8, 9     gadgets/
10       algorithms/budgeted.py
11       algorithms/improve.py, algorithms/rerouting.py, algorithms/optimum.py
12       datasets.py
13       algorithms/best_of_many.py
14       theory/fan.py, gadgets/
15       algorithms/expand.py
16       algorithms/tolls.py, algorithms/widened.py
17       algorithms/two_commodities.py, algorithms/one_path.py
=======  ========================================================================================

The chapters show and check things with draw/, explorers/ and exercises/. Whatever begins with an underscore is
machinery. Only the names in an ``__all__`` stay the same from one edition to the next.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._engine.errors import InputError, SolverError
from ._engine.latency.latency import Permanent
from ._formats.dimacs import read_dimacs
from ._formats.pickles import prepare_for_pickles
from ._formats.tntp import read_tntp
from ._version import __version__ as __version__
from .algorithms.best_of_many import best_of_many
from .algorithms.best_of_two import best_of_two
from .algorithms.bring_to_equilibrium import bring_to_equilibrium
from .algorithms.equilibrium import equilibrium, system_optimum
from .algorithms.relaxation import relax
from .algorithms.scale_uniformly import scale_uniformly
from .algorithms.single_sink import single_sink
from .algorithms.tolls import marginal_tolls
from .algorithms.widened import widened
from .design import Design
from .network import Network
from .theory.classes import LatencyClass, mu
from .theory.derivation import derive_mu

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
    "derive_mu",
    "equilibrium",
    "expand",
    "improve",
    "marginal_tolls",
    "mu",
    "optimum",
    "read_dimacs",
    "read_tntp",
    "relax",
    "scale_uniformly",
    "single_sink",
    "system_optimum",
    "widened",
]

# These are loaded when they are first used, which keeps `import cndp` quick.
_MODULES = ("datasets", "draw", "examples", "exercises", "explorers", "gadgets")
_ALGORITHMS = ("budgeted", "expand", "improve", "optimum")

if TYPE_CHECKING:
    from . import datasets, draw, examples, exercises, explorers, gadgets  # noqa: F401
    from .algorithms.budgeted import budgeted
    from .algorithms.expand import expand
    from .algorithms.improve import improve
    from .algorithms.optimum import optimum
else:

    def __getattr__(name: str) -> Any:
        if name in _MODULES:
            return importlib.import_module(f".{name}", __name__)
        if name in _ALGORITHMS:
            return getattr(importlib.import_module(f".algorithms.{name}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_MODULES]


prepare_for_pickles()
