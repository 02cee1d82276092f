"""Show the practice page below a notebook's cell."""

from html import escape

from huffkit.course.checking.examples import is_being_marked
from huffkit.course.course_file import require_in
from huffkit.errors import HuffkitError

WIDGET = "application/vnd.jupyter.widget-view+json"
WITHOUT_KERNEL = "Run this cell in the notebook, or open the practice page of the course."


def practice(*topics: int | str) -> None:
    """Show questions to work by hand, which mark themselves. They earn no points.

    A topic is a lecture's number, or a question's name. With none, you get the whole course.
    """
    if is_being_marked():
        return  # nobody would see the page, and it takes longer than the marking
    # These load here, so that a grader pays nothing for a notebook that imports this function.
    from IPython.display import display
    from ipywidgets import HTML

    from huffkit.course.exam.bank import built_in_bank
    from huffkit.course.quiz.page import kinds_on, practice_page

    bank = built_in_bank()
    for topic in topics:
        if isinstance(topic, str):
            require_in(bank, topic, "question")
        elif not any(topic == entry.lecture for entry in bank.values()):
            raise HuffkitError(f"there is no practice on lecture {topic!r}")
    entries = [each for each in bank.values() if each.name in topics or each.lecture in topics]
    page = escape(practice_page(entries or kinds_on()))
    style = "display: block; width: 100%; height: 36em; border: 0"
    # A widget's content is not saved with the notebook, which so stays small.
    widget = HTML(f'<iframe title="Practice" style="{style}" srcdoc="{page}"></iframe>')
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    display({WIDGET: view, "text/plain": WITHOUT_KERNEL}, raw=True)
