"""One pair of trees. `metrics` finds their `common_edges`, and cuts them into `subproblems` (section 4)."""
