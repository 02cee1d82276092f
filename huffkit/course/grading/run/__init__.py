"""Stage 3: run a student's program and the checks, within limits.

    grade.py        the way in: run each program of a submission, and keep the best result
    causes.py       the flags for points that may have been lost through no fault of an answer
    private.py      keeps the marker's paths out of the feedback
    scratch.py      the student's files in a temporary folder
    runner.py       one program, which is begun again whenever it has to be stopped
    job.py          what runner.py asks for, and what it is told
    execution.py    runs the statements and the checks; nothing else runs a student's file
    shell.py        stands in for IPython

On a desktop, execution.py works in a process of its own. A browser has none, and does without:

    supervisor.py   starts that process, and limits its time and memory
    worker.py       the process itself
"""
