"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

from array import array

from huffkit import BinHuffmanTree, HuffmanTree
from huffkit.codes.canonical import canonical_code

BIT_TREE = BinHuffmanTree.fromFreqMap({"0": 1, "1": 1})


def by_shifting(bits):
    data = bytearray((len(bits) + 7) // 8)
    for place, bit in enumerate(bits):
        data[place // 8] |= int(bit) << place % 8
    return data, 8 * len(data) - len(bits)


def by_padding(bits, step=-1, padding=None):
    padding = -len(bits) % 8 if padding is None else padding
    bits += "0" * padding
    return array("B", (int(bits[i : i + 8][::step], 2) for i in range(0, len(bits), 8))), padding


def as_one_number(bits):
    number = int(bits[::-1] or "0", 2)
    return number.to_bytes((number.bit_length() + 7) // 8, "little"), -len(bits) % 8


def by_masking(data, padding):
    return "".join(str(data[i // 8] >> i % 8 & 1) for i in range(8 * len(data) - padding))


def from_one_number(data, padding):
    return bin(int.from_bytes(data + b"\1", "little"))[:2:-1][: 8 * len(data) - padding]


def own_code(text):
    return dict(HuffmanTree.fromText(text).getCodeTable())


def with_code(text, code):
    return *by_shifting("".join(code[symbol] for symbol in text)), code


def no_bits_for_one_symbol(text):
    return with_code(text, own_code(text) if len(set(text)) > 1 else {text[0]: ""})


def lengths_of(text):
    return {symbol: len(codeword) for symbol, codeword in own_code(text).items()}


def by_searching(data, padding, code):
    bits, text, word = by_masking(data, padding), "", ""
    for bit in bits:
        word += bit
        for symbol, codeword in code.items():
            if word == codeword:
                text, word = text + symbol, ""
    return text


def by_stripping(data, padding, code):
    bits, text = from_one_number(data, padding), []
    while bits:
        text.append(next(s for s in code if bits.startswith(code[s])))
        bits = bits[len(code[text[-1]]) :]
    return "".join(text)


def by_splitting(code, sides="01", number=lambda s: f"{ord(s):016b}"):
    if len(code) == 1:
        return "1" + number(*code)
    halves = ({s: w[1:] for s, w in code.items() if w[0] == side} for side in sides)
    return "0" + "".join(by_splitting(half, sides, number) for half in halves)


def with_a_stack(code, take=-1):
    symbols, paths, bits = {w: s for s, w in code.items()}, [""], ""
    while paths:
        if (path := paths.pop(take)) in symbols:
            bits += f"1{ord(symbols[path]):016b}"
        else:
            bits, paths = bits + "0", [*paths, path + "1", path + "0"]
    return bits


def read_by_slicing(bits, path="", sides="01", skip=1):
    if bits[0] == "1":
        return {chr(int(bits[skip:17], 2)): path}, bits[17:]
    left, rest = read_by_slicing(bits[1:], path + sides[0], sides, skip)
    right, rest = read_by_slicing(rest, path + sides[1], sides, skip)
    return left | right, rest


def read_with_a_stack(bits):
    code, paths = {}, [""]
    while paths:
        path = paths.pop()
        if bits[0] == "0":
            paths, bits = [*paths, path + "1", path + "0"], bits[1:]
        else:
            code[chr(int(bits[1:17], 2))], bits = path, bits[17:]
    return [code, bits]


RIGHT = {
    "pack": [by_shifting, by_padding],
    "unpack": [by_masking, from_one_number],
    "compress_text": [
        lambda text: with_code(text, own_code(text[::-1])),
        lambda text: with_code(text, canonical_code(lengths_of(text))),
    ],
    "decompress_text": [by_searching, by_stripping],
    "write_code": [by_splitting, with_a_stack],
    "read_code": [read_by_slicing, read_with_a_stack],
}

WRONG = {
    "pack": [
        as_one_number,
        lambda bits: by_padding(bits, step=1),
        lambda bits: by_padding(bits, padding=8 - len(bits) % 8),
        lambda bits: (bits.encode(), 0),
        lambda bits: (list(by_shifting(bits)[0]), -len(bits) % 8),
    ],
    "unpack": [
        lambda data, padding: by_masking(data, 0)[:-padding],
        lambda data, padding: by_masking(data, 0).rstrip("0"),
        lambda data, padding: "".join(bin(byte)[:1:-1] for byte in data),
    ],
    "compress_text": [
        lambda text: with_code(text.lower(), own_code(text.lower())),
        no_bits_for_one_symbol,
        lambda text: with_code(text, own_code(sorted(set(text)))),
        lambda text: (*with_code(text, own_code(text))[:2], HuffmanTree.fromText(text)),
        lambda text: (HuffmanTree.fromText(text).encodeText(text), 0, own_code(text)),
    ],
    "decompress_text": [
        lambda data, padding, code: by_searching(data, 0, code),
        lambda data, padding, code: by_searching(data, padding or 8 * len(data), code),
        lambda data, padding, code: list(by_searching(data, padding, code)),
    ],
    "write_code": [
        lambda code: with_a_stack(code, take=0),
        lambda code: by_splitting(code, sides="10"),
        lambda code: by_splitting(code, number=lambda s: f"{s.encode()[0]:016b}"),
    ],
    "read_code": [
        lambda bits: read_by_slicing(bits, sides="10"),
        lambda bits: read_by_slicing(bits, skip=9),
        lambda bits: (read_by_slicing(bits)[0], ""),
        lambda bits: read_by_slicing(bits)[0],
    ],
}

BORROWED = {
    "pack": [lambda bits: BIT_TREE.encodeText(bits)[::2]],
    "unpack": [BIT_TREE.decode],
    "compress_text": [
        lambda text: (*BinHuffmanTree.fromText(text).encodeText(text)[::2], own_code(text))
    ],
    "decompress_text": [lambda data, padding, code: BinHuffmanTree().decode(data, padding)],
}

HINTED = {"compress_text": [(no_bits_for_one_symbol, "ONE_BIT")]}
