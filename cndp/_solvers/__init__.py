"""Equilibria, the relaxation, the algorithms, budgets and the exact optimum."""
