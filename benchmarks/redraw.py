"""Live explorers in JupyterLab and on the website: the time from a change to its painted picture, dragging, and memory.

A plain slider that sets a label, with none of cndp's code, shows what the round trip itself takes. The machine's speed
drifts, so this empty widget takes a turn before every fourth explorer. On the website, each explorer's cell is run in
the browser's Python, so that no frame answers.
"""

import gc
import itertools
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
from playwright.sync_api import expect

from cndp import explorers
from cndp.explorers._explorer import definition_of
from cndp.explorers._live import Live
from tests.browsing import PAGES, ROOT, chromium, jupyter, middle, run_cells, stop_kernels, watched_page
from tests.serving import serving

EMPTY = """import ipywidgets as w
slider = w.IntSlider(5)
label = w.HTML("5").add_class("cndp-scene")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
w.VBox([slider, label]).add_class("cndp-live")"""
# Notes, for each new picture, how long after the last key it was painted. The empty widget's picture is its label.
STOPWATCH = """explorer => {
  window.times = [];
  const scene = explorer.querySelector(".cndp-scene");
  const watched = scene.dataset.drawn ? { attributeFilter: ["data-drawn"] } : { childList: true, subtree: true };
  explorer.addEventListener("keydown", event => (window.pressed = event.timeStamp), true);
  const painted = () => setTimeout(() => times.push(performance.now() - pressed));
  new MutationObserver(() => requestAnimationFrame(painted)).observe(scene, watched);
}"""
# At the end of its range a control does nothing, so the wait has a limit. A redraw that takes longer still counts.
AWAIT = """count => new Promise(done => {
  const until = performance.now() + 700;
  const look = () => (times.length > count || performance.now() > until ? done() : setTimeout(look, 150));
  look();
})"""
# The milliseconds from each move of the pointer to the change of the handle's place, if it has one.
FOLLOWING = """handle => {
  window.lags = [];
  addEventListener("pointermove", () => (window.moved = performance.now()), true);
  const note = () => lags.push(performance.now() - moved);
  new MutationObserver(note).observe(handle, { attributeFilter: ["transform"] });
}"""


def calls():
    """Each explorer that a chapter shows, the studio at its limit, and networks of 12 and of 50 roads."""
    text = "".join((ROOT / f"notebooks/{name}.md").read_text() for name in PAGES)
    found = re.findall(r"^(?:studio = )?(explorers\.\w+\(.*\))$", text, re.MULTILINE)
    found = [call for call in found if not call.startswith("explorers.practice")]
    largest = "examples.random_network(0, nodes=30, chords=20)"
    own = ["examples.random_network(1, nodes=8, chords=4)", largest]
    steppers = [
        f"explorers.{name}({net})" for net in own for name in ("relaxation", "shrinking", "scaling", "laboratory")
    ]
    return [*found, f"explorers.studio({largest})", *steppers]


def shown(page, server, code):
    """The widget of a notebook with this one cell."""
    widget = run_cells(page, server, code)
    page.wait_for_timeout(1500)  # JupyterLab is still busy with itself
    return widget


def redraws(page, explorer):
    """Move every slider and handle to and fro, flip every switch, and in the studio change a road."""
    explorer.evaluate(STOPWATCH)

    def press(control, key):
        count = page.evaluate("times.length")
        control.press(key)
        page.evaluate(AWAIT, count)

    def to_and_fro(controls):
        for control, key in itertools.product(controls.all(), ("Right", "Left", "Left", "Right") * 2):
            press(control, "Space" if control.get_attribute("type") == "checkbox" else f"Arrow{key}")

    if explorer.locator(".cndp-fields").count():
        to_and_fro(explorer.locator("svg [data-use=drag]").first)
        press(explorer.get_by_role("button", name=re.compile("Road .*→")).first, "Enter")
        for price in range(2, 10):
            explorer.get_by_label("Price").fill(str(price))
            press(explorer.get_by_label("Price"), "Enter")
    while page.evaluate("times.length") < 24:
        to_and_fro(explorer.locator(".noUi-handle, [type=range], [type=checkbox], svg [role=slider]"))
    return page.evaluate("times")


def dragging(page, explorer):
    """Drag a handle across its chart. Gives its lag, and the pictures that arrive after the mouse has stopped."""
    handle = explorer.locator("svg [role=slider]").last
    handle.evaluate(FOLLOWING)
    x, y = middle(handle)
    page.mouse.move(x, y)
    page.mouse.down()
    for right in (-80, 200):
        page.mouse.move(x + right, y, steps=45)
    count = page.evaluate("times.length")
    lags = page.evaluate("lags")
    page.mouse.up()
    page.wait_for_timeout(3000)
    return statistics.median(lags), page.evaluate("times.length") - count


def memory():
    live = Live(definition_of(explorers.braess()))
    sizes = []
    for count in range(501):
        live.inputs["demand"].children[0].index = count % 40
        if count % 100 == 0:
            gc.collect()
            sizes.append(f"{psutil.Process().memory_info().rss / 1e6:.0f}")
    return ", ".join(sizes)


def report(name, times):
    print(f"| {name} | {len(times)} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |", flush=True)


def measure(browser, server, code):
    with watched_page(browser) as (page, _):
        explorer = shown(page, server, code)
        times = redraws(page, explorer)
        if "welcome" in code:
            lag, late = dragging(page, explorer)
            print(f"A handle follows the pointer within {lag:.1f} ms. Pictures after the end of a drag: {late}")
        stop_kernels(page, server)
    return times


def measure_on_the_website(browser, url, code):
    with watched_page(browser) as (page, _):
        page.goto(f"{url}/notebooks/laboratory.html")
        cell = page.locator(".cell").last
        cell.get_by_role("button", name="Edit").click()
        cell.locator("textarea").fill(f"from cndp import examples\n{code}")
        page.keyboard.press("Shift+Enter")
        expect(cell.locator(".cndp-awake")).to_be_visible()
        page.wait_for_timeout(1500)
        return redraws(page, cell.locator(".cndp-awake"))


subprocess.run([sys.executable, "-m", "cndp", "book", ROOT], check=True, capture_output=True)
with (
    tempfile.TemporaryDirectory() as home,
    chromium() as browser,
    jupyter(Path(home), "lab") as server,
    serving(ROOT / "_build/html") as url,
):
    empty = []
    in_the_lab = []
    on_the_website = []
    chosen = [code for code in calls() if not sys.argv[1:] or any(name in code for name in sys.argv[1:])]
    for i, code in enumerate(chosen):
        if i % 4 == 0:
            empty += measure(browser, server, EMPTY)
        times = measure(browser, server, code)
        report(code, times)
        in_the_lab += times
        times = measure_on_the_website(browser, url, code)
        report("The same on the website", times)
        on_the_website += times
report("All explorers in JupyterLab", in_the_lab)
report("All explorers on the website", on_the_website)
report("An empty widget", empty)
print(f"Megabytes after 0, 100, … 500 redraws: {memory()}")
