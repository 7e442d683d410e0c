"""Each answer is found again by the library's numerical solvers or by brute force, from what the student is shown."""

import itertools
import math
import re
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import cndp
from cndp import gadgets
from cndp.exercises._families import FAMILIES, variant
from cndp.exercises._reading import readings

CHECKED = 200  # variants of each family


def numbers(text):
    return [float(each) for each in re.findall(r"\d+(?:\.\d+)?", text)]


def least(function, low, high):
    return minimize_scalar(function, bounds=(low, high), method="bounded", options={"xatol": 1e-10})


def named_road(problem, question):
    latency = re.search(r"latency (.*)\?", problem.questions[question].words)[1]
    return [edge.latency for edge in problem.subject.edges].index(latency)


def trip_time(net, capacity=None):
    return cndp.equilibrium(net, capacity).routing_cost / net.commodities[0].demand


def equilibrium(problem):
    return trip_time(problem.subject), cndp.equilibrium(problem.subject).flow[named_road(problem, 1)]


def braess(problem):
    return [trip_time(problem.subject, [1, 1, 1, 1, shortcut]) for shortcut in (0, 1)]


def design_cost(problem):
    design = cndp.equilibrium(problem.subject)
    return problem.subject.commodities[2].demand - design.flow[2], design.cost


def best_load(problem):
    net = problem.subject
    best = least(lambda z: cndp.equilibrium(net, [z]).cost, 0.01, 20)
    return net.commodities[0].demand / best.x, best.fun


def relaxation(problem):
    relaxed = cndp.relax(problem.subject)
    return relaxed.cost, relaxed.routing_cost / relaxed.cost


def single_sink(problem):
    design = cndp.single_sink(problem.subject)
    return cndp.equilibrium(problem.subject, design.capacity).cost, design.capacity[-1]


def anarchy(problem):
    optimum = cndp.system_optimum(problem.subject).routing_cost
    return optimum, cndp.equilibrium(problem.subject).routing_cost / optimum


def mu(problem):
    latency = re.search(r"S\(x\) = (.*?)\. ", problem.text)[1]

    def share(x):
        def time(load):
            return readings(latency, {"x": load})[0].value

        return -least(lambda gamma: -gamma * (1 - time(gamma * x) / time(x)), 0, 1).fun

    return share(numbers(problem.questions[0].words)[0]), share(1e10)


def bring_to_equilibrium(problem):
    capacity = cndp.bring_to_equilibrium(problem.subject).capacity
    return capacity[2], cndp.equilibrium(problem.subject, capacity).cost


def scale_uniformly(problem):
    design = cndp.scale_uniformly(problem.subject)
    return design.capacity[0] / cndp.relax(problem.subject).capacity[0], design.cost


def best_of_two(problem):
    """The rule picks the algorithm with the lower bound. That of scaling is the least over λ of Chapter 6's lemma."""
    relaxed = cndp.relax(problem.subject)
    shrunk = cndp.bring_to_equilibrium(problem.subject).cost  # which meets its bound, for affine latencies
    scaled = least(lambda s: relaxed.routing_cost / (1 - 1 / (4 * s)) + s * relaxed.construction_cost, 0.26, 9).fun
    return 1 if shrunk < scaled else 2, min(shrunk, scaled)


def literals(text):
    return [("₁₂₃₄".index(digit) + 1) * (-1 if sign else 1) for sign, digit in re.findall("(¬?)x([₁-₄])", text)]


def built(gadget, false):
    """The rows of these literals, the clause edges and the wires, at their best loads."""
    capacity = []
    for tail, head, latency, _ in gadget.network.edges:
        is_literal = tail[0] == "in" and head[0] == "out"
        capacity.append(float(tail[1] in false) if is_literal else 2 / gadget.eps if latency == "4 + x" else math.inf)
    return np.array(capacity)


def gadget(problem):
    clauses = [literals(each) for each in re.findall(r"\(.*?\)", problem.text)]
    made = gadgets.sat(clauses, numbers(problem.text.partition("ε = ")[2])[0])
    assert made.network.edges == problem.subject.network.edges
    design = cndp.equilibrium(made.network, built(made, [-each for each in literals(problem.questions[1].words)]))
    flows = [v for v, edge in zip(design.flow, made.network.edges) if edge.latency == "4 + x"]
    [left] = [k for k, v in enumerate(flows, 1) if v < 0.999]
    return cndp.relax(made.network).cost, left


def lean_gadget(problem):
    """Blocks of three variables and four clauses. If all three are false, they violate the block's first clause."""
    variables, _, eps, *_, violated = numbers(problem.text)
    starts = range(0, int(variables), 3)
    block = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    made = gadgets.max_sat([[s * (i + j) for j, s in enumerate(signs, 1)] for i in starts for signs in block], eps)
    capacity = built(made, [i if i <= 3 * violated else -i for i in made.variables])
    for e, (tail, head, *_) in enumerate(made.network.edges):
        if (tail[0], head[0]) == ("in", "out") and tail[2] % 4 == 1 and tail[2] < 4 * violated:
            capacity[e] = 3 / (4 + eps / 2)
    threshold = cndp.relax(made.network).cost
    return threshold, cndp.equilibrium(made.network, capacity).cost - threshold


def budget(problem):
    net = problem.subject
    [money] = numbers(problem.text)
    first, second = (edge.price for edge in net.edges)
    best = least(lambda z: cndp.equilibrium(net, [z, (money - first * z) / second]).routing_cost, 0, money / first)
    return best.x, best.fun


def widening(problem):
    design = cndp.expand(problem.subject)
    return design.added[0], design.cost


def toll(problem):
    tolls = cndp.marginal_tolls(cndp.system_optimum(problem.subject))
    return tolls[named_road(problem, 0)], cndp.equilibrium(problem.subject, tolls=tolls).revenue


@pytest.fixture(scope="module", params=itertools.product(FAMILIES, ["plain", "wide"]), ids="-".join)
def family(request):
    name, dice = request.param
    return name, [variant(name, str(seed), dice == "wide") for seed in range(300)]


@pytest.mark.parametrize("name", FAMILIES)
def test_wide_dice_give_no_answer_that_is_worth_a_guess(name):
    problems = [variant(name, str(seed), is_wide=True) for seed in range(300)]
    for questions in zip(*(problem.questions for problem in problems)):
        [(_, most)] = Counter(f"{float(question.answer):.4g}" for question in questions).most_common(1)
        assert questions[0].is_a_choice == ("Which" in questions[0].words)
        assert questions[0].is_a_choice or most < 30


@pytest.mark.slow
def test_every_answer_is_found_by_another_method(family):
    name, problems = family
    solve = globals()[name.replace("-", "_")]
    for problem in problems[:CHECKED]:
        assert [float(each.answer) for each in problem.questions] == pytest.approx(solve(problem), rel=2e-5), problem


def given(problem):
    if not isinstance(problem.subject, cndp.Network):
        return problem.text, problem.questions[0].words, problem.questions[1].words
    return problem.text, problem.subject.edges, problem.subject.commodities, str(problem.subject.capacity)


@pytest.mark.slow
def test_a_family_has_200_variants_with_small_whole_numbers(family):
    _, problems = family
    assert len(set(map(given, problems))) >= 200
    for problem in problems:
        assert all(0.1 <= question.answer < 1000 for question in problem.questions)
        if isinstance(problem.subject, cndp.Network):
            assert all(number.is_integer() and number <= 100 for number in numbers(str(given(problem))))


SIDE = r"[(√]*\d[\d./·()√²]*(?: [+−] [(√]*\d[\d./·()√²]*)*"
CHAIN = re.compile(rf"(?:(?<=[a-z]{{2}} )|(?<== )){SIDE}(?: [=≈] {SIDE})+(?=[ ,;]|$)")


def test_the_arithmetic_of_a_solution_holds_and_reaches_the_answers(family):
    _, problems = family
    for problem in problems[:CHECKED]:
        text = " ".join(problem.solution).replace(". ", " . ").removesuffix(".")
        for chain in CHAIN.findall(text):
            values = [readings(side, {})[0].value for side in re.split("[=≈]", chain)]
            for left, right in itertools.pairwise(values):
                assert left == pytest.approx(right, rel=6e-4 if "≈" in chain else 1e-12), chain
        stated = [readings(each, {})[0].value for each in re.findall(r"\d+(?:[./]\d+)?", text)]
        for question in problem.questions:
            assert question.is_a_choice or any(
                abs(value - question.answer) <= question.tolerance for value in stated
            ), problem


def test_the_chains_of_a_solution_are_found():
    assert CHAIN.findall("So C = 2·(1/2) + 3 = 4 . It takes 1/3 ≈ 0.3333, and 2 + v = 3") == [
        "2·(1/2) + 3 = 4",
        "1/3 ≈ 0.3333",
    ]
