"""The programming exercises pass the chapters' solutions, and catch the slips that a student is likely to make."""

import itertools
import sys
import threading

import jupytext
import networkx as nx
import numpy as np
import pytest

import cndp
from cndp.exercises import _patience, check
from cndp.exercises._programs import BOOKS_SEED, PROGRAMS
from tests.browsing import ROOT

CHAPTERS = {"frank-wolfe": 1, "relaxation": 3, "shrinking": 5, "scaling": 6, "witness": 8, "many": 13, "additions": 16}


def solution(name, old="", new=""):
    """The chapter's solution, with a piece of its code replaced."""
    cells = jupytext.read(next(ROOT.glob(f"notebooks/{CHAPTERS[name]:02}-*.md"))).cells
    first, *others = (cell.source for cell in cells if cell.cell_type == "code")
    skeleton, solved = (source for source in others if f'"write-{name}"' in source)
    assert old in solved
    imports = [line for line in first.splitlines() if line.startswith(("import ", "from "))]
    names = {"nx": nx}
    exec("\n".join([*imports, skeleton, solved.replace(old, new).rpartition("assert")[0]]), names)
    return names[f"our_{name.replace('-', '_')}"], names[name.replace("-", "_")]


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_solution_passes_and_the_skeleton_asks_for_code(name):
    solved, skeleton = solution(name)
    assert check(f"write-{name}", solved)
    assert repr(check(f"write-{name}", skeleton)).startswith("Put your code")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("frank-wolfe", "1e-4", "1e-1"),
        ("frank-wolfe", "    flow = all_or", "    b = 2 * b\n    flow = all_or"),  # the system optimum
        ("frank-wolfe", "return flow", "return 0.999 * flow"),
        ("relaxation", "weight=weight[e]", "weight=a[e] + b[e] * load[e]"),
        ("relaxation", "nx.DiGraph", "nx.Graph"),
        ("relaxation", "+= demand", "= demand"),
        ("relaxation", "price / b", "price"),
        ("shrinking", "shrunk_load(relaxed.load[e], b[e], c[e])", "(2 * relaxed.load[e])"),
        ("shrinking", "4 * c", "3 * c"),
        ("scaling", "np.where(net.price == 0, np.inf, scale * relaxed.capacity)", "scale * relaxed.capacity"),
        ("scaling", "degree * (1 + degree) ** (-1 - 1 / degree)", "1 / 4"),
        ("witness", "-i if value else i", "i if value else -i"),
        ("witness", "1 if edge.tail[1] in false else 0", "1"),
        ("witness", "2 / gadget.eps", "20"),
        ("many", "construction_cost / theta", "construction_cost"),
        ("many", "gamma * relaxed.construction_cost", "relaxed.construction_cost / 2"),
        ("many", "np.argmin(costs)", "-1"),
        ("many", "np.argmin(costs)", "0"),
        ("many", "(1 + mu - gamma)", "0.75"),
        ("additions", "- existing, 0)", "- existing, -np.inf)"),
        ("additions", "- existing, 0)", ", 0)"),
        ("additions", "(theta * price)", "theta"),
        ("additions", "price @ added", "added.sum()"),
    ],
)
def test_a_slip_is_caught(name, old, new):
    verdict = check(f"write-{name}", solution(name, old, new)[0])
    assert not verdict
    assert "It stops with" not in verdict.text
    assert "<svg" in verdict._repr_html_()


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_smallest_failing_case_is_shown_as_code_that_repeats_the_call(name):
    calls = []
    solved, _ = solution(name)

    def edges(subject):
        return getattr(subject, "network", subject).edges

    def mine(*arguments):
        calls.append(arguments)
        if len(edges(arguments[0])) > len(edges(calls[0][0])):
            raise ValueError("too <many> roads")
        return solved(*arguments)

    verdict = check(f"write-{name}", mine)
    assert f"It passes {len(calls) - 1}, and fails" in verdict.text
    assert 'ValueError: too <many> roads. The line is: raise ValueError("too' in verdict.text
    assert "<many>" not in verdict._repr_html_()
    again = []
    exec(verdict.code, {"cndp": cndp, "np": np, "mine": lambda *arguments: again.extend(arguments)})
    assert edges(again[0]) == edges(calls[-1][0])
    assert repr(again[1:]) == repr(list(calls[-1][1:]))
    sizes = [len(edges(next(iter(case.arguments.values())))) for case in PROGRAMS[f"write-{name}"][0](BOOKS_SEED)]
    assert sizes == sorted(sizes)


@pytest.mark.parametrize("name", CHAPTERS)
@pytest.mark.parametrize("result", [None, "text", [], 1, [np.nan], [-1], {}, ([1], [1], [1])])
def test_a_result_of_the_wrong_kind_is_told_so(name, result):
    assert check(f"write-{name}", lambda *_: result).text.startswith("Not yet")


SHORTCUTS = {
    "frank-wolfe": lambda net, a, b: cndp.equilibrium(net, np.ones(len(a))).flow,
    "relaxation": lambda net, a, b: (cndp.relax(net).flow, cndp.relax(net).capacity),
    "shrinking": lambda net, *_: cndp.bring_to_equilibrium(net).capacity,
    "scaling": lambda net, _: cndp.scale_uniformly(net).capacity,
    "witness": lambda gadget, assignment: gadget.witness(assignment).capacity,
    "many": lambda net, _, runs: cndp.best_of_many(net, runs).capacity,
    "additions": lambda net, b, existing, flow, total: cndp.expand(net, existing, total=total).added,
}


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_librarys_own_solution_does_not_pass(name):
    assert "lets the library do" in check(f"write-{name}", SHORTCUTS[name]).text


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_seed_gives_other_networks_on_which_the_solution_passes(name):
    solved, _ = solution(name)
    seen = {None: [], 580417: []}
    for seed, calls in seen.items():

        def mine(*arguments, calls=calls):
            calls.append(getattr(arguments[0], "network", arguments[0]).edges)
            return solved(*arguments)

        assert check(f"write-{name}", mine, seed)
    assert len(set(map(str, seen.values()))) == 2


def test_a_call_in_the_place_of_the_function_is_told_so():
    assert "without brackets" in repr(check("write-many", [1, 2]))


def test_no_two_paths_tie_so_the_relaxation_has_one_right_answer():
    for case in PROGRAMS["write-relaxation"][0](BOOKS_SEED):
        net, a, b = case.arguments.values()
        graph = nx.DiGraph()
        for edge, constant, slope in zip(net.edges, a, b):
            graph.add_edge(edge.tail, edge.head, weight=constant + 2 * (slope * edge.price) ** 0.5)
        for source, sink, _ in net.commodities:
            weights = sorted(nx.path_weight(graph, path, "weight") for path in nx.all_simple_paths(graph, source, sink))
            assert all(second - first > 1e-3 for first, second in itertools.pairwise(weights[:2]))


def goes_round(net, a, b):
    while True:
        a = a + b


def ignores_errors(net, a, b):
    while True:
        try:
            cndp.equilibrium(net, a + b)
        except Exception:
            continue


@pytest.mark.parametrize("function", [goes_round, ignores_errors])
def test_an_endless_loop_is_stopped_and_its_network_is_shown(monkeypatch, function):
    monkeypatch.setattr(_patience, "SECONDS", 0.2)
    threads = set(threading.enumerate())
    verdict = check("write-relaxation", function)
    assert "It fails on the very first. It has not finished" in verdict.text
    assert "('A', 'B', " in verdict.code
    for thread in set(threading.enumerate()) - threads:
        thread.join(60)
        assert not thread.is_alive()


def test_a_function_that_exits_gets_a_verdict():
    assert "It stops with SystemExit" in check("write-relaxation", lambda *_: sys.exit()).text


@pytest.mark.parametrize("end", ["\n", ""])
def test_an_endless_loop_that_prints_does_not_bury_its_verdict(monkeypatch, capsys, end):
    def chatty(*_):
        while True:
            print("still here", end=end)

    monkeypatch.setattr(_patience, "SECONDS", 0.2)
    assert "Does every loop end?" in check("write-relaxation", chatty).text
    printed = capsys.readouterr().out
    assert printed.startswith("still here")
    assert "The rest is left out" in printed
    assert printed.count("\n") < 25
    assert len(printed) < 2_500
