"""What programs and files of the first release rely on."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import cndp

STORED = Path(__file__).parent / "stored"


def test_pickles_of_the_first_release_open_whole():
    stored = pickle.loads((STORED / "b373208.pickle").read_bytes())
    towns, budget = stored["towns"], stored["budget"]
    assert (towns.cost, towns.guarantee, len(towns.routes())) == pytest.approx((35, 1.25, 3))
    assert towns.table()["flow"] == [2, 2, 2]
    assert (budget.cost, budget.lower_bound) == pytest.approx((22.4, 20), rel=1e-4)
    assert stored["misspelt"].zones == {"s", "twon"}
    assert repr(stored["jump"]) == "<Design: cost 5.5>"
    with pytest.raises(cndp.InputError, match="jumps at x = 1"):
        cndp.relax(stored["jump"].network)


def test_importing_cndp_loads_no_plotting():
    code = "import cndp, sys; cndp.relax(cndp.examples.city()); print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
