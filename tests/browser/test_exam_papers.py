"""A paper, as Chromium lays it out and prints it."""

import re

LONG = "# Long\n\n" + "## Part (1 mark, 30 lines)\nWhy?\n### Answer\nSo.\n" * 3
PIXELS_PER_MM = 96 / 25.4


def test_every_printed_page_has_a_name_line_and_is_filled(
    browser, huffkit_command, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "questions").mkdir()
    (tmp_path / "course.toml").write_text('title = "Codes"', encoding="utf-8")
    (tmp_path / "questions/long.md").write_text(LONG, encoding="utf-8")
    huffkit_command("exam", "--out", "june", "--seed", 1, "--questions", 99, "--versions", 1)
    page = browser.new_page()
    page.goto((tmp_path / "june/papers/paper-1.html").as_uri())
    sheets = page.locator(".sheet").all()
    for size in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=size))) == len(sheets)
    for sheet in sheets:
        assert sheet.locator(".name").count() == 1
        box, last = sheet.bounding_box(), sheet.locator(".part").last.bounding_box()
        assert abs(box["y"] + box["height"] - last["y"] - last["height"]) < 1
    assert {sheet.locator("h2").count() for sheet in sheets} >= {0, 1, 2}
    trees = page.locator(".part", has_text=re.compile("Draw (the|a) ")).all()
    assert min(part.bounding_box()["height"] for part in trees) > 70 * PIXELS_PER_MM
