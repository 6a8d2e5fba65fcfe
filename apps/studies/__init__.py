"""The table of studies, what a study must give, and one package for each study.

Start with `base.py`. No other app names a study: they all go through `lookup.py`.
"""
