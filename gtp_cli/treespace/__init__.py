"""The mathematics: trees as arrays, common edges, vertex covers, supports and geodesics."""
