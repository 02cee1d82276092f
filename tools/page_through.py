"""Page through decks in headless Chromium at 1280 by 720, and list what is wrong with the slides.

python tools/page_through.py notebooks/lectures/01_codes.ipynb --shots DIR
"""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import click
from playwright.sync_api import Browser, Page, Route, sync_playwright

from huffkit.course.slides import export

BROWSERS = ["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
MIN_FIGURE_SCALE = 0.8  # below this, a figure's 14-point text is under 16 pixels

# Go through the whole deck, and measure every step. This is one call to the
# browser and nothing is painted, so it is quick. `steps`, `show` and `now` are in deck.js.
MEASURE = """() => steps.map(() => {
    const box = document.querySelector(".current .content");
    const all = (selector) => [...box.querySelectorAll(selector)];
    const scale = (figure) => {
        const size = (name) => figure.style.getPropertyValue(name);
        const across = figure.clientWidth / size("--width");
        return Math.min(across, figure.clientHeight / size("--height"));
    };
    const step = {
        slide: Number(location.hash.slice(1)),
        opening: box.innerText.trim().split("\\n")[0].slice(0, 50),
        has_title: all(":scope > :first-child > :is(h1, h2, h3, h4):first-child").length > 0,
        code: all(".highlight").map((block) => block.textContent).join(""),
        too_tall: Math.max(...[box, ...all(".side")].map((b) => b.scrollHeight - b.clientHeight)),
        too_wide: box.scrollWidth - box.clientWidth,
        figure_scale: Math.min(1, ...all(":scope > div > .figure").map(scale)),
    };
    show(now + 1);
    return step;
})"""


class Step(NamedTuple):
    """The measurements of one slide after one key press. The excesses are in pixels."""

    slide: int
    opening: str
    has_title: bool
    code: str
    too_tall: int
    too_wide: int
    figure_scale: float

    def faults(self) -> Iterator[str]:
        if not self.has_title:
            yield "has no title"
        if self.too_tall > 0:
            yield f"is {self.too_tall} px too tall"
        if self.too_wide > 0:
            yield f"is {self.too_wide} px too wide"
        if self.figure_scale < MIN_FIGURE_SCALE:
            yield f"shrinks a figure to {self.figure_scale:.0%}"
        if re.search(r"\bshow\(.*\balt=", self.code, re.DOTALL):
            yield "projects a call of show(..., alt=...)"


class Report(NamedTuple):
    """What is wrong with a deck, how many slides it has, and which of them show code."""

    faults: list[str]
    slides: int
    with_code: list[int]


def find_chromium() -> str | None:
    """The browser that HUFFKIT_CHROMIUM names, or else one on PATH."""
    names = [name] if (name := os.environ.get("HUFFKIT_CHROMIUM")) else BROWSERS
    return next(filter(None, map(shutil.which, names)), None)


def inspect(
    browser: Browser, deck: Path, shots: Path | None = None, only: Collection[int] = ()
) -> Report:
    """Measure a deck. Script errors, and anything asked of the network, are faults too.

    With `shots`, save a picture of each slide there, or of each step of the slides in `only`.
    """
    faults: list[str] = []

    def block(route: Route) -> None:
        faults.append(f"needs the network for {route.request.url}")
        route.abort()

    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.route(lambda url: not url.startswith("file:"), block)
        page.on("pageerror", lambda error: faults.append(f"script error: {error.message}"))
        page.goto(deck.resolve().as_uri())
        steps = [Step(**step) for step in page.evaluate(MEASURE)]
        if shots:
            _photograph(page, steps, shots / deck.name.split(".")[0], only)

    faults += dict.fromkeys(f"slide {s.slide} ({s.opening}) {f}" for s in steps for f in s.faults())
    report = Report(faults, steps[-1].slide, sorted({step.slide for step in steps if step.code}))
    if 2 * len(report.with_code) >= report.slides:
        faults.append("half or more of the slides show code")
    return report


def _photograph(page: Page, steps: list[Step], stem: Path, only: Collection[int]) -> None:
    if only:
        wanted = {f"{s.slide:02}-step{n:03}": n for n, s in enumerate(steps) if s.slide in only}
    else:
        wanted = {f"{s.slide:02}": n for n, s in enumerate(steps)}  # a slide's last step wins
    for name, step in wanted.items():
        page.evaluate("show", step)
        page.screenshot(path=f"{stem}-{name}.png")


@click.command(help=__doc__)
@click.argument("notebooks", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--shots", type=click.Path(path_type=Path), help="Save a PNG of each slide here.")
@click.option("--only", type=int, multiple=True, help="Save each step of this slide only.")
def main(notebooks: list[Path], shots: Path | None, only: list[int]) -> None:
    chromium = find_chromium() or sys.exit("Put Chromium on PATH, or name it in HUFFKIT_CHROMIUM.")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        decks = [path for path in export(Path(scratch), notebooks) if ".slides" in path.suffixes]
        reports = {deck.name: inspect(browser, deck, shots, only) for deck in decks}
    for name, report in reports.items():
        count = f"{len(report.with_code)} of {report.slides} slides show code: {report.with_code}"
        for line in [*(report.faults or ["every slide has a title and fits"]), count]:
            click.echo(f"{name}: {line}")
    if not reports:
        sys.exit("No cell has the slide type 'slide'.")
    sys.exit(any(report.faults for report in reports.values()))


if __name__ == "__main__":
    main()
