"""The code of each answer, in a form that can be compared with other code.

A function becomes a list of tokens, one for each node of its syntax tree. Comments, docstrings,
layout and messages leave no token, and a name that its author chose becomes a number: how many
tokens back that name was last used. So renaming changes nothing.
"""

import ast
import builtins
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from textwrap import dedent

from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.program import Program

Function = ast.FunctionDef | ast.AsyncFunctionDef
NO_TOKEN = (ast.expr_context, ast.Expr, ast.arguments, ast.keyword)
NOT_COMPARED = {"decorator_list", "returns", "annotation", "type_params"}


@dataclass(frozen=True)
class Excerpt:
    """A function, followed by the helper functions that it uses."""

    name: str
    text: str  # as it was written
    tokens: str  # separated by spaces


def answers_in(
    program: Program, answers: Collection[str], marked_after: Mapping[str, int] | None = None
) -> list[Excerpt]:
    """An excerpt for each answer that is written, as it stood after so many statements."""
    last = _functions(program)
    is_answer = {name: any(syntax.has_answer({name}, a) for a in answers) for name in last}
    helpers = {name.rpartition(".")[2]: name for name in last if not is_answer[name]}
    excerpts = []
    for answer in answers:
        functions = last | _functions(program, (marked_after or {}).get(answer))
        names = [name for name in functions if syntax.has_answer({name}, answer)]
        for name in names:  # the list grows as helpers are found
            used = (helpers.get(word) for word in _words_in(functions[name][0]))
            names += [each for each in dict.fromkeys(used) if each and each not in names]
        if names:
            excerpts.append(_excerpt(answer, [functions[name] for name in names], helpers))
    return excerpts


def functions_in(program: Program) -> list[Excerpt]:
    """An excerpt for each function and method, without helpers."""
    functions = _functions(program)
    own = {name.rpartition(".")[2] for name in functions if name.rpartition(".")[2][0] == "_"}
    return [_excerpt(name, [function], own) for name, function in functions.items()]


def _functions(program: Program, end: int | None = None) -> dict[str, tuple[Function, str]]:
    """The last definition of each function that is not blank, and the code of its cell."""
    return {
        name: (function, program.cells.get(statement.cell, ""))
        for statement in program.statements[:end]
        for name, function in syntax.functions_in(statement.node).items()
        if name in statement.written
    }


def _words_in(function: Function) -> Iterator[str]:
    for node in ast.walk(function):
        if isinstance(node, ast.Name | ast.Attribute):
            yield node.id if isinstance(node, ast.Name) else node.attr


def _excerpt(name: str, functions: list[tuple[Function, str]], own: Collection[str]) -> Excerpt:
    texts, tokens = [], list[str]()
    for function, cell in functions:
        lines = cell.split("\n")[function.lineno - 1 : function.end_lineno]
        is_there = lines and f"def {function.name}" in lines[0]  # a repair may have moved it
        texts.append(dedent("\n".join(lines)) if is_there else ast.unparse(function))
        last_use: dict[str, int] = {}
        for token in _tokens(function, own):
            if token.startswith("$"):
                position = len(tokens)
                distance = position - last_use.get(token, position)
                last_use[token], token = position, str(distance)
            tokens.append(token)
    return Excerpt(name, "\n\n".join(texts), " ".join(tokens))


def _tokens(function: Function, own: Collection[str]) -> Iterator[str]:
    """A token for each node of the body, parents first. A chosen name begins with `$`."""
    stack: list[ast.AST] = [*reversed(function.body)]
    called = {node.func for node in ast.walk(function) if isinstance(node, ast.Call)}
    while stack:
        match node := stack.pop():
            case ast.Expr(ast.Constant()) | ast.Expr(ast.Call(ast.Name("print"))) | ast.Pass():
                continue
            case ast.Raise() | ast.JoinedStr():
                yield type(node).__name__
                continue
            case ast.Name(name):
                yield name if node in called and hasattr(builtins, name) else f"${name}"
            case ast.arg(name):
                yield f"${name}"
            case ast.Attribute(attr=name):
                yield f".{name}" if node in called and name not in own else f"$.{name}"
            case ast.Constant(value):
                yield "text" if len(ascii(value)) > 12 else f"={ascii(value)}".replace(" ", "_")
            case ast.AnnAssign():
                yield "Assign"
            case _ if not isinstance(node, NO_TOKEN):
                yield type(node).__name__
        fields = (value for name, value in ast.iter_fields(node) if name not in NOT_COMPARED)
        children = (
            child for each in fields for child in (each if isinstance(each, list) else [each])
        )
        stack += reversed([child for child in children if isinstance(child, ast.AST)])
