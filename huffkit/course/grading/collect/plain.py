"""Where no LMS has named the files, tell from their names whose they are.

`final_v2.ipynb` and `solution.ipynb` could be anybody's, while `ada_hw5.ipynb` is Ada's: its
name is personal. A folder or zip is a class if its answers are under two or more personal names,
and is otherwise one student's. Inside a class only the files directly in a folder count, so a
student's folder is never split by its subfolders.
"""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import PurePath, PurePosixPath
from typing import NamedTuple

from huffkit.course.grading.collect.handout import Handout, rough_text
from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import Upload
from huffkit.course.syllabus import built_in_syllabus

MOST_DRAFTS = 3  # files of one attempt that are run; the best of them counts

# Words in the names of files and folders that do not say whose they are.
IMPERSONAL = r"""
    answers? assignments? attempt backup benchmarks class code copy course data docs download draft
    edited exercise final finished first fixed homework huffkit hw lab late latest lectures lib main
    mine module my new notebooks? of old part project py python report resubmission revised second
    solutions? src submissions submission(?!.?\d) tests? tools try untitled updated v version
    week work
""".split()  # noqa: SIM905
EXTENSION = re.compile(
    r"(\.(py|ipynb|txt|json|zip|[qr]?md|pdf|docx?|html|png|jpe?g))+$", re.IGNORECASE
)
TEST_FILE = re.compile(r"conftest|(.*_)?tests?(_.*)?", re.IGNORECASE)


class Folder(NamedTuple):
    """A folder or a zip. Each of its files' paths starts inside it."""

    name: str
    place: PurePath
    files: list[Upload]
    is_zip: bool = False
    is_given: bool = False  # it is on the command line, and not inside a class
    is_alone: bool = False  # and nothing else is


def stem(name: str) -> str:
    """A name without its extension. Only known ones come off, as `ada.byron` has none."""
    return EXTENSION.sub("", name)


def personal_part(name: str, handout: Handout) -> str:
    """The words of a name that may say whose it is, in lower case and joined by spaces."""
    name = re.sub(r"\(\d+\)|20\d\d-\d\d-\d\d", "", stem(name))
    impersonal = _impersonal(" ".join([handout.name, *handout.globals]))
    return " ".join(impersonal.sub("", " ".join(words(name))).split())


def words(name: str) -> list[str]:
    """The words of a file's name in lower case. A capital begins a word, as in `AdaKing`."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


@cache
def _impersonal(assignment_names: str) -> re.Pattern[str]:
    """A pattern for an impersonal word, with any small number after it, as in `draft 2`."""
    return re.compile(rf"\b({'|'.join([*IMPERSONAL, *words(assignment_names)])})( ?\d\d?)?\b")


def split(files: list[Upload]) -> tuple[list[Upload], list[Folder]]:
    """The files at the top of a folder, and its subfolders."""
    loose, folders = [], dict[str, Folder]()
    for file in files:
        top, *below = file.path.parts
        if not below:
            loose.append(file)
            continue
        if top not in folders:
            folders[top] = Folder(top, file.place.parents[len(below) - 1], [])
        folders[top].files.append(replace(file, path=PurePosixPath(*below)))
    return loose, list(folders.values())


def owners(files: list[Upload], folder: Folder, handout: Handout) -> set[frozenset[str]]:
    """The first personal name on each file's path, as a set of words. It is empty if there is none.

    Words of the folder's own name do not count, so `ada/ada_hw5.py` is like `ada/hw5.py`.
    """
    own = set(words(folder.name))

    def owner(file: Upload) -> frozenset[str]:
        names = (frozenset(personal_part(name, handout).split()) - own for name in file.path.parts)
        return next(filter(None, names), frozenset())

    return set(map(owner, files))


def read_names(folder: Folder, handout: Handout) -> tuple[bool, bool]:
    """Whether the names in a folder show a class, and whether the other reading is likely too.

    A folder that is given alone is also a class if it has more answers than one student has
    drafts, or if the second personal name is that of a classmate who handed in no answers.
    """

    def count(files: list[Upload]) -> int:
        return sum(map(bool, owners(files, folder, handout)))

    is_given, is_alone = folder.is_given, folder.is_alone
    work = [file for file in folder.files if handout.is_work(file)]
    people = count([file for file in work if is_given or not file.path.parent.name])
    if is_alone and all(owners(work, folder, handout)):
        loose = sort_loose(split(folder.files)[0], [], handout)[0]
        below = [f for f in folder.files if f.path.parent.name and (f.is_code or is_document(f))]
        people = count(work + loose + below or folder.files)
    is_too_many = is_alone and len({file.path.name for file in work}) > MOST_DRAFTS
    if (people > 1 or is_too_many) and not _is_course(folder, handout):
        return True, people <= MOST_DRAFTS or not is_given
    return False, (len(work) if is_alone else count(work)) > 1


def is_document(file: Upload) -> bool:
    """Whether a file is of a kind that students hand in by mistake, in place of their code."""
    return file.path.suffix.lower() in (".pdf", ".doc", ".docx", ".html")


def _is_course(folder: Folder, handout: Handout) -> bool:
    """Whether a folder is a copy of the course's folder, or of a part that has other notebooks."""
    homes = ("notebooks", "assignments", "lectures")
    ours = [file.path.parts for file in folder.files if handout.is_other_assignment(file)]
    return any(parts[0] in homes for parts in ours) or sum(len(p) == 1 for p in ours) > MOST_DRAFTS


def sort_loose(
    files: list[Upload], near: Sequence[Upload], handout: Handout
) -> tuple[list[Upload], list[Upload]]:
    """Of the files at the top of a class's folder, those that are work, and the helper modules.

    The rest, such as PDFs and files of tests, are in neither list.
    """
    beside = {file.place: file for file in [*near, *files]}.values()
    modules = [file for file in beside if file.path.suffix == ".py" and not handout.is_work(file)]
    imported = {*built_in_syllabus().given_modules}
    for file in [*files, *modules] if modules else []:
        imported.update(re.findall(r"(?:import|from) +\.?(\w+)", rough_text(file)))
    # One student's heapq.py must not stand in for Python's in another student's code.
    imported -= sys.stdlib_module_names
    helpers = [file for file in modules if stem(original_name(file.path.name)) in imported]
    spare = {file.place for file in helpers} | {f.place for f in modules if _is_test(f, handout)}
    work = [file for file in files if handout.is_work(file) or file.is_code]
    work = [file for file in work if stem(file.path.name).lower() != "readme"]
    return [file for file in work if file.place not in spare], helpers


def _is_test(module: Upload, handout: Handout) -> bool:
    """Whether a module without answers is named as tests are, or imports a student's answers."""
    imports_answers = rf"from (?!huffkit\b)\S+ import .*\b({'|'.join(handout.globals)})\b"
    return bool(
        TEST_FILE.fullmatch(module.path.stem) or re.search(imports_answers, rough_text(module))
    )
