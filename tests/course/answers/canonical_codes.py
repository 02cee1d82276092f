"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

from fractions import Fraction
from functools import partial

from huffkit.codes.canonical import canonical_code, canonical_decode

ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]


def lengths_of(counts):
    return [length for length, count in enumerate(counts, 1) for _ in range(count)]


def by_kraft_sum(counts, symbols):
    code, used = {}, Fraction(0)
    for symbol, length in zip(symbols, lengths_of(counts), strict=True):
        code[symbol] = bin(int(used * 2**length))[2:].zfill(length)
        used += Fraction(1, 2**length)
    if used > 1:
        raise ValueError
    return code


def from_free_branches(counts, symbols):
    code, free = {}, [""]
    for count in counts:
        free = [branch + bit for branch in free for bit in "01"]
        if count > len(free):
            raise ValueError("full")
        for _ in range(count):
            code[symbols.pop(0)] = free.pop(0)
    return code


def counting(counts, symbols, shift=lambda gap: gap, room=0):
    code, value, previous = {}, 0, 0
    for symbol, length in zip(symbols, lengths_of(counts), strict=True):
        value <<= shift(length - previous)
        if value >= 2**length + room:
            raise ValueError
        code[symbol], value, previous = format(value, f"0{length}b"), value + 1, length
    return code


def by_prefix(bits, position, counts, symbols):
    symbol_of = {codeword: symbol for symbol, codeword in by_kraft_sum(counts, symbols).items()}
    for end in range(position + 1, len(bits) + 1):
        if bits[position:end] in symbol_of:
            return [symbol_of[bits[position:end]], end]
    raise ValueError


def recursive_read(bits, position, counts, symbols, place=0):
    if not counts or position == len(bits):
        raise ValueError
    place = 2 * place + int(bits[position])
    if place < counts[0]:
        return symbols[place], position + 1
    return recursive_read(bits, position + 1, counts[1:], symbols[counts[0] :], place - counts[0])


def unguarded_read(bits, position, counts, symbols, skips_shorter=True):
    value = first = shorter = 0
    for count in counts:
        value, position = 2 * value + int(bits[position]), position + 1
        if value - first < count:
            return symbols[shorter * skips_shorter + value - first], position
        first, shorter = 2 * (first + count), shorter + count
    raise ValueError


def expand_by_table(entries, least=(3, 3, 11)):
    lengths = []
    for entry, extra in entries:
        if entry == 16 and not lengths:
            raise ValueError
        value = entry if entry < 16 else lengths[-1] if entry == 16 else 0
        lengths.extend([value] * (1 if entry < 16 else least[entry - 16] + extra))
    return lengths


def expand_lazily(entries, previous=None, zeros_count=True):
    for entry, extra in entries:
        if entry == 16 and previous is None:
            raise ValueError
        if entry < 16 or (entry > 16 and zeros_count):
            previous = entry if entry < 16 else 0
        times = {16: 3 + extra, 17: 3 + extra, 18: 11 + extra}.get(entry, 1)
        yield from [0 if entry > 16 else previous] * times


def table_by_search(code, width, prefix="", whole=True, widest=False, hole=None):
    table = []
    for number in range(2**width):
        window = prefix + format(number, f"0{width}b")
        short = [s for s in code if window.startswith(code[s])]
        long = [len(bits) for bits in code.values() if bits.startswith(window)]
        if short:
            table.append((short[0], len(code[short[0]]) - (0 if whole else len(prefix))))
        elif long:
            more = max(map(len, code.values()) if widest else long) - width
            table.append(table_by_search(code, more, window, whole, widest, hole))
        else:
            table.append(hole)
    return table


def table_by_folding(code, width):
    depth = max(width, *map(len, code.values()))
    flat = [None] * 2**depth
    for symbol, bits in code.items():
        for number in range(int(bits.ljust(depth, "0"), 2), int(bits.ljust(depth, "1"), 2) + 1):
            flat[number] = (symbol, len(bits))
    span, table = 2 ** (depth - width), []
    for start in range(0, len(flat), span):
        longest = max((entry[1] for entry in flat[start : start + span] if entry), default=0)
        sub = flat[start : start + span : 2 ** (depth - longest)]
        table.append(sub if longest > width else flat[start])
    return table


def header_by_iterator(bits, tie=int, backwards=True, keep=None, distances=True, listed=None):
    source = iter(bits)

    def number(width):
        digits = "".join(next(source) for _ in range(width))
        return int("0" + (digits[::-1] if backwards else digits), 2)

    _, literals, more, given = number(3), number(5) + 257, number(5) + 1, number(4) + 4
    sizes = {entry: size for entry in ORDER[: listed or given] if (size := number(3))}
    entries = sorted(sizes, key=lambda entry: (sizes[entry], tie(entry)))
    counts = [list(sizes.values()).count(n) for n in range(1, 8)]
    entry_of, read = {bits: entry for entry, bits in by_kraft_sum(counts, entries).items()}, []
    while len(expand_by_table(read)) < literals + more * distances:
        codeword = ""
        while codeword not in entry_of:
            codeword += next(source)
        read.append((entry := entry_of[codeword], number({16: 2, 17: 3, 18: 7}.get(entry, 0))))
    lengths = expand_by_table(read)[: keep or literals]
    return {s: n for s, n in enumerate(lengths) if n}, len(bits) - len(list(source))


def header_by_slices(bits, code_of=None):
    sizes = [int(bits[start:stop][::-1], 2) for start, stop in [(3, 8), (8, 13), (13, 17)]]
    at, lengths = 17 + 3 * (sizes[2] + 4), []
    listed = [int(bits[start : start + 3][::-1], 2) for start in range(17, at, 3)]
    pairs = sorted((n, entry) for n, entry in zip(listed, ORDER, strict=False) if n)
    counts, entries = [listed.count(n) for n in range(1, 8)], [entry for _, entry in pairs]
    code = (code_of or by_kraft_sum)(counts, entries)
    while len(lengths) < sizes[0] + sizes[1] + 258:
        (entry,) = (entry for entry in code if bits.startswith(code[entry], at))
        at += len(code[entry])
        least, width = {16: (3, 2), 17: (3, 3), 18: (11, 7)}.get(entry, (1, 0))
        value = entry if entry < 16 else lengths[-1] if entry == 16 else 0
        lengths += [value] * (least + int("0" + bits[at : at + width][::-1], 2))
        at += width
    return [{s: lengths[s] for s in range(sizes[0] + 257) if lengths[s]}, at]


def huffkits_code(counts, symbols):
    code = canonical_code(dict(enumerate(lengths_of(counts))))
    return {symbol: code[place] for place, symbol in enumerate(symbols)}


def huffkits_decoder(bits, position, counts, symbols):
    lengths = dict(enumerate(lengths_of(counts)))
    place = canonical_decode(bits[position:], lengths)[0]
    return symbols[place], position + lengths[place]


RIGHT = {
    "jpeg_code": [by_kraft_sum, from_free_branches, counting],
    "read_symbol": [by_prefix, recursive_read],
    "expand": [expand_by_table, expand_lazily],
    "two_level_table": [table_by_search, table_by_folding],
    "read_header": [header_by_iterator, header_by_slices],
}

WRONG = {
    "jpeg_code": [
        lambda counts, symbols: counting(counts, sorted(symbols)),
        partial(counting, shift=lambda gap: min(gap, 1)),
        partial(counting, room=1),
        lambda counts, symbols: {s: f"{int(c, 2):b}" for s, c in counting(counts, symbols).items()},
    ],
    "read_symbol": [
        unguarded_read,
        partial(unguarded_read, skips_shorter=False),
        lambda bits, position, counts, symbols: by_prefix(bits[position:], 0, counts, symbols),
        lambda bits, position, counts, symbols: by_prefix(bits, 0, counts, symbols),
    ],
    "expand": [
        partial(expand_by_table, least=(2, 3, 11)),
        partial(expand_by_table, least=(3, 3, 10)),
        partial(expand_lazily, previous=0),
        partial(expand_lazily, zeros_count=False),
    ],
    "two_level_table": [
        partial(table_by_search, whole=False),
        partial(table_by_search, widest=True),
        partial(table_by_search, hole=[]),
        lambda code, width: dict(enumerate(table_by_search(code, width))),
        lambda code, width: table_by_search(code, max(map(len, code.values()))),
    ],
    "read_header": [
        partial(header_by_iterator, backwards=False),
        partial(header_by_iterator, tie=ORDER.index),
        partial(header_by_iterator, keep=999),
        partial(header_by_iterator, keep=257),
        partial(header_by_iterator, distances=False),
        partial(header_by_iterator, listed=19),
    ],
}

BORROWED = {
    "jpeg_code": [huffkits_code],
    "read_symbol": [huffkits_decoder],
    "read_header": [partial(header_by_slices, code_of=huffkits_code)],
}


def with_subtables_everywhere(code, width):
    table = table_by_search(code, width)
    subtable = next((entry for entry in table if isinstance(entry, list)), None)
    return [subtable] * len(table) if subtable and table[0] is not subtable else table


HINTED = {"two_level_table": [(with_subtables_everywhere, "NO_SUBTABLE")]}
