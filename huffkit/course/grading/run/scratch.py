"""Lay out one student's files in a folder of their own, as their code expects to find them."""

import errno
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import Upload, within_limits
from huffkit.course.grading.read.source import text_of
from huffkit.errors import HuffkitError

CODING_LINE = re.compile(r"\A((?:.*\n)??[ \t]*#.*?coding[:=]\s*)[-\w.]+")
# The errors that a file's name can cause: it is too long, is not allowed, or is also a folder's.
BAD_NAME = {errno.ENAMETOOLONG, errno.ENOENT, errno.EINVAL, errno.EILSEQ}
BAD_NAME |= {errno.EEXIST, errno.EISDIR, errno.ENOTDIR, errno.EACCES}


class DiskFull(HuffkitError):
    """The disk did not take a student's files, so any mark for them could be too low."""

    def __init__(self, cause: str) -> None:
        folder = tempfile.tempdir or "temporary files"
        super().__init__(
            f"the disk that holds {folder} is full or cannot be written ({cause}). Free some "
            "space on it, or set TMPDIR to a folder on another disk"
        )


@contextmanager
def on_scratch_disk() -> Iterator[None]:
    """Inside the block, a failure to write raises `DiskFull`."""
    try:
        yield
    except OSError as error:
        raise DiskFull(error.strerror or str(error)) from None


def new_scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """A folder that is deleted at the end of its `with` block."""
    with on_scratch_disk():
        return tempfile.TemporaryDirectory(prefix="huffkit-", ignore_cleanup_errors=True)


def unpack(uploads: Iterable[Upload], folder: Path) -> None:
    """Copy files into `folder`. Of two at one path, the later wins.

    A file is skipped if it cannot be read, or if its name is at fault.
    """
    for upload in within_limits({upload.path: upload for upload in uploads}.values()):
        with on_scratch_disk():
            try:
                _copy(upload, place_in(folder, upload.path))
            except (HuffkitError, UnicodeError):
                continue
            except OSError as error:
                if error.errno not in BAD_NAME:
                    raise


def _copy(upload: Upload, target: Path) -> None:
    if target.suffix == ".py":  # `import` reads neither UTF-16 nor unmarked Windows-1252
        data = CODING_LINE.sub(r"\1utf-8", text_of(upload)[0]).encode()
    else:
        data = upload.read()
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(data)
    if not (original := target.with_name(original_name(target.name))).exists():
        original.write_bytes(data)


def place_in(folder: Path, path: PurePosixPath) -> Path:
    """Where a listed file goes below `folder`, under a name that any system can write."""
    return folder.joinpath(*map(portable_name, path.parts))


def portable_name(name: str) -> str:
    """A file name that Windows and the locale allow, and that leaves room for an ending.

    >>> portable_name('C:what?.py'), portable_name("nul.py")
    ('C_what_.py', '_nul.py')
    """
    if sys.getfilesystemencoding() != "utf-8":
        name = name.encode("ascii", "replace").decode()
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name).encode()[-200:].decode(errors="ignore")
    device = re.match(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", name, re.IGNORECASE)
    return ("_" if device else "") + (name.rstrip(". ") or "_")
