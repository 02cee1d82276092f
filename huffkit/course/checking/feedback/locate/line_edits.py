"""Edits within one line. In a question, <it> stands for the text that the edit replaces."""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from functools import wraps
from itertools import combinations, pairwise
from numbers import Real
from typing import Any

from huffkit.course.checking.feedback.locate.function_text import Edit, FunctionText, Kind
from huffkit.course.checking.feedback.source import names_in

# Each question, with groups of tokens that are mistaken for one another.
MIXED_UP = {
    "Is <it> the comparison that you need?": ["< <= > >= == !=", "is ==", "in ==", "== in"],
    "Is <it> the operator that you need?": ["+ - * // /", "// %", "* ** ^", "<< >>", "| &"],
    "Is <it> the word that you need?": ["and or", "break continue", "if while elif"],
    "`=` replaces a value, and `+=` adds to it. Is <it> the one that you need?": ["= +="],
    "Is <it> the way in which this value should change?": ["= += -= *= |="],
    "Is <it> the function that you need?": [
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
    "Is <it> the value that you need?": [
        "True False",
        "'0' '1' 0 1",
        '"0" "1"',
        "'big' 'little'",
        '"big" "little"',
    ],
}

# What may be missing round a value X: the type that X must have, the question, and the edits.
MISSING_STEPS: list[tuple[Any, str, list[str]]] = [
    (list | dict | set, "This is <it> itself. Should it be a copy?", ["X.copy()"]),
    (Mapping, "Do you need the keys of <it>, its values or both?", ["X.values()", "X.items()"]),
    (Real, "Does <it> have the sign that you need?", ["(-X)", "abs(X)"]),
    (Sized, "Do you need <it> itself here, or its length?", ["len(X)"]),
    (str, "<it> is a string. Do you need a number here?", ["int(X)"]),
    (Real, "<it> is a number. Do you need a string or a whole number here?", ["str(X)", "int(X)"]),
    (Iterable, "Should <it> be turned into a list first?", ["list(X)"]),
    (Iterable, "Should <it> be turned into a tuple first?", ["tuple(X)"]),
    (object, "<it> is one item. Do you need a list or a set that holds it?", ["[X]", "{X}"]),
    (Sequence, "Do you need all of <it>, or one of its items?", ["X[0]", "X[1]", "X[-1]"]),
    (str, "Does <it> always have as many digits as you need?", ["X.zfill(8)", "X.zfill(16)"]),
    (
        Iterable,
        "Are the items of <it> in the order that you need?",
        ["X[::-1]", "sorted(X)", "sorted(X)[::-1]"],
    ),
    (Iterable, "Should an item that repeats in <it> count more than once?", ["set(X)"]),
    (Real, "Should <it> be rounded, and if so, which way?", ["int(-(-X // 1))"]),
    (Real, "Can <it> fall below 0 here, and what happens if it does?", ["max(0, X)"]),
]
NOT_DATA = ast.Slice | ast.Lambda | ast.Starred


def also_twice(kind: Kind) -> Kind:
    """After a kind's edits, give each that fits two places in both: a slip is often repeated."""

    @wraps(kind)
    def edits(f: FunctionText) -> Iterator[Edit]:
        alike = defaultdict(list)
        for edit in kind(f):
            alike[f.text(edit.span), edit.text].append(edit)
            yield edit
        for group in (sorted(each) for each in alike.values() if len(each) <= 4):
            for a, b in (pair for pair in combinations(group, 2) if pair[0].span < pair[1].span):
                text = a.text + f.text((a.span[1], b.span[0])) + b.text
                first, second = f.line_at(a.span[0]), f.line_at(b.span[0])
                where = "later in this line" if first == second else f"on line {second}"
                again = f"{a.question} The same question applies {where}."
                yield Edit((a.span[0], b.span[1]), text, again, a.marked or a.span)

    return edits


@also_twice
def mixed_up_tokens(f: FunctionText) -> Iterator[Edit]:
    """`<` for `<=`, `min` for `max`, `=` for `+=`."""
    tokens = f.tokens()
    for question, groups in MIXED_UP.items():
        for token, spans in tokens.items():
            others = [each for group in groups if token in group.split() for each in group.split()]
            for other in (each for each in dict.fromkeys(others) if each != token):
                yield from (Edit(span, other, question) for span in spans)


@also_twice
def off_by_one(f: FunctionText) -> Iterator[Edit]:
    """`range(n)` for `range(n + 1)`."""
    for node in _values(f):
        if isinstance(node, ast.Constant):
            question = "Is <it> the number that you need?"
        elif isinstance(f.parent[node], ast.BinOp):
            continue
        else:
            question = "Do you need 1 more than <it> here, or 1 less?"
        for sign in "+-" if f.may_be(node, int) else "":
            yield Edit(f.span(node), f"(({f.text(node)}) {sign} 1)", question)


def wrong_variables(f: FunctionText, alike: bool = True) -> Iterator[Edit]:
    """`i` for `j`, or `self.low` for `self.high`. A `for` loop keeps the name of its variable."""
    loops = [each.target for each in f.nodes if isinstance(each, ast.For | ast.comprehension)]
    kept = {inner for target in loops for inner in ast.walk(target)}
    uses = [n for n in f.nodes_run if isinstance(n, ast.Name | ast.Attribute) and n not in kept]
    for node in sorted(uses, key=lambda each: isinstance(each.ctx, ast.Store)):
        for other in f.variables if (name := f.text(node)) in f.variables else ():
            if other != name and f.alike(name, other) == alike:
                yield Edit(f.span(node), other, "Is <it> the variable that you need here?")


def wrong_variable_twice(f: FunctionText) -> Iterator[Edit]:
    """`widths[top]` for `widths[node]`, in both of the places where it stands."""
    texts = Counter(f.text(node) for node in f.nodes_run if isinstance(node, ast.Subscript))
    spans = [
        f.span(n) for n in f.nodes_run if isinstance(n, ast.Subscript) and texts[f.text(n)] == 2
    ]

    def inside_those(f: FunctionText) -> Iterator[Edit]:
        return (e for e in wrong_variables(f) if any(a < e.span[0] < b for a, b in spans))

    return also_twice(inside_those)(f)


def variables_of_another_type(f: FunctionText) -> Iterator[Edit]:
    """`weights` for `weight`."""
    return wrong_variables(f, alike=False)


def wrong_order(f: FunctionText) -> Iterator[Edit]:
    """`a - b` for `b - a`, or `bits += bit` for `bits = bit + bits`."""
    question = "Are the parts of <it> in the right order?"
    for node in f.nodes_run:
        pairs: list[tuple[ast.expr, ast.expr]] = []
        match node:
            case ast.AugAssign(target, ast.Add(), value):
                text = f"{f.text(target)} = ({f.text(value)}) + {f.text(target)}"
                yield Edit(f.span(node), text, "This line adds at the end. Is that the right end?")
            case ast.BoolOp(ast.And(), [first, *rest]):
                text = " and ".join(f"({f.text(each)})" for each in [*rest, first])
                yield Edit(
                    f.span(node), text, "`and` tests from left to right. Which test must be first?"
                )
            case ast.BinOp(ast.BinOp(top, ast.FloorDiv(), bottom), ast.Mult(), factor):
                text = f"({f.text(top)}) * ({f.text(factor)}) // ({f.text(bottom)})"
                yield Edit(
                    f.span(node), text, "`//` rounds down before `*` is done. Which must be first?"
                )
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
    question = (
        "Which part of <it> does Python calculate first? Round brackets, `( )`, can change that."
    )
    for node in f.nodes_run:
        if isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp):
            spans = [f.span(each) for each in _operands(node)]
            for i, (start, _) in enumerate(spans):
                for _, end in spans[i + 1 :]:
                    yield Edit((start, end), f"({f.text((start, end))})", question, f.span(node))
            if isinstance(node, ast.BinOp):
                for side in (node.left, node.right):
                    yield Edit((f.span(side)[0] - 1, f.span(side)[1] + 1), f.text(side), question)


@also_twice
def needless_pieces(f: FunctionText) -> Iterator[Edit]:
    """`a + b` for `a`, `not done` for `done`, or `sorted(items)` for `items`."""
    question = "Does <it> belong here?"
    for node in f.nodes_run:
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
            case ast.comprehension(_, items, [test]):
                yield Edit((f.span(items)[1], f.span(test)[1]), "", question, f.span(test))
            case ast.BinOp(left, _, right):
                pieces, (start, end) = [left, right], (f.span(left)[1], f.span(node)[1])
                marked = end - len(f.text((start, end)).lstrip()), end
                yield Edit((start, end), "", question, marked)
            case ast.IfExp(_, left, right):
                pieces = [left, right]
            case ast.BoolOp(_, values):
                pieces = values
            case ast.UnaryOp(_, value) | ast.Subscript(value) | ast.List([value]):
                pieces = [value]
        for piece in pieces:
            (start, end), (kept_start, kept_end) = f.span(node), f.span(piece)
            dropped = f.text((start, kept_start)) + "..." + f.text((kept_end, end))
            asked = question.replace(
                "<it>", f"`{dropped.removeprefix('...').removesuffix('...').strip()}`"
            )
            yield Edit((start, end), f"({f.text(piece)})", asked)


def wrong_forms(f: FunctionText) -> Iterator[Edit]:
    """Slips that each belong to one kind of statement or call, such as `pop()` for `pop(0)`."""
    for node in f.nodes_run:
        match node:
            case ast.If(test) | ast.While(test) | ast.IfExp(test):
                question = "When should <it> be true, and what should happen then?"
                yield Edit(f.span(test), f"not ({f.text(test)})", question)
            case ast.Name(name, ast.Load()) if f.types(name) == {bool}:
                yield Edit(f.span(node), f"(not {name})", "Do you need <it> here, or its opposite?")
            case ast.Call(ast.Attribute(_, "pop"), []):
                question = "<it> takes the last item. Is that the one that you need?"
                yield Edit(f.span(node), f"{f.text(node)[:-1]}0)", question)
            case ast.Call(ast.Name("sorted") | ast.Attribute(_, "sort")):
                comma = ", " if node.args or node.keywords else ""
                question = "This sorts from the lowest to the highest. Is that the order you need?"
                yield Edit(f.span(node), f"{f.text(node)[:-1]}{comma}reverse=True)", question)
            case ast.Call(ast.Name("range"), [end]):
                yield Edit(
                    f.span(node),
                    f"range(1, {f.text(end)})",
                    "<it> starts at 0. Is that where you need to start?",
                )
            case ast.Constant(int()) if not isinstance(f.parent[node], ast.BinOp | ast.Subscript):
                for other in ("float('inf')", "-float('inf')"):
                    yield Edit(f.span(node), other, "Is <it> a safe value to start from?")
            case ast.Compare(part, [ast.In()], [whole]):
                question = (
                    "`in` also finds a match in the middle or at the end. Is that what you need?"
                )
                yield Edit(f.span(node), f"({f.text(whole)}).startswith({f.text(part)})", question)
            case ast.Assign([ast.Name(name)], ast.BinOp(ast.Name(old), ast.Add(), more)) if (
                name == old
            ):
                question = "This makes a new list. Should it change the list that other code holds?"
                yield Edit(f.span(node), f"{name}.extend({f.text(more)})", question)
            case ast.Assign([ast.Subscript(table, key)], value):
                question = "This line replaces any earlier value for the same key. Is that right?"
                text = f"{f.text(table)}.get(({f.text(key)}), 0) + ({f.text(value)})"
                yield Edit(f.span(value), text, question, f.span(node))
            case ast.For(iter=ast.Name() as items) | ast.comprehension(iter=ast.Name() as items):
                question = "A loop over the dict <it> gives its keys. Are those what you need?"
                yield Edit(f.span(items), f"{items.id}.values()", question)
            case ast.Expr(ast.Call() as call):
                question = "The result of this call is not kept. What should happen to it?"
                for use in ["return", *(f"{name} =" for name in f.variables)]:
                    yield Edit(f.span(call), f"{use} {f.text(call)}", question)
            case ast.AugAssign(_, ast.Add(), value):
                question = (
                    "`+=` on a list adds each item or character of <it> separately. Is that right?"
                )
                yield Edit(f.span(value), f"[{f.text(value)}]", question)


def missing_steps(f: FunctionText) -> Iterator[Edit]:
    """`items` for `sorted(items)`, or `a - b` for `abs(a - b)`."""
    for kind, question, templates in MISSING_STEPS:
        for node in _values(f):
            if names_in(node) and f.may_be(node, kind):
                for template in templates:
                    yield Edit(f.span(node), template.replace("X", f"({f.text(node)})"), question)


def missing_terms(f: FunctionText, known: bool = True) -> Iterator[Edit]:
    """`x` for `start + x`, `x` for `weight * x`, or `0` for `start`."""
    for node in f.nodes_run:
        match node:
            case ast.Call(ast.Name("range"), [*start, end]) if len(start) < 2:
                ends = f"{f.text(start[0]) if start else 0}, {f.text(end)}"
                for step in [*(name for name in f.variables if f.may_be(name, int)), "8"]:
                    text = f"range({ends}, {step})"
                    yield Edit(f.span(node), text, "Should <it> go in steps of 1?")
    for node in (each for each in _values(f) if bool(f.types(each)) == known):
        for name in f.variables:
            if isinstance(node, ast.Constant) and f.alike(node, name):
                yield Edit(
                    f.span(node),
                    name,
                    "Is <it> right for every input, or do you need a variable here?",
                )
            yield from _with_term(
                f,
                node,
                name,
                "Should <it> be combined with another variable, such as by `+` or `-`?",
            )


def terms_of_unknown_type(f: FunctionText) -> Iterator[Edit]:
    """`missing_terms`, for the many values whose types we did not see."""
    return missing_terms(f, known=False)


def forgotten_variables(f: FunctionText) -> Iterator[Edit]:
    """`x` for `start + x`, where `start` is calculated and never used."""
    for name in (each for each in f.variables if each not in f.names_read and "." not in each):
        for node in (each for each in _values(f) if f.alike(each, name)):
            yield Edit(f.span(node), name, f"Nothing uses `{name}`. Is <it> the right value here?")
            yield from _with_term(f, node, name, f"Nothing uses `{name}`. Is it missing from <it>?")


def _with_term(f: FunctionText, node: ast.expr, name: str, question: str) -> Iterator[Edit]:
    """The ways to combine a value with one more variable."""
    forms, is_indexed = [], isinstance(f.parent[node], ast.Subscript)
    if f.may_be(node, Real) and f.may_be(name, Real):
        is_added = isinstance(f.parent[node], ast.AugAssign | ast.GeneratorExp)
        forms = ["X - N", "N + X", "N - X"]
        if is_added or name not in f.names_read:  # elsewhere a factor often just hides a fault
            forms.append("N * X")
    elif f.types(name) == {str} and f.alike(node, name) and not is_indexed:
        forms = ["N + X", "X + N"]
    for form in () if isinstance(f.parent[node], ast.BinOp) else forms:
        text = " ".join({"X": f"({f.text(node)})", "N": name}.get(w, w) for w in form.split())
        whole = f.parent[node] if isinstance(f.parent[node], ast.Compare) else node
        yield Edit(f.span(node), f"({text})", question, f.span(whole))


def _values(f: FunctionText) -> Iterator[ast.expr]:
    """Every expression whose value is used as data."""
    for node in f.nodes_run:
        parent = f.parent.get(node)
        is_assigned = isinstance(getattr(node, "ctx", None), ast.Store)
        if isinstance(node, ast.expr) and not is_assigned and not isinstance(node, NOT_DATA):
            is_owner = isinstance(parent, ast.Attribute | ast.Expr)
            if not is_owner and getattr(parent, "func", None) is not node:
                yield node


def _operands(node: ast.AST) -> list[ast.expr]:
    """The values in a chain of operators, such as a, b and c in `a + b * c`."""
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp):
        return [each for child in ast.iter_child_nodes(node) for each in _operands(child)]
    return [node] if isinstance(node, ast.expr) else []
