"""How long a chapter and a deck take to come alive, from the request for their page."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from tests.browsing import DECKS, PAGES, chromium, expect_state, jupyter, open_notebook, stop_kernels, watched_page


def chapter(page, server, name):
    start = time.perf_counter()
    open_notebook(page, server, name)
    page.locator(".cndp-picture, .cndp-scene, .myst img").first.wait_for()
    first = time.perf_counter() - start
    expect_state(page, "alive")
    return first, time.perf_counter() - start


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
        print(f"| {title} | {statistics.median(column):.1f} s | {max(column):.1f} s |")


with (
    tempfile.TemporaryDirectory() as home,
    chromium() as browser,
    jupyter(Path(home), "lab", "course") as server,
    watched_page(browser) as (page, _),
):
    chapters = [name for name in PAGES if name[0].isdigit()]
    report(page, server, chapter, chapters, ["A chapter's first picture", "Its last cell"])
    report(page, server, deck, DECKS, ["A deck's first slide", "Its last picture"])
