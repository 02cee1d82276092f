"""Edits within one line. In a question, {} stands for the text that the edit replaces."""

import ast
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, pairwise

from huffkit.course.checking.feedback.locate.function_text import Edit, FunctionText
from huffkit.course.checking.feedback.source import names_read

# Each question, with groups of tokens that are mistaken for one another.
MIXED_UP = {
    "Is {} the comparison that you need?": ["< <= > >= == !=", "is ==", "in ==", "== in"],
    "Is {} the operator that you need?": ["+ - * // /", "// %", "* ** ^", "<< >>", "| &"],
    "Is {} the word that you need?": ["and or", "break continue", "if while elif"],
    "`=` replaces a value, and `+=` adds to it. Is {} the one that you need?": ["= += -= *= |="],
    "Is {} the function that you need?": [
        "min max",
        "any all",
        "sum len",
        "list sorted set",
        "int round floor ceil",
        "log log2",
        "append extend",
        "add update",
        "keys values items",
        "ljust rjust",
        "find rfind",
        "pop popleft",
        "startswith endswith",
        "getLeftChild getRightChild",
        "setLeftChild setRightChild",
        "getWeight getSymbols",
        "in_degree out_degree",
        "predecessors successors",
        "product permutations combinations",
    ],
    "Is {} the value that you need?": [
        "True False",
        "'0' '1' 0 1",
        '"0" "1"',
        "'big' 'little'",
        '"big" "little"',
    ],
}

# Each question, with what may be missing round a value. X stands for the value.
MISSING_STEPS = {
    "This is {} itself, and not a copy. What happens if a later line changes it?": ["X.copy()"],
    "{} is a dict. Do you need its keys, its values or both?": ["X.values()", "X.items()"],
    "Does {} have the sign that you need?": ["(-(X))", "abs(X)"],
    "Do you need {} itself here, or its length?": ["len(X)"],
    "Is {} of the type that you need?": ["int(X)", "str(X)", "[X]", "{X}", "list(X)", "tuple(X)"],
    "Do you need all of {} here, or one of its items?": ["X[0]", "X[1]", "X[-1]"],
    "Does {} always have as many digits as you need?": ["X.zfill(8)", "X.zfill(16)"],
    "Is {} in the order that you need?": ["X[::-1]", "sorted(X)", "sorted(X)[::-1]"],
    "Should an item that repeats in {} count more than once?": ["set(X)"],
    "Should {} be rounded, and if so, which way?": ["int(-(-(X) // 1))"],
    "Can {} fall below 0 here, and what happens if it does?": ["max(0, X)"],
}
NOT_DATA = ast.Slice | ast.Lambda | ast.Starred
NOT_NUMBERS = ast.Compare | ast.BoolOp | ast.List | ast.Tuple | ast.Set | ast.Dict | ast.JoinedStr


def mixed_up_tokens(f: FunctionText) -> Iterator[Edit]:
    """`<` for `<=`, `min` for `max`, `=` for `+=`."""
    tokens = f.tokens()
    for question, groups in MIXED_UP.items():
        for token, spans in tokens.items():
            others = [each for group in groups if token in group.split() for each in group.split()]
            for other in (each for each in dict.fromkeys(others) if each != token):
                yield from (Edit(span, other, question) for span in spans)
                for a, b in combinations(spans, 2) if len(spans) <= 4 else ():
                    text = other + f.text((a[1], b[0])) + other
                    again = f"{question} The same fault comes again, on line {f.line_at(b[0])}."
                    yield Edit((a[0], b[1]), text, again, a)


def off_by_one(f: FunctionText) -> Iterator[Edit]:
    """`range(n)` for `range(n + 1)`, or 0 for infinity."""
    for node in _values(f):
        match node, f.parent[node]:
            case ast.Constant(int(number)), _ if not isinstance(number, bool):
                for other in (number + 1, number - 1):
                    yield Edit(f.span(node), f"({other})", "Is {} the number that you need?")
            case _ if _may_be_number(node) and not isinstance(f.parent[node], ast.BinOp):
                for sign in "+-":
                    yield Edit(
                        f.span(node),
                        f"(({f.text(node)}) {sign} 1)",
                        "Is {} exactly right, or is it wrong by 1?",
                    )


def wrong_variables(f: FunctionText) -> Iterator[Edit]:
    """`i` for `j`, or `self.low` for `self.high`."""
    uses = [node for node in f.nodes if isinstance(node, ast.Name | ast.Attribute)]
    for node in uses:
        if (name := f.text(node)) in (names := variables(f)):
            for other in names:
                if other != name:
                    yield Edit(f.span(node), other, "Is {} the variable that you need here?")


def wrong_order(f: FunctionText) -> Iterator[Edit]:
    """`a - b` for `b - a`, or `bits += bit` for `bits = bit + bits`."""
    question = "Are the parts of {} in the right order?"
    for node in f.nodes:
        pairs: list[tuple[ast.expr, ast.expr]] = []
        match node:
            case ast.AugAssign(target, ast.Add(), value):
                text = f"{f.text(target)} = ({f.text(value)}) + {f.text(target)}"
                yield Edit(f.span(node), text, "This line adds at the end. Is that the right end?")
            case ast.BinOp(a, _, b) | ast.Compare(a, _, [b]) | ast.IfExp(_, a, b):
                pairs = [(a, b)]
            case ast.Call(ast.Attribute(a, "startswith" | "endswith"), [b]):
                pairs = [(a, b)]
            case ast.Call(_, items) | ast.Tuple(items) | ast.List(items):
                pairs = [*pairwise(items), *zip(items, items[2:], strict=False)]
            case ast.DictComp(a, b) | ast.Assign([ast.Subscript(_, a)], b):
                pairs = [(a, b)]
        for a, b in pairs:
            (start, a_end), (b_start, end) = f.span(a), f.span(b)
            text = f"({f.text(b)}){f.text((a_end, b_start))}({f.text(a)})"
            yield Edit((start, end), text, question, f.span(node))


def missing_brackets(f: FunctionText) -> Iterator[Edit]:
    """`a / b * c` for `a / (b * c)`, or `a + b / 2` for `(a + b) / 2`."""
    question = "Which part of {} does Python calculate first? Brackets can change that."
    for node in f.nodes:
        if isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp):
            spans = [f.span(each) for each in _operands(node)]
            for i, (start, _) in enumerate(spans):
                for _, end in spans[i + 1 :]:
                    yield Edit((start, end), f"({f.text((start, end))})", question, f.span(node))
            if isinstance(node, ast.BinOp):
                for side in (node.left, node.right):
                    yield Edit((f.span(side)[0] - 1, f.span(side)[1] + 1), f.text(side), question)


def needless_pieces(f: FunctionText) -> Iterator[Edit]:
    """`a + b` for `a`, `not done` for `done`, or `sorted(items)` for `items`."""
    question = "Does {} belong here?"
    for node in f.nodes:
        pieces: list[ast.expr] = []
        match node:
            case ast.Call(ast.Name("range")):
                continue  # with fewer arguments, those that are left mean something else
            case ast.Call(ast.Attribute(owner) | (ast.Name() as owner), arguments, keywords):
                pieces = [*arguments[:1], owner]
                given = [f.span(each) for each in [*arguments, *keywords]]
                for (_, end), span in pairwise(given):
                    yield Edit((end, span[1]), "", question, span)
                if len(given) == 1:
                    yield Edit(given[0], "", question)
            case ast.BinOp(left, _, right) | ast.IfExp(_, left, right):
                pieces = [left, right]
            case ast.BoolOp(_, values):
                pieces = values
            case ast.UnaryOp(_, value) | ast.Subscript(value) | ast.List([value]):
                pieces = [value]
        for piece in pieces:
            (start, end), (kept_start, kept_end) = f.span(node), f.span(piece)
            dropped = f.text((start, kept_start)) + "..." + f.text((kept_end, end))
            asked = question.replace(
                "{}", f"`{dropped.removeprefix('...').removesuffix('...').strip()}`"
            )
            yield Edit((start, end), f"({f.text(piece)})", asked)


def wrong_forms(f: FunctionText) -> Iterator[Edit]:
    """Slips that each belong to one kind of statement or call, such as `pop()` for `pop(0)`."""
    for node in f.nodes:
        match node:
            case ast.If(test) | ast.While(test) | ast.IfExp(test):
                question = "When should {} be true, and what should happen then?"
                yield Edit(f.span(test), f"not ({f.text(test)})", question)
            case ast.Call(ast.Attribute(_, "pop"), []):
                question = "{} takes the last item. Is that the one that you need?"
                yield Edit(f.span(node), f"{f.text(node)[:-1]}0)", question)
            case ast.Call(ast.Name("sorted") | ast.Attribute(_, "sort")):
                comma = ", " if node.args or node.keywords else ""
                question = "This sorts from the lowest to the highest. Is that the order you need?"
                yield Edit(f.span(node), f"{f.text(node)[:-1]}{comma}reverse=True)", question)
            case ast.Call(ast.Name("range"), [end]):
                yield Edit(f.span(node), f"range(1, {f.text(end)})", "Should {} start at 0?")
            case ast.Constant(int()) if not isinstance(f.parent[node], ast.BinOp | ast.Subscript):
                for other in ("float('inf')", "-float('inf')"):
                    yield Edit(f.span(node), other, "Is {} a safe value to start from?")
            case ast.Compare(part, [ast.In()], [whole]):
                question = (
                    "`in` also finds a match in the middle or at the end. Is that what you need?"
                )
                yield Edit(f.span(node), f"({f.text(whole)}).startswith({f.text(part)})", question)
            case ast.Assign([ast.Subscript(table, key)], value):
                question = "This line replaces any earlier value for the same key. Should it?"
                text = f"{f.text(table)}.get(({f.text(key)}), 0) + ({f.text(value)})"
                yield Edit(f.span(value), text, question, f.span(node))
            case ast.For(iter=ast.Name() as items) | ast.comprehension(iter=ast.Name() as items):
                question = "A loop over the dict {} gives its keys. Are those what you need?"
                yield Edit(f.span(items), f"{items.id}.values()", question)
            case ast.Expr(ast.Call() as call):
                question = "The result of this call is not kept. What should happen to it?"
                for use in ["return", *(f"{name} =" for name in variables(f))]:
                    yield Edit(f.span(call), f"{use} {f.text(call)}", question)
            case ast.AugAssign(_, ast.Add(), value):
                question = "`+=` on a list adds each item or character of {} separately. Should it?"
                yield Edit(f.span(value), f"[{f.text(value)}]", question)


def missing_steps(f: FunctionText) -> Iterator[Edit]:
    """`items` for `sorted(items)`, or `a - b` for `abs(a - b)`."""
    for question, templates in MISSING_STEPS.items():
        for node in _values(f):
            if not isinstance(node, ast.Constant | NOT_NUMBERS):
                for template in templates:
                    yield Edit(f.span(node), template.replace("X", f"({f.text(node)})"), question)


def missing_terms(f: FunctionText) -> Iterator[Edit]:
    """`x` for `start + x`, `x` for `weight * x`, or `0` for `start`."""
    for node in f.nodes:
        match node:
            case ast.Call(ast.Name("range"), [*start, end]) if len(start) < 2:
                ends = f"{f.text(start[0]) if start else 0}, {f.text(end)}"
                for step in [*variables(f), "8"]:
                    yield Edit(
                        f.span(node), f"range({ends}, {step})", "Should {} go in steps of 1?"
                    )
    for node in _values(f):
        text = f.text(node)
        if isinstance(f.parent[node], ast.Call) and text in variables(f):
            yield Edit(f.span(node), f"not {text}", "Should {} be passed on unchanged?")
        for name in variables(f) if _may_be_number(node) else ():
            if isinstance(node, ast.Constant):
                yield Edit(
                    f.span(node), name, "{} is a fixed value. Should it depend on a variable?"
                )
            yield from _with_term(f, node, name, "Which other variable should be part of {}?")


def forgotten_variables(f: FunctionText) -> Iterator[Edit]:
    """`x` for `start + x`, where `start` is calculated and never used."""
    read = names_read(f.node)
    for name in (each for each in variables(f) if each not in read and "." not in each):
        for node in filter(_may_be_number, _values(f)):
            yield Edit(f.span(node), name, f"Nothing uses `{name}`. Is {{}} the right value here?")
            yield from _with_term(f, node, name, f"Nothing uses `{name}`. Is it missing from {{}}?")


def _with_term(f: FunctionText, node: ast.expr, name: str, question: str) -> Iterator[Edit]:
    """The ways to combine a value with one more variable."""
    text = f"({f.text(node)})"
    terms = [*(f"{name} {sign} {text}" for sign in "+*-"), f"{text} - {name}", f"{text} + {name}"]
    for new in () if isinstance(f.parent[node], ast.BinOp) else terms:
        yield Edit(f.span(node), f"({new})", question)


@lru_cache(maxsize=8)
def variables(f: FunctionText) -> list[str]:
    """The parameters, local variables and attributes of `self`."""
    found = [each.arg for each in ast.walk(f.node) if isinstance(each, ast.arg)]
    for node in f.nodes:
        match node:
            case ast.Name(name, ast.Store()):
                found.append(name)
            case ast.Attribute(ast.Name("self")) if getattr(f.parent[node], "func", 0) is not node:
                found.append(f.text(node))
    return [name for name in dict.fromkeys(found) if name not in ("self", "cls", "_")]


def _values(f: FunctionText) -> Iterator[ast.expr]:
    """Every expression whose value is used as data."""
    for node in f.nodes:
        parent = f.parent.get(node)
        is_assigned = isinstance(getattr(node, "ctx", None), ast.Store)
        if isinstance(node, ast.expr) and not is_assigned and not isinstance(node, NOT_DATA):
            is_owner = isinstance(parent, ast.Attribute | ast.Expr)
            if not is_owner and getattr(parent, "func", None) is not node:
                yield node


def _may_be_number(node: ast.expr) -> bool:
    return not isinstance(node, NOT_NUMBERS | ast.ListComp | ast.GeneratorExp | ast.DictComp)


def _operands(node: ast.AST) -> list[ast.expr]:
    """The values in a chain of operators, such as a, b and c in `a + b * c`."""
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp):
        return [each for child in ast.iter_child_nodes(node) for each in _operands(child)]
    return [node] if isinstance(node, ast.expr) else []
