"""A visitor who taps every button, wanders off and comes back, on a poor connection."""

import contextlib
import re

import pytest
from playwright.sync_api import expect

from cndp._site.wheel import WHEEL
from tests.browsing import expect_picture, expect_that, picture, sample, watched_page
from tests.site.test_pictures import click, opened

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
CHAPTER = "06-scale-uniformly"
THEME_BUTTONS = ":is(button, a.btn):not(article *, .dropdown-menu *)"


def _menu(page, button):
    contents = page.locator("#pst-primary-sidebar, #pst-primary-sidebar-modal").get_by_role("link", name="10. Budgets")
    is_wide = page.viewport_size["width"] >= 992  # there the menu stands beside the text, and the button hides it
    button.tap()
    if is_wide:
        expect(contents).not_to_be_in_viewport()
    else:
        contents.tap()
        expect(page.locator("article h1")).to_contain_text("Budgets")


def _contents(page, button):
    button.tap()
    page.get_by_role("dialog").get_by_role("link", name="Exercises").tap()
    expect(page.get_by_role("heading", name="Exercises")).to_be_in_viewport()
    expect(page.get_by_role("dialog")).to_have_count(0)


def _search(page, button):
    button.tap()
    expect(page.get_by_role("searchbox")).to_be_focused()
    page.keyboard.type("Braess\n")
    expect(page.locator("#search-results")).to_contain_text("Selfish routing")


def _download(page, button):
    for label, file in ((".ipynb", f"{CHAPTER}.ipynb"), (".whl", WHEEL)):
        button.tap()
        with page.expect_download() as download:
            page.locator(f".dropdown-menu [href$='{label}']").first.tap()
        assert download.value.suggested_filename == file


def _book(page, button):
    with page.context.expect_event("response", lambda reply: reply.url.endswith(".pdf") and reply.ok):
        button.tap()


def _full_screen(page, button):
    button.tap()
    page.wait_for_function("document.fullscreenElement")


def _colours(page, button):
    before = page.locator("html").get_attribute("data-mode")
    button.tap()
    expect(page.locator("html")).not_to_have_attribute("data-mode", before)


TAPS = {
    "primary-toggle": _menu,
    "secondary-toggle": _contents,
    "search-button__button": _search,
    "dropdown-toggle": _download,
    "btn-download-book": _book,
    "btn-fullscreen-button": _full_screen,
    "theme-switch-button": _colours,
}


@pytest.mark.parametrize("width", sample([375, 820, 1280], "375"))
def test_every_visible_button_of_the_theme_does_its_job(browser, site, address, width):
    @contextlib.contextmanager
    def visible_buttons():
        with watched_page(browser, width, 800, has_touch=True, reduced_motion="reduce") as (page, faults):
            page.goto(f"{address}/notebooks/{CHAPTER}.html")
            expect(page.locator(".theme-switch-button")).to_be_visible()  # the theme's script has run
            yield page.locator(THEME_BUTTONS).filter(visible=True)
            assert not faults

    with visible_buttons() as buttons:
        classes = [button.get_attribute("class").split() for button in buttons.all()]
    kinds = [kind for names in classes for kind in names if kind in TAPS]
    assert len(kinds) == len(classes)
    absent = {"secondary-toggle": width > 1200, "btn-download-book": not (site / "cndp.pdf").exists()}
    assert set(kinds) >= {kind for kind in TAPS if not absent.get(kind)}
    for place, kind in enumerate(kinds):
        with visible_buttons() as buttons:
            TAPS[kind](buttons.page, buttons.nth(place))


def test_the_workbench_is_as_it_was_left_after_a_link_and_a_reload(browser, address):
    with watched_page(browser) as (page, faults):
        bench = opened(page, address, "08-np-hardness")
        empty = picture(bench)
        click(bench, "Add the rows of x1")
        expect_picture(bench, empty, same=False)
        built = picture(bench)
        page.locator("a.right-next").click()
        expect(page).to_have_url(re.compile("09-apx"))
        page.go_back()
        expect_picture(bench, built)
        page.reload()
        expect_picture(bench, built)
        bench.get_by_role("button", name="Undo").click()
        expect_picture(bench, empty)
        assert not faults


def test_a_slow_frame_and_a_failed_download_are_announced(browser, address):
    with watched_page(browser) as (page, _):
        held = []
        page.route("**/frames/**", lambda route: held.append(route))
        page.route("**/*.ipynb.bin", lambda route: route.abort())
        welcome = opened(page, address, "00-welcome")
        start = picture(welcome)
        welcome.locator("[type=range]").press("End")
        waiting = welcome.get_by_text("Loading the picture")
        expect(waiting).to_be_in_viewport()
        expect_that(page, lambda: bool(held), True)
        for route in held:
            route.continue_()
        expect_picture(welcome, start, same=False)
        expect(waiting).to_be_hidden()
        page.get_by_role("button", name="Download this page").click()
        page.get_by_role("link", name=".ipynb").click()
        expect(page.get_by_text("00-welcome.ipynb could not be downloaded")).to_be_in_viewport()
