"""A widget for playing tic-tac-toe against minimax."""

from collections.abc import Iterator
from functools import partial

from ipywidgets import Checkbox, Dropdown, GridBox

from huffkit.games import tictactoe
from huffkit.games.tictactoe import Board, Square
from huffkit.plots import style
from huffkit.plots.game_graph import signed
from huffkit.plots.game_tree import draw_board, draw_game_tree
from huffkit.plots.widgets import parts
from huffkit.plots.widgets.panel import Frame, Panel

EXAMPLE = "X...O...X"
TINTS = {"X": style.PALE_BLUE, "O": style.ORANGE}
EXAMPLE_MOVES = [0, 1, 3]  # of X, in the game that a deck shows; the last one loses
SQUARE_NAMES = [
    *("top left", "top", "top right"),
    *("left", "centre", "right"),
    *("bottom left", "bottom", "bottom right"),
]
SIDE = "90px"
BLANK = "\N{NO-BREAK SPACE}"  # a button does not redraw for an empty description


def tictactoe_board() -> Panel:
    """A board to click on, with the value of each move on request, and Undo."""
    board = tictactoe.EMPTY
    earlier: list[Board] = []  # the board before each of the user's moves
    status = parts.Line()

    def show(_: object = None) -> None:
        values = tictactoe.move_values(board)
        for square, button in enumerate(squares):
            button.description = board[square].replace(".", BLANK)
            if hints.value and square in values:
                button.description = f"{values[square]:+}" if values[square] else "0"
            parts.set_class(button, "large", square not in values)
            parts.tint(button, TINTS.get(board[square]))
        parts.dim(undo, not earlier)
        status.say(_status(board, hints.value))

    def reply() -> None:
        """Make the computer's move, if it is its turn, and show the board."""
        nonlocal board
        if tictactoe.legal_moves(board) and tictactoe.to_move(board) != side.value:
            board = tictactoe.play(board, tictactoe.best_move(board))
        show()

    def take(square: Square) -> None:
        """Make the user's move, if it is legal."""
        nonlocal board
        if square in tictactoe.legal_moves(board):
            earlier.append(board)
            board = tictactoe.play(board, square)
            reply()

    def take_back() -> None:
        """Undo the user's last move, and the computer's reply."""
        nonlocal board
        if earlier:
            board = earlier.pop()
            show()

    def start(_: object = None) -> None:
        nonlocal board
        board = tictactoe.EMPTY
        earlier.clear()
        reply()

    squares = [parts.button("", partial(take, n), width=SIDE, height=SIDE) for n in range(9)]
    for square, button in enumerate(squares):
        button.tooltip = f"Square {square}: {SQUARE_NAMES[square]}"
    side = Dropdown(description="You play", options=["X", "O"], layout={"width": "170px"})
    hints = Checkbox(description="Show each move's value", indent=False)
    undo = parts.button("Undo", take_back)
    side.observe(start, "value")
    hints.observe(show, "value")
    start()

    controls = parts.wrapping_row(parts.button("New game", start), undo, side, hints)
    grid = GridBox(squares, layout={"grid_template_columns": "repeat(3, max-content)"})
    alt = "A widget for playing tic-tac-toe, here with the value of each of O's six moves."
    poster = partial(draw_game_tree, EXAMPLE, depth=1)
    return Panel(controls, grid, status, poster=poster, alt=alt, frames=_frames)


def _status(board: Board, hints: bool) -> str:
    """Say whose move it is, or how the game ended."""
    if tictactoe.legal_moves(board):
        key = " High values are good for X, low for O, and 0 is a draw." if hints else ""
        return f"Your move, {tictactoe.to_move(board)}.{key}"
    winner = tictactoe.winner(board)
    return f"{winner} wins." if winner else "It is a draw."


def _frames() -> Iterator[Frame]:
    """One game against minimax. Each frame shows a position, with the value of every move."""
    board, moves_of_x = tictactoe.EMPTY, iter(EXAMPLE_MOVES)
    while values := tictactoe.move_values(board):
        player = tictactoe.to_move(board)
        square = next(moves_of_x) if player == "X" else tictactoe.best_move(board)
        quality = "a best move" if values[square] == tictactoe.value(board) else "a mistake"
        move = f"{player} takes the {SQUARE_NAMES[square]} square"
        picture = draw_game_tree(board, style.fixed_axes(8, 3.4), depth=1)
        yield Frame(picture, f"{move}. That is worth {signed(values[square])}: {quality}.")
        board = tictactoe.play(board, square)
    picture = draw_board(board, style.fixed_axes(8, 3.4), title="Game over")
    yield Frame(picture, _status(board, hints=False))
