"""What `gtp genes` writes: its tables, and its findings in one screen of sentences."""
