"""What the chapters derive and state. The build runs their solutions, which assert their own results."""

import csv
import functools
import inspect
import json
import re
from pathlib import Path

import jupytext
import numpy as np
import pytest
import sympy as sp
from bs4 import BeautifulSoup

import cndp
from cndp._engine.expansion.relaxation import relax_expansion
from cndp.algorithms.widened import candidates_of
from cndp.network import arrays_of
from tests.browsing import PAGES, ROOT
from tests.numbering import labels_in
from tests.theory.test_theory import TABLE, assert_entry

CHAPTERS = [name for name in PAGES if name[:2].isdigit() and name[:2] != "00"]
R = sp.Rational


def text_of(number):
    return next(ROOT.glob(f"notebooks/{number:02}-*.md")).read_text()


@functools.cache
def chapter(number):
    """The names that a chapter has defined when it reaches its exercises."""
    names = {}
    for cell in jupytext.reads(text_of(number).partition("## Exercises")[0], "md:myst").cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return type("Chapter", (), {name: staticmethod(value) for name, value in names.items() if name != "__builtins__"})


def rows_of(name):
    with open(ROOT / "figures" / name) as file:
        return list(csv.DictReader(file))


def test_chapters_1_to_3():
    one, two, three = map(chapter, (1, 2, 3))
    assert (one.best, one.on_shortcut) == (R(1, 2), one.z / (one.z + 2))
    assert [*one.merged.flow, *one.merged.latency, one.merged.cost] == pytest.approx([3, 2, 1, 3, 1, 4, 15])
    crossing = cndp.Network([(0, 1, "x", 0), (0, 1, "(1 + x)/2", 0)], [(0, 1, 1)])
    assert cndp.equilibrium(crossing, [1, 1]).flow[0] == pytest.approx(2 / 3)
    load, flow = three.selfish.load, three.selfish.flow
    assert (three.selfish.latency + [4, 4, 1] / load - [4, 4, 7]) * flow == pytest.approx([0.64, 0.64, 0.32])
    assert two.costs == pytest.approx([32, 21.6 + 35 / 3, 24 + 22 / 3])
    assert (three.relaxed.cost, three.selfish.cost, three.best.cost) == pytest.approx((30, 32.4, 42))
    assert cndp.optimum(two.towns).cost == pytest.approx(31.22, abs=0.005)


def test_chapter_4_derives_mu_and_gamma():
    c, widths = chapter(4), np.linspace(0, 1, 100_001)
    assert (c.gamma_affine, c.mu_affine, *c.concave, *c.general) == (R(1, 2), R(1, 4), R(1, 4), R(1, 2), 1, 1)
    for degree in (0.5, 2, 4):
        share = widths * (1 - widths**degree)
        derived = [float(each.subs(c.Delta, degree)) for each in (c.mu_power, c.gamma_power)]
        assert derived == pytest.approx([share.max(), widths[share.argmax()]], abs=1e-5)


def test_chapter_5_derives_the_shrink_factors():
    c = chapter(5)
    assert (c.mixed.limit(c.u, 0), c.mixed.limit(c.u, sp.oo)) == (R(1, 2), 1 / sp.sqrt(3))
    assert [c.halved.cost, *c.halved.flow] == pytest.approx([35, 2, 2, 2])


def test_chapter_6_derives_the_best_scale():
    c, scales = chapter(6), np.linspace(0.41, 3, 300_000)
    bound, at = scales * 0.7 / (scales - 0.4) + 0.3 * scales, {c.mu: 0.4, c.p: 0.7, c.q: 0.3}
    derived = [float(each.subs(at)) for each in (c.best_scale, c.best_bound)]
    assert derived == pytest.approx([scales[bound.argmin()], bound.min()], abs=2e-5)
    assert (c.worst_p, c.slope, c.peak) == (1 / (1 + c.mu), 0, 1 + c.mu)
    assert c.break_even.subs(c.mu, R(1, 4)) == R(9, 13)
    assert (round(c.chosen, 3), round(cndp.scale_uniformly(c.towns).ratio, 3)) == (0.957, 1.075)
    assert round(float(c.best_bound.subs({c.mu: 0.25, c.p: 2 / 3})), 3) == 1.221


def test_chapter_7_derives_the_papers_table_and_closed_form():
    c = chapter(7)
    assert set(c.results) == set(TABLE)
    for name, entries in c.results.items():
        for value, expected in zip(entries, TABLE[name]):
            assert_entry(value, expected)
    d = c.Delta
    paper = 1 + 4 * d * (d + 1) / (2 * (2 * d + 1) * (d + 1) ** (1 + 1 / d) + (d + 1) ** (2 * (1 + 1 / d)) + 1)
    assert all(abs((c.closed_form - paper).subs(d, value)) < 1e-12 for value in (0.3, 1.0, 2.5, 7.0))
    assert c.p_star.subs({c.mu: R(1, 4), c.gamma: R(1, 2)}) == R(25, 41)


def test_chapters_8_to_10():
    eight, nine, ten = map(chapter, (8, 9, 10))
    assert R(1, 8) == eight.Q
    assert (float(eight.least_penalty), eight.best.cost) == pytest.approx((0.270137, 81.070137), abs=1e-6)
    assert (eight.careful.threshold, cndp.relax(eight.naive).cost) == pytest.approx((24.2, 24.1))
    assert nine.factor.subs(nine.base, 7) == 1 + R(1, 4 * 7 * 1016)
    assert [nine.strays(delay) > 0 for delay in nine.removed.values()] == [False, True, True, True]
    assert cndp.budgeted(ten.towns, total=5).capacity == pytest.approx([0.5, 0.5, 1], rel=1e-3)
    assert (ten.apart.cost, ten.crossing.cost, ten.pooled.routing_cost) == pytest.approx((1.5, 2, 1.5))


def test_chapter_11_derives_the_sharper_numbers():
    c = chapter(11)
    assert (float(c.exact_worst), float(c.retuned)) == pytest.approx((1.18477, 1.18129), abs=5e-6)
    expected = [[1, 1.19512, 1.18477, 1.18129], [2, 1.30014, 1.28770, 1.28492], [4, 1.41779, 1.40579, 1.40422]]
    assert [case[3] for case in c.cases] == pytest.approx([1.5969, 2.1399, 3.1798], abs=2e-4)
    assert c.slope(np.linspace(0.5, 0.6305, 1000)).min() > 0
    assert np.delete(c.cases, 3, axis=1) == pytest.approx(np.array(expected), abs=6e-6)


def test_chapter_11_quotes_its_table():
    rows, text = rows_of("small-networks.csv"), " ".join(text_of(11).split())
    two, improved = (np.array([float(row[name]) for row in rows]) - 1 for name in ("best_of_two", "improve"))
    assert f"{two.mean():.1%} above the optimum on average, and {two.max():.1%} at worst" in text
    assert f"on {sum(improved < 1e-6)} of the {len(rows)} networks, and its worst miss is {improved.max():.1%}" in text
    assert sum(improved < 1e-6) >= 180
    assert improved.max() <= 0.02
    net = cndp.examples.random_network(9)
    assert cndp.improve(net).cost / cndp.optimum(net).cost == pytest.approx(float(rows[9]["improve"]))


@pytest.mark.slow
def test_chapter_12_quotes_its_table():
    for row in (row for row in rows_of("real-roads.csv") if row["level"] == "1"):
        methods = ("bring_to_equilibrium", "scale_uniformly", "best_of_many", "scale_one", "improve")
        ratios = (f"{float(row[key]):.4f}" for key in methods)
        assert f"| {row['network']} | {float(row['p']):.3f} | {' | '.join(ratios)} |" in text_of(12)
    assert all(plain <= min(papers) for _, _, *papers, _, plain in chapter(12).rows)
    assert [plain <= many for *_, many, plain in chapter(12).rows] == [False, True, True, True, True]
    assert max(float(row["best_of_many"]) for row in rows_of("real-roads.csv")) < 1.015
    assert f"the guarantee {cndp.best_of_many(chapter(12).city).guarantee:.3f} for" in text_of(12)


def test_chapter_12_goes_from_two_tables_to_a_file():
    def weight(time, price):
        load = (price / (0.6 * time)) ** 0.2
        return time * (1 + 0.15 * load**4) + price / load

    c = chapter(12)
    with open(c.folder / "design.csv") as file:
        flows = {(row["tail"], row["head"]): float(row["flow"]) for row in csv.DictReader(file)}
    assert flows == pytest.approx(
        {("Ash", "Elm"): 60, ("Elm", "Bay"): 85, ("Ash", "Oak"): 25, ("Oak", "Bay"): 55, ("Elm", "Oak"): 0}
    )
    claim = f"weighs {weight(4, 9):.1f} against the detour's {weight(4, 3) + weight(3, 2):.1f}"
    assert claim in " ".join(text_of(12).split())
    cheaper = [*c.valley.edges[:4], c.valley.edges[4]._replace(price=9)]
    assert cndp.improve(cndp.Network(cheaper, c.valley.commodities, directed=False)).capacity[4] > 0


def test_chapter_13_derives_the_sequence_of_guarantees():
    c = chapter(13)
    assert sp.simplify(c.step - (1 + c.mu - c.gamma) / c.m) == 0
    assert c.first_two[0] == 1 + c.mu
    assert [c.affine.subs(c.m, m) for m in (1, 2, 3, 4)] == [R(5, 4), R(49, 41), R(27, 23), R(14641, 12593)]
    assert list(map(float, c.limits)) == pytest.approx([1.125575, 1.581977], abs=1e-6)
    assert (c.ours.cost, c.library.cost) == pytest.approx((33.094, 33.094), abs=1e-4)
    assert (c.wins, round(cndp.best_of_two(c.towns).cost, 2)) == (90, 32.26)
    assert 1000 * float(c.affine.subs(c.m, 1000) - c.limits[0]) == pytest.approx(0.16, abs=0.005)


@pytest.mark.parametrize("theta", [0.1, 0.25, 0.5, 25 / 36 - 1e-9, 25 / 36 + 1e-9, 0.75, 1])
def test_chapter_13_has_the_three_towns_in_closed_form(theta):
    root = theta**0.5
    F, K = (10 + 20 * root, 10 / root) if theta > 25 / 36 else (32 * root, 16 / root)
    design = cndp.bring_to_equilibrium(cndp.examples.three_towns(), theta)
    assert (design.routing_cost, design.cost) == pytest.approx((F, F + K / 2))


def test_chapter_14_reaches_the_same_number_from_below():
    c = chapter(14)
    assert (c.wide.cost, c.narrow.cost, c.wide.lower_bound) == pytest.approx((8, 8, 7.5))
    assert c.rows[0][1] == R(16, 15)
    assert [row[2] for row in c.rows] == pytest.approx([row[3] for row in c.rows])
    assert [float(each) for each in c.values[1::2]] == pytest.approx([1.124639, 1.125575], abs=1e-6)
    assert [design.ratio for design in c.best.values()] == pytest.approx([1, 16 / 15])
    assert (*c.ratios, c.cut.cost, c.ramped.cost) == pytest.approx((1, 16 / 15, 3 / 4, 1))
    assert [row[2] for row in c.known] == ["1.1256", "1.1970", "1.2805", "1.5820"]
    assert c.rhos[-1] == pytest.approx(float(cndp.LatencyClass.polynomials(100).best_of_many_guarantee(sp.oo)))


def test_chapter_15_falls_into_a_valley_or_follows_a_better_one():
    c = chapter(15)
    for z in (0.5, 0.8, 1.25, 2):
        assert c.travel_time(cndp.examples.braess(1, z)) == pytest.approx(2 - 1 / (2 + z))
        assert c.travel_time(cndp.examples.pigou(), [1, z]) == pytest.approx(min(1, 1 / z))
    assert (*c.ends, c.best.cost) == pytest.approx((557.1405, 522.6439, 522.6439), abs=1e-3)
    assert (round(c.ends[0] / c.ends[1], 3), round(c.best.guarantee, 2)) == (1.066, 2.15)
    net = cndp.examples.harker_friesz()
    other = np.bincount([5, 14, 15], [6.622, 6.982, 0.236])
    steps = [0.01 * sign * unit for unit in np.eye(16) for sign in (1, -1) if (other + 0.01 * sign * unit).min() >= 0]
    costs = [cndp.equilibrium(net, net.capacity + y).routing_cost + c.price @ y for y in [other, *(other + steps)]]
    assert costs[0] == min(costs) == pytest.approx(211.25, abs=0.005)


def test_chapter_15_tabulates_what_was_computed():
    rows = [[float(x) for x in list(row.values())[2:6]] for row in rows_of("widening.csv")]
    for demand in (5, 10):
        net = cndp.examples.harker_friesz(demand)
        plain = relax_expansion(arrays_of(net), candidates_of(net, limit=2 * demand)).added
        cost = cndp.equilibrium(net, net.capacity + plain).routing_cost + arrays_of(net).price @ plain
        best = cndp.expand(net, limit=2 * demand)
        rows.append([cndp.equilibrium(net).routing_cost, best.lower_bound, cost, best.cost])
    for nothing, bound, plain, best in rows:
        assert f"| {nothing:.3f} | {plain:.3f} | {best:.3f} | {bound:.3f} |" in text_of(15)
        assert 0.99 * plain < best < 1.035 * bound


@pytest.mark.slow
def test_chapter_16_charges_tolls_and_spends_a_budget():
    c = chapter(16)
    assert (c.free.cost, c.tolled.cost, c.tolled.revenue, *c.tolls) == pytest.approx((32.4, 30, 10, 2, 2, 1))
    assert cndp.expand(c.apart, total=6).capacity == pytest.approx([2, 6], abs=1e-4)
    rows = {int(row["total"]): row for row in rows_of("budgets.csv")}
    stated = [rows[0]["lower_bound"], *(rows[total]["travel_time"] for total in (0, 50_000, 300_000))]
    assert all(f"{int(number):,}" in text_of(16) for number in stated)
    assert int(rows[5000]["travel_time"]) < int(rows[0]["lower_bound"])


@pytest.mark.slow
def test_chapter_16_has_the_two_roads_that_the_solver_has():
    c = chapter(16)
    net = cndp.Network([("s", "t", "x", 1), ("s", "t", "0.9 + x", 0)], [("s", "t", 1.6)], capacity=[1 / 2, 1])
    designs = [cndp.equilibrium(net, [z, 1]) for z in c.rounds]
    assert [design.flow[0] for design in designs[:-1]] == pytest.approx(c.rounds[1:])
    assert [design.cost - 1 / 2 for design in designs] == pytest.approx([c.true_cost(z) for z in c.rounds])
    assert cndp.expand(net).capacity[0] == pytest.approx(1, abs=1e-3)


@pytest.mark.sweep
def test_chapter_16_solves_its_project(capsys):
    names = {"cndp": cndp, "draw": cndp.draw, "examples": cndp.examples}
    exec(jupytext.reads(text_of(16).partition("## Another one")[0], "md:myst").cells[-1].source, names)
    picture = BeautifulSoup(names["project"]()._repr_html_(), "html.parser").get_text(" ")
    times = [float(line.split()[-1]) for line in capsys.readouterr().out.splitlines()]
    assert times == pytest.approx([5756.6, 5745.2, 479.0, 461.6, 433.1, 406.7, 324.9, 320.5, 734.7, 725.1], abs=0.11)
    assert "Lower bound: 458.2" in picture
    added = sorted(map(float, re.findall(r"\+([\d.]+)", picture)))
    assert added == pytest.approx([6.8, 7.2, 17.4], abs=0.06)


@pytest.mark.slow
def test_chapter_16_tabulates_what_its_heuristics_reach():
    runs = {}
    for row in rows_of("heuristics.csv"):
        method = row["method"].split()[0]
        runs.setdefault(method, {}).setdefault(row["network"], []).append((float(row["cost"]), int(row["equilibria"])))
    for by_network in runs.values():
        for pick in (min, max):
            entries = [pick(results) for results in by_network.values()]
            assert " | ".join(f"{cost:.3f} ({count})" for cost, count in entries) in text_of(16)
    c, net = chapter(16), cndp.examples.harker_friesz(10)
    for method in (c.alternating, c.hooke_jeeves, c.annealing):
        problem = c.Problem(net, {e: edge.price for e, edge in enumerate(net.edges)}, 1, 20)
        cost, count = runs[method.__name__]["HarkerFriesz 10"][0]
        assert problem.cost(method(problem)) == pytest.approx(cost, abs=0.01)
        assert problem.solved == pytest.approx(count + 1, rel=0.1)


def test_chapter_17_reaches_the_fans_cost_with_two_way_roads():
    c = chapter(17)
    assert (c.wide.cost, c.narrow.cost, c.split.cost) == pytest.approx((5 * 3.24, 5 * 3.24, 7.5))
    assert (max(c.wide.flow[5:]), min(c.narrow.flow[5:])) == pytest.approx((0, 0.09))
    assert c.ratios == pytest.approx([1] * 20)
    assert list(c.found.values()) == sorted(c.found.values())
    assert 243 / 223 - 0.002 < c.found[32] <= 243 / 223 == pytest.approx(c.wide.ratio)


def test_theorems_equations_and_exercises_keep_their_numbers():
    for number, released in json.loads((ROOT / "tests/stored/numbers.json").read_text()).items():
        today = labels_in(text_of(int(number)))
        assert {kind: today[kind][: len(labels)] for kind, labels in released.items()} == released


@pytest.mark.parametrize("number", range(1, 18))
def test_each_exercise_has_stars_and_each_chapter_further_reading(number):
    text = text_of(number)
    stars = [len(each) for each in re.findall(r"^:::\{exercise\} [^★\n]+ (★{1,3})$", text, re.MULTILINE)]
    assert len(stars) == text.count("{exercise}")
    assert 3 in stars or number > 10
    assert "(bibliography.md)" in text.partition("## Further reading")[2].partition("## Exercises")[0]


def test_the_chapters_link_to_each_section_of_the_background():
    headings = re.findall(r"^## (.*)", (ROOT / "notebooks/background.md").read_text(), re.MULTILINE)
    linked = set(re.findall(r"background\.md#([\w-]+)", "".join(map(text_of, range(1, 11)))))
    assert linked == {heading.lower().replace(" ", "-") for heading in headings[:-1]}


@pytest.mark.parametrize("name", [*CHAPTERS, "background"])
def test_a_chapter_has_three_exercises_each_with_a_folded_solution_and_code(name):
    text = (ROOT / f"notebooks/{name}.md").read_text()
    counts = [text.count(part) for part in ("{exercise}", "{solution}", ":class: dropdown", "# The solution's code")]
    assert len(set(counts)) == 1
    assert counts[0] >= 3
    asked = re.findall(r'^check\("(\S+)",', text, re.MULTILINE)
    assert set(asked) == set(re.findall(r'.check\(\s*"(\S+)",', text))
    assert all(f":label: ex-{name}\n" in text for name in asked)  # the website finds an exercise's answer by its label
    assert "sp.Tuple" not in "".join(re.findall(r"^(.*)\n```$", text, re.MULTILINE))  # no cell ends in a bare tuple


TAUGHT = {
    3: [cndp.relax, cndp.single_sink],
    5: [cndp.bring_to_equilibrium],
    6: [cndp.scale_uniformly],
    7: [cndp.best_of_two],
    8: [cndp.optimum],
    10: [cndp.budgeted],
    11: [cndp.improve],
    13: [cndp.best_of_many],
    15: [cndp.expand],
}


@pytest.mark.parametrize("number", TAUGHT)
def test_a_chapter_shows_the_source_of_its_algorithm_folded(number):
    for algorithm in TAUGHT[number]:
        assert f"draw.source(cndp.{algorithm.__name__})" in text_of(number)
        listing = BeautifulSoup(cndp.draw.source(algorithm), "html.parser").select_one("details:not([open]) pre").text
        assert listing.startswith("def ") and listing.endswith(inspect.getsource(algorithm))
        assert max(map(len, listing.splitlines())) <= 88  # which fits the website's column


def test_the_packages_docstring_names_files_that_exist_and_every_algorithm():
    package = Path(cndp.__file__).parent
    named = {package / name for name in re.findall(r"[\w/]+(?:\.py|/(?!\w))", cndp.__doc__)}
    assert all(path.exists() for path in named)
    assert named >= {*package.glob("algorithms/[a-z]*.py"), *package.glob("theory/[a-z]*.py")}


@pytest.mark.parametrize("name", [*CHAPTERS, "background"])
def test_an_exercise_that_asks_for_a_value_has_an_empty_cell(name):
    cells = jupytext.read(ROOT / f"notebooks/{name}.md", fmt="md:myst").cells
    for before, cell in zip(cells, cells[1:]):
        if "remove-cell" in cell.metadata.get("tags", []) and "check(" in cell.source:
            assert (before.cell_type, before.source) == ("code", "")


@pytest.mark.parametrize("number", range(3, 9))
def test_the_chapters_of_the_algorithms_lead_to_the_studio(number):
    assert "(studio.md)" in text_of(number)
