"""Call a student's `compress` and `decompress`, and enforce the rules of the open project.

The rules say that all which `decompress` learns about the data is in the compressed bytes, and
that the student's own code does the work. These tests catch the natural ways to break them, and
explain why. They are not proof against a student who sets out to defeat them.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from random import Random
from string import ascii_letters
from types import BuiltinFunctionType, FrameType
from typing import Any

from huffkit.course import (
    Answer,
    SavedState,
    defined,
    disqualify,
    expect,
    fail,
    report,
    require_type,
    started_by,
)
from huffkit.course.values import BYTES, same

SMALL_INPUTS = [b"ab", b"a", b"", b"abracadabra", b"\0" * 40, b"\xff\0\xff\xff", bytes(range(256))]
NOISE = Random(0).randbytes(64)
FEWEST_FOR_NOISE = 60  # bytes; fewer than 1 in 2**32 inputs of its size can have a shorter code
LETTERS = ascii_letters.encode()
SWAP_LETTERS = bytes.maketrans(LETTERS, LETTERS.swapcase()[::-1])  # a with z, B with Y, ...
SWAP_TOLERANCE = 1.1  # the order of the alphabet changes an honest size by a few percent at most

COMPRESSORS = {"zlib", "_bz2", "_lzma", "_zstd"}  # the standard library's modules in C
CHECKSUMS = {"crc32", "adler32"}
SYSTEM_MODULES = {"io", "_io", "posix", "nt", "_thread"}
SYSTEM_CALLS = {
    "open": "opened a file",
    "putenv": "set an environment variable",
    "system": "started another program",
    "start_new_thread": "started a thread",
    "start_joinable_thread": "started a thread",
}

STATE_HINT = (
    "a real decompressor runs later, on another computer. Put all that it needs, such as the "
    "length and any table, in the bytes that you return, and make your model inside each function."
)
KNOWLEDGE_HINT = (
    "words or counts that are stored in your program are a table that is not counted, and with the "
    "novel itself any chapter would take one byte. Learn from `data` alone."
)


class Project:
    """The student's pair of functions. Making one tries them on small inputs."""

    def __init__(self, compress: Answer) -> None:
        self._compress = compress
        self._state = SavedState({name: defined(name) for name in ("compress", "decompress")})
        for data in [*SMALL_INPUTS, NOISE]:
            with self._restoring():  # as in the student's own trials, variables last for both calls
                expect(self._call_decompress(self._call_compress(data)), data)
        self._refuse_kept_state()

    def size(self, data: bytes) -> int:
        """Return the size of `data` when compressed."""
        with self._restoring():
            return len(self._call_compress(data))

    def verified_size(self, data: bytes) -> int:
        """Return the size of `data` when compressed, after checking that it comes back."""
        with self._restoring():
            blob = self._call_compress(data)
            changed = self._state.restore()
            restored = self._call_decompress(blob)
        if changed and not same(restored, data):
            report(f"Your compress changed {_listed(changed)}. By rule 1, the check undid that.")
        expect(restored, data)
        return len(blob)

    def refuse_knowledge_of(self, text: bytes) -> None:
        """Disqualify a compressor that does better on this text than with its letters swapped."""
        real, swapped = self.size(text), self.size(text.translate(SWAP_LETTERS))
        if swapped > SWAP_TOLERANCE * real + 4:
            disqualify(
                f"Your compress already knows the novel, or English: a passage takes {real:,} "
                f"bytes, but {swapped:,} when a is swapped with z, b with y, and so on.",
                KNOWLEDGE_HINT,
            )

    def _refuse_kept_state(self) -> None:
        """Disqualify a pair that works only if `compress` leaves something for `decompress`.

        The first test restores the variables, and can name them. The second is the counting
        argument, which holds wherever the data was left.
        """
        with self._restoring():
            blob = self._call_compress(NOISE)
            changed = self._state.restore()
            restored = self._call_decompress(blob)
        if changed and not same(restored, NOISE):
            disqualify(
                f"Your decompress works only with what compress left in {_listed(changed)}.",
                STATE_HINT,
            )
        if len(blob) < FEWEST_FOR_NOISE:
            disqualify(
                f"Your compress turned {len(NOISE)} random bytes into {len(blob)}. No lossless "
                "code can do that, so it must have left part of the data somewhere else.",
                STATE_HINT,
            )
        expect(restored, NOISE)

    def _call_compress(self, data: bytes) -> bytes:
        with self._watching("compress"):
            blob = self._compress(data)
        require_type(isinstance(blob, BYTES), "bytes")
        return bytes(blob)  # a plain copy, which cannot carry attributes

    def _call_decompress(self, blob: bytes) -> Any:
        if not callable(decompress := defined("decompress")):
            fail("There is no function called decompress.", "has its cell been run?")
        with self._watching("decompress"):
            return Answer(decompress, "decompress")(blob)

    @contextmanager
    def _restoring(self) -> Iterator[None]:
        try:
            yield
        finally:
            self._state.restore()

    @contextmanager
    def _watching(self, name: str) -> Iterator[None]:
        """Disqualify a call that uses one of Python's compressors, or the operating system.

        These are written in C, so the step limit's trace function does not see them. A profile
        function does, unless C calls them, as `functools.partial` does. So we also look for them
        among the things that the student's code can reach.
        """
        used = [thing for thing in self._state.reached.values() if _is_compressor(thing)]

        def on_event(frame: FrameType, event: str, function: Any) -> None:
            is_suspect = event == "c_call" and (
                function.__name__ in SYSTEM_CALLS or "compress" in function.__name__
            )
            if is_suspect and _breaks_a_rule(function, frame):
                used.append(function)

        profiler = sys.getprofile()
        sys.setprofile(on_event)
        try:
            yield
        finally:
            sys.setprofile(profiler if callable(profiler) else None)
        if used and _is_compressor(used[0]):
            disqualify(
                f"Your {name} uses {_module_of(used[0]).lstrip('_')}, from Python's own library.",
                "the project is to write the compressor yourself. Compare with gzip and bzip2 in "
                "another cell, outside your two functions.",
            )
        if used:
            disqualify(
                f"Your {name} {SYSTEM_CALLS[used[0].__name__]}.",
                "work from the argument alone. A file, whether it is the novel or one that you "
                "wrote, holds data that is not counted in your size.",
            )


def _module_of(function: Any) -> str:
    """Return the name of the module that defines a built-in function or method."""
    return function.__module__ or type(function.__self__).__module__


def _is_compressor(thing: Any) -> bool:
    is_built_in = isinstance(thing, BuiltinFunctionType)
    return is_built_in and _module_of(thing) in COMPRESSORS and thing.__name__ not in CHECKSUMS


def _breaks_a_rule(function: Any, frame: FrameType) -> bool:
    """Is this a forbidden built-in, called on behalf of the student's code?

    An `import` opens files and may unzip them, so it is excused.
    """
    if not (_is_compressor(function) or _module_of(function) in SYSTEM_MODULES):
        return False
    starter = started_by(frame)  # if it is the check, the answer is itself a library's function
    return starter == "student" or (starter == "check" and _is_compressor(function))


def _listed(names: list[str]) -> str:
    return " and ".join(f"`{name}`" for name in names[:3])
