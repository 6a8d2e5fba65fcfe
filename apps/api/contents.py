"""From a request's body to what a revision holds."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from pydantic import BaseModel

from apps.accounts.models import User
from apps.api.problems import BodyFault, Path, invalid
from apps.api.resources import unknown_id
from apps.applications.services import Content
from apps.assessments.cases import faults_at
from apps.case_forms.paths import Document, value_at
from apps.core.language import say_for_programs
from apps.core.prepared import prepared
from apps.core.routes import routes_in, with_replaced
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import open_points
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import PLANT, Documents, Part
from engine import CaseError, parse_case
from engine.studies import engine_of

Faults = list[BodyFault]


def content_in(values: dict[str, Any], start: Content, user: User) -> Content:
    """The content that a body asks for. What it leaves out stays as in `start`.

    Raises a problem with all of the engine's faults.
    """
    documents = {name: values.get(name, start.parts.get(name)) for name in all_parts()}
    given = {name: document for name, document in documents.items() if document is not None}
    point = _point_in(values, start)
    faults = Faults()
    if not given:
        several = "both" if len(all_parts()) == 2 else "several"
        faults.append(((PLANT.name,), "required", f"Give {', '.join(all_parts())} or {several}."))
    if PLANT.name not in given:
        point = None
    elif point is None and "connection_point_id" not in values and PLANT.name not in start.parts:
        detail = "A description needs a connection point. Give null to leave it to the operator."
        faults.append((("connection_point_id",), "required", detail))
    parts: Documents = {}
    for name, document in given.items():
        part = all_parts()[name]
        earlier = start.parts.get(name)
        # A document that comes back as it is stored is not read anew, so it cannot make a revision.
        is_unchanged = document == earlier and (part is not PLANT or point in (None, start.point))
        parts[name] = (
            document if is_unchanged else _checked_document(part, document, point, earlier, user, faults)
        )
    is_setting_point = PLANT.name in start.parts and start.point is None
    if is_setting_point and point and not faults and (misfit := faults_at(point, parts[PLANT.name])):
        faults.append((("connection_point_id",), "invalid", misfit))
    if faults:
        raise invalid(faults)
    if user.is_installer:
        parts = {
            name: all_parts()[name].with_operators_values(each, start.parts.get(name))
            for name, each in parts.items()
        }
    return replace(start, point=point, parts=parts)


def checked_case(
    case: Any,
    faults: Faults,
    at: Path = (),
    within: Path = (),
    parse: Callable[[Any], BaseModel] = parse_case,
) -> Document:
    """The case as the engine has read it, without nulls. If it is refused, {} with its faults in `faults`.

    The body holds at the path `at` what the case holds at `within`, so the faults' paths are moved there.
    """
    try:
        parsed = parse(case)
    except CaseError as error:
        _add_faults(error, faults, at, within)
        return {}
    # The engine takes a `Route` as it is, so its points need not be copied.
    routes = routes_in(case)
    points = _entries_at(routes) or None
    document: Document = parsed.model_dump(mode="json", exclude_unset=True, exclude_none=True, exclude=points)
    for path, route in routes.items():
        document = with_replaced(document, path, route)
    return document


def _entries_at(paths: Iterable[Path]) -> dict[Any, Any]:
    """All entries of the lists at these paths, in the form in which pydantic is told what to leave out."""
    tree: dict[Any, Any] = {}
    for path in paths:
        branch = tree
        for step in path:
            branch = branch.setdefault(step, {})
        branch["__all__"] = True
    return tree


def _point_in(values: dict[str, Any], start: Content) -> ConnectionPoint | None:
    """The point that the body names. A revision may keep one that has been closed since."""
    if "connection_point_id" not in values:
        return start.point
    if values["connection_point_id"] is None:
        return None
    point = _usable_points.first(values["connection_point_id"], start.point.pk if start.point else None)
    if point is None:
        raise unknown_id("connection_point_id")
    return point


@prepared
def _usable_points(point_id: int, present_id: int | None) -> QuerySet[ConnectionPoint]:
    return open_points(or_id=present_id).filter(pk=point_id)


def _checked_document(
    part: Part,
    document: Any,
    point: ConnectionPoint | None,
    earlier: Document | None,
    user: User,
    faults: Faults,
) -> Document:
    """The document as it is to be stored, once each of its studies has accepted it. Else adds to `faults`."""
    for study in studies_on(part):
        case = study.case_to_check(document, point)
        if case is None:
            continue
        parse = engine_of(study.kind).parse
        checked = checked_case(case, faults, at=(part.name,), within=part.path, parse=parse)
        if not checked:
            return {}
        document = part.taken_from(checked)
    for path in part.operators_fields if user.is_installer else ():
        if value_at(document, path) not in (None, value_at(earlier, path)):
            faults.append(((part.name, *path), "forbidden", "Only the operator sets this limit."))
    try:
        return part.for_storing(document)
    except CaseError as error:
        _add_faults(error, faults, (part.name,), within=())
        return {}


def _add_faults(error: CaseError, faults: Faults, at: Path, within: Path) -> None:
    for fault in error.faults:
        is_within = fault.path[: len(within)] == within
        rest = fault.path[len(within) :] if is_within else ()
        faults.append(((*at, *rest), "invalid", say_for_programs(fault.wording)))
