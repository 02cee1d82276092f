"""The quick form of tools/try_install.py: the wheel is real, and its dependencies are borrowed."""

import shutil
import sys
import zipfile
from pathlib import Path

import click
import pytest
from try_install import ROOT, User, build_wheel, legacy_locale, use_the_course

from huffkit.course.content import BUNDLED, WITH_QUESTIONS
from huffkit.course.materials.course_files import (
    FOR_THE_TOOLS,
    as_handouts,
    files_in,
    student_files,
)

pytestmark = pytest.mark.slow
MASTER = ROOT / "notebooks" / "solutions" / "huffman_trees.ipynb"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a checkout in which someone has been at work."""
    checkout = tmp_path_factory.mktemp("checkout")
    for name in ("huffkit", "notebooks", "data"):
        shutil.copytree(ROOT / name, checkout / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", "run.py"):
        shutil.copy(ROOT / name, checkout)
    (checkout / "data" / "moby_dick.txt").write_bytes(b"the novel")
    shutil.copytree(
        MASTER.parent, checkout / "notebooks/assignments/.ipynb_checkpoints", dirs_exist_ok=True
    )
    return build_wheel(checkout, checkout)


@pytest.fixture(scope="module")
def user(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("user") / "mon année"
    folder.mkdir()
    settings = legacy_locale(folder.parent) | {"PYTHONPATH": str(folder / "packages")}
    user = User(Path(sys.executable), folder, settings)
    user.run("-m", "pip", "install", "--no-deps", "--no-index", "--target=packages", wheel)
    assert "packages" in user.run("-c", "import huffkit; print(huffkit.__path__[0][-17:])")
    return user


def test_the_wheel_carries_what_students_may_have_and_no_more(wheel):
    with zipfile.ZipFile(wheel) as archive:
        folder = f"huffkit/{BUNDLED}/"
        names = [name for name in archive.namelist() if name.startswith(folder)]
        carried = {name.removeprefix(folder): archive.read(name) for name in names}
    for_tools = files_in(ROOT, *FOR_THE_TOOLS, f"{WITH_QUESTIONS}/*")
    assert as_handouts(carried) == student_files() | as_handouts(for_tools)
    assert "data/moby_dick.txt" not in carried
    assert not any(b"BEGIN SOLUTION" in data for data in carried.values())


def test_the_installed_course_works(user):
    use_the_course(user, MASTER, lectures="01*.ipynb")


def test_an_installed_huffkit_releases_only_beside_masters(user):
    with pytest.raises(click.ClickException, match="Error: a release is made from the masters"):
        user.run("-m", "huffkit", "release", "--out", "release")
    assert not (user.folder / "release").exists()

    teacher = User(user.python, user.folder / "teaching", user.settings)
    (teacher.folder / "notebooks/solutions").mkdir(parents=True)
    shutil.copy(MASTER, teacher.folder / "notebooks/solutions")
    teacher.run("-m", "huffkit", "release", "--out", "release")
    with zipfile.ZipFile(teacher.folder / "release/huffkit-for-students.zip") as archive:
        assert archive.read("huffkit-course/run.py") == (ROOT / "run.py").read_bytes()
        assert "huffkit-course/notebooks/lectures/01_codes.ipynb" in archive.namelist()
