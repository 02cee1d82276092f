"""Turn a failed case into feedback. Nothing here can change a mark.

explain      gathers the pieces into a `Feedback`, and writes it as plain text
card         shows a `Feedback` as HTML in a notebook
hints        chooses the hints that follow from what happened
error_hints  the hint for an exception
rerun        runs the failing case once more, for the next three
steps        what the failing call did, line by line
slips        the slips of Python that were seen in that call
leftovers    variables that hold values from earlier calls
tracebacks   the student's frames, and "Did you mean"
paste        lines of Python that rebuild the input and repeat the call
unwritten    why a part counts as not attempted
stale        notices that the code being checked, or the saved file, is out of date
source       finds the student's statements by file and line, for the modules above
"""
