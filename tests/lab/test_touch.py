"""Dragging, clicking and typing in live pictures, with the numbers compared with the library's."""

import math
import re

import pytest
from playwright.sync_api import expect

import cndp
from tests.browsing import (
    click,
    drag,
    expect_that,
    kernel_unheard,
    middle,
    practise,
    redrawn,
    run_cells,
    type_in,
)

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]


def readout(explorer, label):
    return float(explorer.locator(".cndp-slider", has_text=label).get_by_role("textbox").input_value())


def test_a_handle_follows_the_pointer_before_python_answers(watched, server):
    page, faults = watched
    landscape = run_cells(page, server, "explorers.landscape()")
    handle, sentence = landscape.get_by_role("slider", name="The design"), landscape.locator(".cndp-sentence")
    landscape.scroll_into_view_if_needed()
    x, y = middle(handle)
    with kernel_unheard(page):
        drag(handle, -70, -90, wait=False)
        expect_that(page, lambda: middle(handle), pytest.approx((x - 70, y - 90), abs=6))
        expect(sentence).to_contain_text("The cost is 33.29")
        expect(sentence).to_have_attribute("aria-busy", "true")
    expect(sentence).to_have_attribute("aria-busy", "false")
    expect(handle).to_have_attribute("aria-valuetext", re.compile(r"town roads 0\.\d+, ring road 2"))
    page.wait_for_function(
        "document.querySelector('.cndp-scene').dataset.drawn === '3'"
    )  # the first move, and the last
    town, ring = map(float, re.findall(r"\d[\d.]*", handle.get_attribute("aria-valuetext")))
    expect_that(page, lambda: (readout(landscape, "Town roads"), readout(landscape, "Ring road")), (town, ring))
    design = cndp.equilibrium(cndp.examples.three_towns(), [town, town, ring])
    expect(sentence).to_contain_text(f"The cost is {design.cost:.2f}")
    expect_that(page, lambda: middle(handle), pytest.approx((x - 70, y - 90), abs=6))

    with redrawn(landscape):
        handle.press("ArrowUp")
    expect_that(page, lambda: readout(landscape, "Ring road"), pytest.approx(ring + 0.1))
    expect(handle).to_be_focused()
    assert not faults


def test_a_formulas_rows_and_a_graphs_edges_are_clicked(watched, server):
    page, faults = watched
    builder, paths = run_cells(page, server, "explorers.formula_builder()", "explorers.paths_builder()").all()
    click(builder, "The edge of x3 in column 2")
    gadget = cndp.gadgets.sat([[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]])
    expect(builder).to_contain_text(f"The cost {gadget.witness({1: False, 2: False, 3: True}).cost:.3f} meets")
    expect(builder.get_by_role("checkbox", name="x3")).to_be_checked()
    with redrawn(builder):
        builder.get_by_role("button", name="Variable x2").press("Enter")
    expect(builder).to_contain_text("Violated: C2.")
    click(paths, "Road s₂ → t₂")
    expect(paths).to_contain_text("The best design costs 1.5.")
    assert not faults


def test_braess_is_drawn_from_nothing_in_the_studio(watched, server):
    page, faults = watched
    page.set_viewport_size({"width": 1280, "height": 1000})
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    studio = run_cells(page, server, "studio = explorers.studio()\nstudio", "0")
    sentence, ground = studio.locator(".cndp-sentence"), studio.get_by_role("img", name="The ground")

    def join(first, second):
        click(studio, f"Node {first}")
        click(studio, f"Node {second}")

    x, y = middle(ground)
    for name, right, down in zip("sabt", (-160, 0, 0, 160), (0, -110, 110, 0)):
        with redrawn(studio):
            page.mouse.click(x + right, y + down)
        click(studio, "Node A")
        type_in(studio, "Name", name)
    expect(sentence).to_contain_text("There is no road yet")
    for tail, head, latency, price in cndp.examples.braess().edges:
        join(tail, head)
        type_in(studio, "Latency", str(latency))
        if latency == 1:
            expect(sentence).to_contain_text(f"Road {tail} → {head}: A constant latency must have price 0")
        if not price:
            type_in(studio, "Price", "0")
            type_in(studio, "Capacity", "inf")
    expect(sentence).to_contain_text("Nobody travels yet")
    studio.get_by_role("button", name="Trips", exact=True).click()
    join("s", "t")

    net = cndp.examples.braess()
    for name, design in [("Your design", cndp.equilibrium(net)), ("ScaleUniformly", cndp.scale_uniformly(net))]:
        expect(studio.get_by_role("button", name=f"{name}: cost {design.cost:.5g},")).to_be_visible()
    expect(studio.get_by_role("img", name="Make one road slow every trip by 10%: won. a → b: +33.3%")).to_be_visible()
    studio.get_by_role("button", name="Optimum", exact=True).click()
    expect(studio.get_by_role("button", name=f"Optimum: cost {cndp.optimum(net).cost:.5g},")).to_be_visible()

    node = studio.get_by_role("button", name="Node a")
    before = middle(node)
    drag(node, 60, 20)
    expect_that(page, lambda: middle(node), pytest.approx((before[0] + 60, before[1] + 20), abs=2))
    page.keyboard.press("Control+z")
    expect_that(page, lambda: middle(node), pytest.approx(before, abs=2))
    click(studio, "Road a → b")
    with redrawn(studio):
        page.keyboard.press("Delete")
    expect(sentence).to_contain_text("Your design costs 3.5,")
    with redrawn(studio):
        studio.get_by_role("button", name="Undo").click()

    studio.get_by_role("button", name="Copy as code").click()
    expect(studio.get_by_role("button", name="Copied")).to_be_visible()
    names = {}
    exec(page.evaluate("navigator.clipboard.readText()"), names)
    assert names["net"].edges == tuple(edge._replace(latency=str(edge.latency)) for edge in net.edges)
    assert names["net"].capacity.tolist() == [1, math.inf, math.inf, 1, math.inf]
    last = page.locator(".jp-CodeCell").last
    last.get_by_role("textbox").fill("print(f'{cndp.equilibrium(studio.network).routing_cost:.4f}')")
    page.keyboard.press("Control+Enter")
    expect(last.locator(".jp-OutputArea")).to_contain_text("2.0000")
    expect(page.locator(".jp-CodeCell")).to_have_count(3)  # no key has reached the notebook
    assert not faults


@pytest.mark.sweep
def test_a_road_that_exists_is_widened_in_the_studio(watched, server):
    page, faults = watched
    page.set_viewport_size({"width": 1280, "height": 1000})
    studio = run_cells(page, server, "explorers.studio(examples.harker_friesz(), existing=True)", "0")
    expect(studio).to_contain_text("Your design costs 336.57")
    with redrawn(studio):
        studio.get_by_role("button", name="Road 6 → 5").press("Enter")
    drag(studio.get_by_role("slider", name="Addition to 6 → 5"), 18, 18)
    expect(studio.get_by_label("Added", exact=True)).not_to_have_value("0")
    added = float(studio.get_by_label("Added", exact=True).input_value())
    net = cndp.examples.harker_friesz()
    cost = cndp.equilibrium(net, [*net.capacity[:-1], 4.5 + added]).routing_cost + added
    assert added > 0
    expect(studio).to_contain_text(f"Your design costs {cost:.5g},")
    studio.get_by_role("button", name="Expand", exact=True).click()
    expect(studio).to_contain_text("cndp.expand, which pays 199.63")
    task = studio.get_by_label("Task")
    task.press("ArrowUp")
    expect(studio).to_contain_text("the best of two")
    task.press("ArrowDown")
    expect(studio).to_contain_text("cndp.expand, which pays 199.63")
    expect(task).to_be_focused()
    assert not faults


def test_a_problem_is_practised(watched, server):
    page, faults = watched
    practise(run_cells(page, server, "explorers.practice()"))
    assert not faults
