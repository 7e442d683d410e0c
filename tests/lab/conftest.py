import pytest

from tests.browsing import SLOW_LINK, close_notebooks, jupyter, stop_kernels, watched_page

CALM = {"height": 720, "reduced_motion": "reduce"}  # painting the traffic takes a core. The website's tests watch it.


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with jupyter(tmp_path_factory.mktemp("home"), "lab", "--expose-app-in-browser", "my course é") as server:
        yield server


@pytest.fixture
def fresh(browser, server):
    """A new window, for a test that needs JupyterLab to load."""
    with watched_page(browser, **CALM) as (page, faults):
        yield page, faults
        stop_kernels(page, server)


@pytest.fixture(scope="session")
def window(browser, server):
    with watched_page(browser, **CALM) as (page, faults):
        page.add_init_script(SLOW_LINK)  # for `kernel_unheard`
        yield page, faults


@pytest.fixture
def watched(window, server):
    """The one window in which JupyterLab stays loaded, since loading it takes longer than most tests."""
    page, faults = window
    page.set_viewport_size({"width": 1280, "height": 720})
    faults.clear()
    yield page, faults
    close_notebooks(page, server)
