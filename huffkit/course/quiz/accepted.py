"""What each blank takes, and the ways to write a right value for an LMS, which compares texts."""

from fractions import Fraction
from itertools import permutations
from math import ceil, floor
from numbers import Real
from typing import Any

from huffkit.course.exam import Blank

MOST_IN_ANY_ORDER = 5  # an LMS is given every order of such a list, and six items have 720


def form_of(blank: Blank, value: Any) -> str:
    """The name of the rule by which a blank is marked. marking.js has one rule for each."""
    if blank.choices:
        return "choice"
    if isinstance(value, list):
        return "code" if blank.any_code else "set" if blank.any_order else "list"
    return "number" if isinstance(value, Real) else "text"


def written(value: Any) -> str:
    """A number or a text as it is typed."""
    return f"{value:.15g}" if isinstance(value, float) else str(value).replace("`", "")


def can_be_listed(blank: Blank, value: Any) -> bool:
    """Whether a blank has so few right answers that an LMS can be given them all."""
    form = form_of(blank, value)
    return form != "code" and (form != "set" or len(value) <= MOST_IN_ANY_ORDER)


def orders(blank: Blank, value: Any) -> list[list[str]]:
    """The items of a right value, in each order that is accepted."""
    items = list(map(written, value if isinstance(value, list) else [value]))
    return list(map(list, permutations(items))) if blank.any_order else [items]


def list_spellings(items: list[str]) -> list[str]:
    """The usual ways to type a list.

    >>> list_spellings(["A", "(1, 3)"])
    ['A, (1, 3)', 'A, (1,3)', 'A,(1, 3)', 'A,(1,3)', 'A (1, 3)', 'A (1,3)']
    """
    tight = [item.replace(" ", "") for item in items]
    return [gap.join(each) for gap in (", ", ",", " ") for each in (items, tight)]


def number_spellings(value: Any, within: float = 0) -> list[str]:
    """The usual ways to type a number. A long decimal may be rounded to three places or more.

    >>> number_spellings(Fraction(9, 4))[:9]
    ['9/4', '18/8', '36/16', '72/32', '144/64', '2.25', '2,25', '2.250', '2,250']
    """
    exact = Fraction(value).limit_denominator(10**6)
    texts = [] if within and exact.denominator > 1000 else [str(exact)]
    if texts and not isinstance(value, int):
        texts += [f"{exact.numerator * n}/{exact.denominator * n}" for n in (2, 4, 8, 16)]
    for places in range(1, 3 if isinstance(value, int) else 7):
        scale, margin = 10**places, Fraction(str(within)) if places <= 3 else 0
        if places >= 3:
            margin = max(margin, Fraction(1, 2 * scale))
        near = range(ceil((exact - margin) * scale), floor((exact + margin) * scale) + 1)
        for digits in sorted(near, key=lambda each: abs(each - exact * scale))[:50]:
            decimal = f"{digits / scale:.{places}f}"
            texts += [decimal, decimal.replace(".", ",")]
            texts += [decimal.replace("0.", ".")] if abs(digits) < scale else []
    return texts + [text.replace("-", "−") for text in texts if "-" in text]
