# The browser's kernel runs this as it starts, among the student's variables, so it names nothing.
# Importing huffkit would make every kernel wait for it.
__import__("runpy").run_path(__file__.replace("startup.py", "output_limit.py"), run_name="__main__")
