"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import ceil, log, log2

import numpy as np

from huffkit import HuffmanTree
from huffkit.codes import measures
from huffkit.codes.canonical import canonical_code, canonical_decode
from huffkit.codes.prefixes import prefix_clash


def no_clash(pairs):
    return not any(second.startswith(first) for first, second in pairs)


def chances(weights):
    return [weight / sum(weights.values()) for weight in weights.values()]


def numpy_entropy(weights):
    p = np.array([p for p in chances(weights) if p])
    return -(p * np.log2(p)).sum()


def by_stripping(bits, code):
    if not bits:
        return ""
    [symbol] = [s for s in code if bits.startswith(code[s])]  # a ValueError if none fits
    return symbol + by_stripping(bits[len(code[symbol]) :], code)


def read(bits, code, most=99):
    symbols, text, word = {word: s for s, word in code.items()}, "", ""
    for bit in bits:
        word = word[-most:] + bit
        if word in symbols:
            text, word = text + symbols[word], ""
    return text, word


def by_encoding_again(bits, code):
    text, _ = read(bits, code)
    if "".join(map(code.get, text)) != bits:
        raise ValueError(bits)
    return text


def refuses_only_a_beginning(bits, code):
    text, word = read(bits, code)
    if word and any(codeword.startswith(word) for codeword in code.values()):
        raise ValueError(word)
    return text


def by_search(lengths):
    code = {}
    for symbol in sorted(lengths, key=lengths.get):
        words = ("".join(bits) for bits in product("10", repeat=lengths[symbol]))
        code[symbol] = next((w for w in words if not w.startswith(tuple(code.values()))), None)
        if code[symbol] is None:
            return None
    return code


def by_shares(lengths, order=None, fits=lambda total: total <= 1, digits=None):
    code, start = {}, Fraction(0)
    for symbol in order or sorted(lengths, key=lengths.get):
        code[symbol] = f"{int(start * 2 ** lengths[symbol]):0{digits or lengths[symbol]}b}"
        start += Fraction(1, 2 ** lengths[symbol])
    return code if fits(start) else None


def surprises(text, rounding=ceil, least=1):
    counts = Counter(text)
    return {s: max(least, rounding(-log2(n / len(text)))) for s, n in counts.items()}


def by_merging(text):
    forest = [(count, {symbol: ""}) for symbol, count in Counter(text).items()]
    while len(forest) > 1:
        (m, left), (n, right), *rest = sorted(forest, key=lambda tree: tree[0])
        code = {s: "0" + w for s, w in left.items()} | {s: "1" + w for s, w in right.items()}
        forest = [*rest, (m + n, code)]
    return {symbol: word or "1" for symbol, word in forest[0][1].items()}


def spent(text, code):
    return len("".join(code[symbol] for symbol in text))


RIGHT = {
    "is_prefix_code": [
        lambda words: no_clash(pairwise(sorted(words))),
        lambda words: no_clash(permutations(words, 2)),
    ],
    "entropy": [numpy_entropy, lambda w: -sum(p * log(p, 2) for p in chances(w) if p > 0)],
    "decode": [by_stripping, by_encoding_again],
    "code_with_lengths": [by_search, by_shares],
    "code_for": [by_merging, lambda text: by_search(surprises(text))],
    "saving": [
        lambda text, code: (7 * len(text) - spent(text, code)) / (7 * len(text)),
        lambda text, code: 1 - Fraction(spent(text, code), len(text)) / 7,
    ],
}

WRONG = {
    "is_prefix_code": [
        lambda words: no_clash(combinations(words, 2)),
        lambda words: no_clash(permutations(set(words), 2)),
        lambda words: no_clash(pairwise(sorted(words, key=len))),
        lambda words: no_clash(product(words, repeat=2)),
        lambda words: not any(first in second for first, second in permutations(words, 2)),
    ],
    "entropy": [
        lambda w: -sum(p * log2(p) for p in w.values() if p),
        lambda w: -sum(p * log2(p) for p in chances(w)),
        lambda w: -sum(p * log(p) for p in chances(w) if p),
        lambda w: -numpy_entropy(w),
        lambda w: round(numpy_entropy(w), 3),
    ],
    "decode": [
        refuses_only_a_beginning,
        lambda bits, code: read(bits, code)[0],
        lambda bits, code: None if read(bits, code)[1] else read(bits, code)[0],
        lambda bits, code: list(by_stripping(bits, code)),
    ],
    "code_with_lengths": [
        lambda lengths: by_shares(lengths, order=list(lengths)),
        lambda lengths: by_shares(lengths, digits=1),
        lambda lengths: by_shares(lengths, fits=lambda total: total < 1),
        lambda lengths: by_shares(lengths, fits=lambda total: True),
    ],
    "code_for": [
        lambda text: by_shares(surprises(text, rounding=round)),
        lambda text: by_search(surprises(text, least=0)),
        lambda text: by_shares(surprises(text.lower())),
        lambda text: by_shares(dict.fromkeys(text, measures.fixed_length(len(set(text))))),
    ],
    "saving": [
        lambda text, code: spent(text, code) / (7 * len(text)),
        lambda text, code: 1 - spent(text, code) / (8 * len(text)),
        lambda text, code: 1 - spent(code, code) / (7 * len(code)),
    ],
}

BORROWED = {
    "is_prefix_code": [lambda words: prefix_clash(dict(enumerate(words))) is None],
    "entropy": [measures.entropy],
    "decode": [lambda bits, code: canonical_decode(bits, {s: len(code[s]) for s in code})],
    "code_with_lengths": [canonical_code],
    "code_for": [lambda text: HuffmanTree.fromText(text).getCodeTable()],
}

HINTED = {
    "entropy": [(lambda w: -numpy_entropy(w), "NEVER_NEGATIVE")],
    "code_with_lengths": [
        (lambda lengths: by_shares(lengths, fits=lambda t: t < 1), "KRAFT_SUM_OF_1")
    ],
    "code_for": [
        (lambda text: by_search(surprises(text, least=0)), "ONE_BIT"),
        (lambda text: by_search(dict.fromkeys(text, 1)), "TOO_SHORT"),
    ],
}
