from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_output
from small_notebooks import code, prose, save

from huffkit.course.materials.course_files import student_notebooks
from huffkit.course.slides import SiteLinks, export


def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.fixture
def exported(tmp_path, huffkit_command):
    """The page and the deck of a notebook of these cells."""

    def run(*cells):
        notebook = save(tmp_path / "talk.ipynb", prose("# Talk", "slide"), *cells)
        assert huffkit_command("slides", "--out", tmp_path, notebook).exit_code == 0
        return soup(tmp_path / "talk.html"), soup(tmp_path / "talk.slides.html")

    return run


@pytest.mark.slow
def test_the_whole_course_is_exported_with_links_that_work(tmp_path, huffkit_command):
    result = huffkit_command("slides", "--out", tmp_path)
    assert (result.exit_code, result.stderr) == (0, "")
    pages = {path.name: soup(path) for path in tmp_path.iterdir()}
    assert {link["href"] for link in pages["index.html"]("a")} == set(pages) - {"index.html"}
    for notebook in student_notebooks():
        assert f"{notebook.stem}.html" in pages
        assert notebook.parent.name != "lectures" or f"{notebook.stem}.slides.html" in pages
    for name, page in pages.items():
        assert all(picture["alt"] != "A figure" for picture in page("img")), name
        for url in (urlsplit(link["href"]) for link in page.select("a[href]:not(.anchor-link)")):
            if not url.scheme:
                target = pages[unquote(url.path) or name]
                assert not url.fragment or target.find(id=url.fragment), (name, url)


def test_links_follow_the_notebooks_that_are_exported(tmp_path, huffkit_command):
    links = (
        "[near](../b/my%20work.ipynb#Part-1) [left](gone.ipynb) [web](https://example.org/a.ipynb)"
    )
    first = save(tmp_path / "a" / "first.ipynb", prose(links))
    second = save(tmp_path / "b" / "my work.ipynb", prose("# Part 1"))
    huffkit_command("slides", "--out", tmp_path / "out", first, second)
    page = soup(tmp_path / "out" / "first.html").main
    assert [a["href"] for a in page("a")] == [
        "my%20work.html#Part-1",
        "https://example.org/a.ipynb",
    ]
    assert page.text.split() == ["near", "left", "web"]


def test_a_widget_shows_its_picture_with_its_alt_text(exported):
    bundle = {
        "application/vnd.jupyter.widget-view+json": {"model_id": "0"},
        "image/png": "AAAA",
        "text/plain": "VBox()",
    }
    output = new_output("display_data", bundle, metadata={"image/png": {"alt": 'a "tree" <b>'}})
    for html in exported(code("widget", output)):
        assert html.img.attrs == {"src": "data:image/png;base64,AAAA", "alt": 'a "tree" <b>'}
        assert "VBox" not in html.text


def test_notes_are_out_of_the_way_and_skipped_cells_are_only_in_the_page(exported):
    page, deck = exported(prose("Ask them.", "notes"), code("import heapq", slide_type="skip"))
    assert "Ask them." in page.select_one("details:not([open])").text
    assert "Ask them." in deck.select_one("aside[hidden]").text
    assert "import heapq" in page.text and "heapq" not in deck.text


def test_students_copies_hold_no_speaker_notes(tmp_path, huffkit_command):
    notebook = save(tmp_path / "talk.ipynb", prose("# Talk", "slide"), prose("Secret", "notes"))
    assert huffkit_command("slides", "--no-notes", "--out", tmp_path, notebook).exit_code == 0
    texts = [path.read_text(encoding="utf-8") for path in tmp_path.glob("*.html")]
    assert len(texts) == 3 and not any("Secret" in text for text in texts)


def test_tags_hide_code_or_output_in_the_deck_and_the_page_keeps_both(exported):
    page, deck = exported(
        code("plumbing", new_output("stream", text="result"), tags=["remove-input"]),
        code("silent", slide_type="fragment", tags=["remove-input"]),
        code("idea", new_output("stream", text="noise"), tags=["remove-output"]),
    )
    assert [block.text.strip() for block in deck.select(".content pre")] == ["result", "idea"]
    assert [folded.pre.text.strip() for folded in page("details")] == ["plumbing", "silent"]
    assert "noise" in page.text


def test_a_solution_stays_inside_its_details(exported):
    source = "<details><summary>Solution</summary>\n\nPress <kbd>A</kbd> $n$ times.\n\n</details>"
    for html in exported(prose(source)):
        assert (html.details.kbd.text, html.details.math.text) == ("A", "n")


@pytest.mark.parametrize(
    ("latex", "cells"),
    [
        (r"\begin{aligned} a &= b \\[4pt] &\le c \end{aligned}", ["a", "=b", "", "≤c"]),
        (r"\begin{cases} 1 & x \\ 0 & y \end{cases}", ["1", "x", "0", "y"]),
        (r"\begin{gathered} a \\ b \end{gathered}", ["a", "b"]),
    ],
)
def test_a_formula_of_several_lines_becomes_a_table(exported, latex, cells):
    page, _ = exported(prose(f"$$\n{latex}\n$$"))
    assert [cell.text for cell in page("mtd")] == cells


def test_a_heading_keeps_its_formula(exported):
    page, _ = exported(prose("## Why $H < L$"))
    assert page.h2.math.text == "H<L"


def test_printed_text_stays_text(exported):
    page, _ = exported(code("x", new_output("stream", text="\x1b[31m<b>$1 & $2</b>\n")))
    assert page.select_one(".output").text == "<b>$1 & $2</b>"


def test_formulae_become_mathml_and_prices_do_not(exported):
    page, _ = exported(prose(r"\$5 or \$6, and $\sum 2^{-l} \text{ if a<b}$"))
    assert page.math.text.split() == ["∑2−l", "if", "a<b"]
    assert page.main.p.text.startswith("$5 or $6")


def test_an_unknown_formula_is_shown_as_it_was_written(tmp_path, huffkit_command):
    notebook = save(tmp_path / "talk.ipynb", prose(r"$\nonsense{x}$"))
    assert r"\nonsense{x}" in huffkit_command("slides", "--out", tmp_path, notebook).stderr
    assert soup(tmp_path / "talk.html").code.text == r"\nonsense{x}"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_saved_on_windows_gives_the_same_page(tmp_path, huffkit_command, encoding):
    notebook = save(tmp_path / "talk.ipynb", prose("# Café"))
    notebook.write_text(notebook.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    huffkit_command("slides", "--out", tmp_path, notebook)
    assert soup(tmp_path / "talk.html").title.text == "Café"


@pytest.mark.parametrize("content", ["", "[]", '{"nbformat": 4}', "print(1)"])
def test_one_bad_notebook_and_nothing_is_written(tmp_path, huffkit_command, content):
    good, bad = save(tmp_path / "good.ipynb", prose("# Good")), tmp_path / "bad.ipynb"
    bad.write_text(content, encoding="utf-8")
    result = huffkit_command("slides", "--out", tmp_path / "out", good, bad)
    assert result.exit_code == 1 and "bad.ipynb" in result.stderr
    assert not (tmp_path / "out").exists()


def test_two_notebooks_of_one_name_are_refused(tmp_path, huffkit_command):
    twins = [save(tmp_path / name, prose("# Twin")) for name in ("a/talk.ipynb", "b/Talk.ipynb")]
    assert "rename one" in huffkit_command("slides", "--out", tmp_path / "out", *twins).stderr


def test_only_an_earlier_export_is_replaced(tmp_path, huffkit_command, exported):
    exported(prose("first"))
    page, _ = exported(prose("second"))
    assert "second" in page.text
    (tmp_path / "index.html").write_bytes(b"my home page")
    result = huffkit_command("slides", "--out", tmp_path, tmp_path / "talk.ipynb")
    assert result.exit_code == 1 and "not an earlier export" in result.stderr
    assert (tmp_path / "index.html").read_bytes() == b"my home page"


def test_a_deck_that_was_never_run_gets_a_warning(tmp_path, huffkit_command):
    cell = code("1 + 1", slide_type="slide")
    cell.execution_count = None
    result = huffkit_command("slides", "--out", tmp_path, save(tmp_path / "talk.ipynb", cell))
    assert result.exit_code == 0 and "run it and save it" in result.stderr


def test_only_a_sites_pages_link_to_its_front_page_and_its_app(tmp_path):
    notebook = save(tmp_path / "talk.ipynb", prose("# Talk", "slide"))

    def ways_out(site):
        paths = export(tmp_path, [notebook], site=site)
        return [{link["href"] for link in soup(path).select("a[href^='..']")} for path in paths]

    both = {"../front", "../app"}
    assert ways_out(SiteLinks("../front", {notebook: "../app"})) == [{"../front"}, both, both]
    assert ways_out(None) == [set(), set(), set()]


def test_saved_lines_are_shown_as_lines(exported):
    """A file holds each text as a list of lines, which must not be shown as a list."""
    data = {"text/plain": "c\nd"}, {"text/html": "<pre>e\nf</pre>"}
    outputs = [new_output("stream", text="a\nb"), *(new_output("display_data", d) for d in data)]
    for page in exported(code("f()", *outputs)):
        assert [each.text for each in page.select(".output")] == ["a\nb", "c\nd", "e\nf"]
