"""Write a quiz: the practice page, and the graded questions for Moodle and for Canvas."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from huffkit.course.exam.bank import by_lecture, question_bank
from huffkit.course.exam.papers import refuse_earlier, require_versions
from huffkit.course.exam.versions import versions_of
from huffkit.course.quiz.lms import items_of, moodle_xml, qti_zip
from huffkit.course.quiz.page import PRACTICE_PAGE, practice_file
from huffkit.course.syllabus import syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

MOODLE, CANVAS = "moodle.xml", "qti.zip"


@dataclass(frozen=True)
class Written:
    """The names of the files, of the kinds in the LMS files, and of those with nothing to mark."""

    files: list[str]
    kinds: list[str]
    left_out: list[str]


def write_quiz(out: Path, lectures: Sequence[int], seed: int, versions: int) -> Written:
    """Write the files into `out`, with every kind of question on these lectures, or on all."""
    require_versions(versions)
    refuse_earlier(out / PRACTICE_PAGE, out / MOODLE, out / CANVAS)
    entries = by_lecture(lectures, len(question_bank()), seed)
    # An exam with the same seed draws its numbers independently of these.
    drawn = {e.name: items_of(versions_of(e, f"quiz {seed}", versions)) for e in entries}
    if not (groups := {name: items for name, items in drawn.items() if items}):
        raise HuffkitError("no question on these lectures has a blank that an LMS can mark")
    numbers = ", ".join(map(str, sorted({*lectures})))
    topic = f" on lecture{'s' * (',' in numbers)} {numbers}" if lectures else ""
    title = f"{syllabus().title}: quiz{topic}"
    files = practice_file(lectures)
    files |= {MOODLE: moodle_xml(title, groups), CANVAS: qti_zip(title, groups)}
    write_folder(out, files)
    return Written(list(files), list(groups), [name for name in drawn if name not in groups])
