"""Changes with which a failing installation holds. `search` tries what the other modules propose."""
