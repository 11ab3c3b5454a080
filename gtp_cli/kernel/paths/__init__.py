"""Path lengths between taxa, which can be compared even where trees lack taxa. See `path_lengths.pyi`."""
