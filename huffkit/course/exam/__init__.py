"""`huffkit exam`: printable papers, each with its own numbers, and a key for each.

papers.py     the way in: writes the files of an exam
bank.py       finds the course's questions, ours and the instructor's, and chooses among them
question.py   a question as plain data, with which an instructor writes one
fixed.py      reads a question from a Markdown file
versions.py   draws the numbers of each version
pages.py      a paper or its key as HTML
"""

from huffkit.course.exam.question import Blank, Markdown, Part, Question, Tree

__all__ = ["Blank", "Markdown", "Part", "Question", "Tree"]
