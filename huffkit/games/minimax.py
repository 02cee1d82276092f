"""Minimax on tic-tac-toe, three ways to save work, and a count of the work that is left.

>>> search("X...O....")
SearchResult(value=0, visited=7332, worked_out=7332)
>>> search("X...O....", alpha_beta=True, memo=True, symmetry=True).value
0
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from huffkit.games import tictactoe
from huffkit.games.tictactoe import EMPTY, Board, Square

__all__ = ["SearchResult", "search"]

Moves: TypeAlias = tuple[Square, ...]  # the moves from the root to a node

INFINITY = 10  # larger than any score, so it serves as the first alpha and beta


class Rules(NamedTuple):
    """What a search must know about a position. X wants a high score, and O a low one."""

    children: Callable[[Any], dict[int, Any]]
    score: Callable[[Any], int]
    to_move: Callable[[Any], str]


# The rules are asked about the same few thousand boards again and again. Keeping their answers
# makes each visit quicker, and changes no count.
_children, _canonical = cache(tictactoe.children), cache(tictactoe.canonical)
TICTACTOE = Rules(_children, cache(tictactoe.score), cache(tictactoe.to_move))


class SearchResult(NamedTuple):
    """A board's value, and how many nodes the search needed."""

    value: int
    visited: int  # the nodes that the search reached, including the root
    worked_out: int  # those that the transposition table could not answer


def search(
    board: Board = EMPTY,
    *,
    alpha_beta: bool = False,
    memo: bool = False,
    symmetry: bool = False,
    on_visit: Callable[[Moves], object] | None = None,
) -> SearchResult:
    """Find a board's value by minimax, trying squares from 0 to 8. No option changes the value.

    - `alpha_beta` skips the remaining moves of a node once a player higher up is sure to avoid it.
    - `memo` keeps a transposition table: what is known about each board already searched. It
      helps because different orders of moves lead to the same board.
    - `symmetry` skips a move whose board is a rotation or reflection of an earlier move's. With
      `memo`, all such boards share one entry too.

    `on_visit` is called with the moves that lead to each node visited.
    """
    tictactoe.require_board(board)
    run = Search(alpha_beta, memo, symmetry, on_visit)
    value = run.visit(board, (), -INFINITY, INFINITY)
    return SearchResult(value, run.visited, run.worked_out)


@dataclass
class Search:
    """One search: its options, its counters and its transposition table, `bounds`.

    Higher in the tree, X can already get at least `alpha`, and O can hold X to at most `beta`. A
    result strictly between them is the true value. A result at or below `alpha` is only an upper
    bound on the value, and one at or above `beta` is only a lower bound. So the table holds a
    lower and an upper bound for each board. Storing a bound as the value would give wrong answers.
    """

    alpha_beta: bool
    memo: bool
    symmetry: bool
    on_visit: Callable[[Moves], object] | None
    rules: Rules = TICTACTOE  # `memo` and `symmetry` work with no others
    visited: int = 0
    worked_out: int = 0
    bounds: dict[Board, tuple[int, int]] = field(default_factory=dict)

    def visit(self, board: Board, moves: Moves, alpha: int, beta: int) -> int:
        """Count a visit to the board, and return its value or a bound on it."""
        self.visited += 1
        if self.on_visit:
            self.on_visit(moves)
        if self.memo:
            return self.look_up(board, moves, alpha, beta)
        return self.expand(board, moves, alpha, beta)

    def look_up(self, board: Board, moves: Moves, alpha: int, beta: int) -> int:
        """Answer from the table if its bounds are enough. If not, search and update the table."""
        key = _canonical(board) if self.symmetry else board
        lower, upper = self.bounds.get(key, (-INFINITY, INFINITY))
        if lower == upper or lower >= beta:
            return lower
        if upper <= alpha:
            return upper
        result = self.expand(board, moves, alpha, beta)
        exact = not _children(board)  # the score of a finished game is its true value
        self.bounds[key] = (
            result if exact or result > alpha else lower,
            result if exact or result < beta else upper,
        )
        return result

    def expand(self, board: Board, moves: Moves, alpha: int, beta: int) -> int:
        """Visit the board's children, and return the best result for the player to move."""
        self.worked_out += 1
        children = _distinct_children(board) if self.symmetry else self.rules.children(board)
        if not children:
            return self.rules.score(board)
        x_to_move = self.rules.to_move(board) == "X"
        results = []
        for square, child in children.items():
            result = self.visit(child, (*moves, square), alpha, beta)
            results.append(result)
            if self.alpha_beta:
                if x_to_move:
                    alpha = max(alpha, result)
                else:
                    beta = min(beta, result)
                if alpha >= beta:  # a cut-off: the other player will not allow this board
                    break
        return max(results) if x_to_move else min(results)


@cache
def _distinct_children(board: Board) -> dict[Square, Board]:
    """Return the children, without those that are a rotation or reflection of an earlier one."""
    firsts: dict[Board, tuple[Square, Board]] = {}
    for square, child in _children(board).items():
        firsts.setdefault(_canonical(child), (square, child))
    return dict(firsts.values())
