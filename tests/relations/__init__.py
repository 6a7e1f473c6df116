"""Two ways to one answer: relations that need no known answer, and so run on random machines.

Each module has a function of its own name that takes a seed. It returns how the two ways compare, in words without
numbers, or raises AssertionError where they disagree and no warning says so.
"""

RELATIONS = ("history", "kicks", "long_run", "sine_response", "symmetry", "equivalents", "study_answers")
