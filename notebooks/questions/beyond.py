"""Questions on what comes after Huffman coding: LZ77 and arithmetic coding."""

from fractions import Fraction
from random import Random

from huffkit.codes.arithmetic import interval
from huffkit.codes.lz77 import Match, lz77_parse
from huffkit.course.exam import Part, Question

from ._shared import by_letter


def lz77(rng: Random) -> Question | None:
    """Eighteen letters in nine tokens. Three are matches, and one of those overlaps itself."""
    message = "".join(rng.choices("ABC", k=18))
    tokens = lz77_parse(message.encode("ascii"))
    matches = [token for token in tokens if isinstance(token, Match)]
    overlapping = [match for match in matches if match.length > match.distance]
    if (len(tokens), len(matches), len(overlapping)) != (9, 3, 1):
        return None
    pieces, start = [], 0
    for token in tokens:
        end = start + (token.length if isinstance(token, Match) else 1)
        pieces.append(message[start:end])
        start = end
    parts = [
        Part(
            "Write the tokens.",
            list(map(_written, tokens)),
            [f"The text is cut as `{' '.join(pieces)}`."],
            {"one mark for each match": 3, "the literals": 1},
            lines=4,
        ),
        Part(
            "One match is longer than its distance. Which is it, and how can the decoder copy it?",
            _written(overlapping[0]),
            ["It copies one letter at a time, so it can read letters that it has just written."],
            {"the match": 1, "copies one letter at a time": 1},
        ),
    ]
    text = (
        "LZ77 reads this text from left to right. At each step it writes the longest match as "
        "(distance, length), and takes the nearest if several are equally long. A match may run "
        "on into the letters that it produces. If no match has 3 letters or more, it writes one "
        "letter as a literal."
    )
    return Question("LZ77", text, {"Text": f"`{message}`"}, parts)


def _written(token: Match | int) -> str:
    return f"({token.distance}, {token.length})" if isinstance(token, Match) else chr(token)


def arithmetic_coding(rng: Random) -> Question | None:
    """Three probabilities in tenths, and two messages of three symbols that do not start with A."""
    tenths = rng.sample(range(1, 8), 3)
    weights = by_letter(tenths)
    message, hidden = ("".join(rng.sample(list(weights), 3)) for _ in range(2))
    if sum(tenths) != 10 or {message[0], hidden[0]} != {"B", "C"}:
        return None
    low, high = interval(hidden, weights)
    number = low + Fraction(rng.randrange(1, int(1000 * (high - low))), 1000)
    parts = [
        Part(
            "Find the interval of the message. Show the interval after each symbol.",
            _interval_text(message, weights),
            [{message[:end]: _interval_text(message[:end], weights) for end in (1, 2, 3)}],
            {"one mark for each interval": 3},
            lines=5,
        ),
        Part(
            "The number lies in the interval of another message of three symbols. Decode it.",
            f"`{hidden}`",
            [
                "At each step, take the part that holds the number:",
                {hidden[:end]: _interval_text(hidden[:end], weights) for end in (1, 2, 3)},
            ],
            {"one mark for each symbol, with its working": 3},
            lines=5,
        ),
    ]
    text = (
        "An arithmetic coder starts with the interval [0, 1). For each symbol it divides the "
        "interval into parts for A, B and C, in that order and in proportion to the probabilities."
    )
    given = {
        "Probability": {symbol: weight / 10 for symbol, weight in weights.items()},
        "Message": f"`{message}`",
        "Number": float(number),
    }
    return Question("Arithmetic coding", text, given, parts)


def _interval_text(message: str, weights: dict[str, int]) -> str:
    low, high = interval(message, weights)
    return f"[{float(low):g}, {float(high):g})"
