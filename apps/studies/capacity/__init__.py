"""The study of whether an installation fits the grid at 50 Hz: its settings, pages, charts and letter."""
