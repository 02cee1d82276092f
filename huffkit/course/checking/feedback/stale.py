"""Notice that the code being checked is no longer in the notebook.

A kernel keeps a function until its name is given another value. So after a function is renamed,
or its cell is deleted, the old version still passes at home, but the grader never sees it.

JupyterLab tells the kernel which cell it is running, and which cells have been deleted. Where an
editor does not, there is no warning.
"""

import linecache
import sys
from contextlib import suppress
from types import CodeType
from typing import Any

from huffkit.text import listed

_latest_text: dict[str, str] = {}  # by cell id: the text with which the cell was last run
_texts_run: set[str] = set()  # every text that has been run in a cell with an id


def follow_cells() -> None:
    """From now on, record each cell that IPython runs. Outside IPython, do nothing."""
    ipython = sys.modules.get("IPython")
    if shell := ipython and ipython.get_ipython():
        shell.events.register("pre_run_cell", lambda info: _record(shell, info))


def _record(shell: Any, info: Any) -> None:
    with suppress(Exception):  # kernels differ, and this must never stop a cell from running
        if cell_id := info.cell_id:
            _latest_text[cell_id] = shell.transform_cell(info.raw_cell).strip()
            _texts_run.add(_latest_text[cell_id])
            for deleted in shell.kernel.get_parent()["metadata"]["deletedCells"]:
                if deleted != cell_id:
                    _latest_text.pop(deleted, None)


def stale_warning(code_run: list[CodeType]) -> str:
    """Warn of the functions that ran and are no longer in their cells. It is "" if all are."""
    stale = [code.co_name for code in code_run if "<" not in code.co_qualname and _is_stale(code)]
    if not stale:
        return ""
    names = listed(f"`{name}`" for name in dict.fromkeys(stale))
    return (
        f"this check used an old version of {names}, which is no longer in its cell. "
        "So this result is not for the code that you would hand in. Did you rename it or move it, "
        "or did its cell stop with an error? Choose Kernel > Restart Kernel and Run All Cells, to "
        "see what the grader will see."
    )


def _is_stale(code: CodeType) -> bool:
    """Has the cell that defined this function been deleted, or run again with another text?"""
    text = "".join(linecache.getlines(code.co_filename)).strip()
    return text in _texts_run and text not in _latest_text.values()
