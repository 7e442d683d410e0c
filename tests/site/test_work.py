"""The reader's work on the website: kept, listed, saved as a file and merged."""

import json
import re

import nbformat
import pytest
from playwright.sync_api import expect

import cndp
from cndp.exercises._families import variant
from tests.browsing import ROOT, click, expect_picture, picture, redrawn, type_in, watched_page
from tests.site.test_answers import answer
from tests.site.test_cells import cell_with
from tests.site.test_pictures import opened

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
CALM = {"reduced_motion": "reduce"}
STORED = ROOT / "tests/stored"
MARKUP = "<img src=x onerror=alert(1)>"
EVERYTHING = "Object.fromEntries(Object.entries(localStorage).filter(([key]) => key.startsWith('cndp')))"
DRAWINGS = "[data-part=drawings] li"


def my_work(page, address):
    page.goto(f"{address}/notebooks/my-work.html")


def chip(page, number):
    return page.locator(".cndp-chip", has_text=re.compile(rf"^{re.escape(number)}★"))


def downloaded(page, button, file):
    with page.expect_download() as download:
        button.click()
    download.value.save_as(file)
    return file


def saved(page, file):
    return downloaded(page, page.get_by_role("button", name="Save my work as a file").first, file)


def open_file(page, file, words):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open a file of my work").click()
    chooser.value.set_files(file)
    expect(page.locator("[data-part=file] [role=status]")).to_contain_text(f"{words}")


def tomorrow(page):
    """Another tab, which has only what outlasts the closing of the browser."""
    other = page.context.new_page()
    page.close()
    return other


def test_the_page_says_what_is_right_tried_and_untouched_and_leads_on(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        answer(page, "two-roads", "2")
        page.locator("#ex-useful-shortcut input").fill("0,5")  # and no Enter
        page.get_by_label("I have solved this").first.check()
        expect(page.locator(".bd-sidenav .cndp-dots")).to_have_attribute("title", re.compile("2 right, 1 tried, 2 unt"))
        my_work(page, address)
        for number, state in [("1.1", "right"), ("1.2", "tried"), ("1.3", "right"), ("1.4", "untouched")]:
            expect(chip(page, number)).to_have_attribute("aria-label", re.compile(f"{state}$"))
        book = "".join(path.read_text() for path in ROOT.glob("notebooks/*.md"))
        stars = re.findall(r"\{exercise\}.*?(★+)", book)
        assert sorted(page.locator(".cndp-chip small").all_inner_texts()) == sorted(stars)
        page.get_by_role("link", name="Next: Exercise 1.2").click()
        expect(page.locator("#ex-useful-shortcut input")).to_have_value("0,5")
        expect(page.locator("#ex-useful-shortcut [role=status]")).to_be_empty()
        assert not faults


def test_a_problem_a_latency_and_a_half_typed_answer_are_there_tomorrow(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        rectangle = opened(page, address, "04-the-number-mu")
        with redrawn(rectangle):
            rectangle.get_by_role("textbox", name="Latency").fill("2 + x^3")
            page.keyboard.press("Enter")
        practice = page.locator("#another-one-like-this .cndp-explorer")
        with redrawn(practice):
            practice.locator("select").select_option(label="The μ of a latency")
        with redrawn(practice):
            practice.get_by_role("button", name="Another one like this").click()
        problem = practice.locator(".cndp-scene > p").inner_text()
        state = json.loads(page.evaluate("cndpWork.get('explorer notebooks/04-the-number-mu practice 1').text"))
        share, mu = (str(float(each.answer)) for each in variant("mu", f"practice {state['work'][1]}").questions)
        practice.get_by_label("What is μ(S)?").fill(mu)
        with redrawn(practice):
            page.keyboard.press("Enter")
        practice.get_by_label("What share").fill("0.1 +")

        page = tomorrow(page)
        rectangle = opened(page, address, "04-the-number-mu")
        practice = page.locator("#another-one-like-this .cndp-explorer")
        expect(rectangle.get_by_role("textbox", name="Latency")).to_have_value("2 + x^3")
        expect(rectangle.locator(".cndp-formulas")).to_contain_text(f"{3 * 4 ** (-4 / 3):.4f}")
        expect(practice.locator(".cndp-scene > p")).to_have_text(problem)
        expect(practice.get_by_label("What share")).to_have_value("0.1 +")
        expect(practice.locator(".cndp-task [role=status]").last).to_contain_text("Right.")
        with redrawn(practice):
            practice.get_by_label("What share").fill(share)
            page.keyboard.press("Enter")
        my_work(page, address)
        expect(page.locator(".cndp-chapters li", has_text="4. The number")).to_contain_text("Practice: 1 solved")
        assert not faults


def test_the_workbench_is_kept_without_python_and_two_tabs_show_the_same(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        page.context.route("**/worker.js*", lambda route: route.abort())
        bench = opened(page, address, "08-np-hardness")
        other = opened(page.context.new_page(), address, "08-np-hardness")
        for each in (bench, other, bench):
            each.page.bring_to_front()
            click(each, re.compile("."))
            expect_picture(other if each is bench else bench, picture(each))
        expect(bench.locator(".cndp-sentence")).to_contain_text("to give x₄ its two rows")
        built = picture(bench)
        expect_picture(opened(tomorrow(page), address, "08-np-hardness"), built)
        assert not faults


def test_a_verdict_is_kept_with_its_code_and_the_chapter_downloads_with_it(browser, address, tmp_path):
    with watched_page(browser, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/11-how-tight.html")
        cell = cell_with(page, "These are the three towns")
        book = cell.locator("textarea").input_value()
        mine = book.replace('"x", 4', '"x", 1').replace('"5 + x", 1', "3, 0").replace('"C", 2)]', '"C", 1.2)]')
        cell.locator("textarea").fill(mine)
        cell.get_by_role("button", name="Run and check").click()
        expect(cell.get_by_text("Right.", exact=True)).to_be_visible()

        page = tomorrow(page)
        my_work(page, address)
        expect(chip(page, "11.3")).to_have_class(re.compile("cndp-right"))
        file = downloaded(page, page.get_by_role("button", name="Download the chapter"), tmp_path / "mine.ipynb")
        notebook = nbformat.read(file, 4)
        nbformat.validate(notebook)
        assert [each.source for each in notebook.cells if "These are the three" in each.source] == [mine]
        page.get_by_role("link", name="Open", exact=True).click()
        cell = cell_with(page, "These are the three towns")
        expect(cell).to_be_in_viewport()
        expect(cell.get_by_text("Right.", exact=True)).to_be_visible()
        cell.locator("textarea").fill(f"{mine} ")
        expect(cell.get_by_text("Right.", exact=True)).to_be_hidden()
        page.reload()
        expect(cell.locator("textarea")).to_have_value(f"{mine} ")
        expect(cell.get_by_text("Right.", exact=True)).to_have_count(0)
        my_work(page, address)
        expect(chip(page, "11.3")).to_have_class(re.compile("cndp-tried"))
        page.get_by_role("button", name="Delete").click()
        expect(chip(page, "11.3")).to_have_class(re.compile("cndp-untouched"))
        expect(page.get_by_role("button", name="Undo")).to_be_focused()
        page.get_by_role("button", name="Undo").click()
        expect(page.locator("[data-part=cells] pre")).to_have_text(mine)
        assert not faults


def test_a_drawing_is_named_drawn_on_and_deleted_and_two_tabs_keep_their_own(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        studio = opened(page, address, "studio")
        start = picture(studio)
        with redrawn(studio):
            studio.get_by_role("button", name="Add node").click()
        with redrawn(studio):
            studio.get_by_label("Start from").select_option("Pigou")  # which is only looked at
        my_work(page, address)
        expect(page.locator(DRAWINGS)).to_have_count(1)
        page.get_by_placeholder("4 nodes, 3 roads, 3 trips").fill(MARKUP)
        page.get_by_role("link", name="Open", exact=True).click()
        expect(studio.locator(".cndp-sentence")).to_contain_text("No road touches D")
        other = opened(page.context.new_page(), address, "studio")
        expect(other.locator(".cndp-sentence")).to_contain_text("No road touches D")
        expect(other.get_by_role("button", name="Undo")).to_be_disabled()
        click(other, "Road A → C")
        type_in(other, "Price", "2")
        with redrawn(studio):
            studio.get_by_role("button", name="Add node").click()
        my_work(page, address)
        expect(page.locator(DRAWINGS)).to_have_count(2)
        expect(page.get_by_placeholder("4 nodes")).to_have_value(MARKUP)
        expect(page.get_by_placeholder("5 nodes")).to_have_value("")
        page.get_by_role("button", name="Delete").first.click()
        expect(page.locator(DRAWINGS)).to_have_count(1)
        expect_picture(opened(page, address, "studio"), start)
        assert not faults


def test_what_version_1_6_stored_opens_whole(browser, address):
    stored = json.loads((STORED / "browser-1.json").read_text())
    with watched_page(browser, **CALM) as (page, faults):
        my_work(page, address)
        page.evaluate("stored => Object.assign(localStorage, stored)", stored)
        page.reload()
        for number, state in [("1.1", "right"), ("1.2", "tried"), ("1.4", "tried")]:
            expect(chip(page, number)).to_have_class(re.compile(f"cndp-{state}"))
        expect(page.locator("[data-part=cells] pre")).to_contain_text([re.compile("second = 2.*first = 1", re.S)])
        expect(page.locator(DRAWINGS)).to_have_count(2)
        studio = opened(page, address, "studio")
        expect(studio.locator(".cndp-sentence")).to_contain_text("No road touches D, E yet")
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        expect(page.get_by_role("textbox", name="Your answer, in Python")).to_have_value("second = 2")
        assert not faults


def test_a_file_of_version_1_merges_with_other_work_and_neither_loses_anything(browser, address, tmp_path):
    """It has a wrong 1.1, a right 1.2, code for 1.4, a named drawing, a workbench, a solved problem and a tick."""
    with watched_page(browser, **CALM) as (page, faults):
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        answer(page, "two-roads", "2")
        answer(page, "useful-shortcut", "77")
        page.get_by_role("textbox", name="Your answer, in Python").fill("here = 1")
        click(opened(page, address, "08-np-hardness"), re.compile("."))
        my_work(page, address)
        open_file(page, STORED / "work-1.json", "has brought")
        merged = page.evaluate(EVERYTHING)
        open_file(page, STORED / "work-1.json", "is here already")
        assert page.evaluate(EVERYTHING) == merged
        file = saved(page, tmp_path / "work.json")
        assert not faults

    with watched_page(browser, 375, 700, **CALM) as (page, faults):  # a third device
        my_work(page, address)
        open_file(page, file, "has brought")
        for number in ("1.1", "1.2", "1.3"):
            expect(chip(page, number)).to_have_class(re.compile("cndp-right"))
        expect(page.get_by_text("Practice: 1 solved")).to_be_visible()
        expect(page.locator(f"{DRAWINGS} input")).to_have_value("Mill road")
        expect(page.locator("[data-part=cells] pre")).to_have_text(re.compile("here = 1.*there = 1", re.S))
        aside = page.locator("[data-part=aside] li")
        assert sorted(aside.locator("span").all_inner_texts()) == [
            "8. NP-hardness: workbench (work: 2)",
            "Exercise 1.1: 3",
            "Exercise 1.2: 77",
        ]
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        aside.filter(has_text="workbench").get_by_role("button", name="Use this one").click()
        bench = opened(page, address, "08-np-hardness")
        expect(bench.locator(".cndp-sentence")).to_contain_text("to give x₃ its two rows")
        assert not faults


def work_file(entries, **others):
    return json.dumps({"format": "cndp work", "version": 1, "entries": entries} | others)


def test_a_bad_file_is_refused_with_its_cause_and_changes_nothing(browser, address, tmp_path):
    good = {"answer two-roads": {"text": '["9"]'}}
    with watched_page(browser, **CALM) as (page, faults):
        my_work(page, address)
        for content, cause in [
            (work_file(good)[:-9], "cannot be read as JSON"),
            ("null", "no file of your work"),
            ((STORED / "drawing-1.json").read_text(), "Open it in the studio"),
            (work_file(good, version=2), "a later edition"),
            (work_file([]), "lacks its version or its entries"),
            (work_file(good | {"cell a b": {"text": 1}}), "damaged at “cell a b”"),
            (work_file(good | {"theme": {}}), "damaged at “theme”"),
            (work_file(good | {"cell a b": {"__proto__": {}}}), "damaged at “cell a b”"),
            (work_file({f"tick {i}": {} for i in range(20_001)}), "at most 20000 entries"),
            (work_file(good) + " " * 20_000_000, "at most 20 MB"),
        ]:
            (tmp_path / "bad.json").write_text(content)
            open_file(page, tmp_path / "bad.json", cause)
            assert page.evaluate(EVERYTHING) == {}
        assert not faults


def test_a_files_content_neither_runs_nor_becomes_markup(browser, address, tmp_path):
    code = 'import js\njs.postMessage(js.JSON.parse(\'{"failure": "It ran"}\'))'
    marked = {"text": MARKUP, "title": MARKUP, "earlier": [f"{MARKUP} "], "typed": [f"0 {MARKUP}"]}
    chapter = "notebooks/01-selfish-routing"
    entries = {f"{kind} {MARKUP}": marked for kind in ("answer", "cell", "drawing", "explorer", "solved", "tick")}
    entries["answer two-roads"] = {"text": json.dumps([MARKUP]), "checked": json.dumps([MARKUP])}
    entries[f"cell {chapter} write-frank-wolfe"] = {"text": code, "isMine": True, "checked": code, "verdict": MARKUP}
    entries[f"explorer {chapter} braess 1"] = {"text": json.dumps({"demand": code, "shortcut": MARKUP})}
    entries[f"explorer {chapter} practice 1"] = marked
    (tmp_path / "work.json").write_text(work_file(entries))
    with watched_page(browser, **CALM) as (page, faults):
        my_work(page, address)
        open_file(page, tmp_path / "work.json", "has brought 10 pieces")
        expect(page.locator("[data-part=cells]")).to_contain_text(MARKUP)
        expect(page.locator("img[src=x]")).to_have_count(0)
        expect(opened(page, address, "01-selfish-routing")).to_have_class(re.compile("cndp-awake"))
        expect(page.locator(".cndp-verdict")).to_have_text(MARKUP)
        practice = page.locator("#another-one-like-this .cndp-explorer")
        expect(practice.get_by_role("alert")).to_contain_text("cannot be read")
        practice.get_by_role("button", name="Show the book's picture").click()
        expect(practice.get_by_role("button", name="Check")).to_be_visible()
        expect(page.locator("img[src=x]")).to_have_count(0)
        assert not faults


BLOCKED = "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError') } })"
FILL = """() => { for (let size = 2 ** 22; size >= 1; size /= 2) {
  try { localStorage.ballast = (localStorage.ballast ?? "") + "x".repeat(size) } catch {}
} }"""


@pytest.mark.parametrize("cause", ["storage is full", "blocks storage"])
def test_storage_that_keeps_nothing_is_said_at_once_and_the_file_has_the_work(browser, address, tmp_path, cause):
    with watched_page(browser, **CALM) as (page, _):
        if cause == "blocks storage":
            page.add_init_script(BLOCKED)
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        if cause == "storage is full":
            page.evaluate(FILL)
        page.locator("#ex-two-roads input").press("2")
        expect(page.locator(".cndp-unkept")).to_contain_text(cause)
        assert answer(page, "two-roads", "2").startswith("✓ Right.")
        file = saved(page, tmp_path / "work.json")
    with watched_page(browser, **CALM) as (page, _):
        my_work(page, address)
        open_file(page, file, "has brought 1 piece")
        expect(chip(page, "1.1")).to_have_class(re.compile("cndp-right"))


def test_a_drawing_that_passes_through_the_content_of_another_leaves_that_alone(browser, address):
    with watched_page(browser, **CALM) as (page, faults):
        my_work(page, address)
        stored = json.loads((STORED / "browser-1.json").read_text())  # five nodes are the four with one more added
        page.evaluate("stored => Object.assign(localStorage, stored)", stored)
        page.reload()
        page.get_by_placeholder("5 nodes").fill("five")
        page.get_by_placeholder("4 nodes").fill("four")
        page.locator(DRAWINGS).last.get_by_role("link", name="Open").click()
        studio = page.locator(".cndp-explorer")
        expect(studio.get_by_text("No road touches D yet")).to_be_visible()
        for button in ("Undo", "Redo", "Add node", "Add node"):  # Undo goes back to the five, with which it opened
            with redrawn(studio):
                studio.get_by_role("button", name=button).click()
        page.go_back()
        expect(page.get_by_placeholder("6 nodes")).to_have_value("four")
        expect(page.get_by_placeholder("5 nodes")).to_have_value("five")
        expect(page.locator(DRAWINGS)).to_have_count(2)
        assert not faults


def test_steps_taken_while_python_loads_keep_their_order_and_outlast_a_reload(browser, address):
    with watched_page(browser, **CALM) as (page, _):
        page.context.route("**/cndp.zip*", lambda _: None)  # it waits until the route is taken away
        builder = opened(page, address, "08-np-hardness", 1)
        builder.get_by_role("textbox", name="Formula").fill("(x1 | x2 | x4) & (~x1 | x2 | x3)")
        builder.get_by_role("textbox", name="ε").fill("0.05")
        page.keyboard.press("Enter")
        page.reload()
        expect(builder.get_by_role("textbox", name="ε")).to_have_value("0.05")
        builder.get_by_role("button", name="Best assignment").click()  # for which the first formula has a frame
        page.context.unroute("**/cndp.zip*")
        cost = cndp.gadgets.sat([[1, 2, 4], [-1, 2, 3]], eps=0.05).threshold
        for _ in range(2):
            expect(builder.get_by_text(f"The cost {cost:.3f} meets the threshold")).to_be_visible()
            page.reload()
