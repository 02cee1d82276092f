"""`huffkit exam`: printable papers, each with its own numbers, and a key for each.

papers.py     the way in: chooses the questions, draws each version, and writes the files
question.py   what the functions in a course's notebooks/questions/ return
pages.py      a paper or its key as HTML
"""

from huffkit.course.exam.question import Part, Question, Tree

__all__ = ["Part", "Question", "Tree"]
