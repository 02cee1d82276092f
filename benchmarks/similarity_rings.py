"""False alarms, rings of copiers and the cost of the `similar` flag, in a large class.

    python benchmarks/similarity_rings.py [--rings 5] [--large 2000]

The class is similarity_class_100.zip: 100 separate solutions of huffman_trees by a language model.
No student's code is run.

1. False alarms are counted in the whole class, and in each tenth and each quarter of it.
2. A ring is one student of the class and copies of their work, each with its own random edits. It
   is planted in the class, one ring at a time. A member is "flagged" if listed with another member,
   and "in one group" if in the group that holds most of them. A "bystander" is an honest student
   who is put in that group too.
3. The search is timed on classes that double in size. In one, each student takes each answer from
   a random one of the 100, so that more and more code is usual. In the other, half of the class is
   one ring. Linear growth doubles the time, and quadratic growth multiplies it by 4.
"""

import argparse
import ast
import shutil
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

from similarity import groups, rows_in

from huffkit.course import load_assignment
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.run.supervisor import Limits

CLASS = Path(__file__).with_name("similarity_class_100.zip")
RINGS = [(2, 99), (9, 99), (30, 99), (150, 99), (15, 5)]  # members, and other students
EDITS = [1, 3]  # in each copy

GIVEN = {"__init__", "getRoot"}  # by the handout, so that an edit there would disguise nothing
MIRRORED = {ast.Lt: ">", ast.Gt: "<", ast.LtE: ">=", ast.GtE: "<=", ast.Eq: "==", ast.NotEq: "!="}


def rewritings(node: ast.AST) -> Iterator[str]:
    """Other ways to write this node, or its first line if it has a body."""
    text = ast.unparse
    match node:
        case ast.Compare(left, [operator], [right]) if type(operator) in MIRRORED:
            yield f"({text(right)}) {MIRRORED[type(operator)]} ({text(left)})"
        case ast.AugAssign(target, operator, value):
            yield f"{text(target)} = {text(ast.BinOp(target, operator, value))}"
        case ast.Return(ast.expr() as value):
            yield f"answer = {text(value)}\nreturn answer"
        case ast.Assign([target], value):
            yield f"value = {text(value)}\n{text(target)} = value"
        case ast.If(test, body, orelse) if orelse:
            yield text(ast.If(ast.UnaryOp(ast.Not(), test), orelse, body))
        case ast.For(target, values, body, orelse):
            listed = ast.Call(ast.Name("list"), [values], [])
            yield text(ast.For(target, listed, body, orelse, lineno=0))
        case ast.While(test, body, []):
            leave = ast.If(ast.UnaryOp(ast.Not(), test), [ast.Break()], [])
            yield text(ast.While(ast.Constant(True), [leave, *body], []))


class Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: str) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> ast.AST | list[ast.stmt]:
        if node is not self.old:
            return self.generic_visit(node)
        if isinstance(node, ast.expr):
            return ast.parse(self.new, mode="eval").body
        return ast.parse(self.new).body


def edited(code: str, edits: int, rng: Random) -> str:
    """The code after this many edits, each at a random place.

    Names and comments are left alone, since the comparison does not see them.
    """
    tree = ast.parse(code)
    for _ in range(edits):
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        nodes = [n for f in functions if f.name not in GIVEN for n in ast.walk(f)]
        rng.shuffle(nodes)
        next(Replace(node, new) for node in nodes for new in rewritings(node)).visit(tree)
    return ast.unparse(tree)


def copies(grader: Grader, original: Path, count: int, edits: int) -> list[Row]:
    code, rng = original.read_text(encoding="utf-8"), Random(f"{original.stem} {count} {edits}")
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(count):
            path = Path(scratch, f"copy_of_{original.stem}_{number}.py")
            path.write_text(edited(code, edits, rng), encoding="utf-8")
        return rows_in(Path(scratch), grader)


def false_alarms(grader: Grader, honest: list[Row]) -> None:
    print("| classes | students flagged | groups | largest group |\n|---|--:|--:|--:|")
    for count in (1, 4, 10):
        listed = [each for start in range(count) for each in groups(grader, honest[start::count])]
        flagged, largest = set[str]().union(*listed), max(map(len, listed), default=0)
        classes = f"{count} of {len(honest) // count}"
        print(f"| {classes} | {len(flagged)} of {len(honest)} | {len(listed)} | {largest} |")


def planted_rings(grader: Grader, honest: list[Row], folder: Path, trials: int) -> None:
    print("\n| ring | class | edits | flagged | in one group | rings found whole | bystanders |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    for size, others in RINGS:
        for edits in EDITS:
            found, flagged, bystanders = [], 0, 0
            for trial in range(trials):
                start = trial * len(honest) // trials
                author, *rest = honest[start:] + honest[:start]
                ring = [author, *copies(grader, folder / f"{author.name}.py", size - 1, edits)]
                names = {row.name for row in ring}
                listed = [g for g in groups(grader, ring + rest[:others]) if len(g & names) > 1]
                group = max(listed, key=lambda each: len(each & names), default=set[str]())
                found.append(len(group & names))
                flagged += len(names & set[str]().union(*listed))
                bystanders += len(group - names)
            shares = " | ".join(f"{count / size / trials:.0%}" for count in (flagged, sum(found)))
            figures = f"{shares} | {found.count(size)} of {trials}"
            print(f"| {size} | {size + others} | {edits} | {figures} | {bystanders} |", flush=True)


def mixed(honest: list[Row], count: int) -> list[Row]:
    """Students who take each answer from a random one of the class."""
    rng, rows = Random(0), []
    names = sorted({excerpt.name for row in honest for excerpt in row.excerpts})
    for number in range(count):
        excerpts = [e for name in names for e in rng.choice(honest).excerpts if e.name == name]
        grade = replace(honest[0].grade, submission=f"mixed_{number}")
        rows.append(replace(honest[0], grade=grade, place=grade.submission, excerpts=excerpts))
    return rows


def growth(grader: Grader, honest: list[Row], folder: Path, large: int) -> None:
    usual = mixed(honest, large)
    ring = copies(grader, folder / f"{honest[0].name}.py", large // 2, max(EDITS))
    print("\n| students | CPU seconds, no ring | with half in a ring |\n|--:|--:|--:|")
    for size in (large // 8, large // 4, large // 2, large):
        seconds = []
        for rows in (usual[:size], usual[: size // 2] + ring[: size // 2]):
            start = time.process_time()
            grader.compare(rows)
            seconds.append(time.process_time() - start)
        print(f"| {size} | {seconds[0]:.2f} | {seconds[1]:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rings", type=int, default=5, help="of each kind; 0 leaves them out")
    parser.add_argument("--large", type=int, default=2000, help="0 leaves out the timing")
    options = parser.parse_args()
    grader = Grader(Settings(load_assignment("huffman_trees"), 0, Limits()))
    with tempfile.TemporaryDirectory() as scratch:
        shutil.unpack_archive(CLASS, scratch)
        folder = Path(scratch, "huffman_trees")
        honest = rows_in(folder, grader)
        false_alarms(grader, honest)
        if options.rings:
            planted_rings(grader, honest, folder, options.rings)
        if options.large:
            growth(grader, honest, folder, options.large)


if __name__ == "__main__":
    main()
