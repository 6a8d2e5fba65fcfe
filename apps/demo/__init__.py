"""The invented data with which `--demo` fills an empty instance."""
