"""Answers to beyond_huffman that students might give.

Each `compress` here is marked with the master's `decompress`. test_open_project.py tries pairs.
"""

import math
import zlib
from collections import Counter, defaultdict
from fractions import Fraction
from functools import partial

import huffkit
from huffkit.codes import arithmetic
from huffkit.codes.arithmetic import slice_of, symbol_at
from huffkit.codes.lz77 import lz77_parse
from huffkit.codes.lzw import lzw_encode

# lz77_encode


def by_positions(data, window, slack=0, overlap=True, spare=1, starts_only=False):
    triples, seen, position = [], defaultdict(list), 0
    while position < len(data):
        best = 0, 0
        for start in seen[data[position]]:
            length = 0
            while (
                position - start <= window + slack
                and position + length + spare < len(data)
                and (overlap or start + length < position)
                and data[start + length] == data[position + length]
            ):
                length += 1
            if length > best[1]:
                best = position - start, length
        triples.append([*best, data[position + best[1]]])
        for place in range(position, position + (1 if starts_only else best[1] + 1)):
            seen[data[place]].append(place)
        position += best[1] + 1
    return triples


def by_find(data, window, distance=lambda position, start: position - start, clamp=max):
    position = 0
    while position < len(data):
        first, length = clamp(0, position - window), 0
        while (end := position + length + 1) < len(data):
            if data.find(data[position:end], first, end - 1) < 0:
                break
            length += 1
        start = data.find(data[position : position + length], first)
        yield distance(position, start) if length else 0, length, data[position + length]
        position += length + 1


def every_distance(data, window):
    triples, position = [], 0
    while position < len(data):
        best = 0, 0
        for distance in range(1, min(window, position) + 1):
            end = position
            while end < len(data) - 1 and data[end] == data[end - distance]:
                end += 1
            if end - position > best[1]:
                best = distance, end - position
        triples.append((*best, data[position + best[1]]))
        position += best[1] + 1
    return triples


def with_huffkits_parse(data, window):
    lz77_parse(data, window, 1)
    return by_find(data, window)


# arithmetic_encode


def by_fractions(choices, number=Fraction, whole=math.ceil, extra=0, order=dict):
    low, width = number(0), number(1)
    for symbol, counts in choices:
        start, size = slice_of(symbol, order(counts))
        total = sum(counts.values())
        low, width = low + width * start / total, width * size / total
    n = int(1 / width).bit_length() // 8 + 1 + extra
    return whole(low * 256**n).to_bytes(n)


def fewest_bytes(choices):
    """The highest number in the interval, with no more bytes than it needs."""
    low, high, scale = 0, 1, 1
    for symbol, counts in choices:
        place, sizes = list(counts).index(symbol), list(counts.values())
        ends = [low * sum(sizes) + (high - low) * sum(sizes[:i]) for i in (place, place + 1)]
        (low, high), scale = ends, scale * sum(sizes)
    n = 0
    while (k := (high * 256**n - 1) // scale) * scale < low * 256**n:
        n += 1
    return bytearray(k.to_bytes(n))


def with_huffkits_encoder(choices):
    encoder = arithmetic.Encoder()
    for choice in choices:
        encoder.encode(*choice)
    return encoder.finish()


# ArithmeticDecoder


class Stretching:
    divide, byte_order = Fraction, "big"

    def __init__(self, blob):
        self.number = self.divide(int.from_bytes(blob, self.byte_order), 256 ** len(blob))

    def point(self, total):
        return math.floor(self.number * total)

    def decode(self, counts):
        total = sum(counts.values())
        symbol = symbol_at(self.point(total), counts)
        start, size = slice_of(symbol, counts)
        self.number = (self.number * total - start) / size
        return symbol


class Narrowing:
    """It repeats the encoder's steps, and tries each slice in turn."""

    def __init__(self, blob):
        self.number = Fraction(int.from_bytes(blob), 256 ** len(blob))
        self.low, self.width = Fraction(0), Fraction(1)

    def decode(self, counts):
        for symbol, count in counts.items():
            width = self.width * count / sum(counts.values())
            if self.number < self.low + width:
                self.width = width
                return symbol
            self.low += width


class WithFloats(Stretching):
    divide = staticmethod(lambda a, b: a / b)


class LittleEndian(Stretching):
    byte_order = "little"


class IncludesTheEnd(Stretching):
    def point(self, total):
        return max(0, math.ceil(self.number * total) - 1)


class RoundsDown(Stretching):
    def __init__(self, blob):
        super().__init__(blob)
        self.scale = 256 ** len(blob)

    def decode(self, counts):
        symbol = super().decode(counts)
        self.number = Fraction(math.floor(self.number * self.scale), self.scale)
        return symbol


class NeverStretches(Stretching):
    def decode(self, counts):
        return symbol_at(self.point(sum(counts.values())), counts)


# compress


def choices_of(data, base=16, counts_itself=False):
    """The master's model, written another way."""
    seen = defaultdict(Counter)
    for i, byte in enumerate(data):
        contexts = [data[i - order : i] for order in range(min(3, i) + 1)]
        counts = dict.fromkeys(range(256), 1)
        counts[byte] += counts_itself
        for context in contexts:
            counts.update(
                {b: counts[b] + n * base ** len(context) for b, n in seen[context].items()}
            )
            seen[context][byte] += 1
        yield byte, counts


def in_one_pass(data, header=lambda data: len(data).to_bytes(2), kind=bytes, **model):
    low, width, scale = 0, 1, 1
    for byte, counts in choices_of(data, **model):
        (start, size), total = slice_of(byte, counts), sum(counts.values())
        low, width, scale = low * total + width * start, width * size, scale * total
    n = (scale // width).bit_length() // 8 + 1
    return kind(header(data) + (-(-low * 256**n // scale)).to_bytes(n))


RIGHT = {
    "lz77_encode": [by_positions, by_find],
    "arithmetic_encode": [by_fractions, fewest_bytes],
    "arithmetic_decode": [Stretching, Narrowing],
    "project": [in_one_pass, partial(in_one_pass, kind=bytearray)],
}

WRONG = {
    "lz77_encode": [
        partial(by_positions, slack=1),
        partial(by_positions, slack=-1),
        partial(by_positions, overlap=False),
        partial(by_positions, spare=0),
        partial(by_positions, starts_only=True),
        partial(by_find, distance=lambda position, start: start),
        partial(by_find, clamp=lambda zero, start: start),
        every_distance,
        lambda data, window: [(0, 0, byte) for byte in data],
        lambda data, window: [(d, n, bytes([byte])) for d, n, byte in by_find(data, window)],
    ],
    "arithmetic_encode": [
        partial(by_fractions, number=float),
        partial(by_fractions, whole=math.floor),
        partial(by_fractions, extra=1),
        partial(by_fractions, order=lambda counts: dict(sorted(counts.items(), key=str))),
        lambda choices: by_fractions(choices).lstrip(b"\0"),
        lambda choices: by_fractions(choices)[::-1],
        lambda choices: int.from_bytes(by_fractions(choices)),
    ],
    "arithmetic_decode": [WithFloats, LittleEndian, IncludesTheEnd, NeverStretches, RoundsDown],
    "project": [
        partial(in_one_pass, header=lambda data: bytes([0, len(data)])),
        partial(in_one_pass, base=8),
        partial(in_one_pass, counts_itself=True),
        partial(in_one_pass, kind=list),
    ],
}

HINTED = {
    "lz77_encode": [(partial(by_positions, spare=0), "if_raises")],
    "arithmetic_encode": [
        (partial(by_fractions, whole=math.floor), "ROUND_UP"),
        (lambda choices: bytes(int.from_bytes(by_fractions(choices[:3]))), "ZERO_BYTES"),
    ],
    "arithmetic_decode": [(WithFloats, "EXACT_HINT")],
}

BORROWED = {
    "lz77_encode": [with_huffkits_parse],
    "arithmetic_encode": [with_huffkits_encoder],
    "arithmetic_decode": [arithmetic.Decoder],
    "project": [huffkit.compress, zlib.compress, lzw_encode],
}
