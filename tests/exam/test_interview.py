"""`huffkit interview`. Each key is worked out again from its sheet alone, with no tracing."""

import linecache
import re
from ast import literal_eval
from textwrap import indent

import pytest
from bs4 import BeautifulSoup
from handing_in import IMPORTS, METHODS, NOTEBOOK, decode_that, lay_out, module, notebook

from huffkit import HuffmanTreeNode
from huffkit.course import Assignment
from huffkit.course.interview.questions import sheet_for

HEADER = "import heapq, math, random\nfrom functools import cache\nBONUS = 3\n\n\n"


def as_text(value):
    """A value in the sheets' notation. A node's own `repr` is that already."""
    if type(value).__name__ == "HuffmanTree":
        return f"<HuffmanTree with root = {value.root!r}>"
    return repr(value)


def tree_in(svg):
    """The root of a pictured tree. Its label lists each node before its left and right subtrees."""
    labels = iter(re.findall(r"(\{.*?\}) ([\d.]+)", svg["aria-label"]))

    def node():
        made = HuffmanTreeNode(*map(literal_eval, next(labels)))
        if len(made.getSymbols()) > 1:
            made.setLeftChild(node())
            made.setRightChild(node())
        return made

    return node()


def worked_out(code, values, function, line, turn, name, counted, roots=()):
    """Run a sheet's code, with a statement added above the two lines that it asks about."""
    held, counts, lines = [], [], list(code)
    for number in sorted({line, counted}, reverse=True):
        added = [f"held.append(as_text(locals().get({name!r})))"] * (number == line)
        added += ["counts.append(1)"] * (number == counted)
        lines.insert(number - 1, re.match(" *", lines[number - 1])[0] + "; ".join(added))
    names = {"held": held, "counts": counts, "as_text": as_text, "HuffmanTreeNode": HuffmanTreeNode}
    exec(HEADER.replace("BONUS = 3", ""), names)
    is_method = function in METHODS
    source = "\n".join(lines)
    exec("class HuffmanTree:\n" + indent(source, "    ") if is_method else source, names)

    def tree(root):
        made = object.__new__(names["HuffmanTree"])
        made.root = root
        return made

    def node(*fields):
        plain = HuffmanTreeNode(*fields)
        return next((root for root in roots if repr(root) == repr(plain)), plain)

    def read(text):
        text = re.sub(r"<HuffmanTree with root = (.*)>", r"tree(\1)", text)
        return eval(text, {"HTN": node, "tree": tree})

    inputs, given = ({key: read(text) for key, text in each.items()} for each in values)
    names |= given
    result = (getattr(names["HuffmanTree"], function) if is_method else names[function])(**inputs)
    return [held[turn - 1], str(len(counts)), as_text(result)]


def sheet_on(body, seed="1", edges=()):
    """What is made of a function `f` of a short list of small numbers, some of them equal."""
    source, names = HEADER + "def f(numbers):\n" + indent(body, "    ") + "\n", {}
    file = f"<answer {hash(body)}>"
    linecache.cache[file] = 0, None, source.splitlines(True), file
    exec(compile(source, file, "exec"), names)
    part = Assignment("sums").part("f", 1)

    @part.check("", edges=edges, draw=lambda rng: rng.sample(range(1, 10), rng.randint(2, 4)) + [5])
    def runs(f, numbers):
        f(numbers)

    return sheet_for(part, names, seed)


def loop_over(items, statement="out = out + [x]", first=""):
    return f"{first}\nout = []\nfor x in {items}:\n    {statement}\nreturn out"


SUITABLE = {
    "a branch": loop_over("numbers", "if x > 4:\n        out.append(x * BONUS)"),
    "a changed input": "n = 0\nwhile True:\n    n += numbers.pop()\n    if not numbers:\n"
    "        break\nreturn n",
    "recursion": "if not numbers:\n    return 0\nrest = f(numbers[1:])\nreturn rest + numbers[0]",
    "a cached helper": "@cache\ndef g(n):\n    half = n // 2\n    return n and g(half) + 1\n"
    + loop_over("numbers", "out.append(g(x))"),
    "a generator": "def g():\n    for n in numbers:\n        yield n + 1\n" + loop_over("g()"),
    "two statements on a line": loop_over(
        "numbers", "y = x; x += 1\n    if y: x = 0\n    out += [y]"
    ),
    "a comprehension": loop_over("numbers", "y = [x for _ in 'ab']\n    out += y"),
    "an exception": loop_over(
        "numbers",
        "try:\n        out += [8 // (x - 5)]\n    except ArithmeticError:\n        out += [0]",
    ),
    "a sorted set": loop_over("sorted(set(numbers))", "out.append(x in {5, 6})"),
    "a set of one": loop_over("numbers", "out.append(next(iter({x})))"),
    "a heap": "heapq.heapify(numbers)\n" + loop_over("range(3)", "out += [heapq.heappop(numbers)]"),
}


@pytest.mark.slow
@pytest.mark.parametrize("body", SUITABLE.values(), ids=SUITABLE)
def test_the_key_follows_from_the_sheet(body):
    sheets = [sheet_on(body, seed) for seed in "123"]
    assert len({str(sheet["inputs"]) for sheet in sheets}) > 1 and sheet_on(body) == sheets[0]
    for sheet in sheets:
        line, turn, name, value = sheet["variable"].values()
        counted, times = sheet["count"].values()
        values = sheet["inputs"], sheet["given"]
        found = worked_out(sheet["code"], values, "f", line, turn, name, counted)
        assert found == [value, str(times), sheet["result"]]
        assert not any(re.search(";|if .*: | for ", sheet["code"][n - 1]) for n in (line, counted))
        assert "heapq" not in body or name != "numbers" or len(literal_eval(value)) < 3


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        *(
            (loop_over(items, first="s = set(numbers)"), "order of a set")
            for items in (
                "s",
                "list(s | {0})",
                "[*s]",
                "[n for n in s]",
                "[s.pop(), 1]",
                "[next(iter(s)), 1]",
                "sorted(s, key=lambda n: n % 2)",
                "dict.fromkeys(s)",
                "map(list, [s, s])",
                "map(list, (s for _ in 'ab'))",
                "[f'{s}', 1]",
                "sorted([(1, s), (1, {0, 1})])",
            )
        ),
        (loop_over("[a, b]", first="a, b = {1, 2}"), "order of a set"),
        (loop_over("numbers", first="heapq.heapify(numbers)"), "or a heap"),
        (loop_over("numbers", "out += [id(x) > 0]"), "uses id"),
        (loop_over("numbers", "out += [random.random() < 2]"), "uses random"),
        (
            loop_over(
                "numbers", "out += [entropy({1: 1})]", "from huffkit.codes.measures import entropy"
            ),
            "uses entropy",
        ),
        (loop_over("numbers", "out += [math.log2(x) > 1]"), "needs a calculator"),
        (loop_over("numbers", "global BONUS; BONUS += 1\n    out += [BONUS]"), "something else"),
        (loop_over("range(99)"), "too many steps"),
        ("return sum(numbers)", "too few steps"),
    ],
)
def test_what_cannot_be_followed_by_hand_is_not_asked(body, reason, monkeypatch):
    monkeypatch.setattr("huffkit.course.interview.questions.MOST_CALLS", 2)
    assert reason in sheet_on(body)


@pytest.mark.slow
def test_a_class(tmp_path, huffkit_command):
    def only(*parts, **changed):
        methods = [(METHODS | changed)[part] for part in ("getRoot", *parts)]
        return notebook([IMPORTS, "class HuffmanTree:\n" + "\n".join(methods)])

    work = {
        "ada.ipynb": NOTEBOOK,
        "alan/HuffmanTree.py": module(),
        "grace.ipynb": only("decode", decode=decode_that("pass  # </code><script>x()</script>")),
        "edsger.ipynb": only("mergeTwoNodes", "fromListOfHuffmanTreeNodes"),
        "barbara.ipynb": only(),
        "david.ipynb": "{",
    }
    marks, out = tmp_path / "marks", tmp_path / "lab"
    lay_out(tmp_path / "work", work)
    huffkit_command("grade", "huffman_trees", tmp_path / "work", "--out", marks, "--seed", 1)
    (tmp_path / "work").rename(tmp_path / "gone")
    before = {path: path.read_bytes() for path in marks.rglob("*.*")}
    result = huffkit_command("interview", marks, "--out", out)
    assert "Wrote 4 sheets" in result.stdout, result.stderr
    assert "barbara: getRoot takes too few steps" in result.stdout
    assert {path: path.read_bytes() for path in marks.rglob("*.*")} == before
    sheets, keys = (
        BeautifulSoup((out / name).read_bytes(), "html.parser")
        for name in ("sheets.html", "keys.html")
    )
    assert "david: not graded" in keys.text and not sheets.select("script, .answer")
    for sheet, key in zip(sheets.select("section"), keys.select("section"), strict=True):
        assert sheet.h2 == key.h2
        values = [
            dict(line.text.split(" = ", 1) for line in sheet.select(kind))
            for kind in (".input", ".global")
        ]
        asked = re.search(
            r"Line (\d+) .* the (\d+).. time. What does (\w+) hold.* line (\d+)", sheet.text, re.S
        )
        found = worked_out(
            [line.text for line in sheet.select("li")],
            values,
            re.search(r"(\w+) is called once", sheet.text)[1],
            *(int(each) if each.isdigit() else each for each in asked.groups()),
            roots=list(map(tree_in, sheet.select("svg"))),
        )
        assert found == [answer.text for answer in key.select(".answer")]
    assert "is there already" in huffkit_command("interview", marks, "--out", out).stderr


@pytest.mark.slow
def test_a_class_that_was_graded_with_a_file_of_checks(tmp_path, huffkit_command):
    checks, marks = tmp_path / "elsewhere" / "adding.py", tmp_path / "marks"
    source = (
        "from huffkit.course import Assignment, expect\n"
        "assignment = Assignment('adding')\n"
        "@assignment.part('f', 10).check('', edges=[[3, 4, 5]])\n"
        "def adds(f, numbers): expect(f(numbers), sum(numbers))\n"
    )
    answer = "def f(numbers):\n    n = 0\n    for x in numbers:\n        n += x\n    return n\n"
    lay_out(tmp_path, {"elsewhere/adding.py": source, "work/ada.py": answer})
    huffkit_command("grade", checks, tmp_path / "work", "--out", marks)
    interview = "interview", marks, "--out", tmp_path / "lab", "--assignment"
    assert "not for dice_game" in huffkit_command(*interview, "dice_game").stderr
    assert "Wrote 1 sheet" in huffkit_command(*interview, checks).stdout


def test_an_input_is_drawn_although_a_fixed_one_is_smaller_and_takes_more_steps():
    body = loop_over("numbers + [1] * 9 * (numbers == [0])")
    assert sheet_on(body, edges=[[0]])["inputs"] != {"numbers": "[0]"}


def test_a_folder_with_no_marks_is_refused(tmp_path, huffkit_command):
    result = huffkit_command("interview", tmp_path, "--out", tmp_path / "lab")
    assert result.exit_code == 1 and "has no marks.sqlite" in result.stderr
    assert not list(tmp_path.iterdir())
