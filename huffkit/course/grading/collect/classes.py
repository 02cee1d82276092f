"""Decide whether a folder or zip holds a class, or one student's work.

Facts come first: what the instructor said, an LMS's names, and who was marked before. Only then
does the rule in plain.py decide, and it tells of each folder that could be read the other way.
"""

import io
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path, PurePath

from huffkit.course.grading.collect import plain
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.layouts import read_layouts
from huffkit.course.grading.collect.plain import Folder
from huffkit.course.grading.collect.uploads import LARGEST_ZIP, Upload, in_zip, readable
from huffkit.errors import HuffkitError

MOST_IN_A_DOWNLOAD = 200_000  # files; 3,000 copies of the course's folder fit


def unzipped(file: Upload) -> Folder:
    """A zip as a folder. Any other file is empty, as is a damaged zip, which `read` reports."""
    files = []
    with suppress(HuffkitError):
        if file.is_zip and file.depth == 0:
            files = in_zip(Path(file.place), file)
        elif file.is_zip and file.depth == 1 and file.size <= LARGEST_ZIP:
            files = in_zip(io.BytesIO(file.read()), file)
    if len(files) > MOST_IN_A_DOWNLOAD:
        raise HuffkitError(f"{file.path} holds over {MOST_IN_A_DOWNLOAD:,} files")
    return Folder(plain.stem(file.path.name), file.place, files, is_zip=True)


class Judge:
    """Tells classes from students, and keeps its doubts."""

    def __init__(self, handout: Handout, known: Collection[str], told: dict[Path, bool]) -> None:
        """`known` are the students of an earlier run. `told` says of some paths which they are."""
        self._handout, self._told = handout, told
        self._known = {name for name in known if plain.personal_part(name, handout)}
        self.unmet = set(told)
        self.doubts: dict[PurePath, str] = {}

    def is_class(self, folder: Folder) -> bool:
        if (told := self._told_of(folder)) is not None:
            return told
        # A download may have one student, but a student's own file may be named like an LMS's.
        may_be_download = folder.is_alone or (folder.is_given and folder.is_zip)
        if self._count_lms_students(folder.files) > (0 if may_be_download else 1):
            return True
        if folder.name in self._known:
            return False
        if len({plain.stem(file.path.parts[0]) for file in folder.files} & self._known) > 1:
            return True
        if (inner := self.only_entry(folder)) and inner.files:
            return self.is_class(inner._replace(name=f"{folder.name} {inner.name}"))
        is_class, is_doubtful = plain.read_names(folder, self._handout)
        if is_doubtful:
            self.doubts[folder.place] = _doubt(Path(folder.place), is_class)
        return is_class

    def is_class_of_one(self, folder: Folder) -> bool:
        """Whether a folder is like `late/ada.py`, where the student's name is the inner one."""
        if folder.name in self._known or self._told_of(folder) is not None:
            return False
        files = [f for f in folder.files if f.path.parent.name or self._handout.is_work(f)]
        owners = plain.owners(files or folder.files, folder, self._handout)
        is_flat = not any(file.path.parent.name for file in files)
        return len(owners) == 1 and all(owners) and (is_flat or bool(self.only_entry(folder)))

    def only_entry(self, folder: Folder) -> Folder | None:
        """The one subfolder or piece of work in a folder, if it has no other."""
        loose, inner = plain.split(folder.files)
        work = [file for file in loose if self._handout.is_work(file)]
        if len(inner) + len(work) != 1:
            return None
        only = inner[0] if inner else unzipped(work[0])
        return only._replace(is_given=folder.is_given, is_alone=folder.is_alone)

    def is_told(self, file: Upload) -> bool:
        """Whether a file is, or lies in, something that the instructor has named."""
        return any(Path(file.place).resolve().is_relative_to(path) for path in self._told)

    def _told_of(self, folder: Folder) -> bool | None:
        """What the instructor has said of a folder. One that holds a class is a class too."""
        if not self._told:
            return None
        self.unmet.discard(place := Path(folder.place).resolve())
        holds_class = any(place in path.parents for path, is_so in self._told.items() if is_so)
        return self._told.get(place, holds_class or None)

    def _count_lms_students(self, files: list[Upload]) -> int:
        """How many students an LMS has named, in this folder or else in one below it."""
        claims = read_layouts(files, self._handout)[0]
        # Names of data files such as run_1_2_a.csv can look like Canvas's.
        are_documents = len(claims) == len(files) and all(map(plain.is_document, files))
        sure = (c for c in claims if c.student and (are_documents or c.student.layout != "Canvas"))
        work = (each for each in claims if self._handout.is_work(each.upload))
        below = (self._count_lms_students(each.files) for each in plain.split(files)[1])
        return len({claim.student for claim in (*sure, *work)} - {None}) or max(below, default=0)


def _doubt(place: Path, is_class: bool) -> str:
    here = Path.cwd()
    path = readable(str(place.relative_to(here) if place.is_relative_to(here) else place))
    if is_class:
        return f'{path} is taken for a class. If it is one student\'s, give --student "{path}".'
    return f'{path} is taken for one student\'s drafts. If it is a class, give --class "{path}".'
