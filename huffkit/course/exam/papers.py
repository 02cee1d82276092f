"""Choose an exam's questions, draw the numbers of each version, and write the files."""

from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from random import Random

from huffkit.course.content import QUESTIONS, course_folder, load_module
from huffkit.course.exam.pages import key_page, paper_page
from huffkit.course.exam.question import Kind, Question
from huffkit.course.syllabus import syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

MOST_VERSIONS = 20  # the smallest kind of question has only this many different answers
MOST_DRAWS = 200_000  # far more than any kind needs; it keeps a faulty one from running for ever
PAPERS, KEYS = "papers", "keys"


def write_exam(
    out: Path, seed: int, versions: int, lectures: Sequence[int], most_questions: int
) -> list[Question]:
    """Write the papers and their keys into `out`, and return the first paper's questions."""
    if not 1 <= versions <= MOST_VERSIONS:
        raise HuffkitError(f"the number of versions must be 1 to {MOST_VERSIONS}, not {versions}")
    for earlier in (out / PAPERS, out / KEYS):
        if earlier.exists():  # its keys may belong to papers that have been printed
            raise HuffkitError(f"{earlier} is there already; move it, or choose another --out")
    kinds = choose_kinds(lectures, most_questions, seed)
    papers = list(islice(zip(*(versions_of(kind, seed) for kind in kinds), strict=True), versions))
    listed = ",".join(map(str, sorted(set(lectures))))
    options = f"--seed {seed} --lectures {listed} --questions {most_questions}"
    files = {}
    for version, questions in enumerate(papers, start=1):
        files[f"{PAPERS}/paper-{version}.html"] = paper_page(questions, version)
        files[f"{KEYS}/key-{version}.html"] = key_page(questions, version, options)
    write_folder(out, files)
    return list(papers[0])


def kinds_by_lecture() -> dict[int, list[Kind]]:
    """Load the kinds of question that course.toml lists, under their lectures' numbers."""

    def load(name: str) -> Kind:
        file, _, function = name.partition(".")
        return getattr(load_module(course_folder() / QUESTIONS / f"{file}.py"), function)

    return {each.number: list(map(load, each.exam)) for each in syllabus().lectures.values()}


def choose_kinds(lectures: Sequence[int], most: int, seed: int) -> list[Kind]:
    """Return up to `most` kinds of question, spread evenly over the lectures, in course order.

    Every lecture's first kind is taken before any second one. The seed makes the other choices.
    """
    kinds, rng = kinds_by_lecture(), Random(f"{seed}/kinds")
    if unknown := [lecture for lecture in lectures if lecture not in kinds]:
        raise HuffkitError(f"there is no lecture {unknown[0]}; the lectures are 1 to {max(kinds)}")
    asked = [kinds[number] for number in sorted(set(lectures))]
    queues = [each[:1] + rng.sample(each[1:], len(each[1:])) for each in asked]
    turns = zip_longest(*rng.sample(queues, len(queues)))
    chosen = [kind for turn in turns for kind in turn if kind][:most]
    return [kind for each in asked for kind in each if kind in chosen]


def versions_of(kind: Kind, seed: int) -> Iterator[Question]:
    """Yield the versions of one question. No two have the same numbers or the same answers."""
    rng = Random(f"{seed}/{kind.__name__}")
    used: set[str] = set()
    for _ in range(MOST_DRAWS):
        question = kind(rng)
        if question and (answers := repr([part.answer for part in question.parts])) not in used:
            used.add(answers)
            yield question
            if len(used) == MOST_VERSIONS:
                return
    raise HuffkitError(f"the question {kind.__name__} has only {len(used)} different versions")
