"""What hangs at the buses of a pandapower export: loads, shunts, machines and supplies."""

from engine.case.fields import Span
from engine.case.network import ShuntKind
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import KILOVOLTS, NOT_NEGATIVE, PERCENT, SIGNED, NetworkBuilder
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.pandapower.unread import UnreadParts
from engine.wording import mark as _

GENERATOR_REACTANCE, MOTOR_STARTING_CURRENT, COS_PHI = 0.15, 5, 0.85
MOST_STEPS = 1000
_INDUCTION = {"async", "asynchronous", "induction", "motor"}
_COS_PHI = Span(0.1, 1)
# An xward's source has this share of the impedance in front of it, which makes it a short circuit.
_NEGLIGIBLE = 1e-7


class ShuntReader:
    """Adds each row in service to the builder."""

    def __init__(self, export: Export, builder: NetworkBuilder, unread: UnreadParts) -> None:
        self.export, self.builder, self.unread = export, builder, unread

    def read_all(self) -> None:
        """Needs the buses to be read."""
        for table, read in (
            ("load", self._load),
            ("asymmetric_load", self._asymmetric_load),
            ("ward", self._ward),
            ("xward", self._extended_ward),
            ("shunt", self._shunt),
            ("sgen", self._static_generator),
            ("storage", self._converter),
            ("gen", self._generator),
            ("motor", self._motor),
            ("ext_grid", self._supply),
        ):
            for row, bus in self.export.rows_in_service(table):
                read(row, bus)
                self.unread.check_columns(row)

    def _power(self, row: ExportRow, bus: int, column: str, default: float | None = None) -> float:
        power = row.number(column, SIGNED, default)
        row.expect(column, power, usual.drawn_power(self.builder.kv(bus)))
        return power

    def _draw(self, row: ExportRow, bus: int, mw: float, mvar: float, *, is_load: bool = True) -> None:
        self.builder.add_power(bus, mw, mvar, is_load=is_load)
        if mw < 0:
            self.builder.assume(_("A negative active power is taken as an open circuit: {rows}."), row.label)

    def _load(self, row: ExportRow, bus: int) -> None:
        scaling = _scaling(row)
        mw, mvar = self._power(row, bus, "p_mw"), self._power(row, bus, "q_mvar", 0)
        self._draw(row, bus, scaling * mw, scaling * mvar)

    def _asymmetric_load(self, row: ExportRow, bus: int) -> None:
        scaling = _scaling(row)
        mw = sum(self._power(row, bus, f"p_{phase}_mw") for phase in "abc")
        mvar = sum(self._power(row, bus, f"q_{phase}_mvar", 0) for phase in "abc")
        self._draw(row, bus, scaling * mw, scaling * mvar)
        self.builder.assume(_("An asymmetric load is taken as the sum of its phases: {rows}."), row.label)

    def _ward(self, row: ExportRow, bus: int) -> None:
        """Its constant power is a load, and its constant impedance a shunt that light load does not scale."""
        self._draw(row, bus, self._power(row, bus, "ps_mw"), self._power(row, bus, "qs_mvar", 0))
        mw, mvar = self._power(row, bus, "pz_mw", 0), self._power(row, bus, "qz_mvar", 0)
        self._draw(row, bus, mw, mvar, is_load=False)

    def _extended_ward(self, row: ExportRow, bus: int) -> None:
        """Its 50 Hz source shorts the signal. Like a machine, it adds nothing to short-circuit powers."""
        self._ward(row, bus)
        kv = self.builder.kv(bus)
        per_unit = self.unread.inductive(row, "r_ohm", "x_ohm") / kv**2
        source = self.builder.add_bus("", "", kv)
        self.builder.add_impedance(row.label, (bus, source), True, per_unit)
        self.builder.add_source(source, ShuntKind.MACHINE, 1 / (_NEGLIGIBLE * abs(per_unit)))
        self.builder.assume(_("The source behind r_ohm and x_ohm shorts the signal: {rows}."), row.label)

    def _shunt(self, row: ExportRow, bus: int) -> None:
        referred = self._referred(row, bus)
        mw, mvar = referred * row.number("p_mw", NOT_NEGATIVE, 0), referred * self._power(row, bus, "q_mvar")
        step, max_step = row.number("step", NOT_NEGATIVE, 1), row.value("max_step")
        if max_step and _is_step(step) and _is_step(max_step):
            self.builder.add_steps(bus, mw, mvar, step=int(step), max_step=int(max(step, max_step)))
            return
        self.builder.add_power(bus, step * mw, step * mvar, is_load=False)
        if max_step:
            self.unread.column(row, "max_step")

    def _static_generator(self, row: ExportRow, bus: int) -> None:
        kinds = {row.word("type"), row.word("generator_type")}
        if "async_doubly_fed" in kinds:
            self.unread.column(row, "generator_type = async_doubly_fed")
        elif kinds & _INDUCTION:
            self._induction_generator(row, bus)
        elif row.value("current_source") is False and "current_source" not in kinds:
            self.unread.column(row, "current_source")  # it is no converter, but says not what it is
        else:
            self._converter(row, bus)

    def _converter(self, row: ExportRow, _bus: int) -> None:
        self.builder.assume(_("Converters are open circuits: {rows}."), row.label)

    def _induction_generator(self, row: ExportRow, bus: int) -> None:
        """`k` is its short-circuit current over its rated current, as `lrc_pu` is."""
        starting = self._starting_current(row, "lrc_pu" if row.has("lrc_pu") else "k")
        self.builder.add_source(bus, ShuntKind.MACHINE, self._rating(row, bus) * starting)
        self.builder.assume(_("These are induction machines, and always running: {rows}."), row.label)
        self.unread.check_r_over_x(row, "rx", row.value("rx"))

    def _generator(self, row: ExportRow, bus: int) -> None:
        reactance = row.number("xdss_pu", Span(0.01, 2), GENERATOR_REACTANCE)
        row.expect("xdss_pu", reactance, usual.SUBTRANSIENT_PU)
        if not row.has("xdss_pu"):
            self._assume_reactance(row, GENERATOR_REACTANCE)
        mva = self._rating(row, bus) / reactance * self._referred(row, bus)
        self.builder.add_source(bus, ShuntKind.MACHINE, mva)
        if isinstance(ohm := row.value("rdss_ohm"), int | float):
            self.unread.check_r_over_x(row, "rdss_ohm", ohm * mva / self.builder.kv(bus) ** 2)

    def _motor(self, row: ExportRow, bus: int) -> None:
        column = "efficiency_n_percent" if row.has("efficiency_n_percent") else "efficiency_percent"
        efficiency = row.number(column, PERCENT, 100)
        row.expect(column, efficiency, usual.EFFICIENCY_PCT)
        cos_phi = row.number("cos_phi_n" if row.has("cos_phi_n") else "cos_phi", _COS_PHI, COS_PHI)
        mw = row.number("pn_mech_mw", NOT_NEGATIVE)
        row.expect("pn_mech_mw", mw, usual.machine_rating(self.builder.kv(bus)))
        mva = 100 * mw / efficiency / cos_phi
        starting = self._starting_current(row, "lrc_pu")
        self.builder.add_source(bus, ShuntKind.MACHINE, mva * starting * self._referred(row, bus))
        self.unread.check_r_over_x(row, "rx", row.value("rx"))

    def _supply(self, row: ExportRow, bus: int) -> None:
        column = "s_sc_max_mva"
        mva = row.value(column)
        self.builder.add_supply(row.label, bus, row, column, mva)
        is_ideal = (
            not isinstance(mva, int | float) or mva > usual.short_circuit_mva(self.builder.kv(bus)).high
        )
        if not is_ideal:
            self.unread.check_r_over_x(row, "rx_max", row.value("rx_max"))
        if row.value("s_sc_min_mva") not in (None, mva):
            self.unread.column(row, "s_sc_min_mva", is_simplification=True)

    def _rating(self, row: ExportRow, bus: int) -> float:
        """Of a generator, in MVA."""
        expected = usual.machine_rating(self.builder.kv(bus))
        if row.has("sn_mva"):
            mva = row.number("sn_mva")
            row.expect("sn_mva", mva, expected)
            return mva
        mw = abs(row.number("p_mw", SIGNED))
        row.expect("p_mw", mw, expected)
        if mw:
            template = _("The rating is taken as the power over {cos_phi}: {rows}.")
            self.builder.assume(template, row.label, cos_phi=COS_PHI)
        else:
            self.unread.unrated(row)
        return mw / COS_PHI

    def _starting_current(self, row: ExportRow, column: str) -> float:
        starting = row.number(column, default=MOTOR_STARTING_CURRENT)
        row.expect(column, starting, usual.STARTING_CURRENT_PU)
        if not row.has(column):
            self._assume_reactance(row, 1 / MOTOR_STARTING_CURRENT)
        return starting

    def _assume_reactance(self, row: ExportRow, per_unit: float) -> None:
        template = _("The subtransient reactance is taken as {value} %: {rows}.")
        self.builder.assume(template, row.label, value=100 * per_unit)

    def _referred(self, row: ExportRow, bus: int) -> float:
        """Turns a power at the element's rated voltage into that at its bus's."""
        kv = self.builder.kv(bus)
        rated_kv = row.number("vn_kv", KILOVOLTS, kv)
        row.expect("vn_kv", rated_kv, usual.rated_kv(kv))
        return (kv / rated_kv) ** 2


def _scaling(row: ExportRow) -> float:
    scaling = row.number("scaling", NOT_NEGATIVE, 1)
    row.expect("scaling", scaling, usual.SCALING)
    return scaling


def _is_step(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value <= MOST_STEPS and value == int(value)
