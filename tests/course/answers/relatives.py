"""Answers to relatives that students might give."""

import math
from collections import Counter, deque
from fractions import Fraction
from functools import partial
from itertools import zip_longest

from huffkit import HuffmanTree
from huffkit.codes.comparison import compare_relatives
from huffkit.codes.measures import optimal_cost
from huffkit.codes.nary import nary_huffman
from huffkit.codes.shannon_fano import shannon_fano
from huffkit.trees import walk

# block_bits


def sizes(text, size, fill=" ", spell=str.encode, forks=True):
    counts = Counter(map("".join, zip_longest(*[iter(text)] * size, fillvalue=fill)))
    nodes = len(counts) + (len(counts) - 1) * forks
    return optimal_cost(counts), nodes + 8 * len(spell("".join(counts)))


def from_the_tree(text, size):
    blocks = [text[start : start + size].ljust(size) for start in range(0, len(text), size)]
    tree = HuffmanTree.fromFreqMap(Counter(blocks))
    spelt = sum(len(block.encode()) for block in set(blocks))
    return [len(tree.encodeText(blocks)), len(list(walk(tree.getRoot()))) + 8 * spelt]


# shannon_code


def by_logarithm(weights, length=math.ceil, whole=math.floor, heaviest_first=True):
    code, before, total = {}, 0, sum(weights.values())
    for symbol in sorted(weights, key=weights.get, reverse=heaviest_first):
        n = length(-math.log2(weights[symbol] / total))
        code[symbol] = bin(whole(before / total * 2**n))[2:].zfill(n)
        before += weights[symbol]
    return code


def with_a_running_probability(weights):
    """Its floats can add up to just less than an exact binary fraction."""
    code, before, total = {}, 0.0, sum(weights.values())
    for symbol in sorted(weights, key=weights.get, reverse=True):
        n = math.ceil(-math.log2(weights[symbol] / total))
        code[symbol] = format(int(before * 2**n), f"0{n}b")
        before += weights[symbol] / total
    return code


def by_doubling(weights):
    """Equal weights go in the opposite order here."""
    line, code, total = sorted(weights, key=weights.get)[::-1], {}, sum(weights.values())
    for place, symbol in enumerate(line):
        rest, code[symbol] = Fraction(sum(weights[s] for s in line[:place]), total), ""
        while weights[symbol] << len(code[symbol]) < total:
            bit, rest = divmod(2 * rest, 1)
            code[symbol] += str(bit)
    return code


# window_encode and window_decode


def code_after(seen, alphabet):
    counts = {symbol: 1 + list(seen).count(symbol) for symbol in alphabet}
    return HuffmanTree.fromFreqMap(counts).getCodeTable()


def with_a_deque(text, alphabet, window, count_first=False):
    recent, codewords = deque(maxlen=window), []
    for char in text:
        before = code_after(recent, alphabet)
        recent.append(char)
        codewords.append((code_after(recent, alphabet) if count_first else before)[char])
    return "".join(codewords)


def running_counts(text, alphabet, window):
    counts, bits = dict.fromkeys(alphabet, 1), ""
    for place, char in enumerate(text):
        bits += HuffmanTree.fromFreqMap(counts).encodeSymbol(char)
        counts[char] += 1
        if place >= window:
            counts[text[place - window]] -= 1
    return bits


def bit_by_bit(bits, alphabet, window, strict=True):
    text, word, recent = "", "", deque(maxlen=window)
    for bit in bits:
        word += bit
        symbols = {codeword: s for s, codeword in code_after(recent, alphabet).items()}
        if word in symbols:
            recent.append(symbols[word])
            text, word = text + symbols[word], ""
    if word and strict:
        raise ValueError(word)
    return text


def recursively(bits, alphabet, window, text=""):
    if not bits:
        return text
    for symbol, word in code_after(text[::-1][:window], alphabet).items():
        if bits.startswith(word):
            return recursively(bits[len(word) :], alphabet, window, text + symbol)
    raise ValueError("cut short")


# nary_code


def by_sorting(weights, arity, padding=lambda n, d: (1 - n) % (d - 1), front=True):
    code = dict.fromkeys(weights, "")
    forest = [(weight, [symbol]) for symbol, weight in weights.items()]
    forest += [(0, [])] * padding(len(weights), arity)
    while len(forest) > 1:
        forest.sort(key=lambda tree: tree[0])
        taken, forest = forest[:arity], forest[arity:]
        for digit, (_, symbols) in enumerate(reversed(taken)):
            for s in symbols:
                code[s] = f"{digit}{code[s]}" if front else f"{code[s]}{digit}"
        forest.insert(0, (sum(w for w, _ in taken), [s for _, symbols in taken for s in symbols]))
    return {symbol: word or "0" for symbol, word in code.items()}


def short_first_merge(weights, arity):
    """No dummies: the first merge takes fewer trees instead."""
    forest = [(weight, {symbol: ""}) for symbol, weight in weights.items()]
    take = 2 + (len(forest) - 2) % (arity - 1)
    while True:
        forest.sort(key=lambda tree: -tree[0])
        taken, forest, take = forest[-take:], forest[:-take], arity
        code = {s: str(d) + word for d, (_, tree) in enumerate(taken) for s, word in tree.items()}
        if not forest:
            return code
        forest.append((sum(weight for weight, _ in taken), code))


RIGHT = {
    "block_bits": [sizes, from_the_tree],
    "shannon_code": [by_logarithm, by_doubling],
    "window_encode": [with_a_deque, running_counts],
    "window_decode": [bit_by_bit, recursively],
    "nary_code": [by_sorting, short_first_merge],
}

WRONG = {
    "block_bits": [partial(sizes, fill=""), partial(sizes, spell=str), partial(sizes, forks=False)],
    "shannon_code": [
        partial(by_logarithm, length=lambda bits: int(bits) + 1),
        partial(by_logarithm, whole=round),
        partial(by_logarithm, heaviest_first=False),
        shannon_fano,
        with_a_running_probability,
    ],
    "window_encode": [
        partial(with_a_deque, count_first=True),
        lambda text, alphabet, window: with_a_deque(text, alphabet, None),
        lambda text, alphabet, window: with_a_deque(text, alphabet, window or None),
        lambda text, alphabet, window: with_a_deque(text, alphabet, window + 1),
        lambda text, alphabet, window: with_a_deque(text, sorted(alphabet), window),
    ],
    "window_decode": [
        partial(bit_by_bit, strict=False),
        lambda bits, alphabet, window: bit_by_bit(bits, alphabet, 0),
        lambda bits, alphabet, window: bit_by_bit(bits, alphabet, window or None),
        lambda bits, alphabet, window: list(bit_by_bit(bits, alphabet, window)),
    ],
    "nary_code": [
        partial(by_sorting, padding=lambda n, d: 0),
        partial(by_sorting, padding=lambda n, d: -n % d),
        partial(by_sorting, front=False),
        lambda weights, arity: by_sorting({s: w for s, w in weights.items() if w}, arity),
    ],
}

BORROWED = {
    "block_bits": [lambda text, size: compare_relatives(text).rows[2][1:3]],
    "nary_code": [nary_huffman],
}

HINTED = {"shannon_code": [(with_a_running_probability, "EXACT_FRACTION")]}
