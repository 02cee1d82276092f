"""Find which of a student's files answer the assignment, by the names that they define."""

import ast
import re
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

from huffkit.course.checking.catalogue import assignment_names
from huffkit.course.checking.written import find_answer
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.plain import MOST_DRAFTS
from huffkit.course.grading.collect.students import Submission
from huffkit.course.grading.collect.uploads import Upload, on_disk, opened
from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.program import Program, read_program
from huffkit.course.grading.read.repairs.included import with_notebooks_included
from huffkit.course.grading.read.repairs.statements import repaired
from huffkit.course.grading.read.repairs.text_cells import answers_not_run, run_text_cells
from huffkit.course.grading.read.source import read_source
from huffkit.errors import HuffkitError

KIT_FOLDERS = ("huffkit", "tests", "tools", "benchmarks")
CHECK_CALL = re.compile(r"""\bcheck\(\s*["'](\w+)["']""")


@dataclass(frozen=True)
class Work:
    """What the `read` stage makes of one submission."""

    name: str
    programs: list[Program]  # repaired and ready to run, the most complete first
    drafts: list[str]  # the path of every file that holds answers, even if it will not be run
    files: list[Upload]  # all that the programs may open or import
    problems: list[str]  # why files that may hold answers could not be read
    written: dict[str, dict[str, str | None]]  # for each written part, what each file answers

    def written_answers(self, graded: str) -> dict[str, str | None]:
        """Each written part's answer: the graded file's, or else the only one in the others."""
        answers = {}
        for name, found in self.written.items():
            others = {*found.values()} - {"", None} or {*found.values()} - {None}
            answers[name] = found.get(graded) or (others.pop() if len(others) == 1 else None)
        return answers


class AnswerFinder:
    """Reads submissions for one assignment."""

    def __init__(self, handout: Handout) -> None:
        self._handout, path = handout, handout.blank_notebook
        self._assignments = {handout.name, *assignment_names()}
        self.blank = read_program(on_disk(path, path.name)) if path else None
        self._blank_text = "\n".join(self.blank.prose.values()) if self.blank else ""
        self._given_code = _function_dumps(self.blank) if self.blank else {}

    def read(self, submission: Submission, name: str) -> Work:
        """Open a submission's zips, parse its files, and repair those that are worth running."""
        files, refusals = opened(submission.uploads)
        programs, errors = self._programs_in(files, [*submission.helpers, *files])
        begun = [program for program in programs if self._count_written(program)] or programs[:1]
        included = {file for program in programs for file in program.included}
        if programs:
            doubtful = [file for file in errors if file not in included]
            errors = {file: errors[file] for file in doubtful if self._may_hold_answers(file)}
        drafts = [program for program in begun if program.upload not in included]
        distinct = {tuple(program.cells.values()): program for program in reversed(drafts)}
        return Work(
            name,
            [self._repaired(program) for program in begun[:MOST_DRAFTS]],
            [str(program.upload.path) for program in reversed(distinct.values())],
            [*(file for file in submission.helpers if file.path.suffix != ".ipynb"), *files],
            [*refusals, *errors.values()],
            self._written_in([program.upload for program in programs]),
        )

    def _written_in(self, files: list[Upload]) -> dict[str, dict[str, str | None]]:
        names = self._handout.written
        cells = {str(file.path): read_source(file).in_order for file in files if names}
        return {name: {path: find_answer(cells[path], name) for path in cells} for name in names}

    def _programs_in(
        self, uploads: list[Upload], beside: list[Upload]
    ) -> tuple[list[Program], dict[Upload, str]]:
        """The files to grade, the most complete first, and what is wrong with the others."""
        handout, own = self._handout, _without_huffkit(uploads)
        code = [
            file
            for file in own
            if (file.is_code and not handout.is_other_assignment(file))
            or handout.is_defined_in(file)
        ]
        programs, errors = [], {}
        for upload in code or [file for file in own if file.is_code] or own:
            try:
                programs.append(self._parse(upload, beside))
            except HuffkitError as error:
                errors[upload] = str(error)
        defining = [program for program in programs if self._defined_in(program)]
        return sorted(defining or programs, key=self._rank, reverse=True), errors

    def _parse(self, upload: Upload, beside: list[Upload]) -> Program:
        """A file's program. It is an error if the file is not for this assignment."""
        handout, name = self._handout, upload.path.name
        program = with_notebooks_included(read_program(upload), beside)
        has_code = any(map(str.strip, program.cells.values()))
        if not (has_code or any("def " in text for text in program.prose.values())):
            raise HuffkitError(f"{name} is empty: it holds no code")
        is_another = program.title in self._other_titles
        if not is_another:
            program = run_text_cells(program, handout.answers, self._blank_text)
        calls = CHECK_CALL.findall("\n".join(program.cells.values()))
        checked = [called for called in calls if called in self._assignments]
        defined = self._defined_in(program)
        if handout.name in checked or len(defined) == len(handout.globals):
            return program
        if checked or is_another:
            other = f"for {checked[0]}" if checked else f'"{program.title}"'
            raise HuffkitError(f"{name} is {other}, not {handout.name}")
        if not (defined or program.names(syntax.names_imported) & {*handout.globals, "*"}):
            causes = [*program.notes, *map("it is in {}".format, self._not_run(program).values())]
            cause = f" ({causes[0]})" if causes else ""
            raise HuffkitError(f"{name} does not define {' or '.join(handout.globals)}{cause}")
        return program

    def _repaired(self, program: Program) -> Program:
        program = replace(program, not_run=self._not_run(program))
        return repaired(program, self._handout.answers, self.blank)

    def _not_run(self, program: Program) -> dict[str, str]:
        return answers_not_run(program, self._handout.answers, self._blank_text)

    @cached_property
    def _other_titles(self) -> set[str]:
        notebooks = self._handout.other_notebooks.values()
        return {_title_of(path, path.stat().st_mtime_ns) for path in notebooks} - {""}

    def _defined_in(self, program: Program) -> set[str]:
        """The names asked for that a program defines, even in code that has a syntax error."""
        code = "\n".join(program.cells.values())
        headers = re.findall(r"^(?:def|class)\s+(\w+)", code, re.MULTILINE)
        return {*headers, *program.names(syntax.names_defined)} & {*self._handout.globals}

    def _count_written(self, program: Program) -> int:
        """How many answers are no longer blank. Methods that the handout gives do not count."""
        own = program.written
        if own & self._given_code.keys():
            own -= {name for name, _ in _function_dumps(program).items() & self._given_code.items()}
        return sum(syntax.has_answer(own, answer) for answer in self._handout.answers)

    def _rank(self, program: Program) -> tuple[int, int, bool, int]:
        """A sort key: more answers, more that were not run, the handout's name, fewer folders."""
        upload, written = program.upload, self._count_written(program)
        not_run = 0 if written else len(self._not_run(program))
        return written, not_run, self._handout.has_usual_name(upload), -len(upload.path.parts)

    def _may_hold_answers(self, file: Upload) -> bool:
        """Whether a file that could not be read is likely to be the one with the answers."""
        if self._handout.is_other_assignment(file):
            return False
        is_top_notebook = len(file.path.parts) == 1 and file.path.suffix == ".ipynb"
        return is_top_notebook or self._handout.has_usual_name(file)


@cache
def _title_of(notebook: Path, version: int) -> str:
    """A notebook's title. Lectures are large, so each is read again only if it has changed."""
    return read_source(on_disk(notebook, notebook.name)).title


def _function_dumps(program: Program) -> dict[str, str]:
    """The syntax tree of each function that is not blank, as text, by its dotted name."""
    return {
        name: ast.dump(function)
        for statement in program.statements
        for name, function in syntax.functions_in(statement.node).items()
        if name in statement.written
    }


def _without_huffkit(uploads: list[Upload]) -> list[Upload]:
    """Leave out the library, tests and masters of any clone of huffkit among the files."""
    paths = [upload.path for upload in uploads]
    homes = [path.parents[1] for path in paths if path.parts[-2:] == ("huffkit", "__init__.py")]
    kit = {home / folder for home in homes for folder in KIT_FOLDERS}
    kit |= {path.parent for path in paths if path.parts[-3:-1] == ("notebooks", "solutions")}
    return [upload for upload in uploads if kit.isdisjoint(upload.path.parents)]
