"""From a request's body to what a revision holds."""

from dataclasses import replace
from typing import Any

import numpy as np

from apps.accounts.models import User
from apps.api.parties import named
from apps.api.problems import Path, invalid
from apps.applications.services import Content, with_limits_of
from apps.core.language import say
from apps.grid.selectors import case_of, open_points
from apps.studies.interference.forms import OPERATORS_LIMITS
from engine import CaseError, InterferenceCase, parse_case
from engine.case.face import DEGREES, routes_doubt, system_of, to_degrees

Faults = list[tuple[Path, str, str]]


def content_in(values: dict[str, Any], start: Content, user: User) -> Content:
    """What the body leaves out stays as in `start`. Raises a problem with all of the engine's faults.

    A document that comes back as it is stored is not read anew, so it cannot make a revision.
    """
    description, study = (values.get(name, getattr(start, name)) for name in ("description", "interference"))
    point, faults = start.point, Faults()
    if values.get("connection_point_id"):
        point = named(open_points(or_id=point.pk if point else None), values, "connection_point_id")
    if description is None and study is None:
        faults.append((("description",), "required", "Give description, interference or both."))
    if description is not None and (point is None or values.get("connection_point_id", True) is None):
        faults.append((("connection_point_id",), "required", "A description needs a connection point."))
    elif point and description is not None and (point, description) != (start.point, start.description):
        case = case_of(point.area.rulebook, point.area.grid, point.grid, description)
        description = checked_case(case, faults, ("description",), within=("installation",)).get(
            "installation"
        )
    if study is not None and study != start.interference:
        study = _study(study, start.interference, user, faults)
    if faults:
        raise invalid(faults)
    if user.is_installer:
        study = with_limits_of(start.interference, study)
    return replace(
        start, point=None if description is None else point, description=description, interference=study
    )


def checked_case(case: Any, faults: Faults, at: Path = (), within: Path = (), parse: Any = parse_case) -> Any:
    """The case without its nulls. A fault `within` the case is put `at` that place in the body."""
    try:
        return parse(case).model_dump(mode="json", exclude_unset=True, exclude_none=True)
    except CaseError as error:
        for each in error.faults:
            rest = each.path[len(within) :] if each.path[: len(within)] == within else ()
            faults.append(((*at, *rest), "invalid", say(each.wording)))
        return {}


def _study(given: Any, earlier: dict[str, Any] | None, user: User, faults: Faults) -> Any:
    study = checked_case(given, faults, ("interference",), parse=InterferenceCase.model_validate)
    if not study:
        return study
    for name in OPERATORS_LIMITS if user.is_installer else ():
        if study["target"].get(name) not in (None, (earlier or {}).get("target", {}).get(name)):
            faults.append(
                (("interference", "target", name), "forbidden", "Only the operator sets this limit.")
            )
    system, lines = (
        study.pop("crs", DEGREES),
        [each for each in (study["target"], *study["sources"]) if "route" in each],
    )
    if lines and system == "local":
        faults.append(
            (("interference", "crs"), "invalid", "An application's routes need a place on the map.")
        )
    elif routes_doubt(system, [line["route"] for line in lines]):
        study["crs"] = system  # in degrees, the assessment could not tell that the routes may be misplaced
    elif system != DEGREES:
        for line in lines:  # the pages show and edit routes in degrees
            line["route"] = to_degrees(np.array(line["route"]), system_of(system)).round(8).tolist()
    return study
