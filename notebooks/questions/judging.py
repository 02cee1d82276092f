"""Questions that judge a code: is it prefix-free, optimal, or uniquely decodable?"""

from itertools import product
from random import Random

from huffkit.codes.ambiguity import two_readings
from huffkit.codes.measures import cost, optimal_cost
from huffkit.codes.prefixes import prefix_clash
from huffkit.codes.vocabulary import Bits, Code
from huffkit.course.draws import encoded
from huffkit.course.exam import Blank, Part, Question

from ._shared import (
    by_letter,
    complete_lengths,
    cost_in_words,
    lengths_of,
    merges_in_words,
    optimal_lengths,
    random_code,
    shuffled,
)

SHORT_CODEWORDS = ["".join(bits) for size in range(1, 5) for bits in product("01", repeat=size)]


def three_codes(rng: Random, practice: bool = False) -> Question | None:
    """One optimal code, one that wastes up to 4 bits, and one with optimal lengths and a clash.

    For practice, there are four symbols, not five.
    """
    size = 4 if practice else 5
    weights = by_letter(rng.sample(range(1, 13), size))
    best, least = optimal_lengths(weights)[0], optimal_cost(weights)
    wasteful = random_code(rng, by_letter(rng.choice(complete_lengths(size))))
    clashing = {symbol: "".join(rng.choices("01", k=best[symbol])) for symbol in weights}
    clash = prefix_clash(clashing)
    waste = cost(wasteful, weights) - least
    if not clash or len(set(clashing.values())) < size or not 0 < waste < 5:
        return None
    short, long = sorted((clashing[symbol] for symbol in clash), key=len)
    optimal = random_code(rng, best)
    judged = [
        (optimal, "optimal", f"It is prefix-free, and costs {cost_in_words(weights, best)}."),
        (wasteful, "not optimal", f"It costs {cost_in_words(weights, lengths_of(wasteful))}."),
        (clashing, "not prefix-free", f"`{short}` is a prefix of `{long}`."),
    ]
    named = {f"Code {n}": each for n, each in enumerate(shuffled(rng, judged), start=1)}
    parts = [
        Part(
            "What is the least number of bits that a prefix-free code needs for the text?",
            least,
            [merges_in_words(weights), "The cost is the sum of the merged weights."],
            {"runs Huffman's algorithm": 1, "the value": 1},
            lines=9,
            blanks=Blank("Bits"),
        ),
        Part(
            "Say of each code whether it is optimal, prefix-free but not optimal, or not "
            "prefix-free. Give a reason for each.",
            {name: verdict for name, (_, verdict, _) in named.items()},
            [f"{name}: {reason}" for name, (_, _, reason) in named.items()],
            {"one mark for each verdict with its reason": 3, "tests prefixes, not only cost": 1},
            also_accept="Any other pair of codewords in which one is a prefix of the other.",
            lines=6,
            blanks=Blank(choices=[verdict for _, verdict, _ in judged]),
            short_task="Judge each code. Say “not optimal” only of one that is prefix-free.",
        ),
    ]
    given = {"Count": weights} | {name: code for name, (code, _, _) in named.items()}
    text = "Three codes are offered for a text with these counts."
    return Question("Judging codes", text, given, parts)


def unique_decoding(rng: Random, practice: bool = False) -> Question | None:
    """Four codewords with one dangling suffix at first and four in all, and ambiguous at 6 bits.

    For practice, the shortest ambiguous string has 5.
    """
    size = 5 if practice else 6
    code = by_letter(sorted(rng.sample(SHORT_CODEWORDS, 4), key=lambda word: (len(word), word)))
    rounds = _dangling_suffixes(set(code.values()))
    suffixes = [suffix for found in rounds for suffix in found]
    if len(suffixes) != 4 or len(rounds[0]) != 1:
        return None
    if not (ambiguity := two_readings(code)) or len(ambiguity.message) != size:
        return None
    first, *others = _ambiguous_messages(code, size)
    parts = [
        Part(
            "Find every dangling suffix, as the Sardinas-Patterson test does. Go on until no new "
            "one appears. How do they show that the code is not uniquely decodable?",
            sorted(suffixes),
            [f"New in round {n}: `{' '.join(found)}`" for n, found in enumerate(rounds, start=1)]
            + [f"`{next(s for s in suffixes if s in code.values())}` is a codeword."],
            {"the first suffix": 1, "the others": 2, "a suffix is a codeword": 1},
            also_accept="The suffixes in any order, with or without the empty one.",
            lines=6,
            blanks=Blank("Suffixes", any_order=True),
            short_task="List every dangling suffix that is not empty. Go on until none is new.",
        ),
        Part(
            f"Give a string of {size} bits that can be decoded in two ways, and both ways.",
            first,
            ["Follow the chain of suffixes that ends in a codeword."],
            {"the bits": 1, "both readings": 1},
            other_answers=others,
            blanks={"Bits": Blank(), "Readings": Blank("The two readings", any_order=True)},
        ),
    ]
    return Question("Unique decoding", "This code is not prefix-free.", {"Codeword": code}, parts)


def _dangling_suffixes(codewords: set[Bits]) -> list[list[Bits]]:
    """Return the suffixes that are new in each round of the Sardinas-Patterson test."""
    rounds: list[list[Bits]] = []
    latest = codewords
    while True:
        pairs = [*product(latest, codewords), *product(codewords, latest)]
        latest = {b[len(a) :] for a, b in pairs if a != b and b.startswith(a)}.difference(*rounds)
        if not latest:
            return rounds
        rounds.append(sorted(latest))


def _ambiguous_messages(code: Code, size: int) -> list[dict[str, object]]:
    """Return every string of `size` bits that has several readings, with those readings."""
    readings: dict[Bits, list[str]] = {}
    texts = [""]
    for text in texts:  # grows as we go
        if len(bits := encoded(text, code)) == size:
            readings.setdefault(bits, []).append(text)
        elif len(bits) < size:
            texts += [text + str(symbol) for symbol in code]
    return [
        {"Bits": bits, "Readings": sorted(found)}
        for bits, found in sorted(readings.items())
        if len(found) > 1
    ]
