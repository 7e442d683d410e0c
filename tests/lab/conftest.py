import pytest

from tests.browsing import jupyter, stop_kernels, watched_page


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with jupyter(tmp_path_factory.mktemp("home"), "lab", "my course é") as server:
        yield server


@pytest.fixture
def watched(browser, server):
    """The traffic stands still, since painting it takes a core. The website's tests watch it move."""
    with watched_page(browser, height=720, reduced_motion="reduce") as (page, faults):
        yield page, faults
        stop_kernels(page, server)
