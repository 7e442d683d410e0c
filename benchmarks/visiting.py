"""Python on the website: the wait for the studio against a bare Pyodide, and what is downloaded.

The bare Pyodide is its makers' package with numpy's wheel, served from the same server. The two take turns.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from cndp._site.packing import download
from tests.browsing import ROOT, chromium, middle, watched_page
from tests.serving import Quiet, serving

TURNS = 5
BARE = """import { loadPyodide } from "./npm/pyodide/pyodide.mjs";
const wheel = fetch("%s").then((reply) => reply.arrayBuffer());
const pyodide = await loadPyodide();
pyodide.unpackArchive(await wheel, "wheel");
pyodide.runPython("import numpy");
postMessage("done");"""
START = "new Promise(done => { new Worker('bare.js', { type: 'module' }).onmessage = () => done() })"
sent = []


class Counting(Quiet):
    """It does not compress, and notes the size of each file that it sends."""

    def copyfile(self, source, target):
        sent.append((self.path, target.write(source.read())))


def bare(browser, url):
    with watched_page(browser) as (page, _):
        page.goto(f"{url}/")
        start = time.perf_counter()
        page.evaluate(START)
        return time.perf_counter() - start


def reach(page):
    """The seconds from a click on a road to the picture in which it is chosen, and the megabytes sent meanwhile."""
    road = page.get_by_role("button", name="Road A → C", exact=True)
    place = middle(road)
    sent.clear()
    start = time.perf_counter()
    page.mouse.click(*place)
    page.wait_for_selector('[aria-label="Road A → C"][aria-pressed=true]', state="attached")
    return time.perf_counter() - start, sum(size for _, size in sent) / 1e6


def studio(browser, url):
    with watched_page(browser) as (page, _):
        page.goto(f"{url}/site/notebooks/studio.html")
        seconds, megabytes = reach(page)
        fetched = {path for path, _ in sent}
        sent.clear()
        page.goto(f"{url}/site/notebooks/01-selfish-routing.html")
        page.get_by_role("button", name="Start Python").first.click()
        expect(page.locator(".cndp-awake")).to_be_visible()
        again = sum(size for path, size in sent if path in fetched)
        return seconds, megabytes, again


subprocess.run([sys.executable, "-m", "cndp", "book", ROOT], check=True, capture_output=True)
with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    download(folder)
    (folder / "bare.js").write_text(BARE % next(folder.glob("numpy-*.whl")).name)
    (folder / "site").symlink_to(ROOT / "_build/html")
    with serving(folder, Counting) as url, chromium() as browser:
        turns = [(bare(browser, url), *studio(browser, url)) for _ in range(TURNS)]
alone, ours, megabytes, again = map(statistics.median, zip(*turns))
print(f"| A bare Pyodide, until numpy is imported | {alone:.1f} s |")
print(f"| From a click in the studio to its first live picture | {ours:.1f} s |")
print(f"| Ratio | {ours / alone:.2f} |")
print(f"| Downloaded for that | {megabytes:.1f} MB |")
print(f"| Of Python, downloaded again on a second page | {again} bytes |")
