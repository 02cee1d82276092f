"""The checks of assignment 8: the code tables of JPEG and DEFLATE, and a two-level lookup table."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from random import Random
from typing import Any

from huffkit.codes import canonical
from huffkit.codes.canonical import canonical_code
from huffkit.codes.limited import limited_lengths
from huffkit.codes.vocabulary import Bits, Code, Lengths, Symbol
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
from huffkit.course.draws import some_bits, some_code, some_symbols
from huffkit.course.values import same, shown
from huffkit.files import tables
from huffkit.files.deflate import END_OF_BLOCK, TABLE_ORDER

assignment = Assignment("canonical_codes")

LIBRARY = [canonical, tables]
Counts = list[int]  # counts[i] codewords have the length i + 1
Entry = tuple[int, int]  # a DEFLATE table's entry, and the extra number that follows it


def counts_of(lengths: Lengths) -> Counts:
    """How many codewords there are of each length, from 1 to the longest."""
    tally = Counter(lengths.values())
    return [tally[length] for length in range(1, max(tally) + 1)]


def code_for(counts: Counts, symbols: list[Symbol]) -> dict[Symbol, Bits]:
    """The library's canonical code for a JPEG table. It stands in for the student's `jpeg_code`."""
    lengths = [length for length, count in enumerate(counts, start=1) for _ in range(count)]
    by_place = canonical_code(dict(enumerate(lengths)))
    return {symbol: by_place[place] for place, symbol in enumerate(symbols)}


def in_lengths(counts: Counts, symbols: list[Symbol]) -> Iterator[str]:
    """For `by_hand`: the codewords of each length."""
    code = code_for(counts, symbols)
    for length in range(1, len(counts) + 1):
        words = [f"{s!r} has {w!r}" for s, w in code.items() if len(w) == length]
        yield f"length {length}: {', '.join(words) or 'no codeword'}"


def complete_table(rng: Random) -> tuple[Counts, list[str]]:
    """A code with a Kraft sum of 1, its symbols in any order."""
    code = some_code(rng)
    return counts_of({symbol: len(codeword) for symbol, codeword in code.items()}), list(code)


def incomplete_table(rng: Random) -> tuple[Counts, list[str]]:
    """A code with a Kraft sum below 1, and usually with lengths that no codeword has."""
    lengths = {s: len(codeword) + rng.randint(0, 3) for s, codeword in some_code(rng).items()}
    lengths[max(lengths)] += 1
    return counts_of(lengths) + [0] * rng.randint(0, 2), list(lengths)


# jpeg_code

jpeg = assignment.part("jpeg_code", 15, forbidden=LIBRARY)
COUNTING = Hint(
    "the symbols get their codewords in the order given, and counts[0] of them have the "
    "length 1. A codeword keeps its leading zeros. A length with no codewords still counts as "
    "a length.",
    method="Start at the number 0. Add 1 after each codeword, and double the number each time "
    "that the length grows by 1.",
)


@jpeg.check(
    COUNTING,
    edges=[
        ([0, 3, 1, 2], list("AD_EBC")),
        ([2], ["b", "a"]),
        ([1, 2], [7, 0, 3]),
        ([1, 0, 4], list("edcba")),
    ],
    draw=complete_table,
)
def counts_upwards(jpeg_code: Answer, counts: Counts, symbols: list[Symbol]) -> None:
    by_hand(lambda: in_lengths(counts, symbols))
    expect(jpeg_code(counts, symbols), code_for(counts, symbols))


@jpeg.check(
    Hint(
        "a count can be 0, and the Kraft sum may be below 1. A zero is appended for each bit by "
        "which the length grows.",
        method="Double the number every time the length grows by 1, even at a length that has no "
        "codewords.",
    ),
    edges=[([1], ["a"]), ([1, 0, 0, 1], ["a", "b"]), ([], []), ([0, 2, 0, 1, 0], list("cab"))],
    draw=incomplete_table,
)
def crosses_gaps(jpeg_code: Answer, counts: Counts, symbols: list[Symbol]) -> None:
    by_hand(lambda: in_lengths(counts, symbols))
    expect(jpeg_code(counts, symbols), code_for(counts, symbols))


def table_and_a_length(rng: Random) -> tuple[Counts, int]:
    counts, _ = complete_table(rng)
    return counts, rng.randint(1, len(counts))


@jpeg.check(
    Hint(
        "the Kraft sum of this table is above 1, so `raise ValueError(...)`.",
        method="A codeword of length n must be a number below 2**n. Raise the error if the number "
        "reaches 2**n.",
    ),
    edges=[([2], 1), ([0, 4], 2), ([1, 0, 4], 1)],
    draw=table_and_a_length,
)
def refuses_too_many(jpeg_code: Answer, counts: Counts, length: int) -> None:
    symbols = list(range(sum(counts) + 1))
    expect(jpeg_code(counts, symbols[:-1]), code_for(counts, symbols[:-1]), hint=COUNTING)
    one_more = [count + (n == length) for n, count in enumerate(counts, start=1)]
    expect_error(jpeg_code(one_more, symbols), ValueError)


# read_symbol

reading = assignment.part("read_symbol", 20, forbidden=LIBRARY, stand_ins={"jpeg_code": code_for})


READING = Hint(
    "return (symbol, the index after its codeword). A symbol can be any character or number, "
    "even 0.",
    method="For each length, read one more bit, and subtract the first codeword of that "
    "length from the number so far. If the difference is less than the count, you have a "
    "codeword. Its index in `symbols` is that difference plus the number of shorter "
    "codewords.",
)


def symbol_at(bits: Bits, position: int, counts: Counts, symbols: list[Symbol]) -> tuple[Any, int]:
    """The symbol at this position, and the next position. It stands in for `read_symbol`."""
    for symbol, codeword in code_for(counts, symbols).items():
        if bits.startswith(codeword, position):
            return symbol, position + len(codeword)
    raise ValueError("no codeword is there")


@reading.check(
    READING,
    edges=[([0, 3, 1, 2], list("AD_EBC")), ([1, 2], [7, 0, 3])],
    draw=complete_table,
    draws=12,
)
def reads_each_codeword(read_symbol: Answer, counts: Counts, symbols: list[Symbol]) -> None:
    by_hand(lambda: in_lengths(counts, symbols))
    for symbol, codeword in code_for(counts, symbols).items():
        expect(read_symbol(codeword, 0, counts, symbols), (symbol, len(codeword)))


def codeword_in_the_middle(rng: Random) -> tuple[Bits, int, Counts, list[str], tuple[str, int]]:
    """One codeword with other bits around it, its position, the table, and the right result."""
    counts, symbols = incomplete_table(rng)
    before, symbol = some_bits(rng, 1, 6), rng.choice(symbols)
    bits = before + code_for(counts, symbols)[symbol]
    return bits + some_bits(rng, 0, 6), len(before), counts, symbols, (symbol, len(bits))


@reading.check(
    "start reading at index `position`, and stop at the end of one codeword. The index that you "
    "return counts from the start of `bits`. Some counts may be 0.",
    edges=[
        ("11000", 1, [1, 0, 1], ["a", "b"], ("b", 4)),
        ("0010", 1, [0, 1, 2], ["a", "b", "c"], ("b", 4)),
    ],
    draw=codeword_in_the_middle,
)
def reads_in_the_middle(
    read_symbol: Answer,
    bits: Bits,
    position: int,
    counts: Counts,
    symbols: list[Symbol],
    wanted: Any,
) -> None:
    by_hand(lambda: in_lengths(counts, symbols))
    expect(read_symbol(bits, position, counts, symbols), wanted)


@reading.check(
    "no whole codeword is at the start of these bits. `raise ValueError(...)` if the bits end, or "
    "you pass the longest length, before you find one.",
    edges=[([1], ["a"]), ([1, 1, 1], ["a", "b", "c"])],
    draw=incomplete_table,
    draws=12,
)
def refuses_bad_bits(read_symbol: Answer, counts: Counts, symbols: list[Symbol]) -> None:
    last = code_for(counts, symbols)[symbols[-1]]
    expect(read_symbol(last, 0, counts, symbols), (symbols[-1], len(last)), hint=READING)
    for bits in (last[:-1], "1" * (len(counts) + 2)):
        expect_error(read_symbol(bits, 0, counts, symbols), ValueError)


# expand

expanding = assignment.part("expand", 15)
RUNS = {16: (3, 2), 17: (3, 3), 18: (11, 7)}  # the shortest run, and the bits of the extra number


REPEATING = (
    "entry 16 adds 3 + extra more copies of the last length in the result so far. "
    "That length may be 0, and may itself have come from a run."
)


def expanded(entries: list[Entry]) -> list[int]:
    """The lengths that valid entries stand for. It stands in for the student's `expand`."""
    lengths: list[int] = []
    for entry, extra in entries:
        if entry in RUNS:
            lengths += [lengths[-1] if entry == 16 else 0] * (RUNS[entry][0] + extra)
        else:
            lengths.append(entry)
    return lengths


def some_entries(rng: Random, runs: list[int]) -> list[Entry]:
    """One to three plain lengths and these run entries, in random order with a length first."""
    plain = [(rng.randint(0, 15), 0) for _ in range(rng.randint(1, 3))]
    rest = [*plain[1:], *((run, rng.randint(0, 3)) for run in runs)]
    return [plain[0], *rng.sample(rest, len(rest))]


@expanding.check(
    "an entry from 0 to 15 is one length. Entry 17 adds 3 + extra zeros, and entry 18 adds 11 + "
    "extra zeros. The result is one flat list.",
    edges=[[], [(15, 0), (0, 0)], [(17, 7)], [(18, 0)], [(18, 127)]],
    draw=lambda rng: some_entries(rng, [17, 18]),
)
def expands_zeros(expand: Answer, entries: list[Entry]) -> None:
    expect(expand(entries), expanded(entries))


@expanding.check(
    REPEATING,
    edges=[[(5, 0), (16, 0), (16, 3)], [(5, 0), (17, 0), (16, 0)], [(15, 0), (2, 0), (16, 1)]],
    draw=lambda rng: some_entries(rng, [16, 16, 17]),
)
def repeats(expand: Answer, entries: list[Entry]) -> None:
    expect(expand(entries), expanded(entries))


@expanding.check(
    "if entry 16 comes first, there is no length to repeat, so `raise ValueError(...)`.",
    edges=[[(0, 0)], [(15, 0), (1, 0)]],
    draw=lambda rng: some_entries(rng, []),
    draws=5,
)
def refuses_an_early_repeat(expand: Answer, entries: list[Entry]) -> None:
    expect(expand([*entries, (16, 1)]), expanded([*entries, (16, 1)]), hint=REPEATING)
    expect_error(expand([(16, 1), *entries]), ValueError)


# two_level_table

levels = assignment.part("two_level_table", 25)


def all_bit_strings(width: int) -> list[Bits]:
    return [format(number, f"0{width}b") for number in range(2**width)]


NO_SUBTABLE = (
    "these bits start with a whole codeword, so their entry is a pair. Decide for each window "
    "separately: it gets a subtable only if some longer codeword starts with that window."
)


def look_up(table: Any, bits: Bits, width: int) -> tuple[Any, str]:
    """The entry for these bits, and its name. Bits after the first `width` index a subtable."""
    window, rest = bits[:width], bits[width:]
    entry, name = table[int(window, 2)], f"entry {int(window, 2)} (for the bits {window})"
    if rest:
        return entry[int(rest, 2)], f"entry {int(rest, 2)} of the subtable in {name}"
    return entry, name


def expect_table(two_level_table: Answer, code: Code, width: int) -> None:
    """Fail unless looking up any bits finds the codeword that they start with, or else None."""
    table = two_level_table(code, width)
    require_type(isinstance(table, list | tuple), "a list")
    expect(len(table), 2**width, "its length", hint="the table has exactly 2**width entries.")
    unused = set(all_bit_strings(width))
    for word in sorted(code.values(), key=len, reverse=True):
        window, rest = word[:width], word[width:]
        if rest and window in unused:  # the longest codeword that starts with this window
            subtable, name = look_up(table, window, width)
            require(
                isinstance(subtable, list | tuple) and len(subtable) == 2 ** len(rest),
                f"a subtable of {2 ** len(rest)} entries, because of the codeword {word!r}",
                f"{name} is {shown(subtable)}",
                hint="a subtable is a list of 2**k entries, where k is the number of bits after "
                "the window in the longest codeword that starts with this window.",
            )
            unused = unused - {window} | {window + more for more in all_bit_strings(len(rest))}
    for symbol, word in code.items():
        for bits in sorted(bits for bits in unused if bits.startswith(word)):
            entry, name = look_up(table, bits, width)
            is_subtable = isinstance(entry, list) and symbol not in entry
            expect(entry, (symbol, len(word)), name, hint=NO_SUBTABLE if is_subtable else "")
            unused.remove(bits)
    for bits in sorted(unused):
        entry, name = look_up(table, bits, width)
        expect(entry, None, name, hint="no codeword fits these bits, so their entry is None.")


def shallow_code(rng: Random) -> tuple[Code, int]:
    """A code, and a width that is enough for its longest codeword."""
    code = some_code(rng, most=6)
    return code, max(map(len, code.values())) + rng.randint(0, 1)


def deep_code(rng: Random) -> tuple[Code, int]:
    """A code, and a width that is too small for its longest codeword."""
    code = some_code(rng, fewest=3, most=8)
    return code, rng.randint(1, max(map(len, code.values())) - 1)


def code_with_holes(rng: Random) -> tuple[Code, int]:
    """An incomplete code and a width, so that some entries of the table are None."""
    code, width = deep_code(rng)
    return {s: code[s] for s in rng.sample(list(code), rng.randint(1, len(code) - 1))}, width


@levels.check(
    Hint(
        "a codeword fills every entry whose window starts with it, or equals it. Each is the pair "
        "(symbol, length).",
        method="A codeword that is k bits shorter than `width` fills 2**k entries in a row.",
    ),
    edges=[({"a": "0", "b": "10", "c": "11"}, 2), ({"a": "1", "b": "0"}, 2)],
    draw=shallow_code,
)
def fills_one_level(two_level_table: Answer, code: Code, width: int) -> None:
    expect_table(two_level_table, code, width)


@levels.check(
    "a subtable is indexed by the bits after the window. It is only as wide as its own longest "
    "codeword needs, and its entries hold the whole length of each codeword.",
    edges=[
        ({"a": "0", "b": "10", "c": "110", "d": "111"}, 1),
        ({"a": "00", "b": "01", "c": "10", "d": "110", "e": "111"}, 1),
        ({"a": "0", "b": "11", "c": "100", "d": "101"}, 2),
    ],
    draw=deep_code,
)
def adds_subtables(two_level_table: Answer, code: Code, width: int) -> None:
    expect_table(two_level_table, code, width)


@levels.check(
    "this code leaves some bits unused. A codeword fills only the entries whose bits start with "
    "it, in the table and in a subtable.",
    edges=[
        ({"a": "0"}, 1),
        ({"a": "101"}, 1),
        ({"a": "111", "b": "0000", "c": "010"}, 1),
        ({"a": "11", "b": "101"}, 1),
        ({"a": "110"}, 2),
    ],
    draw=code_with_holes,
)
def leaves_holes(two_level_table: Answer, code: Code, width: int) -> None:
    expect_table(two_level_table, code, width)


# read_header

header = assignment.part(
    "read_header",
    25,
    forbidden=LIBRARY,
    stand_ins={"jpeg_code": code_for, "read_symbol": symbol_at, "expand": expanded},
)


def number_bits(value: int, width: int) -> Bits:
    """The number in `width` bits, least significant first, as DEFLATE writes it."""
    return format(value, f"0{width}b")[::-1] if width else ""


def run_length_entries(lengths: list[int], repeat: bool) -> list[Entry]:
    """Entries for the lengths, with runs of zeros and, if asked, of other lengths too."""
    entries: list[Entry] = []
    for length, run in groupby(lengths):
        left = len(list(run))
        if length:
            entries, left = [*entries, (length, 0)], left - 1
        while left >= 3 and (repeat or not length):
            entry = 16 if length else 17 if left < 11 else 18
            least, width = RUNS[entry]
            entries.append((entry, extra := min(left - least, 2**width - 1)))
            left -= least + extra
        entries += [(length, 0)] * left
    return entries


END_OF_HEADER = (
    "the second item is the index just after the header. The header ends only after the entries "
    "have given all the literal lengths and all the distance lengths."
)


def expect_header(
    read_header: Answer, lengths: Lengths, distances: list[int], repeat: bool, shorten: bool
) -> None:
    """Fail unless the answer reads the header of a block with these literal and distance lengths.

    With `repeat`, the header uses entry 16. With `shorten`, it leaves out the zeros at the end of
    the list of the entries' own lengths.
    """
    literals = [lengths.get(symbol, 0) for symbol in range(max(lengths) + 1)]
    entries = run_length_entries(literals + distances, repeat)
    table_lengths = limited_lengths(Counter(entry for entry, _ in entries), 7)
    listed = [table_lengths.get(entry, 0) for entry in TABLE_ORDER]
    while shorten and listed[-1] == 0:
        listed.pop()
    sizes = (
        number_bits(len(literals) - 257, 5)
        + number_bits(len(distances) - 1, 5)
        + number_bits(len(listed) - 4, 4)
    )
    code = canonical_code(table_lengths)
    body = (
        code[entry] + number_bits(extra, RUNS.get(entry, (0, 0))[1]) for entry, extra in entries
    )
    start = "101" + sizes + "".join(number_bits(length, 3) for length in listed)
    bits = start + "".join(body)
    symbols = sorted(code, key=code.__getitem__)
    by_hand(
        lambda: [
            f"the sizes are {len(literals)} literal lengths, {len(distances)} for distances, "
            f"and {len(listed)} numbers",
            f"the numbers are {listed}, and end at index {len(start)}",
            f"by ENTRY_ORDER, the entries have the lengths {dict(sorted(table_lengths.items()))}",
            f"so counts starts with {counts_of(table_lengths)}, and symbols is {symbols}",
            f"the pairs (entry, extra) are {entries}",
            f"they give all {len(literals)} + {len(distances)} lengths, and end at {len(bits)}",
        ]
    )
    got = read_header(bits + "0110")
    has_the_lengths = isinstance(got, tuple) and same(got[:1], [lengths])
    expect(got, (lengths, len(bits)), hint=END_OF_HEADER if has_the_lengths else "")


def some_lengths(rng: Random, last: int = END_OF_BLOCK) -> dict[int, int]:
    """The lengths of a literal code whose highest symbol is `last`."""
    symbols = sorted({*map(ord, some_symbols(rng, 1, 6)), END_OF_BLOCK, last})
    return limited_lengths({symbol: rng.randint(1, 20) for symbol in symbols}, 15)


@header.check(
    "compare your values with those found by hand, and find the first that differs. The result "
    "holds only the literal lengths that are not 0.",
    edges=[{97: 1, END_OF_BLOCK: 1}, {98: 1, 115: 2, END_OF_BLOCK: 2}],
    draw=some_lengths,
    draws=10,
)
def reads_a_plain_header(read_header: Answer, lengths: Lengths) -> None:
    expect_header(read_header, lengths, [0], repeat=False, shorten=False)


@header.check(
    "the three sizes at the start vary here, and each comes least significant bit first. Read "
    "only as many 3-bit numbers as the header says. Read all the distance lengths, but return "
    "only the literal lengths.",
    edges=[
        ({117: 2, END_OF_BLOCK: 1, 260: 2}, [1, 2, 0, 2]),
        ({97: 1, END_OF_BLOCK: 2, 285: 2}, [1, 2, 0, 2]),
        ({97: 1, END_OF_BLOCK: 1}, [1, *[0] * 28, 1]),
    ],
    draw=lambda rng: (some_lengths(rng, last=rng.randint(257, 285)), [1, 2, 0, 2]),
    draws=10,
)
def reads_the_three_sizes(read_header: Answer, lengths: Lengths, distances: list[int]) -> None:
    expect_header(read_header, lengths, distances, repeat=False, shorten=True)


def equal_lengths(rng: Random) -> tuple[Lengths, list[int]]:
    """Equal lengths, with a run that goes on into the distances."""
    length, first = rng.randint(2, 3), rng.randint(0, 200)
    symbols = [*range(first, first + 2**length - 1), END_OF_BLOCK]
    return dict.fromkeys(symbols, length), [length] * 2**length


@header.check(
    "this header uses entry 16. The literal lengths and the distance lengths are sent as one "
    "list, so a run can continue from the first into the second.",
    edges=[
        (dict.fromkeys([42, 43, 44, END_OF_BLOCK], 2), [2] * 4),
        (dict.fromkeys([*range(140, 147), END_OF_BLOCK], 3), [3] * 8),
    ],
    draw=equal_lengths,
    draws=10,
)
def reads_repeats(read_header: Answer, lengths: Lengths, distances: list[int]) -> None:
    expect_header(read_header, lengths, distances, repeat=True, shorten=True)
