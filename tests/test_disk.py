import os
from pathlib import Path

import psutil
import pytest

from huffkit import HuffkitError
from huffkit.disk import atomic_open, write_bytes, write_together


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    write_bytes(tmp_path / "a", b"old")
    with pytest.raises(KeyboardInterrupt), atomic_open(tmp_path / "a") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"a": b"old"}


def test_more_files_are_written_together_than_may_be_open(tmp_path):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    most = psutil.Process().num_fds() + 50
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
    try:
        write_together({tmp_path / str(number): b"x" for number in range(most)})
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert len(contents(tmp_path)) == most


def test_neither_of_a_pair_is_written_if_one_cannot_be(tmp_path):
    write_bytes(tmp_path / "a", b"old")
    (tmp_path / "b").mkdir()
    with pytest.raises(HuffkitError, match="cannot write .*b"):
        write_together({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert contents(tmp_path) == {"a": b"old"}


@pytest.mark.parametrize("locked", "abc")
def test_a_file_locked_by_another_program_undoes_the_rest(tmp_path, monkeypatch, locked):
    write_together({tmp_path / "a": b"old", tmp_path / "c": b"old"})
    replace = Path.replace

    def as_on_windows(draft, target):
        if target.name == locked:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(HuffkitError, match=f"cannot write .*{locked}: Access is denied"):
        write_together({tmp_path / name: b"new" for name in "abc"})
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}


def test_a_brief_lock_is_waited_out(tmp_path, monkeypatch):
    replace, pauses = Path.replace, []

    def locked_at_first(draft, target):
        if len(pauses) < 2:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", locked_at_first)
    monkeypatch.setattr("time.sleep", pauses.append)
    write_bytes(tmp_path / "a", b"new")
    assert (contents(tmp_path), len(pauses)) == ({"a": b"new"}, 2)


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_links_and_modes_survive(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link").symlink_to("real")
    write_bytes(tmp_path / "link", b"new")
    assert contents(tmp_path) == {"real": b"new", "link": b"new"}
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600
