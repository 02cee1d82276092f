"""The course's questions, ours and the instructor's, and the choice of those for one exam.

An instructor's are read where they lie, in their course folder. No release or site copies them.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from random import Random

from huffkit.course.content import QUESTIONS, course_folder, load_module
from huffkit.course.course_file import require_in
from huffkit.course.exam.fixed import read_question
from huffkit.course.exam.question import Kind
from huffkit.course.syllabus import Syllabus, built_in_syllabus, syllabus
from huffkit.errors import HuffkitError

BESIDE_COURSE_FILE = "questions"  # serves as well as QUESTIONS, which in a checkout holds ours


@dataclass(frozen=True)
class Entry:
    """A kind of question, under the name by which it is chosen."""

    name: str
    kind: Kind
    lecture: int | None = None  # by its number
    file: Path | None = None  # if it is the instructor's own


def built_in_bank() -> dict[str, Entry]:
    """Our questions by name. Only these are ever offered for practice."""
    bank = {}
    for lecture in built_in_syllabus().lectures.values():
        for file, _, name in (each.partition(".") for each in lecture.exam):
            kind = getattr(load_module(course_folder() / QUESTIONS / f"{file}.py"), name)
            bank[name] = Entry(name, kind, lecture.number)
    return bank


def question_bank() -> dict[str, Entry]:
    """Every question by name, ours first. An instructor's replaces ours of the same name."""
    bank, course = built_in_bank(), syllabus()
    for path in _own_files(course):
        earlier = bank.get(path.stem)
        if earlier and earlier.file:
            raise HuffkitError(f"{earlier.file} and {path} have the same name; rename one")
        if path.stem.isdecimal() or "," in path.stem:
            raise HuffkitError(f"rename {path}: --questions cannot take a number or a comma")
        kind, named = _load(path)
        number = earlier.lecture if earlier else None
        number = _lecture_number(named, course, path) if named else number
        bank[path.stem] = Entry(path.stem, kind, number, path)
    return bank


def _own_files(course: Syllabus) -> list[Path]:
    if not course.folder:
        return []
    folders = {course.folder / BESIDE_COURSE_FILE, course.folder / QUESTIONS}
    folders -= {course_folder() / QUESTIONS}
    paths = sorted(path for folder in folders for path in folder.glob("[!_.]*"))
    return [p for p in paths if p.suffix.lower() in (".md", ".py") and p.stem.lower() != "readme"]


def _load(path: Path) -> tuple[Kind, str]:
    """The kind of question in an instructor's file, and the lecture that the file names."""
    if path.suffix.lower() == ".md":
        question, lecture = read_question(path)
        return (lambda rng: question), lecture
    module = load_module(path)
    if not callable(getattr(module, "question", None)):
        raise HuffkitError(f"{path} must define question(rng), or have a name that begins with _")
    return module.question, str(getattr(module, "lecture", ""))


def _lecture_number(named: str, course: Syllabus, path: Path) -> int:
    """The number of a lecture, given that or its name. The course may have left it out."""
    lectures = (built_in_syllabus().lectures | course.lectures).values()
    numbers = {key: each.number for each in lectures for key in (str(each.number), each.name)}
    try:
        require_in(numbers, named := named.lstrip("0") if named.isdecimal() else named, "lecture")
    except HuffkitError as error:
        raise HuffkitError(f"{path}: {error}") from None
    return numbers[named]


def by_name(names: Sequence[str]) -> list[Entry]:
    """These questions, in this order."""
    bank = question_bank()
    for name in names:
        require_in(bank, name, "question")
        if names.count(name) > 1:
            raise HuffkitError(f"the question {name} is named twice")
    return [bank[name] for name in names]


def on_lectures(numbers: Sequence[int | None], bank: Collection[Entry]) -> list[Entry]:
    """The questions on these lectures. Ours do not go with an own lecture that has their number."""
    ours = {lecture.number for lecture in syllabus().lectures.values() if lecture.exam}
    return [e for n in numbers for e in bank if e.lecture == n and (e.file or n in ours)]


def by_lecture(lectures: Sequence[int], most: int, seed: int) -> list[Entry]:
    """Up to `most` questions on these lectures, or on the whole course, in the course's order.

    The instructor's own come first. Then every lecture's first kind is taken before any second
    one. The seed makes the other choices.
    """
    taught: list[int | None] = [lecture.number for lecture in syllabus().lectures.values()]
    if unknown := [number for number in lectures if number not in taught]:
        known = ", ".join(map(str, taught))
        raise HuffkitError(f"there is no lecture {unknown[0]}; the course has {known}")
    bank, rng = question_bank().values(), Random(f"{seed}/kinds")
    asked = [number for number in taught if number in lectures] or [*taught, None]
    entries = on_lectures(asked, bank)
    ours = [[e for e in entries if e.lecture == number and not e.file] for number in asked]
    queues = [each[:1] + rng.sample(each[1:], len(each[1:])) for each in ours if each]
    turns = zip_longest(*rng.sample(queues, len(queues)))
    own = [entry for entry in entries if entry.file]
    chosen = [*rng.sample(own, len(own)), *(entry for turn in turns for entry in turn if entry)]
    if not chosen:
        raise HuffkitError("no question is on these lectures; `huffkit exam --list` shows all")
    return [entry for entry in entries if entry in chosen[:most]]
