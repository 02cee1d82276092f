"""The output folder: the names of its files, and the lock that keeps a second run out."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from huffkit.course.grading.report.record import RECORD, Record, open_record
from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError

GRADES, STUDENTS, SUMMARY, RUN = "grades.csv", "students.csv", "summary.html", "run.json"
FEEDBACK, FEEDBACK_ZIP, CHANGED_ZIP = "feedback", "feedback.zip", "feedback-changed.zip"
WRITTEN, FILES = "written.html", "files-as-text"
OUTPUTS = (GRADES, STUDENTS, SUMMARY, WRITTEN, RUN, FEEDBACK_ZIP, CHANGED_ZIP, "results.json")
UPLOAD = re.compile(r"upload(-new\d*)?\.(csv|tsv|txt|xls)", re.IGNORECASE)
RECORD_FILES = (RECORD, f"{RECORD}-journal")
EARLIER, LOCK = "earlier", ".lock"


def is_output(path: Path) -> bool:
    """Whether some run of grading wrote this, so that it is no submission."""
    if not (_is_output_name(path.name) or path.name in (EARLIER, FEEDBACK, FILES, *RECORD_FILES)):
        return False
    is_older_folder = (path.parent / RUN).is_file() and (path.parent / FEEDBACK).is_dir()
    return is_older_folder or (path.parent / RECORD).is_file()


def _is_output_name(name: str) -> bool:
    return re.sub(r"-new\d*(?=\.)", "", name) in OUTPUTS or bool(UPLOAD.fullmatch(name))


def names_for(name: str) -> list[str]:
    """An output's name, and those that are used while another program has that file open."""
    stem, suffix = Path(name).stem, Path(name).suffix
    return [name, f"{stem}-new{suffix}", f"{stem}-new2{suffix}"]


def saved_elsewhere(folder: Path) -> list[str]:
    """The files such as grades.xlsx that are newer than grades.csv, and so may hold edits."""
    saved = {
        path.name: path.stat().st_mtime for path in folder.glob("*[Gg]rades*") if path.exists()
    }
    ours = max(saved.pop(name, 0) for name in names_for(GRADES))
    return sorted(name for name in saved if saved[name] >= ours and name[0] not in ".~")  # locks


@contextmanager
def open_marks(folder: Path) -> Iterator[Record]:
    """The folder's record. Until the `with` block ends, no other run can use the folder."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HuffkitError(f"cannot write in {folder}: {error.strerror}") from None
    with closing(locked(folder)):
        is_unused = False
        try:
            with open_record(folder / RECORD) as record:
                try:
                    yield record
                finally:
                    is_unused = record.is_empty
        finally:
            if is_unused:  # the command was refused
                (folder / RECORD).unlink()


def locked(folder: Path) -> sqlite3.Connection:
    """Lock an empty database. That works on every system, and ends with the process."""
    lock = None
    try:
        lock = sqlite3.connect(folder / LOCK, timeout=0)
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if lock:
            lock.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise HuffkitError(f"another run is using {folder}; wait until it has ended") from None
        raise HuffkitError(f"cannot write in {folder}: {error}") from None
    return lock


def outputs_in(folder: Path) -> dict[str, bytes]:
    """The contents of the sheets and pages that are in the folder now, by their paths in it."""
    paths = [path for path in folder.iterdir() if _is_output_name(path.name)]
    paths += [*(folder / FEEDBACK).glob("*"), *(folder / FILES).glob("*")]
    return {
        path.relative_to(folder).as_posix(): read_bytes(path)
        for path in sorted(paths)
        if path.is_file()
    }
