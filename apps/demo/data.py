"""Demo data: an invented operator, its grid, and a login for each role."""

from dataclasses import dataclass

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.utils.crypto import salted_hmac

from apps.accounts.backends import DEMO_DOMAIN as DOMAIN
from apps.accounts.models import Company, Role, User
from apps.assessments.models import ConditionText
from apps.grid.models import SupplyArea
from apps.letters.models import Letterhead

_CONDITIONS = [
    ("en", "Notice of commissioning", "Tell us the day of commissioning two weeks ahead."),
    ("de", "Inbetriebnahme melden", "Der Tag der Inbetriebnahme ist uns zwei Wochen vorher zu melden."),
    ("cs", "Ohlášení uvedení do provozu", "Den uvedení do provozu nám oznamte dva týdny předem."),
]


@dataclass(frozen=True)
class Login:
    """What somebody types to sign in as a demo user of this role."""

    role: str
    email: str
    password: str


@transaction.atomic
def set_up_demo() -> list[Login]:
    """Add the demo data unless they are there, and return a login for each role.

    The passwords follow from the instance's secret, so each start prints the same ones. Raises
    `ImproperlyConfigured` in production, and on an instance with real users.
    """
    if settings.PRODUCTION:
        raise ImproperlyConfigured("Production has no demo logins. Start without --demo.")
    if not User.objects.filter(email__endswith=f"@{DOMAIN}").exists():
        if User.objects.exists():
            raise ImproperlyConfigured(
                "This instance has real users, so it gets no demo logins. "
                "Start without --demo, or set GRIDREVIEW_DATA_DIR to another folder."
            )
        _add_operator()
        _add_valley()
        _add_uplands()
    return [_set_up_login(role) for role in Role]


def _set_up_login(role: Role) -> Login:
    """Add the demo user of this role, or restore them if they have been changed."""
    email = f"{role.value}@{DOMAIN}"
    password = salted_hmac("demo login", email, algorithm="sha256").hexdigest()[:16]
    company = None
    if role == Role.INSTALLER:
        company, _is_new = Company.objects.get_or_create(name="Demo Electrical Ltd")
    user, _is_new = User.objects.update_or_create(
        email=email,
        defaults={"name": f"Demo {role.label}", "role": role, "company": company, "is_active": True},
    )
    if not user.check_password(password):
        user.set_password(password)
        user.save()
        user.confirm_address()
    return Login(role.value, email, password)


def _add_operator() -> None:
    """Add the letterhead, and a standard condition in each language."""
    Letterhead.objects.create(
        name="Demo Grid Operator",
        department="Grid connections",
        street="1 Example Street",
        postcode="1000",
        city="Demo Town",
        email=f"connections@{DOMAIN}",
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
