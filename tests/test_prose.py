"""What a reader meets: links that lead somewhere, and lectures that keep their promises."""

import re
from copy import deepcopy
from functools import cache
from pathlib import Path

import nbformat
import pytest
from on_paper import problems
from refresh import fold

from huffkit.course.syllabus import syllabus

ROOT = Path(__file__).parents[1]
LECTURES = sorted(ROOT.glob("notebooks/lectures/*.ipynb"))
NOTEBOOKS = [ROOT / "notebooks/start_here.ipynb", *sorted(ROOT.glob("notebooks/[als]*/*.ipynb"))]
GLOSSARY = ROOT / "notebooks/glossary.ipynb"
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]

STANDARD_TERMS = """
    lossless, prefix-free code, instantaneous code, codeword, expected length, entropy,
    entropy bound, redundancy, memoryless source, Kraft's inequality, Gibbs' inequality,
    McMillan's theorem, source coding theorem, KL divergence, conditional entropy, priority queue,
    exchange argument, internal node, dangling suffix, Sardinas-Patterson, add-one smoothing,
    transposition table, non-singular, entropy rate, minimum-variance, LZSS, LZW, preorder
"""
# Words that would stand in for a standard term. A synonym may be introduced in *italics*.
OTHER_WORDS = r"floors?|overhangs?|forks?|memos?|inner nodes?|average lengths?|prefix codes?"


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.stem}")


@cache
def cells(path):
    return nbformat.read(path, as_version=4).cells


def slide_type(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def prose(path, notes=True):
    if path.suffix == ".md":
        return re.sub(r"(?s)```.*?```", "", path.read_text(encoding="utf-8"))
    kept = (cell for cell in cells(path) if notes or slide_type(cell) != "notes")
    return "\n\n".join(cell.source for cell in kept if cell.cell_type == "markdown")


def sittings(path):
    return prose(path).split("## Second sitting")


def slides(path):
    """The cells that are projected on each slide."""
    found = []
    for cell in cells(path):
        if slide_type(cell) in ("slide", "subslide"):
            found.append([])
        if slide_type(cell) not in ("skip", "notes"):
            found[-1].append(cell)
    return found


def projected_code(slide):
    code = (cell for cell in slide if cell.cell_type == "code")
    return "\n".join(c.source for c in code if "remove-input" not in c.metadata.get("tags", []))


def on_one_line(text):
    return " ".join(text.replace("**", "").split())


def glossary_entries():
    """Each term of the glossary, and the lecture that it links to."""
    entries = re.findall(r"(?m)^\*\*(.+?)\*\*: .+\]\((lectures/.+)\)\)$", prose(GLOSSARY))
    assert len(entries) == prose(GLOSSARY).count("\n**")
    return [(term.lower(), GLOSSARY.parent / link) for term, link in entries]


def outputs(path):
    return [output for cell in cells(path) for output in cell.get("outputs", [])]


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", prose(path))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def numbers(text):
    return [number.replace(",", "") for number in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)]


@each([*NOTEBOOKS, GLOSSARY, *PAGES])
def test_links_lead_somewhere(path):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(path))):
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_course_maps_and_the_readme_leave_nothing_out():
    course = [*LECTURES, *ROOT.glob("notebooks/assignments/*.ipynb")]
    for page in (NOTEBOOKS[0], ROOT / "README.md"):
        assert [path.name for path in course if f"/{path.name})" not in prose(page)] == []
    assert [page.name for page in PAGES[2:] if f"docs/{page.name})" not in prose(PAGES[0])] == []


@each(LECTURES)
def test_a_lecture_has_the_usual_shape(path):
    text = prose(path)
    assert text.startswith(f"# Lecture {LECTURES.index(path) + 1}: ")
    assert "**Predict" in text
    assert "../assignments/" in text.partition("## What to remember")[2]
    assert all(map(slide_type, cells(path)))


@each(LECTURES)
def test_every_slide_has_a_title(path):
    firsts = [slide[0] for slide in slides(path)]
    is_title = re.compile(r"#{1,3} \S").match
    assert [c.source for c in firsts if c.cell_type != "markdown" or not is_title(c.source)] == []


@each(LECTURES)
def test_few_slides_show_code_and_none_shows_how_its_figure_is_displayed(path):
    code = [projected_code(slide) for slide in slides(path)]
    assert sum(map(bool, code)) <= 0.4 * len(code)
    assert [source for source in code if re.search(r"\bshow\(", source)] == []


@each(LECTURES)
def test_a_lecture_ends_with_the_usual_sections_and_only_the_summary_is_projected(path):
    headings = "|".join(re.findall(r"(?m)^## (.*)", prose(path)))
    assert re.search(
        r"What to remember(\|Optional: [^|]+)*\|On paper\|Further reading\|Practice$", headings
    )
    assert slides(path)[-1][0].source.startswith("## What to remember")
    assert cells(path)[-1].source.endswith(f"practice({LECTURES.index(path) + 1})")
    projected = "\n".join(cell.source for slide in slides(path) for cell in slide)
    assert not re.search(
        r"## (Optional|For reading|On paper|Further reading)|\*\*Problem \d", projected
    )


@each(LECTURES)
def test_three_to_five_problems_a_sitting_have_folded_solutions_and_tests(path):
    lecture = int(path.name[:2])
    count = prose(path).count("**Problem ")
    assert 3 <= count <= 5 * len(sittings(path))
    assert list(problems(lecture)) == [f"{lecture}.{n + 1}" for n in range(count)]
    tests = (ROOT / f"tests/lectures/test_paper_{lecture:02}.py").read_text(encoding="utf-8")
    numeric = [number for number, (_, solution) in problems(lecture).items() if numbers(solution)]
    assert [number for number in numeric if f'"{number}"' not in tests] == []


@each(LECTURES)
def test_further_reading_has_two_or_three_references(path):
    references = re.findall(r"(?m)^- ", prose(path).partition("## Further reading")[2])
    assert len(references) in (2, 3)


@each(LECTURES)
def test_no_other_word_stands_in_for_a_standard_term(path):
    text = re.sub(r"`[^`]*`|\]\([^)]*\)|\*\w[\w -]*\*", "", on_one_line(prose(path)))
    assert re.findall(rf"(?i)\b(?:{OTHER_WORDS})\b", text.partition("## Further reading")[0]) == []


def test_the_glossary_is_in_order_and_has_the_standard_terms():
    terms = [term for term, _ in glossary_entries()]
    assert terms == sorted(set(terms))
    assert set(on_one_line(STANDARD_TERMS).lower().split(", ")) - set(terms) == set()


def test_each_term_of_the_glossary_is_used_in_the_lecture_that_it_links_to():
    texts = {path: on_one_line(prose(path, notes=False)).lower() for path in LECTURES}
    assert [term for term, path in glossary_entries() if term not in texts[path]] == []
    assert {path for _, path in glossary_entries()} == set(LECTURES)


@each(LECTURES)
def test_the_speakers_minutes_add_up_to_the_time_in_the_syllabus(path):
    notes = re.compile(r"\*\*Speaker notes\.\*\* (\d+) minute")
    each_sitting = [sum(map(int, notes.findall(text))) for text in sittings(path)]
    assert max(each_sitting) <= 55  # five minutes of the hour are free
    minutes = sum(each_sitting)
    assert f"**Time:** {minutes} minutes" in prose(path)
    assert syllabus().lectures[path.stem].minutes == minutes


@each(LECTURES)
def test_notes_and_plotting_code_are_folded(path):
    for cell in cells(path):
        fold(folded := deepcopy(cell))
        assert cell == folded, f"run tools/refresh.py --no-run {path}"


@each([NOTEBOOKS[0], *LECTURES])
def test_saved_outputs_are_clean_and_figures_have_alt_text(path):
    figures = [output for output in outputs(path) if "image/png" in output.get("data", {})]
    assert figures
    assert all(figure.metadata["image/png"]["alt"] for figure in figures)
    assert not [o for o in outputs(path) if o.output_type == "error" or o.get("name") == "stderr"]


@each(LECTURES)
def test_a_number_in_the_prose_is_one_that_a_cell_shows(path):
    """nbval keeps the outputs true, and this keeps the prose true to them, but for rounding."""
    code = [cell.source for cell in cells(path) if cell.cell_type == "code"]
    printed = [o.get("text") or o.data.get("text/plain", "") for o in outputs(path)]
    shown = [float(number) for number in numbers(" ".join(code + printed))]
    taught = prose(path, notes=False).partition("## On paper")[0]  # problems have their own tests
    said = re.sub(r"\]\([^)]*\)|`[^`]*`|\*\*Time:\*\* \d+|(In|RFC) 19\d\d", "", taught)
    said = re.sub(r"LZ7[78]|[Pp]roblem\s\d+\.\d+", "", said)  # names, not measurements

    def is_shown(number):
        places = len(number.partition(".")[2])
        return float(number) in (round(value, places) if places else value for value in shown)

    figures = [number for number in numbers(said) if "." in number or int(number) > 12]
    assert [number for number in figures if not is_shown(number)] == []
