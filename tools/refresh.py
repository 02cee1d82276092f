"""Run notebooks and save them with their outputs, and with nothing that differs between runs.

python tools/refresh.py notebooks/lectures/01_codes.ipynb ...
"""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from huffkit.course.slides.cells import STAND_IN
from huffkit.disk import write_bytes

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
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
        if cell.metadata.get("slideshow", {}).get("slide_type") == "notes":
            cell.metadata.jupyter = {"source_hidden": True}  # folded away until clicked
        for output in cell.get("outputs", []):  # a widget dies with its kernel; its picture stays
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
        if "outputs" in cell:  # so that picture needs no stand-in
            cell.outputs = [out for out in cell.outputs if STAND_IN not in out.get("metadata", {})]
    write_bytes(path, (nbformat.writes(notebook) + "\n").encode("utf-8"))


if __name__ == "__main__":
    for name in sys.argv[1:]:
        start = time.perf_counter()
        refresh(Path(name))
        print(f"{name}: {time.perf_counter() - start:.1f} s")
