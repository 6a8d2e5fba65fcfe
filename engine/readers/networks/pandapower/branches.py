"""A network from an export of pandapower: its buses and what joins them."""

from contextlib import suppress
from typing import Any

from engine.case.faults import CaseError
from engine.case.network import Network
from engine.readers.json_text import parse_json
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import KILOVOLTS, NO_BUS, NOT_NEGATIVE, PERCENT, NetworkBuilder
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.pandapower.mains_branches import LEAST_ARM, WINDINGS, MainsBranchReader
from engine.readers.networks.pandapower.shunts import ShuntReader
from engine.readers.networks.pandapower.unread import UnreadParts
from engine.readers.networks.remarks import Remarks
from engine.readers.text import refuse_file
from engine.wording import phrase

# The table of the element that a switch stands at, by its column `et`. A switch between buses has "b".
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}


def read_pandapower(document: Any) -> Network:
    """Returns the network in the parsed JSON of `to_json`. Raises `CaseError` with every fault."""
    builder = NetworkBuilder()
    export = Export(document, builder)
    try:
        with builder.remarks.refusing_together():
            _BranchReader(export, builder).read_all()
    except CaseError:
        # The faults of an old export are only symptoms of its version.
        if wording := export.too_old():
            raise refuse_file(wording) from None
        raise
    return builder.network()


class _BranchReader:
    """Adds the buses, branches and switches to the builder, whether they are in service or not."""

    def __init__(self, export: Export, builder: NetworkBuilder) -> None:
        self.export = export
        self.builder = builder
        self.unread = UnreadParts(export, builder)
        self.at_50_hz = MainsBranchReader(export, builder)

    def read_all(self) -> None:
        """Reads the whole export, each table after those that its rows refer to."""
        if self.export.setting("f_hz", 50) not in (50, "50", "50.0"):
            self.builder.remarks.add_fault("f_hz", phrase("Only networks of 50 Hz are accepted."))
        self._add_buses()
        if "bus" in self.export.unreadable:  # every other row would lack its bus
            return
        for table, read in (
            ("line", self._add_line),
            ("trafo", self._add_two_windings),
            ("trafo3w", self._add_three_windings),
            ("impedance", self._add_impedance),
            ("switch", self._add_switch),
        ):
            for row in self.export.rows(table):
                read(row)
                self.unread.check_columns(row)
        if self.builder.row_counts["trafo"] or self.builder.row_counts["trafo3w"]:
            self.builder.assumed.append(
                phrase("Transformers have R = 0.1 X. Taps, phase shift and magnetising are left out.")
            )
        ShuntReader(self.export, self.builder, self.unread).read_all()
        self.unread.note_all()

    def _add_buses(self) -> None:
        # Before pandapower 3.0, the coordinates had a table of their own.
        geodata = {row.id: row for row in self.export.unused_rows("bus_geodata") or ()}
        for row in self.export.rows("bus"):
            if not row.id:
                row.note_fault(phrase("This value is required."), "index")
            name = str(row.values.get("name") or "")
            kv = row.number("vn_kv", KILOVOLTS)
            self.builder.add_bus(row.id, name, kv, row.flag(), _place(row, geodata.get(row.id)))

    def _ends(self, row: ExportRow, start: str = "from_bus", end: str = "to_bus") -> tuple[int, int]:
        return self.export.bus_of(row, start), self.export.bus_of(row, end)

    def _add_line(self, row: ExportRow) -> None:
        ends = self._ends(row)
        km = row.number("length_km")
        ohm_per_km = complex(
            row.number("r_ohm_per_km", NOT_NEGATIVE), row.number("x_ohm_per_km", NOT_NEGATIVE)
        )
        nf_per_km = row.number("c_nf_per_km", NOT_NEGATIVE, default=0)
        usual.check_line(row, self.builder.kv(ends[1]), km, ohm_per_km, nf_per_km)
        count = row.number("parallel", default=1)
        branch = self.builder.add_line(
            row.label,
            ends,
            row.flag(),
            km=km,
            ohm_per_km=ohm_per_km,
            nf_per_km=nf_per_km,
            count=count,
            siemens_per_km=row.number("g_us_per_km", NOT_NEGATIVE, default=0) / 1e6,
        )
        self.at_50_hz.add_line(row, branch, count)

    def _add_two_windings(self, row: ExportRow) -> None:
        ends = self._ends(row, "hv_bus", "lv_bus")
        rated_kv = row.number("vn_hv_kv", KILOVOLTS), row.number("vn_lv_kv", KILOVOLTS)
        uk_pct = row.number("vk_percent", PERCENT)
        mva = row.number("sn_mva")
        row.check_usual("vk_percent", uk_pct, usual.UK_PCT)
        row.check_usual("sn_mva", mva, usual.transformer_rating(rated_kv[1]))
        count = row.number("parallel", default=1)
        reactance = uk_pct / 100 / mva / count
        branch = self.builder.add_transformer(
            row.label, ends, row.flag(), rated_kv=rated_kv, reactance=reactance
        )
        self.at_50_hz.add_two_windings(row, branch, rated_kv, uk_pct, count * mva)

    def _add_three_windings(self, row: ExportRow) -> None:
        """Adds the transformer as a star of three branches, around a bus of its own at the upper voltage.

        Each vk is measured between its winding and the next, on the smaller rating of the two. A winding's
        arm is half the sum of the three reactances, less the one between the other two windings.
        """
        mva = [row.number(f"sn_{name}_mva") for name in WINDINGS]
        kv = [row.number(f"vn_{name}_kv") for name in WINDINGS]
        uk_pct = [row.number(f"vk_{name}_percent", PERCENT) for name in WINDINGS]
        between = []
        for n, name in enumerate(WINDINGS):
            row.check_usual(f"vk_{name}_percent", uk_pct[n], usual.UK_PCT)
            row.check_usual(f"sn_{name}_mva", mva[n], usual.transformer_rating(kv[n]))
            between.append(uk_pct[n] / 100 / min(mva[n], mva[(n + 1) % 3]))
        star = self.builder.add_bus("", "", kv[0])
        in_service = row.flag()
        least = LEAST_ARM * min(between)
        arms = []
        for n, name in enumerate(WINDINGS):
            arm = sum(between) / 2 - between[(n + 1) % 3]
            bus = self.export.bus_of(row, f"{name}_bus")
            branch = self.builder.add_transformer(
                row.label,
                (bus, star) if name == "hv" else (star, bus),
                in_service,
                rated_kv=(kv[0], kv[n]),
                reactance=arm if abs(arm) > least else least,
            )
            arms.append(branch)
        self.at_50_hz.add_three_windings(row, arms, kv, uk_pct, mva)

    def _add_impedance(self, row: ExportRow) -> None:
        """Adds a series impedance. It is per unit of its own `sn_mva`, so its buses' voltages may differ."""
        in_service = row.flag()
        if not in_service:
            row.remarks = Remarks()  # a faulty one that is out of service is dropped, and refuses no file
        faults_before = row.remarks.fault_count
        ends = self._ends(row)
        mva = row.number("sn_mva")
        per_unit = self.unread.inductive_impedance(row, "rft_pu", "xft_pu") / mva
        if row.remarks.fault_count == faults_before:
            self.builder.add_impedance(row.label, ends, in_service, per_unit)

    def _add_switch(self, row: ExportRow) -> None:
        """Adds a switch between two buses, or between a bus and a branch that ends there."""
        bus = self.export.bus_of(row)
        kind = str(row.value("et"))
        closed = row.flag("closed")
        if kind == "b":
            other = self.export.bus_of(row, "element")
            self.builder.add_switch(row.label, bus, other, joins_buses=True, closed=closed)
            self.at_50_hz.add_coupler(row)
            return
        table = _SWITCHED.get(kind)  # an unknown kind finds no branch, and ends in the fault below
        for branch in self.builder.branches_called(f"{table} {row.id_in('element')}"):
            ends = self.builder.ends_of(branch)
            if bus in ends or NO_BUS in (bus, *ends):  # a missing bus is a fault already
                self.builder.add_switch(row.label, bus, branch, joins_buses=False, closed=closed)
                self.at_50_hz.add_switch_at(row, bus, branch)
                return
        if table not in self.export.unreadable:
            row.note_fault(phrase("Its element does not exist, or does not end at its bus."))


def _place(bus: ExportRow, geodata: ExportRow | None) -> list[float] | None:
    """Returns the bus's coordinates on the map, or None if it has no usable ones, which is no fault."""
    with suppress(CaseError, AttributeError, KeyError, TypeError, ValueError, OverflowError):
        if geodata:
            given = [geodata.value("x"), geodata.value("y")]
        else:
            given = parse_json(bus.values["geo"])["coordinates"]
        east, north = map(float, given[:2])
        return [east, north] if abs(east) + abs(north) < 1e9 else None
    return None
