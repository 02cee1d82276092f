r"""Find computed answers in the worked solutions of the lectures' "On paper" sections.

    solution_says("2.1", f"the cost is {cost(code, weights)}", [1, 2, 3, 3], Fraction(7, 8))

Markup is ignored: `$`, backticks, `**`, line breaks, and commas between thousands. A LaTeX
`\frac{7}{8}` reads as `7/8`. A small number is found almost anywhere, so put it in its phrase.
"""

import ast
import re
from functools import cache
from pathlib import Path

import nbformat

LECTURES = Path(__file__).parents[1] / "notebooks/lectures"
PROBLEM = re.compile(
    r"\*\*Problem (\d+\.\d+)\.\*\*(.+)<details><summary>Solution</summary>\n\n(.+)</details>\s*",
    re.DOTALL,
)


@cache
def cells_of(lecture):
    [path] = LECTURES.glob(f"{lecture:02}_*.ipynb")
    return nbformat.read(path, as_version=4).cells


def from_lecture(number, **names):
    """Define a lecture's functions, given the names that they use, and run nothing else."""
    for cell in (cell for cell in cells_of(number) if cell.cell_type == "code"):
        functions = [n for n in ast.parse(cell.source).body if isinstance(n, ast.FunctionDef)]
        undecorated = [function for function in functions if not function.decorator_list]
        exec(compile(ast.Module(undecorated, []), f"lecture {number}", "exec"), names)
    return names


def lecture_says(number, *values):
    """Assert that a lecture's prose holds each value. A tuple is found as a row of a table."""
    prose = (cell.source for cell in cells_of(number) if cell.cell_type == "markdown")
    rows = [f"| {' | '.join(map(str, v))} |" if isinstance(v, tuple) else v for v in values]
    assert_contains(" ".join(prose), rows)


def problems(lecture):
    """Return {"4.2": (question, solution), ...} for the lecture with this number."""
    matches = (PROBLEM.fullmatch(cell.source) for cell in cells_of(lecture))
    return {match[1]: (match[2], match[3]) for match in matches if match}


def question_says(number, *givens):
    """Assert that the question states each of the inputs that a test computes from."""
    assert_contains(problems(int(number.split(".")[0]))[number][0], givens)


def solution_says(number, *answers):
    """Assert that the solution holds each answer: a string, int, Fraction, or list of these.

    A list is found as `1, 2, 3`. Round a float yourself, as in `f"{entropy:.3f}"`.
    """
    assert_contains(problems(int(number.split(".")[0]))[number][1], answers)


def assert_contains(text, values):
    assert values, "there is nothing to look for"
    text = without_markup(text)
    for value in values:
        wanted = ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        wanted = without_markup(wanted)
        assert wanted, "an empty answer is found in any text"
        # It must not be part of a longer word or number: 12 is not in 112, 1.12, 12.5 or 12/5.
        before = r"(?<!\w)(?<!\d[./])(?<![ (]-)" if wanted[0].isalnum() else ""
        after = r"(?!\w|[./]\d)" if wanted[-1].isalnum() else ""
        assert re.search(before + re.escape(wanted) + after, text), f"{wanted!r} is not in: {text}"


def without_markup(text):
    text = re.sub(r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2", text)
    text = re.sub(r"[$`]|\*\*", "", text).replace("{,}", ",").replace("−", "-")
    return " ".join(re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", text).split())
