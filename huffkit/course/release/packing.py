"""Zips, the wheel, and files filled in from templates. All are made in memory."""

import hashlib
import io
import re
import shlex
import time
import zipfile
from base64 import urlsafe_b64encode
from collections.abc import Mapping
from importlib.metadata import distribution

from huffkit.course.content import BUNDLED, IS_CHECKOUT, PACKAGE, course_folder
from huffkit.course.materials.course_files import FOR_THE_TOOLS, files_in
from huffkit.course.templating import templates_of
from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError
from huffkit.version import __version__

Files = dict[str, bytes]  # contents, by path

TEMPLATES = templates_of("release", autoescape=False, keep_trailing_newline=True)
TEMPLATES.filters["shell"] = shlex.quote
COMPILED = (".pyc", ".so", ".pyd")  # these would not run in a browser
PACKED_RUN_PY = "extra_metadata/run.py"
WHEEL = b"Wheel-Version: 1.0\nGenerator: huffkit\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def render_template(template: str, **values: object) -> bytes:
    """Fill in templates/TEMPLATE.jinja with these values."""
    return TEMPLATES.get_template(f"{template}.jinja").render(values).encode("utf-8")


def in_folder(folder: str, files: Mapping[str, bytes]) -> Files:
    """The same files, with `folder` in front of each path.

    >>> in_folder("data", {"a.txt": b"a"})
    {'data/a.txt': b'a'}
    """
    return {f"{folder}/{name}": data for name, data in files.items()}


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    """Zip the files. A script with a `#!` line is marked executable, even if we run on Windows."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name, time.localtime()[:6])
            entry.create_system = 3  # Unix, whose file modes these are
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def run_py() -> bytes:
    """run.py from the checkout, or else the copy that an installed wheel keeps."""
    if not IS_CHECKOUT:
        return (distribution("huffkit").read_text(PACKED_RUN_PY) or "").encode("utf-8")
    return read_bytes(course_folder() / "run.py")


def build_wheel(course_files: Mapping[str, bytes]) -> Files:
    """The running huffkit as a wheel, with the `course_files` that `huffkit lab` copies out.

    Packing what runs, rather than building from a checkout, needs no network and no checkout,
    and gives students the very checks that will grade them.
    """
    installed = distribution("huffkit")
    package = files_in(PACKAGE, "**/*")
    code = {name: data for name, data in package.items() if not name.startswith(f"{BUNDLED}/")}
    described = ("METADATA", "entry_points.txt", "licenses/LICENSE")
    info = {name: (installed.read_text(name) or "").encode("utf-8") for name in described}
    # A checkout's metadata is from when it was installed, which may be before its last update.
    version = f"Version: {__version__}".encode()
    info["METADATA"] = re.sub(rb"(?m)^Version: .*", version, info["METADATA"], count=1)
    info |= {"WHEEL": WHEEL, PACKED_RUN_PY: run_py()}
    bundled = {**files_in(course_folder(), *FOR_THE_TOOLS), **course_files}
    files = in_folder("huffkit", code | in_folder(BUNDLED, bundled))
    return _wheel("huffkit", files, info)


def repacked_wheel(name: str) -> Files:
    """An installed pure-Python package as a wheel, made with no network."""
    installed = distribution(name)
    paths = [path for path in installed.files or [] if path.parts[0] == name]
    files = {path.as_posix(): path.read_binary() for path in paths if path.suffix not in COMPILED}
    if not files:
        raise HuffkitError(f"cannot find the files of {name}; install it again with pip")
    info = {"METADATA": (installed.read_text("METADATA") or "").encode("utf-8"), "WHEEL": WHEEL}
    return _wheel(name, files, info)


def wheel_name(package: str = "huffkit") -> str:
    """The file name of the wheel of an installed pure-Python package."""
    return f"{package}-{_version_of(package)}-py3-none-any.whl"


def _version_of(package: str) -> str:
    return __version__ if package == "huffkit" else distribution(package).version


def _wheel(package: str, files: Files, info: Files) -> Files:
    """Zip a package's `files`, and the `info` that goes in its .dist-info folder."""
    folder = f"{package}-{_version_of(package)}.dist-info"
    files = _with_record(files | in_folder(folder, info), f"{folder}/RECORD")
    return {wheel_name(package): zip_bytes(files)}


def _with_record(files: Files, record: str) -> Files:
    """The files and their RECORD, in which a wheel lists each file with its hash and size."""
    lines = [f'"{name}",sha256={_digest(data)},{len(data)}\n' for name, data in files.items()]
    return files | {record: "".join([*lines, f"{record},,\n"]).encode("utf-8")}


def _digest(data: bytes) -> str:
    """SHA-256 in the form that RECORD uses: URL-safe base64 with no padding."""
    return urlsafe_b64encode(hashlib.sha256(data).digest()).decode("ascii").rstrip("=")
