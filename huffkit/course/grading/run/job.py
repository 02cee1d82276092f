"""What the grader asks of the code that runs a student's file, and what it is told in return."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

MOST_OUTPUT = 10_000  # bytes of a program's output that are kept

# Is given a part that has just passed, and the student's variables. It returns plain data.
Study = Callable[[Any, dict[str, Any]], Any]


@dataclass(frozen=True)
class Limits:
    """What one top-level statement, or one part's checks, may use."""

    seconds: float = 10
    megabytes: int = 1000


class Stopped(Exception):
    """The program died or was stopped. The message ends a sentence that begins "It ..."."""


class Cancelled(Exception):
    """The instructor has interrupted the whole run."""


@dataclass(frozen=True)
class Step:
    """One top-level statement, compiled."""

    number: int  # its place in the plan, by which it is reported
    binds: set[str]
    source: str
    code: bytes  # a code object, marshalled


@dataclass(frozen=True)
class Marking:
    """A place among the statements at which a part is marked, unless it has passed already."""

    number: int
    part: str


@dataclass(frozen=True)
class Job:
    """Follow this plan, as the file at `path`."""

    assignment: str | Path  # the name of a built-in one, or an instructor's file
    points: dict[str, float]  # of each part that the course sets; a worker reads no course.toml
    seed: int
    path: Path
    is_notebook: bool
    cells: dict[str, str]
    plan: list[Step | Marking]
    study: Study | None = None


class Raised(NamedTuple):
    """An exception from a statement, an answer or a check, and the cause that it shows, if any."""

    text: str
    undefined: str = ""  # a variable that has no value
    missing_module: str = ""  # or the file that `%run` could not find
    missing_file: str = ""
    missing_standard: str = ""  # a name that this Python's standard library does not have
    syntax_error: str = ""  # the message of one
    is_disk_full: bool = False
    check: str = ""  # the check that raised it, on using what the answer gave
