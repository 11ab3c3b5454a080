"""The GTP algorithm on one subproblem (section 3 of the paper), which cuts support pairs until (P3) holds.

`problem.pxd` describes the input. `small_support` solves subproblems of up to 128 edges a side, with sets
held in machine words. `large_support` solves subproblems of any size, with lists. They find their vertex
covers with `small_flow` and `large_flow`. If only the length is wanted, `tiny_support` and `closed_support`
solve subproblems of up to 8 edges a side without a flow.
"""
