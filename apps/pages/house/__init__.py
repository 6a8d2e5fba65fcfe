"""The short form for a house or small business, and the page on which its answers are checked."""
