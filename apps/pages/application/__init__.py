"""The page of one application: its results and timeline, and the steps that can be taken on it."""
