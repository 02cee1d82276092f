"""No page to read is wider than a phone."""

import pytest
from small_notebooks import code, prose, save

from huffkit.course.materials.course_files import student_notebooks
from huffkit.course.slides import SiteLinks, export

pytestmark = pytest.mark.slow

WIDTH = 390
TOO_WIDE = [
    prose(f"# {'Heading' * 20}\n\n`{'code' * 50}` and ${'+'.join('x' * 80)}$"),
    prose(f"- <details><summary>A table</summary>\n\n  {'| a ' * 40}|\n  {'|---' * 40}|"),
    prose('<svg width="2000" height="9"></svg>\n\n<div style="width:2000px">A box</div>'),
    code("#" * 300),
]


def test_every_page_fits_with_its_folds_open(browser, tmp_path):
    notebooks = [*student_notebooks(), save(tmp_path / "wide.ipynb", *TOO_WIDE)]
    site = SiteLinks("front.html", dict.fromkeys(notebooks, "app.html"))
    pages = [path for path in export(tmp_path, notebooks, site=site) if ".slides" not in path.name]
    assert len(pages) == len(notebooks) + 1
    too_wide = []
    with browser.new_page(viewport={"width": WIDTH, "height": 800}) as page:
        for path in pages:
            page.goto(path.as_uri())
            page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
            if page.evaluate("document.documentElement.scrollWidth") > WIDTH:
                too_wide.append(path.name)
    assert too_wide == []
