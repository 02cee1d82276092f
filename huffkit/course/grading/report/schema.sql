-- Version 1 of marks.sqlite. Times are ISO 8601, with their zone. Digests are SHA-256.
-- A released version is never edited: a later one adds a step to `SCHEMA` in record.py.

-- Grading without --update begins a run. Only the last run is shown.
CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    assignment TEXT NOT NULL,
    parts TEXT NOT NULL,  -- JSON: the points of each part, by name
    seed TEXT NOT NULL,  -- it may be too large for an INTEGER
    limits TEXT NOT NULL,  -- JSON
    started TEXT NOT NULL,
    unused TEXT NOT NULL,  -- JSON: why each file of the downloads was not used
    own_columns TEXT NOT NULL  -- JSON: the headings that the marker has added to grades.csv
);

-- The written parts, with what their master says. No student is ever shown `model`.
CREATE TABLE questions (
    run INTEGER NOT NULL REFERENCES runs,
    part TEXT NOT NULL,
    text TEXT NOT NULL,
    model TEXT NOT NULL,
    PRIMARY KEY (run, part)
);

-- These begin as the assignment's rubrics. A change names them by id, so no id is used twice.
CREATE TABLE rubric_items (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL REFERENCES runs,
    part TEXT NOT NULL,
    text TEXT NOT NULL,
    points REAL NOT NULL
);

-- The submissions of the last run that were given and are not graded yet.
CREATE TABLE waiting (name TEXT PRIMARY KEY);

CREATE TABLE students (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    merged_into INTEGER REFERENCES students  -- if two rows turned out to be one student's
);

CREATE TABLE attempts (
    id INTEGER PRIMARY KEY,
    student INTEGER NOT NULL REFERENCES students,
    name TEXT NOT NULL,  -- as in the `submission` column
    digest TEXT NOT NULL,  -- of the work; empty if an earlier release marked it
    graded TEXT NOT NULL,
    result TEXT NOT NULL  -- JSON: who handed it in, and its automatic points and feedback
);
CREATE INDEX attempts_by_student ON attempts (student);
CREATE INDEX attempts_by_name ON attempts (name);

-- A copy of what was marked. A file that many students have is stored once.
CREATE TABLE contents (digest TEXT PRIMARY KEY, data BLOB NOT NULL);
CREATE TABLE files (
    attempt INTEGER NOT NULL REFERENCES attempts,
    path TEXT NOT NULL,
    digest TEXT NOT NULL REFERENCES contents,
    PRIMARY KEY (attempt, path)
);

-- What people have changed, in order. See `Change` in changes.py.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    student INTEGER NOT NULL REFERENCES students,
    heading TEXT NOT NULL,
    value TEXT NOT NULL,
    problem TEXT NOT NULL,
    source TEXT NOT NULL,
    made TEXT NOT NULL,
    kind TEXT NOT NULL,
    about TEXT NOT NULL
);
CREATE INDEX changes_by_student ON changes (student);

-- What was done at the desk, in order. See `Step` in record.py.
CREATE TABLE steps (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    step TEXT NOT NULL,  -- JSON
    can_undo INTEGER NOT NULL,
    is_written INTEGER NOT NULL  -- whether the sheets and pages have been written since
);
CREATE INDEX steps_to_undo ON steps (run, can_undo);

-- What grades.csv held each time that it was written or read. See `Edition` in spreadsheet.py.
CREATE TABLE editions (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    file TEXT NOT NULL,
    edition TEXT NOT NULL  -- JSON
);

-- The files that huffkit has written in the folder. One with another digest has been changed.
CREATE TABLE outputs (name TEXT PRIMARY KEY, digest TEXT NOT NULL);

-- The sheet that was last given with --gradebook.
CREATE TABLE exports (
    run INTEGER PRIMARY KEY REFERENCES runs,
    name TEXT NOT NULL,
    data BLOB NOT NULL,
    saved TEXT NOT NULL,
    options TEXT NOT NULL  -- JSON: the options with which it is read, such as its column
);

-- What huffkit has put in each cell of an upload. This outlasts a run. See upload.py.
CREATE TABLE uploads (
    assignment TEXT NOT NULL,
    cell TEXT NOT NULL,  -- JSON: its column's title, and its person's id
    marks TEXT NOT NULL,  -- JSON: those that the LMS may hold, the latest last
    written TEXT NOT NULL,
    PRIMARY KEY (assignment, cell)
);
