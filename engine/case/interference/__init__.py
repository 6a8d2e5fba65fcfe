"""The input document of a study of induced voltages."""
