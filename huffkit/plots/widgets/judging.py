"""Step through any code: its tree and its measures, and the Sardinas-Patterson test."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import permutations, product

from huffkit.codes.ambiguity import two_readings
from huffkit.codes.arguments import require_instance
from huffkit.codes.measures import entropy, expected_length, kraft_sum, probabilities
from huffkit.codes.prefixes import prefix_clash
from huffkit.codes.vocabulary import Bits, Code, Symbol, Weights
from huffkit.errors import HuffkitError
from huffkit.plots.codes import code_graph
from huffkit.plots.lettering import symbol_texts
from huffkit.plots.widgets.drawings import Cell, Rows, Tree
from huffkit.plots.widgets.inputs import by_label, read_code, read_weights
from huffkit.plots.widgets.stepping import Step, StepPanel, listing
from huffkit.text import label


def code_stepper(code: str | Code = "a:0 b:10 c:110", weights: str | Weights = "") -> StepPanel:
    """A code's tree, clashes, Kraft sum and expected length, for up to 27 codewords of 10 bits.

    `weights` is a dict or a text to count. Without it, the symbols are equally likely.
    """
    require_instance(code, str | Mapping, "a string or a dict of codewords")
    require_instance(weights, str | Mapping, "a string or a dict of weights")
    inputs = {"Code": code, "Weights": weights}
    panel = StepPanel(_codewords, inputs, "a code, a codeword at a time", at_end=True)
    panel.form.boxes[1].placeholder = "all equal, or a text, or such as a:5 b:2"
    return panel


def _codewords(given: str | Code, given_weights: str | Weights) -> Iterator[Step]:
    """A step for each codeword, and one for the whole code."""
    code = read_code(given, most=27, longest=10)
    weights = by_label(read_weights(given_weights, 40, least=1), code) if given_weights else {}
    if missing := [symbol for symbol in weights if symbol not in code]:
        raise HuffkitError(f"the symbol {label(missing[0])} has a weight, but no codeword")
    weights = {symbol: weights.get(symbol, 0) if weights else 1 for symbol in code}
    names, chances = symbol_texts(code), probabilities(weights)
    so_far: dict[Symbol, Bits] = {}

    def step(sentence: str) -> Step:
        rows = [
            [names[s], w, str(kraft_sum([len(w)])), f"{chances[s]:.3f}"] for s, w in so_far.items()
        ]
        side = listing(["symbol", "codeword", "share", "p"], rows)
        return Step(sentence, Tree(code_graph(so_far)), side)

    def clash_in(part: Code) -> str:
        if not (clash := prefix_clash(part)):
            return ""
        first, second = (f"{part[symbol]} ({names[symbol]})" for symbol in clash)
        return f"{first} {'equals' if len(set(map(part.get, clash))) == 1 else 'begins'} {second}"

    for symbol, bits in code.items():
        clashes = [c for s, w in so_far.items() if (c := clash_in({s: w, symbol: bits}))]
        so_far[symbol] = bits
        total = kraft_sum(map(len, so_far.values()))
        harm = f" It clashes: {', and '.join(clashes[:2])}." if clashes else ""
        share = f"adds {Fraction(1, 2 ** len(bits))} to the Kraft sum, making {total}"
        yield step(f"{names[symbol]} gets {bits}, which {share}.{harm}")
    verdict = f"Not prefix-free: {clash_in(code)}" if clash_in(code) else "Prefix-free"
    excess = ", too much for any prefix-free code" if total > 1 else ""
    yield step(
        f"{verdict}. The Kraft sum is {total}{excess}. The expected length is "
        f"{expected_length(code, weights):.3f} bits, and the entropy is {entropy(weights):.3f}."
    )


def suffix_stepper(code: str | Code = "a:0 b:01 c:011 d:001") -> StepPanel:
    """The Sardinas-Patterson test, a dangling suffix at a time, for up to 10 codewords."""
    require_instance(code, str | Mapping, "a string or a dict of codewords")
    return StepPanel(_suffixes, {"Code": code}, "the Sardinas-Patterson test")


def _suffixes(given: str | Code) -> Iterator[Step]:
    """A step for each new dangling suffix and for each round that finds none, and the verdict."""
    code = read_code(given, most=10, longest=8)
    words = list(code.values())
    rounds: list[list[Bits]] = []

    def step(sentence: str, *lit: Bits) -> Step:
        """`lit` has the codewords in use, and the suffixes of this round and the one before."""
        rows = {"codewords": [Cell(word, lit=word in lit[:-1]) for word in words]}
        for number, suffixes in enumerate(rounds, start=1):
            shown = lit[-1:] if number == len(rounds) else lit[:-1]
            is_recent = number >= len(rounds) - 1
            cells = [Cell(s or "empty", "inner", lit=is_recent and s in shown) for s in suffixes]
            rows[f"round {number}"] = cells
        return Step(sentence, Rows(rows))

    yield step("Where one string begins another, the bits left over are a dangling suffix.")
    pairs, seen = list(permutations(words, 2)), set[Bits]()
    while pairs and "" not in seen:
        rounds.append([])
        for short, long in pairs:
            rest = long[len(short) :]
            if long.startswith(short) and rest not in seen and "" not in seen:
                seen.add(rest)
                rounds[-1].append(rest)
                found = f"{short} begins {long}, which leaves the dangling suffix {rest}."
                if not rest:
                    kind = "Two symbols share" if len(rounds) == 1 else "A dangling suffix is"
                    found = f"{kind} the codeword {short}, which leaves the empty suffix."
                yield step(found, short, long, rest)
        if not rounds[-1]:
            yield step(f"Round {len(rounds)} finds no new dangling suffix, so the test stops.")
        pairs = [*product(words, rounds[-1]), *product(rounds[-1], words)]
    if "" in seen and (found_twice := two_readings(code)):
        first, second = (" ".join(map(label, reading)) for reading in found_twice[1:])
        both = f"{found_twice.message} reads as both “{first}” and “{second}”"
        yield step(f"The code is not uniquely decodable: {both}.", "")
    else:
        yield step("The empty suffix never appeared, so the code is uniquely decodable.")
