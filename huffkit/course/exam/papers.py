"""Write an exam: a paper and a key for each version."""

import shlex
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from huffkit.course.exam.bank import Entry
from huffkit.course.exam.pages import LETTERS, Cover, key_page, paper_page
from huffkit.course.exam.question import Question
from huffkit.course.exam.versions import repeated_parts, versions_of
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

MOST_VERSIONS = 20  # the smallest built-in kind of question has only this many different answers
PAPERS, KEYS = "papers", "keys"


@dataclass(frozen=True)
class Written:
    """The first paper's questions, and the parts, such as "3(b)", whose answers had to repeat."""

    questions: Sequence[Question]
    repeated: list[str]


def write_exam(
    out: Path, entries: Sequence[Entry], seed: int, versions: int, cover: Cover
) -> Written:
    """Write the papers and their keys into `out`."""
    require_versions(versions)
    refuse_earlier(out / PAPERS, out / KEYS)
    drawn = [versions_of(entry, seed, versions) for entry in entries]
    options, files = _options(entries, seed, versions, cover), {}
    is_ours = not any(entry.file for entry in entries)
    for version, questions in enumerate(zip(*drawn, strict=True), start=1):
        files[f"{PAPERS}/paper-{version}.html"] = paper_page(questions, version, cover, is_ours)
        files[f"{KEYS}/key-{version}.html"] = key_page(questions, version, cover, options)
    write_folder(out, files)
    numbered = enumerate(drawn, start=1)
    repeated = [f"{n}({LETTERS[index]})" for n, each in numbered for index in repeated_parts(each)]
    return Written([each[0] for each in drawn], repeated)


def require_versions(versions: int) -> None:
    if not 1 <= versions <= MOST_VERSIONS:
        raise HuffkitError(f"the number of versions must be 1 to {MOST_VERSIONS}, not {versions}")


def refuse_earlier(*paths: Path) -> None:
    """Write over no earlier key, since it may belong to papers that have been printed."""
    for path in paths:
        if path.exists():
            raise HuffkitError(f"{path} is there already; move it, or choose another --out")


def _options(entries: Sequence[Entry], seed: int, versions: int, cover: Cover) -> str:
    """The options that write this exam again, even after the course has gained questions."""
    values = {"seed": seed, "versions": versions, "questions": ",".join(e.name for e in entries)}
    values |= {name: value for name, value in vars(cover).items() if value}
    words = [word for name, value in values.items() for word in (f"--{name}", str(value))]
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
