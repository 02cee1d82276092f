"""The checks of assignment 3, in which the student plans the operator's questions for any dice.

A *plan* is a sum, or a triple (yes_sums, if_no, if_yes). A student's plan is marked by playing it
against every sum, so any plan of the least cost passes, whatever it asks.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod
from numbers import Integral, Rational
from random import Random
from typing import Any, TypeAlias

from huffkit.course import (
    Answer,
    Assignment,
    Hint,
    by_hand,
    expect,
    picture_plan,
    require,
    require_type,
    tree_from_leaves,
)
from huffkit.course.values import same, same_kind, shown
from huffkit.games import dice, questions
from huffkit.text import counted
from huffkit.trees import HuffmanTree, walk
from huffkit.trees.node import symbol_of

Plan: TypeAlias = Any
Counts: TypeAlias = dict[int, int]  # the weights of a die's faces, or of the sums
Builder: TypeAlias = Callable[[Counts], HuffmanTree]  # the library's way to a best tree

assignment = Assignment("dice_game")

THREE_DICE = dice.sum_frequencies()
SCATTERED = {6: 7, -4: 10, 1: 7, 8: 11, 13: 5, 0: 12}
MANY = dict(enumerate([5, 17, 30, 10, 23, 32, 29, 32, 3, 37, 35, 41, 32, 4, 21, 40, 1, 9], start=1))


def some_sums(rng: Random, fewest: int = 2, most: int = 8, heaviest: int = 20) -> Counts:
    """Consecutive sums, in order."""
    low = rng.randint(1, 4)
    return {low + step: rng.randint(1, heaviest) for step in range(rng.randint(fewest, most))}


def scattered_sums(rng: Random, fewest: int = 2, most: int = 8) -> Counts:
    """Sums with gaps between them, in no order, and maybe zero or negative."""
    return {s: rng.randint(1, 20) for s in rng.sample(range(-5, 25), rng.randint(fewest, most))}


def tied_sums(rng: Random) -> Counts:
    return some_sums(rng, fewest=3, heaviest=2)


def many_sums(rng: Random) -> Counts:
    return some_sums(rng, fewest=16, most=18, heaviest=50)


def questions_for(plan: Plan, total: int, sums: set[int]) -> list[tuple[set[int], set[int]]]:
    """Play the plan for one sum, and fail unless it ends at that sum.

    The result has a pair for each question asked: the sums still possible for which the answer is
    no, and those for which it is yes.
    """
    heard: list[tuple[set[int], set[int]]] = []
    while not isinstance(plan, Integral):
        triple = isinstance(plan, tuple | list) and len(plan) == 3 and len(heard) < 1000
        require(
            triple and hasattr(plan[0], "__contains__"),
            "a plan",
            f"{shown(plan)} is neither a sum nor (yes_sums, if_no, if_yes)",
            hint="return only the plan. At every level, a plan is either one sum (an int, not a "
            "set or a tuple) or a triple of a set of sums and two smaller plans.",
        )
        yes = {s for s in sums if s in plan[0]}
        heard.append((sums - yes, yes))
        plan, sums = (plan[2], yes) if total in yes else (plan[1], sums - yes)
    require(
        plan == total,
        "a plan that finds every sum",
        f"for the sum {total} it announces {plan}",
        at=[plan],
        hint="in (yes_sums, if_no, if_yes), the plan for no comes before the plan for yes, and "
        "yes_sums holds all the sums of if_yes. Each plan ends in a sum, not its weight or index.",
    )
    return heard


def plan_from(answer: Answer, weights: Counts, best: Builder) -> Plan:
    """The student's plan for these weights. A failure draws it beside the tree from `best`."""
    plan = answer(weights)
    require_type(plan is not None, "a plan")
    picture_plan(plan, right=lambda: best(weights).getRoot())
    return plan


def question_counts(plan: Plan, weights: Counts) -> Counts:
    """The number of questions that the plan asks for each sum."""
    return {s: len(questions_for(plan, s, set(weights))) for s in weights}


def require_as_good(plan: Plan, weights: Counts, best: Builder) -> None:
    """Fail unless the plan costs no more than the tree from `best`."""
    counts, nodes = question_counts(plan, weights), walk(best(weights).getRoot())
    depths = {symbol_of(node): len(path) for path, node in nodes if node.isLeaf()}
    asked, least = (sum(each[s] * weights[s] for s in weights) for each in (counts, depths))
    by_hand(
        lambda: (
            f"the sum {s} has the weight {weight}. Questions in your plan: {counts[s]}. "
            f"In a best plan: {depths[s]}"
            for s, weight in weights.items()
        )
    )
    expected = f"a plan that asks {least} questions over all throws"
    require(asked == least, expected, f"it asks {asked} questions over all throws")


# sum_weights

sums_part = assignment.part("sum_weights", 15, forbidden=[dice.sum_frequencies])
BASE = 2**64  # larger than any weight


def fair_dice(rng: Random) -> list[Counts]:
    return [dict.fromkeys(range(1, rng.randint(2, 6) + 1), 1) for _ in range(rng.randint(1, 4))]


def loaded_dice(rng: Random) -> list[Counts]:
    return [{face: rng.randint(1, 5) for face in die} for die in fair_dice(rng)]


def dice_with_any_faces(rng: Random) -> list[Counts]:
    return [scattered_sums(rng, 1, 4) for _ in range(rng.randint(1, 3))]


def as_number(weights: Counts) -> int:
    """The weights as the digits of one number in the base BASE, with the lowest sum last."""
    return sum(round(weight) * BASE ** (s - min(weights)) for s, weight in weights.items())


def expect_sum_weights(sum_weights: Answer, dice: list[Counts]) -> None:
    """Fail unless the answer gives the right weight to each sum that the dice can throw.

    Write each die as a polynomial, with a term weight * x**face for each face. The product of these
    polynomials has the weights of the sums as its coefficients. We test that at x = BASE.
    """
    got, sums = sum_weights(dice), sorted(set(map(sum, product(*dice))))
    require_type(isinstance(got, Mapping), "a dict from sums to weights")
    require(
        set(got) == set(sums),
        f"the keys {shown(sums)}",
        hint="a throw takes one face from each die of the list, and the faces are the keys of the "
        "die. The result has a key for each sum that some throw gives, and no other key.",
    )
    require(
        all(same_kind(weight, 1) and weight % 1 == 0 for weight in got.values()),
        "weights that are whole numbers",
        hint="multiply and add the weights as they are. Do not turn them into probabilities.",
    )
    right = prod(map(as_number, dice))
    error = as_number(dict(got)) - right
    for total in sums:
        if error % BASE ** (total - sums[0] + 1):
            throws = [throw for throw in product(*dice) if sum(throw) == total]
            weight = right // BASE ** (total - sums[0]) % BASE
            expected = f"{weight}, the total weight of the throws {shown(throws)}"
            require(False, expected, f"the sum {total} has the weight {got[total]}")


@sums_part.check(
    "several throws can give the same sum, and the weight of that sum counts all of them. The "
    "weight of one throw is the product of its faces' weights, and a product starts from 1.",
    edges=[[{1: 1, 2: 1}, {1: 1, 2: 1, 3: 1}], [{1: 1, 2: 1}] * 3],
    draw=fair_dice,
)
def takes_fair_dice(sum_weights: Answer, dice: list[Counts]) -> None:
    expect_sum_weights(sum_weights, dice)


@sums_part.check(
    "to get the weight of a throw, multiply the weights of its faces. To get the weight of a sum, "
    "add the weights of all its throws.",
    edges=[[{1: 2, 2: 3}, {1: 5, 2: 7}], [{1: 1, 2: 3}]],
    draw=loaded_dice,
)
def takes_loaded_dice(sum_weights: Answer, dice: list[Counts]) -> None:
    expect_sum_weights(sum_weights, dice)


@sums_part.check(
    "faces can be negative, have gaps, and come in any order. Read each face and its weight from "
    "the die's dict.",
    edges=[[{0: 1, 10: 1}, {-1: 1, 1: 1}], [{7: 1}], [{8: 3, -2: 2}, {5: 4}]],
    draw=dice_with_any_faces,
)
def takes_any_faces(sum_weights: Answer, dice: list[Counts]) -> None:
    expect_sum_weights(sum_weights, dice)


# expected_profit

profit_part = assignment.part("expected_profit", 20, forbidden=[dice.Operator])

Game: TypeAlias = tuple[Plan, Counts, int, int, Fraction]  # ... fee, payback, average profit


def some_plan(rng: Random, weights: Counts, sums: list[int]) -> tuple[Plan, int]:
    """A plan with random questions for these sums, and the questions it asks over all throws."""
    if len(sums) == 1:
        return sums[0], 0
    yes = rng.sample(sums, rng.randint(1, len(sums) - 1))
    if_no, after_no = some_plan(rng, weights, [s for s in sums if s not in yes])
    if_yes, after_yes = some_plan(rng, weights, yes)
    return (set(yes), if_no, if_yes), sum(weights[s] for s in sums) + after_no + after_yes


def some_game(rng: Random, heaviest: int = 20) -> Game:
    """A plan, its weights, a fee, a payback, and the average profit that they give."""
    weights = some_sums(rng, most=6, heaviest=heaviest)
    plan, asked = some_plan(rng, weights, list(weights))
    fee, payback = rng.randint(1, 30), rng.randint(1, 9)
    return plan, weights, fee, payback, fee - Fraction(payback * asked, sum(weights.values()))


def game_with_equal_weights(rng: Random) -> Game:
    return some_game(rng, heaviest=1)


def expect_profit(expected_profit: Answer, game: Game) -> None:
    """Fail unless the profit is right, up to rounding. Only `is_exact` fails a rounded one."""
    plan, weights, fee, payback, wanted = game
    asked = question_counts(plan, weights)
    by_hand(
        lambda: [
            *(
                f"the sum {s} has the weight {weight}, and takes {counted(asked[s], 'question')}"
                for s, weight in weights.items()
            ),
            f"the total weight is {sum(weights.values())}",
        ]
    )
    got = expected_profit(plan, weights, fee, payback)
    require_type(same_kind(got, wanted), repr(wanted))
    require(same(got, float(wanted)), repr(wanted))


EXAMPLE_GAME = ({3}, ({4}, 2, 4), 3), {2: 1, 3: 4, 4: 2}, 8, 5, Fraction(6, 7)


@profit_part.check(
    Hint(
        "the profit for one game is fee - payback * (the average number of questions). Announcing "
        "the sum is not a question.",
        method="For each sum, follow the plan and count the triples that you pass. A yes leads to "
        "the last item of the triple.",
    ),
    edges=[
        (7, {7: 1}, 19, 5, Fraction(19)),
        (({2}, 1, 2), {1: 1, 2: 1}, 19, 5, Fraction(14)),
        (({3}, ({2}, 1, 2), 3), {1: 1, 2: 1, 3: 1}, 2, 3, Fraction(-3)),
    ],
    draw=game_with_equal_weights,
)
def counts_the_questions(
    expected_profit: Answer, plan: Plan, weights: Counts, fee: int, payback: int, wanted: Fraction
) -> None:
    expect_profit(expected_profit, (plan, weights, fee, payback, wanted))


@profit_part.check(
    "the sums can have different weights. Multiply the number of questions for each sum by its "
    "weight, and divide by the total weight.",
    edges=[EXAMPLE_GAME],
    draw=some_game,
)
def weighs_the_sums(
    expected_profit: Answer, plan: Plan, weights: Counts, fee: int, payback: int, wanted: Fraction
) -> None:
    expect_profit(expected_profit, (plan, weights, fee, payback, wanted))


@profit_part.check(
    "the result must be an exact Fraction. `a / b` gives a rounded float, even inside "
    "Fraction(...), so write `Fraction(a, b)`.",
    edges=[EXAMPLE_GAME],
    draw=some_game,
)
def is_exact(
    expected_profit: Answer, plan: Plan, weights: Counts, fee: int, payback: int, wanted: Fraction
) -> None:
    got = expected_profit(plan, weights, fee, payback)
    require(isinstance(got, Rational) and got == wanted, f"exactly {wanted!r}")


# best_plan


def library_profit(plan: Plan, weights: Counts, fee: int, payback: int) -> Any:
    """The profit by the library's `Operator`. It stands in for the student's `expected_profit`."""
    leaves, waiting = dict[str, Any](), [("", plan)]
    for path, step in waiting:
        if isinstance(step, Integral):
            leaves[path] = step, weights.get(int(step), 0)
        else:
            waiting += [(path + "0", step[1]), (path + "1", step[2])]
    game = dice.DiceGame()
    game.weights, game.fee, game.payback = dict(leaves.values()), Fraction(fee), Fraction(payback)
    return dice.Operator(game, HuffmanTree(tree_from_leaves(leaves))).expected_profit()


best_part = assignment.part(
    "best_plan",
    20,
    forbidden=[questions.best_greater_than_tree],
    stand_ins={"expected_profit": library_profit},
)


@best_part.check(
    Hint(
        "the plan must end at the right sum, whichever sum is thrown.",
        method="Merge two plans into the triple (the sums of the second, the first, the second), "
        "until one plan is left.",
    ),
    edges=[{7: 1}, {1: 1, 2: 3}, SCATTERED, {1: 1, 2: 1, 3: 2}],
    draw=scattered_sums,
)
def finds_every_sum(best_plan: Answer, weights: Counts) -> None:
    question_counts(plan_from(best_plan, weights, HuffmanTree.fromFreqMap), weights)


def require_optimal(best_plan: Answer, weights: Counts) -> None:
    plan = plan_from(best_plan, weights, HuffmanTree.fromFreqMap)
    require_as_good(plan, weights, HuffmanTree.fromFreqMap)


@best_part.check(
    Hint(
        "this plan finds every sum, but another plan asks fewer questions.",
        method="Use Huffman's algorithm: always merge the two plans of least total weight, new "
        "ones included.",
    ),
    edges=[{1: 15, 2: 7, 3: 6, 4: 6, 5: 5}, THREE_DICE, {19: 7, -1: 6, 7: 1}],
    draw=scattered_sums,
)
def asks_the_fewest(best_plan: Answer, weights: Counts) -> None:
    require_optimal(best_plan, weights)


@best_part.check(
    Hint(
        "weights can be equal, and the plan must still have the least cost.",
        method="Any of the equal plans may go first, but each merge must take two plans of least "
        "weight.",
    ),
    edges=[{1: 1, 2: 1, 3: 2}, {2: 1, 3: 1, 4: 1, 5: 1}],
    draw=tied_sums,
)
def handles_ties(best_plan: Answer, weights: Counts) -> None:
    require_optimal(best_plan, weights)


@best_part.check(
    Hint(
        "there are 16 or more sums here, and the plan must still have the least cost.",
        method="Always merge the two plans of least weight.",
    ),
    edges=[MANY],
    draw=many_sums,
    draws=3,
)
def takes_many_sums(best_plan: Answer, weights: Counts) -> None:
    require_optimal(best_plan, weights)


# best_ordered_plan

ordered_part = assignment.part(
    "best_ordered_plan",
    25,
    forbidden=[questions.best_greater_than_tree],
    stand_ins={"expected_profit": library_profit},
)


def ordered_plan(best_ordered_plan: Answer, weights: Counts) -> Plan:
    """The student's plan. Fails unless each question separates lower sums from higher ones."""
    plan = plan_from(best_ordered_plan, weights, questions.best_greater_than_tree)
    for total in weights:
        for no, yes in questions_for(plan, total, set(weights)):
            require(
                not no or not yes or max(no) < min(yes) or max(yes) < min(no),
                "each question to separate lower sums from higher ones",
                f"one question separates {shown(yes)} from {shown(no)}",
                at=sorted(yes),
                hint="each question cuts the sums into a lower and a higher range. That order is "
                "by the sums themselves, not by their weights or their places in the dict.",
            )
    return plan


@ordered_part.check(
    "each question must cut the sorted sums that are still possible into a lower and a higher "
    "range.",
    edges=[{7: 1}, {1: 1, 2: 9, 3: 1}],
    draw=some_sums,
    steps=500_000,
)
def keeps_the_order(best_ordered_plan: Answer, weights: Counts) -> None:
    ordered_plan(best_ordered_plan, weights)


def require_best_in_order(best_ordered_plan: Answer, weights: Counts) -> None:
    plan = ordered_plan(best_ordered_plan, weights)
    require_as_good(plan, weights, questions.best_greater_than_tree)


@ordered_part.check(
    Hint(
        "another order of questions costs less. The most even cut is not always the best.",
        method="Try every cut of a range, and keep the cheapest. A cut costs the total weight of "
        "the range, plus the least costs of its two sides.",
    ),
    edges=[
        {1: 3, 2: 1, 3: 1, 4: 3},
        {4: 10, 5: 17, 6: 8},
        {1: 1, 2: 1, 3: 1, 4: 1},
        {1: 1, 2: 1, 3: 2, 4: 1},
    ],
    draw=some_sums,
    steps=500_000,
)
def tries_every_cut(best_ordered_plan: Answer, weights: Counts) -> None:
    require_best_in_order(best_ordered_plan, weights)


@ordered_part.check(
    Hint(
        "the sums can have gaps, and come in any order.",
        method="Sort them first, and then try every cut of the sorted list.",
    ),
    edges=[{10: 1, 0: 5, -3: 1}, {6: 7, -4: 10, 1: 7, 8: 11, 13: 5}],
    draw=scattered_sums,
    steps=500_000,
)
def takes_any_sums(best_ordered_plan: Answer, weights: Counts) -> None:
    require_best_in_order(best_ordered_plan, weights)


@ordered_part.check(
    Hint(
        "there are 16 or more sums here, and the plan must still have the least cost.",
        method="Try every cut of each range, and store the best plan of each range under a key "
        "that belongs to that range alone.",
    ),
    edges=[THREE_DICE, MANY],
    draw=many_sums,
    draws=1,
    steps=500_000,
    if_slow=Hint(
        "there are 16 or more sums here, which is too many for plain recursion.",
        method="The same ranges of sums come up many times. Solve each range once, store the "
        "result in a dict or with `@cache`, and look it up after that.",
    ),
)
def remembers_ranges(best_ordered_plan: Answer, weights: Counts) -> None:
    require_best_in_order(best_ordered_plan, weights)


# fewest_questions


def library_plan(weights: Counts) -> Plan:
    """The library's best tree, as a plan. It stands in for the student's `best_ordered_plan`."""
    plans: dict[str, Plan] = {}
    for path, node in reversed(list(walk(questions.best_greater_than_tree(weights).getRoot()))):
        if (yes := node.getRightChild()) is None:
            plans[path] = symbol_of(node)
        else:
            plans[path] = set(yes.getSymbols()), plans[path + "0"], plans[path + "1"]
    return plans[""]


cutoff_part = assignment.part(
    "fewest_questions",
    20,
    stand_ins={"expected_profit": library_profit, "best_ordered_plan": library_plan},
)


@cache
def all_depths(leaves: int) -> list[tuple[int, ...]]:
    """For every binary tree with this many leaves, the depths of its leaves from left to right."""
    if leaves == 1:
        return [(0,)]
    return [
        tuple(depth + 1 for depth in left + right)
        for size in range(1, leaves)
        for left, right in product(all_depths(size), all_depths(leaves - size))
    ]


def late_cutoff(rng: Random) -> tuple[Counts, int]:
    weights = some_sums(rng, most=6)
    return weights, len(weights) + rng.randint(0, 2)


def early_cutoff(rng: Random) -> tuple[Counts, int]:
    return some_sums(rng, fewest=4), rng.randint(1, 3)


def scattered_cutoff(rng: Random) -> tuple[Counts, int]:
    return scattered_sums(rng, fewest=4), rng.randint(2, 4)


# Weights in the order of their sums, a cut-off, and the fewest questions.
SOLVED = [
    (list(THREE_DICE.values()), 5, 758),
    ([1] * 18, 7, 76),
    ([9, 2, 31, 4, 4, 17, 50, 1, 8, 23, 3, 12, 40, 6, 5, 28, 2], 4, 811),
    ([7, 44, 3, 3, 19, 1, 26, 10, 2, 37, 15, 5, 1, 48, 9, 21, 4, 13], 6, 1027),
]


def large_problem(rng: Random) -> tuple[Counts, int, int]:
    """One of SOLVED, shifted, scaled and perhaps reversed, with its answer scaled to match."""
    weights, cutoff, fewest = rng.choice(SOLVED)
    scale, lowest, direction = rng.randint(1, 9), rng.randint(1, 4), rng.choice([1, -1])
    scaled = [scale * weight for weight in weights[::direction]]
    return dict(enumerate(scaled, lowest)), cutoff, scale * fewest


def expect_fewest(fewest_questions: Answer, weights: Counts, cutoff: int) -> None:
    """Compare with the cheapest of all trees. With 18 sums there would be over 100 million."""
    got, in_order = fewest_questions(weights, cutoff), [weights[s] for s in sorted(weights)]
    least, best = min(
        (sum(w * min(depth, cutoff) for w, depth in zip(in_order, depths, strict=True)), depths)
        for depths in all_depths(len(weights))
    )
    by_hand(
        lambda: (
            f"the sum {s} has the weight {weights[s]}. In a best plan it takes "
            f"{counted(min(depth, cutoff), 'question')}"
            for s, depth in zip(sorted(weights), best, strict=True)
        )
    )
    expect(got, least)


@cutoff_part.check(
    Hint(
        "this cut-off is never reached, so the result is the cost of the best plan of part 4.",
        method="A single sum costs 0. A longer range costs its total weight, plus the two sides "
        "of its cheapest cut.",
    ),
    edges=[({7: 4}, 3), ({1: 2, 2: 3}, 5), ({1: 1, 2: 1, 3: 2}, 3), ({1: 1, 2: 1, 3: 1, 4: 1}, 4)],
    draw=late_cutoff,
    draws=10,
    steps=500_000,
)
def ignores_a_late_cutoff(fewest_questions: Answer, weights: Counts, cutoff: int) -> None:
    expect_fewest(fewest_questions, weights, cutoff)


@cutoff_part.check(
    Hint(
        "after `cutoff` questions the operator stops, at no further cost. So the best cut depends "
        "on how many questions are left.",
        method="Pass the number of questions left down the recursion, and put it in the key of "
        "any stored result. With 0 questions left, a range costs 0.",
    ),
    edges=[
        ({1: 1, 2: 1, 3: 1}, 1),
        ({1: 5, 2: 4, 3: 4, 4: 4}, 2),
        ({4: 19, 5: 9, 6: 17, 7: 4, 8: 12}, 3),
    ],
    draw=early_cutoff,
    steps=500_000,
)
def obeys_an_early_cutoff(fewest_questions: Answer, weights: Counts, cutoff: int) -> None:
    expect_fewest(fewest_questions, weights, cutoff)


@cutoff_part.check(
    "the sums can have gaps, and come in any order. Sort by the sums, not by the weights, before "
    "you cut.",
    edges=[
        ({7: 18, 8: 2, 14: 16, 11: 17}, 2),
        ({11: 10, 4: 16, -5: 12, 5: 3, 1: 14}, 3),
        ({0: 1, 2: 2, 1: 1, -5: 1}, 2),
    ],
    draw=scattered_cutoff,
    steps=500_000,
)
def sorts_the_sums(fewest_questions: Answer, weights: Counts, cutoff: int) -> None:
    expect_fewest(fewest_questions, weights, cutoff)


@cutoff_part.check(
    Hint(
        "there are 16 or more sums here. The same range can come up with different numbers of "
        "questions left.",
        method="Store each result under a key that holds both the range and the number of "
        "questions left.",
    ),
    edges=[(dict(enumerate(weights, 3)), cutoff, fewest) for weights, cutoff, fewest in SOLVED[:3]],
    draw=large_problem,
    draws=1,
    steps=1_000_000,
    if_slow=Hint(
        "there are 16 or more sums here, which is too many for plain recursion.",
        method="The same problems come up many times. Store each result, in a dict or with "
        "@cache, under its range and the number of questions left.",
    ),
)
def remembers_answers(fewest_questions: Answer, weights: Counts, cutoff: int, wanted: int) -> None:
    expect(fewest_questions(weights, cutoff), wanted)


# These are set only if the course says `written = true`. Students can read the rubrics.
assignment.written(
    "why_not_even_cuts",
    10,
    rubric={
        "Gives the friend's plan and its cost": 2,
        "Gives a cheaper plan of allowed questions, and its cost": 3,
        "Explains why one plan for each range is enough": 4,
        "Says how the first question is chosen": 1,
    },
)
assignment.written(
    "why_the_fee_is_safe",
    10,
    rubric={
        "Connects the number of questions with a result about codes, and states that result": 4,
        "Decides the fee 3, with a reason": 2,
        "Decides the fee 4, with a reason": 2,
        "Decides the fee 5, with a reason": 2,
    },
)
