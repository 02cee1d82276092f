"""LZW: send the numbers of phrases in a dictionary, which grows as the text is read.

The dictionary starts with one phrase for each byte of the alphabet, numbered from 0. It is never
sent, because the decoder builds the same one. Real formats limit its size, and we do not.

>>> lzw_encode(b"abababa", alphabet=b"ab")
[0, 1, 2, 4]
>>> lzw_decode([0, 1, 2, 4], alphabet=b"ab")
b'abababa'
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from huffkit.codes.arguments import checked_bytes, checked_list, checked_whole
from huffkit.errors import HuffkitError

ALL_BYTES = bytes(range(256))


class Step(NamedTuple):
    """The encoder sends `number` for `phrase`, and gives the next free number to `added`."""

    phrase: bytes
    number: int
    added: bytes | None  # the phrase and the byte after it, or None at the end of the data


def first_phrases(alphabet: bytes) -> list[bytes]:
    """Return the dictionary at the start: each different byte of the alphabet, in order."""
    return [bytes([byte]) for byte in dict.fromkeys(checked_bytes(alphabet))]


def lzw_steps(data: bytes, alphabet: bytes = ALL_BYTES) -> Iterator[Step]:
    """Cut `data` into the longest phrases that are in the dictionary, and yield a step for each.

    >>> list(lzw_steps(b"aaa", alphabet=b"a"))
    [Step(phrase=b'a', number=0, added=b'aa'), Step(phrase=b'aa', number=1, added=None)]
    """
    numbers = {phrase: number for number, phrase in enumerate(first_phrases(alphabet))}
    phrase = b""  # what has been read but not yet sent
    for byte in checked_bytes(data):
        letter = bytes([byte])
        if letter not in numbers:
            raise HuffkitError(f"the byte {letter!r} is not in the alphabet")
        if phrase + letter in numbers:
            phrase += letter
        else:
            yield Step(phrase, numbers[phrase], phrase + letter)
            numbers[phrase + letter] = len(numbers)
            phrase = letter
    if phrase:
        yield Step(phrase, numbers[phrase], None)


def lzw_encode(data: bytes, alphabet: bytes = ALL_BYTES) -> list[int]:
    """Return the numbers of the phrases of `data`."""
    return [step.number for step in lzw_steps(data, alphabet)]


def lzw_decode(numbers: Iterable[int], alphabet: bytes = ALL_BYTES) -> bytes:
    """Return the bytes that the numbers stand for.

    The decoder adds each phrase one step after the encoder did, because the last byte of that
    phrase is the first byte of the next one that is sent.
    """
    phrases, output, previous = first_phrases(alphabet), bytearray(), b""
    for item in checked_list(numbers, "a list of phrase numbers"):
        highest = len(phrases) if previous else len(phrases) - 1
        number = checked_whole("the number of a phrase", item, 0, highest)
        # A phrase that is used as soon as it is made is not here yet. It starts with the previous
        # phrase, so its first byte, which is also its last, is that phrase's first byte.
        phrase = phrases[number] if number < len(phrases) else previous + previous[:1]
        if previous:
            phrases.append(previous + phrase[:1])
        output += phrase
        previous = phrase
    return bytes(output)
