"""The two convex programmes behind `optimum`, `improve` and `budgeted`, and the loop that solves both."""
