"""Where no LMS has named the files, tell from their names whose they are.

`final_v2.ipynb` and `huffman_trees.ipynb` could be anybody's, while `ada_hw5.ipynb` is Ada's. A
folder that holds several people's work is a class. Any other folder is one student's.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import PurePosixPath

from huffkit.course.grading.collect.handout import Handout, rough_text
from huffkit.course.grading.collect.names import original_name
from huffkit.course.grading.collect.uploads import Upload
from huffkit.course.syllabus import syllabus

MOST_DRAFTS = 3  # files of one attempt that are run; the best of them counts

# Words in the names of files and folders that do not say whose they are.
IMPERSONAL = """
    answers? assignments? attempt backup benchmarks class code copy course data docs download draft
    edited exercise final finished first fixed homework huffkit hw lab late latest lectures lib main
    mine module my new notebooks? of old part project report resubmission revised second solutions?
    src submissions? tests? tools try untitled updated v version week work
""".split()  # noqa: SIM905
EXTENSION = re.compile(
    r"(\.(py|ipynb|txt|json|zip|[qr]?md|pdf|docx?|html|png|jpe?g))+$", re.IGNORECASE
)
TEST_FILE = re.compile(r"conftest|(.*_)?tests?(_.*)?", re.IGNORECASE)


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


def split(files: list[Upload]) -> tuple[list[Upload], dict[str, list[Upload]]]:
    """The files at the top of a folder, and those in each subfolder with their paths from there."""
    loose, folders = [], defaultdict(list)
    for file in files:
        top, *below = file.path.parts
        if below:
            folders[top].append(replace(file, path=PurePosixPath(*below)))
        else:
            loose.append(file)
    return loose, folders


def count_students(files: list[Upload], folder: str, handout: Handout) -> int:
    """How many people the names of the work in a folder stand for.

    Two or three such names beside an impersonal one are taken for one student's drafts.
    """
    own = set(words(folder))
    work = {
        file.path.parts[0]: len(file.path.parts) == 1 for file in files if handout.is_work(file)
    }
    people = {name: frozenset(personal_part(name, handout).split()) - own for name in work}
    count = len({*people.values()} - {frozenset()})
    has_impersonal_file = any(is_file and not people[name] for name, is_file in work.items())
    are_drafts = count <= MOST_DRAFTS and (has_impersonal_file or is_course(files, handout))
    return 1 if are_drafts else count


def is_one_persons(files: list[Upload], folder: str, handout: Handout) -> bool:
    """Whether a folder has a personal name, and none of the work in it has."""
    work = {file.path.parts[0] for file in files if handout.is_work(file)}
    is_named = any(personal_part(name, handout) for name in work)
    return bool(personal_part(folder, handout)) and not is_named


def is_course(files: list[Upload], handout: Handout) -> bool:
    """Whether a folder is a copy of the course's folder, or of a part that has other notebooks."""
    homes = ("notebooks", "assignments", "lectures")
    ours = [file.path.parts for file in files if handout.is_other_assignment(file)]
    return any(parts[0] in homes for parts in ours) or sum(len(p) == 1 for p in ours) > MOST_DRAFTS


def sort_loose(
    files: list[Upload], near: Sequence[Upload], handout: Handout
) -> tuple[list[Upload], list[Upload]]:
    """Of the files at the top of a class's folder, those that are work, and the helper modules.

    The rest, such as PDFs and files of tests, are in neither list.
    """
    beside = {file.place: file for file in [*near, *files]}.values()
    modules = [file for file in beside if file.path.suffix == ".py" and not handout.is_work(file)]
    imported = {*syllabus().given_modules}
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
