"""The steps of a review that span several apps, such as a decision with its letter.

This app has no tables and no pages. Pages and API both call it.
"""
