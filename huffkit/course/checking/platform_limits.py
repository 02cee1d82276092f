"""All that checking needs to know about the platform: clocks, memory and recursion depth.

There are two cases: CPython on a desktop, and Pyodide in a browser. A browser has no psutil and no
clock for CPU time, and needs the guards in `pyodide_limits`.
"""

import sys
import time

from huffkit.course.checking.pyodide_limits import start_limits

IN_BROWSER = sys.platform == "emscripten"

MAX_DEPTH = 1000  # how many of the student's calls may be open at once

# Pyodide is about 3 times slower than CPython, and on a busy machine a tab may get only a part of
# the time that passes. So this many seconds in a browser count as one second of CPU time.
BROWSER_SLOWDOWN = 10

wall_seconds = time.perf_counter


def cpu_seconds() -> float:
    """The CPU time that this thread has used, or in a browser a low estimate of it.

    Only the difference between two readings has a meaning.
    """
    if IN_BROWSER:
        return wall_seconds() / BROWSER_SLOWDOWN
    return time.thread_time()


def memory_bytes() -> int:
    """The memory that this process has in use. It is always 0 in a browser that cannot tell."""
    if IN_BROWSER:
        return _browser.memory_bytes() if _browser else 0
    import psutil

    return int(psutil.Process().memory_info().rss)


def clean_up_after(error: BaseException | None) -> None:
    """Call this with the exception, if any, that ended an answer. On a desktop it does nothing.

    In a browser it frees what a runaway answer built, in a way that cannot overflow the stack.
    """
    if _browser and error and (isinstance(error, MemoryError) or not isinstance(error, Exception)):
        _browser.free_variables(error)


_browser = start_limits() if IN_BROWSER else None
