"""Find the place of a fault, by looking for one small edit after which every check passes.

This needs no right answer to compare with, and what it says has been tested. The student is shown
the place and asked a question about it, but is not shown the edit.

function_text  a student's function as text, and an `Edit` of that text
line_edits     edits within a line: an operator, a name, a number, brackets
block_edits    edits of whole lines: indent, move, remove or add one
trial          runs a function with an edit in it, and leaves nothing behind
search         tries the edits, the likeliest first, for a few seconds
"""

from huffkit.course.checking.feedback.locate.function_text import Place
from huffkit.course.checking.feedback.locate.search import locate_fault

__all__ = ["Place", "locate_fault"]
