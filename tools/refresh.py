"""Run notebooks and save them with their outputs, and with nothing that differs between runs.

python tools/refresh.py notebooks/lectures/01_codes.ipynb ...

With --no-run, only fold their notes and plotting code.
"""

import re
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from huffkit.course.slides.cells import NOTES_END, NOTES_START, STAND_IN, unfolded
from huffkit.disk import write_bytes

PLOTTING = re.compile(r"\b(show|new_axes|draw_\w+)\(")
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path: Path, run: bool = True) -> None:
    notebook = nbformat.read(path, as_version=4)
    if run:
        execute(notebook, path)
    for cell in notebook.cells:
        fold(cell)
    write_bytes(path, (nbformat.writes(notebook) + "\n").encode("utf-8"))


def fold(cell: nbformat.NotebookNode) -> None:
    """Have JupyterLab fold speaker notes, and plotting code that the deck does not show.

    Running a Markdown cell undoes its `source_hidden`, so notes go inside `<details>` instead.
    """
    slide_type = cell.metadata.get("slideshow", {}).get("slide_type")
    is_left_out = slide_type == "skip" or "remove-input" in cell.metadata.get("tags", [])
    cell.metadata.pop("jupyter", None)
    if cell.cell_type == "code" and is_left_out and PLOTTING.search(cell.source):
        cell.metadata.jupyter = {"source_hidden": True}
    if cell.cell_type == "markdown" and slide_type == "notes":
        cell.source = f"{NOTES_START}{unfolded(cell.source)}{NOTES_END}"


def execute(notebook: nbformat.NotebookNode, path: Path) -> None:
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(
        notebook,
        kernel_name="python3",
        resources=resources,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("lines_to_next_cell", None)
        for output in cell.get("outputs", []):  # a widget dies with its kernel; its picture stays
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
            if STAND_IN in output.get("metadata", {}):  # so it needs no second copy
                output.data["text/html"] = "<style></style>"


if __name__ == "__main__":
    for name in (word for word in sys.argv[1:] if word != "--no-run"):
        start = time.perf_counter()
        refresh(Path(name), run="--no-run" not in sys.argv)
        print(f"{name}: {time.perf_counter() - start:.1f} s")
