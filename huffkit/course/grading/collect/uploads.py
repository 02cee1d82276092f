"""The files that were handed in, wherever they lie: in a folder, a zip, or a zip in a zip.

Listing reads no more than it must, and writes nothing. A path from a zip is made harmless as it
is listed, so that whatever is unpacked later stays inside its folder.
"""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path, PurePath, PurePosixPath

from huffkit.errors import HuffkitError

MB = 1_000_000
LARGEST_ZIP = 500 * MB  # one student's, packed: a zipped virtual environment fits
MOST_BYTES = 200 * MB  # one student's, unpacked, without the clutter
MOST_FILES = 5_000
DEEPEST_ZIP = 4

CLUTTER = {"__macosx", "__pycache__", "site-packages", "node_modules", "venv"}
CLUTTER |= {"thumbs.db", "desktop.ini"}

# What a file is if it cannot be code, by its first bytes.
OTHER_KINDS = {
    rb"%PDF": "a PDF",
    rb"PK\x03\x04": "an Office document or some other archive",
    rb"Rar!": "a RAR archive",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"\x1f\x8b": "a gzip archive",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)\W*<(!doctype|html|\?xml|head|body|div|p)\b": "a web page",
}
# These are zips inside, but not zips of a student's files.
NOT_TO_UNZIP = {".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages", ".whl", ".jar", ".npz"}
CODE_NAME = re.compile(r"\.(py|ipynb)(\.txt|\.json)?$", re.IGNORECASE)
NOTEBOOK_START = re.compile(rb'\W*\{\s*"(cells|metadata|nbformat\w*|worksheets)"')
PYTHON_LINE = re.compile(rb"^(import|from|class|def) ", re.MULTILINE)


@dataclass(frozen=True)
class Upload:
    """One file, on disk or in a zip."""

    path: PurePosixPath  # from the folder in hand; once sorted, as its student named it
    handed_in_as: PurePosixPath  # what the instructor's download calls it, or the zip that it is in
    place: PurePath  # its whole path, with any zip as a folder; no two files share one
    size: int
    read: Callable[..., bytes] = field(compare=False)  # all of it, or as many bytes as asked for
    depth: int = 0  # how many zips it lies inside

    @cached_property
    def _start(self) -> bytes:
        """The first bytes, without the NULs of UTF-16."""
        with suppress(HuffkitError):
            return self.read(512).replace(b"\0", b"")
        return b""

    @property
    def other_kind(self) -> str:
        """What the file is, such as "a PDF", if its first bytes show that it is not code."""
        return next((kind for mark, kind in OTHER_KINDS.items() if re.match(mark, self._start)), "")

    @property
    def is_zip(self) -> bool:
        """Whether it is a zip of files, under any name, or is named as one and is not code."""
        suffix = self.path.suffix.lower()
        if self._start.startswith(b"PK\x03\x04"):
            return suffix not in NOT_TO_UNZIP
        return suffix == ".zip" and not (self._is_notebook or PYTHON_LINE.search(self._start))

    @property
    def is_named_as_code(self) -> bool:
        """Whether it is named like `tree.py` or `tree.ipynb.txt`."""
        return bool(CODE_NAME.search(self.path.name))

    @property
    def is_code(self) -> bool:
        """Whether it is named as code, or is a notebook under any name."""
        return self.is_named_as_code or self._is_notebook

    @property
    def _is_notebook(self) -> bool:
        return bool(NOTEBOOK_START.match(self._start))


def is_clutter(name: str) -> bool:
    """Whether a file or folder is one that tools leave behind, such as .ipynb_checkpoints."""
    return name.startswith(".") or name.lower() in CLUTTER


def readable(name: str) -> str:
    """A file's name as text, even if the locale could not decode it."""
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def safe_path(name: str) -> PurePosixPath:
    """A path from a zip or a receipt, without the parts that could lead out of a folder."""
    return PurePosixPath(*(part for part in re.split(r"[/\\]", name) if part.strip(". ")))


def in_memory(path: str, data: bytes) -> Upload:
    """A file whose bytes are already at hand, such as one from the record of marks."""
    listed = PurePosixPath(path)
    return Upload(listed, listed, listed, len(data), lambda size=-1: io.BytesIO(data).read(size))


def on_disk(file: Path, path: str) -> Upload:
    """A file of this machine, listed under `path`."""
    listed = PurePosixPath(readable(path))
    size = file.stat().st_size if file.is_file() else 0
    return Upload(listed, listed, file, size, partial(_read_file, file))


def _read_file(file: Path, size: int = -1) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(size)
    except OSError as error:
        raise HuffkitError(f"cannot read {file}: {error.strerror}") from None


def in_folder(
    folder: Path, leave_out: Callable[[Path], bool] = lambda path: False, start: Path | None = None
) -> list[Upload]:
    """Every file below a folder, but for the clutter, listed by its path from `start` or there."""
    return [
        on_disk(file, file.relative_to(start or folder).as_posix())
        for file in _files_below(folder, leave_out, frozenset())
    ]


def _files_below(
    folder: Path, leave_out: Callable[[Path], bool], above: frozenset[Path]
) -> Iterator[Path]:
    if folder.resolve() in above:  # a link that leads back up
        return
    for path in sorted(folder.iterdir()):
        if is_clutter(path.name) or leave_out(path):
            continue
        if path.is_dir() and os.access(path, os.R_OK):
            yield from _files_below(path, leave_out, above | {folder.resolve()})
        elif not path.is_fifo():
            yield path


def in_zip(content: Path | io.BytesIO, upload: Upload) -> list[Upload]:
    """Every file in the zip `upload`, but for the clutter. It is read from `content`."""
    try:
        archive = zipfile.ZipFile(content)
    except Exception as error:  # zipfile raises many kinds of error for a damaged file
        raise HuffkitError(
            f"{upload.path.name} is not a zip that can be opened ({error})"
        ) from None
    entries = {_inner_path(entry): entry for entry in archive.infolist()}
    read, depth = partial(_read_entry, archive), upload.depth + 1
    return [
        Upload(path, path, upload.place / path, entry.file_size, partial(read, entry), depth)
        for path, entry in sorted(entries.items())
        if path.name and not entry.filename.endswith(("/", "\\"))
        if not any(map(is_clutter, path.parts))
    ]


def _inner_path(entry: zipfile.ZipInfo) -> PurePosixPath:
    name = entry.filename
    with suppress(UnicodeError):  # macOS writes UTF-8 and does not set the flag that says so
        name = name if entry.flag_bits & 0x800 else name.encode("cp437").decode("utf-8")
    return safe_path(name)


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, size: int = -1) -> bytes:
    if entry.flag_bits & 1:
        raise HuffkitError(f"{entry.filename} is locked with a password")
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1 if size < 0 else size)
    except Exception as error:  # each method of compression has errors of its own
        raise HuffkitError(f"{entry.filename} cannot be unzipped ({error})") from None


def opened(uploads: Iterable[Upload]) -> tuple[list[Upload], list[str]]:
    """One student's files with every zip opened into a folder, and why any zip was refused."""
    files: list[Upload] = []
    refusals = []
    waiting, count, size = [(upload, 0) for upload in uploads], 0, 0
    for upload, depth in waiting:
        if not upload.is_zip:
            files.append(upload)
            continue
        try:
            inside = _inside(upload, depth)
            count, size = count + len(inside), size + sum(file.size for file in inside)
            refuse_excess(upload.path.name, size, count)
            waiting += [(file, depth + 1) for file in inside]
        except HuffkitError as error:
            refusals.append(str(error))
    return files, refusals


def _inside(archive: Upload, depth: int) -> list[Upload]:
    name = archive.path.name
    if depth >= DEEPEST_ZIP:
        raise HuffkitError(f"{name} lies inside {depth} other zips, which is too deep")
    if archive.size > LARGEST_ZIP:
        raise HuffkitError(f"{name} is too large: the limit for a zip is {LARGEST_ZIP // MB} MB")
    return [
        replace(file, path=archive.path / file.path, handed_in_as=archive.handed_in_as)
        for file in in_zip(io.BytesIO(archive.read()), archive)
    ]


def within_limits(files: Iterable[Upload]) -> Iterator[Upload]:
    """The smallest files, for as long as they fit in one student's work."""
    room = MOST_BYTES
    for file in sorted(files, key=lambda file: file.size)[:MOST_FILES]:
        if (room := room - file.size) >= 0:
            yield file


def refuse_excess(name: str, size: int, count: int = 1) -> None:
    """Raise if this is more than one student's work can be."""
    if size > MOST_BYTES:
        raise HuffkitError(
            f"{name} is too large: it holds {size // MB:,} MB, and the limit is "
            f"{MOST_BYTES // MB} MB"
        )
    if count > MOST_FILES:
        raise HuffkitError(
            f"{name} is too large: it holds {count:,} files, and the limit is {MOST_FILES:,}"
        )
