"""nbgrader reads a part's true points, whatever a notebook has done to how values are shown."""

import nbformat
import pytest
from nbclient import NotebookClient
from nbgrader.utils import determine_grade, is_grade

from huffkit.course.release.for_nbgrader import nbgrader_folder
from huffkit.course.release.masters import read_masters
from huffkit.course.syllabus import built_in_syllabus

SETTINGS = [  # each stays in force for the rest
    "%precision 0",
    "%precision %.1f pts",
    "get_ipython().display_formatter.active_types = ['text/html']",
    "get_ipython().ast_node_interactivity = 'all'",
    "get_ipython().ast_node_interactivity = 'none'",
]


@pytest.mark.slow
def test_settings_of_ipython_change_no_mark(tmp_path):
    files = nbgrader_folder(read_masters(built_in_syllabus(), ["huffman_trees"]), {}, 1, None)
    notebook = nbformat.reads(files["source/huffman_trees/huffman_trees.ipynb"].decode(), 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace(
            "next(iter(node.getSymbols()))", "node.getSymbols().pop()"
        )
    test = list(filter(is_grade, notebook.cells))[-1]
    del notebook.cells[notebook.cells.index(test) :]
    for number, setting in enumerate([*SETTINGS, "huffkit.check = print"]):
        again = nbformat.from_dict(test | {"id": f"again-{number}"})
        notebook.cells += [nbformat.v4.new_code_cell(setting), again]
    place = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, timeout=120, allow_errors=True, resources=place).execute()
    marks = [determine_grade(cell)[0] for cell in notebook.cells if cell.id.startswith("again")]
    assert marks == [18.75] * len(SETTINGS) + [0]
