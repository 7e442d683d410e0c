import subprocess
import sys

import pytest

from cndp._cli.launch import find_browser
from tests.browsing import ROOT
from tests.serving import serving


@pytest.fixture(scope="session")
def site():
    options = ["--pdf"] if find_browser() else []
    build = subprocess.run([sys.executable, "-m", "cndp", "book", ROOT, *options], capture_output=True, text=True)
    assert build.returncode == 0, build.stdout[-2000:] + build.stderr[-4000:]
    return ROOT / "_build/html"


@pytest.fixture(scope="session")
def address(site):
    with serving(site.parent) as url:
        yield f"{url}/html"  # a sub-path, as on GitHub Pages
