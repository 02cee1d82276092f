"""What `huffkit site` writes and refuses. tests/browser/test_site.py runs the result."""

import hashlib
import json
import re
import zipfile
from contextlib import chdir
from pathlib import Path
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from teaching import SECRET, everything_in, own_master, own_questions

from huffkit.course.content import course_folder
from huffkit.course.materials.course_files import files_in
from huffkit.course.release.packing import zip_bytes
from huffkit.course.site import build, jupyterlite, pyodide
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError
from huffkit.version import __version__

pytest.importorskip("jupyterlite_core", reason="the extra `site` is not installed")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Built beside a master that is not named, over an earlier site in a repository."""
    course = tmp_path_factory.mktemp("teaching") / "mon cours é"
    own_master(course)
    own_questions(course)
    (course / "course.toml").touch()
    write_folder(course, files_in(course_folder(), "notebooks/solutions/dice_game.ipynb"))
    lecture = course / "notebooks/solutions/doubling.ipynb"
    title = {"cell_type": "markdown", "id": "t", "metadata": {}, "source": "# <b>x</b> & 2x"}
    notebook = json.loads(lecture.read_bytes())
    lecture.write_text(json.dumps(notebook | {"cells": [title, *notebook["cells"]]}), "utf-8")
    write_folder(course / "pages", {"CNAME": b"example.edu", ".git/HEAD": b"main"})
    earlier = {"index.html": build.MARK.encode(), "huffkit-1.0.0-py3-none-any.whl": b"old"}
    write_folder(course / "pages", earlier)
    with chdir(course):
        assert build.build_site(Path("pages"), ["doubling"], "https://example.edu") == ["doubling"]
    return course / "pages"


@pytest.mark.slow
def test_the_site_has_the_named_assignments_and_their_checks(site, novel):
    files = site / "app/files"
    assert [path.name for path in files.glob("notebooks/assignments/*")] == ["doubling.ipynb"]
    assert (files / "huffkit_exercises/doubling.py").exists()
    assert (files / "data/moby_dick.txt").read_bytes() == novel.encode("utf-8")
    assert (site / ".git/HEAD").exists() and (site / "CNAME").exists()
    assert b"https://example.edu/huffkit.whl" in (files / "notebooks/start_here.ipynb").read_bytes()
    wheels = files_in(site, "*.whl")  # an earlier site's is replaced too, under its old name
    assert len(wheels) == 3 and {*wheels.values()} == {wheels["huffkit.whl"]} != {b"old"}
    assert f"huffkit {__version__}" in (site / "index.html").read_text("utf-8")


@pytest.mark.slow
def test_no_answer_exam_question_or_speaker_note_is_anywhere_on_the_site(site):
    notes = [
        "".join(cell["source"]).encode()
        for data in files_in(course_folder(), "notebooks/lectures/*.ipynb").values()
        for cell in json.loads(data)["cells"]
        if cell["metadata"].get("slideshow") == {"slide_type": "notes"}
    ]
    # Plain words are the same in a notebook's JSON and in a page's HTML.
    telling = re.findall(rb"[a-z ]{70,}", b"\n".join(notes))[:20]
    files = files_in(site, "*.html", "read/*", "app/files/**/*")
    for archive in files_in(site, "*.zip", "*.whl", "app/wheels/*/huffkit*").values():
        files |= dict(everything_in(archive))
    secrets = [SECRET, b"return 2 * n", b'"slide_type": "notes"', *telling]
    assert telling and not [(name, s) for name in files for s in secrets if s in files[name]]
    assert not [name for name in files if "solutions" in name]


@pytest.mark.slow
def test_every_link_of_the_front_page_is_relative_and_leads_to_a_file(site):
    page = BeautifulSoup((site / "index.html").read_bytes(), "html.parser")
    links = [unquote(link["href"]) for link in page.select("[href]")]
    paths = [link.replace("app/lab/index.html?path=", "app/files/").split("?")[0] for link in links]
    assert len(paths) > 30 and all((site / path).is_file() for path in paths)
    assert not any(path.startswith("/") for path in paths)
    assert page.find("a", string="<b>x</b> & 2x")


@pytest.mark.slow
def test_by_default_pyodide_comes_from_its_own_host_at_the_tested_version(site):
    settings = json.loads((site / "app/jupyter-lite.json").read_bytes())["jupyter-config-data"]
    [kernel] = settings["litePluginSettings"].values()
    address = kernel["loadPyodideOptions"]["indexURL"]
    assert address == "https://cdn.jsdelivr.net/pyodide/v314.0.3/full/"
    assert (site / "app" / kernel["pyodideUrl"]).is_file()
    extensions = {each["name"] for each in settings["federated_extensions"]}
    assert extensions == {*jupyterlite.EXTENSIONS, jupyterlite.OWN_EXTENSION}
    assert not (site / "app/pyodide").exists()


@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("--out=.", "holds notes.txt and is not an earlier site"),
        ("--out=notes.txt", "is a file"),
        ("--url=example.edu", "--url must be an address"),
        ("--pyodide=ftp://example.edu", "--pyodide must be an address"),
        ("--pyodide=nowhere", "it has no pyodide.mjs"),
        ("trees", "'trees' has no master"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, huffkit_command, option, complaint):
    (tmp_path / "notes.txt").touch()
    with chdir(tmp_path):
        result = huffkit_command("site", "--out=site", option)
    assert result.exit_code == 1 and complaint in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


IN_A_WHEEL = ["numpy/__init__.py", "numpy/random/mtrand.so", "jedi/typeshed/os.pyi"]


@pytest.fixture
def distribution(tmp_path):
    """A folder like Pyodide's, in which every wheel is the same."""
    wheel = zip_bytes({name: name.encode() for name in IN_A_WHEEL})

    def entry(name, *depends):
        digest = hashlib.sha256(wheel).hexdigest()
        return {"file_name": f"{name}.whl", "sha256": digest, "depends": depends}

    packages = {name: entry(name, "Py_TZ") for name in pyodide.FROM_PYODIDE}
    packages |= {"py-tz": entry("py-tz"), "scipy": entry("scipy")}
    lock = json.dumps({"info": {"abi_version": pyodide.ABI}, "packages": packages}).encode()
    files = {f"{name}.whl": wheel for name in packages}
    write_folder(tmp_path, files | dict.fromkeys(pyodide.RUNTIME_FILES, lock))
    return tmp_path


@pytest.fixture
def copy(monkeypatch):
    """Copy a Pyodide as a site does, and return its address in the app and its files."""
    monkeypatch.setattr(pyodide, "build_wheel", lambda files: {})
    monkeypatch.setattr(pyodide, "FROM_SITE", [])

    def copy(folder):
        runtime = pyodide.runtime(str(folder))
        url = runtime.settings["loadPyodideOptions"]["indexURL"].removeprefix("./")
        return url, {n.removeprefix(url): data for n, data in runtime.files.items() if url in n}

    return copy


def test_only_the_needed_packages_are_copied_and_only_if_they_are_whole(distribution, copy):
    _, copied = copy(distribution)
    assert "py-tz.whl" in copied and "scipy.whl" not in copied
    assert b"scipy" not in copied["pyodide-lock.json"]

    (distribution / "numpy.whl").write_bytes(b"num")
    with pytest.raises(HuffkitError, match="numpy.whl does not have the SHA-256"):
        copy(distribution)


def test_a_file_that_is_taken_out_of_a_wheel_is_served_by_itself(distribution, copy):
    _, copied = copy(distribution)
    lock = json.loads(copied["pyodide-lock.json"])
    assert [name for name, _ in everything_in(copied["numpy.whl"])] == IN_A_WHEEL[:1]
    assert lock["packages"]["numpy"]["sha256"] == hashlib.sha256(copied["numpy.whl"]).hexdigest()
    assert [copied[f"files/{name}"].decode() for name in lock["on_open"]] == IN_A_WHEEL[1:]
    assert copied["jedi.whl"] == (distribution / "jedi.whl").read_bytes()  # it comes whole


def test_pyodide_keeps_its_address_until_it_changes(distribution, copy, monkeypatch):
    """A browser then neither downloads it again nor mixes the files of two sites."""
    first = copy(distribution)
    monkeypatch.setattr("time.localtime", lambda *_: (2040, 1, 1, 0, 0, 0))
    assert copy(distribution) == first
    (distribution / "pyodide.asm.wasm").write_bytes(b"newer")
    assert copy(distribution)[0] != first[0]


def test_a_failure_half_way_leaves_the_earlier_site_whole(tmp_path, monkeypatch):
    earlier = {"app/a.js": b"old", "index.html": b"old", "read/a.html": b"old"}
    write_folder(tmp_path / "out", earlier)
    write_folder(tmp_path / "new", dict.fromkeys(earlier, b"new"))
    real_rename = Path.rename

    def rename(path, target):
        if path == tmp_path / "out/read":
            raise PermissionError(13, "The folder is in use")
        return real_rename(path, target)

    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(HuffkitError, match="The folder is in use"):
        build._move_into_place(tmp_path / "new", tmp_path / "out")
    assert files_in(tmp_path / "out", "**/*") == earlier
    assert len(list((tmp_path / "out").iterdir())) == 3


@pytest.mark.slow
def test_the_browsers_wheel_has_the_blank_assignments_as_the_graders_has(site):
    [wheel] = site.glob("app/wheels/*/huffkit*")
    with zipfile.ZipFile(wheel) as archive:
        bundled = [Path(name) for name in archive.namelist() if "/bundled/" in name]
    assert [path.name for path in bundled if path.match("assignments/*")] == ["doubling.ipynb"]
    assert {"huffkit-course.json", "doubling.py"} < {path.name for path in bundled}
