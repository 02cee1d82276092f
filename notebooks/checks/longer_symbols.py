"""The checks of assignment 9: parse a text into tokens, count its bits, and prune the tokens."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import pairwise
from os.path import commonprefix
from random import Random
from typing import Any

from huffkit.codes.measures import optimal_cost
from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    expect,
    expect_error,
    require,
    require_type,
)
from huffkit.course.draws import some_text
from huffkit.course.values import shown

assignment = Assignment("longer_symbols")


def some_tokens(rng: Random, alphabet: str = "abc", shortest: int = 2, most: int = 6) -> list[str]:
    """Different strings, in no order. The alphabet is small, so that they overlap."""
    drawn = [some_text(rng, alphabet, shortest, 4) for _ in range(rng.randint(1, most))]
    return list(dict.fromkeys(drawn))


def text_from(rng: Random, pieces: Iterable[str], fewest: int = 1, most: int = 6) -> str:
    """A text made by joining some of these pieces."""
    choices = list(pieces)
    return "".join(rng.choice(choices) for _ in range(rng.randint(fewest, most)))


def require_parse(got: Any, text: str) -> None:
    """Fail unless this is a list of strings that join to make the text."""
    require_type(isinstance(got, list | tuple), "a list of strings")
    require(
        all(isinstance(piece, str) for piece in got),
        "a list of strings",
        hint="return only the parse: one flat list, in which every item is a string.",
    )
    require(
        "".join(got) == text,
        f"pieces that join to make {shown(text)}",
        f"its pieces join to make {shown(''.join(got))}",
        hint="every character of the text belongs to exactly one piece, and the pieces are in the "
        "order of the text. Each piece starts where the one before it ends.",
    )


# longest_match

longest = assignment.part("longest_match", 15)


EXACT_TOKENS = (
    "a piece of two or more characters must be exactly one of the tokens. In a token, '.' and '*' "
    "are ordinary characters."
)


def require_greedy(got: Any, text: str, tokens: list[str]) -> None:
    """Fail unless each piece is a token or a character, and no longer token starts there."""
    require_parse(got, text)
    start = 0
    for piece in got:
        found = f"the piece at index {start} of the text is {shown(piece)}"
        is_allowed = len(piece) == 1 or piece in tokens
        require(is_allowed, "a token or a single character", found, hint=EXACT_TOKENS)
        for token in tokens:
            longer = len(token) > len(piece) and text.startswith(token, start)
            hint = ""
            if longer and token[: len(piece) + 1] not in tokens:
                hint = (
                    f"{token!r} is a token, although {token[: len(piece) + 1]!r} is not. At each "
                    "place, try every token, or every length, and keep the longest that matches."
                )
            expected = f"a longer piece, because {token!r} starts there too"
            require(not longer, expected, found, hint=hint)
        start += len(piece)


def text_and_tokens(rng: Random) -> tuple[str, list[str]]:
    """No token begins another, so that choosing among several is left to the next check."""
    drawn = some_tokens(rng)
    tokens = [token for token in drawn if sum(map(token.startswith, drawn)) == 1]
    return text_from(rng, [*tokens, *"abc"]), tokens


def text_and_nested_tokens(rng: Random) -> tuple[str, list[str]]:
    word = some_text(rng, "abc", 4, 12)
    tokens = [word[:size] for size in rng.sample(range(2, len(word) + 1), 3)]
    return text_from(rng, [word, *tokens], most=3), tokens


@longest.check(
    "at each place, take the longest token that starts there, or one character if no token does. "
    "Then continue after the piece that you took.",
    edges=[
        ("abab", ["ab"]),
        ("abc", ["ab", "bc"]),
        ("ab", ["abc"]),
        ("a b", []),
        ("", ["ab"]),
        ("cabca", ["abc"]),
    ],
    draw=text_and_tokens,
)
def takes_tokens(longest_match: Answer, text: str, tokens: list[str]) -> None:
    require_greedy(longest_match(text, tokens), text, tokens)


@longest.check(
    "several tokens can start at the same place. Take the longest one, wherever it is in the "
    "list. A token can have any length and any characters.",
    edges=[
        ("abcd", ["ab", "abcd"]),
        ("abcd", ["abcd", "ab"]),
        ("a.b*ab", ["a.", "a.b*"]),
        ("caabbc", ["ca", "caabb", "caab"]),
    ],
    draw=text_and_nested_tokens,
)
def takes_the_longest(longest_match: Answer, text: str, tokens: list[str]) -> None:
    require_greedy(longest_match(text, tokens), text, tokens)


# read_table

read = assignment.part("read_table", 15)


def front_coded(tokens: Iterable[str]) -> list[tuple[int, str]]:
    """The table of these tokens in sorted order: (characters to delete, string to add) for each."""
    entries = []
    for last, token in pairwise(["", *sorted(set(tokens))]):
        kept = len(commonprefix([last, token]))
        entries.append((len(last) - kept, token[kept:]))
    return entries


READING = (
    "the result has one symbol for each entry. For each entry, delete that many characters from "
    "the end of the previous symbol, and then append `add`. The number to delete can be 0."
)


def vocabulary(rng: Random) -> list[str]:
    return sorted(some_tokens(rng, "ab ", shortest=1, most=8))


@read.check(
    READING,
    edges=[[], ["a", "ab", "abc"], ["ab", "b"], ["aa", "ab"]],
    draw=vocabulary,
)
def restores_tokens(read_table: Answer, tokens: list[str]) -> None:
    expect(read_table(front_coded(tokens)), tokens)


@read.check(
    "the last entry deletes more characters than the previous symbol has. A slice does not report "
    "that, so test for it and `raise ValueError(...)`. Do not catch that exception yourself.",
    edges=[["a", "ab", "b"]],
    draw=vocabulary,
    draws=10,
)
def refuses_to_delete_too_much(read_table: Answer, tokens: list[str]) -> None:
    entries, size = front_coded(tokens), len(tokens[-1])
    expect(read_table([*entries, (size, "z")]), [*tokens, "z"], hint=READING)
    expect_error(read_table([*entries, (size + 1, "z")]), ValueError)
    expect_error(read_table([(1, "z")]), ValueError)


@read.check(
    "the last symbol here is not greater than the one before it. If a symbol is less than or "
    "equal to the previous one, `raise ValueError(...)`.",
    edges=[["a", "ab", "b"]],
    draw=vocabulary,
    draws=10,
)
def refuses_disorder(read_table: Answer, tokens: list[str]) -> None:
    entries = front_coded(tokens)
    expect(read_table([*entries, (0, "z")]), [*tokens, tokens[-1] + "z"], hint=READING)
    expect_error(read_table([*entries, (0, "z"), (1, "y")]), ValueError)
    expect_error(read_table([*entries, (0, "z"), (1, "z")]), ValueError)


# total_bits

total = assignment.part("total_bits", 15)


def bits_in_all(symbols: list[str]) -> int:
    """The bits of the payload and the table. The checks of `prune` need it, as a stand-in too."""
    return bits_of_parse(tuple(symbols))


@lru_cache(maxsize=1000)  # an endless `prune` asks for the same totals again and again
def bits_of_parse(symbols: tuple[str, ...]) -> int:
    table = sum(12 + 8 * len(added) for _, added in front_coded(symbols))
    return int(optimal_cost(Counter(symbols))) + table


def expect_total(total_bits: Answer, symbols: list[str]) -> None:
    def lines() -> Iterator[str]:
        counts = Counter(symbols)
        yield f"the payload is optimal_cost({dict(counts)}) = {optimal_cost(counts)}"
        for symbol, (_, added) in zip(sorted(counts), front_coded(counts), strict=True):
            yield (
                f"{symbol!r} keeps the prefix {symbol.removesuffix(added)!r} of the symbol before "
                f"it, and adds {added!r}: 12 + 8 * {len(added)} bits"
            )

    by_hand(lines)
    expect(total_bits(symbols), bits_in_all(symbols))


def symbols_without_shared_prefixes(rng: Random) -> list[str]:
    kinds = [first + some_text(rng, "ab", 0, 2) for first in "abcdef"]
    return [rng.choice(kinds) for _ in range(rng.randint(1, 12))]


def symbols_with_shared_prefixes(rng: Random) -> list[str]:
    kinds = some_tokens(rng, "ab", shortest=1, most=8)
    return [rng.choice(kinds) for _ in range(rng.randint(2, 12))]


@total.check(
    "the payload is optimal_cost of the counts of the symbols. The table has one entry for each "
    "different symbol, which takes 12 bits plus 8 for each character that it adds. Only a common "
    "prefix is shared, and that ends at the first difference.",
    edges=[[], ["a"], ["ab", "ab", "c"], ["aab", "bab"]],
    draw=symbols_without_shared_prefixes,
)
def adds_payload_and_table(total_bits: Answer, symbols: list[str]) -> None:
    expect_total(total_bits, symbols)


@total.check(
    "sort the different symbols. Each one adds only the characters after the prefix that it "
    "shares with the previous one. That prefix ends at the first difference.",
    edges=[
        ["ab", "abc"],
        ["ab", "b", "ac"],
        ["aab", "abb"],
        ["b", "b"],
        [a + b + c for c in "xy" for b in "xy" for a in "abc"],
    ],
    draw=symbols_with_shared_prefixes,
)
def shares_prefixes(total_bits: Answer, symbols: list[str]) -> None:
    expect_total(total_bits, symbols)


# cheapest_parse

cheapest = assignment.part("cheapest_parse", 30)


def costs_of_all_parses(text: str, lengths: Mapping[str, int]) -> Iterator[int]:
    """The bits of every parse of the text. There are too many unless the text is short."""
    if not text:
        yield 0
    for symbol in filter(text.startswith, lengths):
        for rest in costs_of_all_parses(text.removeprefix(symbol), lengths):
            yield lengths[symbol] + rest


def require_cheapest(got: Any, text: str, lengths: Mapping[str, int]) -> None:
    """Fail unless this is a parse of the fewest bits.

    No token holds a space, so a long text can be tested one short word at a time.
    """
    by_hand(
        lambda: (
            f"the fewest bits for {text[i:]!r}: "
            f"{min(costs_of_all_parses(text[i:], lengths), default='no parse')}"
            for i in reversed(range(len(text) if len(text) <= 12 else 0))
        )
    )
    require_parse(got, text)
    require(
        all(piece in lengths for piece in got),
        "only pieces that are keys of lengths",
        hint="a piece must be a key of `lengths`, even if it is a single character.",
    )
    words = re.split("( )", text)
    least = sum(min(costs_of_all_parses(word, lengths)) for word in words)
    bits = sum(lengths[piece] for piece in got)
    require(bits == least, f"a parse of {least} bits", f"it takes {bits} bits")


def text_and_lengths(rng: Random) -> tuple[str, dict[str, int]]:
    lengths = {symbol: rng.randint(2, 9) for symbol in [*"ab", *some_tokens(rng, "ab")]}
    return text_from(rng, lengths, fewest=2, most=4), lengths


def with_letters_missing(rng: Random) -> tuple[str, dict[str, int]]:
    lengths = {symbol: rng.randint(2, 9) for symbol in some_tokens(rng, "ab", shortest=1)}
    return text_from(rng, lengths, fewest=2, most=4), lengths


def long_text(rng: Random) -> tuple[str, dict[str, int]]:
    """From 80 to 120 characters, in words of 8 to 11."""
    symbols = [" ", "a", "b", "aa", "ab", "ba", "bb", "aba"]
    words = [some_text(rng, "ab", 8, 11) for _ in range(rng.randint(9, 10))]
    return " ".join(words), {symbol: rng.randint(3, 9) for symbol in symbols}


@cheapest.check(
    Hint(
        "another parse takes fewer bits. The best piece at one place depends on the rest of the "
        "text.",
        method="For each symbol that starts at a place, add its bits to the fewest bits for the "
        "text after it, and keep the smallest sum.",
    ),
    edges=[
        ("", {"a": 1}),
        ("abcd", {"a": 4, "b": 4, "c": 4, "d": 4, "ab": 3, "bcd": 3}),
        ("ab", {"a": 2, "b": 2, "ab": 5}),
        ("aa", {"a": 2, "aa": 2}),
    ],
    draw=text_and_lengths,
)
def finds_the_cheapest(cheapest_parse: Answer, text: str, lengths: dict[str, int]) -> None:
    require_cheapest(cheapest_parse(text, lengths), text, lengths)


@cheapest.check(
    Hint(
        "a single character may be missing from `lengths`, so some places have no parse to the "
        "end.",
        method="Skip a symbol that leads to such a place.",
    ),
    edges=[
        ("abc", {"a": 3, "ab": 1, "bc": 3}),
        ("bababba", {"abba": 9, "ba": 2, "bab": 9}),
        ("ba", {"b": 2, "a": 2, "ba": 2}),
    ],
    draw=with_letters_missing,
)
def avoids_dead_ends(cheapest_parse: Answer, text: str, lengths: dict[str, int]) -> None:
    require_cheapest(cheapest_parse(text, lengths), text, lengths)
    hint = "no symbol holds 'z', so this text has no parse: `raise ValueError(...)`."
    expect_error(cheapest_parse(text + "z", lengths), ValueError, hint=hint)
    expect_error(cheapest_parse("z" + text, lengths), ValueError, hint=hint)


@cheapest.check(
    "this text is long, so its cost can be several hundred bits. Find the fewest bits from each "
    "place to the end, as for a short text.",
    edges=[long_text(Random(0))],
    draw=long_text,
    draws=2,
    steps=500_000,
    if_slow=Hint(
        "this text is long, so there are too many parses to try them all.",
        method="Work out the fewest bits from each place only once, and store the result.",
    ),
)
def takes_a_long_text(cheapest_parse: Answer, text: str, lengths: dict[str, int]) -> None:
    require_cheapest(cheapest_parse(text, lengths), text, lengths)


# prune

pruning = assignment.part("prune", 25, stand_ins={"total_bits": bits_in_all})


def split(symbols: list[str], tokens: set[str]) -> list[str]:
    """The parse with each of these tokens replaced by its characters."""
    return [piece for symbol in symbols for piece in (symbol if symbol in tokens else [symbol])]


def require_pruned(got: Any, symbols: list[str]) -> None:
    """Fail unless this is the parse with some tokens split, and no further split saves bits."""
    require_parse(got, "".join(symbols))
    got = list(got)
    require(
        got == split(symbols, set(symbols) - set(got)),
        "each token either kept everywhere or split into its characters everywhere",
        hint="to split a token, replace every copy of it in the parse by its single characters.",
    )
    before, after = bits_in_all(symbols), bits_in_all(got)
    require(after <= before, f"at most the {before} bits of the input", f"it takes {after} bits")
    for token in sorted(set(got)):
        saved = after - bits_in_all(parse := split(got, {token}))
        if saved > 0:
            by_hand(partial(list, [f"with every {token!r} split, the parse is {shown(parse)}"]))
        require(
            saved <= 0,
            "that no further split saves bits",
            f"splitting every {token!r} saves {saved} bits",
        )


def rare_tokens(rng: Random) -> list[str]:
    """A parse with one common token, which saves bits, and some rare ones, which mostly do not."""
    return ["wxyz"] * rng.randint(1, 6) + [*"abc"] + some_tokens(rng, most=3)


def borderline_tokens(rng: Random) -> list[str]:
    """A parse whose tokens save about as many bits as their table entries cost."""
    tokens = some_tokens(rng, "abcd", shortest=1, most=5)
    return [*"ab", "ba"] + [token for token in tokens for _ in range(rng.randint(1, 6))]


@pruning.check(
    Hint(
        "split a token only if that lowers total_bits, and go on until no split lowers it.",
        method="For each token, make a copy of the parse with that token split everywhere. Keep "
        "the copy only if its total_bits is lower, and go on from that copy.",
    ),
    edges=[[], ["a", "b", "ab"], ["abcd"] * 3, ["wxyz", "a", "b", "c", "ba"]],
    draw=rare_tokens,
    if_slow="the function must end when no split lowers the total. Splitting a single character "
    "changes nothing, so it never lowers the total.",
)
def splits_what_does_not_pay(prune: Answer, symbols: list[str]) -> None:
    require_pruned(prune(symbols), symbols)


@pruning.check(
    Hint(
        "the result must have no token left that saves bits when all its copies are split "
        "together.",
        method="Split every copy of a token at once, and compare with the latest total. After each "
        "split, try all the remaining tokens again, because one may now be worth splitting.",
    ),
    edges=[
        ["aba", "cccb", "cacc"],
        ["cb", "ccc", "bb"],
        ["a", "b", "ba", "aa", "aa"],
        ["a", "b", "ba", *["acd"] * 4],
        ["a", "b", "ba", "a"],
    ],
    draw=borderline_tokens,
    steps=500_000,
)
def goes_on_to_the_end(prune: Answer, symbols: list[str]) -> None:
    require_pruned(prune(symbols), symbols)
