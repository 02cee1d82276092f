"""Imports go one way, and the tools are kept apart from the course that they serve."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

from huffkit.course.syllabus import syllabus

ROOT = Path(__file__).parents[1]

# The parts of each package, lowest first. A part imports only from earlier entries in its list.
# `__init__` stands for the names that the package itself offers.
ORDERS = {
    "huffkit": [
        "errors version",
        "disk",
        "text",
        "datasets codes",
        "trees",
        "files games",
        "plots",
        "course",
        "cli",
        "__main__",
    ],
    "huffkit.course": [
        "content templating subject.__init__ subject.nodes subject.draws",
        "course_file",
        "syllabus values draws",
        "checking",
        "subject.pictures",
        "materials",
        "grading lab",
        "saved_notebook",
        "in_notebook",
        "__init__",
        "review testing progress",
        "test_library slides",
        "exam",
        "quiz",
        "release",
        "site",
        "interview",
    ],
    "huffkit.course.grading": [
        "collect",
        "read",
        "run",
        "report",
        "pipeline",
        "whole_class __init__",
    ],
}


def folder_of(package):
    return ROOT.joinpath(*package.split("."))


def parts_of(package):
    """The modules and subpackages directly inside a package."""
    folder = folder_of(package)
    paths = (path.relative_to(folder).with_suffix("") for path in folder.rglob("*.py"))
    return {part_of(".".join(path.parts)) for path in paths}


def part_of(name):
    """The part that a dotted name is in. The modules of `subject` are at different heights."""
    first, *rest = name.split(".")
    return f"{first}.{rest[0]}" if first == "subject" else first


def imports(package, part):
    """Each (file, dotted name) that a part imports, inside functions too."""
    folder, part = folder_of(package), part.replace(".", "/")
    for path in [*folder.glob(f"{part}.py"), *folder.glob(f"{part}/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                home = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                yield from ((path.name, home + alias.name) for alias in node.names)


def heights_in(package):
    return {part: n for n, entry in enumerate(ORDERS[package]) for part in entry.split()}


@pytest.mark.parametrize("package", ORDERS)
def test_every_part_has_a_place_in_the_order(package):
    assert parts_of(package) == {*heights_in(package), "__init__"}


@pytest.mark.parametrize("package", ORDERS)
def test_a_part_imports_only_from_those_below(package):
    heights, upward = heights_in(package), []
    for part, height in heights.items():
        for file, name in imports(package, part):
            if name.startswith(f"{package}."):
                used = part_of(name.removeprefix(f"{package}."))
                used = used if used in heights else "__init__"
                if used != part and heights.get(used, len(heights)) >= height:
                    upward.append(f"{part} ({file}) imports {name}")
    assert upward == []


def test_only_plots_knows_matplotlib():
    parts = parts_of("huffkit")
    users = {part for part in parts for _, name in imports("huffkit", part) if "matplotlib" in name}
    assert users == {"plots"}


def test_the_top_level_names_load_nothing_heavy():
    program = "from huffkit import *; import sys; compress(b'ab' * 999); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"matplotlib", "networkx", "numba"} & set(loaded)


# The tools and the course are kept apart.

TOOLS = ROOT / "huffkit/course"
CONTENT = sorted([*ROOT.glob("notebooks/checks/*.py"), *ROOT.glob("notebooks/questions/*.py")])


def lines_of_the_tools(pattern, apart_from=None):
    """The lines that match, in the tools' code, comments and templates."""
    files = (path for path in TOOLS.rglob("*.*") if not {"__pycache__", apart_from} & {*path.parts})
    return [
        f"{path.relative_to(TOOLS)}: {line.strip()}"
        for path in files
        for line in path.read_text(encoding="utf-8").splitlines()
        if re.search(pattern, line)
    ]


def test_the_tools_know_no_assignment_or_lecture_by_name():
    names = "|".join([*syllabus().assignments, *syllabus().lectures])
    # The function that reads the novel has the same name as an assignment.
    assert lines_of_the_tools(rf"(?<!datasets import )(?<![a-z])({names})(?![a-z(])") == []


def test_only_the_subject_package_knows_trees():
    knowledge = r"(?i:huffman)|get(Symbols|Weight)|isLeaf|huffkit\.(trees|codes|games|files)"
    assert lines_of_the_tools(knowledge, apart_from="subject") == []
    assert lines_of_the_tools(knowledge)


@pytest.mark.parametrize("path", CONTENT, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_checks_and_questions_use_only_public_names(path):
    lines = (ROOT / "tests/released.txt").read_text(encoding="utf-8").splitlines()
    public = {line.partition("(")[0].replace(":", ".") for line in lines}
    modules = {re.split(r"[:(]", line)[0] for line in lines}
    nodes, used = list(ast.walk(ast.parse(path.read_bytes()))), set()
    for node in nodes:
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("huffkit") for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and str(node.module).startswith("huffkit"):
            for alias in node.names:
                used.add(name := f"{node.module}.{alias.name}")
                used |= {
                    f"{name}.{each.attr}"
                    for each in nodes
                    if name in modules and isinstance(each, ast.Attribute)
                    if ast.unparse(each.value) == (alias.asname or alias.name)
                }
    assert used - public - modules == set()
