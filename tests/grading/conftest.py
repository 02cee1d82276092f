from functools import partial

import pytest
from handing_in import lay_out, notebook

from huffkit.course import load_assignment
from huffkit.course.grading import Limits, grade_submission
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.run.grade import grade_work
from huffkit.course.grading.run.runner import Settings


@pytest.fixture(scope="session")
def trees():
    assignment = load_assignment("huffman_trees")
    return assignment, AnswerFinder(Handout(assignment))


@pytest.fixture
def hand_in(tmp_path, trees):
    """Grade a list of cells, the content of one file, or a folder given as a dict.

    It is run in this process, as in a browser, which is much faster than starting another.
    """
    assignment, finder = trees

    def grade(work, name="work.ipynb", *, supervised=False, seed=1, **limits):
        work = notebook(work) if isinstance(work, list) else work
        is_folder = isinstance(work, dict)
        folder = lay_out(tmp_path / "work", work if is_folder else {name: work})
        path = folder if is_folder else folder / name
        if supervised:
            return grade_submission(assignment, path, seed, Limits(**limits))
        settings = Settings(assignment, seed, Limits(**limits), in_process=True)
        return grade_work(finder.read(one_submission(path), path.name), settings)

    return grade


@pytest.fixture
def supervised(hand_in):
    """The same, in a process of its own, as on a desktop."""
    return partial(hand_in, supervised=True)
