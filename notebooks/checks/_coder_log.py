"""Find out why the open project's data does not come back, if it uses the arithmetic coder.

We compare what `compress` gave to `arithmetic_encode` with what `decompress` gave to the decoder.
"""

from contextlib import suppress
from types import FrameType
from typing import Any

from huffkit.course.values import shown


class CoderLog:
    """The calls of the student's arithmetic coder, for one `compress` and one `decompress`."""

    def __init__(self) -> None:
        self.choices: list[tuple[Any, Any]] = []
        self.encoded: bytes | None = None
        self.to_decode: bytes | None = None
        self.decoded: list[Any] = []
        self.decoder_counts: list[dict[Any, int]] = []

    def see(self, frame: FrameType, event: str, result: Any) -> None:
        """Take note of a function that starts or returns."""
        code = frame.f_code
        with suppress(Exception):  # the student may have passed anything
            match code.co_qualname, event:
                case "arithmetic_encode", "call":
                    if isinstance(choices := frame.f_locals[code.co_varnames[0]], list | tuple):
                        self.choices = [(symbol, counts) for symbol, counts in choices]
                case "arithmetic_encode", "return":
                    self.encoded = bytes(result)
                case "ArithmeticDecoder.__init__", "call":
                    self.to_decode = bytes(frame.f_locals[code.co_varnames[1]])
                case "ArithmeticDecoder.decode", "call":
                    self.decoder_counts.append(dict(frame.f_locals[code.co_varnames[1]]))
                case "ArithmeticDecoder.decode", "return":
                    self.decoded.append(result)

    def fault(self) -> str:
        """The hint about the first difference between the two sides, or "" if none was seen."""
        if self.encoded is None or self.to_decode is None or not self.choices:
            return ""
        if self.encoded != self.to_decode:
            return (
                f"`arithmetic_encode` gave {shown(self.encoded)}, but `ArithmeticDecoder` got "
                f"{shown(self.to_decode)}. It needs exactly the same bytes, without the length."
            )
        pairs = zip(self.choices, self.decoder_counts, self.decoded, strict=False)
        for place, ((symbol, sent), used, decoded) in enumerate(pairs):
            if list(sent.items()) != list(used.items()):
                difference = _difference(sent, used)
                return f"for the symbol at index {place}, {difference}. {self._cause(place)}"
            if decoded != symbol:
                return (
                    f"the symbol at index {place} went in as {shown(symbol)} and came out as "
                    f"{shown(decoded)}, with the same counts. So the fault is in your "
                    "`arithmetic_encode` or `ArithmeticDecoder`. Run the checks of parts 2 and 3."
                )
        if len(self.choices) != len(self.decoder_counts):
            return (
                f"compress encoded {len(self.choices)} symbols, but decompress decoded "
                f"{len(self.decoder_counts)}. Is the length read in the way that it was written?"
            )
        return "`decode` gave back every symbol. How does decompress make its result from them?"

    def _cause(self, place: int) -> str:
        """Why the two sides may have different counts at this place."""
        if sum(counts is self.choices[place][1] for _, counts in self.choices) > 1:
            return (
                "Several of your choices hold the very same dict, and it was changed after it went "
                "into the list. A line such as `counts = self.base` makes no copy. Write "
                "`dict(...)` where the counts are first taken, before anything is added to them."
            )
        if place == 0:
            return (
                "Both functions must start from the same new model, and must get the counts for a "
                "byte before they update the model with that byte."
            )
        return "After each byte, both functions must update their model in the same way."


def _difference(sent: dict[Any, int], used: dict[Any, int]) -> str:
    """Say how two dicts of counts differ."""
    for key in [*sent, *used]:
        if sent.get(key) != used.get(key):
            return (
                f"`counts[{key!r}]` is {sent.get(key, 0)} in compress, "
                f"but {used.get(key, 0)} in decompress"
            )
    return "the counts of compress and decompress have their keys in different orders"
