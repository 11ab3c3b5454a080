"""What each gene tree says of given clades and edges, and where a clade runs along the genes."""
