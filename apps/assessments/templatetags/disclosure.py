from django import template

from apps.accounts.models import User
from apps.assessments import disclosure
from apps.assessments.models import SignedTerms
from apps.jobs.models import Job

register = template.Library()


@register.filter
def error_for(job: Job, user: User) -> str:
    return disclosure.error_for(user, job)


@register.filter
def internal_reason_for(decision: SignedTerms, user: User) -> str:
    return disclosure.internal_reason_for(user, decision)
