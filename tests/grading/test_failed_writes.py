"""Whichever write fails, the marks folder is as it was before or as it should be after."""

import errno
import re
import shutil
import sqlite3
import zipfile
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

import pytest
from fake_grading import Marker, canvas_name, work

from huffkit.course.grading.report.record import Record, open_record

TIME = re.compile(rb"\d{4}-\d\d-\d\d( at |T)[\d:]+")
CLASS = {canvas_name("ada"): work(40, 60), canvas_name("zoë"): work(40, 35)}


@contextmanager
def before_each_write(act):
    """Call `act` before each change to a file or a record, with what a full disk would raise."""
    no_room = OSError(errno.ENOSPC, "No space left on device")
    full = sqlite3.OperationalError("database or disk is full")

    def watch(owner, name, error, is_write=lambda *args, **more: True):
        original = getattr(owner, name)

        def watched(*args, **more):
            if is_write(*args, **more):
                act(error)
            return original(*args, **more)

        patch.setattr(owner, name, watched)

    with pytest.MonkeyPatch.context() as patch:
        for name in ("write_bytes", "replace", "mkdir", "unlink"):
            watch(Path, name, no_room)
        watch(Record, "copy_to", full)
        watch(Record, "_sql", full, lambda _, sql, *values: not re.match("SELECT|PRAGMA", sql))
        yield


def files_of(marker):
    """What a person can open in the folder, without the times of day."""
    files = {}
    for path in marker.out.rglob("*.*"):
        name = path.relative_to(marker.out).as_posix()
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                files[name] = [*map(archive.read, archive.namelist())]
        elif path.suffix != ".sqlite" and not name.startswith(".") and "journal" not in name:
            files[name] = TIME.sub(b"", path.read_bytes())
    return files


def is_new_state(marker, seen):
    """Many failures leave the same folder. It is enough to run the command again on one of them."""
    with closing(sqlite3.connect(marker.out / "marks.sqlite")) as database:
        tables = TIME.sub(b"", "".join(database.iterdump()).encode())
    seen.append((files_of(marker), tables, (marker.out / ".drafts").exists()))
    return seen[-1] not in seen[:-1]


def current(files):
    return {name: data for name, data in files.items() if not name.startswith("earlier/")}


def recorded(marker):
    with open_record(marker.out / "marks.sqlite") as record:
        return {row.student.name: row.score for row in record.rows()}


def copy_of(marker, name):
    shutil.copytree(marker.out, marker.folder / name / "marks")
    return Marker(marker.folder / name)


def an_update(marker):
    marker.edit("ada", {"first": "30"})
    return [marker.file(canvas_name("zoë", 2), work(40, 50)), "--update", *marker.export()]


def a_migration(marker):
    (marker.out / "marks.sqlite").unlink()  # what is left is what the first release wrote
    return an_update(marker)


def a_fresh_run(marker):
    marker.edit("ada", {"first": "30"})
    return [marker.file(canvas_name("ned"), work(1, 2)), "--seed", "1", *marker.export()]


@pytest.fixture(params=[an_update, a_migration, a_fresh_run])
def words(marker, request):
    marker.grade(marker.download(CLASS), *marker.export())
    return request.param(marker)


@pytest.mark.slow
def test_a_full_disk_at_any_write(marker, words):
    before, writes, seen = files_of(marker), [], []
    whole = copy_of(marker, "whole")
    with before_each_write(writes.append):
        whole.grade(*words)
    after = files_of(whole)
    assert len(writes) > 40 and current(after) != before

    for failing in range(len(writes)):
        trial, calls = copy_of(marker, str(failing)), count()

        def fail(error, calls=calls, failing=failing):
            if next(calls) == failing:
                raise error

        with before_each_write(fail):
            result = trial.run(*words)
        assert result.exit_code == 1 and re.search("disk is full|No space", result.stderr), failing
        if (left := files_of(trial)) != before:
            # A fresh run first moves the earlier results aside, and is then an interrupted run.
            assert "--update" not in words and trial.scores() == {}, failing
            assert {name[10:]: left[name] for name in left.keys() - current(left)} == before
        assert not (trial.out / ".drafts").exists()
        if is_new_state(trial, seen):
            trial.grade(*words)
            assert current(files_of(trial)) == current(after), failing


@pytest.mark.slow
def test_a_run_that_is_killed_at_any_write(marker, words):
    """A copy of the folder, made just before a write, is what a kill at that moment leaves."""
    typed, copies, seen = (marker.out / "grades.csv").read_bytes(), [], []
    with before_each_write(lambda error: copies.append(copy_of(marker, str(len(copies))))):
        marker.grade(*words)
    for killed in (each for each in copies if is_new_state(each, seen)):
        killed.grade(*words)
        assert killed.scores() == marker.scores() and recorded(killed) == recorded(marker)
        assert killed.uploaded() == marker.uploaded()
        assert typed in [path.read_bytes() for path in killed.out.glob("earlier/*/grades.csv")]


def test_sqlite_itself_runs_out_of_room(marker, monkeypatch):
    marker.grade(marker.download(CLASS))
    before, begin = files_of(marker), Record.__init__

    def with_no_room(record, path, connection):
        begin(record, path, connection)
        connection.execute("PRAGMA max_page_count = 1")  # which means no more than it has now

    monkeypatch.setattr(Record, "__init__", with_no_room)
    long = marker.file(canvas_name("zoë", 2), work(0, 5) + "#" * 100_000)
    assert "disk is full" in marker.update(long, status=1)
    assert files_of(marker) == before and recorded(marker) == {"ada": 100, "zoë": 75}
