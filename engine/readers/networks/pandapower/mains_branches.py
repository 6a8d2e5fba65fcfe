"""What a load flow needs of pandapower's branches: their ratings, and the transformers' taps and losses.

Each method adds to the branches that the builder has just made of the same row.
"""

import math

from engine.case.fields import Span
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import NetworkBuilder
from engine.readers.networks.mains import per_unit_current
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.pandapower.taps import TapReader
from engine.wording import mark as _
from engine.wording import phrase

WINDINGS = ("hv", "mv", "lv")
# An arm of a star may come out as 0, so it gets at least this share of the least impedance between windings.
LEAST_ARM = 1e-6
# The least share of a transformer's impedance that is resistance, if it feeds low voltage.
_LEAST_RESISTANCE_TO_LV = 0.02


class MainsBranchReader:
    """Gives the branches their values at 50 Hz."""

    def __init__(self, export: Export, builder: NetworkBuilder) -> None:
        self.builder = builder
        self.mains = builder.mains
        is_before_version_3 = str(export.setting("version")).startswith("2.")
        self.taps = TapReader(self.mains, is_before_version_3=is_before_version_3)

    def add_line(self, row: ExportRow, branch: int, count: float) -> None:
        """Rates `count` cables side by side. They are alike, so they share the current evenly."""
        start, end = self.builder.ends_of(branch)
        ka = row.plain_number("max_i_ka")
        rated_ka = ka * count * self._derating(row) if ka is not None and ka in usual.RATED_KA else None
        self.mains.rate_line(row.label, branch, (self.builder.kv(start), self.builder.kv(end)), rated_ka)

    def add_two_windings(
        self, row: ExportRow, branch: int, rated_kv: tuple[float, float], uk_pct: float, mva: float
    ) -> None:
        """Models a transformer. `mva` is the rating of all that stand side by side."""
        upper, lower = self._shares_of_the_buses(branch, rated_kv)
        taps = self.taps.of_two_windings(row)
        impedance = self._impedance_pct(row, "vkr_percent", uk_pct, rated_kv[1]) / 100 / mva
        transformer = self.mains.branches[branch]
        transformer.set_windings(upper * taps["hv"], lower * taps["lv"], impedance)
        usable_mva = mva * self._derating(row)
        transformer.rated_start = usable_mva / upper
        transformer.rated_end = usable_mva / lower

    def add_three_windings(
        self, row: ExportRow, arms: list[int], kv: list[float], uk_pct: list[float], mva: list[float]
    ) -> None:
        """Models the three arms of a star. Each list is in the order of `WINDINGS`."""
        between = []
        for n, name in enumerate(WINDINGS):
            following = (n + 1) % 3
            impedance_pct = self._impedance_pct(
                row, f"vkr_{name}_percent", uk_pct[n], min(kv[n], kv[following])
            )
            between.append(impedance_pct / 100 / min(mva[n], mva[following]))
        least = LEAST_ARM * min(map(abs, between))
        taps = self.taps.of_three_windings(row)
        share = self._loading_share(row)
        for n, name in enumerate(WINDINGS):
            impedance = sum(between) / 2 - between[(n + 1) % 3]
            if abs(impedance) <= least:
                impedance = 1j * least
            upper, lower = self._shares_of_the_buses(arms[n], (kv[0], kv[n]))
            at_bus, at_star = taps[name]
            arm = self.mains.branches[arms[n]]
            # A winding is rated at its bus. The end at the star point gets the rating that is equal to that.
            if name == "hv":
                arm.set_windings(upper * at_bus, lower * at_star, impedance)
                arm.rated_start = share * mva[n] / upper
                arm.rated_end = arm.rated_start * arm.ratio
            else:
                arm.set_windings(upper * at_star, lower * at_bus, impedance)
                arm.rated_end = share * mva[n] / lower
                arm.rated_start = arm.rated_end / arm.ratio

    def add_switch_at(self, row: ExportRow, bus: int, branch: int) -> None:
        """Lowers the rating of the branch's end to that of its switch. An unrated line stays unrated."""
        ka = self.mains.number(row, "in_ka", usual.SWITCH_KA)
        if not ka:
            return
        end = "rated_start" if self.builder.ends_of(branch)[0] == bus else "rated_end"
        rated = per_unit_current(ka, self.builder.kv(bus))
        if rated < getattr(self.mains.branches[branch], end):
            setattr(self.mains.branches[branch], end, rated)
            self.mains.assumptions.add(
                _("These switches lower the rating of their branch: {rows}."), row.label
            )

    def add_coupler(self, row: ExportRow) -> None:
        """Notes the rating of a switch between buses. A load flow joins them, and has no current for it."""
        if self.mains.number(row, "in_ka"):
            wording = phrase("The current through a switch between buses is not checked against its rating.")
            self.mains.doubt(row, wording, "in_ka")

    def _shares_of_the_buses(self, branch: int, rated_kv: tuple[float, float]) -> tuple[float, float]:
        """Returns a transformer's rated voltages over those of its buses."""
        start, end = self.builder.ends_of(branch)
        return rated_kv[0] / self.builder.kv(start), rated_kv[1] / self.builder.kv(end)

    def _impedance_pct(self, row: ExportRow, column: str, uk_pct: float, lower_kv: float) -> complex:
        """Returns the impedance of magnitude `uk_pct`, whose real part stands in the column."""
        ukr_pct = self.mains.number(row, column, Span(0, uk_pct))
        if ukr_pct is None:
            direction = complex(self.mains.usual_r_over_x(row.label, lower_kv), 1)
            return uk_pct * direction / abs(direction)
        if lower_kv <= usual.LV_KV:  # there the resistance makes most of the voltage's change
            self.mains.is_usual(row, column, ukr_pct, Span(_LEAST_RESISTANCE_TO_LV * uk_pct, uk_pct))
        return complex(ukr_pct, math.sqrt(uk_pct**2 - ukr_pct**2))

    def _derating(self, row: ExportRow) -> float:
        """Returns the share of its rated current that a line or transformer may carry."""
        return (self.mains.number(row, "df", usual.DERATING) or 1) * self._loading_share(row)

    def _loading_share(self, row: ExportRow) -> float:
        """Returns the branch's own limit on its loading, where that is below its rating. 0 means none."""
        limit_pct = self.mains.number(row, "max_loading_percent")
        if not limit_pct or limit_pct >= 100:
            return 1
        if not self.mains.is_usual(row, "max_loading_percent", limit_pct, usual.LOADING_LIMIT_PCT):
            return 1
        self.mains.assumptions.add(_("max_loading_percent lowers the rating of these: {rows}."), row.label)
        return limit_pct / 100
