"""The website's Python against the desktop's: every cell and every explorer, all in one worker."""

import json
import re

import pytest
from bs4 import BeautifulSoup

from cndp import datasets, examples, explorers
from cndp._browser.sessions import Session
from tests.browsing import PAGES, sample, watched_page

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
ASK = """async request => {
  const outputs = [];
  const reply = await cndpPython.ask(request, cndpPython.statusLine(), output => outputs.push(output));
  return JSON.stringify({ ...reply, outputs });
}"""
EXPANDING = "best = cndp.expand("  # the one cell that shows only when it runs that it needs scipy
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


@pytest.fixture(scope="module")
def ask(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/notation.html")
        yield lambda request: json.loads(page.evaluate(ASK, request))
        assert not faults


def cells_of(site, name):
    """The code of a page's cells, and each cell that it shows, with its marker."""
    page = BeautifulSoup((site / f"notebooks/{name}.html").read_text(), "html.parser")
    code = [json.loads(script.string)["cells"] for script in page.select(".cndp-page")]
    shown = [(json.loads(cell.select_one(".cndp-cell")["data-cell"]), cell) for cell in page.select(".cell")]
    return code[0] if code else [], shown


def assert_alike(text, wanted):
    """The same words, and the same numbers up to rounding."""
    text, wanted = ("".join(each.split()) for each in (text, wanted))
    assert NUMBER.sub("#", text) == NUMBER.sub("#", wanted)
    numbers, due = ([float(number) for number in NUMBER.findall(each)] for each in (text, wanted))
    assert numbers == pytest.approx(due, rel=2e-5, abs=1e-9)


def text_of(output):
    if "html" in output:
        return BeautifulSoup(output["html"], "html.parser").text
    return output["text"] if "text" in output else rf"\[{output['latex'].strip('$')}\]"


@pytest.mark.parametrize("name", sample(PAGES, "03", "04", "10"))
def test_each_cell_gives_by_itself_what_the_build_gave(site, ask, name):
    code, shown = cells_of(site, name)
    for marker, cell in shown:
        is_only_asserting = "tag_hide-cell" in cell["class"] and not re.search("write-|-gap", code[marker["index"]])
        if marker["lacks"] or is_only_asserting or cell.select(".cndp-explorer"):
            continue
        reply = ask({"run": "test", "recipe": {"cells": code, "index": marker["index"]}})
        if code[marker["index"]].startswith(EXPANDING):
            assert "needs scipy" in reply["error"]
            continue
        assert (reply["error"], reply["warning"]) == ("", ""), code[marker["index"]]
        if cell.select(".cell_output"):
            outputs = [each for each in reply["outputs"] if not each.get("text", "").startswith("Left out")]
            assert_alike(
                "".join(map(text_of, outputs)), re.sub(r"\\\w+\{split\}", "", cell.select_one(".cell_output").text)
            )


def test_nine_in_ten_of_the_unfolded_cells_run_and_the_others_do_lack_something(site, ask):
    unfolded = []
    for name in PAGES:
        code, shown = cells_of(site, name)
        unfolded += [(marker, code) for marker, cell in shown if cell.select(":scope > .cell_input")]
    refused = [(marker, code) for marker, code in unfolded if marker["lacks"]]
    assert len(unfolded) > 100
    assert len(refused) + 1 <= len(unfolded) / 10
    assert not any(marker["isExercise"] for marker, _ in refused)
    for marker, code in refused:
        if not code[marker["index"]].startswith("def "):
            reply = ask({"run": "test", "recipe": {"cells": code, "index": marker["index"]}})
            assert f"needs {marker['lacks']}" in reply["error"]


def test_an_endless_program_gets_a_verdict_without_threads(ask):
    code = """from cndp.exercises import _patience, check
def endless(net, a, b):
    while True:
        try:
            a = a + b
        except Exception:
            pass
usual, _patience.SECONDS = _patience.SECONDS, 0.2
verdict = check("write-relaxation", endless)
_patience.SECONDS = usual
verdict"""
    reply = ask({"run": "test", "recipe": {"cells": [code], "index": 0}})
    assert "It fails on the very first. It has not finished" in reply["outputs"][0]["html"]


def entries_for(control):
    """Something new to do with a control."""
    if control["kind"] == "slider":
        return [max(control["value"] - 3, 0) if control["value"] else 3]
    if control["kind"] in ("menu", "choice"):
        return [each for each in control["options"] if each not in datasets.names()][-1:]
    if control["kind"] == "switches":
        return [[option, option not in control["value"]] for option in control["options"][:1]]
    if control["kind"] == "text":
        return [control["presets"][-1][1]]
    return [None] if control["kind"] == "button" and control["name"] not in ("reset", "expand") else []


CALLS = [f"explorers.{name}()" for name in explorers.__all__ if name.islower() and name not in ("steps", "studio")]
CALLS += [f"explorers.workbench({start!r})" for start in ("assembled", "lean", "switch")]
CALLS += ["explorers.tolls('Braess')"]
CALLS += ["explorers.formula_builder('APX, directed')", "explorers.studio(examples.random_network(3))"]


def words_of(reply):
    """All that a reply says: in its sentence, its formulas, its labels and its tips."""

    def words(marks):
        for mark in marks:
            yield from (mark.get(key, "") for key in ("text", "name", "tip"))
            yield from words(mark.get("kids", ()))

    scene = reply["scene"]
    drawn = [word for panel in scene["panels"] for word in words(panel["marks"])]
    return " | ".join([reply["message"], scene["sentence"], *map("".join, scene["formulas"]), *drawn])


@pytest.mark.parametrize("call", sample(CALLS, "explorers.formula_builder", "explorers.studio", "explorers.landscape"))
def test_an_explorer_has_the_desktops_numbers(ask, call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    desktop = Session(eval(call, {"explorers": explorers, "examples": examples}))
    recipe = {"cells": ["from cndp import examples, explorers", call], "index": 1}
    request = {"explorer": call, "recipe": recipe, "nth": 0, "frame": desktop.frame}
    due = desktop.reply([])
    assert_alike(words_of(ask(request | {"steps": []})), words_of(due))
    pictures = {words_of(due)}
    for place in reversed(range(len(due["controls"]))):
        control = due["controls"][place]
        for entry in [] if control.get("hidden") or control.get("disabled") else entries_for(control):
            steps = [{"entry": [control["name"], entry]}]
            due = desktop.reply(steps)
            assert_alike(words_of(ask(request | {"steps": steps})), words_of(due))
            pictures.add(words_of(due))
    assert len(pictures) > 1
