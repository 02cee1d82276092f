from dataclasses import replace
from functools import partial

import pytest
from fake_grading import Marker, fake_grader
from handing_in import graded_here, lay_out, notebook

from huffkit.course import load_assignment
from huffkit.course.grading import Limits, grade_submission


@pytest.fixture(scope="session")
def quick_trees():
    """huffman_trees with every edge case, but one drawn input for each check in place of 25."""
    assignment = load_assignment("huffman_trees")
    for part in assignment.parts:
        part.checks = [replace(check, draws=1) for check in part.checks]
    return assignment


@pytest.fixture
def hand_in(tmp_path, quick_trees):
    """Grade a list of cells, the content of one file, or a folder given as a dict."""

    def grade(work, name="work.ipynb", *, supervised=False, seed=1, **limits):
        work = notebook(work) if isinstance(work, list) else work
        is_folder = isinstance(work, dict)
        folder = lay_out(tmp_path / "work", work if is_folder else {name: work})
        path = folder if is_folder else folder / name
        if supervised:
            return grade_submission("huffman_trees", path, seed, Limits(**limits))
        return graded_here(quick_trees, path, seed, Limits(**limits))

    return grade


@pytest.fixture
def supervised(hand_in):
    """The same, in a process of its own, as on a desktop."""
    return partial(hand_in, supervised=True)


@pytest.fixture
def marker(tmp_path):
    """Someone who marks a class with the fake grader."""
    with fake_grader():
        yield Marker(tmp_path)
