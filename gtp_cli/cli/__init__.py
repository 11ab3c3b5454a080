"""The `gtp` command: a file for each subcommand, the shared options and one error boundary."""
