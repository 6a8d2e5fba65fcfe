"""One module for each command of `gridreview manage`."""
