"""What the apps may use of `engine.case`. None of it is part of the public surface."""

from engine.case.appliances import APPLIANCE_LABELS, MOST_HOUSEHOLD_KW
from engine.case.connection import Injection, Operation
from engine.case.device_types import DeviceType
from engine.case.elements import ELEMENT_TYPES, Series
from engine.case.faults import FieldError, Path, faults_of
from engine.case.fields import MAX_NAME_LENGTH, Case, Span, unit_of
from engine.case.fixed_route import FixedRoute
from engine.case.grid import AbnormalFeed, Grid, Transmitter, voltage_level
from engine.case.installation import GREATEST_LIMIT_KW, Emission, Installation
from engine.case.limits import LIMITS, LimitOverride
from engine.case.network import fits_its_bus, no_such_bus
from engine.case.places import walk
from engine.case.plant_in_grid import PlantInGrid
from engine.case.projection import (
    DEGREES,
    as_points,
    check_degrees,
    length_km,
    rough_length_km,
    routes_doubt,
    system_of,
    to_degrees,
)
from engine.case.structure import MAX_DEPTH, MAX_ELEMENTS, MAX_LIST_LENGTH

__all__ = [
    "APPLIANCE_LABELS",
    "DEGREES",
    "ELEMENT_TYPES",
    "GREATEST_LIMIT_KW",
    "LIMITS",
    "MAX_DEPTH",
    "MAX_ELEMENTS",
    "MAX_LIST_LENGTH",
    "MAX_NAME_LENGTH",
    "MOST_HOUSEHOLD_KW",
    "AbnormalFeed",
    "Case",
    "DeviceType",
    "Emission",
    "FieldError",
    "FixedRoute",
    "Grid",
    "Injection",
    "Installation",
    "LimitOverride",
    "Operation",
    "Path",
    "PlantInGrid",
    "Series",
    "Span",
    "Transmitter",
    "as_points",
    "check_degrees",
    "faults_of",
    "fits_its_bus",
    "length_km",
    "no_such_bus",
    "rough_length_km",
    "routes_doubt",
    "system_of",
    "to_degrees",
    "unit_of",
    "voltage_level",
    "walk",
]
