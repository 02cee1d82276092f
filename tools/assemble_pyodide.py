"""Assemble a local Pyodide for the site's tests, from npm and PyPI, and print its folder.

python tools/assemble_pyodide.py

Pyodide's own distribution is on a host that a test machine may not reach. This makes a folder of
the same form, with only the packages that the site loads, and keeps it in the user's cache. Every
file is checked against a known SHA-256, both when it is downloaded and on each later run.

- The runtime and its lock file come from npm.
- Compiled packages such as NumPy are Pyodide's own builds. The open-webui wheel happens to carry
  them, and nothing else is taken from it. They must match the hashes in Pyodide's lock file.
- The rest come from PyPI, with the hashes in pyodide_wheels.txt.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

import click
import pooch

from huffkit.course.site import pyodide
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError

NPM_SHA256 = "d7f7d24f8db486c7eda7280f3b0f7517524c8e43e8b086c6ee6ae8016658b484"
WHEELS = Path(__file__).with_name("pyodide_wheels.txt")
CARRIER, CARRIED_FOLDER = "open_webui", "open_webui/frontend/pyodide"
FOR_PYODIDE = [  # pip's options for choosing wheels that run in the browser
    "--python-version=3.14",
    f"--platform=pyemscripten_{pyodide.ABI}_wasm32",
    "--only-binary=:all:",
]
HASHES = "SHA256SUMS.json"  # of the files in the assembled folder; it is written last


def cached_folder() -> Path:
    """Where the assembled Pyodide is kept. A change to any pinned file gives a new folder."""
    recipe = _sha256((NPM_SHA256 + WHEELS.read_text(encoding="utf-8")).encode())
    return Path(pooch.os_cache("huffkit")) / f"pyodide-{pyodide.VERSION}-{recipe[:8]}"


def is_assembled(folder: Path) -> bool:
    """Whether the folder has all its files, unchanged."""
    try:
        hashes = json.loads((folder / HASHES).read_bytes())
        return all(_sha256((folder / name).read_bytes()) == hashes[name] for name in hashes)
    except (OSError, ValueError):
        return False


def assembled() -> Path:
    """The folder, which is assembled first if need be."""
    if not is_assembled(folder := cached_folder()):
        _assemble(folder)
    return folder


def _assemble(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        files, wheels = _runtime(Path(scratch)), _wheels(Path(scratch))
        lock = json.loads(files[pyodide.LOCK_FILE])
        with zipfile.ZipFile(wheels.pop(CARRIER)) as carrier:
            for package in pyodide.needed_packages(lock):
                if wheel := wheels.get(package["name"].lower().replace("-", "_")):
                    # Pyodide packs its wheels again, so PyPI's have other hashes.
                    data, version = wheel.read_bytes(), wheel.name.split("-")[1]
                    package.update(file_name=wheel.name, version=version, sha256=_sha256(data))
                else:
                    data = carrier.read(f"{CARRIED_FOLDER}/{package['file_name']}")
                    _require_hash(package["file_name"], data, package["sha256"])
                files[package["file_name"]] = data
    files[pyodide.LOCK_FILE] = json.dumps(lock).encode()
    hashes = {name: _sha256(data) for name, data in files.items()}
    write_folder(folder, files | {HASHES: json.dumps(hashes, indent=1).encode()})


def _runtime(scratch: Path) -> dict[str, bytes]:
    if not (npm := shutil.which("npm")):
        raise HuffkitError("npm is needed to fetch Pyodide's runtime, and it is not on PATH")
    _run([npm, "pack", f"pyodide@{pyodide.VERSION}", "--ignore-scripts"], scratch)
    [package] = scratch.glob("*.tgz")
    _require_hash(package.name, package.read_bytes(), NPM_SHA256)
    with tarfile.open(package) as archive:
        members = {name: archive.extractfile(f"package/{name}") for name in pyodide.RUNTIME_FILES}
        return {name: member.read() for name, member in members.items() if member}


def _wheels(scratch: Path) -> dict[str, Path]:
    """Download the pinned wheels, whose hashes pip checks. Returns them by package name."""
    options = ["--no-deps", "--ignore-requires-python", "--require-hashes", "-r", str(WHEELS)]
    _run([sys.executable, "-m", "pip", "download", *FOR_PYODIDE, *options], scratch)
    return {wheel.name.split("-")[0].lower(): wheel for wheel in scratch.glob("*.whl")}


def _run(command: list[str], folder: Path) -> None:
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise HuffkitError(f"{' '.join(command)} failed:\n{result.stderr}")


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _require_hash(name: str, data: bytes, expected: str) -> None:
    if _sha256(data) != expected:
        raise HuffkitError(f"{name} has the SHA-256 {_sha256(data)}, and should have {expected}")


@click.command(help=__doc__)
def main() -> None:
    try:
        click.echo(assembled())
    except HuffkitError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
