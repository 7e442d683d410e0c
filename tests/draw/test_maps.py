"""Maps, gadgets and the signature figure: what they say, and what can be done with them."""

import itertools
import math
import xml.etree.ElementTree as xml

import numpy as np
import pytest
import sympy
from bs4 import BeautifulSoup
from matplotlib.figure import Figure
from pypdf import PdfReader

import cndp
from cndp import InputError, Network, draw, examples, gadgets
from cndp._scene.pens import Scales, pens
from tests.browsing import watched_page

X = sympy.Symbol("x")
TOWNS = examples.three_towns()
STATIONS = Network(
    [("Hauptbahnhof Nord", "WWW Wilmersdorfer Straße am Markt", "1 + x", 1), ("Ash", "Hauptbahnhof Nord", "x", 2)],
    [("Ash", "WWW Wilmersdorfer Straße am Markt", 3)],
)


def lines(picture):
    """The lines of text that a picture shows, with plain spaces."""
    page = BeautifulSoup(picture._repr_html_(), "html.parser")
    return [" ".join(each.text.split()) for each in page.select("[dy]")]


def node_points(picture):
    page = BeautifulSoup(picture._repr_html_(), "html.parser")
    nodes = [circle.parent for circle in page.select("circle")]
    return {node.text: tuple(map(float, node["transform"][10:-1].split())) for node in nodes}


def one_road(latency="x", demand=1):
    return Network([("s", "t", latency, 0)], [("s", "t", demand)], capacity=[1])


def test_a_network_shows_all_that_a_question_needs():
    shown = lines(draw.network(examples.pigou()))
    assert {"S = 1", "capacity ∞", "S = x", "price 1", "capacity 1", "demand s → t: 1"} <= set(shown)
    assert "price 0" not in shown
    assert "132 trips" in draw.network(examples.city()).alt


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("1x", "x"),
        ("0+x", "x"),
        ("0 + 1*x^1", "x"),
        ("x + 3 + 0x^2", "3 + x"),
        ("2.0*(1 + 0.15*x^4.0)", "2 + 0.3x⁴"),
        ("2x/3", "2x/3"),
        ("x^(3/2) + sqrt(x)", "√x + x^1.5"),
        (X**12 + 1, "1 + x¹²"),
        ("0 + 1x/(1-x)", "x/(1 − x)"),
        ("exp(0.5x)", "exp(0.5x)"),
        (cndp.Permanent(0), "0"),
        (2.50, "2.5"),
    ],
)
def test_a_latency_looks_as_the_text_writes_it(typed, written):
    assert f"S = {written}" in lines(draw.network(one_road(typed)))


def test_a_small_flow_is_not_called_zero():
    assert {"flow 0.004", "time 0.004"} <= set(lines(draw.network(cndp.equilibrium(one_road(demand=0.004)))))


def test_one_title_is_not_taken_for_its_letters():
    assert "My town" in lines(draw.network(TOWNS, titles="My town"))


def test_labels_show_what_is_asked_for_and_give_nothing_else_away():
    picture = draw.network(cndp.relax(TOWNS), labels=["capacity", "latency"])
    assert "A to C: capacity 2, S = 5 + x." in picture.alt
    assert "flow " not in picture._repr_html_() and "time " not in picture._repr_html_()
    assert lines(draw.network(TOWNS, labels="price")).count("price 4") == 2
    assert not [line for line in lines(draw.network(TOWNS, labels=[])) if "price" in line]
    assert lines(draw.network(examples.city(4), labels=["capacity"])).count("capacity 20") == 12


def test_colors_run_from_the_lowest_number_to_the_highest():
    picture = draw.network(TOWNS, color=[-2, 8, 3.5])
    page = BeautifulSoup(picture._repr_html_(), "html.parser")
    roads = [path["style"] for path in page.select("svg > g > g > path") if "stroke" in path["style"]]
    assert [style.partition("cndp-")[2][:5] for style in roads] == ["load0", "load9", "load5"]
    assert lines(picture)[-2:] == ["colour: -2", "8"]
    closed = cndp.equilibrium(examples.braess(shortcut=0))
    assert lines(draw.network(closed, color=closed.latency))[-1] == "1"  # infinity does not set the scale


def test_the_key_ends_at_the_largest_load():
    design = cndp.equilibrium(examples.city(12))
    assert np.quantile(design.load, 0.98) < 0.95 * design.load.max()
    assert float(lines(draw.network(design))[-1]) == pytest.approx(design.load.max(), abs=0.005)


@pytest.mark.parametrize(
    ("subject", "options", "cause"),
    [
        (TOWNS, {"labels": ["speed"]}, "holds 'speed'"),
        (TOWNS, {"labels": True}, "holds True"),
        (TOWNS, {"labels": ["flow"]}, "no flow"),
        (TOWNS, {"labels": ["capacity"]}, "no capacity"),
        (examples.city(12), {"labels": ["price"]}, "528 edges are too many"),
        (TOWNS, {"color": [1, 2]}, "each of the 3 edges"),
        (TOWNS, {"color": "red"}, "each of the 3 edges"),
        (TOWNS, {"color": [1, math.nan, 2]}, "each of the 3 edges"),
        (gadgets.sat([[1, 2, 3]]), {}, r"Pass its `\.network`"),
        ("towns", {}, "A network is needed"),
    ],
)
def test_what_cannot_be_drawn_is_refused(subject, options, cause):
    with pytest.raises(InputError, match=cause):
        draw.network(subject, **options)


@pytest.mark.parametrize("size", [2, 3, 5, 8, 9, 14])
def test_without_positions_the_source_is_leftmost(size):
    ring = [(i, (i + 1) % size, "x", 1) for i in range(size)]
    for source, sink in itertools.permutations(range(0, size, 1 + size // 5), 2):
        points = node_points(draw.network(Network(ring, [(source, sink, 1)])))
        assert points[str(source)][0] <= min(x for x, _ in points.values()) + 0.1 < points[str(sink)][0]


def test_odd_networks_are_drawn():
    loop = Network([("s", "s", "x", 1)], [("s", "s", 1)])
    heap = Network(TOWNS.edges, TOWNS.commodities, positions=dict.fromkeys(TOWNS.nodes, (0, 0)))
    shut = Network([("s", "t", math.inf, 0), ("s", "t", 1, 0)], [("s", "t", 0)], directed=False)
    for net in (loop, heap, shut):
        picture = draw.network(net, cndp.relax(net))
        assert "nan" not in picture._repr_html_().replace("font", "")
        assert len(picture.figure.axes) == 2


def test_every_kind_of_gadget_is_drawn():
    clauses = [[1, -2, 3]]
    assignment = {1: False, 2: True, 3: False}
    assert "for sale" in lines(draw.gadget(gadgets.sat(clauses)))
    assert draw.gadget(gadgets.sat(clauses), assignment, clause=1).alt.endswith("Violated clauses: 1.")
    for switch in (gadgets.switch(clauses), gadgets.budget_switch(clauses)):
        for picture in (draw.gadget(switch), draw.gadget(switch, assignment)):
            assert {"¬x2", "C1", "V3"} <= set(lines(picture))
    with pytest.raises(InputError, match="numbers 1 to 1"):
        draw.gadget(gadgets.sat(clauses), clause=2)
    with pytest.raises(InputError, match="is no gadget"):
        draw.gadget(TOWNS)


def plot():
    ax = draw.axes("load", "time")
    draw.curve(ax, [0, 1], [0, 1], "A")
    return draw.show(ax, "A line")


@pytest.mark.parametrize(
    ("make", "word"),
    [
        (lambda: draw.network(TOWNS, cndp.relax(TOWNS), titles=["<$a$ & b>"]), "<$a$ & b>"),
        (lambda: draw.gadget(gadgets.sat([[1, 2, 3]])), "for sale"),
        (draw.signature, "ScaleUniformly"),
    ],
)
def test_a_picture_is_saved_as_svg_and_pdf(make, word, tmp_path):
    picture = make()
    picture.save(tmp_path / "picture.pdf")
    picture.save(tmp_path / "picture.SVG")
    assert word in "".join(xml.parse(tmp_path / "picture.SVG").getroot().itertext())
    assert word in PdfReader(tmp_path / "picture.pdf").pages[0].extract_text()
    assert "<svg" in picture._repr_html_()


def test_a_plot_is_saved_too(tmp_path):
    plot().save(tmp_path / "plot.svg")
    assert xml.parse(tmp_path / "plot.svg").getroot().tag.endswith("svg")


def test_what_a_readers_copy_does_to_a_figure_shows():
    """Chapter 11 adds a point to the signature figure, in its own coordinates."""
    picture = draw.signature(1)
    [ax] = picture.figure.axes
    assert isinstance(picture.figure, Figure) and ax.get_xlim() == (0, 1)
    dots = [line.get_xydata()[0] for line in ax.lines if line.get_marker() == "o"]
    assert dots[-1] == pytest.approx([25 / 41, 49 / 41], abs=1e-4)
    before = picture._repr_html_()
    ax.plot(0.6, 1.18, "kx")
    assert "<img" in before and picture._repr_html_() != before


COLLISIONS = """() => [...document.querySelectorAll("svg")].flatMap((svg) => {
  const { left, right, top, bottom } = svg.getBoundingClientRect();
  const parts = [...svg.querySelectorAll("text, circle")].filter((each) => !each.previousSibling?.matches("circle"));
  const boxes = parts.map((each) => [each.textContent, each.getBoundingClientRect()]).filter(([, box]) => box.width);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  const inside = (a) => a.left >= left && a.right <= right && a.top >= top && a.bottom <= bottom;
  return boxes.flatMap(([words, a], i) => [
    ...(inside(a) ? [] : [`${words} is cut off`]),
    ...boxes.slice(i + 1).filter(([, b]) => meet(a, b)).map(([others]) => `${words} meets ${others}`),
  ]);
})"""


@pytest.mark.browser
def test_no_label_touches_another_or_a_node_as_a_browser_measures_them(browser):
    named = [getattr(examples, name)() for name in ("pigou", "braess", "valley", "bypass", "harker_friesz", "city")]
    nets = [*named, TOWNS, STATIONS, *map(examples.fan, range(1, 10)), *map(examples.random_network, range(20))]
    pictures = [draw.network(subject) for net in nets for subject in (net, cndp.scale_uniformly(net))]
    pictures += [draw.network(cndp.relax(net), labels=["latency", "capacity", "flow", "time"]) for net in named[:5]]
    pictures += [draw.gadget(gadgets.switch([[1, 2], [-1, 3]], towns=2))]
    with watched_page(browser) as (page, _):
        page.set_content("".join(picture._repr_html_() for picture in pictures))
        assert page.locator("svg").count() == len(pictures)
        assert page.evaluate(COLLISIONS) == []
        page.set_content(draw.network(Network(TOWNS.edges, TOWNS.commodities))._repr_html_().replace('"12"', '"60"'))
        assert page.evaluate(COLLISIONS)  # so the measure can fail
    assert "WWW Wilmersdorfer Straße am Markt" in " ".join(lines(draw.network(STATIONS))[:-2])


def test_equal_loads_have_one_colour_although_the_solver_rounds_them_apart():
    design = cndp.equilibrium(examples.braess(shortcut=0))
    drawn = pens(design, Scales(1, 1), 10)
    assert drawn[0].color == drawn[3].color == "load5"
