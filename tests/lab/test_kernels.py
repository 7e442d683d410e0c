"""Which kernels are shut down, on a server that waits seconds where the reader's waits minutes."""

import pytest
from playwright.sync_api import expect

from tests.browsing import (
    expect_state,
    expect_that,
    jupyter,
    kernels,
    open_notebook,
    redrawn,
    run_all,
    stop_kernels,
    watched_page,
    write_notebook,
)

pytestmark = [pytest.mark.browser]
IMPATIENT = ["--Kernels.cull_idle_timeout=7", "--Kernels.cull_closed_timeout=7", "--Kernels.cull_interval=1"]


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    (home / "course").mkdir()
    (home / "course/random.py").write_text("print(4)  # a reader's file, with the name of one of Python's\n")
    with jupyter(home, "lab", "course", "--expose-app-in-browser", *IMPATIENT) as server:
        yield server


def test_only_the_kernels_that_hold_nothing_of_the_readers_are_shut_down(browser, server):
    with watched_page(browser, reduced_motion="reduce") as (page, _):
        write_notebook(server, "mine", "work = 42")
        open_notebook(page, server, "mine")
        run_all(page)
        [own] = kernels(page, server)

        open_notebook(page, server, "notation")  # a page without code, which is then left
        expect(page.locator(".jp-Notebook:visible .myst h1")).to_contain_text("Notation")
        expect_state(page, "alive")
        deck = f"{server['url']}voila/render/notebooks/mine.md?token={server['token']}"
        page.route("**/voila/static/**", lambda route: route.abort())  # it is left before its scripts have come
        before = set(kernels(page, server))
        page.goto(deck)
        expect_that(page, lambda: len(set(kernels(page, server)) - before), 1)
        open_notebook(page, server, "00-welcome")
        expect_state(page, "alive")
        expect(page.locator(".cndp-strip")).to_contain_text("Python was shut down")
        expect_that(page, lambda: kernels(page, server), [own])

        run_all(page)
        explorer = page.locator(".cndp-live")
        with redrawn(explorer):
            explorer.locator(".noUi-handle").press("End")
        stop_kernels(page, server)
