"""One file of checks for each assignment. A file whose name begins with _ is a helper."""
