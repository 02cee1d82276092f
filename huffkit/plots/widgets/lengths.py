"""Step through codeword lengths: choosing them under a limit, and giving them codewords."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from huffkit.codes.arguments import require_instance
from huffkit.codes.canonical import canonical_code
from huffkit.codes.huffman import huffman_lengths
from huffkit.codes.measures import fixed_length, kraft_sum, optimal_cost
from huffkit.codes.vocabulary import Bits, Lengths, Symbol, Weight, Weights
from huffkit.plots.codes import code_graph
from huffkit.plots.graphs import light
from huffkit.plots.lettering import symbol_texts, weight_text
from huffkit.plots.widgets.drawings import Cell, Rows, Tree
from huffkit.plots.widgets.inputs import read_weights, read_whole, reads_as_text
from huffkit.plots.widgets.stepping import Step, StepPanel, listing
from huffkit.text import counted


def canonical_stepper(lengths: str | Lengths = "A:2 B:4 C:4 D:2 E:3 F:2") -> StepPanel:
    """Up to 27 lengths of up to 12 becoming codewords. A text stands for its Huffman lengths."""
    require_instance(lengths, str | Mapping, "a string or a dict of lengths")
    return StepPanel(_counting, {"Lengths": lengths}, "the making of a canonical code")


def _counting(given: str | Lengths) -> Iterator[Step]:
    """A step for each symbol, in the order in which it gets its codeword."""
    weights = read_weights(given, most=27, least=1)
    numbers = huffman_lengths(weights) if reads_as_text(given) else weights
    lengths = {symbol: read_whole("a length", n, 1, 12) for symbol, n in numbers.items()}
    code, names = canonical_code(lengths), symbol_texts(lengths)
    so_far: dict[Symbol, Bits] = {}

    def step(sentence: str, lit: Bits = "") -> Step:
        graph = code_graph(so_far)
        light(graph, [lit[:length] for length in range(len(lit) + 1) if lit])
        rows = [[names[symbol], lengths[symbol], so_far.get(symbol, "")] for symbol in code]
        return Step(sentence, Tree(graph), listing(["symbol", "length", "codeword"], rows))

    previous = ""
    for symbol, bits in code.items():
        so_far[symbol] = bits
        how = "Sort by length and then by symbol, and start from all zeros"
        if previous:
            how = f"Add 1 to {previous}"
        if previous and (zeros := len(bits) - len(previous)):
            how += f" to get {bits[:-zeros]}, and append {counted(zeros, 'zero')}"
        yield step(f"{how}: {names[symbol]} gets {bits}.", bits)
        previous = bits
    total = kraft_sum(lengths.values())
    unused = "every branch is used" if total == 1 else "a branch is left unused"
    yield step(f"The lengths alone gave every codeword. Their Kraft sum is {total}, so {unused}.")


class _Item(NamedTuple):
    """A symbol's coin, or else a package of the two items at `parts` in the row before."""

    price: Weight
    symbol: Symbol = None
    parts: tuple[int, ...] = ()


def package_stepper(weights: str | Weights = "a:1 b:1 c:2 d:5 e:9", limit: int = 3) -> StepPanel:
    """Package-merge, row by row, for a text or up to 10 weights, and a limit of up to 6 bits."""
    require_instance(weights, str | Mapping, "a string or a dict of weights")
    return StepPanel(_packages, {"Weights": weights, "Limit": limit}, "package-merge")


def _packages(given: str | Weights, given_limit: str | int) -> Iterator[Step]:
    """Package and merge from the first row to the last, and then buy from the last to the first."""
    weights = read_weights(given, most=10)
    name = f"the limit for {len(weights)} symbols"
    limit = read_whole(name, given_limit, fixed_length(len(weights)), 6)
    names = symbol_texts(weights)
    coins = sorted((_Item(w, symbol) for symbol, w in weights.items()), key=lambda c: c.price)
    rows = [coins]
    bought: dict[int, int] = {}  # in each row, so many of the cheapest items
    lengths = Counter[Symbol]()

    def step(sentence: str, lit_row: int | None = None) -> Step:
        def cell(row: int, place: int, item: _Item) -> Cell:
            price = weight_text(item.price)
            if place >= bought.get(row, place + 1):
                return Cell(price if item.parts else f"{names[item.symbol]} {price}", "faint")
            lit = row == lit_row and (row in bought or bool(item.parts))
            text, look = (
                (price, "inner") if item.parts else (f"{names[item.symbol]} {price}", "leaf")
            )
            return Cell(text, look, lit=lit)

        drawn = {
            f"1/{2 ** (limit - row)}": [cell(row, place, item) for place, item in enumerate(items)]
            for row, items in enumerate(rows)
        }
        table = [[names[coin.symbol], lengths[coin.symbol]] for coin in coins]
        return Step(sentence, Rows(drawn), listing(["symbol", "coins bought"], table))

    yield step(f"Each symbol has a coin of value 1/{2**limit}, whose price is its weight.")
    for row in range(1, limit):
        above = rows[-1]
        pairs = [(place, place + 1) for place in range(0, len(above) - 1, 2)]
        packages = [_Item(above[a].price + above[b].price, parts=(a, b)) for a, b in pairs]
        rows.append(packages)
        spare = " The last item is left over." if len(above) % 2 else ""
        yield step(f"Package: pair up the items of the row above, cheapest first.{spare}", row)
        rows[-1] = sorted(coins + packages, key=lambda item: item.price)
        yield step(f"Merge: sort in each symbol's coin of value 1/{2 ** (limit - row)}.", row)
    count = 2 * len(coins) - 2
    reason = f"Buy the {count} cheapest items of the last row, for a value of {len(coins) - 1}."
    for row in reversed(range(limit)):
        bought[row] = count
        lengths.update(item.symbol for item in rows[row][:count] if not item.parts)
        yield step(reason, row)
        count = sum(len(item.parts) for item in rows[row][:count])
        reason = f"The packages that were bought hold the {count} cheapest items of the row above."
        if not count:
            reason = "No package was bought, so nothing is bought in the row above."
    cost = weight_text(sum(weights[symbol] * length for symbol, length in lengths.items()))
    costs = f"The cost is {cost}, and with no limit it is {weight_text(optimal_cost(weights))}."
    yield step(f"A symbol's length is the number of its coins that were bought. {costs}")
