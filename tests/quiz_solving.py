"""Solve a question from its HTML alone, with the solvers of exam/test_keys.py."""

import re
from fractions import Fraction

from exam import test_keys

from huffkit.course.exam import Tree


def value_of(text):
    text = text.strip().replace("−", "-")
    if "," in text:
        return [int(item) for item in text.split(",")]
    return int(text) if text.isdecimal() else Fraction(text)


def given_in(soup):
    """The numbers that a question shows, in the form in which the solvers take them."""
    given = {}
    for tag in soup.select("table, p.given, svg"):
        if tag.name == "p":
            name, text = tag.get_text().split(": ")
            given[name] = f"`{text}`" if tag.code else value_of(text)
        elif tag.name == "svg" or tag.caption:
            texts = [each.text for each in tag.select("text, td") if each.text.isdecimal()]
            given["Game tree"] = Tree({f"{n:03}": text for n, text in enumerate(texts)})
        else:
            (_, *keys), *rows = ([c.text for c in row.select("th, td")] for row in tag.select("tr"))
            for name, *cells in rows:
                values = cells if name.startswith("Code") else map(value_of, cells)
                given[name] = dict(zip(keys, values, strict=True))
    return given


def right_answers(kind, soup):
    """For each part that is not in words, all its right answers."""
    parts = getattr(test_keys, kind)(given_in(soup))
    return [part for part in parts if part is not test_keys.IN_WORDS]


def texts_for(answer, labels):
    """What a student who has found this answer types in the boxes with these labels."""
    if isinstance(answer, str) and len(labels) == 2:  # an interval, or a match
        return re.findall(r"[\d.]+", answer)
    if not isinstance(answer, dict):
        return [typed(answer)]
    keys = {str(key): key for key in answer}
    named = [next((keys[k] for k in keys if f" {x}".endswith(f" {k}")), None) for x in labels]
    if len(labels) == 1:  # one box takes them all
        in_order = sorted(answer) if all(len(key) < 3 for key in keys) else answer
        return [typed([answer[key] for key in in_order])]
    return [typed(answer[key]) for key in (answer if None in named else named)]


def typed(value):
    if isinstance(value, list):
        return ", ".join(map(typed, value))
    if hasattr(value, "expected"):  # it was found with logarithms
        return f"{value.expected:.3f}"
    return f"{value + 0.0:g}" if isinstance(value, float) else str(value).strip("`")
