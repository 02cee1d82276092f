"""Ask what a top-level statement defines, imports, reads and changes."""

import ast
from collections.abc import Iterator

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)


def _outside_definitions(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but it does not go inside a function or a class."""
    stack = [node]
    while stack:
        yield (node := stack.pop())
        if not isinstance(node, DEFINITIONS):
            stack += ast.iter_child_nodes(node)


def names_defined(statement: ast.stmt) -> set[str]:
    """The names that a statement gives a value of its own, by `def`, `class` or `=`."""
    names = set()
    for node in _outside_definitions(statement):
        if isinstance(node, DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def names_imported(statement: ast.stmt) -> set[str]:
    """The names that a statement binds by `import`; `*` stands for any."""
    aliases = (node for node in _outside_definitions(statement) if isinstance(node, ast.alias))
    return {alias.asname or alias.name.partition(".")[0] for alias in aliases}


def modules_imported(statement: ast.stmt) -> set[str]:
    """The top-level modules that a statement imports, even inside its functions."""
    names = []
    for node in ast.walk(statement):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names.append(node.module or "")
    return {name.partition(".")[0] for name in names}


def imports_huffkit(statement: ast.stmt) -> bool:
    """Whether a statement is `from huffkit import ...`, or the like for one of its modules."""
    return isinstance(statement, ast.ImportFrom) and modules_imported(statement) == {"huffkit"}


def names_read(node: ast.AST) -> set[str]:
    """The names that some code looks up, even inside its functions."""
    names = (name for name in ast.walk(node) if isinstance(name, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Load)}


def names_changed(statement: ast.stmt) -> set[str]:
    """The names whose objects a statement may alter: `a.b = 1`, `a[0] = 1`, `a.add(1)`."""
    names = set()
    for node in _outside_definitions(statement):
        match node:
            case (
                ast.Attribute(target, ctx=ast.Store())
                | ast.Subscript(target, ctx=ast.Store())
                | ast.Expr(ast.Call(ast.Attribute(target)))
                | ast.Call(ast.Name("setattr"), [target, *_])
            ):
                names |= names_read(target)
    return names


def functions_in(statement: ast.stmt) -> dict[str, ast.FunctionDef | ast.AsyncFunctionDef]:
    """A function, or each method of a class, under its dotted name."""
    if isinstance(statement, ast.ClassDef):
        methods = (node for node in statement.body if isinstance(node, FUNCTIONS))
        return {f"{statement.name}.{method.name}": method for method in methods}
    return {statement.name: statement} if isinstance(statement, FUNCTIONS) else {}


def has_answer(functions: set[str], answer: str) -> bool:
    """Whether these dotted names include an answer: a function, a method, or a class's methods."""
    return any(name == answer or name.startswith(f"{answer}.") for name in functions)


def checks_part(statement: ast.stmt, assignment: str, part: str) -> bool:
    """Whether a statement calls `check` on this part, or on the whole of its assignment."""
    for node in _outside_definitions(statement):
        match node:
            case ast.Call(ast.Name("check") | ast.Attribute(attr="check"), arguments, keywords):
                named = [each.value for each in keywords if each.arg != "seed"]
                texts = {e.value for e in [*arguments, *named] if isinstance(e, ast.Constant)}
                if assignment in texts and texts <= {assignment, part, None}:
                    return True
    return False
