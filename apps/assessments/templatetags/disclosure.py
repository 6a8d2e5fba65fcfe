"""Template filters through which a page asks `apps.assessments.disclosure` what a user may read."""

from django import template

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import SignedTerms
from apps.jobs.models import Job

register = template.Library()


@register.filter
def error_for(job: Job, user: User) -> str:
    """Why a job failed, as far as the user may know it."""
    return disclosure.error_for(user, job)


@register.filter
def internal_reason_for(decision: SignedTerms, user: User) -> str:
    """The internal reason of a decision for an engineer, and an empty text for anybody else."""
    return disclosure.internal_reason_for(user, decision)
