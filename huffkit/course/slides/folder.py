"""Export notebooks as a folder of pages and decks that link to each other, with an index."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from huffkit.course.materials.copies import read_notebook
from huffkit.course.materials.course_files import student_notebooks
from huffkit.course.slides.cells import cell_html
from huffkit.course.slides.deck import Cell, Slide, split_into_slides
from huffkit.course.syllabus import syllabus
from huffkit.course.templating import templates_of
from huffkit.disk import read_bytes, write_folder
from huffkit.errors import HuffkitError, HuffkitWarning

GENERATOR_TAG = b'<meta name="generator" content="huffkit">'

TEMPLATES = templates_of("slides")
TEMPLATES.globals["code_colours"] = HtmlFormatter(style="xcode").get_token_style_defs(".highlight")


@dataclass
class Document:
    """A converted notebook: the cells of its page and its slides, with a file name for each."""

    title: str
    cells: list[Cell]
    slides: list[Slide]
    page: str
    deck: str | None


@dataclass(frozen=True)
class SiteLinks:
    """The addresses of a site's front page, and of each notebook in its app, from the pages."""

    front_page: str
    notebooks: Mapping[Path, str]


def export(
    out: Path, notebooks: Sequence[Path] = (), *, notes: bool = True, site: SiteLinks | None = None
) -> list[Path]:
    """Write `html_files` into the folder `out`, and return their paths, the index first."""
    files = html_files(notebooks, notes=notes, site=site)
    paths = [out / name for name in files]
    _refuse_to_replace_others(paths)
    write_folder(out, files)
    return paths


def html_files(
    notebooks: Sequence[Path] = (), *, notes: bool = True, site: SiteLinks | None = None
) -> dict[str, bytes]:
    """The index, pages and decks of these notebooks, or else of the whole course, by file name.

    With `notes=False` the speaker notes are in none of the files, so students can be given them.
    With `site`, each links to the site's front page, and to its notebook there.
    """
    pages = _page_names(notebooks or student_notebooks())
    documents = {notebook: _convert(notebook, pages, notes) for notebook in pages}
    front_page = site and site.front_page
    in_app = {path.resolve(): url for path, url in site.notebooks.items()} if site else {}
    index = {"course": syllabus().title, "documents": documents.values()}
    files = {"index.html": _render("index.html", front_page=front_page, **index)}
    for notebook, document in documents.items():
        context = {"document": document, "front_page": front_page, "in_app": in_app.get(notebook)}
        files[document.page] = _render("page.html", **context)
        if document.deck:
            files[document.deck] = _render("deck.html", **context)
    return files


def _page_names(notebooks: Sequence[Path]) -> dict[Path, str]:
    """Name each notebook's page, and refuse two that would share a file.

    Names that differ only in case are the same file on Windows and macOS.
    """
    pages = {notebook.resolve(): f"{notebook.stem}.html" for notebook in notebooks}
    taken = {"index.html": "the index"}
    for notebook, page in pages.items():
        for name in (page.lower(), _deck_name(page).lower()):
            if name in taken:
                raise HuffkitError(f"{notebook} and {taken[name]} would both be {name}; rename one")
            taken[name] = str(notebook)
    return pages


def _deck_name(page: str) -> str:
    return page.removesuffix(".html") + ".slides.html"


def _convert(notebook: Path, pages: Mapping[Path, str], notes: bool) -> Document:
    """Read a notebook, convert its cells to HTML, and find its title."""
    source = [c for c in read_notebook(notebook).cells if notes or _slide_type(c) != "notes"]

    def convert(cell: NotebookNode, in_deck: bool) -> Cell:
        html = cell_html(cell, notebook, in_deck=in_deck)
        return Cell(_slide_type(cell), _fix_links(html, notebook, pages))

    cells = [convert(cell, in_deck=False) for cell in source]
    heading = re.search("<h1.*?</h1>", "".join(cell.html for cell in cells), re.DOTALL)
    title = BeautifulSoup(heading[0], "html.parser").text.rstrip("¶") if heading else notebook.stem
    page = pages[notebook]
    if not any(cell.slide_type in ("slide", "subslide") for cell in cells):
        return Document(title, cells, [], page, None)

    code = [cell for cell in source if cell.cell_type == "code"]
    if code and not any(cell.outputs or cell.execution_count for cell in code):
        warnings.warn(
            f"{notebook} has no outputs; run it and save it", HuffkitWarning, stacklevel=1
        )
    slides = split_into_slides(
        convert(cell, in_deck=True) if cell.cell_type == "code" else as_in_page
        for cell, as_in_page in zip(source, cells, strict=True)
    )
    for number, slide in enumerate(slides, start=1):
        if slide.is_too_full():
            advice = "it will scroll, so split it, or show fewer rows"
            message = f"slide {number} of {notebook.name} is too full: {advice}"
            warnings.warn(message, HuffkitWarning, stacklevel=1)
    return Document(title, cells, slides, page, _deck_name(page))


def _slide_type(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type", "-")


def _fix_links(html: str, notebook: Path, pages: Mapping[Path, str]) -> str:
    """Point links to notebooks at their pages. Turn links to other local files into text."""
    if "<a " not in html:
        return html
    soup = BeautifulSoup(html, "html.parser")
    for link in soup.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme or url.netloc or not url.path:
            continue
        if page := pages.get((notebook.parent / unquote(url.path)).resolve()):
            link["href"] = url._replace(path=quote(page)).geturl()
        else:
            link.unwrap()
    return str(soup)


def _render(template: str, **context: object) -> bytes:
    return TEMPLATES.get_template(template).render(context).encode("utf-8")


def _refuse_to_replace_others(paths: Sequence[Path]) -> None:
    """Raise an error if any of these files exists and was not written by huffkit."""
    for path in paths:
        if path.exists() and GENERATOR_TAG not in read_bytes(path):
            raise HuffkitError(f"{path} is not an earlier export; move it, or choose another --out")
