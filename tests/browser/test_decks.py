import base64
import re

import pytest
from nbformat.v4 import new_output
from page_through import inspect
from playwright.sync_api import expect
from small_notebooks import code, prose, save

from huffkit.course.materials.course_files import student_notebooks
from huffkit.course.slides import export
from huffkit.course.slides.cells import NOTES_END, NOTES_START
from huffkit.errors import HuffkitWarning
from huffkit.plots.style import new_axes, png
from huffkit.plots.widgets import merge_stepper

pytestmark = pytest.mark.slow

LECTURES = [path for path in student_notebooks() if path.parent.name == "lectures"]


def deck_of(notebook, folder):
    export(folder, [notebook])
    return folder / f"{notebook.stem}.slides.html"


@pytest.fixture
def deck(tmp_path):
    return lambda *cells: deck_of(save(tmp_path / "talk é.ipynb", *cells), tmp_path)


@pytest.mark.parametrize("lecture", LECTURES, ids=lambda path: path.stem)
@pytest.mark.filterwarnings("error::huffkit.errors.HuffkitWarning")
def test_every_slide_of_a_lecture_has_a_title_and_fits(browser, lecture, tmp_path):
    assert inspect(browser, deck_of(lecture, tmp_path)).faults == []


def figure(width=9, height=4.5):
    picture = {"image/png": base64.b64encode(png(new_axes(width, height))).decode()}
    return code("show(ax, alt='')", new_output("display_data", picture), tags=["remove-input"])


@pytest.mark.filterwarnings("error::huffkit.errors.HuffkitWarning")
def test_a_slide_holds_what_authors_are_promised(browser, deck):
    full = deck(
        prose("## Prose\n\n" + "line<br>" * 16, "slide"),
        prose("## Code", "slide"),
        code("\n".join(["#" * 88] * 22)),
        prose("## A figure\n\none\n\ntwo\n\nthree\n\nfour", "slide"),
        figure(),
    )
    assert inspect(browser, full) == ([], 3, [2])


@pytest.mark.filterwarnings("ignore:slide 1 of")
def test_paging_through_finds_each_kind_of_fault(browser, deck, tmp_path):
    faulty = deck(
        prose("## Tall", "slide"),
        code("line\n" * 30, slide_type="fragment"),
        prose("## Wide", "subslide"),
        code("#" * 110),
        prose("Far ![away](http://127.0.0.1:9/picture.png)", "slide"),
        prose("## Crowded\n\n" + "line<br>" * 10, "slide"),
        figure(),
        prose("## Plotting", "slide"),
        code("show(\n    ax, alt='A tree')"),
    )
    found = inspect(browser, faulty, shots=tmp_path).faults
    assert [re.sub(r"\d+( px|%)", r"N\1", fault) for fault in found] == [
        "needs the network for http://127.0.0.1:9/picture.png",
        "slide 1 (Tall) is N px too tall",
        "slide 2 (Wide) is N px too wide",
        "slide 3 (Far) has no title",
        "slide 4 (Crowded) shrinks a figure to N%",
        "slide 5 (Plotting) projects a call of show(..., alt=...)",
        "half or more of the slides show code",
    ]
    assert len(list(tmp_path.glob("*.png"))) == 5


@pytest.fixture
def talk(browser, deck):
    path = deck(
        prose("# Question", "slide"),
        prose("Ask for a guess.", "notes"),
        prose("Answer", "fragment"),
        prose("## Next", "slide"),
        prose(f"{NOTES_START}Take five minutes.{NOTES_END}", "notes"),
    )
    with browser.new_context(viewport={"width": 1920, "height": 1080}) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        yield page


def test_a_fragment_waits_for_its_key_and_a_reload_keeps_the_place(talk):
    expect(talk.locator("main").get_by_text("Answer")).to_be_hidden()
    talk.keyboard.press("Space")
    expect(talk.locator("main").get_by_text("Answer")).to_be_visible()
    talk.keyboard.press("PageDown")
    talk.reload()
    expect(talk.get_by_role("heading")).to_have_text("Next¶")
    assert talk.locator(".current").bounding_box() == {
        "x": 0,
        "y": 0,
        "width": 1920,
        "height": 1080,
    }


def test_the_overview_leads_to_any_slide(talk):
    talk.keyboard.press("o")
    talk.get_by_role("heading", name="Next").click()
    expect(talk.get_by_role("heading")).to_have_text("Next¶")


def test_the_speaker_sees_the_notes_and_turns_the_audiences_slides(talk):
    talk.keyboard.press("End")
    with talk.expect_popup() as popup:
        talk.keyboard.press("s")
    speaker = popup.value
    expect(speaker.locator("#notes")).to_have_text("Take five minutes.")
    expect(speaker.locator("#notes")).to_be_visible()
    expect(talk.locator("#notes")).to_be_hidden()
    talk.reload()
    speaker.keyboard.press("Home")
    expect(speaker.locator("#notes")).to_have_text("Ask for a guess.")
    expect(talk.get_by_role("heading")).to_have_text("Question¶")


def speakers_view(audience):
    with audience.expect_popup() as popup:
        audience.keyboard.press("s")
    expect(popup.value.locator("#notes")).to_have_text("Ask for a guess.")
    return popup.value


@pytest.mark.parametrize("reloaded", [0, 1], ids=["audience", "speaker"])
def test_the_two_windows_stay_together_after_a_reload(talk, reloaded):
    speaker = speakers_view(talk)
    talk.keyboard.press("ArrowRight")
    (talk, speaker)[reloaded].reload()
    expect(talk.locator("main").get_by_text("Answer")).to_be_visible()
    talk.keyboard.press("ArrowRight")
    expect(speaker.locator("#notes")).to_have_text("Take five minutes.")
    speaker.keyboard.press("ArrowLeft")
    expect(talk.locator("main").get_by_text("Answer")).to_be_visible()


def test_a_message_that_arrives_late_does_not_undo_a_later_key(talk):
    speaker = speakers_view(talk)
    talk.evaluate("window.early = state()")
    speaker.keyboard.press("End")
    expect(talk.get_by_role("heading")).to_have_text("Next¶")
    speaker.evaluate("addEventListener('message', ({ data }) => (window.heard ||= data.late))")
    talk.evaluate("otherWindow.postMessage({ ...early, late: true }, '*')")
    speaker.wait_for_function("window.heard")
    expect(speaker.locator("#notes")).to_have_text("Take five minutes.")


def test_a_speakers_view_does_not_turn_another_deck(talk, tmp_path):
    old = speakers_view(talk)
    cells = [prose("# One", "slide"), prose("Ask for a guess.", "notes"), prose("# Two", "slide")]
    talk.goto(deck_of(save(tmp_path / "other.ipynb", *cells), tmp_path).as_uri())
    talk.evaluate("addEventListener('message', ({ data }) => (window.heard ||= data.step))")
    old.keyboard.press("End")
    talk.wait_for_function("window.heard")
    expect(talk.get_by_role("heading")).to_have_text("One¶")
    speakers_view(talk).keyboard.press("End")
    expect(talk.get_by_role("heading")).to_have_text("Two¶")
    expect(old.locator("#notes")).to_have_text("Take five minutes.")


def test_a_long_table_is_warned_of_and_the_keys_reach_its_end(browser, deck):
    def table(rows):
        return prose("## Table\n\n|n|\n|-|\n" + "".join(f"|r{n}|\n" for n in range(rows)), "slide")

    with pytest.warns(HuffkitWarning, match="slide 2 of talk é.ipynb is too full") as caught:
        path = deck(table(14), table(25), prose("## End", "slide"))
    assert len(caught) == 1
    with browser.new_page() as page:
        page.goto(path.as_uri())
        last_row = page.get_by_text("r24")
        cue = "getComputedStyle(document.querySelector('.current footer span'), ':before').content"
        assert "scrolls" not in page.evaluate(cue)
        page.keyboard.press("ArrowRight")
        assert "scrolls" in page.evaluate(cue)
        expect(last_row).not_to_be_in_viewport()
        page.keyboard.press("ArrowRight")
        expect(last_row).to_be_in_viewport()
        page.keyboard.press("ArrowRight")
        expect(page.get_by_role("heading")).to_have_text("End¶")


def test_the_speakers_b_blacks_out_the_audiences_window(talk):
    speaker = speakers_view(talk)
    speaker.keyboard.press("b")
    expect(talk.locator("main")).to_have_css("opacity", "0")
    expect(speaker.locator("main")).to_have_css("opacity", "1")
    expect(speaker.get_by_text("screen is black")).to_be_visible()
    talk.keyboard.press("b")
    expect(talk.locator("main")).to_have_css("opacity", "1")
    expect(speaker.get_by_text("screen is black")).to_be_hidden()


@pytest.mark.parametrize(("key", "title"), [("Enter", "Next¶"), ("Escape", "Question¶")])
def test_enter_leaves_the_overview_for_the_chosen_slide_and_escape_goes_back(talk, key, title):
    talk.keyboard.press("o")
    talk.keyboard.press("ArrowRight")
    expect(talk.get_by_role("heading")).to_have_count(2)
    talk.keyboard.press(key)
    expect(talk.get_by_role("heading")).to_have_text(title)


def test_a_screen_reader_is_told_of_each_change(talk):
    for key, words in [
        ("ArrowRight", "Answer"),
        ("ArrowRight", "Slide 2 of 2: Next"),
        ("ArrowLeft", "Slide 1 of 2: Question"),
    ]:
        talk.keyboard.press(key)
        expect(talk.get_by_role("status")).to_have_text(words)


def test_frames_and_a_solution_advance_with_the_keys(browser, deck):
    forms, metadata = merge_stepper("ab")._repr_mimebundle_()
    path = deck(
        prose("## Steps", "slide"),
        code("widget", new_output("display_data", forms, metadata=metadata)),
        prose("<details><summary>Solution</summary>\n\nTwo bits.\n\n</details>"),
    )
    with browser.new_page() as page:
        page.goto(path.as_uri())
        solution = page.locator("details p")
        for line in ["Make a leaf", "Take the two", "Put them under", "Return the tree"]:
            expect(page.locator("[aria-current]:visible")).to_contain_text(line)
            expect(solution).to_be_hidden()
            page.keyboard.press("ArrowRight")
        expect(solution).to_be_visible()
        page.keyboard.press("ArrowLeft")
        page.keyboard.press("ArrowLeft")
        expect(page.get_by_role("img")).to_have_accessible_name(re.compile("0 leads to a"))
        expect(page.get_by_role("status")).to_contain_text("They merge")


def test_a_figure_fills_what_the_text_leaves_and_the_text_keeps_its_size(browser, deck):
    path = deck(
        prose("## Alone", "slide"),
        figure(),
        prose("## Crowded\n\n" + "line<br>" * 8, "slide"),
        figure(),
    )
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.goto(path.as_uri())
        assert page.get_by_role("img").bounding_box()["height"] > 560
        page.keyboard.press("ArrowRight")
        box = page.get_by_role("img").bounding_box()
        assert 670 < box["y"] + box["height"] <= 684
        expect(page.locator(".current p")).to_have_css("font-size", "28px")


def test_a_printed_deck_has_one_page_for_each_slide(talk):
    talk.keyboard.press("ArrowRight")
    assert len(re.findall(rb"/Type /Page\b", talk.pdf(prefer_css_page_size=True))) == 2
