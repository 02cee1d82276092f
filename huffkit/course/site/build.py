"""Put the site together, and move it into place.

    index.html       the front page
    practice.html    questions that mark themselves
    app/             JupyterLite, with the students' files in app/files
    read/            each notebook as a page, and each lecture as slides
    huffkit*.whl     what the set-up cell of a downloaded notebook installs
    huffkit-for-students.zip

Everything is made from the same files as the students' zip, so no answer or speaker note gets in.
"""

import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePath
from urllib.parse import quote

from huffkit.course.materials.course_files import ASSIGNMENTS, is_notebook
from huffkit.course.quiz.page import practice_file
from huffkit.course.release.addresses import PUBLISHED_WHEEL, wheel_url
from huffkit.course.release.for_students import (
    OF_A_RELEASE,
    STUDENTS_ZIP,
    course_files,
    novel_file,
    students_zip,
)
from huffkit.course.release.masters import find_course, read_masters
from huffkit.course.release.packing import build_wheel, wheel_name
from huffkit.course.release.self_check import check_release
from huffkit.course.site import jupyterlite, pyodide
from huffkit.course.site.front_page import MARK, front_page
from huffkit.course.slides import SiteLinks, export
from huffkit.disk import read_bytes, write_folder
from huffkit.errors import HuffkitError

REPOSITORY_FILES = {"CNAME", "LICENSE", "README.md"}  # a new repository for GitHub Pages has these


def build_site(
    out: Path, names: Sequence[str] = (), url: str | None = None, pyodide_from: str | None = None
) -> list[str]:
    """Build the site in `out`, with the named assignments or all of them. Returns their names.

    `url` is the address at which the site will be published. `pyodide_from` is a folder to copy
    Pyodide from, or the URL of a mirror.
    """
    _refuse_other_folder(out)
    jupyterlite.require_jupyterlite()
    address = None if url is None else wheel_url(url)
    course = find_course()
    masters = read_masters(course, names)
    files = course_files(course, masters, address)
    novel = novel_file(files)
    check_release(course, masters, files | novel)
    wanted = (ASSIGNMENTS, *OF_A_RELEASE)  # from the first, progress restores deleted imports
    bundled = {name: data for name, data in files.items() if any(map(PurePath(name).match, wanted))}
    runtime = pyodide.runtime(pyodide_from, bundled)
    wheel = build_wheel(files)
    # Notebooks that were downloaded from an earlier site ask for the wheel by the name it had then.
    wheel_names = {PUBLISHED_WHEEL, wheel_name(), *(path.name for path in out.glob("huffkit*.whl"))}
    top_level = {
        "index.html": front_page(course, files, STUDENTS_ZIP, address is not None),
        STUDENTS_ZIP: students_zip(course, files | novel | wheel, masters),
        ".nojekyll": b"",  # or GitHub Pages leaves out files whose names start with "_"
        **practice_file(),
    }
    with tempfile.TemporaryDirectory() as scratch:
        site, inputs = Path(scratch, "site"), Path(scratch, "inputs")
        write_folder(site, top_level | dict.fromkeys(wheel_names, wheel[wheel_name()]))
        jupyterlite.build_app(site / "app", inputs, files | novel, runtime)
        in_app = {
            site / "app/files" / name: f"../app/lab/index.html?path={quote(name)}"
            for name in filter(is_notebook, files)
        }
        export(site / "read", list(in_app), site=SiteLinks("../index.html", in_app))
        _move_into_place(site, out)
    return [master.name for master in masters]


def _refuse_other_folder(out: Path) -> None:
    """All of `out` will be published, so it must be new, empty or an earlier site."""
    if out.exists() and not out.is_dir():
        raise HuffkitError(f"{out} is a file; choose a folder for --out")
    index = out / "index.html"
    if index.is_file() and MARK.encode("utf-8") in read_bytes(index):
        return
    if others := sorted({path.name for path in out.glob("[!.]*")} - REPOSITORY_FILES):
        raise HuffkitError(f"{out} holds {others[0]} and is not an earlier site; use a new folder")


def _move_into_place(site: Path, out: Path) -> None:
    """Replace the site's own entries in `out`, all of them or none. Others, like .git, stay.

    The slow copy is made first, on the disk of `out`. After that, only names change.
    """
    is_new, renames = not out.exists(), []
    try:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".huffkit-", dir=out) as scratch:
            new = shutil.copytree(site, Path(scratch, "new"))
            try:
                for entry in sorted(new.iterdir()):
                    target = out / entry.name
                    if target.exists():
                        renames.append((target.rename(Path(scratch, entry.name)), target))
                    renames.append((entry.rename(target), entry))
            except BaseException:
                for now, before in reversed(renames):
                    now.rename(before)
                raise
    except OSError as error:
        if is_new:
            with suppress(OSError):
                out.rmdir()
        raise HuffkitError(f"cannot write the site to {out}: {error.strerror or error}") from None
