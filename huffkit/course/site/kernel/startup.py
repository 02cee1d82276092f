# The browser's kernel runs this as it starts, among the student's variables, so it names nothing.
# Importing huffkit would make every kernel wait for it.
if __name__ == "__main__":
    __import__("runpy").run_path(__file__.replace("startup.py", "output_limit.py"), None, __name__)
