"""The CPU time of one step of each widget.

    python benchmarks/widgets.py [--rounds 5]

A step is one click, from the button's handler to the new picture in HTML, so the time in the
browser is not counted. A round clicks through a new widget, so no step has been drawn before. The
figure is the mean step of the median round.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from statistics import median
from typing import Any

from huffkit.plots import widgets


def controls(widget: Any) -> Iterator[Any]:
    yield widget
    for child in getattr(widget, "children", []):
        yield from controls(child)


def click(panel: Any, description: str) -> None:
    next(w for w in controls(panel) if getattr(w, "description", "") == description).click()


def to_the_end(panel: Any) -> int:
    """Click a stepper from one end to the other, and return the number of clicks."""
    slider = next(w for w in controls(panel) if type(w).__name__ == "IntSlider")
    button = "Back" if slider.value else "Next"
    for _ in range(slider.max):
        click(panel, button)
    return slider.max


def choose_trees(panel: Any) -> int:
    """Merge the leaves of the example in pairs, and return the number of clicks."""
    names = ["M (1)", "V (1)", "E (1)", "␣ (1)", "P (2)", "R (2)", "S (4)", "I (5)"]
    for name in names:
        click(panel, name)
    return len(names)


def play_dice(panel: Any) -> int:
    """Play three games, and return the number of throws and true answers."""

    def says(words: str) -> bool:
        return any(words in str(getattr(w, "value", "")) for w in controls(panel))

    clicks = 3
    for _ in range(3):
        click(panel, "Throw")
        while not says("I pay you"):
            click(panel, "Yes")
            if says("Look at your dice again"):
                click(panel, "No")
            clicks += 1
    return clicks


def play_tictactoe(panel: Any) -> int:
    """Lose a game of tic-tac-toe, and return the number of moves."""
    squares = [w for w in controls(panel) if (getattr(w, "tooltip", "") or "").startswith("Square")]
    for square in (0, 1, 3):
        squares[square].click()
    return 3


def measure() -> dict[str, float]:
    """Milliseconds a step."""
    plays: dict[str, Callable[[Any], int]] = {"merge_stepper": to_the_end}
    plays |= {name: to_the_end for name in widgets.__all__ if name.endswith("_stepper")}
    plays |= {"tree_builder": choose_trees, "dice_table": play_dice}
    plays |= {"tictactoe_board": play_tictactoe}
    to_the_end(widgets.merge_stepper("warm up"))
    times = {}
    for name, play in plays.items():
        panel = widgets.dice_table(seed=1) if name == "dice_table" else getattr(widgets, name)()
        start = time.process_time()
        clicks = play(panel)
        times[name] = 1000 * (time.process_time() - start) / clicks
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rounds", type=int, default=5)
    rounds = [measure() for _ in range(parser.parse_args().rounds)]
    times = {name: median(each[name] for each in rounds) for name in rounds[0]}
    print("| Widget | One click | Ratio to `merge_stepper` |\n|---|--:|--:|")
    for name, step in times.items():
        print(f"| `{name}` | {step:.1f} ms | {step / times['merge_stepper']:.2f} |")


if __name__ == "__main__":
    main()
