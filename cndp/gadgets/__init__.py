"""The hardness reductions, as networks that can be solved and drawn."""

from .formulas import balanced_formula, parse, three_cnf
from .rows_and_columns import FormulaGadget, max_sat, sat
from .switches import BudgetSwitchGadget, SwitchGadget, budget_switch, switch
from .two_paths import PathsGadget, disjoint_paths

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
