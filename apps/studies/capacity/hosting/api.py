"""The API's route for a connection point's hosting capacity, which needs no application."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_serializer
from rest_framework import serializers as s
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.base import ApiViewSet
from apps.api.master_data import points_for
from apps.api.problems import MEDIA_TYPE, ProblemError
from apps.case_forms.fault_places import say_faults
from apps.case_forms.paths import Document
from apps.core.language import say_for_programs
from apps.grid.models import ConnectionPoint
from apps.networks.selectors import row_count_of
from apps.studies.capacity import cases
from apps.studies.capacity.hosting import services
from apps.studies.capacity.hosting.calculation import hosting_at
from apps.studies.capacity.selectors import has_feed
from engine import CaseError
from engine.capacity.face import Headroom, HostingCapacity

# The rows of a network's file times its switching states, up to which a web process calculates by itself.
MOST_ROWS_AT_ONCE = 2000
_CONFLICTS = OpenApiResponse(
    {"$ref": "#/components/schemas/Problem"}, "`study_off`, `no_feed`, `calculation_failed`"
)


@extend_schema_serializer(component_name="Headroom")
class HeadroomOutput(s.Serializer[Any]):
    """The greatest three-phase power at cos φ = 1 that keeps the operator's planning limits."""

    kw = s.FloatField(help_text="Rounded down. It reserves nothing.")
    is_upper_bound = s.BooleanField(help_text="The operator's data are incomplete, so less may fit.")
    limit = s.SerializerMethodField(
        help_text="The id of the finding that more power would fail. Null for a company's token."
    )
    place = s.SerializerMethodField(help_text="Where that limit is reached. Null for a company's token.")
    switching_state = s.SerializerMethodField(
        help_text="The name of the one in which it is reached. Null for the normal one, and for a company."
    )

    def get_limit(self, headroom: Headroom) -> str | None:
        return headroom.limit if self.context["user"].is_engineer else None

    def get_place(self, headroom: Headroom) -> str | None:
        is_shown = self.context["user"].is_engineer
        return say_for_programs(headroom.place) if is_shown and headroom.place else None

    def get_switching_state(self, headroom: Headroom) -> str | None:
        return headroom.state if self.context["user"].is_engineer and headroom.state else None


@extend_schema_serializer(component_name="HostingCapacity")
class HostingCapacityOutput(s.Serializer[Any]):
    connection_point_id = s.IntegerField()
    feed_in = HeadroomOutput(allow_null=True, help_text="Null if the load flow gives no value here.")
    demand = HeadroomOutput(allow_null=True, help_text="Null if the load flow gives no value here.")
    doubts = s.SerializerMethodField(help_text="Why the values are upper bounds. Null for a company's token.")

    def get_doubts(self, values: dict[str, Any]) -> list[str] | None:
        return list(map(say_for_programs, values["doubts"])) if self.context["user"].is_engineer else None


class HostingCapacityPending(s.Serializer[Any]):
    connection_point_id = s.IntegerField()
    state = s.ChoiceField(["queued", "running"])


class PointHosting(ApiViewSet):
    @extend_schema(
        summary="Get what could still be connected at a connection point",
        responses={200: HostingCapacityOutput, 202: HostingCapacityPending, (409, MEDIA_TYPE): _CONFLICTS},
    )
    @action(detail=True, url_path="hosting-capacity", url_name="hosting")
    def hosting_capacity(self, request: Request, pk: str) -> Response:
        """Every approval so far counts. After a 202, ask again after the seconds in `Retry-After`."""
        point = get_object_or_404(points_for(self.user), pk=pk)
        grid = _grid_for_load_flows(point)
        if _is_quick(grid):
            try:
                return self._answer(point, hosting_at(grid))
            except CaseError as error:
                raise self._failure(say_faults(error)) from None
        job = services.find_or_queue(point, grid, now=timezone.now())
        if job.pending:
            waiting = HostingCapacityPending({"connection_point_id": point.pk, "state": job.state})
            return Response(waiting.data, 202, headers={"Retry-After": "1"})
        if job.result is None:
            raise self._failure(job.error)
        return self._answer(point, HostingCapacity.model_validate(job.result))

    def _answer(self, point: ConnectionPoint, found: HostingCapacity) -> Response:
        (bus,) = found.buses
        values = {
            "connection_point_id": point.pk,
            "feed_in": bus.feed_in,
            "demand": bus.demand,
            "doubts": found.doubts,
        }
        return Response(HostingCapacityOutput(values, context={"user": self.user}).data)

    def _failure(self, cause: str) -> ProblemError:
        """The problem of a calculation that failed. Its cause may quote the operator's data."""
        for_a_company = "The operator's data for this point cannot be calculated. Ask the operator."
        return ProblemError(409, "calculation_failed", cause if self.user.is_engineer else for_a_company)


def _grid_for_load_flows(point: ConnectionPoint) -> Document:
    """The point's grid with all approvals. Raises a problem if it gives no hosting capacity."""
    grid = cases.grid_at(point)
    if grid is None:
        raise ProblemError(409, "study_off", "The operator has not turned the capacity study on here.")
    if not (point.bus or has_feed(point)):
        raise ProblemError(409, "no_feed", "The operator has given this point neither a feed nor a bus.")
    return grid


def _is_quick(grid: Document) -> bool:
    """Whether it is a feed or a small network. That is told without loading the network."""
    network = grid.get("network")
    if network is None:
        return True
    row_count = row_count_of(network)
    state_count = 1 + len(network.get("states", ()))
    return row_count is not None and row_count * state_count <= MOST_ROWS_AT_ONCE
