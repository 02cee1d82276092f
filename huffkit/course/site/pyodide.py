"""The Python that runs in the browser: where Pyodide comes from, and what its kernel loads.

The kernel loads every package as it starts, so a notebook needs no install cell. NumPy and the like
come from Pyodide's distribution. The few that it lacks are served by the site, with huffkit.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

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

# Pyodide resolves a wheel's address against the script of the kernel's worker, which is in
# extensions/@jupyterlite/pyodide-kernel-extension/static. A relative address works on any host.
WORKER_TO_APP = "../../../.."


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
    # A browser keeps what it has fetched, so the wheels of a new site need new addresses.
    files = in_folder(f"wheels/{hashlib.sha256(b''.join(wheels.values())).hexdigest()[:8]}", wheels)
    packages = [*FROM_PYODIDE, *(f"{WORKER_TO_APP}/{path}" for path in files)]
    if source is None or "://" in source:
        url = checked_url(source or DISTRIBUTION_URL, "--pyodide").removesuffix(ENTRY_FILE)
    else:
        url = "./pyodide"
        files |= in_folder("pyodide", _needed_files(Path(source)))
    settings = {
        "pyodideUrl": f"{url.rstrip('/')}/{ENTRY_FILE}",
        "loadPyodideOptions": {"packages": packages},
        "disablePyPIFallback": True,  # so that every student runs the same versions
    }
    return Runtime(files, settings)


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
    return files | {LOCK_FILE: json.dumps(lock | {"packages": kept}).encode("utf-8")}
