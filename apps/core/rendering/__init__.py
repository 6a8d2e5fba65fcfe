"""Renders Django's templates as Django does, in a fraction of the time.

Django decides anew at each rendering what kind of tag, variable and value it has before it. Here that is
decided once, when a template is loaded, and leaves a plain function for each tag. Whatever is rare stays
with Django's own code. A test holds that both give the same pages.
"""
