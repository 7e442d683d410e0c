"""The page of the reader's work, empty and with a term's work on it, and a return to the studio. They take turns."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from cndp import examples
from cndp.explorers._studio.drawing import write_drawing
from cndp.explorers._studio.plan import plan_of
from tests.browsing import ROOT, chromium, watched_page
from tests.serving import serving

TURNS = 5
LOADED = "performance.getEntriesByType('navigation')[0].domContentLoadedEventEnd / 1000"
BOXES = "cndpCourse.pages.flatMap((page) => page.exercises).flatMap(({ box }) => (box ? [[box.name, box.fields]] : []))"


def a_terms_work(page):
    """An answer in every box, 200 drawings and 100 cells."""
    entries = {}
    for name, fields in page.evaluate(BOXES):
        text = json.dumps(["1/3"] * fields)
        entries[f"answer {name}"] = {"text": text, "checked": text}
    for seed in range(200):
        entries[f"drawing {seed}"] = {"text": write_drawing(plan_of(examples.random_network(seed))), "time": seed}
    for count in range(100):
        entries[f"cell notebooks/studio {count}"] = {"text": f"x = {count}\n" * 30, "isMine": True}
    return json.dumps({"format": "cndp work", "version": 1, "entries": entries})


def seconds(action, locator):
    start = time.perf_counter()
    action()
    locator.wait_for()
    return time.perf_counter() - start


def turn(browser, url, file):
    with watched_page(browser) as (page, _):
        page.goto(f"{url}/notebooks/my-work.html")
        page.reload()
        empty = page.evaluate(LOADED)
        file.write_text(a_terms_work(page))
        chooser = page.locator("[type=file]")
        opening = seconds(lambda: chooser.set_input_files(file), page.locator(".cndp-pieces canvas").last)
        page.reload()
        full = page.evaluate(LOADED)
        page.goto(f"{url}/notebooks/studio.html")
        drawn = page.locator(".cndp-sentence", has_text="No road touches")
        first = seconds(page.get_by_role("button", name="Add node").click, drawn)
        again = seconds(page.reload, drawn)
        expect(page.locator(".cndp-unkept")).to_have_count(0)
        return empty, full, full / empty, opening, first, again, again / first


subprocess.run([sys.executable, "-m", "cndp", "book", ROOT], check=True, capture_output=True)
with tempfile.TemporaryDirectory() as folder, serving(ROOT / "_build/html") as url, chromium() as browser:
    turns = [turn(browser, url, Path(folder, "work.json")) for _ in range(TURNS)]
titles = ["Empty", "Full", "Ratio", "Opening the file", "The studio's first stroke", "A return to it", "Ratio"]
for title, column in zip(titles, zip(*turns)):
    print(f"| {title} | {statistics.median(column):.2f} |")
