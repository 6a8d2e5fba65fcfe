"""The administrator's first page: what is still to do before the instance is ready for work."""
