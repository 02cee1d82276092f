"""The Python that runs in the browser: where Pyodide comes from, and what its kernel loads.

A notebook needs no install cell. NumPy and the like come from Pyodide's distribution, and the few
packages that it lacks are served by the site, with huffkit. The kernel starts with what every
notebook needs, and loader/loader.js fetches the rest when it is first used.
"""

import hashlib
import io
import json
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from huffkit.course.materials.course_files import files_in
from huffkit.course.release.addresses import checked_url
from huffkit.course.release.packing import Files, build_wheel, in_folder, repacked_wheel
from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError

VERSION = "314.0.3"  # the one that the site is tested with
ABI = "2026_0"  # versions with this ABI have the same Python, and run the same wheels
DISTRIBUTION_URL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"

ENTRY_FILE, LOCK_FILE = "pyodide.mjs", "pyodide-lock.json"
RUNTIME_FILES = [ENTRY_FILE, LOCK_FILE, "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]

FROM_PYODIDE = [
    *("micropip", "ipython", "jedi"),  # for the kernel itself
    *("bitarray", "matplotlib", "networkx", "numpy", "platformdirs"),
]
# These run as pure Python, so the copies installed here serve.
FROM_SITE = ["comm", "ipywidgets", "jinja2", "markupsafe", "pooch"]

# These wait until something imports them. The first two are for Tab, and the course uses no other.
ON_IMPORT = [
    *("jedi", "parso"),
    *("contourpy", "fonttools", "prompt-toolkit", "pytz", "setuptools", "wcwidth"),
]
# A site that has its own Pyodide takes these files out of the other wheels. Each is fetched when
# it is first opened, so a pattern that matches too much or too little costs only time.
ON_OPEN = re.compile(
    r"""
    .*(/tests?[/_]|/sphinxext/|\.pyi$|\.h$|/RECORD$)
    | (matplotlib|numpy)/testing/
    | PIL/(_imagingft|_webp)
    | dateutil/zoneinfo/
    | matplotlib/(_qhull|_tri|backends/(?!__init__|registry|_?backend_agg))
    | matplotlib/mpl-data/(images/|sample_data/|fonts/(?!ttf/DejaVuSans(-Bold)?\.ttf))
    | mpl_toolkits/(axes_grid1|axisartist)/
    | numpy/(f2py/|fft/|linalg/lapack_lite|polynomial/|random/)
    | pygments/lexers/(?!__init__|_mapping|python)
    """,
    re.VERBOSE,
)
# The kernel looks for each of these with micropip, which is slow, unless it is told that it has it.
KERNEL_HAS = ["comm", "ipython", "jedi", "micropip"]

# Pyodide resolves a wheel's address against the script of the kernel's worker, which is in
# extensions/@jupyterlite/pyodide-kernel-extension/static. A relative address works on any host.
WORKER_TO_APP = "../../../.."
STARTUP_FILE = "/lib/python3.14/site-packages/huffkit/course/site/kernel/startup.py"


@dataclass(frozen=True)
class Runtime:
    """The files to add to the JupyterLite app, and the settings by which its kernel finds them."""

    files: Files
    settings: dict[str, Any]


def runtime(source: str | None = None, bundled: Files | None = None) -> Runtime:
    """Take Pyodide from `source`: a folder to copy, a mirror's URL, or None for its own host.

    `bundled` are the files of the course that go into huffkit's wheel.
    """
    wheels = build_wheel(bundled or {})
    for name in FROM_SITE:
        wheels |= repacked_wheel(name)
    wheels = _at_own_address("wheels", wheels)
    loader = _at_own_address("loader", files_in(Path(__file__).with_name("loader"), "*.js", "*.py"))
    if source is None or "://" in source:
        copied: Files = {}
        url = checked_url(source or DISTRIBUTION_URL, "--pyodide").removesuffix(ENTRY_FILE)
    else:
        copied = _at_own_address("pyodide", _needed_files(Path(source)))
        url = _folder_of(copied)
    at_start = [name for name in FROM_PYODIDE if name not in ON_IMPORT]
    options = {
        "indexURL": f"{url.rstrip('/')}/",
        "atStart": [*at_start, *(f"{WORKER_TO_APP}/{path}" for path in wheels)],
        "onImport": ON_IMPORT,
        "packages": KERNEL_HAS,
        "env": {"PYTHONSTARTUP": STARTUP_FILE},
    }
    settings = {
        "pyodideUrl": f"{_folder_of(loader)}/loader.js",
        "loadPyodideOptions": options,
        "disablePyPIFallback": True,  # so that every student runs the same versions
    }
    return Runtime(wheels | loader | copied, settings)


def _at_own_address(folder: str, files: Files) -> Files:
    """A browser keeps what it has fetched, so files that have changed need new addresses."""
    return in_folder(f"{folder}/{hashlib.sha256(b''.join(files.values())).hexdigest()[:8]}", files)


def _folder_of(files: Files) -> str:
    """The address, within the app, of the folder that `_at_own_address` made."""
    return "/".join([".", *next(iter(files)).split("/")[:2]])


def needed_packages(lock: dict[str, Any]) -> list[dict[str, Any]]:
    """The entries of a Pyodide lock file for FROM_PYODIDE, and for all that those depend on."""
    found: dict[str, dict[str, Any]] = {}
    waiting = list(FROM_PYODIDE)
    while waiting:
        name = re.sub(r"[-_.]+", "-", waiting.pop()).lower()
        if name not in found:
            found[name] = lock["packages"][name]
            waiting += found[name]["depends"]
    return list(found.values())


def _needed_files(folder: Path) -> Files:
    """The runtime and the needed packages from a Pyodide distribution, with their hashes checked.

    The lock file is cut down to match, so that the kernel never asks for a file that was left out.
    """
    if missing := [name for name in RUNTIME_FILES if not (folder / name).is_file()]:
        raise HuffkitError(f"{folder} is not a folder of Pyodide {VERSION}: it has no {missing[0]}")
    files = {name: read_bytes(folder / name) for name in RUNTIME_FILES}
    try:
        lock = json.loads(files[LOCK_FILE])
        if lock["info"]["abi_version"] != ABI:
            python = lock["info"]["python"]
            raise HuffkitError(f"{folder} holds a Pyodide with Python {python}; use {VERSION}")
        packages = needed_packages(lock)
    except (ValueError, KeyError, TypeError):
        raise HuffkitError(f"{folder / LOCK_FILE} is not the lock file of {VERSION}") from None
    for package in packages:
        path = folder / package["file_name"]
        if not path.is_file():
            raise HuffkitError(f"{path} is missing; use Pyodide's full distribution, not its core")
        files[path.name] = read_bytes(path)
        if hashlib.sha256(files[path.name]).hexdigest() != package["sha256"]:
            raise HuffkitError(f"{path} does not have the SHA-256 that {LOCK_FILE} gives for it")
    kept = {name: package for name, package in lock["packages"].items() if package in packages}
    on_open: Files = {}
    for package in (kept[name] for name in kept if name not in ON_IMPORT):
        wheel, taken_out = _split(files[package["file_name"]])
        files[package["file_name"]], package["sha256"] = wheel, hashlib.sha256(wheel).hexdigest()
        on_open |= taken_out
    lock |= {"packages": kept, "on_open": list(on_open)}
    return files | in_folder("files", on_open) | {LOCK_FILE: json.dumps(lock).encode("utf-8")}


def _split(wheel: bytes) -> tuple[bytes, Files]:
    """The wheel without the files of ON_OPEN, and those files. Every build gives the same bytes."""
    rest, taken_out = io.BytesIO(), {}
    with zipfile.ZipFile(io.BytesIO(wheel)) as whole, zipfile.ZipFile(rest, "w") as smaller:
        for entry in (entry for entry in whole.infolist() if not entry.is_dir()):
            if ON_OPEN.match(entry.filename):
                taken_out[entry.filename] = whole.read(entry)
            else:
                smaller.writestr(entry, whole.read(entry))
    return rest.getvalue(), taken_out
