"""The checks of assignment 4: pack bits into bytes, compress a chapter, and store its tree."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from random import Random

from huffkit.codes.judge import judge
from huffkit.codes.vocabulary import Bits, Code
from huffkit.course import Answer, Assignment, Hint, by_hand, expect, require, require_type
from huffkit.course.draws import (
    code_and_text,
    encoded,
    in_codewords,
    some_bits,
    some_symbols,
    some_text,
)
from huffkit.course.values import BYTES, shown
from huffkit.datasets import moby_dick
from huffkit.trees import HuffmanTree, binary

assignment = Assignment("moby_dick")

SHORT_CHAPTER = 39  # so that even a slow answer is checked within a second
CHAPTER_STEPS = 5_000_000
ABC = {"a": "0", "b": "10", "c": "11"}
BIT_TREE = binary.BinHuffmanTree.fromText("01")  # each bit is its own codeword
chapter_text = cache(moby_dick)


def packed(bits: Bits) -> tuple[bytes, int]:
    """The library's (data, padding) for these bits. It stands in for the student's `pack`."""
    data, _, padding = BIT_TREE.encodeText(bits)
    return (bytes(data), padding) if bits else (b"", 0)


def unpacked(data: bytes, padding: int) -> Bits:
    """The library's bits for this data. It stands in for the student's `unpack`."""
    return BIT_TREE.decode(data, padding)


def in_bytes(bits: Bits) -> Iterator[str]:
    """For `by_hand`: each group of eight bits, and its byte."""
    data, padding = packed(bits)
    for place, byte in enumerate(data):
        group = bits[8 * place : 8 * place + 8]
        added = f" and {padding} zeros of padding" if len(group) < 8 else ""
        yield f"{group!r}{added} is the byte {byte}, which in binary is {byte:08b}"


def expect_packed(pack: Answer, bits: Bits) -> None:
    by_hand(lambda: in_bytes(bits))
    expect(pack(bits), packed(bits))


def expect_unpacked(unpack: Answer, bits: Bits) -> None:
    by_hand(lambda: in_bytes(bits))
    expect(unpack(*packed(bits)), bits)


def bits_that_fill_bytes(rng: Random) -> Bits:
    length = 8 * rng.randint(1, 4)
    return some_bits(rng, length, length)


def bits_that_need_padding(rng: Random) -> Bits:
    length = 8 * rng.randint(0, 3) + rng.randint(1, 7)
    return some_bits(rng, length, length)


def mostly_zeros(rng: Random) -> Bits:
    """Bits that begin with a whole byte of zeros, and end with at least eight zeros."""
    return "0" * rng.randint(8, 14) + "1" + "0" * (8 * rng.randint(1, 2))


# pack

pack = assignment.part("pack", 20, forbidden=[binary])


@pack.check(
    "each group of eight bits makes one byte. The first bit of the group is worth 1, the next 2, "
    "and the last 128. That is the opposite of the order that `int(group, 2)` reads.",
    edges=["10000000", "1101000000000000", "0100000110000011"],
    draw=bits_that_fill_bytes,
)
def fills_from_the_low_end(pack: Answer, bits: Bits) -> None:
    by_hand(lambda: in_bytes(bits))
    result = pack(bits)
    require_type(isinstance(result, tuple | list), "a pair: (data, padding)")
    hint = "return `bytes(numbers), padding`, where `numbers` is a list of ints from 0 to 255."
    require(len(result) == 2, "a pair: (data, padding)", hint=hint)
    require(isinstance(result[0], BYTES), "the first item, the data, to be bytes", hint=hint)
    expect(list(result[0][: len(bits) // 8]), list(packed(bits)[0]), "the list of its bytes")


@pack.check(
    Hint(
        "the last group here has fewer than eight bits. It still makes one byte, and `padding` is "
        "the number of zeros added to fill it.",
        method="Add the zeros after the last bit, before you reverse the group.",
    ),
    edges=["1", "01011", "00", "110100001", "010000011"],
    draw=bits_that_need_padding,
)
def pads_the_last_byte(pack: Answer, bits: Bits) -> None:
    expect_packed(pack, bits)


@pack.check(
    "these bits fill a whole number of bytes, so the padding is 0 and no byte is added. No bits "
    "give no bytes.",
    edges=["", "11110010", "1101000000000000", "0100000110000011"],
    draw=bits_that_fill_bytes,
)
def pads_no_full_byte(pack: Answer, bits: Bits) -> None:
    expect_packed(pack, bits)


@pack.check(
    "each group of eight bits gives one byte, even if all its bits are 0.",
    edges=["00000000100000000", "000000000100000000"],
    draw=mostly_zeros,
    draws=10,
)
def keeps_zero_bytes(pack: Answer, bits: Bits) -> None:
    expect_packed(pack, bits)


# unpack

unpack = assignment.part("unpack", 15, forbidden=[binary], stand_ins={"pack": packed})


@unpack.check(
    "each byte gives exactly eight bits, zeros included, with the least significant bit first. "
    "Only the last `padding` bits of the whole string are removed.",
    edges=["01011", "10", "110100000"],
    draw=bits_that_need_padding,
)
def drops_the_padding(unpack: Answer, bits: Bits) -> None:
    expect_unpacked(unpack, bits)


@unpack.check(
    "the padding is 0 here, so all the bits stay. Note that `bits[:-0]` is the empty string.",
    edges=["", "10010110", "1101000000000000"],
    draw=bits_that_fill_bytes,
)
def takes_no_padding(unpack: Answer, bits: Bits) -> None:
    expect_unpacked(unpack, bits)


@unpack.check(
    "the real bits here begin and end with zeros. Every byte gives eight bits, and only the last "
    "`padding` bits are removed.",
    edges=["000000000100000000"],
    draw=mostly_zeros,
    draws=10,
)
def keeps_real_zeros(unpack: Answer, bits: Bits) -> None:
    expect_unpacked(unpack, bits)


# compress_text

compress = assignment.part(
    "compress_text", 15, forbidden=[binary], stand_ins={"pack": packed, "unpack": unpacked}
)


def short_text(rng: Random) -> str:
    return some_text(rng, "".join(some_symbols(rng)), 2, 30)


ONE_BIT = (
    "this text has only one symbol. The path to its leaf is empty, but its codeword still needs "
    "one bit, such as '0'."
)


def require_compressed(compress_text: Answer, text: str) -> None:
    """Fail unless the answer gives an optimal code for the text, and the text packed in it."""
    result = compress_text(text)
    require_type(isinstance(result, tuple | list), "(data, padding, code)")
    require(
        len(result) == 3 and isinstance(result[2], Mapping),
        "three items, (data, padding, code), of which the last is a dict",
        hint="`pack` gives a pair, so write `data, padding = pack(bits)`. The code is a dict from "
        "symbols to codewords, which a tree's getCodeTable() gives.",
    )
    if len(set(text)) == 1:
        require(
            "" not in result[2].values(),
            "a codeword of one bit",
            hint=ONE_BIT,
        )
    verdict = judge(result[2], Counter(text))
    require(verdict, "an optimal code for the text", f"its code is wrong: {verdict}")
    bits = encoded(text, result[2])
    by_hand(lambda: [f"with your code, the whole text is {shown(bits)}", *in_bytes(bits[:32])])
    hint = "join the codewords of the whole text into one string, and call `pack` once, on that."
    expect(result[:2], packed(bits), "its (data, padding)", hint=hint)


@compress.check(
    "build the code from this text, encode the text with that same code, and pack the bits. "
    "Return the data, the padding and the code, in that order.",
    edges=["aabc", "aaa", "Aa bb\n"],
    draw=short_text,
)
def compresses_a_phrase(compress_text: Answer, text: str) -> None:
    require_compressed(compress_text, text)


@compress.check(
    "use every character exactly as it is: capital letters, spaces, curly quotes and newlines too.",
    edges=[" Aa\u2019\n"],
)
def keeps_every_character(compress_text: Answer, text: str) -> None:
    require_compressed(compress_text, text)


@compress.check(
    "this text is a whole chapter. Build the code from all of it, and encode all of it.",
    edges=[SHORT_CHAPTER],
    steps=CHAPTER_STEPS,
)
def compresses_a_chapter(compress_text: Answer, chapter: int) -> None:
    require_compressed(compress_text, chapter_text(chapter))


# decompress_text

decompress = assignment.part(
    "decompress_text", 15, forbidden=[binary], stand_ins={"pack": packed, "unpack": unpacked}
)


def expect_text(decompress_text: Answer, code: Code, text: str) -> None:
    by_hand(lambda: in_codewords(text[:12], code))
    expect(decompress_text(*packed(encoded(text, code)), code), text)


@decompress.check(
    Hint(
        "the data holds the codewords of the text one after another, and then the padding.",
        method="Unpack the data, without the padding. Then collect bits until they equal a "
        "codeword, output its symbol, and start again with no bits collected.",
    ),
    edges=[(ABC, "abc"), (ABC, "bcbc"), (ABC, "baa")],
    draw=code_and_text,
)
def restores_a_phrase(decompress_text: Answer, code: Code, text: str) -> None:
    expect_text(decompress_text, code, text)


@decompress.check(
    "the padding may be 0, the code may have only one symbol, and the real bits may end in zeros. "
    "Remove exactly `padding` bits, and decode all the others.",
    edges=[(ABC, "bcbc"), (ABC, "baa"), ({"a": "0"}, "aaa")],
)
def restores_edge_cases(decompress_text: Answer, code: Code, text: str) -> None:
    expect_text(decompress_text, code, text)


@decompress.check(
    "this text is a whole chapter. Some of its codewords are longer than eight bits, and a "
    "codeword can continue in the next byte.",
    edges=[SHORT_CHAPTER],
    steps=CHAPTER_STEPS,
)
def restores_a_chapter(decompress_text: Answer, chapter: int) -> None:
    text = chapter_text(chapter)
    expect_text(decompress_text, dict(HuffmanTree.fromText(text).getCodeTable()), text)


# write_code and read_code


def leaf(symbol: str) -> Bits:
    """The bits of one leaf."""
    return f"1{ord(symbol):016b}"


def nodes_of(code: Code) -> Iterator[tuple[Bits, str, Bits]]:
    """The path, a description and the bits of each node, in the order in which they are written."""
    symbols = {word: symbol for symbol, word in code.items()}
    for path in sorted({word[:end] for word in symbols for end in range(len(word) + 1)}):
        if path in symbols:
            yield path, f"the leaf {symbols[path]!r}", leaf(symbols[path])
        else:
            yield path, "an internal node", "0"


def in_nodes(code: Code) -> Iterator[str]:
    """For `by_hand`: the nodes of the code's tree."""
    index = 0
    for path, kind, bits in nodes_of(code):
        yield f"index {index}: the path {path!r} leads to {kind}, written as {bits!r}"
        index += len(bits)


EACH_NODE_ONCE = Hint(
    "each internal node is written as one '0', and only once, even if several codewords pass "
    "through it.",
    method="Use recursion: '0' for the node, then its left subtree, then its right subtree.",
)


def expect_written(write_code: Answer, code: Code, wanted: Bits) -> None:
    by_hand(lambda: in_nodes(code))
    got = write_code(code)
    has_the_leaves = isinstance(got, str) and all(leaf(symbol) in got for symbol in code)
    expect(got, wanted, hint=EACH_NODE_ONCE if has_the_leaves and len(got) != len(wanted) else "")


def expect_read(read_code: Answer, code: Code, bits: Bits, rest: Bits = "") -> None:
    by_hand(lambda: in_nodes(code))
    expect(read_code(bits + rest), (code, rest))


def some_tree(rng: Random, symbols: list[str]) -> tuple[Code, Bits]:
    """A random tree with these leaves: its code, in random order, and its bits."""
    if len(symbols) == 1:
        return {symbols[0]: ""}, leaf(symbols[0])
    cut = rng.randint(1, len(symbols) - 1)
    left, left_bits = some_tree(rng, symbols[:cut])
    right, right_bits = some_tree(rng, symbols[cut:])
    shuffled = rng.sample(symbols, len(symbols))
    code = {s: "0" + left[s] if s in left else "1" + right[s] for s in shuffled}
    return code, "0" + left_bits + right_bits


def two_leaves(rng: Random) -> tuple[Code, Bits]:
    return some_tree(rng, some_symbols(rng, most=2))


def larger_tree(rng: Random) -> tuple[Code, Bits]:
    return some_tree(rng, some_symbols(rng, fewest=3, most=12))


def unusual_leaves(rng: Random) -> tuple[Code, Bits]:
    """A tree of characters that need more than 8 bits, and of the digits 0 and 1."""
    return some_tree(rng, rng.sample("\u2019\u2014\u201c01\uffe5", rng.randint(2, 5)))


TWO_LEAVES = [
    ({"a": "1", "b": "0"}, "0" + leaf("b") + leaf("a")),
    ({"a": "0", "é": "1"}, "0" + leaf("a") + leaf("é")),
]
LARGER_TREES = [
    (ABC, "0" + leaf("a") + "0" + leaf("b") + leaf("c")),
    ({"a": "1", "b": "01", "é": "00"}, "00" + leaf("é") + leaf("b") + leaf("a")),
]
UNUSUAL_LEAVES = [
    ({"0": "1", "1": "01", "\uffe5": "00"}, "00" + leaf("\uffe5") + leaf("1") + leaf("0")),
    ({"\u2019": "11", "1": "10", "0": "0"}, "0" + leaf("0") + "0" + leaf("1") + leaf("\u2019")),
]

write = assignment.part("write_code", 15)


@write.check(
    "write '0' for the root, then the leaf whose codeword is '0', then the leaf whose codeword is "
    "'1'. A leaf is '1' followed by ord(symbol) in exactly 16 bits.",
    edges=TWO_LEAVES,
    draw=two_leaves,
)
def writes_two_leaves(write_code: Answer, code: Code, wanted: Bits) -> None:
    expect_written(write_code, code, wanted)


@write.check(
    "for an internal node, write '0', then its whole left subtree, then its whole right subtree.",
    edges=LARGER_TREES,
    draw=larger_tree,
)
def writes_any_shape(write_code: Answer, code: Code, wanted: Bits) -> None:
    expect_written(write_code, code, wanted)


@write.check(
    "a leaf holds ord(symbol) in 16 bits for every symbol, even a digit or a curly quote.",
    edges=UNUSUAL_LEAVES,
    draw=unusual_leaves,
    draws=10,
)
def writes_any_character(write_code: Answer, code: Code, wanted: Bits) -> None:
    expect_written(write_code, code, wanted)


def written(code: Code) -> Bits:
    """The bits of all the nodes. It stands in for the student's `write_code`."""
    return "".join(bits for _, _, bits in nodes_of(code))


read = assignment.part("read_code", 20, stand_ins={"write_code": written})


@read.check(
    "return the pair (code, rest), with a new dict from symbols to codewords. '0' starts an "
    "internal node, whose left child comes first. A leaf takes 17 bits: '1', then its symbol.",
    edges=TWO_LEAVES,
    draw=two_leaves,
)
def reads_two_leaves(read_code: Answer, code: Code, bits: Bits) -> None:
    expect_read(read_code, code, bits)


@read.check(
    Hint(
        "a right subtree starts where the left subtree ends, and that can be many bits later. A "
        "leaf's codeword is its whole path from the root.",
        method="Write a recursive helper that reads one subtree, and returns the index at which "
        "it ends.",
    ),
    edges=LARGER_TREES,
    draw=larger_tree,
)
def reads_any_shape(read_code: Answer, code: Code, bits: Bits) -> None:
    expect_read(read_code, code, bits)


@read.check(
    "a symbol is chr() of all 16 bits after the leaf's '1', even if it is a digit or not ASCII.",
    edges=UNUSUAL_LEAVES,
    draw=unusual_leaves,
    draws=10,
)
def reads_any_character(read_code: Answer, code: Code, bits: Bits) -> None:
    expect_read(read_code, code, bits)


@read.check(
    Hint(
        "other bits follow this tree. Return all the bits after the tree as `rest`.",
        method="The tree ends when every internal node has two children.",
    ),
    edges=[(*tree, rest) for tree in LARGER_TREES for rest in ("0", "1" + "0" * 17)],
    draw=lambda rng: (*some_tree(rng, some_symbols(rng)), some_bits(rng, 1, 40)),
)
def leaves_the_rest(read_code: Answer, code: Code, tree_bits: Bits, rest: Bits) -> None:
    expect_read(read_code, code, tree_bits, rest)


# These are set only if the course says `written = true`. Students can read the rubrics.
assignment.written(
    "why_store_the_padding",
    10,
    rubric={
        "Gives an example in this code, with its bits": 3,
        "Explains why the example defeats every decoder, and not only the friend's": 2,
        "Describes another way that works for every text": 3,
        "Says what that way costs": 2,
    },
)
assignment.written(
    "why_short_texts_grow",
    10,
    rubric={
        "Derives the size of the tree, with a reason for the number of its nodes": 4,
        "Finds the length at which space is first saved": 3,
        "Suggests a change that helps, and says what it gives up": 3,
    },
)
