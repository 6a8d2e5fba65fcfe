"""The filter with which a page learns the verdict of a calculation that is still running."""

from django import template

from apps.assessments.early_verdict import early_verdict

register = template.Library()

register.filter("early_verdict", early_verdict)
