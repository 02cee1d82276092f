"""Check one answer against one part of an assignment.

In the order in which a `check` meets them:

    examples         `when_written`, which runs a notebook's unmarked examples
    catalogue        finds an assignment by name
    assignment       an assignment has parts, and a part has checks
    marking          `run_part`: runs a part's checks, and works out the points
    cases            draws a check's inputs from a seed, and shrinks one that fails
    case_run         runs one check on one input
    blame            tells a fault in the check from a result that the check cannot use
    calls            one call of the student's code, and its outcome
    verdicts         `expect`, `require` and the other functions that a check calls
    feedback         turns a failure into words, a hint, lines to paste and a card
    written          finds the answer to a written part, which a person marks

Around every call of the student's code:

    isolation        captures what it prints, and disables input() and exit()
    step_limit       stops an endless loop
    student_code     tells the student's code from Python's and huffkit's
    borrowing        notices that huffkit did the work
    stand_ins        lends right answers to earlier parts
    saved_state      puts the student's variables back as they were
    platform_limits  clocks, memory and recursion depth, on a desktop and in a browser
    pyodide_limits   what those need from Pyodide's private C functions
"""
