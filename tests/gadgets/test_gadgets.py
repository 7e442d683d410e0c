import contextlib
import itertools
import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cndp
from cndp import gadgets
from tests.oracles import affine, assert_equilibrium, fewest_violated, simple_paths

UNSATISFIABLE = [[a, 2 * b, 3 * c] for a, b, c in itertools.product((1, -1), repeat=3)]
PENALTY = 0.270137


def random_formula(seed, variables=4, clauses=5):
    rng = random.Random(seed)
    return [[rng.choice((1, -1)) * i for i in rng.sample(range(1, variables + 1), 3)] for _ in range(clauses)]


def three_gadgets(seed):
    formula, balanced = random_formula(seed), gadgets.balanced_formula(6, seed)
    variables = len({abs(literal) for clause in formula for literal in clause})
    return [
        (gadgets.sat(formula), 2 * 5 * variables + 4.1 * 5),
        (gadgets.max_sat(balanced), 7.1 * 8),
        (gadgets.max_sat(balanced, directed=False), 197.1 * 8),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_each_commodity_of_a_directed_gadget_has_exactly_two_paths(seed):
    for gadget in [gadget for gadget, _ in three_gadgets(seed)[:2]] + [gadgets.sat([[1, 2, 3], [2, 1, 3]])]:
        assert {len(simple_paths(gadget.network, trip)) for trip in gadget.network.commodities} == {2}


@pytest.mark.parametrize("seed", range(20))
def test_witnesses_are_equilibria_of_the_stated_cost(seed):
    rng = random.Random(seed)
    for gadget, threshold in three_gadgets(seed):
        assignment = {i: rng.random() < 0.5 for i in gadget.variables}
        violated = sum(not any(assignment[abs(lit)] == (lit > 0) for lit in clause) for clause in gadget.clauses)
        design = gadget.witness(assignment)
        assert_equilibrium(design, affine)
        assert gadget.threshold == pytest.approx(threshold)
        assert design.cost == pytest.approx(threshold + PENALTY * violated, abs=1e-5)
        assert gadget.assignment(design) == assignment


# Dropping clauses from the unsatisfiable formula, and adding random ones, gives both answers at a small size.
@pytest.mark.parametrize("seed", range(9))
@pytest.mark.slow
def test_the_optimum_meets_the_threshold_exactly_when_satisfiable(seed):
    formula = random.Random(seed).sample(UNSATISFIABLE, 8 - seed % 3) + random_formula(seed, 3, 1)
    gadget, fewest = gadgets.sat(formula), fewest_violated(formula)
    best = cndp.optimum(gadget.network)
    assert_equilibrium(best, affine)
    assert best.cost == pytest.approx(10.1 * len(formula) + PENALTY * fewest, abs=1e-5)
    assert len(gadget.violated(gadget.assignment(best))) == fewest


def test_the_optimum_needs_only_the_edges_and_commodities():
    net = gadgets.sat(UNSATISFIABLE).network
    rebuilt = cndp.Network.from_networkx(net.to_networkx(), net.commodities)
    assert cndp.optimum(rebuilt).cost == pytest.approx(80.8 + PENALTY, abs=2e-6)


@pytest.mark.parametrize("directed", [True, False])
def test_the_apx_optimum_of_a_satisfiable_formula(directed):
    formula = gadgets.balanced_formula(3, seed=1)
    assert fewest_violated(formula) == 0
    best = cndp.optimum(gadgets.max_sat(formula, directed=directed).network)
    assert best.cost == pytest.approx(4 * (7.1 if directed else 197.1))


def test_ordinary_edges_can_stand_in_for_the_wires():
    gadget = gadgets.sat([[1, -2, 3], [-1, 2, 3]], zero_latency=False)
    net, wires = gadget.network, 6 * 3 + 2 * 4
    assert all(edge.price > 0 and edge.latency in ("x", "4 + x") for edge in net.edges)
    assert [len(simple_paths(net, trip)) for trip in net.commodities] == [2] * 5 + [1] * wires
    assert gadget.threshold == pytest.approx(20.2 + 0.1 * wires + 9 * 0.1 / 22)
    good, bad = gadget.witness({1: True, 2: True, 3: True}), gadget.witness({1: False, 2: True, 3: False})
    assert_equilibrium(good, affine)
    assert_equilibrium(bad, affine)
    assert (good.cost, cndp.optimum(net).cost) == pytest.approx((gadget.threshold,) * 2)
    assert bad.cost > gadget.threshold + 1 / 8


@pytest.mark.parametrize("variables", [3, 6, 30])
def test_a_balanced_formula_has_each_literal_twice(variables):
    count = Counter(itertools.chain(*gadgets.balanced_formula(variables, seed=variables)))
    assert count == {sign * i: 2 for i in range(1, variables + 1) for sign in (1, -1)}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: gadgets.sat([[1, 2, 3], [1, -1, 2]]), r"Clause 2, \[1, -1, 2\].*three distinct"),
        (lambda: gadgets.sat([[1, 2]]), "Clause 1.*three distinct.*three_cnf"),
        (lambda: gadgets.three_cnf([[1, 0]]), "Clause 1.*0 is no"),
        (lambda: gadgets.sat([[1, 0, 2]]), "Clause 1.*0 is no"),
        (lambda: gadgets.sat([1, 2, 3]), "list of clauses"),
        (lambda: gadgets.sat([]), "no clause"),
        (lambda: gadgets.sat([[1, 2, 3]], eps=0.125), "0.125"),
        (lambda: gadgets.sat([[1, 2, 3]], eps=0), "is 0"),
        (lambda: gadgets.max_sat([[1, 2, 3], [1, 2, 3]]), r"literal -1 \(¬x1\) occurs 0 times"),
        (lambda: gadgets.sat([[1, 2, 3]]).witness({1: True, 2: False}), "variable 3"),
        (lambda: gadgets.sat([[1, 2, 3]]).assignment(cndp.relax(cndp.examples.pigou())), "not a design for"),
        (lambda: gadgets.balanced_formula(4), "4 variables"),
        (lambda: gadgets.disjoint_paths(nx.DiGraph([(1, 2)]), 1, 2, 3, 4), "Check 3"),
        (lambda: gadgets.parse("~(x1 | x2 | x3)"), "'~' is not understood"),
        (lambda: gadgets.parse("(x1 & x2 & x3) | (x4 & x5 & x6)"), "'or' must stand between"),
        (lambda: gadgets.parse("x1 | x2 |"), "missing"),
        (lambda: gadgets.parse("x0 | x1 | x2"), "from 1"),
        (lambda: gadgets.parse("1 " * 20_000), "20000 characters"),
    ],
)
def test_a_fault_is_named(build, message):
    with pytest.raises(cndp.InputError, match=message):
        build()


@pytest.mark.parametrize(
    "text",
    [
        "(x1 | ~x2 | x3) & (~x1 | x2 | x10)",
        "x₁ ∨ ¬x₂ ∨ x₃ ∧ ¬x₁ ∨ x₂ ∨ x₁₀",
        "1 -2 3\r\n-1 2 10\r\n",
        "1 −2 3 0 -1 2 10 0",
        "[[1, -2, 3], [-1, 2, 10]]",
        "(X1 OR NOT X2 OR X3) AND (!x_1 || x_2 || ~~x_10)",
    ],
)
def test_formulas_as_people_type_them(text):
    assert gadgets.parse(text) == [[1, -2, 3], [-1, 2, 10]]


@given(st.text() | st.text("x0123-~|&()∨ \n"))
@settings(derandomize=True, max_examples=300, deadline=None)
def test_any_text_is_a_formula_or_an_input_error(text):
    with contextlib.suppress(cndp.InputError):
        assert all(clause and all(clause) for clause in gadgets.parse(text))


def solutions(clauses, variables):
    """The values of these variables in all satisfying assignments, by trying every assignment."""
    every = sorted(variables | {abs(literal) for clause in clauses for literal in clause})
    choices = map(set, itertools.product(*((i, -i) for i in every)))
    satisfying = (true for true in choices if all(true.intersection(clause) for clause in clauses))
    return {frozenset(literal for literal in true if abs(literal) in variables) for true in satisfying}


@pytest.mark.parametrize("seed", range(40))
def test_three_cnf_keeps_exactly_the_solutions(seed):
    rng = random.Random(seed)
    literals = [sign * i for i in range(1, 6 if seed % 2 else 3) for sign in (1, -1)]
    formula = [rng.choices(literals, k=rng.choice([1, 1, 2, 3, 5])) for _ in range(4)]
    variables = {abs(literal) for clause in formula for literal in clause}
    assert solutions(gadgets.sat(gadgets.three_cnf(formula)).clauses, variables) == solutions(formula, variables)


@pytest.mark.parametrize(
    ("formula", "satisfiable"),
    [([], True), ([[1, -1]], True), ([[]], False), ([[1], [-1]], False), ([[1, 2, 3, 4, 5], [-1], [-2], [-5]], True)],
)
def test_three_cnf_of_the_extremes(formula, satisfiable):
    assert (fewest_violated(gadgets.sat(gadgets.three_cnf(formula)).clauses) == 0) == satisfiable


def test_disjoint_paths_cost_three_halves_and_crossing_paths_two():
    graph = nx.DiGraph([("s", "m"), ("m", "t"), ("u", "m"), ("m", "w"), ("u", "w")])
    gadget = gadgets.disjoint_paths(graph, "s", "t", "u", "w")
    assert gadget.witness("smt", "uw").cost == pytest.approx(3 / 2)
    assert gadget.witness("smt", "umw").cost == pytest.approx(2)
    relaxed = cndp.budgeted(gadget.network, per_edge=gadget.per_edge).lower_bound
    assert gadget.witness("smt", "umw").lower_bound == pytest.approx(relaxed)
    with pytest.raises(cndp.InputError, match="no edge 's' → 't'"):
        gadget.witness("st", "uw")


@pytest.mark.parametrize("seed", range(20))
def test_without_disjoint_paths_no_design_costs_less_than_two(seed):
    gadget = gadgets.disjoint_paths(nx.DiGraph([(1, 5), (5, 2), (3, 5), (5, 4), (1, 4), (3, 2)]), 1, 2, 3, 4)
    rng = random.Random(seed)
    capacity = [min(budget, 10 ** rng.uniform(-1, 4)) for budget in gadget.per_edge]
    assert cndp.equilibrium(gadget.network, capacity).routing_cost >= 2 - 1e-9
