"""Replace many files of a folder: all of them, or none.

Unlike `huffkit.disk.write_together`, this can delete files, can be undone on a full disk, and is
undone too if the record's transaction then fails.
"""

import errno
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from huffkit.disk import rename
from huffkit.errors import HuffkitError

DRAFTS = ".drafts"
Content = bytes | Callable[[Path], None] | None  # the bytes, what writes them, or None to delete


class FileInUse(HuffkitError):
    """A file cannot be replaced, as on Windows while Excel has it open."""

    def __init__(self, folder: Path, name: str) -> None:
        super().__init__(f"cannot write {folder / name}: it is open in another program")
        self.name = name


@contextmanager
def files_replaced(folder: Path, files: Mapping[str, Content]) -> Iterator[None]:
    """Put files in place, and put the old ones back if that or the `with` block fails.

    All that needs room on the disk is done first, in a folder of drafts. The rest is renaming.
    """
    drafts, undo = folder / DRAFTS, ExitStack()
    shutil.rmtree(drafts, ignore_errors=True)  # those of a run that was killed
    try:
        try:
            drafts.mkdir()
            for index, (name, content) in enumerate(files.items()):
                _draft(folder / name, content, drafts / f"{index}.new", drafts / f"{index}.old")
            for index, name in enumerate(files):
                _swap(folder, name, drafts / f"{index}.new", drafts / f"{index}.old", undo)
        except OSError as error:
            cause = "the disk is full" if error.errno == errno.ENOSPC else error.strerror
            raise HuffkitError(f"cannot write in {folder}: {cause}") from None
        yield
    except Exception:  # after Ctrl-C the block's work may be done, and the caller writes again
        undo.close()
        raise
    finally:
        shutil.rmtree(drafts, ignore_errors=True)


def _draft(target: Path, content: Content, new: Path, old: Path) -> None:
    if isinstance(content, bytes):
        new.write_bytes(content)
    elif content:
        content(new)
    if target.is_file():
        old.write_bytes(target.read_bytes())
        for draft in (old, new):
            with suppress(OSError):  # keep the permissions, where the file system has them
                shutil.copymode(target, draft)


def _swap(folder: Path, name: str, new: Path, old: Path, undo: ExitStack) -> None:
    target = folder / name
    for parent in reversed([parent for parent in target.parents if not parent.exists()]):
        parent.mkdir()
        undo.callback(parent.rmdir)
    try:
        if new.exists():
            rename(new, target)
        else:
            target.unlink(missing_ok=True)
    except PermissionError:
        if not old.exists():
            raise
        raise FileInUse(folder, name) from None
    if old.exists():
        undo.callback(rename, old, target)
    else:
        undo.callback(target.unlink, missing_ok=True)
