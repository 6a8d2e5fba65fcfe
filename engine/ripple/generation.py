"""How much a site generates, against what may be connected without a study."""

from dataclasses import dataclass

from engine.case.machines import Generator, Inverter
from engine.findings import at_most
from engine.ripple.study import Study


@dataclass(frozen=True)
class Allowance:
    kva: float
    limit: float
    area_limit: float


def allowances(study: Study) -> list[Allowance]:
    """For rotating generators, and for photovoltaics in LV where the rulebook counts them."""
    site, level = study.site, study.site.grid.level.lower()
    rotating = sum(generator.count * generator.rated_kva for generator in site.all(Generator))
    photovoltaic = sum(inverter.rated_kva for inverter in site.all(Inverter) if inverter.photovoltaic)
    counted = {level: rotating} if rotating else {}
    if photovoltaic and level == "lv" and "generation_pv_kva" in study.rulebook.limits:
        counted["pv"] = rotating + photovoltaic
    return [
        Allowance(kva, study.limit(f"generation_{kind}_kva"), study.limit(f"area_generation_{kind}_kva"))
        for kind, kva in counted.items()
    ]


def has_filtered_inverter(study: Study) -> bool:
    return any(inverter.filter_kvar for inverter in study.site.all(Inverter))


def needs_study(study: Study) -> bool:
    """Whether the site has generation that is not exempt. An unknown area total exempts nothing."""
    area = study.site.grid.area_generation_kva
    return has_filtered_inverter(study) or not all(
        area is not None and at_most(each.kva, each.limit) and at_most(area + each.kva, each.area_limit)
        for each in allowances(study)
    )


def is_exempt(study: Study) -> bool:
    """A plant that only generates, and may be connected without a study."""
    return study.site.only_generates and not needs_study(study)
