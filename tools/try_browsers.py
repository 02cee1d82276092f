"""Use the site in Firefox, WebKitGTK and Chromium, as a student and a lecturer would.

xvfb-run python tools/try_browsers.py [BROWSER...] [--site DIR] [--shots DIR]

It needs each browser's driver on PATH: geckodriver, WebKitWebDriver or chromedriver. Only WebKitGTK
needs a display, which xvfb-run gives it. Each trial fails unless the right words are on the screen.
"""

import shutil
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any
from zipfile import is_zipfile

import assemble_pyodide
import click
from page_through import find_chromium
from selenium import webdriver
from selenium.common import StaleElementReferenceException, WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from static_host import hosted
from try_site import OFFLINE, PATIENCE

from huffkit.course.site.build import build_site
from huffkit.disk import write_folder

DRIVERS = {"firefox": "geckodriver", "webkit": "WebKitWebDriver", "chromium": "chromedriver"}
NOTEBOOK = "jupyterapp.shell.currentWidget"
CELL = ".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Cell.jp-mod-active"

# Answers to the first part of "Prefix codes", each with what its check must say.
RIGHT = "return not any(b.startswith(a) for a, b in pairwise(sorted(codewords)))"
ANSWERS = {
    "return True": "0 of 3 checks passed",
    "while True: pass": "was stopped",
    "return is_prefix_code(codewords)": "calls deep",
    "return max(is_prefix_code(codewords) for _ in 'a')": "RecursionError",
    f"from itertools import pairwise; {RIGHT}": "15 of 15",
}


def start_driver(name: str, downloads: Path) -> webdriver.Remote:
    """Start a browser with a new profile."""
    if not (driver := shutil.which(DRIVERS[name])):
        raise click.ClickException(f"{DRIVERS[name]} is not on PATH")
    options: Any
    if name == "firefox":
        options = webdriver.FirefoxOptions()
        options.add_argument("-headless")
        options.set_preference("browser.download.folderList", 2)  # which means "the next line"
        options.set_preference("browser.download.dir", str(downloads))
        return webdriver.Firefox(options, webdriver.FirefoxService(driver))
    if name == "webkit":
        return webdriver.WebKitGTK(service=webdriver.WebKitGTKService(driver))
    options = webdriver.ChromeOptions()
    options.binary_location = find_chromium()
    for argument in ["--headless", "--no-sandbox", *OFFLINE]:
        options.add_argument(argument)
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


class Browser:
    """A browser on the site at `url`. Each of its methods waits for what it needs."""

    def __init__(self, name: str, url: str, downloads: Path, shots: Path | None) -> None:
        self.name, self.url, self.downloads, self.shots = name, url, downloads, shots
        self.open()

    def open(self) -> None:
        self.driver = start_driver(self.name, self.downloads)
        self.driver.set_window_size(1280, 900)

    def close(self) -> None:
        self.driver.quit()

    def wait(self, condition: Callable[[], Any], what: str) -> Any:
        waiting = WebDriverWait(self.driver, PATIENCE, 0.2, [StaleElementReferenceException])
        return waiting.until(lambda _: condition(), f"never saw {what}")

    def script(self, code: str, *args: Any) -> Any:
        return self.driver.execute_script(code, *args)

    def find(self, selector: str, text: str = "") -> Any:
        """The first visible element that matches the CSS selector and shows this text."""
        code = """const [selector, text] = arguments;
            return [...document.querySelectorAll(selector)].find((each) =>
                each.checkVisibility({visibilityProperty: true, opacityProperty: true})
                && (each.innerText ?? "").includes(text))"""
        return self.wait(lambda: self.script(code, selector, text), f"{text!r} in {selector}")

    def press(self, *keys: str, holding: str | None = None) -> None:
        chain = ActionChains(self.driver, duration=0)
        if holding:
            chain.key_down(holding).send_keys(*keys).key_up(holding).perform()
        else:
            chain.send_keys(*keys).perform()

    def photograph(self, subject: str) -> None:
        if self.shots:
            self.driver.save_screenshot(self.shots / f"{self.name}-{subject}.png")

    def follow(self, link: str) -> None:
        """Follow a link of the front page."""
        self.driver.get(self.url)
        self.find("a", link).click()

    def wait_for_kernel(self) -> None:
        self.find("#jp-main-statusbar", "Python (Pyodide) | Idle")

    def wait_until_saved(self) -> None:
        self.wait(lambda: self.script(f"return !{NOTEBOOK}.model.dirty"), "the notebook saved")

    def download(self, button: Any) -> Path:
        """Click a button that downloads a zip, and return the file."""
        if self.name != "webkit":
            button.click()
            return self.wait(lambda: [*filter(is_zipfile, self.downloads.glob("*.zip"))], "a zip")[
                0
            ]
        # WebKitGTK asks where to save, in a window that Selenium cannot reach.
        self.script("""HTMLAnchorElement.prototype.click = async function () {
            window.downloaded = [...await (await fetch(this.href)).bytes()];
        }""")
        button.click()
        data = bytes(self.wait(lambda: self.script("return window.downloaded"), "a zip"))
        write_folder(self.downloads, {"work.zip": data})
        return self.downloads / "work.zip"

    def go_to_cell(self, start: str) -> None:
        """Scroll to the first cell that starts with this text, and put the cursor in it."""
        code = f"""const notebook = {NOTEBOOK}.content;
            notebook.activeCellIndex = notebook.widgets.findIndex((cell) =>
                cell.model.sharedModel.source.startsWith(arguments[0]));
            notebook.scrollToItem(notebook.activeCellIndex, "center");"""
        self.script(code, start)
        self.find(f"{CELL} .cm-content", start).click()

    def run_cell(self, start: str, new_text: str | None = None) -> None:
        self.go_to_cell(start)
        if new_text:
            self.press("a", holding=Keys.CONTROL)
            self.press(new_text)
        self.script(f"{NOTEBOOK}.content.activeCell.model.clearExecution()")
        self.press(Keys.ENTER, holding=Keys.CONTROL)
        count = f"return {NOTEBOOK}.content.activeCell.model.executionCount"
        self.wait(lambda: self.script(count), f"the end of the cell {start!r}")


def first_tree(browser: Browser) -> None:
    browser.follow("Start the course")
    browser.wait_for_kernel()
    browser.run_cell("from huffkit import HuffmanTree")
    assert browser.find(f"{CELL} .jp-OutputArea img").size["width"] > 300
    browser.photograph("tree")
    browser.run_cell("from huffkit.course.progress")  # this reads the student's files
    browser.find(f"{CELL} .jp-OutputArea", "not started")


def fetched_when_used(browser: Browser) -> None:
    browser.run_cell("bits = ", "import numpy; numpy.random.RandomState(0).randint(10**6)")
    browser.find(f"{CELL} .jp-OutputArea", "985772")
    browser.go_to_cell("tree.decode(bits)")
    browser.press("a", holding=Keys.CONTROL)
    browser.press("text.upper().isdec", Keys.TAB)
    browser.find(".jp-Completer", "isdecimal")
    browser.press(Keys.ENTER)
    browser.wait_until_saved()


def assignment(browser: Browser) -> None:
    browser.follow("Prefix codes")
    browser.find(".jp-Notebook h1", "Prefix codes")
    browser.wait_for_kernel()
    browser.run_cell("from collections import")
    for number, (body, verdict) in enumerate(ANSWERS.items(), 1):
        browser.run_cell("def is_prefix_code", f"def is_prefix_code(codewords):{Keys.ENTER}{body}")
        browser.run_cell("check(")
        browser.find(f"{CELL} .jp-OutputArea", verdict)
        browser.photograph(f"check-{number}")


def reload(browser: Browser) -> None:
    browser.wait_until_saved()
    browser.driver.refresh()
    shows_the_answer(browser)
    browser.run_cell("from collections import")
    browser.run_cell("def is_prefix_code")
    browser.run_cell("check(")
    browser.find(f"{CELL} .jp-OutputArea", "15 of 15")


def shows_the_answer(browser: Browser) -> None:
    browser.find(".jp-Notebook h1", "Prefix codes")
    browser.wait_for_kernel()
    browser.go_to_cell("def is_prefix_code")
    browser.find(CELL, RIGHT)


def deck(browser: Browser) -> None:
    browser.driver.get(f"{browser.url}read/01_codes.slides.html")
    browser.find(".current footer", "1 / ")
    browser.press(Keys.RIGHT)
    browser.find(".current footer", "2 / ")
    fragment = browser.driver.find_element(By.CSS_SELECTOR, ".current .fragment > *")
    assert not fragment.is_displayed()
    browser.press(" ")
    browser.find(".current .fragment > *")
    browser.press(Keys.LEFT, Keys.LEFT)
    browser.find(".current footer", "1 / ")

    browser.script("""const slides = [...document.querySelectorAll(".slide")];
        location.hash = slides.findIndex((slide) => slide.querySelector("mfrac")) + 1""")
    above, below = (browser.find(f".current mfrac > :nth-child({n})").rect for n in (1, 2))
    assert above["y"] + above["height"] <= below["y"], "a fraction is not drawn as one"
    browser.photograph("formulae")

    [audience] = browser.driver.window_handles
    browser.press("s")
    [speaker] = browser.wait(lambda: {*browser.driver.window_handles} - {audience}, "a new window")
    browser.driver.switch_to.window(speaker)
    browser.find(".speaker #clock", "0:")
    browser.find(".speaker .current mfrac")
    browser.photograph("speaker")
    browser.press(Keys.HOME)
    browser.find(".current footer", "1 / ")
    browser.driver.close()
    browser.driver.switch_to.window(audience)
    browser.wait(lambda: browser.driver.current_url.endswith("#1"), "the audience follow")


def practice(browser: Browser) -> None:
    def is_right(padding: int) -> bool:
        box = browser.find("label", "Padding").find_element(By.TAG_NAME, "input")
        box.clear()
        box.send_keys(str(padding), Keys.ENTER)
        return "✓ Right" in browser.find("label", "Padding").text

    browser.follow("practise by hand")
    browser.find("button", "Packing bits").click()
    assert not is_right(99)
    browser.find("label", "✗ Not right")
    [padding] = filter(is_right, range(8))
    is_right(padding)
    browser.driver.refresh()
    box = browser.find("label", "✓ Right").find_element(By.TAG_NAME, "input")
    assert box.get_property("value") == str(padding)
    browser.photograph("practice")


def another_computer(browser: Browser) -> None:
    """Download all the work of the earlier trials, and restore it in a new profile."""
    browser.follow("download or restore your work")
    browser.find(".jp-Dialog", "prefix_codes.ipynb")
    work = browser.download(browser.find(".jp-Dialog button", "Download All My Work"))
    browser.close()
    browser.open()
    browser.follow("download or restore your work")
    browser.find(".jp-Dialog", "none of your work")
    browser.find(".jp-Dialog button", "Restore My Work").click()
    [chooser] = browser.wait(
        lambda: browser.driver.find_elements(By.ID, "huffkit-restore"), "the file chooser"
    )
    chooser.send_keys(str(work))
    browser.find(".jp-Dialog", "Your work is restored")
    browser.photograph("restored")
    browser.follow("practise by hand")
    browser.find("button", "Packing bits").click()
    browser.find("label", "✓ Right")
    browser.follow("Prefix codes")
    shows_the_answer(browser)


TRIALS = [first_tree, fetched_when_used, assignment, reload, deck, practice, another_computer]


def try_browser(browser: Browser) -> bool:
    """Run the trials in order, up to the first that fails, and return whether all passed."""
    title = f"{browser.name} {browser.driver.capabilities['browserVersion']}"
    for trial in TRIALS:
        start = time.perf_counter()
        try:
            trial(browser)
        except Exception:
            click.echo(f"{title}, {trial.__name__}: FAILED\n{traceback.format_exc()}")
            with suppress(WebDriverException):  # the browser may have crashed
                browser.photograph("failure")
            return False
        click.echo(f"{title}, {trial.__name__}: ok, {time.perf_counter() - start:.0f} s")
    return True


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(DRIVERS)))
@click.option("--site", type=click.Path(exists=True, path_type=Path), help="Use this built site.")
@click.option("--shots", type=click.Path(path_type=Path), help="Save screenshots in this folder.")
def main(names: tuple[str, ...], site: Path | None, shots: Path | None) -> None:
    if shots:
        shots.mkdir(parents=True, exist_ok=True)
    passed = []
    with tempfile.TemporaryDirectory() as scratch:
        if site is None:
            build_site(
                site := Path(scratch, "site"), pyodide_from=str(assemble_pyodide.assembled())
            )
        with hosted(site) as host:
            for name in names or DRIVERS:
                with closing(Browser(name, f"{host.url}/", Path(scratch, name), shots)) as browser:
                    passed.append(try_browser(browser))
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
