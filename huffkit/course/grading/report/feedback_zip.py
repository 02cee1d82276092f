"""The feedback pages as one zip, named so that Moodle or Canvas gives each to its student."""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

from huffkit.course.grading.report.rows import Row

# Canvas gives a returned file the name of the student's own, so it must be of the same kind.
CANVAS_KINDS = (".ipynb", ".py", ".zip", ".html", ".htm", ".txt", ".md")


def feedback_zip(rows: list[Row], pages: Mapping[str, bytes]) -> bytes | None:
    """The zip for the rows that came from Moodle or Canvas, or None if there are none.

    `pages` holds the feedback pages, by `Row.page`.
    """
    files = {}
    for row in (row for row in rows if row.page in pages):
        student, page = row.student, pages[row.page]
        if student.layout == "Moodle" and student.id:
            owner = re.sub(r"[_/\\]", " ", student.name)  # Moodle splits the name at underscores
            files[f"{owner}_{student.id}_assignsubmission_file_/feedback.html"] = page
        elif name := _canvas_name(row):
            files[name] = _in_the_form_of(name, page)
    return zipped(files) if files else None


def without_feedback(rows: list[Row]) -> list[Row]:
    """The rows from Canvas or Moodle that the zip leaves out.

    They are Canvas's PDFs, Word files, typed answers and links, and Moodle's default group.
    """
    in_zip = {"Canvas": _canvas_name, "Moodle": lambda row: row.student.id}
    return [row for row in rows if (has := in_zip.get(row.student.layout)) and not has(row)]


def _canvas_name(row: Row) -> str:
    """The name under which Canvas takes a row's feedback back, if that can be a file that opens.

    Canvas takes the first two numbers in it for the ids, so a group `team_2` becomes `team2`.
    """
    owner, name = row.student.name, row.canvas_file
    if name.startswith(owner):
        name = re.sub(r"_(?=\d+$)", "", owner) + name.removeprefix(owner)
    return name if name.lower().endswith(CANVAS_KINDS) else ""


def _in_the_form_of(name: str, page: bytes) -> bytes:
    """A feedback page as a file of the kind that `name` says."""
    suffix = Path(name).suffix.lower()
    if suffix == ".zip":
        return zipped({"feedback.html": page})
    if suffix in (".html", ".htm"):
        return page
    lines = _as_text(page).splitlines()
    if suffix == ".ipynb":
        cell = {"cell_type": "raw", "metadata": {}, "source": "\n".join(lines)}
        notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
        return json.dumps(notebook, indent=1).encode()
    start = "# " if suffix == ".py" else ""
    return "".join(f"{start}{line}".rstrip() + "\n" for line in lines).encode()


def _as_text(page: bytes) -> str:
    """The words of a feedback page, with a blank line before each part."""
    from bs4 import BeautifulSoup

    lines = []
    blocks = "h1, h2, h3, .big, .part .spread > span, p, li, pre, summary, footer"
    for block in BeautifulSoup(page, "html.parser").select(blocks):
        if block.name in ("h2", "h3", "summary", "footer"):
            lines.append("")
        lines.append(block.get_text().strip("\n"))
    return "\n".join(lines)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """A zip of the files. A `ZipInfo` has a fixed date, so the zip changes only when they do."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
