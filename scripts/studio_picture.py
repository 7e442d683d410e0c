"""Photograph the live studio for the README."""

import tempfile
from pathlib import Path

from PIL import Image

from tests.browsing import ROOT, chromium, jupyter, run_cells, watched_page

PICTURE = ROOT / "docs/studio.png"

with (
    tempfile.TemporaryDirectory() as home,
    chromium() as browser,
    jupyter(Path(home), "lab", "course") as server,
    watched_page(browser, height=1200) as (page, _),
):
    run_cells(page, server, "explorers.studio(examples.valley())").locator(".cndp-sheets").screenshot(path=PICTURE)
Image.open(PICTURE).convert("RGB").quantize(256).save(PICTURE)  # a third of the size
