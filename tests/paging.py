"""What every deck must do, live or on the website."""

import io
import re
import unicodedata

from playwright.sync_api import expect
from pypdf import PdfReader

from cndp._lab.saving import HEADERS
from tests.browsing import expect_picture, expect_that, picture

FAULTS_OF_A_SLIDE = """slide => {
  const frame = slide.getBoundingClientRect();
  const box = (selector) => slide.querySelector(selector)?.getBoundingClientRect();
  const counter = document.getElementById("counter");
  const { x, y, width, height } = counter.getBoundingClientRect();
  const faults = {
    "the number is covered": document.elementFromPoint(x + width / 2, y + height / 2) !== counter,
    "it overflows": slide.scrollHeight > slide.clientHeight || slide.scrollWidth > slide.clientWidth,
    "the text runs into the title": slide.matches(".spoken") && box(".steps").top < box("h2").bottom,
    "the text runs off the foot": box(".steps").bottom > frame.bottom,
    "it has no picture": !slide.querySelector(".steps img, .figure :is(img, svg, table, .cndp-scene)"),
    "a picture has not loaded": [...slide.querySelectorAll("img")].some((image) => !image.naturalWidth),
    "a formula is not typeset": /\\$|\\\\[([]/.test(slide.innerText) || Boolean(slide.querySelector("mjx-merror")),
  };
  return Object.keys(faults).filter((fault) => faults[fault]);
}"""


def page_through(page, use):
    """Go through an open deck, live or on the website, and `use` each explorer."""
    slide, counter = page.locator(".present"), page.locator("#counter")
    places = set()
    for number in range(2, page.locator(".slide").count() + 1):
        page.keyboard.press("PageDown")
        expect(page).to_have_url(re.compile(f"#{number}$"))
        places.add(slide.locator("h2").bounding_box()["y"])
        for fragment in range(1, slide.locator("[data-slide=fragment]").count() + 1):
            page.keyboard.press("ArrowRight")
            expect(page).to_have_url(re.compile(rf"#{number}\.{fragment}$"))
            places.add(slide.locator("h2").bounding_box()["y"])
        for explorer in slide.locator(".cndp-live, .cndp-explorer").all():
            use(explorer)
        expect(counter).to_have_text(re.compile(rf"^{number} /"))  # no slider has turned the slide
        expect_that(page, lambda: slide.evaluate(FAULTS_OF_A_SLIDE), [])
    assert len(places) == 1  # the titles stand still
    page.keyboard.press("Escape")  # an explorer on the last slide may have the keyboard
    with page.expect_popup() as notes:
        page.keyboard.press("n")
    expect(notes.value.locator("body")).to_contain_text("minutes")


def expect_a_reload_keeps_the_place(page):
    """In the second deck, whose sixth slide has two fragments."""
    for _ in range(6):
        page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile(r"#6\.1$"))
    page.reload()
    expect(page.locator(".present h2")).to_have_text(re.compile("^The anarchy value"))
    expect(page.locator(".present .waiting")).to_have_count(1)
    page.get_by_role("button", name="Back", exact=True).click()
    expect(page.locator(".present .waiting")).to_have_count(2)


def turn_to(page, title):
    """Page down until the slide with this title shows."""
    for _ in range(page.locator(".slide, [data-slide=fragment]").count()):
        if page.evaluate("title => document.querySelector('.present').textContent.includes(title)", title):
            break
        page.keyboard.press("PageDown")
    expect(page.locator(".present")).to_contain_text(title)


def _note(kind, text):
    return f'\n+++ {{"slideshow": {{"slide_type": "{kind}"}}}}\n\n{text}\n'


def _code(kind, source):
    return f"\n```{{code-cell}} ipython3\n---\nslideshow:\n  slide_type: '{kind}'\n---\n{source}\n```\n"


EVERY_TYPE = "".join(
    [
        HEADERS[0],
        _note("slide", "# alpha"),
        _note("notes", "Greet the room."),
        _note("skip", "skipped text"),
        _code("skip", "from cndp import explorers\nprint('skipped output')"),
        _note("subslide", "## beta"),
        _note("-", "gamma"),
        _code("fragment", "print('delta')"),
        _note("fragment", "epsilon"),
        _code("notes", "print('Mind the time.')"),
        _code("slide", "print('zeta')"),
        _code("subslide", "explorers.welcome()"),
    ]
)


def expect_every_type_is_obeyed(page):
    """In the deck EVERY_TYPE, which is then reloaded with its notes open and its explorer changed."""
    words = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "skipped", "Greet", "Mind"]
    explorer = page.locator(".cndp-live, .cndp-explorer")

    def expect_on_screen(*wanted):
        expect_that(page, lambda: [w for w in words if page.get_by_text(w).filter(visible=True).count()], list(wanted))

    expect(explorer.locator(".cndp-sentence")).not_to_be_empty()
    expect_on_screen("alpha")
    with page.expect_popup() as popup:
        page.keyboard.press("n")
    notes = popup.value
    expect(notes.locator("p")).to_have_text(["1 / 4", "Greet the room."])
    for shown in (words[1:3], words[1:4], words[1:5], ["zeta"], []):
        notes.keyboard.press("PageDown")  # the remote, while the notes have the focus
        expect_on_screen(*shown)
    expect(notes.locator("p")).to_have_text(["4 / 4"])

    start = picture(explorer)
    explorer.locator(".cndp-controls").get_by_role("slider").first.press("End")
    expect_picture(explorer, start, same=False)
    changed = picture(explorer)
    page.reload()
    expect_picture(explorer, changed)
    explorer.get_by_role("button", name="Reset").click()
    expect_picture(explorer, start)
    page.keyboard.press("PageUp")
    expect(notes.locator("p")).to_have_text(["3 / 4"])
    notes.keyboard.press("PageUp")
    expect(notes.locator("p")).to_have_text(["2 / 4", "Mind the time."])


def expect_a_handout(page):
    """Printed, each slide has a page with its title and its last fragment, and without its notes."""
    slides = page.locator(".slide").all()
    sheets = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(sheets) == len(slides)
    for slide, sheet in zip(slides, sheets):
        printed = "".join(unicodedata.normalize("NFKC", sheet.extract_text()).split())
        for words in slide.locator(".steps :is(h1, h2, p):not(:has(mjx-container))").all_text_contents():
            assert "".join(unicodedata.normalize("NFKC", words).split()).removesuffix("¶") in printed
        assert "minutes." not in printed
