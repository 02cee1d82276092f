"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

import heapq
from collections import Counter
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import product
from math import prod

from huffkit.games import dice, questions


def every_throw(dice, weigh=prod):
    weights = Counter()
    for throw in product(*(die.items() for die in dice)):
        weights[sum(face for face, _ in throw)] += weigh(weight for _, weight in throw)
    return weights


def first_die_and_the_rest(dice):
    rest = first_die_and_the_rest(dice[1:]) if dice[1:] else {0: 1}
    sums = {face + total for face in dice[0] for total in rest}
    return {s: sum(w * rest.get(s - face, 0) for face, w in dice[0].items()) for s in sums}


def fills_the_gaps(dice):
    weights = every_throw(dice)
    return {total: weights[total] for total in range(min(weights), max(weights) + 1)}


def depths(plan, depth=0):
    if isinstance(plan, int):
        return {plan: depth}
    return depths(plan[1], depth + 1) | depths(plan[2], depth + 1)


def asked(plan, weights, cutoff=100):
    return sum(weights[total] * min(depth, cutoff) for total, depth in depths(plan).items())


def by_depths(plan, weights, fee, payback):
    return fee - payback * Fraction(asked(plan, weights), sum(weights.values()))


def sum_by_sum(plan, weights, fee, payback):
    throws = sum(weights.values())
    return sum(Fraction(weights[s], throws) * (fee - payback * d) for s, d in depths(plan).items())


def sums_in(plan):
    return set(depths(plan))


def ask(if_no, if_yes):
    return sums_in(if_yes), if_no, if_yes


def heavier_is_no_in_lists(weights):
    forest = [(weight, total) for total, weight in weights.items()]
    while len(forest) > 1:
        forest.sort(key=lambda entry: -entry[0])
        (one, if_yes), (other, if_no) = forest.pop(), forest.pop()
        forest.append((one + other, [sorted(sums_in(if_yes)), if_no, if_yes]))
    return forest[0][1]


def with_a_heap(weights, tie_breaker=repr):
    heap = sorted((weight, tie_breaker(total), total) for total, weight in weights.items())
    while len(heap) > 1:
        (one, _, if_no), (other, _, if_yes) = heapq.heappop(heap), heapq.heappop(heap)
        plan = ask(if_no, if_yes)
        heapq.heappush(heap, (one + other, tie_breaker(plan), plan))
    return heap[0][2]


def branches_swapped(plan):
    if isinstance(plan, int):
        return plan
    return plan[0], branches_swapped(plan[2]), branches_swapped(plan[1])


def most_even_cut(weights, order=sorted):
    def plan(run):
        if len(run) == 1:
            return run[0]
        sizes = [weights[total] for total in run]
        at = min(range(1, len(run)), key=lambda at: abs(sum(sizes[:at]) - sum(sizes[at:])))
        return ask(plan(run[:at]), plan(run[at:]))

    return plan(order(weights))


def every_cut(weights, order=sorted, remember=cache):
    """It asks "less than?"."""

    @remember
    def best(run):
        if len(run) == 1:
            return 0, run[0]
        pairs = [(best(run[:at]), best(run[at:])) for at in range(1, len(run))]
        low, high = min(reversed(pairs), key=lambda pair: pair[0][0] + pair[1][0])
        return sum(map(weights.get, run)) + low[0] + high[0], ask(high[1], low[1])

    return best(tuple(order(weights)))[1]


def from_short_runs_to_long(weights):
    sums = sorted(weights)
    table = {(i, i): (0, total) for i, total in enumerate(sums)}
    for span in range(1, len(sums)):
        for i in range(len(sums) - span):
            j = i + span
            for k in range(i, j):
                cost = table[i, k][0] + table[k + 1, j][0]
                cost += sum(weights[total] for total in sums[i : j + 1])
                if (i, j) not in table or cost < table[i, j][0]:
                    above = range(sums[k] + 1, 1000)
                    table[i, j] = cost, (above, table[i, k][1], table[k + 1, j][1])
    return table[0, len(sums) - 1][1]


def plan_of(node):
    if node.isLeaf():
        return min(node.getSymbols())
    return ask(plan_of(node.getLeftChild()), plan_of(node.getRightChild()))


def counting_up(weights, cutoff, key=lambda run, used: (run, used), order=sorted):
    memo = {}

    def fewest(run, used):
        if len(run) == 1 or used == cutoff:
            return 0
        if key(run, used) not in memo:
            costs = []
            for at in range(1, len(run)):
                costs.append(fewest(run[:at], used + 1) + fewest(run[at:], used + 1))
            memo[key(run, used)] = sum(weights[total] for total in run) + min(costs)
        return memo[key(run, used)]

    return fewest(tuple(order(weights)), 0)


def without_a_memo(weights, cutoff):
    def fewest(run, left):
        if len(run) == 1 or left == 0:
            return 0
        cuts = range(1, len(run))
        return sum(run) + min(fewest(run[:i], left - 1) + fewest(run[i:], left - 1) for i in cuts)

    return fewest([weights[total] for total in sorted(weights)], cutoff)


def question_by_question(weights, cutoff):
    sizes = [weights[total] for total in sorted(weights)]
    runs = [(i, j) for j in range(len(sizes) + 1) for i in range(j)]
    costs = dict.fromkeys(runs, 0)
    for _ in range(cutoff):
        before = dict(costs)
        for i, j in runs:
            if cuts := [before[i, k] + before[k, j] for k in range(i + 1, j)]:
                costs[i, j] = sum(sizes[i:j]) + min(cuts)
    return costs[0, len(sizes)]


RIGHT = {
    "sum_weights": [every_throw, first_die_and_the_rest],
    "expected_profit": [by_depths, sum_by_sum],
    "best_plan": [heavier_is_no_in_lists, with_a_heap],
    "best_ordered_plan": [every_cut, from_short_runs_to_long],
    "fewest_questions": [counting_up, question_by_question],
}

WRONG = {
    "sum_weights": [
        lambda dice: Counter(map(sum, product(*dice))),
        partial(every_throw, weigh=sum),
        lambda dice: every_throw([dice[0]] * len(dice)),
        fills_the_gaps,
    ],
    "expected_profit": [
        lambda *deal: float(by_depths(*deal)),
        lambda *deal: Fraction(float(by_depths(*deal))),
        lambda *deal: -by_depths(*deal),
        lambda plan, weights, *money: by_depths(plan, dict.fromkeys(weights, 1), *money),
        lambda plan, weights, fee, payback: by_depths(plan, weights, fee - payback, payback),
    ],
    "best_plan": [
        lambda weights: most_even_cut(weights, lambda sums: sorted(sums, key=sums.get)),
        lambda weights: reduce(ask, sorted(weights, key=weights.get)),
        lambda weights: branches_swapped(with_a_heap(weights)),
        partial(with_a_heap, tie_breaker=lambda plan: 0),
    ],
    "best_ordered_plan": [
        most_even_cut,
        with_a_heap,
        partial(every_cut, order=list),
        partial(every_cut, remember=lambda function: function),
    ],
    "fewest_questions": [
        lambda weights, cutoff: asked(every_cut(weights), weights, cutoff),
        lambda weights, cutoff: counting_up(weights, cutoff + 1),
        partial(counting_up, key=lambda run, used: run),
        partial(counting_up, order=list),
        without_a_memo,
    ],
}

BORROWED = {
    "sum_weights": [lambda given: dice.sum_frequencies(len(given), len(given[0]))],
    "expected_profit": [lambda *deal: dice.DiceGame().operator().expected_profit()],
    "best_plan": [lambda w: plan_of(questions.best_greater_than_tree(w).getRoot())],
    "best_ordered_plan": [lambda w: plan_of(questions.best_greater_than_tree(w).getRoot())],
}
