"""Forms that are made from the engine's models, so that a field's label, unit and range are written once."""
