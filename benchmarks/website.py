"""Build times and sizes of the website, on a fresh copy of the course."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bs4 import BeautifulSoup
from pypdf import PdfReader

from tests.browsing import DECKS, PAGES, chromium, watched_page
from tests.serving import serving


def build(folder, *options):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "cndp", "book", folder, *options], check=True, capture_output=True)
    return time.perf_counter() - start


def first_load(browser, url):
    with watched_page(browser) as (page, _):
        page.goto(url, wait_until="networkidle")
        return page.evaluate("performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)")


def stops_in(path):
    """For each slider on the page that has frames, their number."""
    for script in BeautifulSoup(path.read_text(), "html.parser").select(".cndp-explorer script"):
        data = json.loads(script.string)
        sliders = {control["name"] for control in data["controls"] if control["kind"] == "slider"}
        yield from (len(values) for name, values in data["axes"] if name in sliders)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    print(f"| Cold build | {build(folder):.0f} s |")
    with open(folder / "notebooks/07-the-best-of-two.md", "a") as chapter:
        chapter.write("\nOne more paragraph.\n")
    print(f"| Rebuild after one edited paragraph | {build(folder):.0f} s |")
    site = folder / "_build/html"
    print(f"| Whole site | {sum(path.stat().st_size for path in site.rglob('*') if path.is_file()) / 1e6:.0f} MB |")
    stops = sorted(count for path in site.glob("notebooks/*.html") for count in stops_in(path))
    print(f"| Stops of the {len(stops)} sliders: fewest and median | {stops[0]} and {statistics.median(stops):g} |")
    with serving(site) as url, chromium() as browser:
        size, page = max((first_load(browser, f"{url}/notebooks/{page}.html"), page) for page in PAGES)
        deck_size, deck = max((first_load(browser, f"{url}/notebooks/lectures/{deck}.html"), deck) for deck in DECKS)
    print(f"| Largest first load, uncompressed ({page}) | {size / 1e6:.2f} MB |")
    print(f"| The same for a deck ({deck}) | {deck_size / 1e6:.2f} MB |")
    print(f"| Rebuild with the PDF | {build(folder, '--pdf'):.0f} s |")
    pdf = site / "cndp.pdf"
    print(f"| The PDF | {len(PdfReader(pdf).pages)} pages, {pdf.stat().st_size / 1e6:.0f} MB |")
