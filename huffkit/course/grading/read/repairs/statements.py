"""Repairs that drop, move, change or add whole top-level statements."""

import ast
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import replace
from typing import TypeGuard

from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.program import Program, Statement
from huffkit.course.grading.read.repairs.magics import file_run_by

IMPORTS = (ast.Import, ast.ImportFrom)


def repaired(program: Program, answers: Collection[str], handout: Program | None) -> Program:
    """The program without the slips that would cost several parts at once.

    `answers` are the functions and `Class.method` names that the parts ask for, and `handout` is
    the blank notebook, if the assignment has one.
    """
    program = _keep_answers(_drop_blank_copies(program), answers)
    program = replace(program, statements=list(_with_single_imports(program.statements)))
    return _restore_imports(program, answers, handout) if handout else program


def _drop_blank_copies(program: Program) -> Program:
    """Leave out each statement that would only replace an earlier answer with a blank."""
    copies, written, assigned = [], set[str](), set[str]()
    for statement in program.statements:
        blank = syntax.functions_in(statement.node).keys() - statement.written
        if blank & written and statement.written <= written:
            copies.append(statement)
        elif not _is_placeholder(statement.node):
            written |= statement.written
            assigned |= statement.binds
        elif statement.binds & assigned:
            copies.append(statement)
    notes = [f"{each.where}: left out, as it is a blank copy of an answer." for each in copies]
    kept = [statement for statement in program.statements if statement not in copies]
    return replace(program, statements=kept, notes=program.notes + notes)


def _is_placeholder(node: ast.stmt) -> bool:
    """Whether a statement is `name = ...` or `name = ""`, as in a blank notebook."""
    match node:
        case ast.Assign(value=ast.Constant(value)) | ast.AnnAssign(value=ast.Constant(value)):
            return value is ... or value == ""
    return False


def _keep_answers(program: Program, answers: Collection[str]) -> Program:
    """Stop a later import from huffkit, or a class begun again, from removing written answers."""
    statements, notes, written = list[Statement](), list(program.notes), set[str]()
    for each in program.statements:
        begun = {answer.partition(".")[0] for answer in written}
        if begun and each.binds & {*begun, "*"} and syntax.imports_huffkit(each.node):
            notes.append(f"{each.where}: run first, lest huffkit's code take your answer's place.")
            statements.insert(0, each)
            continue
        if _drops_methods(each.node, written):
            notes.append(f"{each.where}: run with @in_parts, to keep the earlier methods.")
            each = Statement(_with_in_parts(each.node), each.cell)
        statements.append(each)
        written |= each.written.intersection(answers)
    return replace(program, statements=statements, notes=notes)


def _drops_methods(statement: ast.stmt, methods: set[str]) -> TypeGuard[ast.ClassDef]:
    """Whether a statement starts a class again, without some of these `Class.method` names."""
    if not isinstance(statement, ast.ClassDef) or statement.decorator_list:
        return False
    lacking = methods - syntax.functions_in(statement).keys()
    is_plain = all(ast.unparse(base) == "object" for base in statement.bases)
    return is_plain and any(name.startswith(f"{statement.name}.") for name in lacking)


def _with_in_parts(definition: ast.ClassDef) -> ast.ClassDef:
    """A copy of a class's definition that adds to the earlier class of its name."""
    decorated = copy(definition)
    decorator = ast.parse("__import__('huffkit.course').course.in_parts", mode="eval")
    decorated.decorator_list = [ast.increment_lineno(decorator, definition.lineno - 1).body]
    return decorated


def _restore_imports(program: Program, answers: Collection[str], handout: Program) -> Program:
    """Put back each import of the blank notebook that the student has deleted and still uses."""
    bound = {name for statement in program.statements for name in statement.binds}
    taken = bound | {answer.partition(".")[0] for answer in answers}
    used = {name for statement in program.statements for name in statement.reads}
    given = (Statement(each.node, "the handout") for each in handout.statements)
    imports = _with_single_imports(each for each in given if isinstance(each.node, IMPORTS))
    restored = [each for each in imports if each.binds & (used - taken)]
    if not (program.is_notebook and restored):
        return program
    names = ", ".join(sorted(name for each in restored for name in each.binds))
    notes = [] if "*" in bound else [f"The imports of {names} were missing, and were put back."]
    return replace(program, statements=restored + program.statements, notes=notes + program.notes)


def _with_single_imports(statements: Iterable[Statement]) -> Iterator[Statement]:
    """Split each import of several names, so that one which is missing does not lose the others."""
    for statement in statements:
        if isinstance(statement.node, IMPORTS) and len(statement.node.names) > 1:
            for name in statement.node.names:
                single = copy(statement.node)
                single.names = [name]
                yield Statement(single, statement.cell)
        else:
            yield statement


def needed_for(answers: Collection[str], statements: list[Statement]) -> list[Statement]:
    """The statements on which the answers can depend. The student's own tests are left out.

    Every definition, constant and `%run` is needed. So is any statement that binds or changes a
    name which a needed statement binds or reads.
    """
    definitions = (each for each in statements if _only_defines(each))
    names = {*answers, "*", "sys"}.union(*(each.binds for each in definitions))
    touches = {each: each.binds | syntax.names_changed(each.node) for each in statements}
    needed = {each for each in statements if file_run_by(each.node)}
    while more := {each for each in statements if touches[each] & names} - needed:
        needed |= more
        names.update(*(each.reads for each in more))
    return [statement for statement in statements if statement in needed]


def _only_defines(statement: Statement) -> bool:
    is_constant = isinstance(statement.node, ast.Assign) and not statement.reads
    return is_constant or isinstance(statement.node, syntax.DEFINITIONS)
