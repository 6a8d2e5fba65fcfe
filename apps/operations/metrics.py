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


class JobCollector(Collector):
    """Gives Prometheus the metrics of the jobs and of the processes that run them."""

    def collect(self) -> Iterator[Metric]:
        """Read all metrics from the database."""
        yield from _queue_metrics()
        yield _run_times()
        yield _silences()


def _queue_metrics() -> Iterator[Metric]:
    """Yield the number of unfinished jobs in each queue, and the age of its oldest one in seconds."""
    now = timezone.now()
    counts = Counter[tuple[str, str]]()
    oldest_seconds = dict.fromkeys(Queue.values, 0.0)
    for model in job_models():
        unfinished = model._default_manager.filter(due_at__isnull=False)
        groups = unfinished.values_list("queue", "state").annotate(Count("pk"), Min("created_at")).order_by()
        for queue, state, count, first_created_at in groups:
            counts[queue, state] += count
            oldest_seconds[queue] = max(oldest_seconds[queue], (now - first_created_at).total_seconds())

    depth = GaugeMetricFamily("gridreview_queue_depth", "Unfinished jobs.", labels=["queue", "state"])
    age = GaugeMetricFamily(
        "gridreview_oldest_job_seconds", "Age of the oldest unfinished job.", labels=["queue"]
    )
    for queue in Queue.values:
        age.add_metric([queue], oldest_seconds[queue])
        for state in (Job.State.QUEUED.value, Job.State.RUNNING.value):
            depth.add_metric([queue, state], counts[queue, state])
    yield depth
    yield age


def _run_times() -> Metric:
    """Return a histogram of the runs' times, for each task and each way in which a run ends."""
    times = HistogramMetricFamily("gridreview_job_seconds", "Time of each run.", labels=["task", "outcome"])
    counts_by_labels = defaultdict(list)
    for count in RunCount.objects.order_by("task", "outcome"):
        counts_by_labels[count.task, count.outcome].append(count)
    for labels, counts in counts_by_labels.items():
        total_seconds = sum(count.seconds for count in counts)
        times.add_metric(labels, _cumulative_buckets(counts), total_seconds)
    return times


def _cumulative_buckets(counts: list[RunCount]) -> list[tuple[str, int]]:
    """Return each bound with the number of all runs up to it. The last bound stands for infinity."""
    buckets = []
    for bound in RunCount.BOUNDS_SECONDS[:-1]:
        runs = sum(count.runs for count in counts if count.up_to_seconds <= bound)
        buckets.append((str(float(bound)), runs))
    buckets.append(("+Inf", sum(count.runs for count in counts)))
    return buckets


def _silences() -> Metric:
    """Return the seconds since each process's last heartbeat."""
    silence = GaugeMetricFamily(
        "gridreview_silence_seconds", "Since the last sign of life.", labels=["process"]
    )
    for heartbeat in Heartbeat.objects.all():
        silence.add_metric([heartbeat.name], (timezone.now() - heartbeat.seen_at).total_seconds())
    return silence


@allow(PROGRAMS)
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    """Give the metrics to whoever has their token. Until the operator sets one, nobody has."""
    token = settings.METRICS_TOKEN
    given = request.headers.get("Authorization", "")
    if not token or not constant_time_compare(given, f"Bearer {token}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(JobCollector()), content_type=CONTENT_TYPE_PLAIN_0_0_4)
