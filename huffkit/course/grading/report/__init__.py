"""Stage 4: write the marks, the feedback and the summary, and what goes back to the LMS.

record.py        the record of marks, from which all else is written; its tables are in schema.sql
rows.py          one student's row, with its flags
attempts.py      puts a graded submission into the record
edits.py         puts what a person has changed in grades.csv into the record
changes.py       works out the marks that follow from a person's changes
migration.py     makes a record from the files of an earlier release
marks_folder.py  names the files of the output folder, and locks it
outputs.py       writes those files from the record
all_or_none.py   replaces them together
spreadsheet.py   writes grades.csv and students.csv, and reads the first back
pages.py         writes the feedback pages and the summary
similarity.py    finds answers that are unusually alike
exports.py       keeps the last sheet from the LMS, with its options
gradebook.py     chooses the column of an LMS's sheet, and reads and writes its cells
sheets.py        one reader for each LMS's sheet. A new LMS is added here
table.py         reads and writes a sheet in any encoding and with any separator
matching.py      decides which row of the sheet is each student's
people.py        the index that finds a student by id, login or name
upload.py        fills in the sheet
feedback_zip.py  packs the feedback for Moodle or Canvas
replacing.py     decides which earlier rows an update replaces
"""
