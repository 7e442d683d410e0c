"""Live explorers in JupyterLab: the time from a control's change to the painted picture, dragging, and memory."""

import gc
import statistics
import sys
import tempfile
from pathlib import Path

import psutil

from cndp import explorers
from cndp.explorers._explorer import definition_of
from cndp.explorers._live import Live
from tests.browsing import PAGES, ROOT, chromium, jupyter, open_notebook, picture, run_all, stop_kernels, watched_page

# Notes each key's time, and for each new picture how long after the last key it was painted.
STOPWATCH = """explorer => {
  window.times = [];
  explorer.addEventListener("keydown", () => (window.pressed = performance.now()), true);
  explorer.querySelector("img").addEventListener("load", () =>
    requestAnimationFrame(() => times.push(performance.now() - pressed)));
}"""
# At the end of its range a control does nothing, so the wait has a limit. A redraw that takes longer still counts.
AWAIT = """count => new Promise(done => {
  const until = performance.now() + 700;
  const look = () => (times.length > count || performance.now() > until ? done() : setTimeout(look, 50));
  look();
})"""


def redraws(page, explorer):
    """Move every slider, menu and switch to and fro."""
    picture(explorer)
    explorer.scroll_into_view_if_needed()
    explorer.evaluate(STOPWATCH)
    for control in explorer.locator(".noUi-handle, select:visible, [type=checkbox]").all():
        for key in ("Right", "Left", "Left", "Right"):
            count = page.evaluate("times.length")
            control.press("Space" if control.get_attribute("type") == "checkbox" else f"Arrow{key}")
            page.evaluate(AWAIT, count)
        explorer.get_by_role("button", name="Reset").press("Enter")
        page.wait_for_timeout(400)
    return page.evaluate("times")


def drag(page, explorer):
    """Drag across the whole slider, and count the pictures that arrive after the mouse has stopped."""
    explorer.locator(".noUi-handle").hover()
    box = explorer.locator(".noUi-base").bounding_box()
    page.mouse.down()
    for x in (box["x"], box["x"] + box["width"]):
        page.mouse.move(x, box["y"], steps=45)
    page.mouse.up()
    count = page.evaluate("times.length")
    page.wait_for_timeout(5000)
    return page.evaluate("times.length") - count


def memory():
    live = Live(definition_of(explorers.braess()))
    sizes = []
    for count in range(501):
        live.inputs["demand"].index = count % 40
        if count % 100 == 0:
            gc.collect()
            sizes.append(f"{psutil.Process().memory_info().rss / 1e6:.0f}")
    return ", ".join(sizes)


with tempfile.TemporaryDirectory() as home, chromium() as browser, jupyter(Path(home), "lab") as server:
    everything = []
    for name in (name for name in PAGES if "\nexplorers." in (ROOT / f"notebooks/{name}.md").read_text()):
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        with watched_page(browser) as (page, _):
            open_notebook(page, server, name)
            run_all(page)
            for explorer in page.locator(".cndp-live").all():
                everything += (times := redraws(page, explorer))
                print(
                    f"| {name} | {len(times)} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |", flush=True
                )
            if name == "00-welcome":
                late = drag(page, explorer)
            stop_kernels(page, server)
print(f"| All | {len(everything)} | {statistics.median(everything):.0f} ms | {max(everything):.0f} ms |")
print(f"Pictures after the end of a drag: {late}")
print(f"Megabytes after 0, 100, … 500 redraws: {memory()}")
