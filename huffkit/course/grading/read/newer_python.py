"""Find out whether a newer Python would accept a line that is a syntax error in this one.

A student's browser or Colab often has a newer Python than the grader. Python can parse only its
own syntax, so we ask ruff, which knows that of every version.
"""

import json
import subprocess
import sys
from functools import lru_cache
from itertools import count

THIS_PYTHON = f"3.{sys.version_info.minor}"
# ruff always reports syntax errors. It must be given a rule, and E902 finds nothing else here.
OPTIONS = ["check", "--isolated", "--no-cache", "--select=E902", "--output-format=json"]


def python_needed(code: str, line: int) -> str:
    """The oldest Python that has no error at this line of the code, or "" if there is none."""
    if not (here := _lines_with_errors(code, sys.version_info.minor)):
        return ""
    nearest = min(here, key=lambda other: abs(other - line))  # two parsers can differ by a line
    for minor in count(sys.version_info.minor + 1):
        if (lines := _lines_with_errors(code, minor)) is None:
            break
        if nearest not in lines:
            return f"3.{minor}"
    return ""


@lru_cache(maxsize=100)
def _lines_with_errors(code: str, minor: int) -> list[int] | None:
    """The lines that Python 3.`minor` refuses. None if ruff is not here or does not know it."""
    try:
        from ruff.__main__ import find_ruff_bin

        command = [find_ruff_bin(), *OPTIONS, f"--target-version=py3{minor}", "-"]
        done = subprocess.run(command, input=code.encode(), capture_output=True, timeout=60)
        return [error["location"]["row"] for error in json.loads(done.stdout)]
    except (ImportError, OSError, ValueError, subprocess.TimeoutExpired):
        return None
