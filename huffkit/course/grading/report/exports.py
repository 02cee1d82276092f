"""The sheet that was last exported from the LMS. The record keeps it, with its options."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from huffkit.course.checking.assignment import Assignment
from huffkit.course.grading.report.gradebook import Gradebook, read_gradebook
from huffkit.course.grading.report.people import login_key
from huffkit.course.grading.report.record import Export, now
from huffkit.course.grading.report.table import read_sheet
from huffkit.errors import HuffkitError
from huffkit.text import counted


def load_export(path: Path) -> Export:
    data, saved = read_sheet(path), datetime.fromtimestamp(int(path.stat().st_mtime))
    return Export(path.name, data, saved.astimezone(), {"column": None})


def gradebook_of(export: Export, assignment: Assignment) -> Gradebook:
    return read_gradebook(Path(export.name), assignment, data=export.data, **export.options)


def with_options(
    export: Export,
    assignment: Assignment,
    earlier: Export | None,
    column: str | None,
    out_of: float | None,
    matches: Sequence[str],
) -> Export:
    """A sheet with the options that are given, and those given earlier that still apply."""
    old = earlier.options if earlier else {}
    if column in (None, old.get("column")):
        column, out_of = old.get("column"), out_of or old.get("out_of")
    options: dict[str, Any] = {"column": column, "out_of": out_of, "matches": [*matches]}
    given = set(map(_matched_name, matches))
    for match in old.get("matches", []):
        if _matched_name(match) not in given:
            with suppress(HuffkitError):  # the student has left the course
                gradebook_of(export._replace(options=options | {"matches": [match]}), assignment)
                options["matches"].append(match)
    return export._replace(options=options)


def _matched_name(match: str) -> str:
    return login_key(match.rpartition("=")[0])


def note_of_age(export: Export) -> str:
    """A warning for an upload that is made from a sheet of an earlier run."""
    hours = max(0, int((now() - export.saved).total_seconds()) // 3600)
    age = counted(hours // 24, "day") if hours >= 48 else counted(hours, "hour")
    return (
        f"The upload is made from {export.name} as it was on {export.saved:%Y-%m-%d at %H:%M}, "
        f"{age if hours else 'less than an hour'} ago. Importing it undoes whatever was changed in "
        "the LMS since then. To be safe, export the sheet again and give it with --gradebook "
        "and --update."
    )
