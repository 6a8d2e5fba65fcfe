"""The level at every bus of the operator's network. The findings name no bus, since applicants read them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from engine.arrays import Floats
from engine.case.network import Buses
from engine.circuit.clouds import merged, terms_of
from engine.circuit.elements import UnsolvableError
from engine.circuit.outline import UnboundedError
from engine.circuit.switching import settings_of
from engine.circuit.unbalanced import is_unbalanced
from engine.findings import quantity, status_of
from engine.report import Finding
from engine.report_network import AffectedBus, NetworkLevels, SituationLevels
from engine.ripple.generation import is_exempt
from engine.ripple.study import Study, answers
from engine.wording import mark as _
from engine.wording import phrase, rounded

if TYPE_CHECKING:
    from engine.propagation.equivalent import Equivalent, Reach

Side = Literal["low", "high"]
_IDS: dict[Side, str] = {"low": "network_lowest_level", "high": "network_highest_level"}
_RESULTS = {
    "low": _(
        "In the network, the signal may fall to {value} % of Un {situation}, and at least {limit} % "
        "are required."
    ),
    "high": _(
        "In the network, the signal may rise to {value} % of Un {situation}, and at most {limit} % "
        "are allowed."
    ),
}


@dataclass(frozen=True)
class _Judged:
    """One side of the band in one situation, for each bus."""

    side: Side
    equivalent: "Equivalent"
    reach: "Reach"
    before: Floats
    after: Floats
    limit: Floats
    tolerance: float

    def _beyond(self, levels: Floats, bound: Floats) -> Floats:
        return (levels / bound - 1) * (-1 if self.side == "low" else 1)

    @cached_property
    def urgency(self) -> Floats:
        """Its whole part is 2 for a bus newly out of its band, 1 for one further out, and else 0."""
        excess, change = self._beyond(self.after, self.limit), self._beyond(self.after, self.before + 1e-30)
        was_out = self._beyond(self.before, self.limit) > 1e-9
        rank = np.where(was_out, change > self.tolerance, 2 * (excess > 1e-9))
        # What the installation does not move decides nothing, unless it moves no bus at all.
        moved = np.where(was_out, rank > 0, np.abs(change) > 1e-9)
        return np.asarray(rank + 0.5 + np.arctan(excess) / 8 - 0.2 * ~moved - 0.1 * (was_out & ~moved))

    @property
    def severity(self) -> Floats:
        """Among the affected buses, the level alone decides."""
        return np.where(self.urgency >= 2, self.urgency - 1, self.urgency)

    def affected(self, row: int, buses: Buses) -> AffectedBus:
        bus = self.equivalent.buses[row]
        return AffectedBus(
            bus=buses.id[bus],
            name=buses.name[bus],
            side=self.side,
            newly=bool(self._beyond(self.before[row], self.limit[row]) <= 1e-9),
            before_pct=self.before[row],
            after_pct=self.after[row],
            limit_pct=self.limit[row],
            situation=self.equivalent.situation,
        )


def _judged(study: Study) -> list[_Judged]:
    from engine.propagation.situations import TOLERANCE, Band
    from engine.ripple.network import TOO_MANY_STATES

    site, hz = study.site, study.frequency_hz
    study.need("grid.transmitter.level_pct", "grid.operate_level_pct")
    if site.attached is None or is_unbalanced(site.circuit):
        raise UnsolvableError(TOO_MANY_STATES)
    terms, found = merged(terms_of(site.circuit, hz)), []
    for equivalent in site.attached.equivalents(hz):
        try:
            reach = equivalent.reach(terms)
        except UnboundedError:
            raise UnsolvableError(TOO_MANY_STATES) from None
        band = Band.of(
            study.limit, site.grid.operate_level_pct or 0, hz, site.attached.buses.kv[equivalent.buses]
        )
        before, sent = _sent_pct(study) * np.abs(equivalent.before), _sent_pct(study)
        found.append(_Judged("low", equivalent, reach, before, sent * reach.least, band.least, TOLERANCE))
        most = np.full_like(before, band.most)
        found.append(_Judged("high", equivalent, reach, before, sent * reach.greatest, most, TOLERANCE))
    return found


def _sent_pct(study: Study) -> float:
    return (study.site.grid.transmitter and study.site.grid.transmitter.level_pct) or 0


@answers(*_IDS.values())
def network_levels(study: Study) -> Iterator[Finding]:
    site = study.site
    if site.grid.network is None or is_exempt(study):
        return
    if site.attached is None:
        raise UnsolvableError(phrase("The operator must supply the network's file."), "grid.network")
    study.assumptions += [
        phrase(
            "The network is taken at full load and at {light} % of it. Installations that were approved "
            "since its file was made are taken all off, and all at their lowest impedance. This is ours.",
            light=site.grid.network.light_load_pct,
        ),
        phrase(
            "The short-circuit power is that of the network's normal state, from its supplies alone. "
            "One whose own is not known counts as a short circuit."
        ),
        phrase(
            "Above 500 Hz a bus may have at most 5 % of Un. Under TOR D3, all buses take the "
            "multiple for low "
            "voltage and the ceiling of PNE 33 3430-6. This is ours."
        ),
    ]
    for side in _IDS:
        yield _finding(study, [each for each in study.once(_judged) if each.side == side])


def _finding(study: Study, judged: list[_Judged]) -> Finding:
    worst = max(judged, key=lambda each: each.severity.max())
    row, cloud = int(worst.severity.argmax()), worst.reach.cloud
    before, value, limit = (float(each[row]) for each in (worst.before, worst.after, worst.limit))
    newly, further = (
        {bus for each in judged for bus in each.equivalent.buses[each.urgency.astype(int) == rank].tolist()}
        for rank in (2, 1)
    )
    situation = worst.equivalent.situation.wording()
    sentences = [
        phrase(
            _RESULTS[worst.side],
            value=rounded(value, limit),
            limit=rounded(limit, value, digits=4),
            situation=situation,
        )
    ]
    if newly:
        sentences.append(
            phrase("Buses that the installation takes past the limit: {count}.", count=len(newly))
        )
    elif further:
        template = _("Buses that are past the limit already and get worse: {count}. An engineer must decide.")
        sentences.append(phrase(template, count=len(further)))
    elif (value < limit) == (worst.side == "low"):
        sentences.append(phrase("That is so without the installation too, which makes it no worse."))
    return study.finding(
        _IDS[worst.side],
        "review" if further and not newly else status_of(not newly, cloud is not None),
        *sentences,
        value=value,
        limit=limit,
        unit="%",
        bound=cloud is None,
        state=settings_of(worst.equivalent.state_for(row, cloud, worst.side == "low")) if cloud else None,
        working=[
            quantity("before_pct", _("Level without the installation"), before, "u0"),
            quantity("level_pct", _("Level with the installation"), value, "u = |u0 − Zk · g / (Z + Zf)|"),
        ],
    )


def network_current(study: Study) -> Iterator[Finding]:
    if levels := levels_of(study):
        worst = max(levels.situations, key=lambda each: each.change_a)
        wording = phrase(
            "The transmitter's current changes by up to {value} A.", value=rounded(worst.change_a)
        )
        yield study.finding(
            "network_current", "info", wording, value=worst.change_a, unit="A", bound=not levels.exact
        )


def levels_of(study: Study) -> NetworkLevels | None:
    return study.once(_levels) if study.site.attached else None


def _levels(study: Study) -> NetworkLevels | None:
    from engine.propagation.sweeps import amperes

    try:
        judged = study.once(_judged)
    except UnsolvableError:
        return None
    buses, sent, kv = study.site.attached.buses, _sent_pct(study), study.site.grid.transmitter_kv  # type: ignore[union-attr]
    affected = sorted(
        (
            (-severity[row], index, row)
            for index, severity in enumerate(each.severity for each in judged)
            for row in np.flatnonzero(severity >= 1).tolist()
        ),
    )
    worst_of_each: dict[object, tuple[int, int]] = {}
    for _severity, index, row in affected:
        worst_of_each.setdefault((judged[index].side, judged[index].equivalent.buses[row]), (index, row))
    return NetworkLevels(
        frequency_hz=study.frequency_hz,
        exact=judged[0].reach.cloud is not None,
        affected=[judged[index].affected(row, buses) for index, row in worst_of_each.values()],
        situations=[
            SituationLevels(
                situation=low.equivalent.situation,
                buses=[buses.id[bus] for bus in low.equivalent.buses],
                before_pct=low.before.round(4).tolist(),
                least_pct=low.after.round(4).tolist(),
                greatest_pct=high.after.round(4).tolist(),
                current_a=None
                if low.equivalent.admittance is None
                else amperes(abs(low.equivalent.admittance), sent, kv),
                change_a=amperes(low.reach.added_admittance, sent, kv),
            )
            for low, high in zip(judged[::2], judged[1::2], strict=True)
        ],
    )
