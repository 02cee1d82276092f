"""An instructor's own assignment, and a look inside what they publish."""

import io
import zipfile

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from huffkit.disk import write_folder

OWN_CHECKS = """
from huffkit.course import Assignment, expect

assignment = Assignment("doubling", "Doubling")
part = assignment.part("double", 9)

@part.check("n + n.", edges=[1, 2])
def small(double, n):
    expect(double(n), 2 * n)

@part.check("any n.", draw=lambda rng: rng.randint(10**6, 10**9), draws=1)
def drawn(double, n):
    expect(double(n), 2 * n)

@part.check("below zero too.", edges=[-1])
def negative(double, n):
    expect(double(n), 2 * n)
"""
OWN_ANSWER = "def double(n):\n    ### BEGIN SOLUTION\n    return 2 * n\n    ### END SOLUTION"


def own_master(folder, answer=OWN_ANSWER):
    cells = ["from huffkit import check", answer, 'check("doubling", "double")']
    for name in ("notebooks/solutions", "huffkit_exercises"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    notebook = new_notebook(cells=[new_code_cell(source) for source in cells])
    nbformat.write(notebook, folder / "notebooks/solutions/doubling.ipynb")
    (folder / "huffkit_exercises/doubling.py").write_text(OWN_CHECKS, encoding="utf-8")


def everything_in(data):
    """The contents of a zip, and of the zips inside it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if name.endswith((".whl", ".zip")):
                yield from everything_in(archive.read(name))
            else:
                yield name, archive.read(name)


SECRET = b"an unseen riddle"


def own_questions(folder):
    """Give a course exam questions of both forms, in both places. Each holds the `SECRET`."""
    fixed = b"lecture: 1\n# %s (1 mark)\nWhy?\n## Answer\n2" % SECRET
    drawn = (
        b"""
from huffkit.course.exam import Part, Question
lecture = 1
def question(rng):
    return Question("%s", "", {}, [Part("How many?", rng.randrange(99), [], {"it": 1})])
"""
        % SECRET
    )
    files = {"notebooks/questions/a.md": fixed, "questions/b.md": fixed, "questions/c.py": drawn}
    write_folder(folder, files | {"notebooks/questions/trees.py": drawn})  # named as one of ours is
