"""Sort the paths that an instructor gives into one submission for each student.

The readers in layouts.py take the files that an LMS has named. What is left goes by the rules in
plain.py. A folder or zip that turns out to hold a class is sorted in the same way.
"""

import io
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath, PurePosixPath

from huffkit.course.grading.collect import plain
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.layouts import Claim, read_layouts
from huffkit.course.grading.collect.names import canvas_name
from huffkit.course.grading.collect.students import Download, Student, Submission
from huffkit.course.grading.collect.submissions import assemble, named
from huffkit.course.grading.collect.uploads import (
    LARGEST_ZIP,
    Upload,
    in_folder,
    in_zip,
    on_disk,
    readable,
)
from huffkit.errors import HuffkitError

MOST_IN_A_DOWNLOAD = 200_000  # files; 3,000 copies of the course's folder fit


def collect(
    paths: Sequence[Path],
    handout: Handout,
    leave_out: Callable[[Path], bool] = lambda path: False,
    known: Collection[str] = (),
) -> Download:
    """The submissions in order of name, and the files that belong to none.

    A folder or zip that has the name of a `known` student is that student's.
    """
    places = dict.fromkeys(_place(path) for path in paths if not leave_out(path))
    by_parent = defaultdict(list)
    for path in places:
        if places.keys().isdisjoint(path.parents):  # or else it is given twice
            by_parent[path.parent].append(path)
    sorter = _Sorter(handout, known)
    with warnings.catch_warnings(action="ignore"):  # a receipt's encoding is of no interest
        for parent, given_there in by_parent.items():
            sorter.sort_given(parent, given_there, leave_out, is_alone=len(paths) == 1)
    download = sorter.download()
    if not download.submissions:
        raise HuffkitError(f"there is nothing to grade in {', '.join(map(str, paths))}")
    return download


def _place(given: Path) -> Path:
    """A given path made absolute. If it is itself a link, it keeps the link's name."""
    if not given.exists():
        raise HuffkitError(f"there is no file or folder called {given}")
    return given.resolve() if given.name in ("", "..") else given.parent.resolve() / given.name


def one_submission(path: Path) -> Submission:
    """A file, zip or folder that is known to be one student's. A file may import its neighbours."""
    student = Student(readable(path.name))
    if path.is_dir():
        return Submission(student, in_folder(path))
    code = [*path.parent.glob("*.py"), *path.parent.glob("*.ipynb")]
    beside = [on_disk(file, file.name) for file in code]
    return Submission(student, [on_disk(path, path.name)], beside)


def student_of(submission: str, handout: Handout) -> Student:
    """The student that a name in the `submission` column stands for."""
    parts = PurePosixPath(submission).parts
    for start in range(len(parts)):
        path = PurePosixPath(*parts[start:])
        file = Upload(path, path, path, 0, lambda size=-1: b"")
        with suppress(HuffkitError):  # Gradescope's list of students had a row, and is not here
            for claim in read_layouts([file], handout)[0]:
                if claim.student:
                    return claim.student
    names = [*parts[:-1], plain.stem(parts[-1])]
    name = next((name for name in names if plain.personal_part(name, handout)), names[0])
    return Student(name, alias=plain.personal_part(name, handout))


class _Sorter:
    """Gathers claims on files. In its methods, each `Upload.path` starts at the folder in hand."""

    def __init__(self, handout: Handout, known: Collection[str]) -> None:
        self._handout, self._known = handout, known
        self._claims: defaultdict[object, list[Claim]] = defaultdict(list)  # by student
        self._helpers: dict[object, list[Upload]] = {}
        self._unused: dict[PurePath, str] = {}

    def sort_given(
        self, parent: Path, paths: list[Path], leave_out: Callable[[Path], bool], is_alone: bool
    ) -> None:
        """Sort paths from the command line, as if nothing else were in the folder that has them."""
        files = []
        for path in paths:
            is_folder = path.is_dir()
            files += in_folder(path, leave_out, parent) if is_folder else [on_disk(path, path.name)]
        loose, folders = plain.split(self._take_claims(files))
        for name, inside in folders.items():
            if self._is_given_class(inside, name, is_alone):
                self._sort([replace(file, handed_in_as=file.path) for file in inside], name)
            else:
                self._add_folder(inside, name)
        loose = [file for file in loose if not self._sort_zip(file, is_given=True)]
        near = [on_disk(path, path.name) for path in sorted(parent.glob("*.py"))] if loose else []
        near = [file for file in near if not canvas_name(file.path.name)]
        self._add_loose(loose, readable(parent.name), near)

    def _is_given_class(self, files: list[Upload], name: str, is_alone: bool) -> bool:
        """A folder that is the only path given is a class, unless it is plainly one student's.

        In an update, a folder is one student's if it has a personal name and its work has none.
        """
        if self._is_known_student(files, name):
            return False
        if self._is_class(files, name, is_wrapper=is_alone):
            return True
        if self._known and plain.is_one_persons(files, name, self._handout):
            return False
        return is_alone and not plain.is_course(files, self._handout)

    def _is_known_student(self, files: list[Upload], name: str) -> bool:
        """Whether a folder or zip is named after a student of the run that is being updated."""
        if name not in self._known or not plain.personal_part(name, self._handout):
            return False
        return self._count_lms_students(files) < 2

    def _sort(self, files: list[Upload], folder: str) -> None:
        """Sort the files of a folder that holds a class."""
        loose, folders = plain.split(rest := self._take_claims(files))
        is_wrapper = len(folders) == 1 and len(rest) == len(files)
        for name, inside in folders.items():
            if self._is_class(inside, name, is_wrapper):
                self._sort(inside, name)
            else:
                self._add_folder(inside, name)
        self._add_loose([file for file in loose if not self._sort_zip(file)], folder)

    def _sort_zip(self, file: Upload, is_given: bool = False) -> bool:
        """Sort a zip if it holds a class, and say whether it does."""
        inside, name = [], plain.stem(file.path.name)
        may_open = is_given or (file.size <= LARGEST_ZIP and not file.is_zipped)
        if file.is_zip and may_open:
            with suppress(HuffkitError):  # the `read` stage reports a damaged zip
                inside = in_zip(Path(file.place) if is_given else io.BytesIO(file.read()), file)
        if len(inside) > MOST_IN_A_DOWNLOAD:
            raise HuffkitError(f"{file.path} holds over {MOST_IN_A_DOWNLOAD:,} files")
        if self._is_known_student(inside, name):
            return False
        if is_given:
            is_class = self._is_class(inside, name, True) or self._is_zipped_class(inside)
        else:
            people = plain.count_students(inside, name, self._handout)
            is_class = people > plain.MOST_DRAFTS or self._count_lms_students(inside) > 1
        if is_class:
            self._sort(inside, name)
        return is_class

    def _is_class(self, files: list[Upload], name: str, is_wrapper: bool) -> bool:
        """Whether a folder holds a class. A wrapper may hold an LMS's download of one student."""
        if self._count_lms_students(files) > (0 if is_wrapper else 1):
            return True
        loose, folders = plain.split(files)
        if len(folders) == 1 and not any(map(self._handout.is_work, loose)):
            [(inner, inside)] = folders.items()
            return self._is_class(inside, f"{name} {inner}", is_wrapper)
        return plain.count_students(files, name, self._handout) > 1

    def _is_zipped_class(self, files: list[Upload]) -> bool:
        """More signs of a class, which count only for a zip named on the command line.

        It has more entries with work than a student has drafts; or only zips; or the same file in
        several folders; or only folders with people's names, even if some of those hold no work.
        """
        folders = plain.split(files)[1]
        work = {file.path.parts[0] for file in files if self._handout.is_work(file)}
        if not work or plain.is_course(files, self._handout):
            return False
        if work <= folders.keys() and len(folders) == 1:
            return self._is_zipped_class(*folders.values())
        below = [file.path.parts[1:] for file in files if self._handout.is_work(file)]
        below = [path for path in below if path]
        if len(set(below)) < len(below) or (len(files) > 1 and all(f.is_zip for f in files)):
            return True
        are_people = all(plain.personal_part(name, self._handout) for name in folders)
        return len(work) > plain.MOST_DRAFTS or (work <= folders.keys() and are_people)

    def _count_lms_students(self, files: list[Upload]) -> int:
        """How many students an LMS has named, in this folder or else in one below it."""
        claims = read_layouts(files, self._handout)[0]
        # Names of data files such as run_1_2_a.csv can look like Canvas's.
        sure = (each for each in claims if each.student and each.student.layout != "Canvas")
        work = (each for each in claims if self._handout.is_work(each.upload))
        students = {claim.student for claim in (*sure, *work)} - {None}
        return len(students) or max(
            map(self._count_lms_students, plain.split(files)[1].values()), default=0
        )

    def _take_claims(self, files: list[Upload]) -> list[Upload]:
        """Keep what the LMSs' readers claim, and return the other files."""
        claims, rest = read_layouts(files, self._handout)
        if len(claims) == 1 and self._sort_zip(claims[0].upload):  # as in cs_3430_2026_fall.zip
            return rest
        for claim in claims:
            if len(claim.upload.path.parts) == 1:  # its name alone says whose it is
                claim = replace(claim, upload=replace(claim.upload, handed_in_as=claim.upload.path))
            if student := claim.student:
                self._claims[student].append(claim)
            else:
                self._unused[claim.upload.place] = claim.unused
        return rest

    def _add_folder(self, files: list[Upload], name: str) -> None:
        student = Student(name, alias=plain.personal_part(name, self._handout))
        place = files[0].place.parents[len(files[0].path.parts) - 1]
        self._claims[place] += [Claim(file, student, str(file.path)) for file in files]

    def _add_loose(self, files: list[Upload], folder: str, near: Sequence[Upload] = ()) -> None:
        """Give a student to each file of work at the top of a class's folder.

        `ada.py`, `ada_final.py`, `ada.pdf` and the folder `ada` are all one student's. `near` are
        other modules in the folder, which the work may import.
        """
        work, helpers = plain.sort_loose(files, near, self._handout)
        if not (work or self._claims):  # an ungraded row says why, which is better than no row
            work = files
        person = {file.place: plain.personal_part(file.path.name, self._handout) for file in files}
        namesakes = Counter(person[file.place] for file in work)
        owners: dict[str, tuple[PurePath, Student]] = {}
        for file in sorted(work, key=lambda file: len(file.path.name)):
            who, name = person.pop(file.place), plain.stem(file.path.name)
            key = file.place.parent / name
            student = Student(name if who or len(work) > 1 else folder, alias=who)
            if who and namesakes[who] <= plain.MOST_DRAFTS:
                key, student = owners.setdefault(who, (key, student))
            else:
                key = file.place
            self._claims[key].append(Claim(file, student, file.path.name))
            self._helpers[key] = helpers
        for file in (file for file in files if file.place in person):
            if owner := owners.get(person[file.place]):
                self._claims[owner[0]].append(Claim(file, owner[1], file.path.name))
            elif file in helpers:
                self._unused[file.place] = "a module that the files beside it may import"
            else:
                self._unused[file.place] = "holds no answers, and is in no student's folder"

    def download(self) -> Download:
        """What has been sorted."""
        found = []
        for key, claims in self._claims.items():
            submission, unused = assemble(claims, self._helpers.get(key, []), self._handout)
            found.append(submission)
            self._unused |= unused
        return Download(named(found, self._handout), dict(sorted(self._unused.items())))
