"""Assessments of revisions, the decisions that rest on them, and the commissioning of what is approved.

`disclosure` says how much of all this an applicant may see.
"""
