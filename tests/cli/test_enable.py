"""`cndp enable`, under a plain Jupyter server. Its setting has been the same since version 1.6."""

import contextlib
import json
import shutil
import sys
import threading
import urllib.request
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import yaml
from playwright.sync_api import expect

from cndp import _cli
from cndp._lab import course
from tests.browsing import ROOT, expect_state, jupyter, run_all, watched_page, write_notebook
from tests.site.building import notebook
from tests.site.test_privacy import PAGES

pytestmark = pytest.mark.slow
RELEASED = {"ServerApp": {"jpserver_extensions": {"cndp._cli.classroom": True}}}
PLAIN = [sys.executable, "-m", "jupyterlab", "--allow-root", "--ip=127.0.0.1"]
CHAPTER = "notebooks/01-selfish-routing.md"


@pytest.fixture(autouse=True)
def settings(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "env"))
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", str(tmp_path / "env/etc/jupyter"))
    return tmp_path / "env/etc/jupyter"


def ask(server, path):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    opener.addheaders = [("Authorization", f"token {server['token']}")]
    return opener.open(server["url"] + path)


def test_the_stored_setting_gives_a_server_the_course(tmp_path, settings):
    assert _cli.main(["enable"]) == 0
    assert json.loads((settings / "jupyter_server_config.d/cndp.json").read_text()) == RELEASED
    with jupyter(tmp_path, command=PLAIN) as server:
        assert ask(server, "").url.endswith("cndp-course/notebooks/00-welcome.md")
        assert json.load(ask(server, "cndp/outputs/cndp-course/notebooks/00-welcome.md"))["original"]


def enable(folder, withheld):
    """An edition with Chapter 1 and the lecturer's own pages, whose private text is marked."""
    course.copy_to(folder)
    for name, text in PAGES.items():
        (folder / "notebooks" / name).write_text(notebook(text))
    for name in ("xyzzy.png", "lectures/xyzzy.png", "xyzzy-exam.csv"):
        shutil.copy(ROOT / "docs/growth.png", folder / "notebooks" / name)
    chapters = [{"file": name} for name in (CHAPTER, "notebooks/mine", "notebooks/closed")]
    toc = {"format": "jb-book", "root": "notebooks/00-welcome", "chapters": chapters}
    (folder / "_toc.yml").write_text(yaml.safe_dump(toc))
    config = yaml.safe_load((ROOT / "_config.yml").read_text())
    (folder / "_config.yml").write_text(yaml.safe_dump(config | {"withhold_solutions": withheld}))
    assert _cli.main(["enable", str(folder)]) == 0


@pytest.mark.browser
def test_students_get_the_edition_and_nothing_that_it_keeps_private(browser, tmp_path, settings):
    home = tmp_path / "home"
    copy = home / course.FOLDER
    course.copy_to(copy)  # the student had the whole book before
    (copy / "notebooks/04-the-number-mu.md").write_text("My notes")
    enable(tmp_path / "edition", [1, "closed", "lectures/deck"])
    with jupyter(home, command=PLAIN) as server, watched_page(browser, reduced_motion="reduce") as (page, faults):
        files = [path for folder in (settings, copy) for path in folder.rglob("*") if path.is_file()]
        assert [path for path in files if b"xyzzy" in path.name.encode() + path.read_bytes().lower()] == []
        assert [path for path in files if b"{solution}" in path.read_bytes()] == []
        pages = sorted(path.stem for path in copy.glob("notebooks/*.md"))
        assert pages == ["00-welcome", "01-selfish-routing", "04-the-number-mu", "closed", "mine"]
        assert (copy / "notebooks/04-the-number-mu.md").read_text() == "My notes"
        assert (copy / "notebooks/lectures/deck.md").exists()

        page.goto(f"{server['url']}lab/tree/{course.FOLDER}/{CHAPTER}?token={server['token']}")
        expect_state(page, "alive")
        expect(page.locator(".cndp-live .cndp-sheet").first).to_be_attached()
        code = "from cndp.exercises import check\nprint(check('two-roads', 2).text, bool(check('dijkstra', 4)))"
        write_notebook({"root_dir": copy}, "asking", code)
        page.goto(f"{server['url']}lab/workspaces/other/tree/{course.FOLDER}/notebooks/asking.md")
        run_all(page)
        expect(page.locator(".jp-Notebook:visible")).to_contain_text("This edition does not give this answer. True")
        assert not faults


def test_solutions_come_back_with_the_next_edition_and_the_book_after_disable(tmp_path, settings):
    copy = tmp_path / "copy"

    def start():
        course.copy_to(copy, course.edition_in(settings / course.EDITION))
        return "{solution}" in (copy / CHAPTER).read_text(), (copy / "notebooks/04-the-number-mu.md").exists()

    course.copy_to(copy)
    enable(tmp_path / "edition", [1])
    assert _cli.main(["enable"]) == 0  # as after an upgrade
    assert start() == (False, False)
    enable(tmp_path / "edition", [])
    assert start() == (True, False)
    assert _cli.main(["disable"]) == _cli.main(["enable"]) == 0
    assert start() == (True, True)


def test_the_lecturers_own_copy_on_that_server_keeps_its_solutions(tmp_path):
    enable(tmp_path / course.FOLDER, [1])
    with jupyter(tmp_path, command=PLAIN):
        assert (tmp_path / course.FOLDER / CHAPTER).read_bytes() == (ROOT / CHAPTER).read_bytes()


def test_a_folder_that_is_no_edition_enables_nothing(tmp_path, settings, capsys):
    assert _cli.main(["enable", str(tmp_path)]) == 1
    assert "is no edition" in capsys.readouterr().err
    assert not settings.exists()


class Gateway(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        spec = {"name": "far", "spec": {"argv": [], "display_name": "Far", "language": "python"}, "resources": {}}
        self.wfile.write(json.dumps({"default": "far", "kernelspecs": {"far": spec}}).encode())


@contextlib.contextmanager
def gateway():
    with HTTPServer(("127.0.0.1", 0), Gateway) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


# A server extension that says what the server has made of its settings.
PROBE = """
def _jupyter_server_extension_points():
    return [{"module": "probe"}]

def _load_jupyter_server_extension(server):
    kernels = server.kernel_manager
    server.log.warning(f"probe: {type(kernels).__name__} {kernels.cull_idle_timeout}")
"""


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ([], "Kernels 2700"),
        (["--MappingKernelManager.cull_idle_timeout=600"], "AsyncMappingKernelManager 600"),
        (["--GatewayClient.url={}"], "GatewayMappingKernelManager 0"),
    ],
)
@pytest.mark.parametrize(
    "command", [PLAIN, pytest.param([sys.executable, "-m", "cndp", "lab", "course"], marks=pytest.mark.sweep)]
)
def test_an_administrators_gateway_and_culling_stay_in_charge(
    tmp_path, settings, monkeypatch, command, options, wanted
):
    assert _cli.main(["enable"]) == 0
    (settings / "probe.py").write_text(PROBE)
    (settings / "jupyter_server_config.d/probe.json").write_text(
        '{"ServerApp": {"jpserver_extensions": {"probe": true}}}'
    )
    monkeypatch.setenv("PYTHONPATH", str(settings))
    with gateway() as url, jupyter(tmp_path, *(each.format(url) for each in options), command=command) as server:
        assert ("far" in json.load(ask(server, "api/kernelspecs"))["kernelspecs"]) == wanted.startswith("Gateway")
        assert f"probe: {wanted}\n" in (tmp_path / "server.log").read_text()
