"""Applications with their revisions, timeline, drafts and attachments, and the state machine they obey.

This app knows nothing of assessments or letters. Steps that need those are in `apps.assessments` and
`apps.reviews`.
"""
