import pytest

from cndp._cli.launch import find_browser
from tests.browsing import ROOT
from tests.serving import serving
from tests.site.building import build


@pytest.fixture(scope="session")
def site(request):
    """The whole book. Only a sweep waits for its PDF."""
    is_a_sweep = any(item.get_closest_marker("sweep") for item in request.session.items)
    build(ROOT, options=["--pdf"] if is_a_sweep and find_browser() else [])
    return ROOT / "_build/html"


@pytest.fixture(scope="session")
def address(site):
    with serving(site.parent) as url:
        yield f"{url}/html"  # a sub-path, as on GitHub Pages
