"""Prometheus metrics. They are read from the database, so any web process has those of all workers."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from django.conf import settings
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from apps.accounts.access import PROGRAMS, allow
from apps.jobs.models import Heartbeat, Job, Queue, RunCount
from apps.jobs.services import job_models


class Jobs(Collector):
    def collect(self) -> Iterator[Metric]:
        yield from _queues()
        yield _times()
        silence = GaugeMetricFamily(
            "gridreview_silence_seconds", "Since the last sign of life.", labels=["process"]
        )
        for each in Heartbeat.objects.all():
            silence.add_metric([each.name], (timezone.now() - each.seen_at).total_seconds())
        yield silence


def _queues() -> Iterator[Metric]:
    now, counts, oldest = timezone.now(), Counter[tuple[str, str]](), dict.fromkeys(Queue.values, 0.0)
    for model in job_models():
        unfinished = model._default_manager.filter(due_at__isnull=False).values_list("queue", "state")
        for queue, state, count, first in unfinished.annotate(Count("pk"), Min("created_at")).order_by():
            counts[queue, state] += count
            oldest[queue] = max(oldest[queue], (now - first).total_seconds())
    depth = GaugeMetricFamily("gridreview_queue_depth", "Unfinished jobs.", labels=["queue", "state"])
    age = GaugeMetricFamily(
        "gridreview_oldest_job_seconds", "Age of the oldest unfinished job.", labels=["queue"]
    )
    for queue in Queue.values:
        age.add_metric([queue], oldest[queue])
        for state in (Job.State.QUEUED.value, Job.State.RUNNING.value):
            depth.add_metric([queue, state], counts[queue, state])
    yield from (depth, age)


def _times() -> Metric:
    times = HistogramMetricFamily("gridreview_job_seconds", "Time of each run.", labels=["task", "outcome"])
    groups = defaultdict(list)
    for each in RunCount.objects.order_by("task", "outcome"):
        groups[each.task, each.outcome].append(each)
    for labels, rows in groups.items():
        buckets = [
            (str(float(bound)), sum(each.runs for each in rows if each.up_to_seconds <= bound))
            for bound in RunCount.BOUNDS_SECONDS[:-1]
        ]
        everything = ("+Inf", sum(each.runs for each in rows))
        times.add_metric(labels, [*buckets, everything], sum(each.seconds for each in rows))
    return times


@allow(PROGRAMS)
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    """Closed until the operator sets a token."""
    token, given = settings.METRICS_TOKEN, request.headers.get("Authorization", "")
    if not token or not constant_time_compare(given, f"Bearer {token}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(Jobs()), content_type=CONTENT_TYPE_PLAIN_0_0_4)
