"""Chromium and Jupyter on loopback, for the browser tests and the benchmarks."""

import contextlib
import json
import os
import re
import socket
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import cndp
from cndp._cli.launch import find_browser
from cndp._lab.saving import HEADERS

ROOT = Path(__file__).parents[1]
PAGES = sorted(path.stem for path in ROOT.glob("notebooks/*.md"))
DOCS = ["solver", "reference", "teaching", "homework", "edition", "server"]  # those that the book has
DOCS += sorted(f"reference/{path.stem}" for path in ROOT.glob("docs/reference/*.md"))
DECKS = sorted(path.stem for path in ROOT.glob("notebooks/lectures/*.md"))
# The address bar's popups cost each new window a second. This list replaces Playwright's, so the rest is from there.
UNWANTED = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"]
UNWANTED += ["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding"]
UNWANTED += ["AimEnabled", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints"]
# JupyterLab says these when a tab is closed while its toolbar is measured, or its debugger greets the kernel.
CLOSED_TAB = ("Error while computing the ReactiveToolbar", "Canceled future for debug_request")
expect.set_options(timeout=60_000)


def sample(cases, *chosen):
    """The cases of a test. `make test` runs those that start with one of the chosen, and `make sweep` the others."""
    assert all(any(str(case).startswith(each) for case in cases) for each in chosen)
    return [pytest.param(case, marks=[] if str(case).startswith(chosen) else pytest.mark.sweep) for case in cases]


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        blocked = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        flags = [blocked, "--disable-quic", f"--disable-features={','.join(UNWANTED)}"]
        browser = playwright.chromium.launch(executable_path=find_browser(), args=flags)
        yield browser
        browser.close()


@contextlib.contextmanager
def watched_page(browser, width=1280, height=900, **options):
    """A page, and the list of its console errors and of its requests to other hosts."""
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    page, faults = context.new_page(), []
    page.set_default_timeout(60_000)

    def heed(note):
        if note.type == "error" and not note.text.startswith(CLOSED_TAB):
            faults.append(f"{note.text} {note.location['url']}")

    page.on("console", heed)
    page.on("pageerror", lambda error: str(error).startswith(CLOSED_TAB) or faults.append(str(error)))

    def local(url):
        return urlsplit(url).scheme in ("file", "data", "blob") or urlsplit(url).hostname == "127.0.0.1"

    page.on("request", lambda request: local(request.url) or faults.append(f"other host: {request.url}"))
    try:
        yield page, faults
    finally:
        context.close()


@contextlib.contextmanager
def jupyter(home, *arguments, command=(sys.executable, "-m", "cndp")):
    """Run `cndp lab` or `cndp lecture` with a home of its own. Gives the server's description."""
    port = free_port()
    runtime = home / "runtime"
    environment = os.environ | {"HOME": str(home), "JUPYTER_RUNTIME_DIR": str(runtime)}
    options = ["--no-browser", "--port", str(port)]
    with open(home / "server.log", "w") as log:
        server = subprocess.Popen([*command, *arguments, *options], env=environment, cwd=home, stderr=log, stdout=log)
    try:
        while not listening(port):
            assert server.poll() is None, (home / "server.log").read_text()
            time.sleep(0.2)
        yield json.loads(next(runtime.glob("jpserver-*.json")).read_text())
    finally:
        server.terminate()
        server.wait(60)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


# Messages from the kernel arrive one by one, each `lag` milliseconds after the last, and only once `gate` is open.
SLOW_LINK = """
window.lag = 0;
window.gate = Promise.resolve();
window.WebSocket = class extends WebSocket {
  set onmessage(deliver) {
    let queue = Promise.resolve();
    super.onmessage = event => {
      queue = queue.then(() => window.gate);
      queue = queue.then(() => window.lag && new Promise(done => setTimeout(done, window.lag)));
      queue = queue.then(() => this.readyState === WebSocket.OPEN && deliver(event));
    };
  }
};
"""


@contextlib.contextmanager
def kernel_unheard(page):
    """On a page with the slow link, the reader acts before any answer of the kernel has arrived."""
    page.evaluate("() => { window.gate = new Promise(open => { window.openGate = open }) }")
    yield
    page.evaluate("window.openGate()")


def expect_that(page, read, wanted):
    """Wait until `read` gives this value, as `expect` waits for what is on the page."""
    deadline = time.monotonic() + 60
    while read() != wanted and time.monotonic() < deadline:
        page.wait_for_timeout(50)
    assert read() == wanted


def expect_idle_kernel(page):
    """Ask the status bar. The indicator in the toolbar also says "idle" before there is a kernel."""
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")


def expect_state(page, state):
    """Wait until the notebook in front is "alive", or is "waiting" for a click."""
    expect(page.locator(".jp-NotebookPanel:visible")).to_have_attribute("data-cndp", state, timeout=180_000)


def stored(page):
    """Wait until the outputs have been stored."""
    return page.expect_response(lambda reply: reply.request.method == "PUT" and "/cndp/outputs/" in reply.url)


def save(page):
    """Press Ctrl+S. Gives the server's reply."""
    with page.expect_response(lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url) as reply:
        page.keyboard.press("Control+s")
    return reply.value


def from_the_menu(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.get_by_role("menuitem", name=item).first.click()


def run_all(page):
    """Run a notebook that does not run by itself, and wait for its last cell."""
    page.get_by_role("button", name="Run this notebook").click()
    expect_state(page, "alive")
    expect_idle_kernel(page)


def write_notebook(server, name, *cells):
    text = "".join(f"\n```{{code-cell}} ipython3\n{cell}\n```\n" for cell in cells)
    Path(server["root_dir"], f"notebooks/{name}.md").write_text(f"{HEADERS[0]}\n# Cells\n{text}")


def open_notebook(page, server, name):
    """In the JupyterLab that is loaded, or else in a new workspace, so that no tab of an earlier test comes back."""
    if page.evaluate("Boolean(window.jupyterapp)"):
        page.evaluate(
            "path => void jupyterapp.commands.execute('filebrowser:open-path', { path })", f"notebooks/{name}.md"
        )
    else:
        page.goto(f"{server['url']}lab/workspaces/{uuid.uuid4().hex}/tree/notebooks/{name}.md?token={server['token']}")
    page.locator(".jp-Notebook:visible .myst h1").wait_for()


def run_cells(page, server, *cells):
    """Write a notebook with these cells, open it and run it. Gives its explorers."""
    name = f"cells-{uuid.uuid4().hex}"
    write_notebook(server, name, "import cndp\nfrom cndp import examples, explorers", *cells)
    open_notebook(page, server, name)
    run_all(page)
    page.locator(".cndp-scene").first.wait_for()
    return page.locator(".cndp-live")


def with_token(server):
    return {"Authorization": f"token {server['token']}"}


def kernels(page, server):
    return [each["id"] for each in page.request.get(f"{server['url']}api/kernels", headers=with_token(server)).json()]


CLOSE_ALL = """async () => {
  if (!window.jupyterapp) return;
  await jupyterapp.restored;
  for (const panel of [...jupyterapp.shell.widgets("main")].filter((each) => each.sessionContext)) {
    await panel.sessionContext.ready;
    await panel.sessionContext.shutdown();
    panel.dispose();
  }
  jupyterapp.shell.expandLeft();
}"""


def close_notebooks(page, server):
    """Without saving, and with their kernels. JupyterLab stays loaded."""
    if page.locator(".jp-Dialog").count():
        page.goto("about:blank")
    expect(page.locator(".jp-mod-restoring")).to_have_count(0)  # after a reload, it opens the file in the address
    page.evaluate(CLOSE_ALL)
    _delete_kernels(page, server)


def stop_kernels(page, server):
    page.goto("about:blank")
    _delete_kernels(page, server)


def _delete_kernels(page, server):
    for kernel in kernels(page, server):
        page.request.delete(f"{server['url']}api/kernels/{kernel}", headers=with_token(server))


CONTENT = """scene => [...scene.querySelectorAll("path, text, .cndp-sentence, .cndp-scene > p")]
  .map(part => part.getAttribute("d") ?? part.textContent).join()"""


def picture(explorer):
    """All that an explorer's picture says, and where its shapes lie."""
    expect(explorer.locator(".cndp-sheet > svg, .cndp-task").first).to_be_attached()
    return explorer.locator(".cndp-scene").evaluate(CONTENT)


def expect_picture(explorer, content, same=True):
    """Wait until the picture is this one, or is another."""
    scene = explorer.locator(".cndp-scene").element_handle()
    test = f"([scene, content, same]) => (({CONTENT})(scene) === content) === same"
    explorer.page.wait_for_function(test, arg=[scene, content, same])


@contextlib.contextmanager
def redrawn(explorer):
    """Wait for a live explorer's next picture."""
    scene = explorer.locator(".cndp-scene[data-drawn]")
    before = scene.get_attribute("data-drawn")
    yield
    expect(scene).not_to_have_attribute("data-drawn", before)
    expect(explorer.get_by_role("alert")).to_have_count(0)


def use_every_control(explorer, of_a_kind=None):
    """Change each control of a live explorer, or so many of each kind, see the picture change, and reset."""
    start = picture(explorer)
    controls = []
    for kind in (".noUi-handle", "select", "[type=checkbox]", "button:enabled"):
        found = explorer.locator(".cndp-controls").locator(kind).filter(visible=True).all()
        idle = ("Reset", "Roads", "Trips")  # the studio's tools change no picture
        controls += [control for control in found if control.text_content() not in idle][:of_a_kind]
    for control in controls:
        with redrawn(explorer):
            if control.get_attribute("role") == "slider":
                control.press("ArrowRight" if control.get_attribute("aria-valuenow") == "0.0" else "ArrowLeft")
            elif control.evaluate("element => element.tagName") == "SELECT":
                others = control.locator("option:not(:checked)").all_text_contents()
                control.select_option(label=[text for text in others if text not in cndp.datasets.names()][-1])
            else:
                control.click()
        with redrawn(explorer):
            explorer.get_by_role("button", name="Reset").click()
        expect_picture(explorer, start)


def explorers_in(path):
    return len(re.findall(r"^(?:studio = )?explorers\.\w+\(", path.read_text(), re.MULTILINE))


def middle(locator):
    """The point of the window at the middle of an element, which is scrolled into view."""
    locator.evaluate("element => element.scrollIntoView({block: 'nearest', behavior: 'instant'})")
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click(explorer, name):
    """At the middle of a live picture's mark, as a reader would: its box may be flat, and others may overlap it."""
    with redrawn(explorer):
        explorer.page.mouse.click(*middle(explorer.locator("svg").get_by_role("button", name=name, exact=True)))


def type_in(studio, label, text):
    with redrawn(studio):
        studio.get_by_label(label, exact=True).fill(text)
        studio.page.keyboard.press("Enter")


def open_drawing(studio, file):
    with studio.page.expect_file_chooser() as chooser:
        studio.get_by_role("button", name="Open…").click()
    chooser.value.set_files(file)


def drag(locator, right, down, wait=True):
    """Drag with the mouse, by so many of the window's pixels, and wait for the answer to the last move."""
    x, y = middle(locator)
    mouse = locator.page.mouse
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + right, y + down, steps=6)
    mouse.up()
    if wait:
        expect(locator.page.locator(".cndp-sentence[aria-busy=true]")).to_have_count(0)


def practise(explorer):
    """Answer a problem on μ wrongly and rightly, read its solution, and ask for another. Gives the new problem."""
    explorer.locator("select:visible").select_option(label="The μ of a latency")
    text = explorer.locator(".cndp-scene > p")
    expect(text).to_contain_text("rectangle")
    first = text.inner_text()
    mu = float(cndp.mu(re.search(r"S\(x\) = (.*?)\. ", first)[1]))
    explorer.get_by_label("What share").press_sequentially("x")
    explorer.get_by_label("What is μ(S)?").press_sequentially(f"{mu:.4f}\n")
    verdicts = explorer.locator(".cndp-task [role=status]")
    expect(verdicts).to_contain_text(["cannot be read", "Right."])
    explorer.get_by_role("button", name="Show the solution").click()
    expect(explorer.locator(".cndp-solution")).to_contain_text(f"μ(S) ≈ {mu:.4g}")
    explorer.get_by_role("button", name="Another one like this").click()
    expect(explorer.locator(".cndp-solution")).to_be_empty()
    expect(explorer.get_by_label("What is μ(S)?")).to_have_value("")
    return text.inner_text()


def type_tolls(explorer):
    """Type the marginal tolls of the three towns beside their sliders, and then two numbers that are no stops."""
    boxes = explorer.locator(".cndp-slider").get_by_role("textbox")
    expect(boxes).to_have_count(3)
    for box, text in zip(boxes.all(), ["2", "2.0", "1"]):
        box.fill(text)
        box.press("Tab")
    expect(explorer.locator(".cndp-sentence")).to_contain_text("The travel time is 20.00. No flow is quicker.")
    boxes.first.fill("99")
    boxes.first.press("Enter")
    expect(explorer.get_by_role("alert")).to_contain_text("takes a number from 0 to 4, and not '99'")
    expect(boxes.first).to_have_value("2")
    boxes.first.fill("1,3")
    boxes.first.press("Enter")
    expect(boxes.first).to_have_value("1.25")
