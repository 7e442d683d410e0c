"""Each size that a caller chooses has a limit, and up to it memory grows with the result alone."""

import subprocess
import sys

import pytest

from cndp import InputError, best_of_many, examples, explorers, gadgets
from cndp.explorers._explorer import definition_of
from cndp.explorers._frames import Frames

CAPPED = """
import pathlib, resource, sys
import cndp, scipy.sparse.csgraph
from cndp import examples, explorers, gadgets

def formula(variables, clauses):
    return [[1 + (k + i) % variables for i in range(3)] for k in range(clauses)]

def table(text):
    pathlib.Path("table.csv").write_text(text)
    return cndp.Network.from_tables("table.csv", [(1, 2, 1)])

def lines(text):
    pathlib.Path("file").write_text(text)
    return cndp.read_tntp("file", "file")

loaded = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (loaded + 400_000_000,) * 2)
for call in sys.argv[1:]:
    try:
        print(eval(call))
    except cndp.InputError as error:
        print(error)
"""
REFUSED = {
    "gadgets.sat(formula(250, 1065))": "1,070,825 edges",
    "gadgets.sat(formula(50, 218), zero_latency=False)": "for the product",
    "gadgets.max_sat(gadgets.balanced_formula(6000))": "for the product",
    "gadgets.switch(formula(50, 218), towns=10_000)": "200,000 edges",
    "gadgets.budget_switch(formula(20_000, 20_000))": "for the product",
    "gadgets.balanced_formula(3 * 10**9)": "limit is 30,000",
    "examples.city(10**5)": "limit is 200",
    "examples.city(200, zones=40_000)": "limit is 1,000",
    "examples.fan(10**9)": "limit is 10,000",
    "examples.fan(10**400)": "limit is 10,000",
    "examples.random_network(0, nodes=10**9)": "limit is 10,000",
    "examples.random_network(0, nodes=9000, chords=10**7)": "limit is 100,000",
    "explorers.steps(0, 1, 1e-10)": "10,000 steps",
    "cndp.best_of_many(examples.pigou(), 10**9)": "limit is 10,000",
    "cndp.LatencyClass.concave().best_of_many_guarantee(10**9)": "limit is 10,000",
    "table(',' * 30_000_000)": "20,000,000 cells",
    "table('a' + ',' * 10_000_000)": "16,384 cells",
    "table((',' * 99 + chr(10)) * 150_000)": "The table is empty",
    "table((',' + chr(10)) * 15_000_000)": "4,000,000 lines",
    "lines(chr(10) * 30_000_000)": "4,000,000 lines",
}
BUILT = {
    "examples.random_network(0, nodes=10_000)": "10003 edges",
    "examples.fan(10_000)": "20001 edges",
    "round(gadgets.sat(formula(100, 430)).threshold)": str(round(2 * 430 * 100 + 4.1 * 430)),
}


@pytest.mark.parametrize("calls", [REFUSED, BUILT], ids=["refused", "built"])
@pytest.mark.slow
def test_a_large_size_is_refused_or_built_in_little_memory(calls, tmp_path):
    result = subprocess.run([sys.executable, "-c", CAPPED, *calls], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-2000:]
    for said, (call, expected) in zip(result.stdout.splitlines(), calls.items(), strict=True):
        assert expected in said, call


@pytest.mark.parametrize("size", [2.5, "6", None, -3, float("nan"), float("inf"), True])
@pytest.mark.parametrize(
    "make",
    [
        examples.city,
        examples.fan,
        examples.random_network,
        gadgets.balanced_formula,
        lambda seed: examples.city(seed=seed),
        lambda nodes: examples.random_network(0, nodes=nodes),
        lambda chords: examples.random_network(0, chords=chords),
        lambda runs: best_of_many(examples.pigou(), runs),
    ],
)
def test_a_size_or_a_seed_must_be_a_whole_number(make, size):
    with pytest.raises(InputError, match="whole number"):
        make(size)


@pytest.mark.parametrize("given", [(0, 1, 0), (1, 0, 0.1), (0, float("inf"), 1), (0, "1", 1), (0, 1e-5, 1e-8)])
def test_steps_that_make_no_slider_are_refused(given):
    with pytest.raises(InputError, match="steps"):
        explorers.steps(*given)


def test_too_many_frames_are_refused():
    sliders = {name: explorers.Slider(name, 0, range(100)) for name in "abc"}
    with pytest.raises(InputError, match="1,000,000 frames"):
        Frames(definition_of(explorers.Explorer(print, sliders)))


@pytest.mark.parametrize(
    "make",
    [
        gadgets.sat,
        gadgets.max_sat,
        lambda clauses: gadgets.sat(clauses, zero_latency=False),
        lambda clauses: gadgets.max_sat(clauses, directed=False),
        lambda clauses: gadgets.switch(clauses, towns=3),
    ],
)
def test_a_gadgets_size_is_known_before_it_is_built(make, monkeypatch):
    clauses = gadgets.balanced_formula(6)
    net = make(clauses).network
    monkeypatch.setattr(gadgets.formulas, "MAX_EDGES", 0)
    with pytest.raises(InputError, match=f"{len(net.edges)} edges and {len(net.commodities)} commodities"):
        make(clauses)
