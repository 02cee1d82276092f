"""Keep the paths of the marker's machine out of what a student is shown."""

import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePath

from huffkit.course.content import PACKAGE
from huffkit.disk import working_folders


def path_hider(*more: PurePath | str) -> Callable[[str], str]:
    """A function that writes "..." for each of these folders in a text, and for the usual ones."""
    folders = [*more, *working_folders()[:1], PACKAGE.parent, sys.prefix, sys.base_prefix]
    folders += [*sys.path, tempfile.tempdir or ""]
    with suppress(RuntimeError):  # there may be no home
        folders.append(Path.home())
    paths = {path for path in map(Path, folders) if path.is_absolute() and path.name}
    for path in list(paths):
        with suppress(OSError, UnicodeError):  # on macOS, /tmp is really /private/tmp
            paths.add(path.resolve())
    # `repr`, and so an error's message, doubles the backslashes of Windows.
    forms = {form for p in paths for form in (str(p), p.as_posix(), repr(str(p))[1:-1])}
    longest_first = "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
    pattern = re.compile(rf"(?<![\w.])(?:{longest_first})(?!\w)", re.IGNORECASE)
    return lambda text: pattern.sub("...", text)
