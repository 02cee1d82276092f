"""Follow what the editor tells the kernel, to notice what is out of date.

A kernel keeps a function until its name is given another value. So after a function is renamed,
or its cell is deleted, the old version still passes at home, but the grader never sees it.

JupyterLab and JupyterLite say which cell is running, and which cells have been deleted. Where an
editor does not, there is no warning here, and only the saved file shows the loss.
"""

import linecache
import sys
import time
from contextlib import suppress
from types import CodeType
from typing import Any

from huffkit.course.checking.written import Cell
from huffkit.text import listed

_latest_text: dict[str, str] = {}  # by cell id: the text with which the cell was last run
_texts_run: set[str] = set()  # every text that has been run in a cell with an id
_run_at: dict[str, float] = {}  # by a cell's `_words`: when they were last run
_deleted_at: dict[str, float] = {}  # by cell id: when the kernel heard that it was deleted


def follow_cells() -> None:
    """Record the cell that IPython is running, and each later one. Outside IPython, do nothing."""

    def before_cell(info: Any) -> None:
        if info.store_history:  # or else the editor runs it for itself, and it is in no notebook
            _record(shell, info.raw_cell)

    if shell := _shell():
        shell.events.register("pre_run_cell", before_cell)
        with suppress(AttributeError):
            _record(shell, shell.history_manager.input_hist_raw[-1])


def told_by_editor() -> dict[str, Any]:
    """The metadata that the editor sent with the cell that is running. It may be empty."""
    with suppress(Exception):  # kernels differ
        return dict(_shell().kernel.get_parent()["metadata"])
    return {}


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def _record(shell: Any, text: str) -> None:
    with suppress(Exception):  # this must never stop a cell from running
        told, _run_at[_words(text)] = told_by_editor(), time.time()
        for deleted in told.get("deletedCells", ()):
            _deleted_at[deleted] = time.time()
            _latest_text.pop(deleted, None)
        if cell_id := told.get("cellId"):
            _deleted_at.pop(cell_id, None)
            _latest_text[cell_id] = shell.transform_cell(text).strip()
            _texts_run.add(_latest_text[cell_id])


def _words(text: str) -> str:
    """A cell's text without its spacing, which editors and kernels each change in their own way."""
    return " ".join(text.split())


def has_changed_since(saved_at: float, saved: list[Cell]) -> bool:
    """Since a file was saved, has a cell that it lacks been run, or one that it has been deleted?

    Saving the file again always makes this false.
    """
    run = {words for words, when in _run_at.items() if words and when > saved_at}
    is_deleted = (_deleted_at.get(cell.id, 0) > saved_at for cell in saved if cell.is_code)
    return bool(run - {_words(cell.text) for cell in saved}) or any(is_deleted)


def stale_warning(code_run: list[CodeType]) -> str:
    """Warn of the functions that ran and are no longer in their cells. It is "" if all are."""
    stale = [code.co_name for code in code_run if "<" not in code.co_qualname and _is_stale(code)]
    if not stale:
        return ""
    names = listed(f"`{name}`" for name in dict.fromkeys(stale))
    return (
        f"this check used an old version of {names}, which is no longer in its cell. "
        "So this result is not for the code that you would hand in. Did you delete, rename or "
        "move it, or did its cell stop with an error? Choose Kernel > Restart Kernel and Run All "
        "Cells, to see what the grader will see."
    )


def _is_stale(code: CodeType) -> bool:
    """Has the cell that defined this function been deleted, or run again with another text?"""
    text = "".join(linecache.getlines(code.co_filename)).strip()
    return text in _texts_run and text not in _latest_text.values()
