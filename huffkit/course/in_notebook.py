"""What an assignment's notebook uses: `check` and `in_parts`."""

import os
import sys
from importlib import import_module
from types import FunctionType

from huffkit.course.checking.assignment import Namespace, WrittenPart
from huffkit.course.checking.catalogue import load_assignment
from huffkit.course.checking.examples import being_graded, is_being_marked, let_run_all_pass_answers
from huffkit.course.checking.feedback import card
from huffkit.course.checking.feedback.stale import follow_cells, stale_warning
from huffkit.course.checking.feedback.unwritten import RUN_THE_CELL, syntax_error_in
from huffkit.course.checking.marking import MarkedPart, mark_part
from huffkit.course.checking.written import find_answer, state_of
from huffkit.course.saved_notebook import compare_with_file, this_notebook
from huffkit.errors import HuffkitError

follow_cells()
let_run_all_pass_answers()


class Points(float):
    """The points earned: a float for nbgrader, which is shown to people as "5 of 10 points"."""

    out_of: float = 0
    has_warning = False

    def __str__(self) -> str:
        return f"{self:g} of {self.out_of:g} points"

    def _repr_markdown_(self) -> str:
        return f"**{self}**" + (", but read the warning above" if self.has_warning else "")

    def show_as_result(self) -> None:
        """Send the points as the cell's result, whatever IPython has been set to show.

        The test cells of every nbgrader folder that was released call this, so keep its name.
        """
        hook = import_module("IPython").get_ipython().displayhook
        hook.start_displayhook()
        hook.write_output_prompt()
        hook.write_format_data({"text/plain": repr(self), "text/markdown": f"**{self}**"}, {})
        hook.finish_displayhook()


class _NoPoints(Points):
    """What `check` returns for a written part. A notebook shows nothing for it, not even a 0."""

    def _ipython_display_(self) -> None:
        pass


class _CannotCheck(HuffkitError):
    """A mistake in the call of `check` itself, such as the name of a part that does not exist."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback."""
        return [f"Cannot check: {self}"]


def check(assignment: str, part: str | None = None, *, seed: int | None = None) -> Points:
    """Check your answer to one part of an assignment, or to all of it, and show the feedback.

    These are the very checks that grade you. The grader only draws other inputs, from another
    `seed`; try some yourself. The default is the variable HUFFKIT_SEED, or else 0.

    A check of the whole assignment also gives the saved notebook to the grader, and says what
    that earns. The value returned is always for the code that has been run.
    """
    if being_graded.get():
        return Points()
    try:
        return _check(assignment, part, sys._getframe(1).f_globals, seed)
    except HuffkitError as error:
        raise _CannotCheck(error) from error.__cause__


def _check(assignment: str, part: str | None, namespace: Namespace, seed: int | None) -> Points:
    """Mark the parts in the caller's namespace, and show the feedback for each."""
    if not (isinstance(assignment, str | os.PathLike) and isinstance(part, str | None)):
        raise HuffkitError('check takes names, in quotes: check("ASSIGNMENT", "PART")')
    found, results, code_run = load_assignment(assignment), [], []
    written = [each for each in found.written_parts if part in (None, each.name)]
    if any(each.name == part for each in found.turned_off):
        print(f"{part}: your course does not set this question.")
        return _NoPoints()
    if part and written:
        _show_written(found.name, written, namespace)
        return _NoPoints()
    for each in found.parts if part is None else [found[part]]:
        marked = mark_part(each, namespace, chosen_seed(seed))
        _show(marked)
        if part is not None and marked.result["status"] == "not attempted":
            if error := syntax_error_in(each.answer, namespace):
                card.show(f"  {error}")
            elif marked.feedback.headline == "not attempted":
                card.show(f"  {RUN_THE_CELL}")
        results.append(marked.result)
        code_run += marked.code_run
    points = Points(round(sum(result["points"] for result in results), 2))
    points.out_of = sum(result["max_points"] for result in results)
    if part is None:
        _show_written(found.name, written, namespace)
        by_hand = sum(each.points for each in written)
        print(f"Total: {points}" + (f". A person gives up to {by_hand:g} more." if written else ""))
    warning = stale_warning(code_run)
    if part is None and points and card.is_notebook() and not is_being_marked():
        comparison = compare_with_file(found, results, namespace, chosen_seed(seed))
        if comparison.note:
            card.show(comparison.note)
        if comparison.is_marked:  # the grader's own word settles it
            warning = comparison.warning
    if warning:
        points.has_warning = True
        card.show(f"Warning: {warning}", card.warning_card(warning))
    return points


def _show_written(assignment: str, parts: list[WrittenPart], namespace: Namespace) -> None:
    """Say whether each is answered. A kernel cannot see text cells, so the saved file is read."""
    for part in parts:
        try:
            notebook = this_notebook(namespace, otherwise=f"{assignment}.ipynb")
        except HuffkitError:
            state = "this notebook's file cannot be read from here, so check your answer yourself"
        else:
            answer = find_answer(notebook.cells, part.name)
            state = f"{state_of(answer)} (in {notebook.description})"
        card.show(f"{part.name}: {state}.\n  A person marks it, out of {part.points:g}.")


def _show(marked: MarkedPart) -> None:
    """Show one part's feedback."""
    result, feedback = marked.result, marked.feedback
    html = ""
    if result["status"] in ("failed", "borrowed") and card.is_notebook():
        html = card.failure_card(result["part"], result["points"], result["max_points"], feedback)
    feedback.paste.keep_inputs()
    card.show(f"{result['part']}: {feedback.text()}", html)


def chosen_seed(seed: int | None = None) -> int:
    """This seed, or else HUFFKIT_SEED, or else 0."""
    text = os.environ.get("HUFFKIT_SEED") or "0"
    try:
        return int(text) if seed is None else seed
    except ValueError:
        raise HuffkitError(f"HUFFKIT_SEED must be a whole number, not {text!r}") from None


def in_parts(new: type) -> type:
    """Write one class over several cells: each adds its methods to the class of the same name.

    The cells can be run in any order and any number of times. The latest version of a method wins.

    >>> @in_parts
    ... class Whale:
    ...     def name(self): return "Moby"
    >>> @in_parts
    ... class Whale:
    ...     def shout(self): return self.name().upper()
    >>> Whale().shout()
    'MOBY'
    """
    old = sys._getframe(1).f_globals.get(new.__name__)
    if not isinstance(old, type) or old.__module__ != new.__module__:  # never change an import
        return new
    for name, member in vars(new).items():
        if name not in ("__dict__", "__weakref__") and (name != "__doc__" or member):
            setattr(old, name, member)
        function = getattr(member, "__func__", member)
        if isinstance(function, FunctionType) and "__class__" in function.__code__.co_freevars:
            cell = (function.__closure__ or ())[function.__code__.co_freevars.index("__class__")]
            cell.cell_contents = old  # this is how super() knows its class
    return old
