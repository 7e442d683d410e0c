"""What pickles hold, that those of every release open, and what `import cndp` loads."""

import io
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
@pytest.mark.slow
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


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize(("release", "count"), [("26f7cff", 13), ("e8b194c", 15)])
def test_each_kind_of_design_opens_whole_also_once_it_is_pickled_again(release, count, again):
    stored = pickle.loads((STORED / f"{release}.pickle").read_bytes())
    stored = pickle.loads(pickle.dumps(stored)) if again else stored
    assert len(stored["designs"]) == count
    for name, design in stored["designs"].items():
        facts = stored["facts"][name]  # what that release said of the design, as plain numbers
        assert type(design).__name__ == facts["kind"]
        assert (design.cost, design.lower_bound) == pytest.approx((facts["cost"], facts["lower_bound"]), rel=1e-12)
        assert (design.guarantee, design.table()) == (facts["guarantee"], facts["table"])
        assert design.routes() == facts["routes"]
        assert not design.capacity.flags.writeable
    assert stored["designs"]["expand"].added[0] == pytest.approx(2)


def test_whatever_else_the_second_release_pickled_opens():
    stored = pickle.loads((STORED / "26f7cff.pickle").read_bytes())
    assert cndp.equilibrium(stored["network"]).routing_cost == pytest.approx(2)
    assert stored["gadget"].witness({1: True, 2: True, 3: False}).cost == pytest.approx(10.1)
    assert stored["switch"].witness({1: False, 2: True}).ratio == pytest.approx(1)
    assert (stored["route"].nodes, str(stored["latencies"].best_of_two_guarantee)) == (("A", "B"), "49/41")
    assert isinstance(stored["error"], cndp.SolverError) and stored["error"].design.cost == pytest.approx(31.21686)
    assert isinstance(stored["refusal"], cndp.InputError)


@pytest.mark.parametrize("again", [False, True])
def test_whatever_else_the_third_layout_holds_opens(again):
    stored = pickle.loads((STORED / "e8b194c.pickle").read_bytes())
    stored = pickle.loads(pickle.dumps(stored)) if again else stored
    gadgets = stored["gadgets"]
    assert gadgets["sat"].witness({1: True, 2: True, 3: False}).cost == pytest.approx(10.1)
    assert gadgets["max_sat"].threshold == pytest.approx(4 * 197.1)
    assert gadgets["switch"].witness({1: False, 2: True}).ratio == pytest.approx(1)
    assert gadgets["budget_switch"].witness({1: True}).cost == pytest.approx(3 / 4)
    assert gadgets["disjoint_paths"].witness([1, 2], [3, 4]).cost == pytest.approx(3 / 2)
    net = stored["network"]
    assert (net.zones, net.positions["z"], net.capacity.tolist()) == ({"z"}, (1, 1), [1, 1, 1, 0])
    assert cndp.equilibrium(net).routing_cost == pytest.approx(2 * (1 + 2**2) + 1)
    with pytest.raises(cndp.InputError, match="has no price"):
        cndp.relax(stored["unpriced"])
    assert (stored["edges"][2].latency, stored["route"].nodes) == ("5 + x", ("A", "B"))
    assert (stored["error"].bound, stored["error"].design.cost) == pytest.approx((30, 32.2579), abs=1e-4)
    assert isinstance(stored["refusal"], cndp.InputError) and "unreachable" in str(stored["refusal"])
    assert cndp.exercises.check(stored["answer"], "2.333")
    assert "5 + x" in stored["picture"]._repr_html_()


def test_a_pickle_names_only_public_modules_and_none_of_numpy():
    class Listening(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    stored = pickle.loads((STORED / "e8b194c.pickle").read_bytes())
    del stored["picture"]
    stored["gadgets"] = [cndp.gadgets.sat([[1, 2, 3]]), cndp.gadgets.switch([[1]]), cndp.gadgets.budget_switch([[1]])]
    stored["new"] = [solve(cndp.examples.city(3)) for solve in (cndp.improve, cndp.expand)]
    modules = set()
    Listening(io.BytesIO(pickle.dumps(stored))).load()
    assert "cndp.design" in modules
    assert [module for module in modules if "._" in module or not module.startswith(("cndp", "sympy"))] == []


def test_importing_makes_no_module_for_old_pickles():
    code = "import cndp, sys; print([n for n, m in sys.modules.items() if 'cndp' in n and not hasattr(m, '__file__')])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_loading_the_libraries_does_not_count_toward_a_time_limit():
    clock = "lambda: 100 * ('sympy' in sys.modules) + 100 * ('scipy.optimize' in sys.modules)"
    code = f"import cndp, sys, time; time.monotonic = {clock}; print(cndp.optimum(cndp.examples.three_towns(), 1))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).startswith("<Design: cost 31.2169")
