"""Read what is typed in a widget's box: a text, weights such as `a:45 b:13`, or a code.

Each reader also takes the Python value that the widget was called with, whose symbols may be of
any type. An input that will not do raises HuffkitError, which the widget shows as a message.
"""

import re
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from string import ascii_letters
from typing import Any

from huffkit.codes.arguments import checked_weights, require_code
from huffkit.codes.vocabulary import Code, Symbol, Weight, Weights
from huffkit.errors import HuffkitError
from huffkit.text import label, labels

LONGEST_TEXT = 2000
NUMBER = r"-?(?:\d+/\d+|\d*\.?\d+(?:e[-+]?\d\d?)?)"


def typed(value: Any) -> str:
    """Write a widget's argument as it would be typed.

    >>> typed({"a": 45, " ": 0.5})
    'a:45 ␣:0.5'
    """
    if isinstance(value, Mapping):
        return " ".join(f"{name}:{value[symbol]}" for symbol, name in labels(value).items())
    return str(value)


def read_text(text: str, longest: int) -> str:
    """Return a text that is neither empty nor too long."""
    require_room(len(text), "characters", longest)
    if not text:
        raise HuffkitError("type a text")
    return text


def read_weights(
    given: str | Weights, most: int, longest: int = LONGEST_TEXT, least: int = 2
) -> dict[Any, Weight]:
    """Return the weights that are given, or the counts of a text, for `least` to `most` symbols.

    >>> read_weights("a:45, b: 0.5 c:1/3", most=9), read_weights("1:1", most=9)
    ({'a': 45, 'b': 0.5, 'c': Fraction(1, 3)}, {'1': 2, ':': 1})
    """
    if isinstance(given, str):
        require_room(len(given), "characters", longest)
        if reads_as_text(given):
            given = Counter(given)
        else:
            numbers = _pairs(_words(given), NUMBER, "a symbol and a number, such as a:45")
            given = {symbol: _number(text) for symbol, text in numbers.items()}
    require_room(len(given), "different symbols", most)
    if len(given) < least:
        raise HuffkitError("type a text" + " with at least two different symbols" * (least == 2))
    weights = checked_weights(given)
    if not 0 < sum(weights.values()) < 10**100:
        raise HuffkitError("the weights must add up to more than 0, and less than 1e100")
    return weights


def reads_as_text(given: str | Weights) -> bool:
    """A string is a text to count, unless most of its words, and two or more, are like `a:45`."""
    if not isinstance(given, str):
        return False
    are_pairs = [bool(re.fullmatch(f".+:{NUMBER}", word)) for word in _words(given)]
    return sum(are_pairs) < 2 or 2 * sum(are_pairs) <= len(are_pairs)


def read_code(given: str | Code, most: int, longest: int) -> dict[Symbol, str]:
    """Return a binary code of up to `most` codewords, each of 1 to `longest` bits.

    >>> read_code("x:0 y:10", 9, 9), read_code("0, 01", 9, 9)
    ({'x': '0', 'y': '10'}, {'a': '0', 'b': '01'})
    """
    if isinstance(given, str):
        require_room(len(given), "characters", LONGEST_TEXT)
        words = _words(given)
        require_room(len(words), "codewords", most)
        if ":" not in given:
            words = [f"{a}:{word}" for a, word in zip(ascii_letters, words, strict=False)]
        given = _pairs(words, "[01]+", "a symbol and its codeword, such as a:01")
    require_code(given)
    require_room(len(given), "codewords", most)
    if not given:
        raise HuffkitError("type a code, such as a:0 b:10 c:11")
    for symbol, bits in given.items():
        if not re.fullmatch("[01]+", bits):
            raise HuffkitError(f"the codeword of {label(symbol)} is not a string of 0 and 1")
        require_room(len(bits), "bits in one codeword", longest)
    return dict(given)


def read_whole(name: str, given: object, least: int, most: int) -> int:
    """Return a whole number from `least` to `most`. A message calls it `name`."""
    text = str(given).strip()
    if not (re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most):
        raise HuffkitError(f"{name} must be a whole number from {least} to {most}")
    return int(text)


def by_label(named: Mapping[Any, Any], symbols: Mapping[Any, Any]) -> dict[Symbol, Any]:
    """Key `named` by those of `symbols` that are written alike, so that a typed 7 finds the int."""
    symbol_for = {label(symbol): symbol for symbol in symbols}
    return {k if k in symbols else symbol_for.get(label(k), k): v for k, v in named.items()}


def require_room(count: int, things: str, most: int) -> None:
    """Raise an error if there are more things than a widget can show."""
    if count > most:
        raise HuffkitError(f"that is {count:,} {things}, and there is room for {most:,}")


def _words(text: str) -> list[str]:
    """Split at spaces, and at a comma that follows a digit. A space may follow a colon."""
    return re.sub(r"(?<=\d)[,;](?!:)", " ", re.sub(r"(?<=\S):\s+(?=[-.\d])", ":", text)).split()


def _pairs(words: list[str], pattern: str, wanted: str) -> dict[str, str]:
    """Split each word into a symbol and a value that matches the pattern. ␣ is a space."""
    pairs: dict[str, str] = {}
    for word in words:
        if not (match := re.fullmatch(f"(.+):({pattern})", word)):
            raise HuffkitError(f"“{word}” is not {wanted}")
        if (symbol := match[1].replace("␣", " ")) in pairs:
            raise HuffkitError(f"the symbol {match[1]} is there twice")
        pairs[symbol] = match[2]
    return pairs


def _number(text: str) -> Weight:
    try:
        return Fraction(text) if "/" in text else int(text) if text.isdigit() else float(text)
    except ZeroDivisionError:
        raise HuffkitError(f"{text} divides by zero") from None
