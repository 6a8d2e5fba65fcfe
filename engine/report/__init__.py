"""The output document. Reports are stored, so a field that was released stays.

A model's docstring is its description in the API's schema.
"""
