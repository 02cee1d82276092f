"""Stage 1: work out the students in a download, their attempts, and their files' own names.

download.py     the way in: sorts what the instructor gave into one `Submission` for each student
layouts.py      one reader for each LMS's way of naming files. A new LMS is added here
classes.py      decides whether a folder or zip holds a class, or one student's work
plain.py        the rule for that where no LMS has named the files
submissions.py  chooses each student's attempt, and the name for the `submission` column
students.py     the data that this stage hands on
handout.py      a quick look at whether a file holds answers. No code is parsed in this stage
uploads.py      lists the files in folders and zips
names.py        what Canvas, browsers and Jupyter add to the name of a file
"""
