"""The rules on induced voltages. Each carries its clause, as `engine.interference.rule` describes."""
