"""Trees as the compiled code sees them: views of the arrays, scratch memory, restriction to some taxa."""
