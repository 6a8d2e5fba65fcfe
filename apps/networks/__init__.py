"""The model of a supply area's network: its uploaded versions, how it is run, and the points at its buses."""
