"""The hardness reductions, as networks that can be solved and drawn."""

from ._formulas import balanced_formula, parse, three_cnf
from ._paths import PathsGadget, disjoint_paths
from ._sat import FormulaGadget, max_sat, sat
from ._switch import BudgetSwitchGadget, SwitchGadget, budget_switch, switch

__all__ = [
    "BudgetSwitchGadget",
    "FormulaGadget",
    "PathsGadget",
    "SwitchGadget",
    "balanced_formula",
    "budget_switch",
    "disjoint_paths",
    "max_sat",
    "parse",
    "sat",
    "switch",
    "three_cnf",
]
