"""Tell a person when points may have been lost to something other than a wrong answer.

The student's own Python may be newer than the grader's, and have files and packages that were not
handed in. Each flag here follows from facts that were recorded while the file was read or run.
"""

from collections.abc import Iterator

from huffkit.course.checking.assignment import Part
from huffkit.course.checking.marking import Result
from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.newer_python import THIS_PYTHON
from huffkit.course.grading.read.program import Program
from huffkit.course.grading.run.job import Raised
from huffkit.course.grading.run.runner import Record

Doubt = tuple[str, str]  # a flag and a sentence


def explained(part: Part, program: Program, record: Record) -> Result:
    """A part's result. If the cause of a failure is outside the answer, the feedback says that."""
    result = record.results[part.name]
    if why := _not_run(part, program, record) or _outside_cause(part, program, record):
        headline = "could not be checked in full" if result["points"] else "no points"
        feedback = f"{part.name}: {headline}\n  {why}"
        return Result(**{**result, "status": "failed", "feedback": feedback})
    return result


def doubts(parts: list[Part], program: Program, record: Record) -> Iterator[Doubt]:
    """What a person should look at, in the parts that did not pass."""
    lost = [part for part in parts if record.results[part.name]["status"] != "passed"]
    for part in lost:
        if _not_run(part, program, record):
            yield (
                "not-run",
                f"{part.answer} is in {program.not_run[part.answer]}, so it was not run.",
            )
        if how := record.stops.get(part.name):
            yield "stopped", f"The code for {part.name} {how}. It may pass without the limits."
        result = record.results[part.name]
        if result["points"] < round(part.points * program.shown.get(part.name, 0), 2) - 0.01:
            yield (
                "saw-more",
                f"The notebook's saved output shows more checks of {part.name} passed.",
            )
        for raised in [each for each in record.raised[part.name] if each.check][:1]:
            what = f"The check {raised.check} of {part.name} raised {raised.text}"
            yield "check-error", f"{what}. Either the answer's result or the check is at fault."
    for error in record.syntax_errors if lost else []:
        if error.needs:
            advice = f"The line may be right: mark this again with Python {error.needs} or later."
            yield "newer-python", f"{error.description}. {advice}"
        else:
            yield "syntax-error", f"The syntax error in {error.where} may have cost points."
    errors = [error for part in lost for error in _errors(part, program, record)]
    if any(record.results[part.name]["status"] == "failed" for part in lost):
        for file in _missing_files(errors, program, record):
            yield "missing-file", f"The code opens {file}, which was not found."
    if errors:
        yield from _about_errors(errors, record)


def _missing_files(errors: list[Raised], program: Program, record: Record) -> list[str]:
    """The files that an answer opens, or with which a statement would have set what one reads."""
    read = {name for each in program.statements if each.written for name in each.reads}
    read -= {error.undefined for error in errors}  # those give `failed-statement`
    for statement, error in record.failed.items():
        if read & (statement.binds | syntax.names_changed(statement.node)):
            errors = [*errors, error]
    return [error.missing_file for error in errors if error.missing_file]


def _about_errors(errors: list[Raised], record: Record) -> Iterator[Doubt]:
    """What was missing from the grader's Python, given that checks ended in these exceptions."""
    has_other_error = any(not (error.undefined or error.syntax_error) for error in errors)
    for name in sorted(record.given_modules) if has_other_error else []:
        yield (
            "missing-module",
            f"{name}.py was not handed in, so huffkit's own {name} was used. "
            "If the missing file was different, that may have cost points.",
        )
    for error in [*record.failed.values(), *errors]:
        if error.missing_module.partition(".")[0] not in ("", "google"):  # Colab's is never needed
            yield "missing-module", f"{error.missing_module} is used, but was not found."
        if error.missing_standard:
            advice = "If a newer Python has that name, mark this again with it."
            yield "newer-python", f"Python {THIS_PYTHON} gave {error.text}. {advice}"
    undefined = {error.undefined for error in errors}
    for statement, error in record.failed.items():
        is_told = error.missing_module or error.missing_standard or error.syntax_error
        if (names := ", ".join(sorted(statement.binds & undefined))) and not is_told:
            yield "failed-statement", f"An answer needs {names}, but {statement.where} failed."
        undefined -= statement.binds


def _errors(part: Part, program: Program, record: Record) -> list[Raised]:
    """What a part's checks raised. An answer whose definition failed counts as undefined."""
    name = part.answer.partition(".")[0]
    has_failed = any(name in statement.binds for statement in record.failed)
    if has_failed and record.results[part.name]["status"] == "not attempted":
        is_written = syntax.has_answer(program.written, part.answer)
        if is_written or name in program.names(syntax.names_imported):
            return [Raised("", undefined=name)]
    return record.raised.get(part.name, [])


def _not_run(part: Part, program: Program, record: Record) -> str:
    """Say so if the answer is written where it does not run. It is not "not attempted" then."""
    if part.answer in program.not_run and record.results[part.name]["status"] == "not attempted":
        return f"Your answer is in {program.not_run[part.answer]}, so it was not run."
    return ""


def _outside_cause(part: Part, program: Program, record: Record) -> str:
    """The cause of a part's first exception, where the usual hint would blame a right line."""
    too_new = [each for each in record.syntax_errors if each.needs]
    for error in _errors(part, program, record)[:1]:
        for statement, cause in record.failed.items():
            if error.undefined in statement.binds:
                return (
                    f"{error.undefined} is not defined, as {statement.where} failed: {cause.text}"
                )
        for each in too_new:
            if error.undefined or error.syntax_error == each.summary:
                return f"{each.description}. Ask your instructor to mark this again."
    return ""
