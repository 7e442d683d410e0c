"""What every deck must do, live or on the website."""

import re

from playwright.sync_api import expect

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
    "it has no picture": !slide.querySelector(".figure :is(img, table, .cndp-scene)"),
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
        places.add(slide.locator("h2").bounding_box()["y"])
        while slide.locator(".waiting").count():
            page.keyboard.press("ArrowRight")
            places.add(slide.locator("h2").bounding_box()["y"])
        for explorer in slide.locator(".cndp-live, .cndp-explorer").all():
            use(explorer)
        expect(counter).to_have_text(re.compile(rf"^{number} /"), timeout=1000)  # no slider has turned the slide
        assert slide.evaluate(FAULTS_OF_A_SLIDE) == [], number
    assert len(places) == 1  # the titles stand still
    page.keyboard.press("Escape")  # an explorer on the last slide may have the keyboard
    with page.expect_popup() as notes:
        page.keyboard.press("n")
    expect(notes.value.locator("body")).to_contain_text("minutes")


def expect_a_reload_keeps_the_place(page):
    """In the second deck, whose sixth slide has two fragments."""
    for _ in range(6):
        page.keyboard.press("PageDown")
    assert page.url.endswith("#6.1")
    page.reload()
    expect(page.locator(".present h2")).to_have_text(re.compile("^The anarchy value"))
    expect(page.locator(".present .waiting")).to_have_count(1)
    page.get_by_role("button", name="Back", exact=True).click()
    expect(page.locator(".present .waiting")).to_have_count(2)
