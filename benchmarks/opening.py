"""How long a chapter and a deck take to come alive, from the request for their page."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from tests.browsing import (
    DECKS,
    PAGES,
    chromium,
    expect_state,
    jupyter,
    open_notebook,
    stop_kernels,
    watched_page,
    write_notebook,
)

# The page notes the moment itself. Playwright looks less and less often, and would add up to half a second.
STOPWATCH = """new MutationObserver(() => {
  const result = document.querySelector(".cndp-picture, .cndp-scene, .myst img, .jp-OutputArea-output pre");
  window.isShown ??= result && performance.now();
  document.querySelector("[data-cndp=waiting] .cndp-strip button")?.click();
}).observe(document, { subtree: true, childList: true, attributeFilter: ["data-cndp"] })"""


def shown_after(page, server, name):
    open_notebook(page, server, name)
    return page.wait_for_function("window.isShown", polling=200).json_value() / 1000


def chapter(page, server, name):
    """Each takes turns with a notebook of one cell, which is run as soon as it can be."""
    write_notebook(server, f"before-{name}", "6 * 7")
    bare = shown_after(page, server, f"before-{name}")
    stop_kernels(page, server)
    start = time.perf_counter()
    first = shown_after(page, server, name)
    expect_state(page, "alive")
    return bare, first, first / bare, time.perf_counter() - start


def deck(page, server, name):
    start = time.perf_counter()
    page.goto(f"{server['url']}voila/render/notebooks/lectures/{name}.md?token={server['token']}", wait_until="commit")
    page.locator(".present h1").wait_for()
    first = time.perf_counter() - start
    expect(page.locator(".drawn .figure:not(:has(img, svg, table, .cndp-scene))")).to_have_count(0)
    return first, time.perf_counter() - start


def report(page, server, measure, names, titles):
    times = []
    for name in names:
        times.append(measure(page, server, name))
        stop_kernels(page, server)
    for title, column in zip(titles, zip(*times)):
        print(f"| {title} | {statistics.median(column):.2f} | {max(column):.2f} |")


with (
    tempfile.TemporaryDirectory() as home,
    chromium() as browser,
    jupyter(Path(home), "lab", "course") as server,
    watched_page(browser) as (page, _),
):
    chapters = [name for name in PAGES if name[0].isdigit()]
    page.add_init_script(STOPWATCH)
    chapter(page, server, "studio")  # which fills the browser's cache
    stop_kernels(page, server)
    report(page, server, chapter, chapters, ["One cell", "A chapter's first picture", "Their ratio", "Its last cell"])
    report(page, server, deck, DECKS, ["A deck's first slide", "Its last picture"])
