"""The notebooks that students get: no speaker notes, and a set-up cell that installs huffkit."""

import json
import os
import runpy
import subprocess
import sys
import sysconfig
import venv
from dataclasses import replace
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from static_host import hosted

from huffkit.course.content import BUNDLED, RECORDED_SYLLABUS
from huffkit.course.materials.course_files import student_files, student_notebooks
from huffkit.course.materials.handouts import SETUP_TAG, handout
from huffkit.course.release.addresses import wheel_url
from huffkit.course.release.for_lab import add_wheel
from huffkit.course.release.packing import build_wheel, run_py, wheel_name, zip_bytes
from huffkit.course.syllabus import built_in_syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

NOTE = new_markdown_cell("Say this.", metadata={"slideshow": {"slide_type": "notes"}})
LECTURE = nbformat.writes(new_notebook(cells=[new_markdown_cell("# É"), NOTE, new_code_cell("1")]))


def cells_of(data):
    notebook = nbformat.reads(data.decode("utf-8"), as_version=4)
    nbformat.validate(notebook)
    return notebook.cells


def setup_code(url=None):
    return cells_of(handout(LECTURE.encode(), "lecture", url))[0].source


def test_students_get_the_setup_cell_and_all_but_the_notes():
    given = {Path(name).name: data for name, data in student_files().items()}
    notes = 0
    for path in student_notebooks():
        ours = json.loads(path.read_bytes())["cells"]
        setup, *theirs = json.loads(given[path.name])["cells"]
        kept = [c for c in ours if c["metadata"].get("slideshow") != {"slide_type": "notes"}]
        for cell in kept:
            if "YOUR CODE HERE" in "".join(cell["source"]) and cell["cell_type"] == "code":
                cell["metadata"]["tags"] = ["raises-exception"]
        assert theirs == kept and SETUP_TAG in setup["metadata"]["tags"]
        notes += len(ours) - len(kept)
    assert notes > 50  # the lecturer's own copies still have them


def test_a_second_pass_keeps_the_address_unless_it_has_a_new_one():
    first = handout(LECTURE.encode(), "lecture", "https://example.edu/a.whl")
    assert handout(first, "lecture") == first
    setup, *rest = cells_of(handout(first, "lecture", "https://example.edu/b.whl"))
    assert "b.whl" in setup.source and [cell.source for cell in rest] == ["# É", "1"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_notebook_saved_by_another_editor_gives_the_same_copy(encoding):
    saved = LECTURE.replace("\n", "\r\n").encode(encoding)
    assert handout(saved, "lecture") == handout(LECTURE.encode(), "lecture")


def test_a_notebook_from_before_cell_ids_stays_valid():
    old = {"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 2}
    assert "id" not in cells_of(handout(json.dumps(old).encode(), "old"))[0]


@pytest.mark.parametrize("data", [b"", b"[]", b"{}", b'{"cells": [1]}', b"<html>"])
def test_what_is_no_notebook_is_named(data):
    with pytest.raises(HuffkitError, match="11_mine.ipynb is not a Jupyter notebook"):
        handout(data, "11_mine.ipynb")


@pytest.mark.parametrize("url", ["", "example.edu/a", "file:///a", "https://", "http://a:b/"])
def test_an_address_must_be_on_the_web(url):
    with pytest.raises(HuffkitError, match="--url must be an address like"):
        wheel_url(url)


def test_where_huffkit_is_present_the_cell_does_nothing(capsys):
    names = {}
    exec(setup_code("http://127.0.0.1:1/\"'''{x}$y\\.whl"), names)
    assert all(name.startswith("_") for name in names) and capsys.readouterr() == ("", "")


class Host:
    """A Python with all our packages but huffkit and pooch, whose pip sees only `self.index`."""

    def __init__(self, folder):
        self.folder, self.index = folder, folder / "index"
        venv.create(folder / "env", symlinks=True)
        [self.packages] = folder.glob("env/lib/*/site-packages")
        (folder / "shared").mkdir()
        for path in Path(sysconfig.get_path("purelib")).iterdir():
            if "huffkit" not in path.name and not path.name.startswith("pooch"):
                (folder / "shared" / path.name).symlink_to(path)
        (self.packages / "shared.pth").write_text(str(folder / "shared"), encoding="utf-8")

    def offer(self, name, version, requires="numpy"):
        """Put an empty package in the index."""
        stem = f"{name}-{version}"
        about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        files = {
            f"{name}.py": b"",
            f"{stem}.dist-info/METADATA": f"{about}Requires-Dist: {requires}\n".encode(),
            f"{stem}.dist-info/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\n",
            f"{stem}.dist-info/RECORD": b"",
        }
        write_folder(self.index, {f"{stem}-py3-none-any.whl": zip_bytes(files)})

    def run(self, code, where):
        """Run the code in the folder `where`, and return all that it prints."""
        (self.folder / where).mkdir(parents=True, exist_ok=True)
        ours = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        settings = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": self.index.as_uri(), "no_proxy": "*"}
        return subprocess.run(
            [self.folder / "env/bin/python", "-c", code],
            cwd=self.folder / where,
            env=ours | settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ).stdout

    def installed(self):
        return {path.name.split("-")[0] for path in self.packages.glob("*.dist-info")}


@pytest.fixture
def host(tmp_path):
    if sys.platform == "win32":
        pytest.skip("the stand-in for a host's Python is made of symbolic links")
    return Host(tmp_path)


USE_IT = "\nfrom huffkit import HuffmanTree; print(HuffmanTree.fromText('aab').encodeText('ab'))"


@pytest.mark.slow
def test_a_copied_course_installs_only_what_is_missing(host):
    course = host.folder / "mon cours é"
    add_wheel(course, student_files())
    (course / wheel_name()).rename(course / wheel_name().replace(".whl", " (1).whl"))
    (course / "notebooks/lectures/huffkit").mkdir(parents=True)  # which `import huffkit` finds
    host.offer("pooch", "2.0")
    host.offer("numpy", "99", requires="pip")
    printed = host.run(setup_code() + USE_IT, course / "notebooks/lectures")
    assert printed.endswith("huffkit is ready.\n10\n")
    assert host.installed() == {"huffkit", "pooch"}


@pytest.mark.slow
def test_a_notebook_alone_downloads_the_wheel_and_never_replaces_numpy(host):
    write_folder(host.folder / "www/my course", {"huffkit.whl": build_wheel({})[wheel_name()]})
    host.offer("pooch", "3.0", requires="numpy>=99")
    host.offer("numpy", "99", requires="pip")
    with hosted(host.folder / "www") as server:
        code = setup_code(wheel_url(f"{server.url}/my course")) + USE_IT
        assert "huffkit could not be installed. pip said:" in host.run(code, "a/b/c")
        assert host.installed() == set()
        host.offer("pooch", "2.0")
        assert host.run(code, "a/b/c").endswith("huffkit is ready.\n10\n")
    assert host.installed() == {"huffkit", "pooch"}


@pytest.mark.parametrize("path", [None, "gone.whl", "login.html"])
def test_with_no_wheel_the_cell_says_what_to_do(host, path):
    write_folder(host.folder / "www", {"login.html": b"<p>Sign in"})
    with hosted(host.folder / "www") as server:
        url = path and f"{server.url}/{path}"
        last_line = host.run(setup_code(url), "a/b/c").splitlines()[-1]
    assert f"no usable wheel was found in {url or 'this folder'}. Put the course's" in last_line


@pytest.mark.slow
def test_the_cell_installs_a_later_release_of_the_same_version_and_no_earlier_one(host):
    def wheel(title):
        record = replace(built_in_syllabus(), title=title).recorded()
        return build_wheel({RECORDED_SYLLABUS: record})[wheel_name()]

    first, second = wheel("first"), wheel("second")
    title = "\nfrom huffkit.course.syllabus import syllabus; print(syllabus().title)"
    host.offer("pooch", "2.0")
    write_folder(host.folder / "a/b/c", {wheel_name(): first})
    assert host.run(setup_code() + title, "a/b/c").endswith("ready.\nfirst\n")
    write_folder(host.folder / "www", {"huffkit.whl": second})
    with hosted(host.folder / "www") as server:
        code = setup_code(wheel_url(server.url)) + title
        assert host.run(code, "d/e/f").endswith("ready.\nsecond\n")
    assert host.run(setup_code() + title, "a/b/c") == "second\n"


def test_run_py_takes_the_latest_release_whatever_the_files_dates(tmp_path):
    def wheel(released):
        record = json.dumps({"released": released}).encode()
        return zip_bytes({f"huffkit/{BUNDLED}/{RECORDED_SYLLABUS}": record} if released else {})

    latest = "huffkit-1.10.0-py3-none-any (1).whl"
    wheels = {
        latest: "2027-02",
        "huffkit-1.10.0-py3-none-any.whl": "2027-01",
        "huffkit-1.9.0-x.whl": "",
    }
    write_folder(tmp_path, {name: wheel(released) for name, released in wheels.items()})
    os.utime(tmp_path / latest, (0, 0))
    (tmp_path / "run.py").write_bytes(run_py())
    assert runpy.run_path(str(tmp_path / "run.py"))["source"]().name == latest
