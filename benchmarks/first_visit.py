"""The bytes and the seconds from a site's front page to the first tree, for two sites side by side.

    python benchmarks/first_visit.py OLD_SITE NEW_SITE [--trials 5]

Build each site with `--pyodide DIR`, so that it holds all that it loads. Both are served on
loopback with no compression. A trial starts a new Chromium, follows "Start the course", waits for
the kernel, and runs the notebook until its first picture is there. The two sites take turns at
going first, and the figures are medians.
"""

import argparse
import sys
import time
from contextlib import closing
from pathlib import Path
from statistics import median

from playwright.sync_api import BrowserType, sync_playwright

sys.path.append(str(Path(__file__).resolve().parents[1] / "tools"))
from page_through import find_chromium
from static_host import hosted
from try_site import OFFLINE, Visitor


def first_visit(chromium: BrowserType, site: Path) -> tuple[float, int, float]:
    """The megabytes, the number of files and the seconds."""
    browser = chromium.launch(executable_path=find_chromium(), args=OFFLINE)
    with closing(browser), hosted(site) as host:
        visitor = Visitor(browser, host.url)
        start = time.perf_counter()
        visitor.start()
        visitor.command("notebook:clear-all-cell-outputs")
        visitor.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        visitor.page.wait_for_function("document.querySelector('.jp-OutputArea img')", polling=50)
        return sum(host.sizes.values()) / 1e6, len(host.sizes), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs=2, type=Path)
    parser.add_argument("--trials", type=int, default=5)
    options = parser.parse_args()
    trials: list[list[tuple[float, int, float]]] = [[], []]
    with sync_playwright() as playwright:
        for trial in range(options.trials):
            for n in (1, 0) if trial % 2 else (0, 1):
                trials[n].append(first_visit(playwright.chromium, options.sites[n]))
    old, new = ([median(column) for column in zip(*side, strict=True)] for side in trials)
    for site, (size, files, seconds), side in zip(options.sites, (old, new), trials, strict=True):
        each = ", ".join(f"{result[-1]:.1f}" for result in side)
        print(f"{site}: {size:.1f} MB in {files:.0f} files, {seconds:.1f} s (of {each})")
    print(f"new over old: {new[0] / old[0]:.2f} of the bytes, {new[2] / old[2]:.2f} of the time")


if __name__ == "__main__":
    main()
