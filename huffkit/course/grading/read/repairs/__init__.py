"""Every change that the grader makes to a student's code, so that a slip costs only what it breaks.

A file's text is first changed by those in:

    text.py            merge conflicts, and cells that Colab's export has commented out

A cell is parsed with the repairs in:

    magics.py          IPython's syntax becomes Python
    syntax_errors.py   the function or statement that holds an error is cut out

The list of statements is then changed by those in:

    included.py        `%run other.ipynb` becomes the statements of that notebook
    text_cells.py      answers in Markdown cells, comments and strings
    statements.py      blank copies, lost or joined imports, and what would undo an answer

What can be known only once the code runs is left to:

    at_run_time.py     a name used too early, a missing package, a missing given module

docs/submissions.md has a table of them for instructors.
"""
