"""Trees as the compiled code sees them: views of their arrays, scratch memory, and pruning to some taxa."""
