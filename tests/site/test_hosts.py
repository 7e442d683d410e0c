"""The site on small servers that behave as ordinary hosts do. It works there, or says why not."""

import contextlib
from pathlib import PurePosixPath
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browsing import watched_page
from tests.serving import Quiet, serving
from tests.site.test_work import downloaded

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; script-src 'self' 'unsafe-inline'"
KNOWN_TO_IIS = {".html", ".css", ".js", ".json", ".svg", ".png", ".woff", ".woff2", ".ttf", ".zip", ".bin", ".txt"}
PAGE = "notebooks/studio.html"


def host(refuses=lambda _: False, scripts="text/javascript", **headers):
    class Host(Quiet):
        extensions_map = Quiet.extensions_map | {".js": scripts}

        def do_GET(self):
            if refuses(PurePosixPath(urlsplit(self.path).path)):
                self.send_error(404)
            else:
                super().do_GET()

        def end_headers(self):
            for name, value in headers.items():
                self.send_header(name.replace("_", "-"), value)
            super().end_headers()

    return Host


@contextlib.contextmanager
def visiting(browser, site, handler):
    with serving(site, handler) as address, watched_page(browser, reduced_motion="reduce") as (page, _):
        page.goto(f"{address}/{PAGE}")
        yield page


def find_the_optimum(page):
    """That takes all of Python, and the linear solver."""
    page.get_by_role("button", name="Optimum", exact=True).click()
    expect(page.get_by_role("button", name="Optimum: cost 31.2")).to_be_visible()  # 4.1% above 30


def test_github_pages_and_iis_serve_all_that_is_needed(browser, site, tmp_path):
    def refuses(path):
        is_dropped = any(part.startswith("_") for part in path.parts) and not (site / ".nojekyll").exists()
        return is_dropped or path.suffix not in KNOWN_TO_IIS

    with visiting(browser, site, host(refuses)) as page:
        find_the_optimum(page)
        for kind in ("library", "notebook"):
            page.get_by_role("button", name="Download this page").hover()
            file = downloaded(page, page.locator(f".btn-download-{kind}"), tmp_path / kind)
        assert "explorers.studio" in nbformat.writes(nbformat.read(file, 4))


def test_a_policy_that_allows_webassembly_is_enough(browser, site):
    with visiting(browser, site, host(Content_Security_Policy=f"{POLICY} 'wasm-unsafe-eval'")) as page:
        find_the_optimum(page)


@pytest.mark.parametrize(
    ("handler", "cause"),
    [
        (host(Content_Security_Policy=POLICY), "must allow 'wasm-unsafe-eval'"),
        (host(Content_Security_Policy=f"{POLICY} 'wasm-unsafe-eval'; worker-src 'none'"), "by worker-src"),
        (host(Content_Security_Policy=f"{POLICY} 'wasm-unsafe-eval'; connect-src 'none'"), "by connect-src"),
        (host(scripts="text/plain"), "sends scripts as text/plain"),
        (host(lambda path: path.suffix == ".bin"), "status 404 for"),
    ],
)
def test_a_host_that_keeps_python_from_starting_is_named_as_the_cause(browser, site, handler, cause):
    with visiting(browser, site, handler) as page:
        page.get_by_role("button", name="Add node").click()
        expect(page.locator(".cndp-explorer [role=alert]")).to_contain_text(cause)
        cell = page.locator(".cell", has_text="cndp.improve(studio.network)")
        cell.get_by_role("button", name="Run").click()
        expect(cell).to_contain_text(cause)


def test_a_page_whose_scripts_cannot_run_says_so(browser, site):
    words = "getComputedStyle(document.querySelector('.cndp-explorer'), '::after').content"
    with visiting(browser, site, host(scripts="text/plain", X_Content_Type_Options="nosniff")) as page:
        assert "text/javascript" in page.evaluate(words)
    with visiting(browser, site, host()) as page:
        assert page.evaluate(words) == "none"


def test_in_a_sandboxed_frame_the_boxes_work_and_the_rest_leads_out_of_it(browser, address, tmp_path):
    chapter = f"{address}/notebooks/01-selfish-routing.html"
    frame = f'<iframe sandbox="allow-scripts allow-popups allow-popups-to-escape-sandbox" src="{chapter}"'
    (tmp_path / "index.html").write_text(f'{frame} width="1200" height="850"></iframe>')
    with serving(tmp_path) as platform, watched_page(browser, reduced_motion="reduce") as (page, _):
        page.goto(platform)
        inner = page.frame_locator("iframe")
        expect(inner.locator(".cndp-unkept")).to_contain_text("blocks storage")
        inner.locator("#ex-two-roads input").fill("2")
        page.keyboard.press("Enter")
        expect(inner.locator("#ex-two-roads [role=status]")).to_contain_text("Right.")
        expect(inner.get_by_role("button", name="Run")).to_have_count(0)
        why = inner.locator(".cndp-why:visible").first
        expect(why).to_contain_text("sandboxed frame")
        with page.context.expect_page() as popup:
            why.get_by_role("link", name="Open this page by itself").click()
        expect(popup.value.get_by_role("button", name="Run and check")).to_be_visible()
