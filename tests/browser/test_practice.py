"""The practice page, used as on a phone and judged by what is on the screen."""

import os
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from quiz_solving import right_answers, texts_for

from huffkit.course.exam.bank import built_in_bank
from huffkit.course.quiz.page import practice_file

SHOTS = os.environ.get("HUFFKIT_SHOTS")
PATIENCE = 120_000  # milliseconds; other tests share the machine


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    path = tmp_path_factory.mktemp("practice") / "practice.html"
    path.write_bytes(practice_file()["practice.html"])
    return path.as_uri()


@pytest.fixture
def page(browser, address):
    context = browser.new_context(viewport={"width": 390, "height": 800}, offline=True)
    context.set_default_timeout(PATIENCE)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(address)
    yield page
    context.close()
    assert errors == []


def press(page, name):
    page.get_by_role("button", name=name).click()


def shows(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def solved(page, kind):
    return right_answers(kind, BeautifulSoup(page.inner_html("#given"), "html.parser"))


def type_in(page, texts):
    """Fill in the boxes from the top, in one step, and press Check."""
    page.locator("input, select").evaluate_all(
        """(boxes, texts) => texts.forEach((text, n) => {
            boxes[n].value = text;
            boxes[n].dispatchEvent(new Event("input", {bubbles: true}));
        })""",
        texts,
    )
    page.locator("#check").dispatch_event("click")
    return page.locator(".mark").all_inner_texts()[: len(texts)]


def solve(page, kind, tie=0):
    rows = page.locator(".blanks:has(label)").evaluate_all(
        "rows => rows.map(row => [...row.children].map(label => label.firstChild.data))"
    )
    pairs = zip(solved(page, kind), rows, strict=True)
    return type_in(page, [t for answers, labels in pairs for t in texts_for(answers[tie], labels)])


def test_every_kind_can_be_solved_from_the_screen_and_fits_a_phone(page, address):
    for kind, title in zip(built_in_bank(), page.locator(".kind").all_inner_texts(), strict=True):
        page.goto(f"{address}#{kind}")
        expect(page.locator("#question h1")).to_have_text(title.strip())
        assert set(solve(page, kind, tie=-1)) == {"✓ Right"}, kind
        page.locator("#show").dispatch_event("click")
        overflow = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"
        assert page.locator("html, #given table").evaluate_all(overflow) == 0, kind
        for scheme in ("light", "dark") if SHOTS else ():
            page.emulate_media(color_scheme=scheme)
            page.screenshot(path=Path(SHOTS, f"practice-{kind}-{scheme}.png"), full_page=True)


def test_a_student_tries_again_masters_a_question_and_comes_back(page):
    press(page, "Building a Huffman tree")
    page.get_by_label("Bits", exact=True).fill("1")
    page.get_by_label("Bits saved").fill("many")
    page.keyboard.press("Enter")
    for _ in ("before", "after a reload"):
        shows(page, "Right so far: 0 of 7")
        assert page.locator(".mark").all_inner_texts()[-2:] == ["✗ Not right", "✗ Type a number"]
        assert page.get_by_label("Bits saved").input_value() == "many"
        page.reload()
    first, second = solved(page, "huffman_tree")[0]
    assert "✗ Not right" in type_in(page, [str(min(first[s], second[s])) for s in "ABCDE"])
    solve(page, "huffman_tree")
    press(page, "Check")  # a second time, which earns nothing
    shows(page, "1 of 2 solved")

    press(page, "New numbers")
    assert page.get_by_label("Bits saved").input_value() == ""
    expect(page.get_by_role("img")).to_be_hidden()
    press(page, "Show the working")
    expect(page.get_by_role("img")).to_be_visible()
    press(page, "Hide the working")
    page.reload()
    solve(page, "huffman_tree")
    shows(page, "try new numbers without the working")

    press(page, "New numbers")
    solve(page, "huffman_tree")
    shows(page, "You have mastered this question")
    page.go_back()
    shows(page, "You have mastered 1 of")
    page.reload()
    shows(page, "You have mastered 1 of")
    expect(page.get_by_role("button", name="Building a Huffman tree")).to_contain_text("Mastered")


def test_the_page_works_where_the_browser_refuses_storage(page):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('refused'); }")
    page.reload()
    press(page, "LZW")
    shows(page, "Encode the text")
    solve(page, "lzw")
    shows(page, "cannot keep your progress")
    press(page, "All questions")
    expect(page.get_by_role("button", name="LZW")).to_contain_text("1 of 2 solved")


WAYS_TO_TYPE = [  # a blank's form, its right value, and texts that are right and that are wrong
    ("number", 2.25, "2.25|2,25|9/4| 18 / 8 |2 1/4|+2.250|２.２５", "2.2|2.3|2|21/4|9/0|2.25x|"),
    ("number", -2 / 3, "-2/3|−0,667|- .6667", "2/3|-0.67|-0.666"),
    ("number", 0, "0|-0|0.0", "| |/"),
    ("text", "0110", "0110|01 10", "110|01100"),
    ("text", "ABX", "abx|A B X|a, b, x", "AB|AXB"),
    ("list", ["A", "B", "(2, 14)"], "A, B, (2, 14)|ab(2,14)|a b <2 14>", "AB(21,4)|BA(2,14)"),
    ("list", ["12", "5"], "12,5|12 5|[12; 5]", "125|5, 12|-12, 5|12.5"),
    ("set", ["A", "C"], "c, a|AC|A and C", "A|A, A|A, B, C"),
    ("set", ["AB", "C"], "c ab|A B, C", "A, BC|ABC"),
    ("set", ["0", "01"], "01 0|ε, 0, 0 1", "0, 1|001"),
    ("code", ["0", "10", "110"], "1, 01, 000|0 11 101|100, 0, 1 1", "0, 01, 110|0 10 11|2 10 110"),
]


def test_every_way_to_type_a_right_answer_is_accepted(page):
    mark = "([form, right, texts]) => texts.filter(t => marksOf([{form, right: [right]}], [t])[0])"
    for form, value, right, wrong in WAYS_TO_TYPE:
        assert page.evaluate(mark, [form, value, f"{right}|{wrong}".split("|")]) == right.split("|")
