"""The subcommands of `gridreview`, and the processes that they start."""
