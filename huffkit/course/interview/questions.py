"""Choose a small call of a student's function, and ask three questions about it.

This runs in the grader's worker, as soon as the part has passed. It returns plain data.
"""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random
from textwrap import dedent
from types import CodeType
from typing import Any, TypedDict

from huffkit.course.checking.assignment import Namespace, Part
from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import AnswerRunner, CaseRun
from huffkit.course.checking.cases import samples
from huffkit.course.checking.feedback.source import source_of
from huffkit.course.checking.isolation import isolated_io
from huffkit.course.interview.audit import Audit
from huffkit.course.interview.notation import Picture, Unsuitable, written
from huffkit.course.interview.trace import Place, Step, Trace

# What fits on one page, and can be followed in five minutes.
FEWEST_STEPS, GOOD_STEPS, MOST_STEPS = 4, 16, 40  # statements that run
MOST_LINES, MOST_NODES, LONGEST_INPUT, LONGEST_ANSWER = 35, 9, 240, 80
PAGE_WIDTH, TREE_LINES = 80, 12  # in characters, and the height of a picture in lines
STEP_LIMIT = 150  # the grader's steps, which also count the passes of a comprehension
DRAWS, CASES, CALLS = 60, 10, 3  # for each check: the draws, the smallest of them, and their calls
MOST_CALLS = 60  # that are tried for one part
SIMPLE = (ast.Assign, ast.AugAssign, ast.Expr, ast.Return, ast.Break, ast.Continue)
REPEATING = (ast.comprehension, ast.Lambda)


class Sheet(TypedDict):
    """A call, three questions on it, and their answers. Lines are numbered from 1 as in `code`."""

    function: str
    code: list[str]
    inputs: dict[str, str]
    is_drawn: bool  # or else the inputs are a check's edge case, which other students may get too
    given: dict[str, str]  # the global values that the code reads
    pictures: list[Picture]
    variable: dict[str, Any]  # just before `line` runs for the `turn`th time, `name` is `value`
    count: dict[str, int]  # `line` runs this many `times`
    result: str
    result_pictures: list[Picture]
    lines_run: list[int]


def merits(sheet: Sheet) -> tuple[bool, bool, bool]:
    """A sort key: a sheet has a line that repeats, an input of its own, and enough steps."""
    return sheet["count"]["times"] > 1, sheet["is_drawn"], len(sheet["lines_run"]) >= GOOD_STEPS


def sheet_for(part: Part, namespace: Namespace, seed: str) -> Sheet | str:
    """A sheet on the student's answer to this part, or the commonest reason why there is none."""
    rng, sheets, reasons = Random(f"{seed}/{part.name}"), [], Counter[str]()
    with isolated_io(namespace) as output:
        runner = AnswerRunner(part, namespace, output)
        for call, is_drawn in islice(_calls(part, runner, rng), MOST_CALLS):
            try:
                sheets.append(_sheet(call, is_drawn, runner, rng))
            except Unsuitable as why:
                reasons[str(why)] += 1
            except Exception:  # the student's objects may do anything when copied or looked at
                reasons["could not be traced"] += 1
            if sheets and all(merits(sheets[-1])):
                break
    if sheets:
        return max(sheets, key=lambda sheet: (merits(sheet), len(sheet["lines_run"])))
    return max(reasons, key=reasons.__getitem__, default="has no small input")


def _calls(part: Part, runner: AnswerRunner, rng: Random) -> Iterator[tuple[Call, bool]]:
    """The calls that the part's checks make on small cases, and whether each case was drawn."""
    cases = []
    for check in (each for each in part.checks if each.shrink):  # the others are slow
        found = samples(replace(check, draws=DRAWS if check.draws > 9 else 1), str(rng.random()))
        cases += [(check, sample) for sample in found[:CASES] if sample.size <= LONGEST_INPUT]
    rng.shuffle(cases)
    for check, sample in sorted(cases, key=lambda case: not case[1].tape):
        if (run := CaseRun(check, sample.case, runner)).run() is None:
            made = [c for c in run.calls if not c.refusal and runner.method in ("", c.name)]
            for call in rng.sample(made, min(CALLS, len(made))):
                yield call, bool(sample.tape)


def _sheet(call: Call, is_drawn: bool, runner: AnswerRunner, rng: Random) -> Sheet:
    """Trace a call, see that a person could do the same, and choose the questions."""
    trace = Trace(call, runner, STEP_LIMIT)
    if not FEWEST_STEPS <= len(trace.steps) <= MOST_STEPS:
        raise Unsuitable(f"takes too {'few' if len(trace.steps) < FEWEST_STEPS else 'many'} steps")
    code, numbers = _listing(trace.codes)
    with (audit := Audit()).watching(trace.codes):
        again = Trace(call, runner, 100 * STEP_LIMIT, audit.is_in_order)
    if audit.problem or not audit.is_in_order(again.result):
        raise Unsuitable(audit.problem or "returns a heap")
    result_pictures: list[Picture] = []
    result = written(trace.result, result_pictures)
    if result != written(again.result) or not _agree(trace.steps, again.steps):
        raise Unsuitable("does something else each time")
    inputs, pictures = trace.inputs or {}, trace.pictures + audit.pictures
    nodes = max(sum(map(len, each)) for each in (pictures, result_pictures))
    size = sum(map(len, [*inputs.values(), *audit.given.values()]))
    if nodes > MOST_NODES or size > LONGEST_INPUT or len(result) > LONGEST_ANSWER:
        raise Unsuitable("has no small input")
    height = sum(1 + len(line) // PAGE_WIDTH for line in code) + size // PAGE_WIDTH
    if height + (TREE_LINES if pictures else 0) > MOST_LINES:
        raise Unsuitable("is too long for a sheet")
    if trace.result is None:
        raise Unsuitable("returns nothing")
    lines = {numbers[place] for place in trace.statements if _is_one_step(place, trace)}
    steps = [(numbers[step.place], step.variables) for step in again.steps]
    variable = _variable_question(steps, lines, [*inputs.values(), result], rng)
    return Sheet(
        function=trace.codes[0].co_name,
        code=code,
        inputs=inputs,
        is_drawn=is_drawn,
        given=audit.given,
        pictures=pictures,
        variable=variable,
        count=_count_question([line for line, _ in steps], lines, variable["line"], rng),
        result=result,
        result_pictures=result_pictures,
        lines_run=[line for line, _ in steps],
    )


def _agree(steps: list[Step], others: list[Step]) -> bool:
    """Whether two runs took the same steps, with the same values where both recorded them."""
    return len(steps) == len(others) and all(
        one.place == other.place and other.variables.items() <= one.variables.items()
        for one, other in zip(steps, others, strict=True)
    )


def _listing(codes: list[CodeType]) -> tuple[list[str], dict[Place, int]]:
    """The lines of the functions that ran, without docstrings, and each line's number."""
    outermost = [code for code in codes if "<" not in code.co_qualname]
    lines: list[str] = []
    numbers: dict[Place, int] = {}
    for code in outermost:
        function = (source := source_of(code)).function_of(code)
        if not function or (code.co_name.startswith("__") and code.co_name != "__init__"):
            raise Unsuitable("could not be traced")  # Python decides how often it calls `__lt__`
        span = range(code.co_firstlineno, (function.end_lineno or 0) + 1)
        text = dedent("\n".join(source.text.split("\n")[span.start - 1 : span.stop - 1]))
        docstring, first = range(0), function.body[0]
        if ast.get_docstring(function) and first.lineno > function.lineno:
            docstring = range(first.lineno, (first.end_lineno or 0) + 1)
        for number, line in zip(span, text.split("\n"), strict=True):
            if line.strip() and number not in docstring:
                lines.append(line.expandtabs(4).rstrip())
                numbers[code.co_filename, number] = len(lines)
    if any((code.co_filename, code.co_firstlineno) not in numbers for code in codes):
        raise Unsuitable("uses a function that was made before the call")
    return lines, numbers


def _is_one_step(place: Place, trace: Trace) -> bool:
    """Whether a line is one simple statement, so that all agree on how often it runs."""
    statement = trace.statements[place]
    source = source_of(next(each for each in trace.codes if each.co_filename == place[0]))
    before = source.text.split("\n")[place[1] - 1].encode()[: statement.col_offset]
    is_alone = sum(isinstance(each, ast.stmt) for each in source.on_line[place[1]]) == 1
    repeats = any(isinstance(each, REPEATING) for each in ast.walk(statement))
    is_simple = isinstance(statement, SIMPLE) and statement.end_lineno == statement.lineno
    return is_simple and before.isspace() and is_alone and not repeats


def _variable_question(
    steps: list[tuple[int, dict[str, str]]], lines: set[int], known: list[str], rng: Random
) -> dict[str, Any]:
    """A variable at some step. One that has changed often is best, and none of the `known`."""
    turns, held, choices = Counter[int](), defaultdict[str, set[str]](set), []
    for line, variables in steps:
        turns[line] += 1
        for name, value in variables.items():
            held[name].add(value)
            is_new = value not in known and len(value) <= LONGEST_ANSWER
            if line in lines and is_new and name != "_":
                question = {"line": line, "turn": turns[line], "name": name, "value": value}
                choices.append((min(3, len(held[name])), question))
    if not choices:
        raise Unsuitable("has no variable to ask about")
    most = max(changes for changes, _ in choices)
    return rng.choice([question for changes, question in choices if changes == most])


def _count_question(run: list[int], lines: set[int], used: int, rng: Random) -> dict[str, int]:
    """A line and how often it runs. Best is one that repeats, but not on every pass of a loop."""
    counts = Counter(line for line in run if line in lines)

    def rank(line: int) -> tuple[bool, bool, bool]:
        return counts[line] > 1, counts[line] < max(counts.values()), line != used

    line = max(rng.sample(sorted(counts), len(counts)), key=rank)
    return {"line": line, "times": counts[line]}
