"""All that the tools know about the course's subject. Nothing else in `course` knows a tree.

nodes.py     a node as feedback prints it, and a tree as Python that builds it again
draws.py     random weights, texts and codes, for checks
pictures.py  drawings of a student's tree, plan or layout
"""
