"""The website's pictures, by mouse, finger and keyboard, with the numbers compared with the library's."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

import cndp
from tests.browsing import drag, expect_that, middle, sample, watched_page

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
TOWNS = cndp.examples.three_towns()


def opened(page, address, name, number=0):
    page.goto(f"{address}/notebooks/{name}.html")
    explorer = page.locator(".cndp-explorer").nth(number)
    expect(explorer.locator("svg").first).to_be_attached()
    explorer.evaluate("element => element.scrollIntoView({block: 'center', behavior: 'instant'})")
    return explorer


def value(explorer, label, was=None):
    """A slider's value, once it is no longer what it was."""
    box = explorer.locator(".cndp-slider", has_text=label).get_by_role("textbox")
    expect(box).not_to_be_empty()
    expect_that(explorer.page, lambda: float(box.input_value()) == was, False)
    return float(box.input_value())


def click(explorer, name):
    explorer.page.mouse.click(*middle(explorer.locator("svg").get_by_role("button", name=name, exact=True)))


def test_a_road_is_widened_pointed_at_and_routed(browser, address):
    with watched_page(browser) as (page, faults):
        welcome = opened(page, address, "00-welcome")
        drag(welcome.get_by_role("slider", name="Width of A → B"), -4, -4)
        town = value(welcome, "Town roads", was=1)
        design = cndp.equilibrium(TOWNS, [town, town, 2])
        assert 1 < town < 1.6
        expect(welcome).to_contain_text(f"a total of {design.cost:.2f}")
        page.mouse.move(*middle(welcome.get_by_role("img", name="Road A → C")))
        tip = f"A → C latency 5 + x capacity 2 flow {design.flow[2]:.3g} time {design.latency[2]:.3g}"
        expect(welcome.get_by_role("tooltip")).to_have_text(tip)
        times = welcome.locator("text", has_text=re.compile(f"^time {design.latency[2]:.3g}$")).filter(visible=True)
        expect(times).to_have_count(0)
        click(welcome, "Trip A → C")
        expect(times).to_have_count(2)
        assert not faults


HANDLES = {
    "04-the-number-mu": ("The rectangle's corner", "Width γ", lambda g: f"covers {g * (1 - g):.1%} of"),
    "06-scale-uniformly": ("λ, on", "Scale λ", lambda s: f"ratio is {cndp.scale_uniformly(TOWNS, s).ratio:.3f}"),
    "07-the-best-of-two": ("p, along", "Routing share", lambda p: f"bounds are {1 + (1 - p) / 2:.3f} for"),
}


@pytest.mark.parametrize("name", sample(HANDLES, "07"))
def test_a_handle_on_a_curve_moves_its_slider(browser, address, name):
    handle, label, shown = HANDLES[name]
    with watched_page(browser) as (page, faults):
        explorer = opened(page, address, name)
        handle = explorer.locator("svg").get_by_role("slider", name=handle)
        if name.startswith("06"):  # which starts at the paper's λ, and not at a number
            explorer.get_by_role("slider", name="Scale λ").first.fill("31")
            expect(explorer).to_contain_text("At λ = 1 ")
        start = value(explorer, label)
        drag(handle, -40, 0)
        dragged = value(explorer, label, was=start)
        expect(explorer).to_contain_text(shown(dragged))
        page.keyboard.press("ArrowRight")
        assert dragged < value(explorer, label, was=dragged) < start
        expect(explorer).to_contain_text(shown(value(explorer, label)))
        expect(page).to_have_url(re.compile(name))  # the theme turns pages on arrow keys
        assert not faults


def test_a_finger_drags_and_taps_on_a_phone(browser, address):
    with watched_page(browser, 375, 700, has_touch=True, is_mobile=True) as (page, faults):
        welcome = opened(page, address, "00-welcome")
        x, y = middle(welcome.get_by_role("slider", name="on the curve"))
        scrolled = page.evaluate("scrollY")
        finger = page.context.new_cdp_session(page)
        for kind, points in [("touchStart", [0]), ("touchMove", [30]), ("touchMove", [70]), ("touchEnd", [])]:
            touches = [{"x": x + far, "y": y - far / 2} for far in points]
            finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        expect(welcome).to_contain_text("All through traffic cuts through B")
        assert page.evaluate("scrollY") == scrolled
        page.touchscreen.tap(*middle(welcome.get_by_role("img", name="Road A → C")))
        expect(welcome.get_by_role("tooltip")).to_contain_text("flow 0")
        assert all(svg.bounding_box()["width"] > 290 for svg in welcome.locator(".cndp-sheet > svg").all())
        assert not faults


def test_a_citys_streets_are_read_by_keyboard(browser, address):
    with watched_page(browser) as (page, faults):
        laboratory = opened(page, address, "laboratory")
        laboratory.get_by_role("img", name="The roads").first.press("ArrowRight")
        design = cndp.relax(cndp.examples.city())
        tail, head, *_ = design.network.edges[1]
        expect(laboratory.get_by_role("tooltip")).to_contain_text(f"{tail} → {head} latency")
        expect(laboratory.get_by_role("tooltip")).to_contain_text(f"flow {design.flow[1]:.4g}")
        assert not faults


def moves(explorer):
    """Whether the first road's cars get anywhere within ten frames of the traffic."""
    return explorer.locator("[data-speed]").first.evaluate(
        """async cars => {
          const before = cars.style.strokeDashoffset;
          for (let i = 0; i < 10; i++) await new Promise(done => setTimeout(done, 50));
          return cars.style.strokeDashoffset !== before;
        }"""
    )


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_traffic_moves_unless_it_is_paused_or_unwanted(browser, address, motion):
    with watched_page(browser, reduced_motion=motion) as (page, _):
        welcome = opened(page, address, "00-welcome")
        expect_that(page, lambda: moves(welcome), motion != "reduce")
        welcome.get_by_role("button", name=re.compile("Pause traffic|Move traffic")).click()
        expect_that(page, lambda: moves(welcome), motion == "reduce")


def test_traffic_is_as_dense_as_the_flow_and_as_slow_as_the_latency(browser, address):
    with watched_page(browser) as (page, _):
        streams = opened(page, address, "00-welcome").locator("[data-speed]")
        gaps = streams.evaluate_all("all => all.map(cars => +cars.getAttribute('stroke-dasharray').split(' ')[1])")
        seconds = streams.evaluate_all("all => all.map(cars => cars.firstChild.getTotalLength() / cars.dataset.speed)")
    assert gaps[2] / gaps[0] == pytest.approx(2.8 / 1.2, rel=0.01)
    assert seconds[2] / seconds[0] == pytest.approx(5.6 / 2.8, rel=0.01)


@pytest.mark.parametrize(("scheme", "is_light"), [("light", False), ("dark", True)])
def test_the_ink_stands_out_from_the_theme(browser, address, scheme, is_light):
    with watched_page(browser, color_scheme=scheme) as (page, _):
        name = opened(page, address, "00-welcome").locator("svg text", has_text=re.compile("^B$"))
        shades = re.findall(r"\d+", name.evaluate("text => getComputedStyle(text).fill"))
    assert all((int(shade) > 128) == is_light for shade in shades)


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.sweep
def test_the_landscapes_caption_is_true_in_both_themes(browser, address, scheme):
    with watched_page(browser, color_scheme=scheme) as (page, _):
        landscape = opened(page, address, "02-designing-a-network")
        expect(landscape).to_contain_text("bluer is cheaper")

        def blueness(town, ring):
            """Just beside the handle, at these capacities."""
            sliders = landscape.locator("[type=range]").all()
            for slider, capacity, low, step in zip(sliders, (town, ring), (0.4, 0), (0.05, 0.1)):
                slider.fill(str(round((float(capacity) - low) / step)))
            cost = cndp.equilibrium(TOWNS, [float(town), float(town), float(ring)]).cost
            expect(landscape).to_contain_text(f"The cost is {cost:.2f}")
            x, y = middle(landscape.get_by_role("slider", name="The design"))
            red, _, blue = Image.open(io.BytesIO(page.screenshot())).convert("RGB").getpixel((x - 15, y + 15))
            return blue - red

        assert blueness("0.8", "2.5") > blueness("2.5", "3.8") + 30


def test_the_formulas_of_chapter_4_keep_apart(browser, address):
    with watched_page(browser) as (page, _):
        lines = opened(page, address, "04-the-number-mu").locator(".cndp-formulas mjx-math")
        expect(lines).to_have_count(len(cndp.derive_mu("x").steps))

        def are_apart():
            boxes = [line.bounding_box() for line in lines.all()]
            return all(upper["y"] + upper["height"] < lower["y"] for upper, lower in zip(boxes, boxes[1:]))

        expect_that(page, are_apart, True)


def test_the_gadget_is_assembled_with_its_wrong_turns(browser, address):
    with watched_page(browser) as (page, faults):
        bench = opened(page, address, "08-np-hardness")
        sentence = bench.locator(".cndp-sentence")

        def step(name):
            before = sentence.inner_text()
            if name == "Undo":
                bench.get_by_role("button", name="Undo").click()
            else:
                click(bench, name)
            expect(sentence).not_to_have_text(before)

        def lead(column, *literals):
            for literal in literals:
                step(f"The edge of {literal} in column {column}")

        for i in range(1, 5):
            step(f"Add the rows of x{i}")
        step("Add the edge of clause 1")
        lead(1, "x1", "¬x3")
        expect(bench).to_contain_text("¬x₃ is not in C₁")
        step("Undo")
        lead(1, "x3", "x4")
        step("Add the edge of clause 2")
        lead(2, "x1", "x2", "x3")
        expect(bench).to_contain_text("C₂ has one, of weight 4")
        bench.get_by_role("checkbox", name="wires in the rows").check()
        expect(bench).not_to_contain_text("has one")
        gadget = cndp.gadgets.sat([[1, 3, 4], [1, 2, 3]])
        expect(bench).to_contain_text(f"cost {gadget.witness(dict.fromkeys(range(1, 5), False)).cost:.3f}")
        lead(1, "x3")
        expect(bench).to_contain_text(f"cost {gadget.threshold:.3f}= threshold {gadget.threshold:.3f}")
        for _ in range(3):
            step("Undo")
        lead(2, "x3", "x2", "x1")
        expect(sentence).to_contain_text("x₁ can leave its rows")
        assert not faults


@pytest.mark.sweep
def test_runs_are_added_to_the_staircase(browser, address):
    with watched_page(browser) as (page, faults):
        stairs = opened(page, address, "13-the-best-of-many")
        stairs.get_by_role("button", name="Add a run").click()
        expect(stairs).to_contain_text(f"The guarantee is {14641 / 12593:.4f}")
        runs = value(stairs, "Runs")
        drag(stairs.locator("svg").get_by_role("slider"), 60, 0)
        design = cndp.best_of_many(TOWNS, value(stairs, "Runs", was=runs))
        assert design.guarantee < 1.16
        expect(stairs).to_contain_text(f"A = {design.ratio:.4f}. The guarantee is {design.guarantee:.4f}")
        assert not faults


@pytest.mark.sweep
def test_the_fans_road_is_slowed_and_the_switch_is_cut(browser, address):
    with watched_page(browser) as (page, faults):
        fan = opened(page, address, "14-nothing-does-better")
        level = fan.get_by_role("slider", name="The road's time", exact=True)
        drag(level, 0, -120)
        expect(fan).to_contain_text("no town joins it")
        for _ in range(round((value(fan, "time") - 1.5) / 0.025)):
            level.press("ArrowDown")
        expect(fan).to_contain_text("1 town joins it. The cost is 1.0997 times the lower bound. No time is")
        bench = opened(page, address, "14-nothing-does-better", 1)
        for name in ("o → x1", "o → x2", "¬x1 → s", "¬x2 → s"):
            edge = bench.get_by_role("button", name=f"Edge {name}", exact=True)
            edge.press("Enter")
            expect(edge).to_have_attribute("aria-pressed", "true")
        expect(bench).to_contain_text("cost 2.500")
        click(bench, "Edge x2 → s")
        expect(bench).to_contain_text("cost 2.667")
        slanted = bench.get_by_role("button", name="Edge o → ¬x2", exact=True)
        box = slanted.bounding_box()
        page.mouse.click(box["x"] + 0.25 * box["width"], box["y"] + 0.5 * box["height"])  # beside it, far from its plus
        expect(slanted).to_have_attribute("aria-pressed", "true")
        assert not faults


@pytest.mark.sweep
def test_the_harker_friesz_point_and_epsilon_are_dragged(browser, address):
    with watched_page(browser) as (page, faults):
        valleys = opened(page, address, "15-widening-roads")
        point = valleys.locator("svg").get_by_role("slider", name="The design")
        drag(point, -130, -90)
        expect(valleys).to_contain_text("end at 199.6")
        net = cndp.examples.harker_friesz()
        capacity = net.capacity.copy()
        north, south = value(valleys, "6 → 4"), value(valleys, "6 → 5")
        capacity[[5, 14, 15]] += [5.2, north, south]
        cost = cndp.equilibrium(net, capacity).routing_cost + 5.2 + 6 * north + south
        expect(valleys).to_contain_text(f"The cost is {cost:.1f}.")
        bending = opened(page, address, "15-widening-roads", 1)
        knob = bending.locator("svg").get_by_role("slider")
        drag(knob, -190, 0)
        expect(bending).to_contain_text("At ε = 0, P has two valleys. The ball lies at y = 0.27")
        knob.press("ArrowRight")
        expect(bending).to_contain_text("At ε = 0.01,")
        assert not faults


@pytest.mark.sweep
def test_a_toll_is_dragged(browser, address):
    with watched_page(browser) as (page, faults):
        braess = opened(page, address, "16-tolls-and-budgets")
        drag(braess.locator("svg").get_by_role("slider", name="Toll on a → b"), 80, 0)
        assert value(braess, "a → b", was=0) >= 0.5  # which empties the shortcut
        expect(braess).to_contain_text("The travel time is 1.50. No flow is quicker. The tolls bring in 0.00.")
        assert not faults
