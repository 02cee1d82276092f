"""The marking desk: the record of marks, in a browser. docs/review.md is the manual.

    desk.py       the class as it stands, kept in step with the record and with grades.csv
    groups.py     students who fail a part in the same way
    files.py      a student's files, as text that is safe to show
    rubric.py     how rubric items move points that were typed
    actions.py    what each form does to the record
    pages.py      what each address shows, by way of templates/
    server.py     those two, as handlers of Jupyter Server

Every page is made here. static/desk.js only presses buttons for keys, sends forms, and shows the
page again.
"""
