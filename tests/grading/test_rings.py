"""A ring of copiers of any size is one group, and the usual way to write an answer is no ring.

The code here is made-up tokens, so that each test can say exactly who shares what. An answer of
45 k-grams is about as long as one of huffman_trees.
"""

from random import Random

import pytest

from huffkit.course.grading import Grade
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.report import similarity
from huffkit.course.grading.report.rows import Row


def code(seed, grams=45):
    rng = Random(seed)
    return [f"t{rng.randrange(999)}" for _ in range(grams + similarity.K - 1)]


def student(name, **answers):
    """A student with the answers a, b, c and d. Those that are not given are their own."""
    answers = {each: code(name + each) for each in "abcd"} | answers
    excerpts = [Excerpt(each, "", " ".join(tokens)) for each, tokens in answers.items()]
    return Row(Student(name), Grade(name, 100), 0, [], place=name, excerpts=excerpts)


def copier(name, **answers):
    """A student who changes one token of these answers."""
    rng = Random(name)
    edited = rng.choice(sorted(answers))
    tokens = answers[edited].copy()
    tokens[rng.randrange(len(tokens))] = name
    return student(name, **answers | {edited: tokens})


def honest(count):
    """Students of whom each writes one answer in the usual way, and the others in their own."""
    return [student(f"honest{n}", **{"abcd"[n % 4]: USUAL["abcd"[n % 4]]}) for n in range(count)]


def groups(rows):
    return sorted(
        (names(each.students) for each in similarity.find_likenesses(rows, [], [])), key=min
    )


def names(rows):
    return {row.name for row in rows}


USUAL = {each: code(f"usual {each}") for each in "abcd"}
SOURCE = {each: code(f"source {each}") for each in "abcd"}
COPIED = {
    "everything": SOURCE,
    "a solution in the usual way": USUAL,
    "three answers of four": {each: SOURCE[each] for each in "abc"},
    "one long answer": {"a": code("long", grams=130)},
}


@pytest.mark.parametrize("size", [2, 9, 30, pytest.param(150, marks=pytest.mark.slow)])
@pytest.mark.parametrize("what", COPIED)
def test_a_ring_of_any_size_is_one_group(what, size):
    ring = [copier(f"copier{n}", **COPIED[what]) for n in range(size)]
    assert groups(honest(40) + ring) == [names(ring)]


@pytest.mark.parametrize("others", [0, 1, 5])
def test_a_ring_may_be_most_or_all_of_a_small_class(others):
    ring = [copier(f"copier{n}", **SOURCE) for n in range(15)]
    assert groups(honest(others) + ring) == [names(ring)]


def test_two_rings_with_one_answer_in_common_stay_apart():
    second = {each: code(f"second {each}") for each in "bcd"} | {"a": SOURCE["a"]}
    one = [copier(f"one{n}", **SOURCE) for n in range(30)]
    other = [copier(f"other{n}", **second) for n in range(12)]
    assert groups(one + other) == [names(one), names(other)]


def test_a_copy_of_a_copy_is_in_the_group_of_the_original():
    first = student("first", a=SOURCE["a"], b=SOURCE["b"])
    last = student("last", c=SOURCE["c"], d=SOURCE["d"])
    assert groups([first, last]) == []
    assert groups([first, student("middle", **SOURCE), last]) == [{"first", "middle", "last"}]


@pytest.mark.parametrize("size", [2, 30])
def test_answers_that_others_have_one_at_a_time_are_usual(size):
    rows = [student(f"s{n}", a=USUAL["a"], b=USUAL["b"]) for n in range(size)]
    assert groups(rows + honest(4 * similarity.WITNESSES)) == []
    assert groups(rows + honest(4 * (similarity.WITNESSES - 1))) == [names(rows)]


def test_one_answer_of_middling_length_is_usual_if_many_have_it():
    rows = [student(f"s{n}", a=code("middling", grams=85)) for n in range(30)]
    assert groups(rows) == []
    assert groups(rows[:5]) == [names(rows[:5])]


def test_a_ring_does_not_draw_in_a_student_who_shares_only_usual_answers_with_it():
    ring = [copier(f"copier{n}", **SOURCE | {"a": USUAL["a"], "b": USUAL["b"]}) for n in range(150)]
    bystander = student("bystander", a=USUAL["a"], b=USUAL["b"])
    assert groups([*honest(20), bystander, *ring]) == [names(ring)]


def test_the_evidence_does_not_depend_on_the_order_of_the_rows():
    rows = [copier(f"copier{n}", **SOURCE) for n in range(30)]
    [likeness] = similarity.find_likenesses(rows, [], [])
    assert len(likeness.matches) == len(rows) - 1
    assert similarity.find_likenesses(rows[::-1], [], []) == [likeness]


def test_students_who_paste_from_one_file_are_one_group():
    shipped = [("lecture.ipynb", Excerpt("f", "", " ".join(SOURCE["a"])))]
    rows = [student(f"s{n}", a=SOURCE["a"]) for n in range(9)]
    [likeness] = similarity.find_likenesses(rows + honest(4), [], shipped)
    assert (likeness.source, names(likeness.students)) == ("lecture.ipynb", names(rows))


def test_a_student_is_compared_with_a_fixed_number_of_others(monkeypatch):
    compared = []
    monkeypatch.setattr(similarity._Class, "_match", lambda *pair: compared.append(pair))
    groups(rows := honest(100))
    assert len(compared) == similarity.MOST_COMPARED * len(rows)
