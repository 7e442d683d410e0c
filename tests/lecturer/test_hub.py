"""The first step of docs/server.md, under a real JupyterHub on loopback."""

import json
import shutil
import stat
import subprocess
import time

import pytest
from playwright.sync_api import expect

from tests.browsing import expect_state, free_port, listening, redrawn, save, watched_page
from tests.lecturer.manual import blocks, environment, shell

pytestmark = [pytest.mark.install, pytest.mark.browser, pytest.mark.sweep, pytest.mark.xdist_group("lecturer")]
CHAPTER = "cndp-course/notebooks/06-scale-uniformly.md"


@pytest.fixture(scope="module")
def hub(browser, desk):
    if not shutil.which("npm"):
        pytest.skip("Install Node.js with npm, which JupyterHub's proxy needs.")
    shell(desk, "pip install 'jupyterhub>=6,<7'\nnpm install --no-audit --prefix proxy configurable-http-proxy@5")
    shell(desk, blocks("server", "sh")[0])
    port = free_port()
    settings = {
        "JupyterHub": {
            "bind_url": f"http://127.0.0.1:{port}",
            "hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "authenticator_class": "dummy",
            "spawner_class": "simple",  # a test must not add users to the machine
        },
        "ConfigurableHTTPProxy": {
            "command": str(desk / "proxy/node_modules/.bin/configurable-http-proxy"),
            "api_url": f"http://127.0.0.1:{free_port()}",
        },
        "Authenticator": {"allowed_users": ["ada", "bo"]},
        "DummyAuthenticator": {"password": desk.name + str(port)},
        "SimpleLocalProcessSpawner": {"home_dir_template": str(desk / "homes/{username}")},
        "Spawner": {"args": ["--allow-root"], "http_timeout": 180, "start_timeout": 180},
    }
    (desk / "hub.json").write_text(json.dumps(settings))
    with open(desk / "hub.log", "w") as log:
        command = [desk / "cndp-env/bin/jupyterhub", "-f", "hub.json"]
        process = subprocess.Popen(command, cwd=desk, env=environment(desk), stdout=log, stderr=log)
    try:
        while not listening(port) or "JupyterHub is now running" not in (desk / "hub.log").read_text():
            assert process.poll() is None, (desk / "hub.log").read_text()
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}", settings["DummyAuthenticator"]["password"]
    finally:
        process.terminate()
        process.wait(60)


def log_in(page, hub, name):
    address, password = hub
    page.goto(address)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")
    expect(page.locator(".myst h1")).to_contain_text("How wide should a road be?", timeout=180_000)
    expect_state(page, "alive")


def test_each_student_has_the_whole_course_and_files_of_their_own(browser, desk, hub):
    address, _ = hub
    with watched_page(browser, reduced_motion="reduce") as (page, faults):
        log_in(page, hub, "ada")
        page.get_by_role("link", name="6. ScaleUniformly").click()
        notebook = page.locator(".jp-NotebookPanel:visible")
        expect(notebook).to_contain_text("Theorem 6.1")
        expect_state(page, "alive")
        explorer = notebook.locator(".cndp-live").first
        with redrawn(explorer):
            explorer.locator(".noUi-handle").first.press("ArrowLeft")
        notebook.locator(".jp-CodeCell .cm-content:visible").first.click()
        page.keyboard.type("  # by Ada")
        assert save(page).ok

        folder = desk / "homes/ada/cndp-course"
        deck = folder / "notebooks/lectures/3-best-of-two.md"
        deck.write_text(deck.read_text().replace("\n# ", "\n![A map](../../figures/berlin.png)\n\n# ", 1))
        page.goto(f"{address}/user/ada/voila/render/cndp-course/notebooks/lectures/{deck.name}")
        expect(page.locator(".present h1")).to_be_visible()
        expect(page.get_by_alt_text("A map")).not_to_have_js_property("naturalWidth", 0)
        expect(page.locator(".cndp-live .cndp-sheet").first).to_be_attached()
        assert not faults

    with watched_page(browser, reduced_motion="reduce") as (page, _):
        log_in(page, hub, "bo")
        for route in ("files", "api/contents", "voila/files", "voila/render", "cndp/outputs"):
            assert page.goto(f"{address}/user/ada/{route}/{CHAPTER}").status == 403, route
    assert "# by Ada" in (desk / "homes/ada" / CHAPTER).read_text()
    assert "# by Ada" not in (desk / "homes/bo" / CHAPTER).read_text()
    assert (desk / f"homes/ada/.cndp/outputs/{CHAPTER}.ipynb").exists()
    for private in (folder, desk / "homes/ada/.cndp"):
        assert stat.S_IMODE(private.stat().st_mode) == 0o700
