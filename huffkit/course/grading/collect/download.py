"""Sort the paths that an instructor gives into one submission for each student.

The readers in layouts.py take the files that an LMS has named. Each file, folder or zip that is
left is one student's, unless classes.py finds a class in it. Then it is sorted in the same way.
"""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path, PurePath, PurePosixPath

from huffkit.course.grading.collect import plain
from huffkit.course.grading.collect.classes import Judge, unzipped
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.layouts import Claim, read_layouts
from huffkit.course.grading.collect.names import canvas_name
from huffkit.course.grading.collect.plain import Folder
from huffkit.course.grading.collect.students import Download, Student, Submission
from huffkit.course.grading.collect.submissions import assemble, named
from huffkit.course.grading.collect.uploads import Upload, in_folder, in_memory, on_disk, readable
from huffkit.errors import HuffkitError


def collect(
    paths: Sequence[Path],
    handout: Handout,
    leave_out: Callable[[Path], bool] = lambda path: False,
    known: Collection[str] = (),
    students: Collection[Path] = (),
    classes: Collection[Path] = (),
) -> Download:
    """The submissions in order of name, and the files that belong to none.

    A folder or zip that has the name of a `known` student is that student's. `students` and
    `classes` are the folders and zips that were named with --student and --class.
    """
    places = dict.fromkeys(_place(path) for path in paths if not leave_out(path))
    by_parent = defaultdict[Path, list[Upload]](list)
    for path in places:
        if places.keys().isdisjoint(path.parents):  # or else it is given twice
            by_parent[path.parent] += (
                in_folder(path, leave_out, path.parent)
                if path.is_dir()
                else [on_disk(path, path.name)]
            )
    told = {path.resolve(): False for path in students} | {path.resolve(): True for path in classes}
    if both := next((path for path in students if told[path.resolve()]), None):
        raise HuffkitError(f"--student and --class both name {both}")
    judge = Judge(handout, known, told)
    sorter = _Sorter(handout, judge)
    with warnings.catch_warnings(action="ignore"):  # a receipt's encoding is of no interest
        for parent, files in by_parent.items():
            top = Folder(
                readable(parent.name), parent, files, is_given=True, is_alone=not paths[1:]
            )
            sorter.sort(top, is_top=True)
    if judge.unmet:
        raise HuffkitError(
            f"{min(judge.unmet)} is no student's or class's folder or zip among those given"
        )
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
        file = in_memory(str(PurePosixPath(*parts[start:])), b"")
        with suppress(HuffkitError):  # Gradescope's list of students had a row, and is not here
            for claim in read_layouts([file], handout)[0]:
                if claim.student:
                    return claim.student
    names = [*parts[:-1], plain.stem(parts[-1])]
    name = next((name for name in names if plain.personal_part(name, handout)), names[0])
    return Student(name, alias=plain.personal_part(name, handout))


class _Sorter:
    """Gathers claims on files."""

    def __init__(self, handout: Handout, judge: Judge) -> None:
        self._handout, self._judge = handout, judge
        self._claims: defaultdict[object, list[Claim]] = defaultdict(list)  # by student
        self._helpers: dict[object, list[Upload]] = {}
        self._unused: dict[PurePath, str] = {}

    def sort(self, folder: Folder, is_top: bool = False) -> None:
        """Give each file of a class to a student. The paths that were given are the top class."""
        judge = self._judge
        loose, subfolders = plain.split(rest := self._take_claims(folder.files))
        is_wrapper = is_top or bool(len(rest) == len(folder.files) and judge.only_entry(folder))
        for inner in chain(subfolders, map(unzipped, [file for file in loose if file.is_zip])):
            who = plain.personal_part(inner.name, self._handout)
            is_given = folder.is_given and (is_wrapper or not who)  # `late` is no student's
            inner = inner._replace(is_given=is_given, is_alone=folder.is_alone and is_wrapper)
            may_wrap_one = is_given if not who else inner.is_alone and is_top and not inner.is_zip
            if judge.is_class(inner) or (may_wrap_one and judge.is_class_of_one(inner)):
                if is_top:  # the name of what was given is no part of a submission's
                    inner.files[:] = [replace(each, handed_in_as=each.path) for each in inner.files]
                self.sort(inner)
                loose = [file for file in loose if file.place != inner.place]
            elif not inner.is_zip:
                student = Student(inner.name, alias=who)
                self._claims[inner.place] += [Claim(f, student, str(f.path)) for f in inner.files]
        modules = sorted(Path(folder.place).glob("*.py")) if is_top and loose else []
        near = [on_disk(path, path.name) for path in modules if not canvas_name(path.name)]
        self._add_loose(loose, folder.name, near)

    def _take_claims(self, files: list[Upload]) -> list[Upload]:
        """Keep what the LMSs' readers claim, and return the other files."""
        claims, rest = read_layouts(files, self._handout)
        if len(claims) == 1 and self._judge.is_class(unzipped(claims[0].upload)):
            return files  # a class's zip may have a name like cs_3430_2026_fall.zip
        for claim in claims:
            if len(claim.upload.path.parts) == 1:  # its name alone says whose it is
                claim = replace(claim, upload=replace(claim.upload, handed_in_as=claim.upload.path))
            if student := claim.student:
                self._claims[student].append(claim)
            else:
                self._unused[claim.upload.place] = claim.unused
        return rest

    def _add_loose(self, files: list[Upload], folder: str, near: list[Upload]) -> None:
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
            found.append(replace(submission, is_told=self._judge.is_told(claims[0].upload)))
            self._unused |= unused
        doubts = list(self._judge.doubts.values())
        return Download(named(found, self._handout), dict(sorted(self._unused.items())), doubts)
