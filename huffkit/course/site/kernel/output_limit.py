"""Limit what a cell may show in the browser, so that `while True: print(1)` cannot freeze the tab.

The kernel sends each piece of output to the page at once, and far faster than the page can draw
it. So the limit has to be in the kernel. The cell goes on running, as it would for the grader.
"""

from collections.abc import Callable
from contextlib import nullcontext
from importlib import import_module
from typing import Any

CHARACTERS = 200_000  # for one run of a cell, or one click on a widget
SMALLEST_WRITE = 50  # a shorter write counts as this long; print(x) is two writes
DISPLAY = 400  # what a picture or any other display counts as
NOTICE = (
    "\n[This cell has shown too much, so the rest of its output is hidden. If it never ends, "
    "choose Kernel > Restart Kernel. Your code is kept.]\n"
)


def limit_output(kernel: Any) -> None:
    """Put the limit on the streams and displays of `kernel`, which is the module pyodide_kernel."""
    shell = import_module("IPython").get_ipython()
    write = kernel.LiteStream.write
    request, left = None, CHARACTERS

    def spend(cost: int, show: Callable[[int], None]) -> None:
        """Call `show` with the number of characters that are left, unless there are none."""
        nonlocal request, left
        if (current := getattr(shell.kernel, "_parent_header", None)) is not request:
            request, left = current, CHARACTERS
        if left >= 0:
            show(left)
            left -= cost
            if left < 0:
                write(kernel.stderr_stream, NOTICE)

    def limited_write(stream: Any, text: str) -> None:
        spend(max(len(text), SMALLEST_WRITE), lambda room: write(stream, text[:room]))

    def limited(display: Callable[..., None]) -> Callable[..., None]:
        return lambda *args, **options: spend(DISPLAY, lambda _: display(*args, **options))

    kernel.LiteStream.write = limited_write
    shell.display_pub.publish = limited(shell.display_pub.publish)
    shell.display_pub.clear_output = limited(shell.display_pub.clear_output)
    shell._tee = lambda channel: nullcontext()  # IPython would keep all that is ever printed


if __name__ == "__main__":
    limit_output(import_module("pyodide_kernel"))
