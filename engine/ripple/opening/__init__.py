"""The plain words with which a report on ripple control opens.

Applicants read them, so they hold no figure or name of the operator's grid.
"""
