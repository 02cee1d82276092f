"""Imports go one way: in the package, inside `course`, and between the stages of grading."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# The parts of each package, lowest first. A part imports only from earlier entries in its list.
# `__init__` stands for the names that the package itself offers.
ORDERS = {
    "huffkit": [
        "errors",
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
        "content subject.__init__ subject.nodes subject.draws",
        "syllabus values draws",
        "checking",
        "subject.pictures",
        "__init__",
        "materials",
        "grading lab",
        "testing progress",
        "test_library slides release exam",
        "site",
    ],
    "huffkit.course.grading": ["collect", "read", "run", "report", "pipeline", "__init__"],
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
