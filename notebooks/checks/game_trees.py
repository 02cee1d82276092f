"""The checks of assignment 10: minimax, alpha-beta pruning, symmetry and transposition tables.

A *tree* is a score, or a list of trees. Max moves at the root, and the players take turns.
"""

from functools import partial, reduce
from itertools import combinations
from math import ceil, inf, isqrt
from numbers import Integral
from operator import xor
from random import Random
from typing import Any, TypeAlias

from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    expect,
    picture_game,
    require,
    require_type,
)
from huffkit.course.values import same_kind, shown
from huffkit.games import minimax, tictactoe

Tree: TypeAlias = Any
Piles: TypeAlias = tuple[int, ...]

assignment = Assignment("game_trees")


def some_tree(rng: Random, depth: int, scores: range, uneven: bool = False) -> Tree:
    """A random game tree. If `uneven`, leaves may be at any depth and a node may have one move."""
    if depth == 0:
        return rng.choice(scores)
    moves = range(rng.randint(1 if uneven else 2, 3))
    depths = [depth - 1 if not uneven or rng.randint(0, 3) else 0 for _ in moves]
    return [some_tree(rng, below, scores, uneven) for below in depths]


# Only the last check of a part has scores outside this range. So an answer that uses 0 or 10 in
# place of infinity fails that check alone, and gets the hint about it.
SMALL_SCORES = range(1, 10)
LARGE_SCORES = range(-5000, 5000, 100)
ANY_SCORE = (
    "scores here can be negative or in the thousands, so start a maximum at -inf and a minimum at "
    "inf. A leaf can be at any depth, and the whole tree can be one score."
)


def shallow_tree(rng: Random) -> Tree:
    return some_tree(rng, 2, SMALL_SCORES)


def deep_tree(rng: Random) -> Tree:
    return some_tree(rng, rng.randint(3, 4), SMALL_SCORES)


def uneven_tree(rng: Random) -> Tree:
    return some_tree(rng, rng.randint(2, 4), LARGE_SCORES, uneven=True)


def minimax_value(tree: Tree, maxing: bool = True) -> int:
    if isinstance(tree, Integral):
        return int(tree)
    return (max if maxing else min)(minimax_value(child, not maxing) for child in tree)


def require_best(tree: Tree, move: int, maxing: bool, what: str) -> None:
    """Fail unless this is a best move at the root, for Max if `maxing` and otherwise for Min."""
    got, best = minimax_value(tree[move], not maxing), minimax_value(tree, maxing)
    player, aim = ("Max", "highest") if maxing else ("Min", "lowest")
    expected = f"{what}. {player} wants the {aim} value, which here is {best}"
    found = f"your move for {player} in {shown(tree)} has the value {got}"
    require(got == best, expected, found, at=[tree])


# best_line

line_part = assignment.part("best_line", 15)


def require_perfect_play(best_line: Answer, tree: Tree) -> None:
    """Fail unless the answer's moves lead to a leaf, and each is a best move."""
    line = best_line(tree)
    require_type(isinstance(line, list | tuple), "a list of moves")
    picture_game(tree)
    hint = (
        "return only the moves, in order from the root to a leaf: one index for each list on the "
        "way. A tree that is one score has no moves."
    )
    for turn, move in enumerate(line):
        require(isinstance(tree, list), f"the moves to stop at the leaf {tree}", hint=hint)
        expected, found = f"an index from 0 to {len(tree) - 1}", f"one move is {shown(move)}"
        require(move in range(len(tree)), expected, found, at=[tree], hint=hint)
        require_best(tree, move, turn % 2 == 0, "a best move at each turn")
        tree = tree[move]
    expected, found = "moves that go on to a leaf", f"its moves stop at {shown(tree)}"
    hint = (
        "a move is missing. Each list on the way needs one, and one of its children is always the "
        "best. If you keep a best value so far, start it at -inf for Max and at inf for Min."
    )
    require(not isinstance(tree, list), expected, found, at=[tree], hint=hint)


@line_part.check(
    Hint(
        "Max moves first, and wants the highest score. Then Min moves, and wants the lowest. List "
        "Max's move first.",
        method="The value of a child of the root is the lowest score in it. Max takes the child "
        "with the highest value, and Min takes the lowest score in that child.",
    ),
    edges=[[[3, 5], [2, 9]], [[5, 3], [4, 7]], [[5, 3], [5, 7]]],
    draw=shallow_tree,
)
def plays_two_moves(best_line: Answer, tree: Tree) -> None:
    require_perfect_play(best_line, tree)


@line_part.check(
    "the players take turns at every level: Max, Min, Max, and so on. The value of a child is its "
    "minimax value, with the other player to move.",
    edges=[
        [[[7, 8], [4, 8]], [[4, 2, 2], [9, 9, 5]]],
        [[[2, 3, 2], [6, 4]], [[1, 9], [1, 2], [3, 9]]],
        [[[1, 1], [1, 1]], [[1, 2], [1, 1]]],
    ],
    draw=deep_tree,
)
def takes_turns(best_line: Answer, tree: Tree) -> None:
    require_perfect_play(best_line, tree)


@line_part.check(
    ANY_SCORE,
    edges=[7, [-2000, [-1500]], [[20, 15], [40, 30]], [[4000, 3000], 2000], [[-1900, 4800], -600]],
    draw=uneven_tree,
)
def plays_any_shape(best_line: Answer, tree: Tree) -> None:
    require_perfect_play(best_line, tree)


# leaves_seen

seen_part = assignment.part("leaves_seen", 25, forbidden=[minimax])


def tree_and_leaves(
    rng: Random, depth: int, scores: range, uneven: bool = False
) -> tuple[Tree, list[int]]:
    """A random tree, and the scores of the leaves that alpha-beta looks at.

    The tree grows from left to right. A new leaf will be looked at exactly if the most that Max is
    sure of, from the moves to its left, is below the least that Min is sure of.
    """
    seen: list[int] = []

    def grow(depth: int, maxing: bool, for_max: list[float], for_min: list[float]) -> Tree:
        if depth == 0:
            score = rng.choice(scores)
            if max(for_max) < min(for_min):
                seen.append(score)
            return score
        children = []
        for _ in range(rng.randint(1 if uneven else 2, 3)):
            below = depth - 1 if not uneven or rng.randint(0, 3) else 0
            children.append(grow(below, not maxing, for_max.copy(), for_min.copy()))
            (for_max if maxing else for_min).append(minimax_value(children[-1], not maxing))
        return children

    return grow(depth, True, [-inf], [inf]), seen


@seen_part.check(
    Hint(
        "list the leaves in the order in which you look at them. Skip the remaining children of a "
        "node as soon as alpha >= beta, which includes alpha == beta.",
        method="After each child, Max raises alpha to its value if that is higher, and Min lowers "
        "beta to its value if that is lower.",
    ),
    edges=[
        ([[3, 5], [2, 9]], [3, 5, 2]),
        ([[3, 5], [4, 6], [2, 9]], [3, 5, 4, 6, 2]),
        ([[3, 5], [3, 9]], [3, 5, 3]),
    ],
    draw=lambda rng: tree_and_leaves(rng, 2, SMALL_SCORES),
)
def cuts_near(leaves_seen: Answer, tree: Tree, wanted: list[int]) -> None:
    expect(leaves_seen(tree), wanted)


@seen_part.check(
    Hint(
        "this tree is deep. A bound from the root can cut off a leaf far below it.",
        method="Pass both alpha and beta down to every child. Both Max and Min stop as soon as "
        "alpha >= beta.",
    ),
    edges=[
        ([5, [[[2, 7], 8], 9]], [5, 2, 8, 9]),
        ([[4, [6, 1]]], [4, 6]),
        ([[[4, 3], [4, 7]]], [4, 3, 4]),
    ],
    draw=lambda rng: tree_and_leaves(rng, rng.randint(3, 4), SMALL_SCORES),
)
def cuts_deep(leaves_seen: Answer, tree: Tree, wanted: list[int]) -> None:
    expect(leaves_seen(tree), wanted)


@seen_part.check(
    "scores can be equal. Both Max and Min stop when alpha equals beta, too, and a score is "
    "listed once for each leaf that you look at.",
    edges=[([[3, 5], [3, 9]], [3, 5, 3]), ([[4, [4, 1]]], [4, 4])],
    draw=lambda rng: tree_and_leaves(rng, rng.randint(2, 3), range(1, 4)),
)
def cuts_at_ties(leaves_seen: Answer, tree: Tree, wanted: list[int]) -> None:
    expect(leaves_seen(tree), wanted)


@seen_part.check(
    f"{ANY_SCORE} Alpha starts at -inf, and beta at inf.",
    edges=[
        (7, [7]),
        ([[-2000, -3000], 4000, 1], [-2000, -3000, 4000, 1]),
        ([4500, [-3800, 600]], [4500, -3800]),
        ([900, [900, 1600]], [900, 900]),
        ([50, [[[20, 70], 80], 90]], [50, 20, 80, 90]),
    ],
    draw=lambda rng: tree_and_leaves(rng, rng.randint(2, 4), LARGE_SCORES, uneven=True),
)
def prunes_any_shape(leaves_seen: Answer, tree: Tree, wanted: list[int]) -> None:
    expect(leaves_seen(tree), wanted)


# best_first


def line_of_best_moves(tree: Tree, maxing: bool = True) -> list[int]:
    """Follow `minimax_value` down the tree. It stands in for the student's `best_line`."""
    if isinstance(tree, Integral):
        return []
    move = [minimax_value(child, not maxing) for child in tree].index(minimax_value(tree, maxing))
    return [move, *line_of_best_moves(tree[move], not maxing)]


order_part = assignment.part("best_first", 15, stand_ins={"best_line": line_of_best_moves})


def unordered(tree: Tree) -> str:
    """A text that is the same for two trees exactly if they differ only in the order of moves."""
    if isinstance(tree, list | tuple):
        return f"[{', '.join(sorted(map(unordered, tree)))}]"
    return str(tree)


def require_best_first(tree: Tree, maxing: bool) -> None:
    if not isinstance(tree, Integral):
        require_best(tree, 0, maxing, "a best move first in every list")
        for child in tree:
            require_best_first(child, not maxing)


def require_reordered(best_first: Answer, tree: Tree) -> None:
    got = best_first(tree)
    require_type(same_kind(got, tree), "a tree")
    picture_game(got)
    require(
        unordered(got) == unordered(tree),
        "the same tree, with only the order changed",
        hint="each list of the result must hold the same children as before, each exactly once, "
        "and nothing else. That includes children of equal value.",
    )
    require_best_first(got, maxing=True)


@order_part.check(
    "at the root, Max's best move is the list whose lowest score is highest. Inside each list, "
    "Min's best move is the lowest score. Reorder both levels.",
    edges=[[[9, 2], [5, 3]], [[1, 1], [8, 6]]],
    draw=shallow_tree,
)
def orders_two_levels(best_first: Answer, tree: Tree) -> None:
    require_reordered(best_first, tree)


@order_part.check(
    "reorder every list at every depth, by the minimax values of its children. Max and Min take "
    "turns, and Min's best move has the lowest value.",
    edges=[[[[2, 8], [4, 2, 6]], [[6, 9, 5], [9, 7]]], [[[[9, 1], [5, 4]], [[3, 2], [2, 1]]]]],
    draw=deep_tree,
)
def orders_every_level(best_first: Answer, tree: Tree) -> None:
    require_reordered(best_first, tree)


@order_part.check(
    ANY_SCORE,
    edges=[
        7,
        [1, [1, 2], 1],
        [-2000, [-1500]],
        [[2000, 1500], [4000, 3000]],
        [[[-1600, 3500], [-2100]]],
        [[[-50]], -50],
        [-49, [-50, 0]],
    ],
    draw=uneven_tree,
)
def orders_any_shape(best_first: Answer, tree: Tree) -> None:
    require_reordered(best_first, tree)


# distinct_moves

moves_part = assignment.part("distinct_moves", 20, forbidden=[tictactoe.canonical, minimax])


def images(board: str) -> list[str]:
    """The four rotations, and then their reflections."""
    n, turns = isqrt(len(board)), [board]
    for _ in range(3):
        turns.append("".join(turns[-1][column::n][::-1] for column in range(n)))
    return turns + ["".join(turn[column::n] for column in range(n)) for turn in turns]


def in_images(board: str) -> list[str]:
    """For `by_hand`: the eight boards that are equivalent to this one."""
    return [f"the rotations are {images(board)[:4]}", f"their reflections are {images(board)[4:]}"]


def board_like(rng: Random, n: int, image: int) -> tuple[str, str]:
    """A board that is the same as one of its `images`, and a mark to play."""
    twins = images("".join(map(chr, range(n * n))))[image]
    board = ["."] * (n * n)
    for _ in range(rng.randint(1, n)):
        square, mark = rng.randrange(n * n), rng.choice("XO")
        for _ in range(4):
            board[square], square = mark, ord(twins[square])
    return "".join(board), rng.choice("XO")


def board_with_a_rotation(rng: Random) -> tuple[str, str]:
    return board_like(rng, rng.randint(3, 4), rng.randint(1, 2))


def board_with_a_reflection(rng: Random) -> tuple[str, str]:
    return board_like(rng, 3, rng.randint(4, 7))


def any_board(rng: Random) -> tuple[str, str]:
    return board_like(rng, rng.randint(2, 5), rng.randint(0, 7))


EQUIVALENT = Hint(
    "these two boards are the boards after the moves. The second is a rotation or a reflection of "
    "the first, so the moves are equivalent.",
    method="For each move, make the board after it, its four rotations, and their four "
    "reflections. Keep the move only if none of these eight came from an earlier move.",
)


def require_one_of_each(distinct_moves: Answer, board: str, mark: str) -> None:
    """Fail unless each move is equivalent to exactly one of the moves that the answer gives."""
    got = distinct_moves(board, mark)
    require_type(isinstance(got, list | tuple | set), "a list of squares")
    blanks = [square for square, held in enumerate(board) if held == "."]
    require(
        all(square in blanks for square in got),
        f"only blank squares, which are {shown(blanks)}",
        hint="return the numbers of squares that hold '.', counted from 0, and not boards.",
    )
    after = {square: board[:square] + mark + board[square + 1 :] for square in blanks}
    alike = {square: images(after[square]) for square in got}
    for one, other in combinations(got, 2):
        if after[other] in alike[one]:
            by_hand(partial(in_images, after[one]))
            found = f"the moves {one} and {other} give {after[one]!r} and {after[other]!r}"
            require(False, "only one of these two moves", found, hint=EQUIVALENT)
    for square in blanks:
        covered = any(after[square] in boards for boards in alike.values())
        require(covered, f"the move {square} too, or one that is equivalent to it")


@moves_part.check(
    "two moves are equivalent if the board after one is a rotation or a reflection of the board "
    "after the other. Keep one move of each such group. The board is not always 3 by 3.",
    edges=[(".........", "X"), ("..X...X..", "X"), (".....OO..OO.....", "O")],
    draw=board_with_a_rotation,
)
def knows_rotations(distinct_moves: Answer, board: str, mark: str) -> None:
    require_one_of_each(distinct_moves, board, mark)


@moves_part.check(
    Hint(
        "a board can be reflected in either middle line and in either diagonal.",
        method="Reflecting each of the four rotations gives all of these.",
    ),
    edges=[("X........", "O"), (".X.......", "O"), ("..X...X..", "X")],
    draw=board_with_a_reflection,
)
def knows_reflections(distinct_moves: Answer, board: str, mark: str) -> None:
    require_one_of_each(distinct_moves, board, mark)


@moves_part.check(
    "find n from the length of the board. Compare the boards after each move, with `mark` on the "
    "square, under all four rotations and their reflections.",
    edges=[
        (".", "X"),
        ("XOOX", "X"),
        (".X.....X........", "X"),
        (".X.....X........", "O"),
        ("..O.", "X"),
    ],
    draw=any_board,
)
def takes_any_size(distinct_moves: Answer, board: str, mark: str) -> None:
    require_one_of_each(distinct_moves, board, mark)


# game_length

stones_part = assignment.part("game_length", 25, stand_ins={"best_line": line_of_best_moves})


WIN = 100  # the score of a game that Max wins is WIN minus its length


def after_moves(piles: Piles) -> list[Piles]:
    """The piles that each move leaves."""
    return [
        (*piles[:at], pile - take, *piles[at + 1 :])
        for at, pile in enumerate(piles)
        for take in range(1, min(pile, 3) + 1)
    ]


def whole_tree(piles: Piles, played: int = 0) -> Tree:
    """The game as a tree of every order of moves. It is too large unless the piles are small."""
    if not any(piles):
        return WIN - played if played % 2 else played - WIN
    return [whole_tree(rest, played + 1) for rest in after_moves(piles)]


def one_pile(rng: Random) -> Piles:
    return (rng.randint(1, 10),)


def small_piles(rng: Random) -> Piles:
    return rng.randint(0, 3), rng.randint(0, 3), rng.randint(0, 1)


def tall_piles(rng: Random) -> Piles:
    return rng.randint(15, 24), rng.randint(15, 24)


def many_piles(rng: Random) -> Piles:
    return tuple(rng.randint(4, 5) for _ in range(7))


def expect_length(game_length: Answer, piles: Piles) -> None:
    """Compare with minimax on the whole tree."""

    def length(piles: Piles) -> int:
        return WIN - abs(minimax_value(whole_tree(piles)))

    by_hand(lambda: (f"a move to {rest} gives 1 + {length(rest)}" for rest in after_moves(piles)))
    expect(game_length(piles), length(piles))


KNOWN_LENGTHS: dict[Piles, int] = {(24, 24): 24, (17, 22): 21, (5, 4, 5, 5, 4, 5, 5): 19}


def require_right_winner(game_length: Answer, piles: Piles) -> None:
    """For a large game, test the exact length if it is known, and otherwise only who wins.

    By the Sprague-Grundy theorem, the player to move loses exactly if the exclusive or of the
    piles, each taken modulo 4, is 0.
    """
    got = game_length(piles)
    if piles in KNOWN_LENGTHS:
        expect(got, KNOWN_LENGTHS[piles])
    require_type(same_kind(got, 1), "a number of moves")
    least, most = sum(ceil(pile / 3) for pile in piles), sum(piles)
    if reduce(xor, (pile % 4 for pile in piles)):
        parity, why = 1, "an odd length, because the first player wins"
    else:
        parity, why = 0, "an even length, because the first player loses"
    require(got % 2 == parity, why)
    require(least <= got <= most, f"a length from {least} to {most}")


@stones_part.check(
    Hint(
        "a move takes 1, 2 or 3 stones. A player who can win chooses the shortest game, and a "
        "player who must lose chooses the longest.",
        method="With no stones, the length is 0. Otherwise each move gives 1 + the length of the "
        "rest. Choose the smallest odd result if there is one, and otherwise the largest.",
    ),
    edges=[(), (3,), (4,), (6,), (9,)],
    draw=one_pile,
    draws=10,
)
def plays_one_pile(game_length: Answer, piles: Piles) -> None:
    expect_length(game_length, piles)


@stones_part.check(
    Hint(
        "a move can take stones from any pile. If you store lengths, different positions need "
        "different keys: (1, 1, 0) is not (1, 0, 0), and not (0, 2, 0).",
        method="Try every move on every pile. An odd length is a win for the player to move, so "
        "choose the smallest odd length if there is one, and otherwise the largest length.",
    ),
    edges=[(0, 2), (2, 2), (3, 1), (5, 2)],
    draw=small_piles,
    steps=500_000,
)
def wins_soon_and_loses_late(game_length: Answer, piles: Piles) -> None:
    expect_length(game_length, piles)


@stones_part.check(
    Hint(
        "these piles are large. A stored length must depend only on the piles, not on the moves "
        "that led to them.",
        method="The rule is the same: choose the smallest odd length, or else the largest.",
    ),
    edges=[(24, 24), (17, 22)],
    draw=tall_piles,
    draws=2,
    steps=1_000_000,
    if_slow=Hint(
        "these piles are large, and many orders of moves lead to the same position.",
        method="Store each length in a transposition table (a dict, or `@cache`), and look it up "
        "before you search.",
    ),
)
def uses_a_table(game_length: Answer, piles: Piles) -> None:
    require_right_winner(game_length, piles)


@stones_part.check(
    Hint(
        "several piles here are equal, and each of them counts.",
        method="The key of a stored length may sort the piles, but it must keep all of them.",
    ),
    edges=[(5, 4, 5, 5, 4, 5, 5)],
    draw=many_piles,
    draws=2,
    steps=1_500_000,
    if_slow=Hint(
        "there are seven piles here. Many of their positions are really the same, because the "
        "order of the piles does not matter.",
        method="Sort the piles before every look-up in your transposition table, so that all "
        "orders share one entry.",
    ),
)
def uses_symmetry(game_length: Answer, piles: Piles) -> None:
    require_right_winner(game_length, piles)
