"""Where the built-in course is, and how a course's files of checks and questions are run.

Those files are content, like notebooks. Ours and an instructor's are loaded in the same way.
"""

import hashlib
import json
import re
import sys
import threading
import traceback
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import CodeType, ModuleType

from huffkit.disk import read_bytes
from huffkit.errors import HuffkitError
from huffkit.text import decode_text, read_text

PACKAGE = Path(__file__).parents[1]  # the folder of the huffkit package
BUNDLED = "bundled"  # the folder in a wheel's package that holds notebooks/ and data/

# Paths and patterns, relative to a course folder.
SYLLABUS = "notebooks/course.toml"
RECORDED_SYLLABUS = "huffkit-course.json"  # what a release makes of an instructor's course.toml
LECTURES = "notebooks/lectures"
OWN_FOLDER = "huffkit_exercises"  # where students get an instructor's checks; CHECKS serves too
CHECKS, QUESTIONS, MODULES = "notebooks/checks", "notebooks/questions", "notebooks/modules"
EXERCISE_FILES = "[!_.]*.py"
WITH_QUESTIONS = "notebooks/written"  # blank assignments, with their written parts turned on
HELPER_FILES = "_*.py"  # the files beside them may import these: `from ._tools import f`

MODULE_PREFIX = "huffkit.content_"
loaded_files: set[str] = set()  # every file that has been run here, and so is no student's
_loading = threading.RLock()


def course_folder() -> Path:
    """The folder that holds notebooks/ and data/: inside an installed wheel, or the checkout."""
    bundled = PACKAGE / BUNDLED
    return bundled if bundled.is_dir() else PACKAGE.parent


IS_CHECKOUT = not (PACKAGE / BUNDLED).is_dir()
IS_RELEASED = (course_folder() / RECORDED_SYLLABUS).is_file()  # is this some course's own wheel?


def check_folders(course: Path) -> list[Path]:
    """The folders in which a course may have its checks."""
    return [course / OWN_FOLDER, course / CHECKS]


def checks_by_name(folders: list[Path]) -> dict[str, Path]:
    """The files of checks in these folders, in order of name. The earliest folder wins."""
    paths = (path for folder in reversed(folders) for path in folder.glob(EXERCISE_FILES))
    return {path.stem: path for path in sorted(paths, key=lambda path: path.stem)}


def checks_in(course: Path) -> dict[str, Path]:
    """The files of checks in a course folder, by the names of their assignments."""
    return checks_by_name(check_folders(course))


def title_of(notebook: bytes, name: str) -> str:
    """A notebook's first top-level heading, without "Lecture 3:" or the like; or ""."""
    try:
        cells = json.loads(decode_text(notebook))["cells"]
        text = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    except (ValueError, KeyError, TypeError):
        raise HuffkitError(f"{name} is not a Jupyter notebook") from None
    heading = re.search(r"^# +(?:Lecture \d+: |Assignment: )?(.+)", text, re.MULTILINE)
    return re.sub(r"[*`]", "", heading[1]).strip() if heading else ""


def load_module(path: Path) -> ModuleType:
    """Run a file of checks or questions, unless it has been run already just as it is now.

    The file and its helper files form a package that is named after their text. So an edit to
    any of them counts at once, with no restart.
    """
    files = path, *sorted(path.parent.glob(HELPER_FILES))
    texts = [(str(file), read_bytes(file)) for file in files]
    package = MODULE_PREFIX + hashlib.sha256(ascii(texts).encode()).hexdigest()[:12]
    name = f"{package}.{path.stem.replace('.', '_')}"
    with _loading:
        if name not in sys.modules:
            sys.modules[package] = folder = ModuleType(package)
            folder.__path__ = [str(path.parent)]
            _run(name, path)
    return sys.modules[name]


def files_loaded_for(path: Path) -> list[Path]:
    """A file of content, and those of its helper files that it imports."""
    package = f"{load_module(path).__package__}."
    modules = [module for name, module in list(sys.modules.items()) if name.startswith(package)]
    return [Path(str(module.__file__)) for module in modules]


def _run(name: str, path: Path) -> None:
    """Run the file as a new module. An error names the file and the line."""
    sys.modules[name] = module = module_from_spec(_Loader.spec(name, path))
    sys.meta_path.insert(0, _Loader)
    try:
        _Loader(name, str(path)).exec_module(module)
    except BaseException as error:
        del sys.modules[name]
        if not isinstance(error, Exception):
            raise
        where = place_in_content(error) or path
        raise HuffkitError(f"cannot load {where}: {type(error).__name__}: {error}") from None
    finally:
        sys.meta_path.remove(_Loader)


def place_in_content(error: BaseException) -> str:
    """The last file of content, with its line, that an exception passed through; or ""."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{f.filename}, line {f.lineno}" for f in frames if f.filename in loaded_files]
    return places[-1] if places else ""


class _Loader(SourceFileLoader):
    """Imports content in any encoding, and writes no bytecode into a course's folder."""

    @classmethod
    def spec(cls, name: str, path: Path) -> ModuleSpec:
        spec = spec_from_loader(name, cls(name, str(path)), is_package=False)
        assert spec is not None
        return spec

    @classmethod
    def find_spec(cls, name: str, path: object, target: object = None) -> ModuleSpec | None:
        """Find the file that a relative import in a file of content asks for."""
        package, _, stem = name.rpartition(".")
        if not package.startswith(MODULE_PREFIX):
            return None
        file = Path(sys.modules[package].__path__[0], f"{stem}.py")
        return cls.spec(name, file) if file.is_file() else None

    def get_code(self, fullname: str) -> CodeType:
        loaded_files.add(self.path)
        return compile(read_text(self.path), self.path, "exec", dont_inherit=True)
