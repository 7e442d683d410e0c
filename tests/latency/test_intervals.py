"""Bounds on a formula hold for every load in their range."""

import numpy as np
import pytest
import sympy
from sympy.abc import x

from cndp._engine.latency.intervals import Bounds

FORMULAS = [
    x**2 - 3 * x + sympy.sqrt(x),
    (x - 2) ** 3 / (1 + (x - 3) ** 2),
    1 / (x - 2),
    x**x,
    sympy.sin(3 * x) * sympy.cos(x),
    sympy.tan(x),
    sympy.cosh(x - 2) - sympy.erf(x - 1),
    sympy.exp(-x) * sympy.log(x) + sympy.atan(2 - x),
    sympy.Piecewise((x, (x < 1) | (x >= 4)), (5 - x**2, (x > 2) & (x < 3)), (sympy.pi, True)),
]


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_no_value_lies_outside_the_bounds_and_narrow_ranges_have_narrow_bounds(formula):
    rng = np.random.default_rng(0)
    start = rng.uniform(0.1, 5, 400)
    width = 10 ** rng.uniform(-9, 0.5, 400)
    with np.errstate(all="ignore"):
        low, high = Bounds({x: (start, start + width)}).of(formula)
    values = sympy.lambdify(x, formula, ["scipy", "numpy"])(start + width * np.linspace(0, 1, 200)[:, None])
    rounding = 1e-12 * (1 + abs(values))
    assert (np.isnan(low) | ((low - rounding <= values) & (values <= high + rounding))).all()
    assert ((high - low)[width < 1e-7] < 1e-2).all()
