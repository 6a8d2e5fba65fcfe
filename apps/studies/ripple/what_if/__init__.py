"""An engineer changes any value of a case and compares the results."""
