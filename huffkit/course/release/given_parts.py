"""Write the answer of a dropped part into its cell, because later parts need it.

A master has the answer. An installed huffkit has no masters, so there the cell takes the stand-in
that the checks of later parts would lend. Where that will not do, the file of checks has an entry
in `IF_DROPPED`: the code to give, or None if there is none.
"""

import ast
import re

from nbformat import NotebookNode

from huffkit.course.checking.assignment import Assignment, Part
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import load_module
from huffkit.course.materials.copies import SOLUTION

BLANK = re.compile(r"# YOUR CODE HERE\s+raise NotImplementedError\(\)")
MARKER_LINE = re.compile(r"^.*(BEGIN|END) SOLUTION.*\n?", re.MULTILINE)
STAND_IN = """\
# This is huffkit's stand-in for the part. It does what later parts need, and may do no more.
from huffkit.course import built_in"""


def has_answer(cell: NotebookNode) -> bool:
    """Tell whether a code cell holds an answer, or the blank that is left for one."""
    return cell.cell_type == "code" and bool(
        SOLUTION.search(cell.source) or BLANK.search(cell.source)
    )


def written_out(source: str, part: Part, whole: Assignment) -> str | None:
    """The code of the part's cell with its answer in it, or None if there is no answer to give."""
    if SOLUTION.search(source):
        return MARKER_LINE.sub("", source).rstrip()
    checks = BUILT_IN / f"{whole.name}.py"
    special = getattr(load_module(checks), "IF_DROPPED", {}) if checks.is_file() else {}
    lender = next((each for each in whole.parts if part.answer in each.stand_ins), None)
    if part.name in special or lender is None:
        return special.get(part.name)
    value = f'built_in("{whole.name}")["{lender.name}"].stand_ins["{part.answer}"]'
    source = _with_assignment(source, part.answer.rpartition(".")[2], value)
    return None if BLANK.search(source) else f"{STAND_IN}\n\n{source}"


def _with_assignment(source: str, name: str, value: str) -> str:
    """The code with `name = value` in place of the definition of `name`."""
    lines = source.splitlines()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name == name:
            first = min(each.lineno for each in [node, *node.decorator_list])
            lines[first - 1 : node.end_lineno] = [f"{' ' * node.col_offset}{name} = {value}"]
            break
    return "\n".join(lines)
