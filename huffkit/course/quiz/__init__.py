"""Questions that mark themselves: the practice page, and quizzes for an LMS.

files.py        the way in for `huffkit quiz`: writes the page and the two LMS files
in_notebook.py  the way in for `huffkit.practice`: shows the page in a notebook
accepted.py     what each blank takes, and the ways to write a right value
page.py         the practice page; templates/marking.js marks what is typed there
lms.py          Moodle's XML and Canvas's QTI
"""
