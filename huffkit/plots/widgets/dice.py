"""A widget for playing the dice game against the operator."""

from collections.abc import Iterator
from html import escape
from itertools import accumulate
from random import Random

import networkx as nx
from ipywidgets import Dropdown
from matplotlib.axes import Axes

from huffkit.codes.arguments import require_instance
from huffkit.games.dice import STRATEGIES, DiceGame, Money, Operator, Round, money, seeded
from huffkit.plots import style
from huffkit.plots.graphs import light
from huffkit.plots.stage import Pen, Point, Size, Surface
from huffkit.plots.trees import collapse, tree_graph
from huffkit.plots.widgets import parts
from huffkit.plots.widgets.drawings import WIDTH, Tree
from huffkit.plots.widgets.panel import MAX_FRAMES, Frame, Panel, figure_of
from huffkit.text import counted

BATCH = 100  # games
MAX_DICE_DRAWN, MAX_LEAVES_DRAWN = 12, 20
PIPS = {1: "4", 2: "26", 3: "246", 4: "0268", 5: "02468", 6: "023568"}  # cells of a 3 by 3 grid


def dice_table(game: DiceGame | None = None, seed: int | None = None) -> Panel:
    """Throw the dice, answer the operator's questions down the tree, and watch your balance."""
    require_instance(game, DiceGame | None, "a DiceGame")
    rules, rng = game or DiceGame(), seeded(seed)
    operator = rules.operator()
    turn, faces = operator.new_round(), list[int]()  # no faces: no game is on
    gains: list[Money] = []
    hand, speech, sums, balance = (parts.Line() for _ in range(4))
    picture = parts.Picture()

    def update(words: str) -> None:
        """Show the operator's words and the balance, and fade the buttons that do nothing now."""
        speech.say(words)
        balance.say(_balance_text(gains))
        for button in (yes, no):
            parts.dim(button, not faces)
        for button in (one, many):
            parts.dim(button, bool(faces))

    def show_round(turn: Round) -> None:
        sums.say(_sums_left(turn))
        picture.show(_draw_round(turn))

    def poster() -> Axes:
        turn = operator.new_round()
        return figure_of(_draw_round(turn), _sums_left(turn))

    def advance() -> None:
        """Ask the next question, or pay out if the round is over."""
        if turn.over:
            faces.clear()
            gains.append(-turn.profit)
        update(_speech(turn))
        show_round(turn)

    def throw() -> None:
        nonlocal turn, faces
        if not faces:
            turn, faces = operator.new_round(rng), rules.throw(rng)
            hand.mark_up(_hand_html(faces, rules.sides))
            advance()

    def answer(said_yes: bool) -> None:
        if faces and said_yes == turn.true_answer(sum(faces)):
            turn.answer(said_yes)
            advance()
        elif faces:
            update(f"Look at your dice again. {_speech(turn)}")

    def play_many() -> None:
        if not faces:
            results = [-profit for profit in operator.simulate(BATCH, rng.getrandbits(32))]
            gains.extend(results)
            hand.say("")
            sums.say("")
            update(f"Those {BATCH} games came to {money(sum(results), '+')} for you.")
            picture.show(_Balance(gains, operator))

    def start(_: object = None) -> None:
        nonlocal operator
        operator = rules.operator(strategy.value)
        gains.clear()
        faces.clear()
        hand.say("")
        update(f"Pay {money(rules.fee)} and throw. I pay {money(rules.payback)} a question.")
        show_round(operator.new_round())

    one, many = parts.button("Throw", throw), parts.button(f"Play {BATCH} games", play_many)
    yes, no = parts.button("Yes", lambda: answer(True)), parts.button("No", lambda: answer(False))
    options = [(name, key) for key, name in STRATEGIES.items()]
    strategy = Dropdown(description="Operator", options=options, value="huffman")
    strategy.observe(start, "value")
    hand.layout.height = "52px"  # with or without dice, so that the picture stays still
    start()

    return Panel(
        parts.wrapping_row(one, yes, no, many, strategy),
        *(hand, speech, picture, sums, balance),
        poster=poster,
        alt="A widget for playing the dice game, here with the operator's tree of questions.",
        frames=lambda: _frames(operator, seeded(0 if seed is None else seed)),
    )


def _speech(turn: Round) -> str:
    return turn.outcome if turn.over else f"Question {len(turn.path) + 1}: {turn.question}"


def _balance_text(gains: list[Money]) -> str:
    return f"Your balance is {money(sum(gains), '+')} after {counted(len(gains), 'game')}"


def _hand_html(faces: list[int], sides: int) -> str:
    """The dice and their sum."""
    if len(faces) > MAX_DICE_DRAWN:
        return f"Your secret: the sum of {len(faces):,} dice = {sum(faces)}"
    return f"Your secret: {' '.join(_die_svg(face, sides) for face in faces)} = {sum(faces)}"


def _die_svg(face: int, sides: int) -> str:
    """One die: with pips if it has at most six sides, and otherwise with a number."""
    marks = f'<text x="22" y="29" font-size="19" text-anchor="middle">{face}</text>'
    if sides <= len(PIPS):
        cells = (divmod(int(cell), 3) for cell in PIPS[face])
        marks = "".join(f'<circle cx="{11 + 11 * x}" cy="{11 + 11 * y}" r="4"/>' for y, x in cells)
    return (
        f'<svg role="img" aria-label="{face}" width="44" height="44" fill="{style.INK}" '
        f'style="vertical-align:middle"><rect x="1" y="1" width="42" height="42" rx="8" '
        f'fill="white" stroke="{style.GREY}" stroke-width="2"/>{marks}</svg>'
    )


def _draw_round(turn: Round) -> Tree:
    """Draw the tree of questions. The answers so far are red, and what they rule out is grey."""
    path = [turn.path[:length] for length in range(len(turn.path) + 1)]
    whole = tree_graph(turn.tree)
    graph = collapse(whole, turn.cutoff, MAX_LEAVES_DRAWN, keep=path)
    for node, data in graph.nodes(data=True):
        data["note"] = ""
        if whole[node]:
            data["label"] = "?" if graph[node] else "…"
        if node not in path and not node.startswith(turn.path):
            data["look"] = "faint"
    nx.set_edge_attributes(graph, "", "label")  # they would make a deep tree much smaller
    light(graph, path)
    return Tree(graph)


def _sums_left(turn: Round) -> str:
    """Say how many sums the operator has not ruled out."""
    possible = len(turn.possible)
    if not turn.over:
        return f"{possible} sums are possible. No goes left, and yes goes right."
    return f"The sum is {turn.possible[0]}." if possible == 1 else f"{possible} sums are left."


class _Balance:
    """A chart of the player's balance after each game, beside what the player should expect."""

    size = Size(WIDTH, 240)

    def __init__(self, gains: list[Money], operator: Operator) -> None:
        self.balances = list(accumulate(map(float, gains), initial=0.0))
        self.expected = -operator.expected_profit() * len(gains)
        self.words = f"{_balance_text(gains)}, and {money(self.expected, '+')} was expected"

    def paint(self, surface: Surface, left: float, top: float, width: float) -> None:
        games, expected = len(self.balances) - 1, float(self.expected)
        low, high = min(*self.balances, expected), max(*self.balances, expected)

        def place(game: int, balance: float) -> Point:
            return left + 70 + 500 * game / games, top - 35 - 175 * (high - balance) / (
                high - low or 1
            )

        shown = [*range(0, games, games // 500 + 1), games]
        yours = [place(game, self.balances[game]) for game in shown]
        pens = {"yours": Pen(style.BLUE, 2.5), "expected": Pen(style.GREEN, 2, is_dotted=True)}
        surface.lines([[place(0, 0), place(games, 0)]], [Pen(style.PALE_GREY)])
        surface.lines([[place(0, high), place(0, low)]], [Pen(style.GREY)])
        surface.lines([yours, [place(0, 0), place(games, expected)]], list(pens.values()))
        for x, (name, pen) in zip((left + 220, left + 330), pens.items(), strict=True):
            surface.lines([[(x, top - 14), (x + 24, top - 14)]], [pen])
            surface.write(x + 30, top - 14, name, style.TEXT_SIZE, ha="left")
        surface.write(left + 4, top - 14, "balance", style.TEXT_SIZE, ha="left")
        for balance in (low, high):
            surface.write(left + 64, place(0, balance)[1], f"{balance:,.0f}", 12, ha="right")
        surface.write(left + 320, top - 228, f"games played, from 0 to {games:,}", style.TEXT_SIZE)


def _frames(operator: Operator, rng: Random) -> Iterator[Frame]:
    """One game, with a frame for each question and one for the outcome."""
    turn, faces = operator.new_round(), operator.game.throw(rng)
    hand = _hand_html(faces, operator.game.sides).replace(": ", ":<br>", 1)
    while not turn.over:
        if len(turn.path) < MAX_FRAMES - 1:
            yield Frame(_draw_round(turn), f"{escape(_speech(turn))}<br>{_sums_left(turn)}", hand)
        turn.answer(turn.true_answer(sum(faces)))
    yield Frame(_draw_round(turn), f"{escape(_speech(turn))}<br>{_sums_left(turn)}", hand)
