"""An nbgrader course folder. Its test cells call `check`, whose value is their partial credit."""

import re
from collections.abc import Sequence
from copy import deepcopy

from huffkit.course.materials.copies import notebook_bytes
from huffkit.course.materials.course_files import as_handouts
from huffkit.course.release.masters import Master
from huffkit.course.release.packing import Files, in_folder, render_template


def nbgrader_folder(
    masters: Sequence[Master], data: Files, seed: int, wheel_url: str | None
) -> Files:
    """The files of the folder: the data, nbgrader's configuration, and each master under source/.

    nbgrader hands out all that is under source/, so the seed goes only in the configuration.
    """
    files = data | {"nbgrader_config.py": render_template("nbgrader_config.py", seed=seed)}
    for master in masters:
        source = as_handouts({f"{master.name}.ipynb": _source_notebook(master)}, wheel_url)
        files |= in_folder(f"source/{master.name}", source | master.own_checks())
    return files


def _source_notebook(master: Master) -> bytes:
    """The master, with test cells that either report their points or raise an error.

    nbgrader gives full marks to a test cell that shows no number and raises nothing. So a student
    who redefined `check`, or changed how cells show values, would otherwise pass every part.
    """
    notebook = deepcopy(master.notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("grade"):
            source = re.sub(r"(?m)^check\(", "huffkit.check(", cell.source.rstrip())
            cell.source = f"import huffkit\n\n{source}.show_as_result()"  # it ends in a check
    return notebook_bytes(notebook)
