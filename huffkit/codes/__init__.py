"""Codes as plain mappings from symbols to codewords: how to build, measure and judge them.

Read `vocabulary` first, then `huffman` and `measures`. The other modules follow the lectures:

    lecture 6   prefixes, ambiguity, judge, contest
    lecture 7   shannon_fano, nary, adaptive, limited, blocks, comparison
    lecture 8   canonical
    lecture 9   ngrams, pairs, classes
    lecture 11  lz77, lzw, arithmetic, ppm
"""
