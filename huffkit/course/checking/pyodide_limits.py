"""Keep a runaway answer from crashing the browser. Only this file calls Pyodide's C functions.

An answer can crash a browser in three ways that a desktop survives:

- by taking more memory than the tab may have;
- by recursion that passes through C, as in `__repr__` or under `@cache`, because the browser's
  stack overflows long before Python would raise RecursionError;
- by building a chain of some thousands of objects, because freeing it is such a recursion too.

The C functions are private, so another version of Pyodide may lack one. `check` then works without
these guards, and still has its step limit. tests/browser/test_site.py fails if that happens.
"""

from __future__ import annotations

import gc
import struct
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from time import perf_counter
from typing import Any

BROWSER_MEMORY = 1_000_000_000  # bytes, beyond which Python raises MemoryError

# Bytes of C stack, beyond which Python raises RecursionError. This allows about 400 calls under
# `@cache`, and is half of what Chromium survives. Plain Python calls use none of it.
BROWSER_STACK = 192 * 1024

C_FUNCTIONS = [  # all that are used below; Pyodide puts a "_" in front of each name
    "_malloc_set_footprint_limit",
    "_malloc_footprint",
    "_mallinfo",
    "_emscripten_stack_get_current",
    "_PyThreadState_Get",
    "_PyUnstable_ThreadState_SetStackProtection",
    "__PyTrash_thread_destroy_chain",
]


def start_limits() -> PyodideLimits | None:
    """Set the limits, or return None if this Pyodide lacks something that they need."""
    try:
        c_functions = import_module("pyodide_js")._module
        has_all = all(hasattr(c_functions, name) for name in C_FUNCTIONS)
        return PyodideLimits(c_functions) if has_all else None
    except Exception:  # JavaScript's errors have no narrower class in common
        return None


class PyodideLimits:
    """Sets limits on Pyodide's memory and stack, for every cell that runs from now on."""

    def __init__(self, c_functions: Any) -> None:
        self.c = c_functions
        self.errors: list[BaseException] = []  # of the runaway answers in this cell
        self.memory = self.heap = 0  # the bytes in use, and the heap's size, at the last count
        self.next_count = 0.0
        self.c._malloc_set_footprint_limit(BROWSER_MEMORY)
        self.limit_stack()
        self.memory_bytes()
        if shell := import_module("IPython").get_ipython():
            shell.events.register("pre_run_cell", self.before_cell)

    def before_cell(self, info: object) -> None:
        self.limit_stack()  # each cell may run in a new thread state
        if self.errors:
            with self.freeing_in_a_loop():
                self.errors.clear()
                gc.collect()

    def limit_stack(self, size: int = BROWSER_STACK) -> None:
        """Let the C stack grow by `size` bytes from where it is now. It grows downwards."""
        end = self.c._emscripten_stack_get_current() - size
        thread = self.c._PyThreadState_Get()
        self.c._PyUnstable_ThreadState_SetStackProtection(thread, end, BROWSER_STACK)

    def memory_bytes(self) -> int:
        """The bytes in use, from a recent count. The heap's size is no guide, as it never shrinks.

        Counting walks the whole heap, so it gets a twentieth of the time. It is also done whenever
        the heap has grown by 32 MB.
        """
        start, heap = perf_counter(), self.c._malloc_footprint()
        if start >= self.next_count or heap > self.heap + 32_000_000:
            ctypes = import_module("ctypes")
            mallinfo = ctypes.create_string_buffer(40)
            self.c._mallinfo(ctypes.addressof(mallinfo))
            self.memory = struct.unpack("10I", mallinfo.raw)[7]  # the field uordblks
            self.heap, self.next_count = heap, start + 20 * (perf_counter() - start)
        return self.memory

    def free_variables(self, error: BaseException) -> None:
        """Free the answer's local variables now, and keep the error until the next cell.

        The answer may also have changed its arguments. The error's traceback holds on to those.
        """
        with self.freeing_in_a_loop():
            traceback.clear_frames(error.__traceback__)
        self.errors.append(error)

    @contextmanager
    def freeing_in_a_loop(self) -> Iterator[None]:
        """Free the objects that the block lets go of one by one, and not by recursion.

        When under 32 KB of stack is left, CPython puts such objects on a list (its "trashcan"), to
        be freed later. So we claim that the stack is nearly full, and then empty that list.
        """
        self.limit_stack(28 * 1024)
        try:
            yield
            getattr(self.c, "__PyTrash_thread_destroy_chain")(self.c._PyThreadState_Get())
        finally:
            self.limit_stack()
            self.next_count = 0.0
