"""`huffkit interview`: three questions for each student on their own code, and a key.

sheets.py     the way in: runs each student's files from the record, and writes the pages
questions.py  in the grader's worker: chooses a call of a function that passed, and asks about it
trace.py      watches that call, statement by statement
audit.py      runs it again, to see that it can be followed by hand from the sheet alone
notation.py   writes a value in full, as the sheet and the key show it
"""
