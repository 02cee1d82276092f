"""Write LZ77 and an exact arithmetic coder, and then a compressor of your own design."""

import bz2
import gzip
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from math import ceil
from random import Random
from string import ascii_letters, digits, punctuation
from typing import Any

from huffkit.codes import adaptive, arithmetic, lz77, lzw, ppm
from huffkit.codes.measures import optimal_cost
from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    fail,
    report,
    require,
    require_type,
    shared,
)
from huffkit.course.draws import some_text
from huffkit.course.values import BYTES, shown
from huffkit.datasets import moby_dick
from huffkit.files import chars, container, deflate, raw_bytes, sequences, streams, tokens
from huffkit.text import counted

from ._project import Project

assignment = Assignment("beyond_huffman")

Counts = dict[Any, int]
Choices = list[tuple[Any, Counts]]  # each symbol of a message, with the counts to code it by
SLICE_TOOLS = [arithmetic.slice_of, arithmetic.symbol_at]


# lz77_encode


def require_greedy_triples(lz77_encode: Answer, data: bytes, window: int) -> None:
    """Check that each triple gives the next bytes of `data`, and that none could be longer."""
    triples = lz77_encode(data, window)
    wanted = "a list of triples of ints: (distance, length, byte)"
    require_type(isinstance(triples, list | tuple), wanted)
    for triple in triples:
        is_triple = isinstance(triple, list | tuple) and len(triple) == 3
        require(
            is_triple and all(hasattr(part, "__index__") for part in triple),
            wanted,
            f"it holds {shown(triple)}",
            hint="`data[i]` is an int, but `data[i : i + 1]` is bytes.",
        )
    position = 0
    for triple in triples:
        position = require_next_triple(data, window, position, *triple)
    require(
        position == len(data),
        f"triples for all {len(data)} bytes",
        f"they cover only {position}",
        hint="go on until every byte of the data is in a triple.",
    )


def require_next_triple(
    data: bytes, window: int, position: int, distance: int, length: int, byte: int
) -> int:
    """Check the triple that starts at `position`, and return the position after it."""
    triple, end = f"the triple {(distance, length, byte)} at position {position}", position + length
    require(
        position <= end < len(data),
        f"triples for exactly {len(data)} bytes",
        f"{triple} goes past the end of the data",
        hint="a triple covers length + 1 bytes. So move on by that many after each, and stop a "
        "match before the last byte.",
    )
    farthest = min(window, position)
    require(
        1 <= distance <= farthest if length else distance == 0,
        f"a distance from 1 to {farthest}" if length and farthest else "(0, 0, byte)",
        f"{triple} has the distance {distance}",
        hint="the distance counts back from the current position. It stays inside both the window "
        "and the data, and is 0 when there is no match.",
    )
    require(
        data[position - distance : end - distance] == data[position:end] and byte == data[end],
        f"it to give {shown(data[position : end + 1])}",
        f"{triple} gives other bytes",
        hint="the distance counts back from the current position, and the byte is the one just "
        "after the match. The next triple starts after that byte.",
    )
    longer = data[position : end + 1]
    require(
        end + 1 == len(data) or longer not in data[position - farthest : end],
        "the longest match",
        f"{triple} is too short: {shown(longer)} is a longer match",
    )
    return end + 1


def some_bytes(rng: Random, alphabet: str, shortest: int, longest: int) -> bytes:
    return some_text(rng, alphabet, shortest, longest).encode()


def without_overlaps(rng: Random) -> tuple[bytes, int]:
    """Draw prefixes of one word, with a different digit after each so that no match overlaps."""
    word = "".join(rng.sample("abcdef", 6))
    pieces = [f"{word[: rng.randint(1, 6)]}{digit}" for digit in range(rng.randint(2, 5))]
    return "".join(pieces).encode(), 100


def long_data(rng: Random) -> tuple[bytes, int]:
    """Draw about 4,000 bytes in which no match overlaps or reaches the end, to test only speed."""
    alphabet = ascii_letters + digits + punctuation
    shuffles = ("".join(rng.sample(alphabet, len(alphabet))) for _ in range(43))
    return f"{''.join(shuffles)} ".encode(), 4096


triples = assignment.part("lz77_encode", 28, forbidden=[lz77])


@triples.check(
    "keep the longest match, not the first or the last. A match can start at any earlier position "
    "in the window.",
    edges=[(b"", 100), (b"a", 100), (b"abab", 100), (b"abc1a2abc3", 100), (b"a1abc2abc3", 100)],
    draw=without_overlaps,
    if_raises={
        IndexError: "this line asks for an index that is not there. Note that a triple needs one "
        "more byte after its match, so a match must stop before the last byte."
    },
)
def takes_the_longest_match(lz77_encode: Answer, data: bytes, window: int) -> None:
    require_greedy_triples(lz77_encode, data, window)


@triples.check(
    "a match must start before the current position, but it may end after it. So the text that "
    "you search must not end at the current position.",
    edges=[(b"aaab", 100), (b"aaaa", 100), (b"abababac", 100), (b"\0\0\0\xff", 100)],
    draw=lambda rng: (some_bytes(rng, "ab", 1, 3) * rng.randint(3, 6) + b"c", 100),
)
def lets_a_match_overlap(lz77_encode: Answer, data: bytes, window: int) -> None:
    require_greedy_triples(lz77_encode, data, window)


@triples.check(
    "a match can start at any earlier position in the window, even inside an earlier match. A "
    "distance equal to the window is allowed, and a match may be longer than the window.",
    edges=[(b"abcabd", 3), (b"abcabd", 2), (b"aab", 1), (b"aaaab", 1), (b"aabbaa", 4)],
    draw=lambda rng: (some_bytes(rng, "abc", 4, 16), rng.randint(1, 5)),
)
def keeps_to_the_window(lz77_encode: Answer, data: bytes, window: int) -> None:
    require_greedy_triples(lz77_encode, data, window)


@triples.check(
    "every earlier place in the window can start a match, also a place inside an earlier match.",
    edges=[long_data(Random(0))],
    steps=2_000_000,
    if_slow=Hint(
        "this data is long, and its window is large. It is too slow to try every distance.",
        method="Let `data.rfind` search, or keep a dict of the positions where each byte has "
        "occurred.",
    ),
)
def is_fast_with_a_large_window(lz77_encode: Answer, data: bytes, window: int) -> None:
    require_greedy_triples(lz77_encode, data, window)


# arithmetic_encode


def interval_of(choices: Choices) -> tuple[Fraction, Fraction]:
    """Return a message's interval, by shrinking [0, 1) into each slice, starting from the last."""
    ends = Fraction(0), Fraction(1)
    for symbol, counts in reversed(choices):
        start, size = arithmetic.slice_of(symbol, counts)
        low, high = ((start + size * end) / sum(counts.values()) for end in ends)
        ends = low, high
    return ends


def number_in(blob: bytes) -> Fraction:
    return Fraction(int.from_bytes(blob), 256 ** len(blob))


def in_words(low: Fraction, high: Fraction) -> str:
    """Describe an interval, by its ends if six digits can tell them apart."""
    is_wide = high - low > 1e-5
    ends = f"[{float(low):.6g}, {float(high):.6g})"
    return f"the interval {ends}" if is_wide else f"a very narrow interval near {float(low):.6g}"


def in_intervals(choices: Choices) -> Iterator[str]:
    """For `by_hand`: the interval after each of the first few symbols, in whole numbers."""
    scale = 1
    for place, (symbol, counts) in enumerate(choices[:6], start=1):
        scale *= sum(counts.values())
        low, high = interval_of(choices[:place])
        width = (high - low) * scale
        yield f"after {symbol!r}: low = {low * scale}, width = {width}, scale = {scale}"


ROUND_UP = (
    "your number is just below the interval. k must be rounded up, because rounding down can "
    "leave the interval."
)
ZERO_BYTES = "`bytes(k)` makes k zero bytes. `k.to_bytes(n)` writes the number k in n bytes."


def require_code_for(arithmetic_encode: Answer, choices: Choices) -> None:
    by_hand(lambda: in_intervals(choices))
    blob = arithmetic_encode(choices)
    require_type(isinstance(blob, BYTES), "bytes")
    number, (low, high) = number_in(bytes(blob)), interval_of(choices)
    hint = ""
    if number < low < number + Fraction(1, 256 ** len(blob)) < high:
        hint = ROUND_UP
    elif len(blob) > 10 * len(choices) and not any(blob):
        hint = ZERO_BYTES
    require(
        low <= number < high,
        f"a number in {in_words(low, high)}",
        f"that is the number {float(number):.6g}, which is too {'low' if number < low else 'high'}",
        hint=hint,
    )
    most = int(1 / (high - low)).bit_length() // 8 + 1
    require(
        len(blob) <= most,
        f"no more than {most}",
        f"the number of bytes is {len(blob)}",
        hint="work out the number of bytes from the final interval, by the formula in step 2.",
    )


def some_counts(rng: Random) -> Counts:
    return {symbol: rng.randint(1, 9) for symbol in rng.sample("abcd", rng.randint(2, 3))}


def some_choices(rng: Random, all_counts: list[Counts]) -> Choices:
    """Draw a message. It starts in the last slice, so its first byte is not 0."""
    first, *rest = all_counts
    return [(list(first)[-1], first), *((rng.choice(list(counts)), counts) for counts in rest)]


def several_counts(rng: Random, fewest: int, most: int) -> list[Counts]:
    return [some_counts(rng) for _ in range(rng.randint(fewest, most))]


ABC = {"a": 5, "b": 3, "c": 2}
CHANGING = [{"b": 1, "a": 2}, {"x": 4}, {0: 3, "escape": 1, 255: 3}]
EXACT_HINT = (
    "use whole numbers, and lose nothing from one symbol to the next. `/` gives a float, which "
    "keeps only 53 bits, and `//` drops the remainder."
)

encoding = assignment.part("arithmetic_encode", 21, forbidden=[arithmetic], given=SLICE_TOOLS)


@encoding.check(
    Hint(
        "compare your low, width and scale after each symbol with those found by hand.",
        method="When the scale is multiplied by the total, `low` must be too. Work out the new "
        "`low` before you change `width`.",
    ),
    edges=[[(symbol, ABC) for symbol in message] for message in ("", "b", "c", "bac", "ccbcb")],
    draw=lambda rng: some_choices(
        rng, [dict(sorted(some_counts(rng).items()))] * rng.randint(1, 5)
    ),
    if_raises={
        OverflowError: Hint(
            "a number on this line is too large. `k.to_bytes(n)` needs a k below 256**n. Compare "
            "your low, width and scale with those found by hand.",
            method="Work out the new `low` from the old `width`, before you change `width`.",
        )
    },
)
def names_a_number_in_the_interval(arithmetic_encode: Answer, choices: Choices) -> None:
    require_code_for(arithmetic_encode, choices)


@encoding.check(
    "each symbol has its own counts and its own total, and the slices are in the dict's order.",
    edges=[list(zip(["a", "x", "escape"], CHANGING, strict=True)) * times for times in (1, 3)],
    draw=lambda rng: some_choices(rng, several_counts(rng, 2, 5)),
)
def takes_new_counts_for_each_symbol(arithmetic_encode: Answer, choices: Choices) -> None:
    require_code_for(arithmetic_encode, choices)


@encoding.check(
    f"keep any zero bytes at the start, round only at the end, and {EXACT_HINT}",
    edges=[[("a", {"a": 1, "b": 999}), ("b", ABC)], [("b", {"c": 499, "b": 1, "a": 500})] * 7],
    draw=lambda rng: some_choices(rng, several_counts(rng, 300, 300)),
    draws=2,
    shrink=False,
    if_raises={OverflowError: EXACT_HINT, ZeroDivisionError: EXACT_HINT},
)
def is_exact_for_a_long_message(arithmetic_encode: Answer, choices: Choices) -> None:
    require_code_for(arithmetic_encode, choices)


# ArithmeticDecoder


def require_message_in(decoder_class: Answer, blob: bytes, all_counts: list[Counts]) -> None:
    """Check that the interval of the decoded symbols holds the number. Only one message's does."""
    decoder, number = decoder_class(blob), number_in(blob)
    choices: Choices = []

    def lines() -> Iterator[str]:
        yield f"the number starts as {int.from_bytes(blob)} / {256 ** len(blob)}"
        for place, counts in enumerate(all_counts[: max(len(choices), 1)][:6]):
            low, high = interval_of(choices[:place])
            now, total = (number - low) / (high - low), sum(counts.values())
            point = int(now * total)
            yield (
                f"call {place + 1}: the number is {float(now):.6g}. Times {total}, rounded down, "
                f"it is {point}, in the slice of {arithmetic.symbol_at(point, counts)!r}"
            )

    by_hand(lines)
    for counts in all_counts:
        symbol = decoder.decode(counts)
        require_type(symbol in list(counts), "one of the keys of the counts")
        choices.append((symbol, counts))
        low, high = interval_of(choices)
        require(
            low <= number < high,
            f"symbols whose interval holds the number {float(number):.6g}",
            f"the symbols so far, {shown([s for s, _ in choices])}, give {in_words(low, high)}",
        )


def dyadic_counts(rng: Random) -> Counts:
    """Draw counts whose total is 4, so that the number often lies just where two slices meet."""
    return dict(zip("abc", rng.sample([1, 1, 2], 3), strict=True))


def unlikely_message(rng: Random) -> tuple[bytes, list[Counts]]:
    """Draw a number in the interval of 12 rare symbols, which is too narrow for a float."""
    all_counts = [{"a": rng.randint(300, 600), "b": 1, "c": 500} for _ in range(12)]
    middle = sum(interval_of([("b", counts) for counts in all_counts])) / Fraction(2)
    return int(middle * 256**17).to_bytes(17), all_counts


decoding = assignment.part(
    "arithmetic_decode", 21, answer="ArithmeticDecoder", forbidden=[arithmetic], given=SLICE_TOOLS
)


@decoding.check(
    Hint(
        "the first denominator is `256 ** len(blob)`, and a slice includes its start but not its "
        "end. Each call must leave the next number in `self`, for the next call.",
        method="After each symbol, subtract its slice's start from the number, and divide by the "
        "slice's width.",
    ),
    edges=[(b"\xa1", [ABC] * 3), (b"\xa1\x01", [ABC] * 5), (b"\x9b\x07", CHANGING)],
    draw=lambda rng: (rng.randbytes(3) + b"\x01", several_counts(rng, 2, 4)),
)
def finds_each_slice(decoder_class: Answer, blob: bytes, all_counts: list[Counts]) -> None:
    require_message_in(decoder_class, blob, all_counts)


@decoding.check(
    "a slice includes its start but not its end, and the number is 0 if there are no bytes.",
    edges=[(b"", [ABC]), (b"\x80", [{"a": 1, "b": 1}] * 3), (b"\x00\x80", [{"a": 1, "b": 511}])],
    draw=lambda rng: (rng.randbytes(1), [dyadic_counts(rng) for _ in range(rng.randint(2, 8))]),
)
def is_right_where_slices_meet(
    decoder_class: Answer, blob: bytes, all_counts: list[Counts]
) -> None:
    require_message_in(decoder_class, blob, all_counts)


@decoding.check(
    EXACT_HINT,
    edges=[unlikely_message(Random(0)), (b"\xb2", [{"a": 5, "b": 3, "c": 2}] * 3)],
    draw=unlikely_message,
    draws=3,
    shrink=False,
)
def is_exact_for_rare_symbols(decoder_class: Answer, blob: bytes, all_counts: list[Counts]) -> None:
    require_message_in(decoder_class, blob, all_counts)


# compress and decompress

# Chapters of about 4 kB, so that the check is quick. They are alike: any two rank the usual methods
# against the rivals as all four do, to within 1%. A call closer than CLOSE is decided on all four,
# so that the mark does not depend on the seed.
CHAPTERS = [5, 11, 14, 52]
CLOSE = 0.02
RIVALS: dict[str, Callable[[bytes], int]] = {
    "plain Huffman": lambda data: ceil(optimal_cost(Counter(data)) / 8),  # its codewords alone
    "gzip": lambda data: len(gzip.compress(data)),
    "bzip2": lambda data: len(bz2.compress(data)),
}


@cache
def chapter_bytes(chapter: int) -> bytes:
    return moby_dick(chapter).encode()


def rival_sizes(chapters: list[int]) -> dict[str, int]:
    return {name: sum(map(size, map(chapter_bytes, chapters))) for name, size in RIVALS.items()}


def measure(compress: Answer, chapters: list[int]) -> None:
    """Enforce the rules, report the sizes, and keep them for all three checks."""
    texts = list(map(chapter_bytes, chapters))
    project = Project(compress)
    project.refuse_knowledge_of(texts[0][:500])
    size, rivals = sum(map(project.verified_size, texts)), rival_sizes(chapters)
    if size < 0.8 * rivals["bzip2"]:  # far better than PPM, so it may know these very chapters
        for text in texts:
            project.refuse_knowledge_of(text)
    if any(abs(size / rival - 1) < CLOSE for rival in rivals.values()):
        size += sum(project.size(chapter_bytes(n)) for n in CHAPTERS if n not in chapters)
        chapters, rivals = CHAPTERS, rival_sizes(CHAPTERS)
    names = f"{', '.join(map(str, chapters[:-1]))} and {chapters[-1]}"
    others = "; ".join(f"{name} {rival:,}" for name, rival in rivals.items())
    report(f"Chapters {names}, in bytes: yours {size:,}; {others}.")
    shared().update(rivals, yours=size)


def require_smaller_than(rival: str, hint: Hint) -> None:
    if not (sizes := shared()):
        fail("The sizes are measured only when every input comes back exactly.")
    if sizes["yours"] >= sizes[rival]:
        cut = counted(sizes["yours"] - sizes[rival] + 1, "more byte")
        fail(f"Everything comes back, but to beat {rival} you must save {cut}.", hint)


def library_triples(data: bytes, window: int) -> list[tuple[int, int, int]]:
    """It stands in for `lz77_encode`. The triples are valid, though some could be longer."""
    found, end = [], 0
    for token in lz77.lz77_parse(data, window):
        distance, length = (0, 1) if isinstance(token, int) else (token.distance, token.length)
        end += length
        found.append((distance, length - 1, data[end - 1]))
    return found


# The next two stand-ins work only with each other, so neither can be given for a dropped part.
IF_DROPPED = {"arithmetic_encode": None, "arithmetic_decode": None}


def library_encode(choices: Iterable[tuple[Any, Any]]) -> bytes:
    """It stands in for `arithmetic_encode`. It rounds the slices, so it needs `LibraryDecoder`."""
    encoder = arithmetic.Encoder()
    for symbol, counts in choices:
        encoder.encode(symbol, counts)
    return encoder.finish()


class LibraryDecoder:
    """It stands in for the student's `ArithmeticDecoder`."""

    def __init__(self, blob: bytes) -> None:
        self._decoder = arithmetic.Decoder(blob)

    def decode(self, counts: Any) -> Any:
        return self._decoder.decode(counts)


project = assignment.part(
    "project",
    30,
    answer="compress",
    forbidden=[
        *(adaptive, arithmetic, lz77, lzw, ppm, moby_dick),
        *(chars, container, deflate, raw_bytes, sequences, streams, tokens),
    ],
    given=[*SLICE_TOOLS, LibraryDecoder],
    time_factor=3,  # an answer that uses all its steps can need more than 10 seconds
    if_borrowed="the project is to write the compressor yourself, and to learn from `data` alone. "
    "Use huffkit's compressors and the novel only to test it, outside your two functions.",
    stand_ins={
        "lz77_encode": library_triples,
        "arithmetic_encode": library_encode,
        "ArithmeticDecoder": LibraryDecoder,
    },
    stand_ins_only_at_zero=True,
)
IN_STEP = (
    "decompress must read the length in the way that it was written, and use the same counts as "
    "compress for each byte. If you collect the choices in a list, give each its own copy, "
    "`dict(counts)`: otherwise an update of the model changes the earlier choices too. If you use "
    "your arithmetic coder, it must pass its own checks."
)


@project.check(
    IN_STEP,
    draw=lambda rng: sorted(rng.sample(CHAPTERS, 2)),
    draws=1,
    steps=2_000_000,
    shrink=False,
    if_slow="the limit is about 450 lines of your code for each byte. The line that is shown is "
    "only where it was stopped. Print how many times each of your loops repeats for one byte, and "
    "see whether that is what you meant.",
)
def beats_plain_huffman(compress: Answer, wanted: list[int]) -> None:
    measure(compress, wanted)  # feedback does not quote an input of this name
    require_smaller_than(
        "plain Huffman",
        Hint(
            "what does the byte before tell you about the next one? A chapter is short, so the "
            "model must learn fast.",
            method="Use the byte before as a context. With add-one smoothing over 256 bytes, let "
            "each sighting add far more than 1.",
        ),
    )


@project.check(IN_STEP)
def beats_gzip(compress: Answer) -> None:
    require_smaller_than(
        "gzip",
        Hint(
            "most of the 256 bytes never occur, and a new context knows nothing.",
            method="Send the set of bytes that do occur, or fall back on the counts of a shorter "
            "context.",
        ),
    )


@project.check(IN_STEP)
def beats_bzip2(compress: Answer) -> None:
    require_smaller_than(
        "bzip2",
        Hint(
            "a long context predicts well, but only after it has been seen. A short one learns "
            "sooner.",
            method="Use the contexts of orders 0, 1 and 2 together. Either add up their counts, "
            "with far more weight on the longer ones, or escape from one to the next with "
            "exclusion, as PPM does.",
        ),
    )
