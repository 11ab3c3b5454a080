"""The quartet and triplet distances. Read `distance.pyx` first.

It counts within each subproblem. It uses `binary` if all nodes have three branches, and `general` otherwise.
"""
