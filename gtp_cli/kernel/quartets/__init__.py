"""The quartet and triplet distances. Read `distance.pyx` first.

It counts in each subproblem: by `binary` where all nodes have three branches, and else by `general`.
"""
