import os

import pytest
from page_through import QUIET, find_chromium
from playwright.sync_api import expect, sync_playwright
from waiting import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium, for one file of tests: its event loop would upset those that follow."""
    if not (chromium := find_chromium()):
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("there is no Chromium on PATH, and HUFFKIT_CHROMIUM names none")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)
