"""The kinds of question, for exams, quizzes and practice. course.toml lists each lecture's.

With `practice`, a kind draws numbers that it never draws without: of another size, or from another
range. So no seed can put a practice question on an exam or in a graded quiz.
"""
