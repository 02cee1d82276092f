"""The checks of assignment 1: test a code, measure entropy, and build a code from its lengths."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import log, log10
from random import Random
from typing import Any

from huffkit.codes import canonical, huffman, limited, measures, prefixes
from huffkit.codes.shannon_fano import shannon_fano
from huffkit.codes.vocabulary import Bits, Code, Lengths, Weights
from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    defined,
    expect,
    expect_error,
    fail,
    require,
    require_type,
)
from huffkit.course.draws import (
    encoded,
    in_codewords,
    some_code,
    some_symbols,
    some_text,
    some_weights,
    weights_of,
)
from huffkit.course.values import same, same_kind, shown
from huffkit.trees import HuffmanTree

assignment = Assignment("prefix_codes")


def incomplete_code(rng: Random) -> dict[str, Bits]:
    """A prefix-free code whose Kraft sum may be below 1, so that some bit strings are unused."""
    code = some_code(rng)
    return {symbol: bits + "0" if rng.randrange(4) == 3 else bits for symbol, bits in code.items()}


ONE_BIT = "every codeword needs at least one bit, even if there is only one symbol."


def require_prefix_code(code: Any, symbols: Mapping[str, Any]) -> None:
    """Fail unless this is a prefix-free binary code for exactly these symbols."""
    require_type(isinstance(code, Mapping), "a dict of codewords")
    require(
        set(code) == set(symbols),
        f"a dict with a codeword for each of {shown(list(symbols))}",
        hint="the dict needs one key for each symbol, exactly as it was given, and no other key. "
        "Capital letters, spaces and newlines are symbols too.",
    )
    require(
        all(isinstance(bits, str) and not bits.strip("01") for bits in code.values()),
        "each codeword to be a string of 0 and 1",
        hint="`format(2, 'b').zfill(3)` writes the int 2 as the string '010', with nothing else.",
    )
    require(all(code.values()), "each codeword to have at least one bit", hint=ONE_BIT)
    if clash := prefixes.prefix_clash(code):
        first, second = (f"{shown(code[symbol])} (for {symbol!r})" for symbol in clash)
        require(False, "a prefix-free code", f"{first} is a prefix of {second}")


# is_prefix_code

prefix_part = assignment.part("is_prefix_code", 15, forbidden=[prefixes.prefix_clash])


def expect_prefix_free(is_prefix_code: Answer, codewords: list[Bits]) -> None:
    expect(
        is_prefix_code(codewords),
        True,
        hint="this list is prefix-free. Only the start of a codeword matters, not its middle or "
        "its end. And do not compare an item with itself.",
    )


def prefix_free_codewords(rng: Random) -> list[Bits]:
    return list(incomplete_code(rng).values())


def codewords_and_an_extension(rng: Random) -> tuple[list[Bits], Bits]:
    """Prefix-free codewords, and one more that begins with one of them."""
    codewords = prefix_free_codewords(rng)
    return codewords, rng.choice(codewords) + some_text(rng, "01", 1, 3)


@prefix_part.check(
    Hint(
        "the last codeword in this list starts with an earlier one.",
        method="Test every pair, not only neighbours, and return True only after all pairs are "
        "tested.",
    ),
    edges=[(["0", "10"], "01"), (["0", "10", "11"], "011")],
    draw=codewords_and_an_extension,
)
def finds_a_longer_one(is_prefix_code: Answer, codewords: list[Bits], intruder: Bits) -> None:
    expect_prefix_free(is_prefix_code, codewords)
    expect(is_prefix_code([*codewords, intruder]), False)


@prefix_part.check(
    Hint(
        "the first codeword in this list starts with a later one.",
        method="Test every pair in both directions.",
    ),
    edges=[(["10", "0"], "01"), (["0", "10", "11"], "011")],
    draw=codewords_and_an_extension,
)
def takes_the_prefix_last(is_prefix_code: Answer, codewords: list[Bits], intruder: Bits) -> None:
    expect(is_prefix_code([intruder, *codewords]), False)
    expect_prefix_free(is_prefix_code, codewords[::-1])


@prefix_part.check(
    Hint(
        "the same codeword is in this list twice, so the code is not prefix-free.",
        method="Tell two items apart by their indexes, not by their values.",
    ),
    edges=[[], ["0"], ["10", "11", "0"]],
    draw=prefix_free_codewords,
)
def finds_a_repeat(is_prefix_code: Answer, codewords: list[Bits]) -> None:
    expect_prefix_free(is_prefix_code, codewords)
    if codewords:
        expect(is_prefix_code([*codewords, codewords[0]]), False)


# entropy

entropy = assignment.part("entropy", 15, forbidden=[measures.entropy])
NEVER_NEGATIVE = (
    "an entropy is never negative. Each p is a weight divided by the sum of the weights, so "
    "log2(p) is 0 or negative. That is why the formula has a minus sign."
)
IN_BITS = (
    "an entropy in bits needs the logarithm to base 2, which is `log2`. Each p is a weight "
    "divided by the sum of the weights."
)


def expect_entropy(entropy: Answer, weights: Weights) -> None:
    total = sum(weights.values())
    by_hand(
        lambda: (
            f"{s!r}: p = {w:g}/{total:g}, and -p * log2(p) = {w / total * log(total / w, 2):.4f}"
            for s, w in weights.items()
            if w
        )
    )
    got, wanted = entropy(weights), measures.entropy(weights)
    hint = ""
    if wanted > 0 and same(got, -wanted):
        hint = NEVER_NEGATIVE
    elif same(got, wanted * log(2)) or same(got, wanted * log10(2)):
        hint = IN_BITS
    expect(got, wanted, hint=hint)


def probabilities(rng: Random) -> Weights:
    """Weights in hundredths that add up to 1."""
    symbols = some_symbols(rng)
    cuts = [0, *sorted(rng.sample(range(1, 100), len(symbols) - 1)), 100]
    return {symbol: (cuts[i + 1] - cuts[i]) / 100 for i, symbol in enumerate(symbols)}


def with_a_zero(rng: Random) -> Weights:
    return {"?": 0} | some_weights(rng)


@entropy.check(
    "add up -p * log2(p) over all the symbols, where p is the symbol's weight divided by the "
    "total weight. Use `log2`, not `log`, and do not round.",
    edges=[{"a": 0.5, "b": 0.5}, {"a": 0.3, "b": 0.7}],
    draw=probabilities,
)
def takes_probabilities(entropy: Answer, weights: Weights) -> None:
    expect_entropy(entropy, weights)


@entropy.check(
    "these weights are counts. Divide each by the sum of all the counts to get p, and use that p "
    "in both places in -p * log2(p).",
    edges=[{"a": 5}, {"a": 2, "b": 1, "c": 1}, {"a": 8, "b": 3}],
    draw=some_weights,
)
def takes_counts(entropy: Answer, weights: Weights) -> None:
    expect_entropy(entropy, weights)


@entropy.check(
    "a symbol of weight 0 adds nothing to the entropy. Skip it, and go on to the other symbols.",
    edges=[weights_of(0, 1, 2), weights_of(1, 0, 2)],
    draw=with_a_zero,
)
def skips_zeros(entropy: Answer, weights: Weights) -> None:
    expect_entropy(entropy, weights)


# decode


def has_no_clash(codewords: Iterable[Bits]) -> bool:
    """The library's test of a prefix code. It stands in for the student's `is_prefix_code`."""
    return not prefixes.prefix_clash(dict(enumerate(codewords)))


decode = assignment.part(
    "decode",
    15,
    forbidden=[HuffmanTree.decode, HuffmanTree.decodeSymbols, canonical.canonical_decode],
    stand_ins={"is_prefix_code": has_no_clash},
)


DECODING = Hint(
    "these bits are whole codewords, so the result has one symbol for each of them.",
    method="Collect bits until they equal a codeword, output its symbol, and start again with "
    "no bits collected.",
)


def code_and_text(rng: Random) -> tuple[Code, str]:
    code = incomplete_code(rng)
    return code, some_text(rng, "".join(code))


ABC = {"a": "0", "b": "10", "c": "11"}


@decode.check(
    DECODING,
    edges=[(ABC, ""), (ABC, "abc")],
    draw=code_and_text,
)
def reads_whole_messages(decode: Answer, code: Code, text: str) -> None:
    by_hand(lambda: in_codewords(text, code))
    expect(decode(encoded(text, code), code), text)


@decode.check(
    "these bits end in the middle of a codeword. If any bits are left over after the last whole "
    "codeword, `raise ValueError(...)`.",
    edges=[(ABC, "abc")],
    draw=code_and_text,
)
def rejects_a_cut_codeword(decode: Answer, code: Code, text: str) -> None:
    longest = max(code.values(), key=len)
    if len(longest) > 1:
        expect_error(decode(encoded(text, code) + longest[:-1], code), ValueError)
    expect(decode(encoded(text, code), code), text, hint=DECODING)


@decode.check(
    "part of this message is not the start of any codeword. Do not skip those bits: `raise "
    "ValueError(...)`.",
    edges=[(ABC, "abc"), (ABC, "cab")],
    draw=code_and_text,
)
def rejects_unused_bits(decode: Answer, code: Code, text: str) -> None:
    symbol = text[0]
    with_gap = {**code, symbol: code[symbol] + "0"}
    expect_error(decode(code[symbol] + "1" + encoded(text, with_gap), with_gap), ValueError)
    expect(decode(encoded(text, with_gap), with_gap), text, hint=DECODING)


# code_with_lengths

lengths_part = assignment.part(
    "code_with_lengths",
    25,
    forbidden=[canonical.canonical_code],
    stand_ins={"is_prefix_code": has_no_clash},
)


KRAFT_SUM_OF_1 = (
    "the Kraft sum of these lengths is exactly 1, and Kraft's inequality allows that. "
    "Return None only if the sum of 2**-length is greater than 1."
)


def complete_lengths(rng: Random) -> dict[str, int]:
    """Codeword lengths whose Kraft sum is exactly 1."""
    return {symbol: len(codeword) for symbol, codeword in some_code(rng).items()}


def rising_lengths(rng: Random) -> Lengths:
    return dict(sorted(complete_lengths(rng).items(), key=lambda entry: entry[1]))


def incomplete_lengths(rng: Random) -> Lengths:
    """Codeword lengths whose Kraft sum is at most 1/2, often with gaps between them."""
    return {symbol: n + rng.choice([1, 3]) for symbol, n in complete_lengths(rng).items()}


def require_lengths(code_with_lengths: Answer, lengths: Lengths) -> None:
    """Fail unless the answer gives a prefix-free code with these lengths."""
    by_hand(
        lambda: (
            f"{s!r} has the length {len(word)}, and its interval starts at "
            f"{int(word, 2)}/{2 ** len(word)}, so its codeword is {word!r}"
            for s, word in sorted(
                canonical.canonical_code(lengths).items(), key=lambda entry: entry[1]
            )
        )
    )
    code = code_with_lengths(lengths)
    if measures.kraft_sum(lengths.values()) == 1:
        require(code is not None, "a code", hint=KRAFT_SUM_OF_1)
    require_prefix_code(code, lengths)
    found = {symbol: len(code[symbol]) for symbol in lengths}
    expect(found, lengths, "the length of each")


@lengths_part.check(
    "when all the lengths are n, the codewords can be the numbers 0, 1, 2, ... in binary, each "
    "with exactly n bits. Keep the leading zeros: 1 in three bits is '001'.",
    edges=[{"a": 1}, {"a": 2, "b": 2, "c": 2}],
    draw=lambda rng: dict.fromkeys(some_symbols(rng, most=7), rng.randint(3, 5)),
)
def takes_equal_lengths(code_with_lengths: Answer, lengths: Lengths) -> None:
    require_lengths(code_with_lengths, lengths)


@lengths_part.check(
    Hint(
        "each codeword must have its given length, and no codeword may start with a shorter one.",
        method="Each interval starts where the one before it ends. A codeword of length n is the "
        "number start * 2**n, written in exactly n bits.",
    ),
    edges=[{"a": 1, "b": 2, "c": 2}, {"a": 2, "b": 2, "c": 2, "d": 3, "e": 3}],
    draw=rising_lengths,
)
def takes_rising_lengths(code_with_lengths: Answer, lengths: Lengths) -> None:
    require_lengths(code_with_lengths, lengths)


@lengths_part.check(
    Hint(
        "the symbols can come in any order: here a short codeword may come after a long one.",
        method="Sort the symbols by length, so that the shortest codewords get their intervals "
        "first.",
    ),
    edges=[{"a": 2, "b": 1, "c": 2}, {"a": 3, "b": 2, "c": 2, "d": 3, "e": 2}],
    draw=complete_lengths,
)
def takes_any_order(code_with_lengths: Answer, lengths: Lengths) -> None:
    require_lengths(code_with_lengths, lengths)


@lengths_part.check(
    "the Kraft sum here is below 1, so a code exists. From one codeword to the next, the length "
    "may grow by more than one bit.",
    edges=[{"a": 1, "b": 4, "c": 4}, {"a": 4, "b": 2}],
    draw=incomplete_lengths,
    draws=10,
    steps=1_000_000,  # enough to search through every string of 12 bits
)
def takes_a_kraft_sum_below_1(code_with_lengths: Answer, lengths: Lengths) -> None:
    require_lengths(code_with_lengths, lengths)


@lengths_part.check(
    "the Kraft sum of these lengths is above 1, so no prefix-free code has them. Add up "
    "2**-length over all the symbols, the last one too.",
    edges=[{"a": 1, "b": 1}],
    draw=complete_lengths,
    draws=10,
)
def rejects_a_kraft_sum_above_1(code_with_lengths: Answer, lengths: Lengths) -> None:
    expect(code_with_lengths({**lengths, "?": max(lengths.values()) + 1}), None)
    require(isinstance(code_with_lengths(lengths), Mapping), "a code", hint=KRAFT_SUM_OF_1)


# code_for


def canonical_or_none(lengths: Lengths) -> Code | None:
    """The library's code with these lengths. It stands in for the student's `code_with_lengths`."""
    return canonical.canonical_code(lengths) if measures.kraft_sum(lengths.values()) <= 1 else None


code_part = assignment.part(
    "code_for",
    20,
    forbidden=[huffman.merge_order, limited, shannon_fano],
    stand_ins={
        "is_prefix_code": has_no_clash,
        "entropy": measures.entropy,
        "code_with_lengths": canonical_or_none,
    },
)


def skewed_text(rng: Random) -> str:
    """A text with one very common symbol: no fixed-length code is within a bit of its entropy."""
    common, *rare = some_symbols(rng, fewest=5, most=8)
    return common * rng.randint(3 * len(rare), 5 * len(rare)) + "".join(rare)


def ordinary_text(rng: Random) -> str:
    symbols = "".join(some_symbols(rng))
    return symbols + some_text(rng, symbols, 0, 30)


TOO_SHORT = Hint(
    "the result must be a code. code_with_lengths gives None if the Kraft sum of the lengths is "
    "above 1, which means that they are too short.",
    method="Each p is a count divided by the length of the text. Round each -log2(p) up.",
)


def require_within_a_bit_of_entropy(code_for: Answer, text: str) -> None:
    """Fail unless the answer gives a prefix-free code for the text with L <= H + 1."""
    code, weights = code_for(text), Counter(text)
    by_hand(
        lambda: (
            f"{s!r}: p = {n}/{len(text)}, and -log2(p) = {log(len(text) / n, 2):.3f}"
            for s, n in weights.items()
        )
    )
    require(code is not None, "a dict of codewords", hint=TOO_SHORT)
    require_prefix_code(code, weights)
    average, most = measures.average_length(code, weights), measures.entropy(weights) + 1
    expected = f"at most the entropy plus 1, which is {most:.3f}"
    require(average <= most + 1e-9, expected, f"its expected length is {average:.3f}")


@code_part.check(
    Hint(
        "the code must be prefix-free, and its expected length must be at most the entropy plus 1.",
        method="Give each symbol the length -log2(p), rounded up, where p is its count divided by "
        "the length of the text. Then pass these lengths to code_with_lengths.",
    ),
    edges=["aabc", "aabbc", "aaaaaaaaaaaaBcde\n"],
    draw=ordinary_text,
)
def codes_any_text(code_for: Answer, text: str) -> None:
    require_within_a_bit_of_entropy(code_for, text)


@code_part.check(
    Hint(
        "one symbol is very common in this text, so it needs a shorter codeword than the rare "
        "ones.",
        method="The length -log2(p), rounded up, does that.",
    ),
    edges=["aaaaaaaaaaaaBcde"],
    draw=skewed_text,
)
def favours_common_symbols(code_for: Answer, text: str) -> None:
    require_within_a_bit_of_entropy(code_for, text)


@code_part.check(
    "this text has only one symbol, so -log2(p) is 0. Its codeword must have exactly one bit.",
    draw=lambda rng: some_symbols(rng, 1, 1)[0] * rng.randint(1, 5),
    edges=["a", "aaa", "A", " "],
    draws=5,
)
def codes_a_lone_symbol(code_for: Answer, text: str) -> None:
    require_within_a_bit_of_entropy(code_for, text)


@code_part.check(
    "count the text exactly as it is: capital letters, spaces and newlines are symbols too.",
    edges=["aA", " a\n", "a" * 12 + "A b\n"],
)
def counts_every_character(code_for: Answer, text: str) -> None:
    require_within_a_bit_of_entropy(code_for, text)


# saving

saving = assignment.part("saving", 10)


def ascii_code_and_text(rng: Random) -> tuple[Code, str]:
    code = dict(zip("abcdefghij", incomplete_code(rng).values(), strict=False))
    return code, some_text(rng, "".join(code))


SAVING = (
    "ASCII takes 7 bits for each character of the text, and the code takes the length of each "
    "character's codeword. Return the fraction that is saved, not rounded: 0.25 if 8 bits become "
    "6, and -0.5 if they become 12."
)


def expect_saving(saving: Answer, text: str, code: Code) -> None:
    """Fail unless ASCII's bits, less the fraction that is saved, are the bits of the code."""
    got, in_ascii, in_code = saving(text, code), 7 * len(text), len(encoded(text, code))
    require_type(same_kind(got, 0.5), "a number")
    expected = f"{in_ascii - in_code}/{in_ascii}, because {in_ascii} bits become {in_code}"
    require(same(in_ascii - got * in_ascii, float(in_code)), expected, hint=SAVING)


@saving.check(
    SAVING,
    edges=[(ABC, "abc"), ({"a": "0" * 14}, "a"), (ABC, "aab")],
    draw=ascii_code_and_text,
)
def compares_with_ascii(saving: Answer, code: Code, text: str) -> None:
    expect_saving(saving, text, code)


@saving.check(
    "my_paragraph() must return a string of at least 200 characters, with at least 15 different "
    "ones. Use only ASCII: plain quotes and hyphens, and no accents."
)
def has_a_paragraph(saving: Answer) -> None:
    expect_saving(saving, "abc", ABC)
    if not callable(defined("my_paragraph")):
        fail("There is no function called my_paragraph.")
    text = Answer(defined("my_paragraph"))()
    require_type(isinstance(text, str), "a string")
    not_ascii = shown(sorted({char for char in text if not char.isascii()}))
    require(text.isascii(), "only ASCII characters", f"it holds {not_ascii}")
    size = f"it has {len(text)} characters, {len(set(text))} of them different"
    require(len(text) >= 200 and len(set(text)) >= 15, "at least 200, with 15 different", size)


# These are set only if the course says `written = true`. Students can read the rubrics.
assignment.written(
    "why_room_is_left",
    10,
    rubric={
        "Works out the Kraft sum, and draws the right conclusion from it": 3,
        "Gives four prefix-free codewords that support the answer": 3,
        "Shows that the answer holds for any probabilities": 4,
    },
)
assignment.written(
    "why_not_nearest",
    10,
    rubric={
        "Gives three probabilities that add up to 1, with their rounded lengths": 3,
        "Shows by a calculation that those lengths fail": 3,
        "Explains why the other rounding works for all probabilities, not only in one example": 4,
    },
)
