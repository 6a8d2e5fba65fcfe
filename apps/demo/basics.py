"""The invented operator, and the two supply areas of the tutorial."""

from apps.accounts.backends import demo_address
from apps.assessments.models import ConditionText
from apps.grid.models import SupplyArea
from apps.letters.models import Letterhead

_CONDITIONS = [
    ("en", "Notice of commissioning", "Tell us the day of commissioning two weeks ahead."),
    ("de", "Inbetriebnahme melden", "Der Tag der Inbetriebnahme ist uns zwei Wochen vorher zu melden."),
    ("cs", "Ohlášení uvedení do provozu", "Den uvedení do provozu nám oznamte dva týdny předem."),
]


def add_basics() -> None:
    """Add the letterhead, the standard conditions and the areas. Whatever is there already stays as it is."""
    if not Letterhead.objects.exists():
        _add_operator()
    if not SupplyArea.objects.filter(name="Demo Valley").exists():
        _add_valley()
    if not SupplyArea.objects.filter(name="Demo Uplands").exists():
        _add_uplands()


def _add_operator() -> None:
    """Add the letterhead, and a standard condition in each language."""
    Letterhead.objects.create(
        name="Demo Grid Operator",
        department="Grid connections",
        street="1 Example Street",
        postcode="1000",
        city="Demo Town",
        email=demo_address("connections"),
        footer="Demo data. This operator does not exist, and this letter grants nothing.",
    )
    ConditionText.objects.bulk_create(
        ConditionText(language=language, title=title, text=text) for language, title, text in _CONDITIONS
    )


def _add_valley() -> None:
    """Add a supply area under the Austrian rules, with one point at medium and one at low voltage."""
    grid = {
        "ripple_hz": [183.33],
        "operate_level_pct": 1,
        "area_generation_kva": 0,
        "transmitter": {"level_pct": 2, "nominal_kv": 20},
    }
    valley = SupplyArea.objects.create(name="Demo Valley", rulebook="tor-d3", grid=grid)
    valley.points.create(name="Industrial estate", grid={"nominal_kv": 20, "short_circuit_mva": 150})
    village = [
        {
            "type": "transformer",
            "rated_kva": 400,
            "uk_pct": 4,
            "secondary_kv": 0.4,
            "equipment": [{"type": "load", "power_kw": 160}],
        },
        {"type": "line", "length_km": 0.2, "r_ohm_per_km": 0.206, "x_ohm_per_km": 0.08},
    ]
    valley.points.create(name="Village", grid={"nominal_kv": 0.4, "short_circuit_mva": 5, "feed": village})


def _add_uplands() -> None:
    """Add a supply area under the Czech rules, with one point at medium and one at high voltage."""
    grid = {
        "ripple_hz": [216.6],
        "operate_level_pct": 0.78,
        "area_generation_kva": 0,
        "transmitter": {"level_pct": 2, "nominal_kv": 110},
    }
    uplands = SupplyArea.objects.create(name="Demo Uplands", rulebook="pne-33-3430-6", grid=grid)
    uplands.points.create(
        name="Quarry feeder", grid={"nominal_kv": 22, "short_circuit_mva": 200, "measured_level_pct": 1.7}
    )
    line = {"type": "line", "length_km": 20, "r_ohm_per_km": 0.347, "x_ohm_per_km": 0.4}
    uplands.points.create(
        name="End of the long line", grid={"nominal_kv": 110, "measured_level_pct": 1.8, "feed": [line]}
    )
