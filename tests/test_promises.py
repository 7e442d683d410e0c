"""What programs and files of the first release rely on."""

import importlib.metadata
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import cndp
from tests.oracles import affine, assert_equilibrium, power_latency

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


@pytest.mark.parametrize(
    ("code", "loaded"),
    [
        ("import cndp", []),
        ("from cndp import *; from cndp import datasets, draw, examples, exercises, explorers, gadgets", []),
        ("import cndp; cndp.equilibrium(cndp.examples.city())._repr_html_()", ["scipy"]),
        ("import cndp; cndp.draw.network(cndp.best_of_two(cndp.examples.random_network(1)))._repr_html_()", []),
        ("import cndp; cndp.draw.gadget(cndp.gadgets.sat([[1, 2, 3]]))._repr_html_()", []),
        ("import cndp; cndp.draw.signature()._repr_html_()", ["sympy"]),
        ("import cndp; cndp.mu('log(1 + x)'); cndp.examples.braess().to_networkx()", ["sympy", "networkx"]),
        ("import cndp; cndp.draw.network(cndp.examples.braess()).figure", ["matplotlib"]),
    ],
)
def test_a_heavy_library_loads_only_when_a_call_needs_it(code, loaded):
    report = "import sys; print(*filter(sys.modules.get, ['scipy', 'sympy', 'networkx', 'matplotlib']))"
    assert subprocess.check_output([sys.executable, "-c", f"{code}; {report}"], text=True).split() == loaded


def test_designs_that_were_stored_as_paths_open_whole():
    stored = pickle.loads((STORED / "b373208-paths.pickle").read_bytes())
    for towns in (stored["optimum"], stored["undirected"]):  # in the second, two roads are used from head to tail
        assert [route.nodes for route in towns.routes()] == [("A", "B"), ("B", "C"), ("A", "C")]
        assert towns.cost == pytest.approx(31.2169, abs=1e-4)
        assert_equilibrium(towns, power_latency)
    witness = pickle.loads(pickle.dumps(stored["witness"]))
    assert witness.cost == pytest.approx(2 * 3 + 4.1)
    assert isinstance(witness.network.edges[0].latency, cndp.Permanent)
    assert_equilibrium(witness, affine)


def test_a_pickle_opens_before_cndp_is_imported():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['witness'])"
    printed = subprocess.check_output([sys.executable, "-c", code, STORED / "b373208-paths.pickle"], text=True)
    assert printed.strip() == "<Design: cost 10.1, 1 times the lower bound>"


def test_pip_sees_the_packages_version_and_takes_it_for_newer_than_the_releases():
    assert importlib.metadata.version("cndp") == cndp.__version__
    assert tuple(map(int, cndp.__version__.split("."))) > (1, 0, 0)


def test_each_kind_of_design_from_the_second_release_opens_whole():
    stored = pickle.loads((STORED / "26f7cff.pickle").read_bytes())
    assert len(stored["designs"]) == 13
    for name, design in stored["designs"].items():
        facts = stored["facts"][name]  # what that release said of the design, as plain numbers
        assert type(design).__name__ == facts["kind"]
        assert (design.cost, design.lower_bound) == pytest.approx((facts["cost"], facts["lower_bound"]), rel=1e-12)
        assert (design.guarantee, design.table()) == (facts["guarantee"], facts["table"])
        assert design.routes() == facts["routes"]
    assert stored["designs"]["expand"].added == pytest.approx([2])


def test_whatever_else_the_second_release_pickled_opens():
    stored = pickle.loads((STORED / "26f7cff.pickle").read_bytes())
    assert cndp.equilibrium(stored["network"]).routing_cost == pytest.approx(2)
    assert stored["gadget"].witness({1: True, 2: True, 3: False}).cost == pytest.approx(10.1)
    assert stored["switch"].witness({1: False, 2: True}).ratio == pytest.approx(1)
    assert (stored["route"].nodes, str(stored["latencies"].best_of_two_guarantee)) == (("A", "B"), "49/41")
    assert isinstance(stored["error"], cndp.SolverError) and stored["error"].design.cost == pytest.approx(31.21686)
    assert isinstance(stored["refusal"], cndp.InputError)


def test_loading_the_libraries_does_not_count_toward_a_time_limit():
    clock = "lambda: 100 * ('sympy' in sys.modules) + 100 * ('scipy.optimize' in sys.modules)"
    code = f"import cndp, sys, time; time.monotonic = {clock}; print(cndp.optimum(cndp.examples.three_towns(), 1))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).startswith("<Design: cost 31.2169")
