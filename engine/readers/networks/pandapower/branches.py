"""A network from an export of pandapower: its buses and what joins them."""

from contextlib import suppress
from typing import Any

from engine.case.faults import CaseError
from engine.case.network import Network
from engine.readers.json_text import parse_json
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import KILOVOLTS, NO_BUS, NOT_NEGATIVE, PERCENT, NetworkBuilder
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.pandapower.shunts import ShuntReader
from engine.readers.networks.pandapower.unread import UnreadParts
from engine.readers.networks.remarks import Remarks
from engine.readers.text import refuse_file
from engine.wording import phrase

_WINDINGS = ("hv", "mv", "lv")
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}


def read_pandapower(document: Any) -> Network:
    """From the parsed JSON of `to_json`. Raises `CaseError` with every fault."""
    builder = NetworkBuilder()
    export = Export(document, builder)
    try:
        with builder.remarks.refusing_together():
            _Reader(export, builder).read_all()
    except CaseError:
        if wording := export.too_old():
            raise refuse_file(wording) from None
        raise
    return builder.network()


class _Reader:
    def __init__(self, export: Export, builder: NetworkBuilder) -> None:
        self.export, self.builder = export, builder
        self.unread = UnreadParts(export, builder)

    def read_all(self) -> None:
        if self.export.setting("f_hz", 50) not in (50, "50", "50.0"):
            self.builder.remarks.add_fault("f_hz", phrase("Only networks of 50 Hz are accepted."))
        self._buses()
        if "bus" in self.export.unreadable:  # every other row would lack its bus
            return
        for table, read in (
            ("line", self._line),
            ("trafo", self._two_windings),
            ("trafo3w", self._three_windings),
            ("impedance", self._impedance),
            ("switch", self._switch),
        ):
            for row in self.export.rows(table):
                read(row)
                self.unread.check_columns(row)
        if self.builder.read["trafo"] or self.builder.read["trafo3w"]:
            self.builder.assumed.append(
                phrase("Transformers have R = 0.1 X. Taps, phase shift and magnetising are left out.")
            )
        ShuntReader(self.export, self.builder, self.unread).read_all()
        self.unread.name_all()

    def _buses(self) -> None:
        before_3_0 = {row.id: row for row in self.export.unused_rows("bus_geodata") or ()}
        for row in self.export.rows("bus"):
            if not row.id:
                row.refuse(phrase("This value is required."), "index")
            name, kv = str(row.values.get("name") or ""), row.number("vn_kv", KILOVOLTS)
            self.builder.add_bus(row.id, name, kv, row.flag(), _place(row, before_3_0.get(row.id)))

    def _ends(self, row: ExportRow, start: str = "from_bus", end: str = "to_bus") -> tuple[int, int]:
        return self.export.bus_of(row, start), self.export.bus_of(row, end)

    def _line(self, row: ExportRow) -> None:
        ends, km = self._ends(row), row.number("length_km")
        ohm_per_km = complex(
            row.number("r_ohm_per_km", NOT_NEGATIVE), row.number("x_ohm_per_km", NOT_NEGATIVE)
        )
        nf_per_km = row.number("c_nf_per_km", NOT_NEGATIVE, 0)
        usual.expect_line(row, self.builder.kv(ends[1]), km, ohm_per_km, nf_per_km)
        self.builder.add_line(
            row.label,
            ends,
            row.flag(),
            km=km,
            ohm_per_km=ohm_per_km,
            nf_per_km=nf_per_km,
            count=row.number("parallel", default=1),
            siemens_per_km=row.number("g_us_per_km", NOT_NEGATIVE, 0) / 1e6,
        )

    def _two_windings(self, row: ExportRow) -> None:
        ends = self._ends(row, "hv_bus", "lv_bus")
        rated_kv = row.number("vn_hv_kv", KILOVOLTS), row.number("vn_lv_kv", KILOVOLTS)
        uk_pct, mva = row.number("vk_percent", PERCENT), row.number("sn_mva")
        row.expect("vk_percent", uk_pct, usual.UK_PCT)
        row.expect("sn_mva", mva, usual.transformer_rating(rated_kv[1]))
        reactance = uk_pct / 100 / mva / row.number("parallel", default=1)
        self.builder.add_transformer(row.label, ends, row.flag(), rated_kv=rated_kv, reactance=reactance)

    def _three_windings(self, row: ExportRow) -> None:
        """Each vk is between its winding and the next, on the smaller rating of the two."""
        mva = [row.number(f"sn_{name}_mva") for name in _WINDINGS]
        kv = [row.number(f"vn_{name}_kv") for name in _WINDINGS]
        between = []
        for n, name in enumerate(_WINDINGS):
            uk_pct = row.number(f"vk_{name}_percent", PERCENT)
            row.expect(f"vk_{name}_percent", uk_pct, usual.UK_PCT)
            row.expect(f"sn_{name}_mva", mva[n], usual.transformer_rating(kv[n]))
            between.append(uk_pct / 100 / min(mva[n], mva[(n + 1) % 3]))
        star, in_service = self.builder.add_bus("", "", kv[0]), row.flag()
        for n, name in enumerate(_WINDINGS):
            own, bus = sum(between) / 2 - between[(n + 1) % 3], self.export.bus_of(row, f"{name}_bus")
            self.builder.add_transformer(
                row.label,
                (star, bus) if n else (bus, star),
                in_service,
                rated_kv=(kv[0], kv[n]),
                reactance=own if abs(own) > 1e-6 * min(between) else 1e-6 * min(between),
            )

    def _impedance(self, row: ExportRow) -> None:
        """Its values are per unit of its own `sn_mva`, so its buses may have different voltages."""
        in_service = row.flag()
        if not in_service:
            row.remarks = Remarks()  # a faulty one that is out of service is dropped, and refuses no file
        faults_before = row.remarks.fault_count
        ends, mva = self._ends(row), row.number("sn_mva")
        per_unit = self.unread.inductive(row, "rft_pu", "xft_pu") / mva
        if row.remarks.fault_count == faults_before:
            self.builder.add_impedance(row.label, ends, in_service, per_unit)

    def _switch(self, row: ExportRow) -> None:
        bus, kind, closed = self.export.bus_of(row), str(row.value("et")), row.flag("closed")
        if kind == "b":
            other = self.export.bus_of(row, "element")
            self.builder.add_switch(row.label, bus, other, joins_buses=True, closed=closed)
            return
        for branch in self.builder.branches.get(f"{_SWITCHED.get(kind)} {row.id_in('element')}", []):
            ends = self.builder.rows["branches"][branch][1:3]
            if bus in ends or NO_BUS in (bus, *ends):  # a missing bus is a fault already
                self.builder.add_switch(row.label, bus, branch, joins_buses=False, closed=closed)
                return
        if _SWITCHED.get(kind) not in self.export.unreadable:
            row.refuse(phrase("Its element does not exist, or does not end at its bus."))


def _place(bus: ExportRow, geodata: ExportRow | None) -> list[float] | None:
    """A bus without usable coordinates has no place on the map, which is no fault."""
    with suppress(CaseError, AttributeError, KeyError, TypeError, ValueError, OverflowError):
        given = (
            [geodata.value("x"), geodata.value("y")]
            if geodata
            else parse_json(bus.values["geo"])["coordinates"]
        )
        east, north = map(float, given[:2])
        return [east, north] if abs(east) + abs(north) < 1e9 else None
    return None
