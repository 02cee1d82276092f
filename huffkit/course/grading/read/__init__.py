"""Stage 2: turn a student's files into the programs to mark. None of their code is run here.

answers.py       the way in: which of the files answer the assignment
source.py        a file's bytes as cells of code
program.py       those cells as top-level statements
syntax.py        what a statement defines, imports and changes
newer_python.py  whether a newer Python would accept a line that this one does not
repairs/         every change that the grader makes to a student's code
"""
