"""The input documents: equipment, grid and network, and one module or folder for each study's case.

A model's docstring is its description in the API's schema. A field's label and help, which `about` gives it,
appear in the forms and in the docs' tables.
"""
