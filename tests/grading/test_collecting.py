"""Every student gets one submission, and every file is a student's or is listed as unused."""

import re
from pathlib import Path
from random import Random

import pytest
from downloads import DOWNLOADS, HELPER, NB, PEOPLE, WRONG, blackboard, brightspace, gradescope
from handing_in import MODULE, NOTEBOOK, lay_out, zipped

from huffkit import HuffkitError
from huffkit.course import load_assignment
from huffkit.course.grading.collect.download import collect
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.names import canvas_name, original_name
from huffkit.course.materials.course_files import student_files

HANDOUT = Handout(load_assignment("huffman_trees"))
CANVAS = {
    "ahab_LATE_11_901_huffman_trees-1.ipynb": NOTEBOOK,
    "daggoo_12_903_HuffmanTree-2.py": MODULE,
    "daggoo_12_904_report.pdf": "%PDF",
    "daggoo_13_905_first.py": MODULE,
    "daggoo_13_906_other.py": MODULE,
    "flask_14_906_work.zip": zipped({"a.py": MODULE}),
    "pip_15_text.html": "<p>sorry",
    "anon_x3Kq9_908_a_1_2_b.ipynb": NOTEBOOK,
}
CANVAS_IDS = ["11", "anon_x3Kq9", "12", "13", "14", "15"]


@pytest.fixture
def download(tmp_path):
    """What is collected when `given` are named, out of a folder that holds `files`."""

    def collected(files, *given, known=(), students=(), classes=()):
        folder = lay_out(tmp_path / "in", files)
        paths = [folder / name for name in given or [""]]
        told = {"students": students, "classes": classes}
        told = {option: [folder / name for name in names] for option, names in told.items()}
        found = collect(paths, HANDOUT, known=known, **told)
        assert len({each.name for each in found.submissions}) == len(found.submissions)
        return found

    return collected


@pytest.fixture
def find(download):
    """The names of each student's files, by the student's name."""

    def files_by_student(files, *given, **options):
        found = download(files, *given, **options).submissions
        assert len({each.student.name for each in found}) == len(found)
        return {each.student.name: [str(file.path) for file in each.uploads] for each in found}

    return files_by_student


def content(upload):
    return upload.read().decode()


@pytest.mark.parametrize("size", [2, 3])
@pytest.mark.parametrize("packing", ["zip", "folder", "folder in a folder", "zip in a folder"])
@pytest.mark.parametrize("lms", DOWNLOADS)
def test_each_layout(download, lms, packing, size):
    make, layout, named_by = DOWNLOADS[lms]
    people, files = PEOPLE[:size], make(PEOPLE[:size])
    if packing == "folder in a folder":
        found = download({f"week 5/{name}": data for name, data in files.items()})
    elif packing == "folder":
        found = download(files)
    else:
        found = download({"export.zip": zipped(files)}, "export.zip" if packing == "zip" else "")
    assert [each.student.layout for each in found.submissions] == [layout] * size
    by_name = sorted(
        found.submissions,
        key=lambda each: each.student.id if lms == "canvas" else each.student.name,
    )
    for person, submission in zip(people, by_name, strict=True):
        if named_by:
            assert submission.student.name == getattr(person, named_by)
        own = {file.path.stem: content(file) for file in submission.uploads}
        assert own == {name.partition(".")[0]: data for name, data in person.attempts[-1].items()}
    used = sum(len(each.uploads) for each in found.submissions)
    assert used + len(found.unused) == len(files)


@pytest.mark.parametrize("lms", [lms for lms in DOWNLOADS if lms != "folders"])
def test_a_download_of_one_student(download, lms):
    make, layout, _ = DOWNLOADS[lms]
    [submission] = download({"a.zip": zipped(make(PEOPLE[1:2]))}, "a.zip").submissions
    assert (submission.student.layout, len(submission.uploads)) == (layout, 2)


@pytest.mark.parametrize("lms", DOWNLOADS)
def test_a_download_whose_entries_are_named_one_by_one(download, lms):
    files = DOWNLOADS[lms][0](PEOPLE)
    found = download(files, *{name.partition("/")[0] for name in files})
    assert [each.student.layout for each in found.submissions] == [DOWNLOADS[lms][1]] * 3


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("doejo_12_34_a.py", ("doejo", "12", False, "a.py")),
        ("doejo_late_12_34_a_5_6_b.py", ("doejo", "12", True, "a_5_6_b.py")),
        ("de_la_tour_LATE_12_34_a.py", ("de_la_tour", "12", True, "a.py")),
        ("LATE_anon_aB3x9_34_a.py", ("", "anon_aB3x9", True, "a.py")),
        ("group7_12_link.html", ("group7", "12", False, "group7_12_link.html")),
        ("doejo_12_a.py", None),
        ("2026_10_03.ipynb", None),
    ],
)
def test_canvas_names(name, parts):
    assert canvas_name(name) == parts


@pytest.mark.parametrize("mark", ["", "-1", " (2)", "(2)-13", "-Copy1", " - Copy", " copy 2"])
@pytest.mark.parametrize("start", ["", "Copy of ", "notebooks_assignments_"])
def test_the_marks_of_a_copy_come_off(start, mark):
    assert original_name(f"{start}Node{mark}.py") == "Node.py"


def test_canvas_students_are_told_apart_by_id(download):
    found = download(CANVAS | {"__MACOSX/._x": ""}).submissions
    assert [each.student.id for each in found] == CANVAS_IDS
    assert [each.name for each in found if each.is_late] == [next(iter(CANVAS))]


def test_a_canvas_download_of_one_pdf(download):
    [found] = download({"a.zip": zipped({"ada_11_902_work.pdf": "%PDF"})}, "a.zip").submissions
    assert (found.student.layout, found.student.id) == ("Canvas", "11")


def test_a_download_beside_its_own_zip_gives_each_student_once(download):
    found = download(CANVAS | {"submissions.zip": zipped(CANVAS)})
    assert [each.student.id for each in found.submissions] == CANVAS_IDS
    assert list(found.unused.values()) == ["given twice"] * len(CANVAS)


def test_a_file_sent_by_email_can_be_dropped_into_a_download(download):
    found = download(CANVAS | {"queequeg.ipynb": NOTEBOOK}).submissions
    assert [each.student.id for each in found] == [*CANVAS_IDS, ""]


@pytest.mark.parametrize(
    "names",
    [
        ["cs_3_01_ahab.py", "cs_3_02_pip.py"],
        ["cs_3430_11_ahab.py", "cs_3430_12_pip.py"],
        ["hw_1_7_a.py", "hw_1_8_a.py"],
        ["CS 3430 - Ahab.py", "CS 3430 - Pip.py"],
        ["huffman_trees - Ahab.py", "huffman_trees - Pip.py"],
        ["hw_ahab_final_2026-10-01-14-05-33_a.py", "hw_pip_final_2026-10-01-14-05-33_a.py"],
        [f"huffman_trees ({n}).py" for n in range(1, 5)],
        ["student-1.py", "student-2.py"],
        ["ahab/hw_1_2_a.py", "pip/hw_1_2_a.py"],
    ],
    ids=lambda names: names[0],
)
def test_names_that_only_look_like_an_lms_are_not_merged(download, names):
    assert [each.name for each in download(dict.fromkeys(names, MODULE)).submissions] == names


@pytest.mark.parametrize("name", ["cs_3430_2026_fall", "2026-27 - CS 3430 - Fall 2026"])
@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_class_is_not_one_student_because_of_its_own_name(download, name, is_given, is_zipped):
    inside = {f"{name}/{file}": data for file, data in CANVAS.items()}
    files, top = ({f"{name}.zip": zipped(CANVAS)}, f"{name}.zip") if is_zipped else (inside, name)
    found = download(files, top if is_given else "").submissions
    assert [each.student.id for each in found] == CANVAS_IDS


def test_a_students_own_version_folders_are_not_teams(find):
    files = {"ahab/Version 1/a.py": MODULE, "ahab/Version 2/a.py": MODULE, "pip/a.py": MODULE}
    assert list(find({f"x/{name}": data for name, data in files.items()})) == ["ahab", "pip"]


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("Oct 1, 2026 905 AM", "Oct 1, 2026 105 PM"),
        ("Oct 1, 2026 1205 AM", "Oct 1, 2026 105 AM"),
        ("Oct 1, 2026 1205 PM", "Oct 1, 2026 105 PM"),
        ("Sep 30, 2026 1159 PM", "Oct 1, 2026 100 AM"),
        ("Dec 31, 2026 100 PM", "Jan 2, 2027 100 PM"),
        ("30 September, 2026 2359", "1 October, 2026 0900"),
        ("30 juin 2026 14h05", "1 juillet 2026 9h05"),
    ],
)
def test_brightspace_dates(download, earlier, later):
    files = {f"1-2 - A B - {earlier}/{NB}": NOTEBOOK, f"1-2 - A B - {later}/{NB}": WRONG}
    [found] = download(files).submissions
    assert ([*map(content, found.uploads)], found.attempts, found.attempt_used) == ([WRONG], 2, 2)


def test_attempts_whose_dates_cannot_be_read_are_all_kept_as_drafts(download):
    files = {f"1-2 - A B - {day} lokakuuta 2026 1405/{NB}": NOTEBOOK for day in (1, 2)}
    [found] = download(files).submissions
    assert (len(found.uploads), found.attempts) == (2, 1)


@pytest.mark.parametrize("make", [blackboard, brightspace])
def test_a_later_attempt_without_answers_adds_to_the_one_before(download, make):
    attempts = [{"rope.py": HELPER, NB: WRONG}, {NB: NOTEBOOK}, {"notes.pdf": "%PDF"}]
    [found] = download(make([PEOPLE[0]._replace(attempts=attempts)])).submissions
    assert [*map(content, found.uploads)] == [NOTEBOOK, "%PDF"]
    assert ([*map(content, found.helpers)], found.attempt_used, found.attempts) == ([HELPER], 2, 3)


def test_a_blackboard_receipt_gives_back_a_files_name(find):
    stem = "Trees_pip_poging_2026-10-01-14-05-33"
    receipt = "Naam: Pip (pip)\r\n\r\nFiles:\r\n"
    receipt += f"\tOriginal filename: né.py\r\n\tFilename: {stem}_ne9.py\r\n"
    assert find({f"{stem}.txt": receipt.encode("cp1252"), f"{stem}_ne9.py": ""}) == {
        "Pip": ["né.py"]
    }


def test_each_member_of_a_gradescope_group_has_a_submission(find):
    files = gradescope(PEOPLE[:1])
    metadata = next(iter(files))
    files[metadata] = files[metadata].replace("  :created", "  - :name: Pip\n    :sid:\n  :created")
    assert find(files) == {PEOPLE[0].name: [NB], "Pip": [NB]}
    with pytest.raises(HuffkitError, match="submission_metadata.yml is damaged"):
        find(files | {metadata: "a: ["})


def test_loose_files_get_a_row_each_but_helpers_tests_and_pdfs_do_not(download):
    rows = {"a.py": "import tools\n" + MODULE, "b.ipynb": "{", "c": NOTEBOOK, "heapq.py": "x = 1"}
    helpers = dict.fromkeys(["HuffmanTreeNode.py", "tools.py"], "x = 1")
    spare = {"test_it.py": "x = 1", "try.py": "from a import HuffmanTree", "d.pdf": "%PDF"}
    clutter = dict.fromkeys([".DS_Store", "Thumbs.db", ".ipynb_checkpoints/b.ipynb"], "")
    found = download(rows | helpers | spare | clutter)
    assert [each.name for each in found.submissions] == list(rows)
    assert [str(helper.path) for helper in found.submissions[0].helpers] == list(helpers)
    assert {place.name for place in found.unused} == {*helpers, *spare}


def test_loose_files_under_one_name_are_one_students(find):
    files = dict.fromkeys(["ahab.py", "ahab_final_v2.py", "pip.py", "pip/a.py"], MODULE)
    assert find(files | {"ahab.pdf": "%PDF"}) == {
        "ahab": ["ahab.py", "ahab_final_v2.py", "ahab.pdf"],
        "pip": ["a.py", "pip.py"],
    }


def test_a_module_named_alone_still_has_its_helpers(download):
    found = download({"a.py": MODULE, "HuffmanTreeNode.py": "x = 1", "b.py": MODULE}, "a.py")
    assert [str(helper.path) for helper in found.submissions[0].helpers] == ["HuffmanTreeNode.py"]


def test_a_folder_for_each_student_or_for_each_section(find):
    files = {
        "ahab/HuffmanTree.py": MODULE,
        "ahab/hw.zip": zipped({NB: NOTEBOOK}),
        "ahab/my_tests.py": "from HuffmanTree import HuffmanTree",
        "ahab/run_1_2_a.csv": "",
        "ahab/run_2_3_a.csv": "",
        "pip/draft.ipynb": NOTEBOOK,
        "pip/pip final.ipynb": NOTEBOOK,
        "stubb/essay.pdf": "",
        "monday/flask.ipynb": NOTEBOOK,
        "monday/peleg.ipynb": "{",
    }
    assert sorted(find(files)) == ["ahab", "flask", "peleg", "pip", "stubb"]


def test_files_of_the_same_name_are_told_apart(download):
    files = dict.fromkeys(["x/hw/a.py", "y/hw/a.py", "z/a.py", "z/b.py"], MODULE)
    names = [each.name for each in download(files, *files).submissions]
    assert names == ["b.py", "x/hw/a.py", "y/hw/a.py", "z/a.py"]


def test_submissions_are_named_as_release_1_0_named_them(download):
    names = {
        "ahab/HuffmanTree.py": "ahab/HuffmanTree.py",
        "bildad/a.py": "bildad/a.py",
        "monday/a.py": "monday/a.py",
        "monday/flask.py": "flask.py",
        "pip/whale.py": "whale.py",
        "Stubb_7_assignsubmission_file/stubb_hw.py": "stubb_hw.py",
    }
    found = download(dict.fromkeys(names, MODULE)).submissions
    assert {each.name for each in found} == {*names.values()}


def test_a_file_given_twice_has_one_row(download):
    assert len(download({"x/a.py": MODULE}, "x/a.py", "x", "x/../x/a.py").submissions) == 1


@pytest.mark.parametrize("part", ["", "notebooks/", "notebooks/assignments/"])
def test_a_copy_of_the_course_or_of_a_part_is_one_students(find, part):
    course = {n.removeprefix(part): d for n, d in student_files().items() if n.startswith(part)}
    course |= {"huffman_trees_module/HuffmanTree.py": MODULE, "whale.ipynb": NOTEBOOK}
    files = {f"ahab/{name}": data for name, data in course.items()} | {"pip.zip": zipped(course)}
    assert list(find(files)) == list(find(files, "ahab", "pip.zip")) == ["ahab", "pip"]
    assert list(find(files, "ahab")) == ["ahab"]


def with_content(names):
    kinds = {"py": MODULE, "ipynb": NOTEBOOK, "zip": zipped({"a.py": MODULE}), "pdf": "%PDF"}
    blank = {"scratch.py": "x = 1"}
    return {name: blank.get(name) or kinds.get(name.rpartition(".")[2], "text") for name in names}


FERN = ["Homework4/py2/HuffmanTree.py", "Homework4/py3/HuffmanTree.py", "Homework4/data/sample.txt"]
FOUR = ["ahab", "flask", "pip", "stubb"]


@pytest.mark.parametrize("packing", ["x", "x.zip", "x.zip with x inside"])
@pytest.mark.parametrize(
    ("inside", "students", "option"),
    [
        (["draft.py", "final.py"], ["x"], "--class"),
        (["py2/whale.py", "py3/whale.py"], ["x"], "--class"),
        (["a.py", "old/a.py"], ["x"], "--class"),
        (["huffman_trees (1).py", "huffman_trees (2).py"], ["x"], "--class"),
        ([NB, "whale.py"], ["x"], "--class"),
        (FERN, ["x"], "--class"),
        ([NB, "scratch.py", "essay/a.pdf"], ["x"], None),
        (["whale.py", "pictures/a.png"], ["x"], None),
        (["x_hw5.py", "scratch.py"], ["x"], None),
        (["ahab.py", "pip.py"], ["ahab", "pip"], "--student"),
        (["ahab.py", "scratch.py"], ["ahab", "scratch"], "--student"),
        (["ahab.pdf", "pip.pdf"], ["ahab", "pip"], "--student"),
        (["ahab.zip", "pip.zip"], ["ahab", "pip"], "--student"),
        (["submission1.zip", "submission2.zip"], ["submission1", "submission2"], "--student"),
        (["submission_1/a.py", "submission_2/a.py"], ["submission_1", "submission_2"], "--student"),
        (["ahab/a.py", "pip/essay.pdf"], ["ahab", "pip"], "--student"),
        (
            ["ahab.py", "flask.py", "pip.py", NB],
            ["ahab", "flask", "huffman_trees", "pip"],
            "--student",
        ),
        ([*(f"{name}/{NB}" for name in FOUR), NB], [*FOUR, "x"], None),
        ([*(f"submissions/{name}/{NB}" for name in FOUR), NB], [*FOUR, "x"], None),
        (["monday/ahab.py", "monday/flask.py", "monday/pip.py", NB], [*FOUR[:3], "x"], "--student"),
        ([f"hw{n}.py" for n in range(4)], [f"hw{n}" for n in range(4)], "--student"),
        (["A_7_assignsubmission_file/a.py", "B_7_assignsubmission_file/a.py"], ["A", "B"], None),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_folder_and_its_zip_give_the_same_students(download, packing, inside, students, option):
    files = with_content(inside)
    in_folder = {f"x/{name}": data for name, data in files.items()}
    packed = {"x.zip": zipped(files if packing == "x.zip" else in_folder)}
    found = download(in_folder if packing == "x" else packed, packing.split()[0])
    assert sorted(each.student.name for each in found.submissions) == students
    assert {re.search(r"--\w+", doubt)[0] for doubt in found.doubts} == {option} - {None}


@pytest.mark.parametrize("project", [FERN, ["encoder/whale.py", "decoder/squid.py", NB]])
@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_students_project_is_never_split_by_its_subfolders(find, project, is_zipped):
    files = with_content(project)
    files = {"fern.zip": zipped(files)} if is_zipped else {f"fern/{n}": d for n, d in files.items()}
    assert sorted(find(files | {"gale/HuffmanTree.py": MODULE})) == ["fern", "gale"]


@pytest.mark.parametrize("given", ["late", "late.zip"])
@pytest.mark.parametrize(
    "inside", [["ahab.py", "ahab_final.py"], ["ahab/whale.py"], ["week 5/ahab.zip"], ["ahab.pdf"]]
)
def test_a_class_of_one_keeps_its_students_name(find, given, inside):
    files = with_content(inside)
    both = {"late.zip": zipped(files)} | {f"late/{name}": data for name, data in files.items()}
    assert list(find(both, given)) == ["ahab"]


def test_a_class_of_mixed_hand_ins_has_a_submission_for_each_student(tmp_path):
    projects = [[NB], ["whale.py", "a.pdf"], ["essay.pdf"], FERN, ["CS 1/src/a.py", "CS 1/x/a.png"]]
    for seed in range(40):
        rng, files = Random(seed), {}
        students = rng.sample([*FOUR, "fern", "gale"], rng.randint(2, 6))
        for name in students:
            own = with_content(rng.choice(projects))
            in_folder = {f"{name}/{file}": data for file, data in own.items()}
            loose = with_content([f"{name}.py", f"{name}_final.py", f"{name}.pdf"])
            files |= rng.choice([in_folder, {f"{name}.zip": zipped(own)}, loose])
        wrapper = rng.choice(["", "submissions/", "autumn/"])
        files = {wrapper + name: data for name, data in files.items()}
        folder = lay_out(tmp_path / str(seed), files)
        packed = lay_out(tmp_path, {f"{seed}.zip": zipped(files)}) / f"{seed}.zip"
        for paths in [folder], [packed], list((folder / wrapper).iterdir()):
            found = [each.student.name for each in collect(paths, HANDOUT).submissions]
            assert sorted(found) == sorted(students), (seed, paths)


def test_each_doubt_is_settled_by_the_option_that_it_names(download, tmp_path, monkeypatch):
    names = ["monday/ahab/a.py", "monday/pip/a.py", "fern/whale.py", "fern/squid.py", "gale.py"]
    files = {"all.zip": zipped(with_content([*names, "stubb.py"]))}
    monkeypatch.chdir(lay_out(tmp_path / "in", files))
    fern, monday = Path("all.zip/fern"), Path("all.zip/monday")
    assert download(files, "all.zip").doubts == [
        f'{fern} is taken for a class. If it is one student\'s, give --student "{fern}".',
        f'{monday} is taken for one student\'s drafts. If it is a class, give --class "{monday}".',
    ]
    settled = download(files, "all.zip", students=[fern], classes=[monday])
    students = ["ahab", "fern", "gale", "pip", "stubb"]
    assert sorted(each.student.name for each in settled.submissions) == students
    again = download(files, "all.zip", known=students)  # as for --update, without the options
    assert [each.name for each in again.submissions] == [each.name for each in settled.submissions]
    assert not again.doubts and not settled.doubts


def test_what_was_given_can_be_called_a_class_or_a_students(find):
    files = with_content(["a/draft.py", "a/final.py", "b/ahab.py", "b/pip.py", "c/ahab.py"])
    assert list(find(files, "a", classes=["a"])) == ["draft", "final"]
    assert list(find(files, "b", students=["b"])) == ["b"]
    assert (list(find(files, "c")), list(find(files, "c", students=["c"]))) == (["ahab"], ["c"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"students": ["ahba"]}, "ahba is no student's or class's folder"),
        ({"classes": ["pip.py"]}, "pip.py is no student's or class's folder"),
        ({"students": ["ahab"], "classes": ["ahab"]}, "both name"),
    ],
)
def test_an_option_that_cannot_be_followed_is_refused(find, options, message):
    with pytest.raises(HuffkitError, match=message):
        find(with_content(["ahab/a.py", "pip.py"]), **options)


def test_a_class_stays_a_class_beside_other_paths(find):
    files = with_content(["one/ahab/a.py", "one/pip/a.py", "flask/whale.py", "flask/a/b.pdf"])
    files["two.zip"] = zipped(with_content(["stubb/a.py", "peleg/a.py"]))
    assert sorted(find(files, "one", "two.zip", "flask")) == [
        "ahab",
        "flask",
        "peleg",
        "pip",
        "stubb",
    ]


@pytest.mark.parametrize(
    ("names", "student"),
    [
        (["team_2_102_9002_a.py"], ("team_2", "102")),
        (["team_2_102_9002_a.py", "team_2_102_9003_7_b.py"], ("team_2", "102")),
        (["team_2_LATE_102_9002_a.py"], ("team_2", "102")),
        (["ahab_101_9001_20261001_a.py"], ("ahab", "101")),
        (["ahab_11_901_2026_a.py", "ahab_11_902_b.py"], ("ahab", "11")),
    ],
)
def test_a_number_beside_canvass_ids_is_not_taken_for_one(download, names, student):
    [_, found] = download(dict.fromkeys(["abe_1_2_a.py", *names], MODULE)).submissions
    assert (found.student.name, found.student.id, len(found.uploads)) == (*student, len(names))


def test_nothing_to_grade_is_an_error(find):
    with pytest.raises(HuffkitError, match="nothing to grade"):
        find({".DS_Store": ""})
