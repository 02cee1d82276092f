"""The checks of assignment 7: block codes, Shannon's code, a sliding window, and n-ary codes."""

import re
import string
from collections import Counter, deque
from collections.abc import Iterator
from random import Random
from typing import Any

from huffkit.codes import comparison, nary
from huffkit.codes.huffman import merge_order
from huffkit.codes.measures import cost, optimal_cost
from huffkit.codes.prefixes import prefix_clash
from huffkit.codes.vocabulary import Bits, Weight, Weights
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
from huffkit.course.draws import in_merges, some_symbols, some_text, some_weights, weights_of
from huffkit.course.values import shown
from huffkit.text import counted

assignment = Assignment("relatives")


def require_code(got: Any, weights: Weights) -> None:
    """Fail unless this is a dict with exactly the symbols of `weights` as its keys."""
    require_type(isinstance(got, dict), "a dict of codewords")
    right = got.keys() == weights.keys()
    require(
        right,
        f"a dict with the keys {shown(list(weights))}",
        hint="the result needs one key for each symbol of `weights`, whatever that symbol is and "
        "even if its weight is 0. It has no other key.",
    )


# block_bits

blocks = assignment.part("block_bits", 15, forbidden=[comparison])
Sizes = tuple[Weight, int]  # the bits of the payload and of the table


def text_of_blocks(rng: Random, alphabet: str, cut_short: bool = False) -> tuple[str, int, Sizes]:
    """A text that is made of two or more different blocks, the block size, and its sizes.

    With `cut_short`, the last block ends in spaces, which the text leaves out.
    """
    size = rng.randint(2 if cut_short else 1, 4)
    chosen = ["a" * size, "b" * size]
    chosen += [some_text(rng, alphabet, size, size) for _ in range(rng.randint(0, 8))]
    text = "".join(chosen)
    if cut_short:
        text += (last := some_text(rng, alphabet, 1, size - 1))
        chosen.append(last.ljust(size))
    leaves = set(chosen)
    table = sum(1 + 8 * len(leaf.encode("utf-8")) for leaf in leaves) + len(leaves) - 1
    return text, size, (optimal_cost(Counter(chosen)), table)


def expect_sizes(block_bits: Answer, text: str, size: int, wanted: Sizes) -> None:
    def lines() -> Iterator[str]:
        counts = Counter(re.findall("." * size, text + " " * (size - 1)))
        yield f"the blocks have the counts {dict(counts)}, and optimal_cost of those is {wanted[0]}"
        nodes, held = 2 * len(counts) - 1, (wanted[1] - 2 * len(counts) + 1) // 8
        yield f"the table has {nodes} nodes of 1 bit, and {held} bytes of blocks: {wanted[1]} bits"

    by_hand(lines)
    expect(block_bits(text, size), wanted)


@blocks.check(
    Hint(
        "return (payload, table). The blocks do not overlap. The table has one bit for every node "
        "of the tree, internal or leaf, and holds each different block once.",
        method="Blocks start at 0, size, 2 * size and so on. The payload is optimal_cost of their "
        "counts. With n different blocks, the tree has 2 * n - 1 nodes.",
    ),
    edges=[("ab", 1, (2, 19)), ("aaaaab", 2, (3, 35)), ("aabbab", 2, (5, 53))],
    draw=lambda rng: text_of_blocks(rng, "aab"),
)
def counts_payload_and_table(block_bits: Answer, text: str, size: int, wanted: Sizes) -> None:
    expect_sizes(block_bits, text, size, wanted)


@blocks.check(
    "the last block of this text is short. Add spaces at its end until it has `size` characters, "
    "and only then count the blocks.",
    edges=[
        ("abc", 2, (2, 35)),
        ("a bba", 2, (3, 35)),
        ("a  bbba", 3, (3, 51)),
        ("aabba", 2, (5, 53)),
    ],
    draw=lambda rng: text_of_blocks(rng, "ab ", cut_short=True),
)
def fills_the_last_block(block_bits: Answer, text: str, size: int, wanted: Sizes) -> None:
    expect_sizes(block_bits, text, size, wanted)


@blocks.check(
    "blocks are cut by characters, but the table counts bytes, and one character can be several "
    "bytes. Use len(block.encode('utf-8')).",
    edges=[("aé", 1, (2, 27)), ("a🐳éa", 2, (2, 67)), ("abé", 1, (5, 37))],
    draw=lambda rng: text_of_blocks(rng, "aé🐳"),
)
def counts_utf_8_bytes(block_bits: Answer, text: str, size: int, wanted: Sizes) -> None:
    expect_sizes(block_bits, text, size, wanted)


# shannon_code

shannon = assignment.part("shannon_code", 15)
SHANNON_EDGES = [weights_of(1, 1), weights_of(3, 3, 6), weights_of(1, 99), weights_of(5, 5, 10, 20)]
# Exact powers of two, which floats just miss: in a difference of logarithms, or in a running sum.
SHANNON_EDGES += [weights_of(10, 10), weights_of(15, 5), weights_of(11, 6, 4, 3)]
LENGTHS = (
    "a codeword has exactly n bits, leading zeros included, where n is the smallest number for "
    "which weight * 2**n >= total. If `format` gets a number of 2**n or more, it writes more than "
    "n bits."
)


EXACT_FRACTION = Hint(
    "`before` is the sum of all the earlier weights. Here before / total is exactly a binary "
    "fraction. If you calculate it with floats, it can be slightly too small, because floats are "
    "rounded.",
    method="Keep `before` as an int, and calculate `before * 2**n // total`.",
)


def code_with_right_lengths(shannon_code: Answer, weights: dict[str, int]) -> dict[str, Bits]:
    """The student's code. Fails unless each length is the least n with weight * 2**n >= total."""
    require_code(code := shannon_code(weights), weights)
    total = sum(weights.values())
    for symbol, weight in weights.items():
        word = code[symbol]
        require(
            isinstance(word, str) and not word.strip("01"),
            "each codeword to be a string of 0 and 1",
            hint="`format(2, '04b')` writes the int 2 as the string '0010', with nothing else.",
        )
        require(
            total <= weight * 2 ** len(word) < 2 * total,
            f"the smallest n for which {weight} * 2**n >= {total}",
            f"the codeword of {symbol!r} has the length {len(word)}",
            hint=LENGTHS,
        )
    return code


@shannon.check(LENGTHS, edges=SHANNON_EDGES, draw=some_weights)
def rounds_lengths_up(shannon_code: Answer, weights: dict[str, int]) -> None:
    code_with_right_lengths(shannon_code, weights)


@shannon.check(
    Hint(
        "take the symbols from the heaviest to the lightest. `before` is the sum of the earlier "
        "weights, without this symbol's own.",
        method="The codeword is `before * 2**n // total`, in n bits.",
    ),
    edges=SHANNON_EDGES,
    draw=some_weights,
)
def reads_off_the_running_total(shannon_code: Answer, weights: dict[str, int]) -> None:
    """Each codeword, read as a binary fraction, must be before / total rounded down."""
    code = code_with_right_lengths(shannon_code, weights)
    before, total = 0, sum(weights.values())
    in_order = sorted(weights, key=lambda symbol: (-weights[symbol], code[symbol]))
    for place, symbol in enumerate(in_order):
        word = code[symbol]
        missed_by = before * 2 ** len(word) - int(word, 2) * total
        require(
            0 <= missed_by < total,
            f"{before}/{total} as a binary fraction, cut to {counted(len(word), 'bit')}",
            f"the codeword of {symbol!r} is {word!r}",
            hint=EXACT_FRACTION if missed_by == total and place > 1 else "",
        )
        before += weights[symbol]


# window_encode and window_decode

Message = tuple[str, str, int, Bits]  # a text, its alphabet, the window, and the text's bits


def some_message(rng: Random, narrowest: int, widest: int) -> Message:
    """Choose each codeword at random, and let the text follow from the codewords."""
    alphabet, window = "".join(some_symbols(rng, 3, 5)), rng.randint(narrowest, widest)
    text, bits, recent = "", "", deque[Any](maxlen=window)
    for _ in range(rng.randint(1, 12)):
        code = nary.nary_huffman(Counter([*alphabet, *recent]), 2)
        symbol, codeword = rng.choice(list(code.items()))
        text, bits = text + str(symbol), bits + codeword
        recent.append(symbol)
    return text, alphabet, window, bits


def windows_of(text: str, alphabet: str, window: int) -> Iterator[tuple[str, Weights, Bits]]:
    """The window, the counts and the codeword of each character."""
    recent = deque[str](maxlen=window)
    for symbol in text:
        counts = dict(Counter([*alphabet, *recent]))
        yield "".join(recent), counts, nary.nary_huffman(counts, 2)[symbol]
        recent.append(symbol)


def in_windows(text: str, alphabet: str, window: int) -> Iterator[str]:
    """For `by_hand`: how each character is coded."""
    for symbol, (held, counts, word) in zip(text, windows_of(text, alphabet, window), strict=True):
        yield f"the window is {held!r}, the counts are {counts}, and {symbol!r} gets {word!r}"


WIDE_WINDOWS = [
    ("", "ab", 12, ""),
    ("a", "a", 12, "0"),
    ("aab", "abc", 12, "10000"),
    ("aab", "cba", 12, "0001"),
    ("abbbcacccbaa", "bca", 12, "010110001110100111010"),
]
NARROW_WINDOWS = [
    ("aab", "abc", 0, "101011"),
    ("aabb", "abc", 1, "100100"),
    ("aaabbbb", "abcd", 2, "001101101100"),
    ("ccabbca", "cab", 3, "100001001010"),
]

encoding = assignment.part("window_encode", 20)


@encoding.check(
    "for each character, make new counts in the alphabet's order: 1 for each symbol, plus its "
    "count in the window before this character. Near the start of the text, the window begins at "
    "index 0: a negative index would count from the end.",
    edges=WIDE_WINDOWS,
    draw=lambda rng: some_message(rng, 12, 12),
    draws=15,
)
def sends_and_then_counts(
    window_encode: Answer, text: str, alphabet: str, window: int, wanted: Bits
) -> None:
    by_hand(lambda: in_windows(text, alphabet, window))
    expect(window_encode(text, alphabet, window), wanted)


@encoding.check(
    "count exactly the last `window` characters before this one, or all of them if there are "
    "fewer. A window of 0 holds nothing, but text[-0:] is the whole text.",
    edges=NARROW_WINDOWS,
    draw=lambda rng: some_message(rng, 1, 4),
    draws=15,
)
def counts_only_the_window(
    window_encode: Answer, text: str, alphabet: str, window: int, wanted: Bits
) -> None:
    by_hand(lambda: in_windows(text, alphabet, window))
    expect(window_encode(text, alphabet, window), wanted)


def window_bits(text: str, alphabet: str, window: int) -> Bits:
    """The codewords of all the characters. It stands in for the student's `window_encode`."""
    return "".join(word for _, _, word in windows_of(text, alphabet, window))


decoding = assignment.part("window_decode", 20, stand_ins={"window_encode": window_bits})
SAME_CODE = (
    "before each character, build the same code as the encoder did: counts in the alphabet's "
    "order, each 1 plus the symbol's count in the last `window` characters that you have decoded."
)


@decoding.check(SAME_CODE, edges=WIDE_WINDOWS, draw=lambda rng: some_message(rng, 12, 12), draws=15)
def updates_like_the_encoder(
    window_decode: Answer, text: str, alphabet: str, window: int, bits: Bits
) -> None:
    by_hand(lambda: in_windows(text, alphabet, window))
    expect(window_decode(bits, alphabet, window), text)


@decoding.check(
    "the window is exactly the last `window` characters that you have decoded, not bits. "
    "A window of 0 holds nothing, but text[-0:] is the whole text.",
    edges=NARROW_WINDOWS,
    draw=lambda rng: some_message(rng, 1, 4),
    draws=15,
)
def decodes_with_only_the_window(
    window_decode: Answer, text: str, alphabet: str, window: int, bits: Bits
) -> None:
    by_hand(lambda: in_windows(text, alphabet, window))
    expect(window_decode(bits, alphabet, window), text)


@decoding.check(
    "these bits end in the middle of a codeword. If any bits are left over after the last whole "
    "codeword, `raise ValueError(...)`.",
    edges=[("a", "abc", 3, "10"), NARROW_WINDOWS[2], NARROW_WINDOWS[3]],
    draw=lambda rng: some_message(rng, 1, 4),
    draws=10,
    steps=50_000,  # this is where answers loop, and each pass builds a tree
)
def refuses_half_a_codeword(
    window_decode: Answer, text: str, alphabet: str, window: int, bits: Bits
) -> None:
    by_hand(lambda: in_windows(text, alphabet, window))
    expect(window_decode(bits, alphabet, window), text, hint=SAME_CODE)
    last_code = nary.nary_huffman(Counter(alphabet + text[:-1][-window:]), 2)
    if len(last_code[text[-1]]) > 1:
        expect_error(window_decode(bits[:-1], alphabet, window), ValueError)


# nary_code


def expect_optimal(nary_code: Answer, weights: Weights, arity: int) -> None:
    """Fail unless the answer gives a prefix-free code in `arity` digits, of the least cost."""
    dummies = nary.dummy_count(len(weights), arity)
    by_hand(
        lambda: [
            f"the number of dummies is {dummies}, because each merge turns {arity} trees into 1, "
            "and exactly 1 must be left",
            *in_merges([0] * dummies + list(weights.values()), arity),
        ]
    )
    require_code(got := nary_code(weights, arity), weights)
    digits = string.printable[:arity]  # 0 to 9, and then a to z
    in_digits = all(
        isinstance(word, str) and word and not word.strip(digits) for word in got.values()
    )
    require(
        in_digits,
        f"each codeword to be a string of one or more of the digits {digits}",
        hint="a merge takes at most `arity` trees, and gives them the digits from 0 to arity - 1, "
        "as strings. If there is only one symbol, it still needs one digit.",
    )
    if clash := prefix_clash(got):
        require(
            False,
            "a prefix-free code",
            f"{got[clash[0]]!r} is a prefix of {got[clash[1]]!r}",
            hint="each tree in a merge gets a different digit, which goes at the front of every "
            "codeword in that tree.",
        )
    expect(cost(got, weights), cost(nary.nary_huffman(weights, arity), weights), "its cost")


def weights_and_arity(rng: Random, padded: bool) -> tuple[Weights, int]:
    """Weights and an arity. They need dummy leaves exactly if `padded` is true."""
    arity = rng.randint(3, 6)
    size = 1 + rng.randint(1, 3) * (arity - 1) + (rng.randint(1, arity - 2) if padded else 0)
    return some_weights(rng, size, size), arity


nary_part = assignment.part("nary_code", 30, forbidden=[nary, merge_order])


@nary_part.check(
    Hint(
        "with 2 digits this is Huffman's algorithm, which needs no dummy.",
        method="Always merge the two lightest trees. The new tree's weight is the sum of theirs.",
    ),
    edges=[weights_of(1, 1), weights_of(1, 1, 1, 1), weights_of(1, 1, 2, 2), weights_of(18, 8, 12)],
    draw=some_weights,
)
def is_huffman_with_two_digits(nary_code: Answer, weights: Weights) -> None:
    expect_optimal(nary_code, weights, 2)


@nary_part.check(
    Hint(
        "these weights need no dummy. Each merge takes `arity` trees.",
        method="Always merge the `arity` lightest trees. The new tree's weight is the sum of "
        "theirs.",
    ),
    edges=[
        (weights_of(1, 1, 1), 3),
        (weights_of(1, 1, 1, 3, 3), 3),
        (weights_of(1, 1, 1, 1), 4),
        (weights_of(1, 2, 4, 1, 4, 1, 1), 3),
    ],
    draw=lambda rng: weights_and_arity(rng, padded=False),
)
def merges_several(nary_code: Answer, weights: Weights, arity: int) -> None:
    expect_optimal(nary_code, weights, arity)


@nary_part.check(
    Hint(
        "these weights need dummies, so that every merge can take exactly `arity` trees.",
        method="Before the first merge, add the fewest dummies of weight 0 that make (the number "
        "of leaves - 1) a multiple of (arity - 1).",
    ),
    edges=[
        (weights_of(1, 1, 1, 1), 3),
        (weights_of(5, 2, 2, 1, 1), 4),
        (weights_of(1, 2), 10),
        (weights_of(8, 5, 5, 5, 5, 2, 5, 1), 6),
        (weights_of(1, 1, 1, 1, 3, 1, 1, 1), 3),
    ],
    draw=lambda rng: weights_and_arity(rng, padded=True),
)
def adds_dummies(nary_code: Answer, weights: Weights, arity: int) -> None:
    expect_optimal(nary_code, weights, arity)


@nary_part.check(
    "a symbol of weight 0 is a real leaf, so count it when you work out the number of dummies. If "
    "there is only one symbol, its codeword has one digit.",
    edges=[
        (weights_of(4), 3),
        (weights_of(0, 0, 0, 1), 3),
        ({1: 1, "a": 1, None: 1, 2: 1}, 3),
        (weights_of(0, 0), 4),
        (weights_of(0, 1, 0, 0), 2),
        (weights_of(0, 2, 0, 1, 1), 2),
    ],
    draw=lambda rng: ({s: rng.randint(0, 2) for s in some_symbols(rng)}, rng.randint(2, 10)),
)
def keeps_every_symbol(nary_code: Answer, weights: Weights, arity: int) -> None:
    expect_optimal(nary_code, weights, arity)
