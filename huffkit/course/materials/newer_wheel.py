"""What a notebook's set-up cell runs when huffkit is there already: install a newer one, if any.

Notebooks that have been handed out import `install_if_newer` from here, so keep its name.
"""

import json
import re
import runpy
import shutil
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from urllib.request import urlopen

from huffkit.course.checking.examples import is_being_marked
from huffkit.course.checking.platform_limits import IN_BROWSER
from huffkit.course.content import BUNDLED, IS_CHECKOUT, RECORDED_SYLLABUS
from huffkit.course.syllabus import syllabus
from huffkit.version import __version__

Age = tuple[list[int], str]  # the version of huffkit, and the time at which a course was released
SECONDS_TO_WAIT = 10


def install_if_newer(wheels: list[Path], address: str | None) -> None:
    """Install the newest of these wheels, or else the one at `address`, if it is newer than ours.

    Only a student's huffkit is replaced: never an instructor's, and never while work is marked.
    """
    if IS_CHECKOUT or IN_BROWSER or is_being_marked() or (course := syllabus()).folder:
        return
    with tempfile.TemporaryDirectory() as scratch:
        if address and not wheels:
            wheels = [Path(scratch, "huffkit.whl")]
            with (
                suppress(OSError),  # with no network, the huffkit that is here will do
                urlopen(address, timeout=SECONDS_TO_WAIT) as download,
                wheels[0].open("wb") as file,
            ):
                shutil.copyfileobj(download, file)
        newest = max(wheels, key=age_of, default=None)
        if newest and age_of(newest) > (_numbers(__version__), course.released):
            runpy.run_path(f"{newest}/huffkit/course/materials/installer", run_name="__main__")


def age_of(wheel: Path) -> Age:
    """How new a wheel is, by what it holds: a download may change its name and its date."""
    try:
        with zipfile.ZipFile(wheel) as archive:
            names, record = archive.namelist(), f"huffkit/{BUNDLED}/{RECORDED_SYLLABUS}"
            [version] = {name.split("/")[0] for name in names if ".dist-info/" in name}
            released = json.loads(archive.read(record))["released"] if record in names else ""
    except (OSError, ValueError, zipfile.BadZipFile):
        return [], ""
    return _numbers(version), released


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
