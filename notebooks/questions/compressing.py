"""Questions on the parts of a real compressor: bytes, canonical codes, limits and tokens."""

from collections import Counter
from itertools import pairwise
from random import Random

from huffkit.codes.canonical import canonical_code, first_codes
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import optimal_cost
from huffkit.course.draws import encoded
from huffkit.course.exam import Blank, Part, Question

from ._shared import (
    by_letter,
    cost_in_words,
    counts_up_to,
    merges_in_words,
    optimal_lengths,
    random_code,
    shuffled,
)


def packing(rng: Random, practice: bool = False) -> Question | None:
    """Six symbols that fill one byte and part of a second.

    For practice, there are five.
    """
    code = random_code(rng, by_letter(shuffled(rng, [1, 2, 3, 3])))
    message = "".join(shuffled(rng, [*code, *rng.choices(list(code), k=1 if practice else 2)]))
    bits = encoded(message, code)
    padding = -len(bits) % 8
    groups = bits[:8], bits[8:] + "0" * padding
    all_zeros = next(symbol for symbol in code if "1" not in code[symbol])
    if len(code[all_zeros]) > padding:
        return None
    extra = str(all_zeros) * (padding // len(code[all_zeros]))
    parts = [
        Part(
            "Encode the message. Give the two bytes as decimal numbers, and the number of "
            "padding bits.",
            {"Bytes": [int(group[::-1], 2) for group in groups], "Padding": padding},
            [f"The bits are `{bits}`."]
            + [
                f"`{group}` is {' + '.join(str(2**n) for n in range(8) if group[n] == '1') or 0}."
                for group in groups
            ],
            {"the bits": 1, "one mark for each byte": 2, "the padding": 1},
            lines=5,
            blanks=Blank(),
        ),
        Part(
            "A decoder is not told about the padding, and reads all 16 bits. It ignores an "
            "unfinished codeword at the end. What does it output?",
            f"`{message + extra}`",
            [f"The padding is zeros, and `{code[all_zeros]}` is the codeword of {all_zeros}."],
            {"reads the padding as codewords": 1, "the output": 1},
            lines=2,
            blanks=Blank("Output"),
        ),
    ]
    text = (
        "Bits fill a byte from its least significant end: the first bit is worth 1, the next 2, "
        "and so on. Zeros pad the last byte."
    )
    return Question("Packing bits", text, {"Codeword": code, "Message": f"`{message}`"}, parts)


def canonical_codewords(rng: Random, practice: bool = False) -> Question | None:
    """Seven lengths of three different sizes, and a message of five symbols.

    For practice, there are six lengths.
    """
    six = [[2, 2, 2, 3, 4, 4], [1, 3, 3, 3, 4, 4]]
    sizes = rng.choice(six if practice else [[2, 2, 3, 3, 3, 4, 4], [1, 3, 3, 4, 4, 4, 4]])
    lengths = by_letter(shuffled(rng, sizes))
    code = {symbol: canonical_code(lengths)[symbol] for symbol in lengths}
    message = "".join(rng.sample(list(lengths), 5))
    if len(bits := encoded(message, code)) != (14 if practice else 16):
        return None
    firsts = [f"`{first:0{length}b}`" for length, first in first_codes(lengths).items()]
    parts = [
        Part(
            "Give the canonical codeword of each symbol.",
            code,
            [
                "Count upwards, and add zeros at the right whenever the length grows. "
                f"The first codewords of the three lengths are {', '.join(firsts)}."
            ],
            {"the order of the symbols": 1, "one mark for each length": 3},
            lines=5,
            blanks=Blank(),
        ),
        Part(
            "Decode the bits.",
            f"`{message}`",
            [f"The codewords are `{' '.join(code[symbol] for symbol in message)}`."],
            {"splits the bits": 1, "the symbols": 1},
            lines=2,
            blanks=Blank("Message"),
        ),
    ]
    text = (
        "A file holds only the codeword lengths. The code is canonical: its codewords count "
        "upwards from all zeros, in order of length, and in alphabetical order within a length."
    )
    return Question("A canonical code", text, {"Length": lengths, "Bits": f"`{bits}`"}, parts)


def length_limit(rng: Random, practice: bool = False) -> Question | None:
    """Five counts whose Huffman code needs 4 bits, with no tie in any row of package-merge.

    For practice, a count is above 24.
    """
    weights = by_letter(sorted(counts_up_to(24, rng, 5, practice)))
    leaves = list(weights.values())
    rows = _package_rows(leaves, 3)
    lengths, *others = optimal_lengths(weights, limit=3)
    loss = sum(weights[symbol] * lengths[symbol] for symbol in weights) - optimal_cost(weights)
    if not loss or others or any(len(set(row)) < len(row) for row in rows):
        return None
    parts = [
        Part(
            "Use package-merge to find the lengths of the cheapest such code. Show each row.",
            lengths,
            [
                f"Row {n}: {', '.join(str(w) if w in leaves else f'[{w}]' for w in row)}"
                for n, row in enumerate(rows, start=1)
            ]
            + [
                "Packages are in brackets. Take the first 2×5 − 2 = 8 items of row 3, and open "
                "the packages. A symbol's length is the number of times that it is taken."
            ],
            {"rows 2 and 3": 2, "takes 8 items": 1, "the lengths": 1},
            lines=8,
            blanks=Blank(),
            short_task="Use package-merge to find the lengths of the cheapest such code.",
        ),
        Part(
            "How many more bits does the text take with this code than with a Huffman code?",
            loss,
            [
                f"With the limit: {cost_in_words(weights, lengths)}.",
                f"Huffman: {cost_in_words(weights, huffman_lengths(weights))}.",
            ],
            {"the Huffman cost": 1, "the difference": 1},
            lines=9,
            blanks=Blank("Bits"),
        ),
    ]
    text = "A text with these counts needs a prefix-free code with no codeword over 3 bits."
    return Question("A limit on length", text, {"Count": weights}, parts)


def package_merge(rng: Random, practice: bool = False) -> Question | None:
    """Six counts whose Huffman code needs 5 bits, with a limit of 4 and no tie in any row.

    For practice, a count is above 40.
    """
    weights = by_letter(sorted(counts_up_to(40, rng, 6, practice)))
    leaves = list(weights.values())
    rows = _package_rows(leaves, 4)
    if any(len(set(row)) < len(row) for row in rows) or sum(rows[-1][:10]) == optimal_cost(weights):
        return None
    parts = [
        Part(
            "Row 1 is the counts. Give the prices in each later row, from the least.",
            {f"Row {number}": row for number, row in enumerate(rows[1:], start=2)},
            [
                "Add up the row before in pairs, from the least, and drop an item that is left "
                "over. Then sort those packages and the six counts into one row."
            ],
            {"one mark for each row": 3},
            lines=6,
            blanks=Blank(),
        ),
        Part(
            "How many bits does the text take with the cheapest such code?",
            sum(rows[-1][:10]),
            [f"Buy the first 2×6 − 2 items of row 4: {' + '.join(map(str, rows[-1][:10]))}."],
            {"takes 10 items": 1, "the value": 1},
            blanks=Blank("Bits"),
        ),
    ]
    text = "Package-merge finds a code for these counts with no codeword over 4 bits."
    return Question("The rows of package-merge", text, {"Count": weights}, parts)


def _package_rows(leaves: list[int], limit: int) -> list[list[int]]:
    """Return the prices in each row of package-merge, given the sorted counts."""
    rows = [leaves]
    while len(rows) < limit:
        packages = [a + b for a, b in zip(rows[-1][::2], rows[-1][1::2], strict=False)]
        rows.append(sorted(leaves + packages))
    return rows


def pair_merging(rng: Random, practice: bool = False) -> Question | None:
    """Eighteen letters of four kinds. One pair occurs four times, and no letter vanishes.

    For practice, there are sixteen.
    """
    message = "".join(rng.choices("ABCD", k=16 if practice else 18))
    (pair, most), (_, next_most) = Counter(map("".join, pairwise(message))).most_common(2)
    merged = message.replace(pair, "X")
    if most != 4 or next_most == 4 or pair[0] == pair[1] or len(set(merged)) != 5:
        return None
    before, after = (dict(sorted(Counter(each).items())) for each in (message, merged))
    costs = optimal_cost(before), optimal_cost(after)
    if not (saving := costs[0] - costs[1]) > 0:
        return None
    parts = [
        Part(
            "Find the most frequent pair of neighbouring letters. Write the text again, with the "
            "new symbol X in place of each occurrence of that pair.",
            f"`{merged}`",
            [f"`{pair}` occurs 4 times."],
            {"the pair": 1, "the new text": 1},
            blanks=Blank("New text"),
        ),
        Part(
            "How many bits does the text take with a Huffman code, before and after the merge?",
            {"Before": costs[0], "After": costs[1]},
            ["The counts before:", before, merges_in_words(before)]
            + ["The counts after:", after, merges_in_words(after)]
            + ["Each cost is the sum of the merged weights."],
            {"before": 1, "counts the symbols again": 1, "after": 1},
            lines=13,
            blanks=Blank(),
        ),
        Part(
            "The merge adds 6 bits to the table. By how many bits does the whole file change? "
            "Give a negative number if it gets smaller.",
            6 - saving,
            [f"The text saves {saving}, and the table costs 6 more."],
            {"the change, with its sign": 1},
            lines=1,
            blanks=Blank("Change"),
        ),
    ]
    text = "A compressor takes one step of pair merging on this text."
    return Question("Merging a pair", text, {"Text": f"`{message}`"}, parts)
