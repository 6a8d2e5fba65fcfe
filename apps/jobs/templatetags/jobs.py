"""The filter with which a page learns how far a job has come."""

from django import template

from apps.jobs.progress import progress_of

register = template.Library()

register.filter("progress", progress_of)
