"""The Wardrop equilibrium. docs/solver.md follows one round of its solver."""
