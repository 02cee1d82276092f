"""Find and read an instructor's course.toml. Whatever is not understood in it is refused."""

import difflib
import tomllib
from collections.abc import Callable, Collection
from datetime import date, datetime
from math import inf
from pathlib import Path
from typing import Any

from huffkit.course.content import CHECKS, RECORDED_SYLLABUS, SYLLABUS
from huffkit.disk import read_bytes, working_folders
from huffkit.errors import HuffkitError
from huffkit.text import decode_text

COURSE_FILE = "course.toml"


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip()) and len(value.splitlines()) == 1


def _is_names(value: Any) -> bool:
    return isinstance(value, list) and all(map(_is_text, value)) and len({*value}) == len(value)


def _is_tables(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(each, dict) for each in value.values())


def _is_points(value: Any) -> bool:
    return isinstance(value, dict) and all(
        type(points) in (int, float) and 0 < points < inf for points in value.values()
    )


# The keys that are allowed. Each has a test of its value, and the words for a value that passes.
Keys = dict[str, tuple[Callable[[Any], bool], str]]
COURSE_KEYS: Keys = {
    "title": (_is_text, "one line of text in quotes"),
    "lectures": (_is_names, 'a list of different names in quotes, like ["first", "second"]'),
    "assignments": (_is_tables, "tables, each under a line like [assignments.NAME]"),
}
ASSIGNMENT_KEYS: Keys = {
    "due": (lambda v: isinstance(v, date), "like 2027-02-01 or 2027-02-01 17:00:00, unquoted"),
    "drop": (_is_names, 'a list of different parts in quotes, like ["PART"]'),
    "points": (_is_points, "numbers above 0, like { PART = 35 }; `drop` takes a part out"),
    "written": (lambda v: isinstance(v, bool), "true or false"),
    "lecture": (_is_text, "the name of a lecture, in quotes"),
}


def folders_from(start: Path | None) -> list[Path]:
    """A folder, by default the working folder, and those above it."""
    return [start.resolve(), *start.resolve().parents] if start else working_folders()


def find_course_file(start: Path | None = None) -> Path | None:
    """The nearest course.toml at or above a folder. One above a released folder does not count."""
    for folder in folders_from(start):
        path = folder / COURSE_FILE
        is_built_in = path == folder.parent / SYLLABUS and (folder.parent / CHECKS).is_dir()
        if path.is_file() and not is_built_in:  # that of any checkout, and not only of this one
            return path
        if (misnamed := folder / f"{COURSE_FILE}.txt").is_file():  # as Notepad may save it
            raise HuffkitError(f"{misnamed} must be called {COURSE_FILE}, with no .txt")
        if (folder / RECORDED_SYLLABUS).is_file():
            break
    return None


def read_course_file(path: Path) -> dict[str, Any]:
    """The file's table, with each `due` in words. Names in it are for the caller to check."""
    try:
        table = tomllib.loads(text := decode_text(read_bytes(path), str(path)))
    except tomllib.TOMLDecodeError as error:
        advice = ' Use straight quotes, like ".' if set(text) & set("“”„‘’") else ""
        raise HuffkitError(f"this is not valid TOML: {error}.{advice}") from None
    _check_keys(table, COURSE_KEYS, "")
    for name, entry in table.get("assignments", {}).items():
        where = f" under [assignments.{name}]"
        if misplaced := [key for key in entry if key in COURSE_KEYS]:
            raise HuffkitError(f"`{misplaced[0]}` is{where}; move it to the top of the file")
        _check_keys(entry, ASSIGNMENT_KEYS, where)
        if "due" in entry:
            entry["due"] = _in_words(entry["due"])
    return table


def require_in(known: Collection[str], name: str, kind: str, where: str = "") -> None:
    """Refuse a name that is not known, and offer the nearest one that is."""
    if name not in known:
        nearest = difflib.get_close_matches(name, known, n=1) or [k for k in known if name in k]
        guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
        raise HuffkitError(
            f"there is no {kind} called {name!r}{where}.{guess} The {kind}s are {', '.join(known)}"
        )


def _check_keys(table: dict[str, Any], keys: Keys, where: str) -> None:
    for key, value in table.items():
        if key not in keys and key in ASSIGNMENT_KEYS:
            raise HuffkitError(f"`{key}` must be under a line like [assignments.NAME]")
        require_in(keys, key, "key", where)
        is_valid, wanted = keys[key]
        if not is_valid(value):
            raise HuffkitError(f"`{key}`{where} must be {wanted}")


def _in_words(due: date) -> str:
    """A date, or a date and time, in a form that is read the same way in every country.

    >>> _in_words(date(2027, 2, 1)), _in_words(datetime(2027, 2, 1, 17))
    ('Monday 1 February 2027', 'Monday 1 February 2027, 17:00')
    """
    time = f", {due:%H:%M %Z}".rstrip() if isinstance(due, datetime) else ""
    return f"{due:%A} {due.day} {due:%B %Y}{time}"
