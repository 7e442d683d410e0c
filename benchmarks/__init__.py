"""Measurements of speed, size and memory. `make bench` runs them all; docs/performance.md has the results."""

# cndp loads these at their first use. `loading` measures that, and no other benchmark should.
import scipy.optimize  # noqa: F401
import scipy.sparse.csgraph  # noqa: F401
import sympy  # noqa: F401
