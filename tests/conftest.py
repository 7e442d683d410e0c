import os

import pytest

import cndp
from cndp._cli.launch import find_browser


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where everything has been provided, as in CI, a skip means that something is broken."""
    report = yield
    if report.skipped and os.environ.get("CNDP_SKIP_FAILS"):
        report.outcome = "failed"
    return report


@pytest.fixture
def load():
    def load(name, price=1.0):
        if name not in cndp.datasets.available():
            pytest.skip(f"Run cndp.datasets.fetch({name!r}), or point CNDP_DATA at a folder with its files.")
        return cndp.datasets.load(name, price)

    return load


@pytest.fixture(scope="session")
def browser():
    from tests.browsing import chromium

    if not find_browser():
        pytest.skip("Install Chromium (apt-get install chromium), or point CNDP_CHROMIUM at it or at Chrome.")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def uv():
    from uv import find_uv_bin

    return find_uv_bin()
