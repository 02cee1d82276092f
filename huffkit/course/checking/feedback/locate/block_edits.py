"""Edits of whole lines: indent, move, remove or add one."""

import ast
import re
from collections.abc import Iterator
from itertools import pairwise
from textwrap import dedent, indent

from huffkit.course.checking.feedback.locate.function_text import Edit, FunctionText
from huffkit.course.checking.feedback.source import names_in

LOOPS = ast.For | ast.While
UPDATES = {bool: [" = not {}"], int: [" += 1", " -= 1", " *= 2"], list: [".pop()"]}


def wrong_indents(f: FunctionText) -> Iterator[Edit]:
    """Lines that belong after a loop or an `if` but are inside it, or the other way round."""
    for owner, block in _blocks(f):
        for i, statement in enumerate(block):
            marked = f.span(statement)
            if (
                isinstance(owner, LOOPS | ast.If)
                and i > 0
                and block[-1].end_lineno == owner.end_lineno
            ):
                span = f.lines_span(statement, block[-1])
                question = f"This line is inside {_name(owner)}. Does it belong outside?"
                yield Edit(span, _indented(f, f.text(span), like=owner), question, marked)
            before = block[i - 1] if i > 0 else None
            while isinstance(before, LOOPS | ast.If):
                question = f"This line is outside {_name(before)}. Does it belong inside?"
                before = (before.orelse or before.body)[-1]
                for last in block[i:]:
                    span = f.lines_span(statement, last)
                    yield Edit(span, _indented(f, f.text(span), like=before), question, marked)


def wrong_places(f: FunctionText) -> Iterator[Edit]:
    """A statement that comes too early or too late, or on the wrong side of a loop's first line."""
    for owner, block in _blocks(f):
        for i, statement in enumerate(block):
            for other in block[i + 1 :]:
                question = f"This line runs before line {other.lineno}. Is that the right order?"
                yield _moved(f, statement, f.lines_span(other)[1], other, question)
                if isinstance(other, LOOPS):
                    question = f"This line is before {_name(other)}. Does it belong inside?"
                    first = other.body[0]
                    yield _moved(f, statement, f.lines_span(first)[0], first, question)
            for other in block[: max(i - 1, 0)]:
                question = f"This line runs after line {other.lineno}. Is that the right order?"
                yield _moved(f, statement, f.lines_span(other)[0], other, question)
            if isinstance(owner, LOOPS | ast.If) and len(block) > 1:
                question = f"This line is inside {_name(owner)}. Does it belong outside?"
                for offset in f.lines_span(owner):
                    yield _moved(f, statement, offset, owner, question)


def needless_lines(f: FunctionText) -> Iterator[Edit]:
    """A statement, or a test round some statements, that should not be there."""
    for statement in (each for each in f.nodes_run if isinstance(each, ast.stmt)):
        yield Edit(f.span(statement), "pass", "What is this line for? Does it belong here?")
        if isinstance(statement, ast.If):
            question = "Is this condition needed, or should the lines below it always run?"
            yield Edit(f.span(statement.test), "True", question)


def kept_too_long(f: FunctionText) -> Iterator[Edit]:
    """`path += bit` in a loop over children, where only the next line should see that bit."""
    for owner, block in _blocks(f):
        for change, use in pairwise(block) if isinstance(owner, ast.For) else ():
            match change:
                case ast.AugAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]):
                    if name in _starting_values(f, before=owner):
                        start, end = f.lines_span(change, use)
                        save = _indented(f, f"_saved = {name}\n", change)
                        restore = _indented(f, f"{name} = _saved\n", change)
                        question = (
                            f"The next repeat of {_name(owner)} starts from this new `{name}`. "
                            "Should each repeat start from the same value instead?"
                        )
                        text = save + f.text((start, end)) + restore
                        yield Edit((start, end), text, question, f.span(change))


def missing_lines(f: FunctionText) -> Iterator[Edit]:
    """A variable that a loop never moves on, starts again or adds to, or a missing `break`."""
    for owner, block in _blocks(f):
        if not (loops := _loops_round(f, owner)):
            continue
        last = block[-2] if len(block) > 1 and _leaves(block[-1]) else block[-1]
        start, end = f.lines_span(block[0])[0], f.lines_span(last)[1]
        in_loop = [name for name in f.variables if name in _words(loops[-1])]
        for name, first_value in _starting_values(f, before=loops[0]).items():
            if name not in in_loop or _changes(block, name):
                continue
            question = f"A line is missing inside {_name(owner)}. What should happen to `{name}`?"
            resets = [first_value, *(["False", "True"] if f.may_be(name, bool) else [])]
            lines = [(end, name + each) for each in _updates(f, name, in_loop)]
            lines += [(at, f"{name} = {value}") for at in (end, start) for value in resets]
            for at, line in lines:
                yield Edit((at, at), _indented(f, f"{line}\n", last), question, f.span(owner))
        question = f"After this line has run, should {_name(loops[0])} go on?"
        yield Edit((end, end), _indented(f, "break\n", last), question, f.span(last))
        if isinstance(owner, ast.If) and not owner.orelse:
            question = f"When this test is false, should {_name(loops[0])} go on?"
            text = _indented(f, "else: break\n", owner)
            yield Edit((f.lines_span(owner)[1],) * 2, text, question, f.span(owner.test))


def _updates(f: FunctionText, name: str, others: list[str]) -> Iterator[str]:
    """What can follow the name in a statement that changes it, such as " += 1"."""
    for kind, endings in UPDATES.items():
        yield from (each.format(name) for each in endings if f.may_be(name, kind))
    for other in (each for each in others if each != name):
        if f.alike(name, other):
            yield from (f" = {other}", f" += {other}")
        for kind, method in ((set, "add"), (list, "append")):
            if f.may_be(name, kind):
                yield f".{method}({other})"


def _starting_values(f: FunctionText, before: ast.stmt) -> dict[str, str]:
    """Each variable that gets a value before this statement, with the text of its first one."""
    found = dict.fromkeys((each.arg for each in f.node.args.args), "0")
    for statement in reversed(f.statements):
        match statement:
            case ast.Assign([ast.Name(name)], value) if statement.lineno < before.lineno:
                found[name] = f.text(value)
            case ast.Assign([ast.Tuple() as names]) | ast.For(names) if (
                statement.lineno < before.lineno
            ):
                found |= dict.fromkeys(names_in(names), "0")
    return found


def _changes(block: list[ast.stmt], name: str) -> bool:
    """Does one of these statements assign to the variable?"""
    targets = [each for line in block for each in getattr(line, "targets", ())]
    return any(name in names_in(each) for each in targets if not isinstance(each, ast.Subscript))


def _words(node: ast.AST) -> list[str]:
    return re.findall(r"(?:self\.)?\w+", ast.unparse(node))


def _blocks(f: FunctionText) -> Iterator[tuple[ast.stmt, list[ast.stmt]]]:
    """Each list of statements, after the statement that holds it."""
    for owner in [f.node, *f.statements]:
        for field in ("body", "orelse"):
            if block := [each for each in getattr(owner, field, ()) if each in f.statements]:
                yield owner, block


def _loops_round(f: FunctionText, node: ast.AST) -> list[ast.stmt]:
    """The loops that hold this node in its function, innermost first. It may be one itself."""
    if isinstance(node, ast.FunctionDef):
        return []
    return ([node] if isinstance(node, LOOPS) else []) + _loops_round(f, f.parent[node])


def _leaves(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Return | ast.Raise | ast.Break | ast.Continue)


def _name(statement: ast.stmt) -> str:
    """Name a statement that holds others: "the loop on line 3"."""
    kind = "loop" if isinstance(statement, LOOPS) else f"`{type(statement).__name__.lower()}`"
    return f"the {kind} on line {statement.lineno}"


def _moved(f: FunctionText, statement: ast.stmt, to: int, like: ast.stmt, question: str) -> Edit:
    """Move a statement to the offset `to`, and indent it like another."""
    start, end = f.lines_span(statement)
    text = _indented(f, f.text((start, end)), like)
    if to <= start:
        return Edit((to, end), text + f.text((to, start)), question, f.span(statement))
    return Edit((start, to), f.text((end, to)) + text, question, f.span(statement))


def _indented(f: FunctionText, text: str, like: ast.stmt) -> str:
    """These lines, indented as far as that statement is."""
    line = f.lines[like.lineno - 1]
    return indent(dedent(text), line[: len(line) - len(line.lstrip())])
