"""Answers to judging_codes that students might give."""

from collections import Counter
from functools import partial
from itertools import combinations, pairwise, permutations, product
from os.path import commonprefix

from huffkit import HuffmanTree
from huffkit.codes.ambiguity import two_readings
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.judge import judge
from huffkit.codes.measures import cost, kraft_sum, optimal_cost
from huffkit.codes.prefixes import prefix_clash

# verdict

TESTS = {
    "symbols": lambda code, weights: set(code) != set(weights),
    "bits": lambda code, _: any(not word or word.strip("01") for word in code.values()),
    "clash": lambda code, _: any(b.startswith(a) for a, b in permutations(code.values(), 2)),
    "waste": lambda code, weights: cost(code, weights) != optimal_cost(weights),
}


def by_table(code, weights, **changed):
    return next((w for w, test in (TESTS | changed).items() if test(code, weights)), "optimal")


def by_ifs(code, weights):
    if sorted(code) != sorted(weights):
        return "symbols"
    if "" in code.values() or not set("".join(code.values())) <= {"0", "1"}:
        return "bits"
    words = list(code.values())
    if len(set(words)) < len(words) or any(w[:n] in words for w in words for n in range(len(w))):
        return "clash"
    spent = sum(weights[symbol] * len(code[symbol]) for symbol in code)
    return "optimal" if spent == optimal_cost(weights) else "waste"


def other_lengths(code, weights):
    return {symbol: len(word) for symbol, word in code.items()} != huffman_lengths(weights)


# tightened


def by_splitting(code):
    if len(code) == 1:
        return dict.fromkeys(code, "")
    sides = {bit: {s: w[1:] for s, w in code.items() if w[0] == bit} for bit in "01"}
    if not all(sides.values()):
        return by_splitting(sides["0"] or sides["1"])
    return {s: bit + w for bit, side in sides.items() for s, w in by_splitting(side).items()}


def by_partings(code):
    def kept(word):
        return sorted({len(commonprefix([word, w])) for w in code.values() if w != word})

    return {symbol: "".join(word[place] for place in kept(word)) for symbol, word in code.items()}


def tails_only(code):
    def needed(word):
        return 1 + max(len(commonprefix([word, w])) for w in code.values() if w != word)

    return {symbol: word[: needed(word)] for symbol, word in code.items()}


def heads_only(code):
    shared = len(commonprefix(list(code.values())))
    return {symbol: word[shared:] for symbol, word in code.items()}


# clashing_symbols


def by_lookup(code):
    owners, found = {}, set()
    for symbol, word in code.items():
        owners.setdefault(word, []).append(symbol)
    for symbol, word in code.items():
        for end in range(1, len(word) + 1):
            for other in owners.get(word[:end], []):
                if other != symbol:
                    found.update([symbol, other])
    return found


def by_trie(code):
    root, found = {"ends": []}, set()
    for symbol, word in code.items():
        node = root
        for bit in word:
            if bit not in node:
                node[bit] = {"ends": []}
            node = node[bit]
        node["ends"].append(symbol)

    def visit(node, above):
        above = above + node["ends"]
        if len(above) > 1:
            found.update(above)
        for bit in "01":
            if bit in node:
                visit(node[bit], above)

    visit(root, [])
    return found


def among(pairs, code):
    return {s for a, b in pairs if code[b].startswith(code[a]) for s in (a, b)}


# could_be_huffman


def by_every_run(code, weights):
    def search(forest):
        if len(forest) == 1:
            return forest[0][0] == ""
        lightest = sorted(weight for _, weight in forest)[:2]
        return any(
            search([*(t for t in forest if t not in (a, b)), (a[0][:-1], a[1] + b[1])])
            for a, b in combinations(forest, 2)
            if a[0][:-1] == b[0][:-1] and sorted([a[1], b[1]]) == lightest
        )

    return search([(code[symbol], weights[symbol]) for symbol in code])


def by_sibling_property(code, weights):
    def weight(path):
        return sum(weights[symbol] for symbol in code if code[symbol].startswith(path))

    forks = {word[:end] for word in code.values() for end in range(len(word))}
    pairs = sorted(sorted([weight(fork + "0"), weight(fork + "1")]) for fork in forks)
    line = [weight for pair in pairs for weight in pair]
    return 0 not in line and line == sorted(line)


def one_tie_rule(code, weights):
    forest = [(weights[symbol], code[symbol]) for symbol in weights]
    while len(forest) > 1:
        (one, left), (other, right), *forest = sorted(forest, key=lambda tree: tree[0])
        if left[:-1] != right[:-1]:
            return False
        forest.append((one + other, left[:-1]))
    return True


def stops_short_of_the_root(code, weights):
    return by_every_run(heads_only(code), weights)


def first_merge_only(code, weights):
    lightest = sorted(weights.values())[:2]
    pairs = [(a, b) for a, b in combinations(code, 2) if code[a][:-1] == code[b][:-1]]
    return any(sorted([weights[a], weights[b]]) == lightest for a, b in pairs)


# ambiguous_message


def depth_first(code, overtake=True, remember=True):
    words, seen = list(code.values()), set()

    def race(ahead, behind):
        if ahead == behind:
            return ahead
        if remember and ahead[len(behind) :] in seen:
            return None
        seen.add(ahead[len(behind) :])
        for moved in (behind + word for word in words):
            if ahead.startswith(moved) and (found := race(ahead, moved)):
                return found
            if overtake and moved.startswith(ahead) and (found := race(moved, ahead)):
                return found
        return None

    starts = [(b, a) for a, b in permutations(words, 2) if b.startswith(a)]
    return next(filter(None, (race(*start) for start in starts)), None)


def in_rounds(code):
    words = list(code.values())
    known = {b[len(a) :]: b for a, b in permutations(words, 2) if b.startswith(a)}
    size = 0
    while "" not in known and size < len(known):
        size = len(known)
        for (overhang, message), word in product(list(known.items()), words):
            if word.startswith(overhang):
                known.setdefault(word[len(overhang) :], message + word[len(overhang) :])
            elif overhang.startswith(word):
                known.setdefault(overhang[len(word) :], message)
    return known.get("")


def three_symbols_at_most(code):
    texts = (text for n in (1, 2, 3) for text in product(code.values(), repeat=n))
    return next((bits for bits, n in Counter(map("".join, texts)).items() if n > 1), None)


RIGHT = {
    "verdict": [by_table, by_ifs],
    "tightened": [by_splitting, by_partings],
    "clashing_symbols": [by_lookup, by_trie],
    "could_be_huffman": [by_every_run, by_sibling_property],
    "ambiguous_message": [depth_first, in_rounds],
}

WRONG = {
    "verdict": [
        partial(by_table, waste=other_lengths),
        partial(by_table, symbols=lambda code, weights: len(code) != len(weights)),
        partial(by_table, clash=lambda code, _: kraft_sum(map(len, code.values())) > 1),
        partial(by_table, bits=lambda code, _: any(w.strip("01") for w in code.values())),
    ],
    "tightened": [tails_only, heads_only, lambda code: heads_only(tails_only(code))],
    "clashing_symbols": [
        lambda code: among(pairwise(sorted(code, key=code.get)), code),
        lambda code: among(combinations(sorted(code, key=code.get), 2), code),
        lambda code: by_lookup({s: w for w, s in {w: s for s, w in code.items()}.items()}),
        lambda code: {code[symbol] for symbol in by_lookup(code)},
    ],
    "could_be_huffman": [
        lambda code, weights: cost(code, weights) == optimal_cost(weights),
        lambda code, weights: code == HuffmanTree.fromFreqMap(weights).getCodeTable(),
        one_tie_rule,
        first_merge_only,
        stops_short_of_the_root,
    ],
    "ambiguous_message": [
        partial(depth_first, overtake=False),
        partial(depth_first, remember=False),
        three_symbols_at_most,
        lambda code: depth_first({word: word for word in code.values()}),
        lambda code: next((b for a, b in permutations(code.values(), 2) if b.startswith(a)), None),
    ],
}

BORROWED = {
    "verdict": [
        partial(by_table, waste=lambda code, weights: not judge(code, weights)),
        partial(by_table, clash=lambda code, _: prefix_clash(code)),
    ],
    "ambiguous_message": [lambda code: (found := two_readings(code)) and found.message],
}

HINTED = {"verdict": [(partial(by_table, bits=lambda code, _: True), "WHY_NOT:bits")]}
