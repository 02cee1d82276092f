"""Read files with clear errors, and write them whole or not at all."""

import os
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from huffkit.errors import HuffkitError

FilePath = str | os.PathLike[str]


def file_name(path: FilePath) -> str:
    """Return a path as a string. Refuse an open file, and anything else that is not a path."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str):
        raise HuffkitError(f"expected the path of a file, not {type(name).__name__}")
    if not name or "\0" in name:
        raise HuffkitError(f"{name!r} cannot be the name of a file")
    return name


def _here_and_above() -> list[Path]:
    try:
        return [Path.cwd(), *Path.cwd().parents]
    except OSError:
        return []


_FIRST_FOLDERS = _here_and_above()


def working_folders() -> list[Path]:
    """Return the working folder and those above it. If it was deleted, take the one we began in."""
    return _here_and_above() or _FIRST_FOLDERS


def read_bytes(path: FilePath) -> bytes:
    """Return all the bytes of a file."""
    try:
        return Path(file_name(path)).read_bytes()
    except OSError as error:
        raise HuffkitError(f"cannot read {path}: {error.strerror}") from None


@contextmanager
def atomic_open(path: FilePath) -> Iterator[BinaryIO]:
    """Open a temporary file for writing, and rename it to `path` when the `with` block ends.

    If the block raises an error, the temporary file is deleted and `path` stays as it was.
    """
    if file_name(path).endswith(("/", os.sep)):  # `Path` would drop the slash
        raise HuffkitError(f"cannot write {path}: it is the name of a folder")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe
            with Path(path).open("wb") as file:
                yield file
        else:
            with _draft_of(Path(path).resolve()) as file:
                yield file
    except OSError as error:
        raise HuffkitError(f"cannot write {path}: {error.strerror or error}") from None


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    """Open a draft (a temporary file beside `target`) that replaces `target` on success."""
    draft = target.with_name(f".huffkit-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # keep the permissions of the old file, if there is one
                shutil.copymode(target, draft)
            yield file
        rename(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def rename(source: Path, target: Path) -> None:
    """Move `source` to `target`, replacing it. If that is refused, retry for under a second.

    Windows refuses while another program, such as a virus scanner, has either file open.
    """
    for pause in (0.05, 0.1, 0.2, 0.4):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write one file. After a failure, the old file is unchanged."""
    with atomic_open(path) as file:
        file.write(data)


def write_together(contents: Mapping[Any, bytes]) -> None:
    """Write several files, given as a dict from path to bytes: either all of them or none."""
    before = {path: _contents(path) for path in contents}
    try:
        with ExitStack() as drafts:  # none is put in place until all are drafted
            for path, data in contents.items():
                file = drafts.enter_context(atomic_open(path))
                file.write(data)
                file.close()  # macOS lets a program have only 256 files open
    except BaseException:
        # Some renames may have succeeded before one failed. That happens on Windows when another
        # program has one of the files open.
        for path, old in before.items():
            if _contents(path) != old:
                _put_back(path, old)
        raise


def _contents(path: FilePath) -> bytes | None:
    """Return the bytes of a file, or None if there is no such file."""
    return read_bytes(path) if Path(path).is_file() else None


def _put_back(path: FilePath, old: bytes | None) -> None:
    """Restore the old contents of a file, or delete it if it did not exist before."""
    if old is None:
        Path(path).unlink()
    else:
        write_bytes(path, old)


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files by their paths below `folder`. After a failure, no new folder is left."""
    targets = {folder / name: data for name, data in files.items()}
    missing = sorted({parent for path in targets for parent in path.parents if not parent.exists()})
    try:
        for parent in missing:
            _make_folder(parent)
        write_together({str(path): data for path, data in targets.items()})
    except BaseException:
        for parent in reversed(missing):
            with suppress(OSError):
                parent.rmdir()
        raise


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise HuffkitError(f"cannot make the folder {folder}: {error.strerror}") from None
