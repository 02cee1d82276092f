"""Notice that the code being checked is no longer in the notebook.

A kernel keeps a function until its name is given another value. So after a function is renamed,
or its cell is deleted, the old version still passes at home, but the grader never sees it.

JupyterLab tells the kernel which cell it is running, and which cells have been deleted. Where an
editor does not, we take a later cell with nearly the same text to be the same cell, edited.
"""

import linecache
import re
import sys
from collections.abc import Collection
from contextlib import suppress
from difflib import SequenceMatcher
from types import CodeType
from typing import Any

from huffkit.course.checking.assignment import Namespace
from huffkit.course.checking.student_code import cells_run

SAME_CELL = 0.9  # how alike two texts must be, from 0 to 1, to count as one cell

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


def stale_warning(code_run: list[CodeType], namespace: Namespace, answers: Collection[str]) -> str:
    """Warn of the functions that ran and are no longer in their cells. It is "" if all are.

    `answers` are the names that the assignment asks for.
    """
    functions = [code for code in code_run if "<" not in code.co_qualname]
    stale = [code.co_name for code in functions if _is_stale(code, namespace, answers)]
    if not stale:
        return ""
    names = " and ".join(f"`{name}`" for name in dict.fromkeys(stale))
    return (
        f"this check used an old version of {names}, which is no longer in its cell. "
        "So this result is not for the code that you would hand in. Did you rename it or move it, "
        "or did its cell stop with an error? Choose Kernel > Restart Kernel and Run All Cells, to "
        "see what the grader will see."
    )


def replaced_hint(code_run: list[CodeType], namespace: Namespace) -> str:
    """Name a helper that ran, if a later cell has replaced it by one with other parameters."""
    cells = [cell.strip() for cell in cells_run(namespace)]
    texts = {code: "".join(linecache.getlines(code.co_filename)).strip() for code in code_run}
    last_run = {text: place for place, text in enumerate(cells)}
    for code, text in texts.items():
        users = [texts[each] for each in code_run if code.co_name in each.co_names]
        start = min((last_run.get(each, 0) for each in users), default=0)
        if start < last_run.get(text, 0):
            header = rf"^def {re.escape(code.co_name)}\(.*?\)"
            kept = [each for each in cells[:start] if not _has_left_its_cell(each)]
            before = re.findall(header, "\n".join(kept), re.MULTILINE)
            if before and before[-1] not in text:
                return (
                    f"`{code.co_name}` is defined in two cells. This check used the later one, "
                    f"and not `{before[-1]}`. If you meant the first, delete or rename the later "
                    "one, and then choose Kernel > Restart Kernel and Run All Cells."
                )
    return ""


def _has_left_its_cell(text: str) -> bool:
    """Has the editor told us that no cell holds this text any more?"""
    return text in _texts_run and text not in _latest_text.values()


def _is_stale(code: CodeType, namespace: Namespace, answers: Collection[str]) -> bool:
    """Has the cell that defined this function been deleted, or run again with another text?"""
    text = "".join(linecache.getlines(code.co_filename)).strip()
    if text in _texts_run:
        return _has_left_its_cell(text)
    cells = [cell.strip() for cell in cells_run(namespace)]
    if not text or text not in cells:
        return False
    later_cells = cells[len(cells) - cells[::-1].index(text) :]
    return any(_is_edit_of(text, later, answers) for later in later_cells)


def _is_edit_of(text: str, later: str, answers: Collection[str]) -> bool:
    """Is the later cell nearly the same, and not just the similar answer to another part?"""
    new_names = set(re.findall(r"def (\w+)", later)) - set(re.findall(r"def (\w+)", text))
    matcher = SequenceMatcher(None, text.split(), later.split(), autojunk=False)
    one_word_changed = 1 - 1.5 / len(text.split())  # in a short cell, that is a large share
    return new_names.isdisjoint(answers) and matcher.ratio() >= min(SAME_CELL, one_word_changed)
