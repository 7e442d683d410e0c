"""The studio and the explorers once Python has taken over, used with and without care."""

import base64
import json
import re
import zlib

import pytest
from playwright.sync_api import expect

import cndp
from tests.browsing import (
    ROOT,
    click,
    expect_picture,
    expect_that,
    middle,
    open_drawing,
    picture,
    redrawn,
    sample,
    type_in,
    type_tolls,
    watched_page,
)
from tests.paging import turn_to
from tests.site.journeys import JOURNEYS
from tests.site.test_pictures import opened

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
CALM = {"reduced_motion": "reduce"}
PARTS = re.compile(r"/python/.*\.(bin|zip)")
FORGET_NUMPY = """async () => {
  const store = await caches.open((await caches.keys())[0]);
  await store.delete((await store.keys()).find(({ url }) => url.includes("numpy")));
}"""


class Visitor:
    def __init__(self, page, address):
        self.page = page
        self.address = address

    def visit(self, name):
        self.page.goto(f"{self.address}/notebooks/{name}.html")

    def click(self, selector, right=0, down=0):
        x, y = middle(self.page.locator(selector))
        self.page.mouse.click(x + right, y + down)

    def choose(self, selector, text):
        self.page.locator(selector).first.select_option(text)

    def type(self, text):
        for key in text:
            self.page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key))

    def replace(self, selector, text):
        self.page.locator(selector).fill(text)

    def expect(self, selector, text):
        expect(self.page.locator(selector).first).to_contain_text(text)


def test_the_three_journeys_fetch_python_once_and_only_when_it_is_needed(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        requests = []
        page.context.on("request", lambda request: requests.append(request))
        studio = opened(page, address, "studio")
        click(studio, re.compile("^Relaxation"))  # which frames can answer
        assert not [request for request in requests if PARTS.search(request.url)]
        for journey in JOURNEYS:
            journey(Visitor(page, address))
        fetched = [request.url for request in requests if PARTS.search(request.url)]
        assert len(fetched) == len(set(fetched)) > 4
        assert {request.method for request in requests} == {"GET"}
        assert not faults


def link_to(address, text):
    code = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
    return f"{address}/notebooks/studio.html#studio=0&drawing={code}"


def test_a_drawing_is_kept_saved_linked_and_used_by_a_cell(browser, address, tmp_path):
    with watched_page(browser, permissions=["clipboard-read", "clipboard-write"], **CALM) as (page, faults):
        studio = opened(page, address, "studio")
        start = picture(studio)
        page.mouse.click(*middle(studio.get_by_role("button", name="Road A → C", exact=True)))
        page.keyboard.type("4 + x\n")  # before Python has started
        expect(studio.locator(".cndp-code")).to_contain_text("'4 + x'")
        type_in(studio, "Price", "2")
        with redrawn(studio):
            studio.get_by_role("button", name="Undo").click()
        drawn = picture(studio)
        studio.get_by_role("button", name="Copy link").click()
        expect(studio.get_by_role("button", name="Link copied")).to_be_visible()
        link = page.evaluate("navigator.clipboard.readText()")
        with page.expect_download() as download:
            studio.get_by_role("button", name="Save", exact=True).click()
        download.value.save_as(tmp_path / "mine.json")
        net = cndp.explorers.studio(tmp_path / "mine.json").network
        assert net.edges[2] == ("A", "C", "4 + x", 1)

        page.reload()
        expect_picture(studio, drawn)
        studio.get_by_role("button", name="Optimum", exact=True).click()
        expect(studio.get_by_role("button", name=f"Optimum: cost {cndp.optimum(net).cost:.5g}")).to_be_visible()
        cell = page.locator(".cell", has_text="cndp.improve(studio.network)")
        cell.get_by_role("button", name="Run").click()
        expect(cell).to_contain_text(f"cost {cndp.improve(net).cost:.6g}")
        studio.get_by_label("Task").select_option("widen what exists")
        studio.get_by_role("button", name="Expand", exact=True).click()
        expect(studio.get_by_role("alert")).to_contain_text("Expand needs scipy")
        studio.get_by_role("button", name="Reset").click()
        expect_picture(studio, start)
        open_drawing(studio, tmp_path / "mine.json")
        expect_picture(studio, drawn)
        assert not faults

    with watched_page(browser, **CALM) as (page, faults):  # somebody else
        page.goto(link)
        studio = page.locator(".cndp-explorer")
        expect_picture(studio, drawn)
        expect(page).to_have_url(link.partition("#")[0])
        drawing = json.loads((tmp_path / "mine.json").read_text())
        name = drawing["nodes"][0]["name"] = "<img src=x onerror=alert(1)>"
        drawing["roads"][0]["latency"] = "__import__('os')._exit(1)"
        page.goto(link_to(address, json.dumps(drawing)))
        expect(studio.locator(".cndp-sentence")).to_contain_text(f"Road {name} → B: The latency")
        expect(studio.locator("img")).to_have_count(0)
        for bad, words in [
            (link[:-20], "This link is damaged"),
            (link_to(address, " " * 10**7), "more than the studio takes"),
            (link_to(address, json.dumps(drawing | {"roads": [1]})), "This drawing is damaged"),
        ]:
            page.goto(bad)
            expect(studio.get_by_role("alert")).to_contain_text(words)
        assert not faults


def test_python_takes_over_from_the_frames_and_outlives_a_reload(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        builder = opened(page, address, "08-np-hardness", 1)
        builder.get_by_role("checkbox", name="x2").check()
        builder.get_by_role("textbox", name="Formula").fill("(x1 | x2 | x7) & (~x2 | x3 | x4)")
        page.keyboard.press("Enter")
        builder.get_by_role("checkbox", name="x1").check()  # while Python starts
        expect(builder.get_by_role("checkbox", name="x7")).to_be_visible()
        gadget = cndp.gadgets.sat([[1, 2, 7], [-2, 3, 4]])
        sentence = f"Violated: C2. Each adds .* to the threshold {gadget.threshold:.3f}"
        for _ in range(2):
            expect(builder.locator(".cndp-sentence")).to_have_text(re.compile(sentence))
            expect(builder.get_by_role("checkbox", name="x1")).to_be_checked()
            page.reload()
        builder.get_by_role("textbox", name="Formula").fill("(x1 |")
        page.keyboard.press("Enter")
        expect(builder.get_by_role("alert")).to_be_visible()
        assert not faults


LAYOUT = """explorer => [...explorer.querySelectorAll(".cndp-controls :is(span, input, select, button), .cndp-scene")]
  .map((e) => [e.closest("label, button")?.textContent, e.value, e.max, e.getBoundingClientRect().toJSON()])
  .concat([explorer.offsetHeight])"""


@pytest.mark.parametrize("name", sample(["09-apx-hardness", "01-selfish-routing", "04-the-number-mu"], "09"))
def test_no_control_moves_or_is_renamed_when_python_starts(browser, address, name):
    with watched_page(browser, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/{name}.html")
        page.evaluate("MathJax.startup.promise")
        explorer = page.locator(".cndp-explorer", has_text="Start Python").first
        start = explorer.get_by_role("button", name="Start Python")
        start.evaluate("button => button.scrollIntoView({block: 'end', behavior: 'instant'})")
        before = explorer.evaluate(LAYOUT)
        start.click()
        expect(explorer).to_have_class(re.compile("cndp-awake"))
        expect_that(page, lambda: explorer.evaluate(LAYOUT), before)
        assert not faults


@pytest.mark.sweep
def test_a_deck_has_the_whole_studio_and_the_graph_of_chapter_10(browser, address):
    with watched_page(browser, height=720, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/lectures/1-selfish-routing.html")
        turn_to(page, "Add node")
        studio = page.locator(".present .cndp-explorer")
        expect(studio).to_contain_text(f"Your design costs {cndp.relax(cndp.examples.valley()).cost:.3g}")
        studio.get_by_role("button", name="Add node").click()
        expect(studio).to_contain_text("No road touches")
        page.goto(f"{address}/notebooks/lectures/4-hardness.html")
        turn_to(page, "s₁→m")
        paths = page.locator(".present .cndp-explorer")
        for node in ("t₁", "s₂"):
            click(paths, f"Node {node}")
        expect(paths.get_by_role("button", name="Road t₁ → s₂")).to_be_attached()
        assert not faults


def test_if_python_does_not_load_the_frames_go_on_and_it_can_be_tried_again(browser, address):
    with watched_page(browser, **CALM) as (page, _):
        page.context.route("**/cndp.zip*", lambda route: route.fulfill(body="<p>Please log in"))
        braess = opened(page, address, "01-selfish-routing")
        start = picture(braess)
        braess.get_by_role("button", name="Start Python").click()
        expect(braess.get_by_role("alert")).to_contain_text("Python could not be loaded")
        page.context.unroute("**/cndp.zip*")
        page.evaluate(FORGET_NUMPY)
        page.context.route("**/numpy.zip.bin*", lambda route: route.fulfill(body="cut short"))
        braess.get_by_role("button", name="Start Python").click()
        expect(braess.get_by_role("alert")).to_contain_text("numpy.zip.bin is missing or damaged")
        slider = braess.locator("[type=range]").first
        slider.press("End")
        expect_picture(braess, start, same=False)
        moved = braess.locator(".cndp-sentence").inner_text()
        page.context.unroute("**/numpy.zip.bin*")
        braess.get_by_role("button", name="Start Python").click()
        expect(braess).to_have_class(re.compile("cndp-awake"))
        expect(braess.locator(".cndp-sentence")).to_have_text(moved)
        with redrawn(braess):
            slider.press("ArrowLeft")
        expect(braess).to_contain_text("the demand 2.45")  # which has no frame


def test_if_mathjax_does_not_load_an_explorers_formulas_stay_as_text(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        page.route("**/tex-chtml.js*", lambda route: route.fulfill(body=""))
        page.goto(f"{address}/notebooks/04-the-number-mu.html")
        page.locator(".cndp-explorer select").first.select_option("1 + 0.15x^4")
        expect(page.locator(".cndp-formulas").first).to_contain_text(f"{4 * 5 ** (-5 / 4):.4f}")
        assert not faults


@pytest.mark.parametrize("lack", ["from disk", "no WebAssembly"])
def test_without_python_a_sentence_says_so_and_the_frames_work(browser, site, address, lack):
    with watched_page(browser, **CALM) as (page, faults):
        if lack == "no WebAssembly":
            page.add_init_script("delete window.WebAssembly")
        studio = opened(page, site.as_uri() if lack == "from disk" else address, "studio")
        expect(studio).to_contain_text(re.compile(f"{lack}.* you cannot draw here"))
        expect(page.locator(".cndp-why")).to_contain_text("cells cannot be run here")
        expect(page.get_by_role("button", name=re.compile("^(Run|Edit|Add node)$"))).to_have_count(0)
        click(studio, re.compile("^Relaxation"))
        assert not faults


def test_the_studios_buttons_hand_on_what_is_typed_without_enter(browser, address, tmp_path):
    with watched_page(browser, permissions=["clipboard-read", "clipboard-write"], **CALM) as (page, faults):
        studio = opened(page, address, "studio")
        click(studio, re.compile("^Trip A → C"))
        demand = studio.get_by_label("Demand")
        demand.fill("7")
        with page.expect_download() as download:
            studio.get_by_role("button", name="Save", exact=True).click()
        assert json.loads(download.value.path().read_text())["trips"][2]["demand"] == 7
        demand.fill("8")
        studio.get_by_role("button", name="Copy as code").click()
        expect(studio.get_by_role("button", name="Copied")).to_be_visible()
        assert "('A', 'C', 8)" in page.evaluate("navigator.clipboard.readText()")
        demand.fill("9")
        studio.get_by_role("button", name="Copy link").click()
        expect(studio.get_by_role("button", name="Link copied")).to_be_visible()
        code = page.evaluate("navigator.clipboard.readText()").partition("drawing=")[2]
        assert json.loads(zlib.decompress(base64.urlsafe_b64decode(f"{code}==")))["trips"][2]["demand"] == 9
        demand.fill("10")
        page.reload()
        expect(demand).to_have_value("10")
        assert not faults


def test_a_link_waits_until_python_loads_and_no_other_network_shows_meanwhile(browser, address):
    drawing = (ROOT / "tests/stored/drawing-1.json").read_text()
    with watched_page(browser, **CALM) as (page, _):
        page.context.route("**/cndp.zip*", lambda route: route.abort())
        page.goto(f"{link_to(address, drawing)}).")  # as it stood in a sentence
        studio = page.locator(".cndp-explorer")
        expect(studio.get_by_role("alert")).to_contain_text("Python could not be loaded")
        expect(studio.locator(".cndp-sentence")).to_be_hidden()
        page.context.unroute("**/cndp.zip*")
        studio.get_by_role("button", name="Try again").click()
        expect(studio.get_by_text("Your design costs 4,")).to_be_visible()
        expect(page).to_have_url(f"{address}/notebooks/studio.html")

        cell = page.locator(".cell", has_text="cndp.improve(studio.network)")
        cell.get_by_role("button", name="Edit").click()
        cell.locator("textarea").fill("while True: pass")
        page.keyboard.press("Shift+Enter")
        cell.get_by_role("button", name="Stop").click()
        with redrawn(studio):
            studio.get_by_role("button", name="Undo").click()
        expect(studio.get_by_text("Your design costs 4,")).to_be_visible()

        page.context.route("**/worker.js*", lambda _: None)  # which never arrives
        page.reload()
        expect(studio.get_by_text("Your drawing is on its way")).to_be_visible()
        expect(studio.get_by_role("button", name=re.compile("Save|Add node|Node"))).to_have_count(0)


def test_a_number_is_typed_beside_a_slider(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/16-tolls-and-budgets.html")
        type_tolls(page.locator(".cndp-explorer", has_text=re.compile("Toll on A → B")))
        assert not faults
