"""A chapter, an answer box, a deck and Python in Firefox and in WebKit, which is Safari's engine."""

import contextlib
import os
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from tests.browsing import DECKS
from tests.site.journeys import JOURNEYS

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]
NOWHERE = "127.0.0.1:1"  # as a proxy, it keeps a browser from calling its makers


def program(name):
    return shutil.which(name) or pytest.skip(f"Install {name}, as .ci/run does.")


@contextlib.contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox") or program("firefox-esr")
    options.add_argument("-headless")
    options.proxy = webdriver.Proxy({"proxyType": "manual", "httpProxy": NOWHERE, "sslProxy": NOWHERE})
    with webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"))) as driver:
        yield driver


@contextlib.contextmanager
def webkit():
    """It has no mode without a window, so it gets a screen of its own. Compositing would imitate a graphics card."""
    path = program("WebKitWebDriver")
    command = [program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            display = {"DISPLAY": f":{int(screen.stdout.readline())}", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
            service = webdriver.WebKitGTKService(path, env=os.environ | display)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:
                yield driver
        finally:
            screen.terminate()


@pytest.fixture(scope="module", params=[firefox, pytest.param(webkit, marks=pytest.mark.sweep)])
def driver(request):
    with request.param() as driver:
        driver.set_window_size(1280, 900)
        yield driver


def until(driver, condition):
    return WebDriverWait(driver, 120, 0.1, [StaleElementReferenceException]).until(lambda _: condition())


def find(driver, selector):
    element = until(driver, lambda: driver.find_element(By.CSS_SELECTOR, selector))
    # A picture stays where it is. If each of its parts came to the middle, two clicks would make a double click.
    scroll = "(arguments[0].closest('svg') ?? arguments[0]).scrollIntoView({block: 'center', behavior: 'instant'})"
    driver.execute_script(scroll, element)
    return element


def expect_text(driver, selector, text):
    until(driver, lambda: text in driver.find_element(By.CSS_SELECTOR, selector).text)


def changed(driver, before):
    """The explorer's sentence, once it is another."""
    sentence = driver.find_element(By.CSS_SELECTOR, ".cndp-sentence")
    until(driver, lambda: sentence.text != before)
    return sentence.text


def test_a_chapter_is_typeset_and_its_picture_follows_the_keys_and_the_mouse(driver, address):
    driver.get(f"{address}/notebooks/04-the-number-mu.html")
    until(driver, lambda: not driver.find_elements(By.CSS_SELECTOR, ".math:not(:has(mjx-container)), mjx-merror"))
    expect_text(driver, ".cndp-sentence", "covers")
    start = find(driver, ".cndp-sentence").text
    find(driver, ".cndp-explorer [name=gamma]").send_keys(Keys.ARROW_LEFT)
    before = changed(driver, start)
    handle = find(driver, ".cndp-explorer svg [role=slider]")
    box = driver.execute_script("return arguments[0].getBoundingClientRect().toJSON()", handle)
    mouse = ActionChains(driver)
    mouse.w3c_actions.pointer_action.move_to_location(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    mouse.click_and_hold().move_by_offset(-20, 0).move_by_offset(-20, 0).release().perform()
    changed(driver, before)


@pytest.mark.sweep
def test_an_answer_is_read_and_kept(driver, address):
    driver.get(f"{address}/notebooks/01-selfish-routing.html")
    find(driver, "#ex-useful-shortcut input").send_keys("d = 0,6667", Keys.ENTER)
    expect_text(driver, "#ex-useful-shortcut [role=status]", "Right. Read as 0.6667.")
    driver.refresh()
    expect_text(driver, "#ex-useful-shortcut [role=status]", "Right.")


@pytest.mark.sweep
def test_a_deck_turns_and_keeps_its_place(driver, address):
    driver.get(f"{address}/notebooks/lectures/{DECKS[1]}.html")
    expect_text(driver, "#counter", "1 /")
    ActionChains(driver).send_keys(*[Keys.PAGE_DOWN] * 6).perform()
    until(driver, lambda: driver.current_url.endswith("#6.1"))
    driver.refresh()
    expect_text(driver, ".present h2", "The anarchy value")
    find(driver, ".present mjx-container")


class Visitor:
    def __init__(self, driver, address):
        self.driver = driver
        self.address = address

    def visit(self, name):
        self.driver.get(f"{self.address}/notebooks/{name}.html")

    def click(self, selector, right=0, down=0):
        box = self.driver.execute_script(
            "return arguments[0].getBoundingClientRect().toJSON()", find(self.driver, selector)
        )
        mouse = ActionChains(self.driver, duration=0)
        x, y = box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down
        mouse.w3c_actions.pointer_action.move_to_location(x, y)
        mouse.click().perform()

    def choose(self, selector, text):
        Select(find(self.driver, selector)).select_by_visible_text(text)

    def type(self, text):
        ActionChains(self.driver).send_keys(text.replace("\t", Keys.TAB).replace("\n", Keys.ENTER)).perform()

    def replace(self, selector, text):
        """As if it were pasted."""
        paste = "arguments[0].focus(); arguments[0].select(); document.execCommand('insertText', false, arguments[1])"
        self.driver.execute_script(paste, find(self.driver, selector), text)

    def expect(self, selector, text):
        read = "return document.querySelector(arguments[0])?.textContent.includes(arguments[1])"
        until(self.driver, lambda: self.driver.execute_script(read, selector, text))


@pytest.mark.sweep
@pytest.mark.parametrize("journey", JOURNEYS)
def test_a_visitor_computes(driver, address, journey):
    driver.get(f"{address}/notebooks/notation.html")
    driver.execute_script("sessionStorage.clear()")
    journey(Visitor(driver, address))
