from typing import Any

from django.db.models import QuerySet

from apps.grid.models import ConnectionPoint


def open_points() -> QuerySet[ConnectionPoint]:
    return ConnectionPoint.objects.filter(is_open=True).select_related("area")


def case_at(point: ConnectionPoint, installation: dict[str, Any]) -> dict[str, Any]:
    """The case of an installation: the installer's description with what the operator knows of the grid."""
    area = point.area
    grid = _known(
        nominal_kv=point.nominal_kv,
        ripple_hz=area.ripple_hz,
        operate_level_pct=area.operate_level_pct,
        measured_level_pct=point.measured_level_pct,
        short_circuit_mva=point.short_circuit_mva,
        transmitter=_known(level_pct=area.transmitter_level_pct, nominal_kv=area.transmitter_kv) or None,
    )
    return {"kind": "ripple", "rulebook": area.rulebook, "grid": grid, "installation": installation}


def _known(**fields: Any) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
