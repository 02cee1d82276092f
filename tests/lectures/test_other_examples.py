"""Each lecture runs on other values of the examples that it says can be changed.

To save time, only the cells that depend on a changed value are run, with those that they need.
"""

import ast
import dis
import re
from collections import Counter
from types import CodeType

import pytest
from on_paper import cells_of

from huffkit import plots
from huffkit.codes.measures import optimal_cost
from huffkit.codes.prefixes import prefix_clash
from huffkit.plots.widgets.parts import Line

MARK = re.compile(r"(?m)^(\w+) = .+  # you can change this$")
PANGRAM = "the quick brown fox jumps over the lazy dog"
TEXTS = [PANGRAM, "aaaa", "naïve café, " * 9]
OTHER_EXAMPLES = [
    *((1, {"message": repr(text)}) for text in TEXTS),
    (2, {"puzzle": "{'sun': 0.5, 'rain': 0.3, 'fog': 0.2}", "message": "{1: 45, 2: 13, 3: 9}"}),
    (3, {"game": "DiceGame(dice=1, sides=4, fee=7, payback=3)"}),
    (3, {"game": "DiceGame(dice=2, sides=8, fee=10, payback=2)"}),
    (
        4,
        {
            "chapter1": "moby_dick(97)",
            "chapter2": "moby_dick(122)",
            "message": "'é'",
            "word": "'42'",
        },
    ),
    (5, {"weights": "{'yes': 3, 'no': 1}"}),
    (6, {"weights": "Counter('azzzzuux')", "codewords_to_test": "{'a': '0', 'b': '01'}"}),
    (7, {"text": "'mississippi river'", "sensor": "{'on': 0.5, 'off': 0.5}"}),
    *((8, {"message": repr(text), "prices": "'mississippi'"}) for text in TEXTS),
    (9, {"text": repr(PANGRAM * 3), "phrase": "'aaa'"}),
    (10, {"board": "'XX.OO.X..'", "scores": "[5, [[2, 7], -8.5]]"}),
    (11, {"phrase": "b'to be or not to be'", "repeats": "'aaaa'", "short_message": "'ccb'"}),
]


def sources(lecture, kind="code"):
    return [cell.source for cell in cells_of(lecture) if cell.cell_type == kind]


def reads_and_writes(source):
    """The variables that a cell takes from earlier cells, and those that it sets."""
    reads, writes = set(), set()
    for statement in ast.parse(source).body:
        blocks = [compile(ast.Module([statement], []), "cell", "exec")]
        for block in blocks:  # the list grows, with each function inside
            blocks += [value for value in block.co_consts if isinstance(value, CodeType)]
            for step in dis.get_instructions(block):
                if step.opname == "STORE_NAME":
                    writes.add(step.argval)
                elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval not in writes:
                    reads.add(step.argval)
    return reads, writes


def cells_to_run(cells):
    """The numbers of the cells that a marked line affects, and of all that those need."""
    set_by, needs, affected = {}, [], set()
    for number, source in enumerate(cells):
        reads, writes = reads_and_writes(source)
        direct = {set_by[name] for name in reads if name in set_by}
        needs.append({number}.union(*(needs[earlier] for earlier in direct)))
        if MARK.search(source) or direct & affected:
            affected.add(number)
        set_by |= dict.fromkeys(writes, number)
    return sorted(set().union(*(needs[number] for number in affected)))


def run(lecture, values):
    """Return the variables as they are after each cell."""
    # A function counts as a cell of its own, so that using it does not run what stands beside it.
    cells = [piece for source in sources(lecture) for piece in source.split("\n\n\n")]
    names, history = {}, []
    for number in cells_to_run(cells):
        source = MARK.sub(lambda line: f"{line[1]} = {values[line[1]]}", cells[number])
        exec(compile(source, f"lecture {lecture}", "exec"), names)
        history.append(dict(names))
    return history


def first_value(history, name):
    return next(names[name] for names in history if name in names)


@pytest.mark.parametrize("lecture", range(1, 12))
def test_a_lecture_says_which_examples_can_be_changed_and_each_is_tried(lecture):
    marked = {name for source in sources(lecture) for name in MARK.findall(source)}
    [note] = (text for text in sources(lecture, "markdown") if "**Changing the examples" in text)
    assert set(re.findall(r"`(\w+)`", note)) == marked and "are fixed" in note
    assert {frozenset(values) for n, values in OTHER_EXAMPLES if n == lecture} == {
        frozenset(marked)
    }


@pytest.mark.slow
@pytest.mark.parametrize(("lecture", "values"), OTHER_EXAMPLES)
def test_a_lecture_runs_on_other_examples(lecture, values, monkeypatch, capsys):
    said = []
    monkeypatch.setattr(plots, "show", lambda *_, **__: None)
    monkeypatch.setattr(Line, "say", lambda line, text: said.append(text))
    history = run(lecture, values)
    assert not [text for text in said if re.search("room for|Type a|must be|not in the", text)]
    if lecture in (1, 8):
        message = ast.literal_eval(values["message"])
        code = history[-1]["short"] if lecture == 1 else first_value(history, "code")
        assert prefix_clash(code) is None
        assert f" {optimal_cost(Counter(message))} bits" in capsys.readouterr().out
    if lecture == 1:
        fixed = history[-1]["fixed"]
        [length] = set(map(len, fixed.values()))
        assert len(set(fixed.values())) == len(set(message)) > 2 ** (length - 1) - (length == 1)
    if lecture == 8:
        after = next(names for names in history if "file_code" in names)
        bits = "".join(f"{byte:08b}"[::-1] for byte in after["blob"][after["first"] :])
        plain = {byte: f"{byte:08b}"[::-1] for byte in range(256)}  # for a block that is stored
        assert bits.startswith("".join(map((after["file_code"] or plain).get, message.encode())))


def test_the_dice_table_plays_the_lectures_game():
    cells = sources(3)
    assert [n for n in cells_to_run(cells) if "dice_table(game)" in cells[n]]
