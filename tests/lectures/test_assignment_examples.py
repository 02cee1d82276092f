"""The examples and the steps that the assignments work by hand, tried on the masters' answers."""

import re
from functools import cache

import nbformat
import pytest
from known_answers import namespace_of
from on_paper import LECTURES, assert_contains


@cache
def prose(name):
    cells = nbformat.read(LECTURES.parent / f"solutions/{name}.ipynb", as_version=4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def python_blocks(name):
    return re.findall(r"(?s)```python\n(.*?)```", prose(name))


@pytest.mark.parametrize("name", ["dice_game", "moby_dick"])
def test_each_example_call_is_true(name):
    blocks = [block for block in python_blocks(name) if not block.startswith("def ")]
    calls = [call for block in blocks for call in re.split(r"\n(?=\w)", block)]
    answers = dict(namespace_of("solutions", name))
    assert calls
    assert [call for call in calls if eval(call, answers) is not True] == []


def test_the_two_first_questions_for_three_sums():
    fewest = namespace_of("solutions", "dice_game")["fewest_questions"]
    weights = [(1, 1), (2, 1), (3, 5)]
    for cut in (1, 2):
        low, high = (fewest(dict(side), cutoff=9) for side in (weights[:cut], weights[cut:]))
        row = f"than {cut}? | {low} | {high} | 7 + {low} + {high} = {7 + low + high} |"
        assert_contains(prose("dice_game"), [row])


def test_the_example_of_an_inner_function_with_a_cache():
    [block] = [block for block in python_blocks("dice_game") if block.startswith("def ")]
    names = {"cache": cache}
    exec(block, names)
    assert [names["ways_to_climb"](n, [1, 2]) for n in range(6)] == [1, 1, 2, 3, 5, 8]


def test_where_each_subtree_starts_and_ends():
    answers = namespace_of("solutions", "moby_dick")
    bits = answers["write_code"]({"a": "0", "b": "10", "c": "11"})
    rows = re.findall(r"(?m)^\| \S+ \| (\d+) \| `(\d)` \| (\d+) \|$", prose("moby_dick"))
    assert len(rows) == 5
    for start, first_bit, end in rows:
        assert bits[int(start)] == first_bit
        assert answers["read_code"](bits[int(start) :])[1] == bits[int(end) :]


def test_the_five_steps_of_reading_a_header():
    answers = namespace_of("solutions", "canonical_codes")
    bits, read_number = answers["EXAMPLE"], answers["read_number"]
    rows = re.findall(r"(?m)^\| \d \| .* \| `(.*)` \| (\d+) \|$", prose("canonical_codes"))
    numbers, lengths, table, entries, result = (eval(value) for value, _ in rows)
    ends = [int(end) for _, end in rows]

    fields = [(3, 5, 257), (8, 5, 1), (13, 4, 4)]
    assert numbers == tuple(read_number(bits, at, width)[0] + least for at, width, least in fields)
    assert ends[:3] == [17, 17 + 3 * numbers[2], 17 + 3 * numbers[2]]
    listed = [read_number(bits, at, 3)[0] for at in range(ends[0], ends[1], 3)]
    assert listed == [lengths.get(entry, 0) for entry in answers["ENTRY_ORDER"]]
    code = answers["jpeg_code"](*table)
    assert {entry: len(codeword) for entry, codeword in code.items()} == lengths
    position = ends[2]
    for pair in entries:
        entry, position = answers["read_symbol"](bits, position, *table)
        extra, position = read_number(bits, position, answers["EXTRA_BITS"].get(entry, 0))
        assert (entry, extra) == pair
    assert answers["read_header"](bits) == (result, position)
    assert ends[3:] == [position, position]
