"""The hardness reductions, as networks that can be solved and drawn."""

from ._formulas import balanced_formula, parse, three_cnf
from ._paths import PathsGadget, disjoint_paths
from ._sat import FormulaGadget, max_sat, sat

__all__ = ["FormulaGadget", "PathsGadget", "balanced_formula", "disjoint_paths", "max_sat", "parse", "sat", "three_cnf"]
