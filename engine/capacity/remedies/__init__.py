"""Changes that make a failing installation fit. `search` tries those that the other modules propose."""
