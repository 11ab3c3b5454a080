"""Which pairs, in which tiles, on which workers; and where their results are kept."""
