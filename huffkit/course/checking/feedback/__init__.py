"""Turn a failed case into feedback. Nothing here can change a mark.

explain      gathers the pieces into a `Feedback`, and writes it as plain text
hints        chooses the one hint that follows from what happened
error_hints  the hint for each common exception
replay       runs the failing case again, and watches it
slips        the common slips of Python that a replay looks for
steps        what the failing call did, line by line
tracebacks   the student's frames, and "Did you mean"
paste        lines of Python that rebuild the input and repeat the call
pictures     drawings of a result, with the fault marked
unwritten    why a part counts as not attempted
stale        notices that the code being checked is no longer in the notebook
card         shows a `Feedback` as HTML in a notebook
source       finds the student's statements by file and line, for the modules above
"""
