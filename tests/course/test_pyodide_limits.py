"""`check` outlives a Pyodide that lacks a private function. The browser tests try the real one."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from tiny_course import adds, part_with, student

from huffkit.course import run_part
from huffkit.course.checking import platform_limits, pyodide_limits
from huffkit.course.checking.pyodide_limits import C_FUNCTIONS, start_limits


def start_with(monkeypatch, functions):
    module = SimpleNamespace(_module=SimpleNamespace(**functions))
    monkeypatch.setitem(sys.modules, "pyodide_js", module)
    return start_limits()


WORKING = dict.fromkeys(C_FUNCTIONS, lambda *args: 0)


def test_the_list_has_every_function_that_is_called():
    source = Path(pyodide_limits.__file__).read_text(encoding="utf-8")
    assert set(re.findall(r'self\.c(?:\.|, ")(_\w+)', source)) == set(C_FUNCTIONS)


def test_a_missing_or_changed_function_only_turns_the_guards_off(monkeypatch):
    assert start_with(monkeypatch, WORKING)
    assert start_with(monkeypatch, WORKING | {"_mallinfo": lambda: 0}) is None
    for missing in C_FUNCTIONS:
        assert start_with(monkeypatch, {n: f for n, f in WORKING.items() if n != missing}) is None


@pytest.mark.parametrize(
    ("body", "status"), [("return sum(numbers)", "passed"), ("while True: numbers = 1", "failed")]
)
def test_check_works_in_a_browser_without_the_guards(monkeypatch, body, status):
    monkeypatch.setattr(platform_limits, "IN_BROWSER", True)
    monkeypatch.setitem(sys.modules, "psutil", None)
    assert run_part(part_with(adds), student(f"def f(numbers):\n  {body}"))["status"] == status
