"""Stage 4: write the marks, the feedback and the summary, and what goes back to the LMS.

marks_folder.py  the way in: keeps the output folder up to date as rows come in
rows.py          one student's row, with its flags
spreadsheet.py   writes grades.csv and students.csv
pages.py         writes the feedback pages and the summary
similarity.py    finds answers that are unusually alike
gradebook.py     chooses the column of an LMS's sheet, and reads and writes its cells
sheets.py        one reader for each LMS's sheet. A new LMS is added here
table.py         reads and writes a sheet in any encoding and with any separator
matching.py      decides which row of the sheet is each student's
people.py        the index that finds a student by id, login or name
upload.py        fills in the sheet
feedback_zip.py  packs the feedback for Moodle or Canvas
earlier_run.py   reads the output folder back, for `--update`
replacing.py     decides which earlier rows an update replaces
"""
