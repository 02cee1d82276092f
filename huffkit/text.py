"""Read text files in any common encoding, and write symbols and counts for people to read."""

import codecs
import warnings
from collections.abc import Iterable
from numbers import Real
from typing import Any

from huffkit.disk import FilePath, read_bytes
from huffkit.errors import HuffkitError, HuffkitWarning

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}

# Windows-1252 leaves five bytes undefined. Like web browsers, we read them as control characters.
WINDOWS_1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)}

# The HTML classes that keep MathJax from typesetting the text between two $ signs.
NO_MATHS = "tex2jax_ignore mathjax_ignore"


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """Return the text of a file, whatever its encoding and line endings. See `decode_text`."""
    return decode_text(read_bytes(path), str(path), encoding)


def decode_text(data: bytes, name: str = "the input", encoding: str | None = None) -> str:
    r"""Decode bytes to text with no byte-order mark, in which every line ends in `\n`.

    The encoding is `encoding` if given, or else the one that a byte-order mark shows, or else
    UTF-8. Bytes that are not UTF-8 text are read as UTF-16 or Windows-1252, with a warning.
    `name` stands for the data in errors and warnings.

    >>> decode_text("é\r\n".encode("utf-16"))
    'é\n'
    """
    marked = (kind for mark, kind in BYTE_ORDER_MARKS.items() if data.startswith(mark))
    encoding = encoding or next(marked, None)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(data, name)
    except UnicodeDecodeError as error:
        raise HuffkitError(
            f"{name} is not valid {error.encoding}: {error.reason} at byte {error.start}"
        ) from None
    except UnicodeError:  # a few codecs do not say where
        raise HuffkitError(f"{name} is not valid {encoding}") from None
    except (LookupError, TypeError):
        raise HuffkitError(f"there is no text encoding called {encoding!r}") from None
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _decode_unmarked(data: bytes, name: str) -> str:
    """Decode bytes that have no byte-order mark, and warn if they are not UTF-8."""
    if utf_16 := _unmarked_utf_16(data):
        _warn_of_guess(f"{name} has NUL in every other byte, so it was read as {utf_16}")
        return data.decode(utf_16)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        _warn_of_guess(f"{name} is not UTF-8 (byte {error.start}), so it was read as Windows-1252")
        return data.decode("latin-1").translate(WINDOWS_1252)


def _unmarked_utf_16(data: bytes) -> str | None:
    """Return "utf-16-le" or "utf-16-be" if the bytes look like UTF-16, and otherwise None.

    In UTF-16 a Latin letter is a NUL and one other byte. So such text has many NULs at even
    indexes and almost none at odd ones, or the other way round.
    """
    if len(data) < 8 or len(data) % 2:
        return None
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) < 0.3 * len(data) or min(even, odd) > 0.01 * len(data):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _warn_of_guess(guess: str) -> None:
    warnings.warn(f"{guess}; pass encoding= to choose", HuffkitWarning, stacklevel=4)


def label(symbol: Any) -> str:
    r"""Write a symbol for a table or a figure, with spaces and control characters made visible.

    >>> print(label("a"), label(" "), label("of the\n"), label("\0"), label(7))
    a ␣ of␣the\n \x00 7
    """
    return printable(str(symbol)).replace(" ", "␣") or "''"


def labels(symbols: Iterable[Any]) -> dict[Any, str]:
    """Label symbols that are shown together. If two would look alike, use Python's notation.

    >>> print(*labels([1, "a"]).values(), "but", *labels([1, "1", "a"]).values())
    1 a but 1 '1' 'a'
    """
    plain = {symbol: label(symbol) for symbol in symbols}
    if len(set(plain.values())) == len(plain):
        return plain
    return {symbol: printable(repr(symbol)) for symbol in plain}


def printable(text: str) -> str:
    """Escape the control characters in a text, so that a terminal shows them and obeys none."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(number: int, noun: str) -> str:
    """Write a number and a noun, which is plural unless the number is 1.

    >>> counted(1, "bit"), counted(1024, "bit")
    ('1 bit', '1,024 bits')
    """
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(words: Iterable[str], joiner: str = "and") -> str:
    """Write words as a list in a sentence.

    >>> listed(["a"]), listed(["a", "b"]), listed(["a", "b", "c"], "or")
    ('a', 'a and b', 'a, b or c')
    """
    items = list(words)
    return f" {joiner} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def in_order(symbols: Iterable[Any]) -> list[Any]:
    """Sort symbols of any types: numbers first, then strings, then the rest by their `repr`.

    >>> in_order({"a", None, 10, 9})
    [9, 10, 'a', None]
    """

    def rank(symbol: Any) -> tuple[int, Any]:
        if isinstance(symbol, str):
            return 1, symbol
        return (0, symbol) if isinstance(symbol, Real) else (2, repr(symbol))

    return sorted(symbols, key=rank)
