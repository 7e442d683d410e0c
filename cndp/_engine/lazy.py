"""The heavy libraries. Each takes longer to load than all of cndp, so it is imported only when a call first uses it.

An annotation that names one of them would load it, unless it is quoted or its file defers all annotations.
"""

import functools
import importlib
import importlib.util
import sys
from typing import TYPE_CHECKING, Any

__all__ = ["csgraph", "is_installed", "is_sympy", "needs_scipy", "nx", "optimize", "pooch", "sparse", "sympy"]


class _Later:
    """It stands in for a module, and fetches each name from there when it is first asked for."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # doctest and IPython probe for such names, which must load nothing
            raise AttributeError(name)
        value = getattr(importlib.import_module(self._module), name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    import networkx as nx
    import pooch
    import sympy
    from scipy import optimize, sparse
    from scipy.sparse import csgraph
else:
    csgraph = _Later("scipy.sparse.csgraph")
    nx = _Later("networkx")
    optimize = _Later("scipy.optimize")
    pooch = _Later("pooch")
    sparse = _Later("scipy.sparse")
    sympy = _Later("sympy")


@functools.cache
def is_installed(library: str) -> bool:
    """The website's Python lacks scipy, matplotlib, IPython and pooch."""
    return importlib.util.find_spec(library) is not None


def needs_scipy(size: int, small: int) -> bool:
    """Whether a task of this size goes to scipy. Without scipy, the code for `small` ones does them all."""
    return size > small and is_installed("scipy")


def is_sympy(value: Any, kind: str = "Expr") -> bool:
    """Whether the value is of this class of sympy's. It cannot be while sympy is not loaded."""
    return "sympy" in sys.modules and isinstance(value, getattr(sympy, kind))
