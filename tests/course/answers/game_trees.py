"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

from functools import cache, partial
from math import inf, isqrt

from huffkit.games.tictactoe import canonical


def value(tree, sign=1):
    if isinstance(tree, int):
        return tree
    return sign * max(sign * value(child, -sign) for child in tree)


def best_leaf(tree, sign):
    return tree if isinstance(tree, int) else max(best_leaf(child, sign) for child in tree)


def walks_down(tree, judge=value, turn=-1):
    line, sign = [], 1
    while isinstance(tree, list):
        values = [sign * judge(child, -sign) for child in tree]
        line.append(values.index(max(values)))
        tree, sign = tree[line[-1]], sign * turn
    return line


def value_within_ten(tree, sign=1):
    """It starts its search for the best child at 10 or -10, not at infinity."""
    if isinstance(tree, int):
        return tree
    return sign * max(-10, *(sign * value_within_ten(child, -sign) for child in tree))


def last_of_equals(tree, sign=1):
    if isinstance(tree, int):
        return ()
    _, move = max((sign * value(child, -sign), move) for move, child in enumerate(tree))
    return move, *last_of_equals(tree[move], -sign)


def two_functions(tree, cut=lambda alpha, beta: alpha >= beta, start=inf, forget=False):
    seen = []

    def for_max(tree, alpha, beta):
        best, alpha = -start, -inf if forget else alpha
        for child in tree:
            best = max(best, look(child, for_min, max(alpha, best), beta))
            if cut(best, beta):
                break
        return best

    def for_min(tree, alpha, beta):
        best, beta = start, inf if forget else beta
        for child in tree:
            best = min(best, look(child, for_max, alpha, min(beta, best)))
            if cut(alpha, best):
                break
        return best

    def look(tree, player, alpha, beta):
        if isinstance(tree, list):
            return player(tree, alpha, beta)
        seen.append(tree)
        return tree

    look(tree, for_max, -start, start)
    return seen


def as_a_generator(tree, alpha=-inf, beta=inf, sign=1):
    if isinstance(tree, int):
        yield tree
        return sign * tree
    for child in tree:
        if alpha < beta:
            alpha = max(alpha, -(yield from as_a_generator(child, -beta, -alpha, -sign)))
    return alpha


def sorts_each_list(tree, sign=1, turn=-1, levels=100):
    if isinstance(tree, int) or not levels:
        return tree
    children = [sorts_each_list(child, sign * turn, turn, levels - 1) for child in tree]
    return sorted(children, key=lambda child: -sign * value(child, -sign))


def swaps_in_place(tree, sign=1):
    if isinstance(tree, list):
        best = [value(swaps_in_place(child, -sign), -sign) for child in tree].index(
            value(tree, sign)
        )
        tree[0], tree[best] = tree[best], tree[0]
    return tree


def one_move_a_value(tree, sign=1):
    if isinstance(tree, int):
        return tree
    moves = {-sign * value(child, -sign): one_move_a_value(child, -sign) for child in tree}
    return [moves[key] for key in sorted(moves)]


def by_coordinates(board, turns=4, mirrors=(False, True)):
    n = isqrt(len(board))
    marks = {divmod(square, n): held for square, held in enumerate(board)}
    for _ in range(turns):
        marks = {(column, n - 1 - row): held for (row, column), held in marks.items()}
        for mirror in mirrors:
            yield "".join(marks[place[::-1] if mirror else place] for place in sorted(marks))


def by_rows(board):
    n = isqrt(len(board))
    rows = [board[start : start + n] for start in range(0, len(board), n)]
    for grid in (rows, list(zip(*rows, strict=True))):
        for down in (1, -1):
            for across in (1, -1):
                yield "".join("".join(row[::across]) for row in grid[::down])


def last_of_each(board, mark, images=by_coordinates):
    seen, moves = set(), []
    for square in reversed(range(len(board))):
        after = board[:square] + mark + board[square + 1 :]
        if board[square] == "." and after not in seen:
            moves.append(square)
            seen.update(images(after))
    return moves


def by_the_parents_symmetry(board, mark):
    numbers = "".join(map(chr, range(len(board))))
    pairs = zip(by_rows(board), by_rows(numbers), strict=True)
    maps = [moved for image, moved in pairs if image == board]
    return {min(ord(moved[s]) for moved in maps) for s in range(len(board)) if board[s] == "."}


def winner_hurries(lengths):
    return min([n for n in lengths if n % 2] or [max(lengths)])


def stones(piles, key=sorted, remember=cache, choose=winner_hurries, takes=(1, 2, 3)):
    @remember
    def length(piles):
        lengths = []
        for at in range(len(piles)):
            for take in takes:
                if take <= piles[at]:
                    after = list(piles)
                    after[at] -= take
                    lengths.append(1 + length(tuple(key(after))))
        return choose(lengths) if lengths else 0

    return length(piles)


def by_scores(piles):
    """A quicker win scores higher, as in the lecture."""
    memo = {}

    def score(piles):
        piles = tuple(sorted(pile for pile in piles if pile))
        if piles not in memo:
            best = -1000
            for at, pile in enumerate(piles):
                for left in range(max(0, pile - 3), pile):
                    reply = score((*piles[:at], left, *piles[at + 1 :]))
                    best = max(best, -reply + (1 if reply > 0 else -1))
            memo[piles] = best
        return memo[piles]

    return 1000 - abs(score(piles))


RIGHT = {
    "best_line": [walks_down, last_of_equals],
    "leaves_seen": [two_functions, as_a_generator],
    "best_first": [sorts_each_list, swaps_in_place],
    "distinct_moves": [last_of_each, partial(last_of_each, images=by_rows)],
    "game_length": [stones, by_scores],
}

WRONG = {
    "best_line": [
        partial(walks_down, judge=best_leaf),
        partial(walks_down, turn=1),
        partial(walks_down, judge=value_within_ten),
        lambda tree: walks_down(tree)[:1],
        lambda tree: walks_down(tree)[::-1],
    ],
    "leaves_seen": [
        partial(two_functions, cut=lambda alpha, beta: False),
        partial(two_functions, cut=lambda alpha, beta: alpha > beta),
        partial(two_functions, start=1000),
        partial(two_functions, forget=True),
    ],
    "best_first": [
        partial(sorts_each_list, turn=1),
        partial(sorts_each_list, sign=-1),
        partial(sorts_each_list, levels=2),
        one_move_a_value,
    ],
    "distinct_moves": [
        partial(last_of_each, images=partial(by_coordinates, mirrors=[False])),
        partial(last_of_each, images=partial(by_coordinates, turns=2)),
        lambda board, mark: last_of_each(board[:9], mark),
        by_the_parents_symmetry,
        lambda board, mark: last_of_each(board, "X"),
    ],
    "game_length": [
        partial(stones, choose=min),
        partial(stones, choose=lambda lengths: min([n for n in lengths if n % 2] or lengths)),
        partial(stones, takes=(1, 2)),
        partial(stones, remember=lambda function: function),
        partial(stones, key=list),
    ],
}


def reads_the_stepper(tree):
    from huffkit.plots.widgets import alpha_beta_stepper

    said = [step.sentence.replace("−", "-") for step in alpha_beta_stepper(str(tree)).steps]
    return [int(words.split()[3][:-1]) for words in said if words.startswith("The leaf")]


BORROWED = {
    "leaves_seen": [reads_the_stepper],
    "distinct_moves": [partial(last_of_each, images=lambda board: [canonical(board)])],
}

HINTED = {
    "distinct_moves": [(partial(last_of_each, images=lambda board: []), "EQUIVALENT")],
    "best_line": [
        (partial(walks_down, judge=value_within_ten), "ANY_SCORE"),
        (partial(walks_down, turn=1), "plays_two_moves"),
    ],
    "leaves_seen": [(partial(two_functions, start=10), "prunes_any_shape")],
}
