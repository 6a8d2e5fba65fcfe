"""Six months of invented work, oldest first, so that the references follow the dates.

An open case goes stale when a later approval adds to its area's totals. So no generator, no emission and
nothing at a bus is approved in a story below an open one that depends on it.
"""

from apps.assessments.models import Outcome
from apps.demo.cast import COLLEAGUE, SOLAR_FITTER
from apps.demo.device_types import (
    BATTERY,
    DIRECT_HEAT_PUMP,
    HEAT_PUMP,
    INVERTER,
    LARGE_INVERTER,
    SMALL_INVERTER,
    WALLBOX,
)
from apps.demo.plants import (
    cable_beside_a_line,
    charging_park,
    house,
    hydro,
    pipeline_beside_a_line,
    unknown_inverter,
    works,
)
from apps.demo.steps import (
    answer,
    ask,
    calculate_the_levels,
    calculate_the_maps,
    commission,
    countersign,
    decide,
    note,
    require_the_remedy,
    set_pipeline_limits,
    set_point,
    take,
    take_up_the_remedy,
    withdraw,
)
from apps.demo.story import Story

_ESTATE = ("Demo Valley", "Industrial estate")
_QUARRY = ("Demo Uplands", "Quarry feeder")
_CHURCH_LANE = ("Demo Waterside", "Church Lane")
_ORCHARD_ROAD = ("Demo Waterside", "Orchard Road")
_HARBOUR_STREET = ("Demo Waterside", "Harbour Street")
_BUSINESS_PARK = ("Demo Waterside", "Business park")
_WEIR = ("Demo Waterside", "Weir")
_DAIRY = ("Demo Woodland", "Dairy")
_SKI_LIFT = ("Demo Woodland", "Ski lift")
_BROOK_LANE = ("Demo Meadow", "Brook Lane 16")
_GREEN = ("Demo Meadow", "Green 4")
_HILL_ROAD = ("Demo Meadow", "Hill Road 14")
_MILL_STREET = ("Demo Meadow", "Mill Street 6")

_NOTICE = "Tell us the day of commissioning two weeks ahead."
_ASK_FOR_REACTORS = "The bank absorbs the ripple signal. Can you order it with the reactors that we propose?"
_ASK_FOR_DATA_SHEET = "Does the inverter have filter circuits or emissions? Please send us its data sheet."
_BUILT_OTHERWISE = "The bank was built without the reactors that were approved."
_WINTER_LOAD = "I want to see the winter load of this feeder before I decide."

STORIES = [
    Story(
        182,
        "Demo Family Alder",
        "House",
        _CHURCH_LANE,
        house(INVERTER, BATTERY),
        {12: decide(), 61: commission},
    ),
    Story(
        178,
        "Demo Joinery Ltd",
        "Workshop",
        _ESTATE,
        works(630, steps_kvar=[50] * 5, detuning_pct=7),
        {3: take(), 8: ask(_ASK_FOR_REACTORS), 15: take_up_the_remedy, 26: decide(), 96: commission},
    ),
    Story(
        171,
        "Demo Family Birch",
        "House",
        _ORCHARD_ROAD,
        house(HEAT_PUMP, WALLBOX),
        {15: decide(by=COLLEAGUE), 70: commission},
        installer=SOLAR_FITTER,
    ),
    Story(
        160,
        "Demo Water Power Co",
        "Weir turbine",
        _WEIR,
        hydro(400),
        {
            2: take(COLLEAGUE),
            20: decide(by=COLLEAGUE, conditions=_NOTICE, second_signature=True),
            23: countersign(),
        },
    ),
    Story(
        149,
        "Demo Foundry Ltd",
        "Melting shop",
        _ESTATE,
        works(1000, steps_kvar=[100] * 6),
        {4: take(), 17: decide(Outcome.REJECTED)},
    ),
    Story(
        141,
        "Demo Familie Ahorn",
        "Wohnhaus",
        _HARBOUR_STREET,
        house(INVERTER, WALLBOX),
        {10: decide(), 55: commission},
        language="de",
    ),
    Story(
        128,
        "Demo Bakery",
        "Shop and bakehouse",
        _HARBOUR_STREET,
        house(LARGE_INVERTER, WALLBOX),
        {13: decide(by=COLLEAGUE)},
        installer=SOLAR_FITTER,
    ),
    Story(
        117,
        "Demo Cold Store Ltd",
        "Warehouse",
        _BUSINESS_PARK,
        works(800, steps_kvar=[50] * 4, detuning_pct=14),
        {9: decide(), 58: decide(Outcome.REVOKED, reason=_BUILT_OTHERWISE)},
    ),
    Story(
        108,
        "Demo Family Cedar",
        "House",
        _CHURCH_LANE,
        house(SMALL_INVERTER),
        {5: withdraw("The customer has put the project off until next year.")},
    ),
    Story(
        99,
        "Demo Lom s.r.o.",
        "Drtírna",
        _QUARRY,
        works(1000, steps_kvar=[50] * 4, detuning_pct=14),
        {1: take(COLLEAGUE), 14: decide(by=COLLEAGUE)},
        language="cs",
    ),
    Story(
        90,
        "Demo Dairy Co-op",
        "Cheese plant",
        _DAIRY,
        works(630, steps_kvar=[40] * 4, detuning_pct=14),
        {2: take(), 11: decide(), 12: calculate_the_levels},
    ),
    Story(
        81,
        "Demo Family Elm",
        "House",
        None,
        house(INVERTER, BATTERY, WALLBOX, HEAT_PUMP),
        {2: set_point(_ORCHARD_ROAD), 6: decide()},
    ),
    Story(
        68,
        "Demo Plastics Ltd",
        "Moulding hall",
        _ESTATE,
        works(800, steps_kvar=[50] * 6),
        {2: take(), 8: require_the_remedy, 9: decide(conditions=_NOTICE)},
    ),
    Story(
        57,
        "Demo Family Fir",
        "House",
        _CHURCH_LANE,
        house(DIRECT_HEAT_PUMP),
        {2: ask("Does the heat pump have a backup heater?"), 6: answer("No, it has none."), 9: decide()},
    ),
    Story(
        46,
        "Demo Water Board",
        "Signal cable to the pumps",
        None,
        cable_beside_a_line(fault_ka=1.5),
        {1: take(COLLEAGUE), 8: decide(by=COLLEAGUE)},
    ),
    Story(
        34,
        "Demo Lift Company",
        "Valley station",
        _SKI_LIFT,
        works(1000, steps_kvar=[50] * 6, detuning_pct=5.5),
        {2: take(COLLEAGUE), 12: note(_WINTER_LOAD, COLLEAGUE)},
    ),
    Story(
        29,
        "Demo Family Hazel",
        "House",
        _HARBOUR_STREET,
        house(INVERTER, HEAT_PUMP),
        {4: decide()},
        installer=SOLAR_FITTER,
    ),
    Story(
        24,
        "Demo Sawmill Ltd",
        "Sawmill, hall 2",
        _ESTATE,
        works(1000, steps_kvar=[50] * 8, detuning_pct=7),
        {1: take()},
    ),
    Story(
        23,
        "Demo Family Ivy",
        "House and barn",
        _HILL_ROAD,
        house(LARGE_INVERTER),
        {3: take_up_the_remedy, 7: decide(), 10: calculate_the_maps},
    ),
    Story(21, "Demo Family Juniper", "House", _ORCHARD_ROAD, house(WALLBOX), {3: decide(by=COLLEAGUE)}),
    Story(
        18,
        "Demo Print Works",
        "Press hall",
        _BUSINESS_PARK,
        works(630, steps_kvar=[40] * 4, detuning_pct=14),
        {1: take(COLLEAGUE), 15: decide(by=COLLEAGUE, conditions=_NOTICE, second_signature=True)},
    ),
    Story(
        15,
        "Demo Family Larch",
        "House",
        _CHURCH_LANE,
        house(WALLBOX, unlisted=unknown_inverter(12)),
        {4: ask(_ASK_FOR_DATA_SHEET)},
    ),
    Story(
        12,
        "Demo Telecom Ltd",
        "Cable along the 110 kV line",
        None,
        cable_beside_a_line(fault_ka=8),
        {2: take()},
    ),
    Story(
        11,
        "Demo Gas Ltd",
        "Pipeline along the 220 kV line",
        None,
        pipeline_beside_a_line(),
        {1: take(), 2: set_pipeline_limits(fault_limit_v=1000, normal_limit_v=60, corrosion_limit_v=15)},
    ),
    Story(10, "Demo Family Maple", "House", _HARBOUR_STREET, house(SMALL_INVERTER, BATTERY), {2: decide()}),
    Story(
        9, "Demo Charging Ltd", "Car park at the inn", _MILL_STREET, charging_park(8, kw_each=22), {1: take()}
    ),
    Story(8, "Demo Family Oak", "House", _ORCHARD_ROAD, house(INVERTER, BATTERY, WALLBOX)),
    Story(
        6,
        "Demo Farm Shop",
        "Barn roof",
        _ORCHARD_ROAD,
        house(unlisted=unknown_inverter(20)),
        installer=SOLAR_FITTER,
    ),
    Story(5, "Demo Family Pine", "House", _CHURCH_LANE, house(HEAT_PUMP), installer=SOLAR_FITTER),
    Story(4, "Demo Family Poplar", "Farmhouse", _BROOK_LANE, house(LARGE_INVERTER)),
    Story(4, "Demo Family Quince", "House", _GREEN, house(INVERTER, WALLBOX)),
    Story(3, "Demo Family Rowan", "House", _HARBOUR_STREET, house(INVERTER, WALLBOX)),
    Story(2, "Demo Family Spruce", "New house", None, house(INVERTER, HEAT_PUMP)),
    Story(1, "Demo Family Willow", "House", _CHURCH_LANE, house(SMALL_INVERTER, WALLBOX)),
]
