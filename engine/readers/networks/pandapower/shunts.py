"""What hangs at the buses of a pandapower export: loads, shunts, machines and supplies."""

from engine.case.fields import Span
from engine.case.network import ShuntKind
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import KILOVOLTS, NOT_NEGATIVE, PERCENT, SIGNED, NetworkBuilder
from engine.readers.networks.pandapower.export import Export, ExportRow
from engine.readers.networks.pandapower.mains_powers import MainsPowerReader
from engine.readers.networks.pandapower.unread import UnreadParts
from engine.wording import mark as _

# What is assumed of a machine whose row does not say. The first two are per unit of its rating.
_GENERATOR_REACTANCE = 0.15
_MOTOR_STARTING_CURRENT = 5
_MACHINE_COS_PHI = 0.85

_MOST_STEPS = 1000
_INDUCTION = {"async", "asynchronous", "induction", "motor"}
_POSSIBLE_COS_PHI = Span(0.1, 1)
# An xward's source has this share of the impedance in front of it, which makes it a short circuit.
_NEGLIGIBLE = 1e-7


class ShuntReader:
    """Adds the loads, shunts, machines and supplies that are in service to the builder."""

    def __init__(self, export: Export, builder: NetworkBuilder, unread: UnreadParts) -> None:
        self.export = export
        self.builder = builder
        self.unread = unread
        self.at_50_hz = MainsPowerReader(builder)

    def read_all(self) -> None:
        """Reads all their tables. The buses must have been read."""
        for table, read in (
            ("load", self._add_load),
            ("asymmetric_load", self._add_asymmetric_load),
            ("ward", self._add_ward),
            ("xward", self._add_extended_ward),
            ("shunt", self._add_shunt),
            ("sgen", self._add_static_generator),
            ("storage", self._note_converter),
            ("gen", self._add_generator),
            ("motor", self._add_motor),
            ("ext_grid", self._add_supply),
        ):
            for row, bus in self.export.rows_in_service(table):
                read(row, bus)
                self.at_50_hz.add(row, bus)
                self.unread.check_columns(row)

    def _power(self, row: ExportRow, bus: int, column: str, default: float | None = None) -> float:
        """Returns the power in this column, in MW or Mvar, and notes a slip if it is unusual at the bus."""
        power = row.number(column, SIGNED, default)
        row.check_usual(column, power, usual.drawn_power(self.builder.kv(bus)))
        return power

    def _add_drawn_power(
        self, row: ExportRow, bus: int, mw: float, mvar: float, *, is_load: bool = True
    ) -> None:
        self.builder.add_power(bus, mw, mvar, is_load=is_load)
        if mw < 0:
            self.builder.assume(_("A negative active power is taken as an open circuit: {rows}."), row.label)

    def _add_load(self, row: ExportRow, bus: int) -> None:
        scaling = _scaling(row)
        mw = self._power(row, bus, "p_mw")
        mvar = self._power(row, bus, "q_mvar", default=0)
        self._add_drawn_power(row, bus, scaling * mw, scaling * mvar)

    def _add_asymmetric_load(self, row: ExportRow, bus: int) -> None:
        scaling = _scaling(row)
        mw = sum(self._power(row, bus, f"p_{phase}_mw") for phase in "abc")
        mvar = sum(self._power(row, bus, f"q_{phase}_mvar", default=0) for phase in "abc")
        self._add_drawn_power(row, bus, scaling * mw, scaling * mvar)
        self.builder.assume(_("An asymmetric load is taken as the sum of its phases: {rows}."), row.label)

    def _add_ward(self, row: ExportRow, bus: int) -> None:
        """Adds a ward's constant power as a load, and its constant impedance as a shunt."""
        self._add_drawn_power(
            row, bus, self._power(row, bus, "ps_mw"), self._power(row, bus, "qs_mvar", default=0)
        )
        mw = self._power(row, bus, "pz_mw", default=0)
        mvar = self._power(row, bus, "qz_mvar", default=0)
        self._add_drawn_power(row, bus, mw, mvar, is_load=False)

    def _add_extended_ward(self, row: ExportRow, bus: int) -> None:
        """Adds a ward, and the impedance to its 50 Hz source, which shorts the signal.

        The source is stored as a machine, so that it adds nothing to short-circuit powers.
        """
        self._add_ward(row, bus)
        kv = self.builder.kv(bus)
        per_unit = self.unread.inductive_impedance(row, "r_ohm", "x_ohm") / kv**2
        source = self.builder.add_bus("", "", kv)
        self.builder.add_impedance(row.label, (bus, source), True, per_unit)
        self.builder.add_source(source, ShuntKind.MACHINE, 1 / (_NEGLIGIBLE * abs(per_unit)))
        self.builder.assume(_("The source behind r_ohm and x_ohm shorts the signal: {rows}."), row.label)

    def _add_shunt(self, row: ExportRow, bus: int) -> None:
        """Adds a shunt, whose powers are those of one step. Steps that are not whole cannot be varied."""
        factor = self._voltage_factor(row, bus)
        mw = factor * row.number("p_mw", NOT_NEGATIVE, default=0)
        mvar = factor * self._power(row, bus, "q_mvar")
        step = row.number("step", NOT_NEGATIVE, default=1)
        max_step = row.value("max_step")
        if max_step and _is_step(step) and _is_step(max_step):
            self.builder.add_steps(bus, mw, mvar, step=int(step), max_step=int(max(step, max_step)))
            return
        self.builder.add_power(bus, step * mw, step * mvar, is_load=False)
        if max_step:
            self.unread.note_column(row, "max_step")

    def _add_static_generator(self, row: ExportRow, bus: int) -> None:
        """Adds an `sgen` as a machine if it is marked as one. All others stay open circuits."""
        kinds = {row.word("type"), row.word("generator_type")}
        if "async_doubly_fed" in kinds:
            self.unread.note_column(row, "generator_type = async_doubly_fed")
        elif kinds & _INDUCTION:
            self._add_induction_generator(row, bus)
        elif row.value("current_source") is False and "current_source" not in kinds:
            self.unread.note_column(row, "current_source")  # it is no converter, but says not what it is
        else:
            self._note_converter(row, bus)

    def _note_converter(self, row: ExportRow, _bus: int) -> None:
        self.builder.assume(_("Converters are open circuits: {rows}."), row.label)

    def _add_induction_generator(self, row: ExportRow, bus: int) -> None:
        """Adds a machine. Both `lrc_pu` and `k` give its starting current over its rated current."""
        starting = self._starting_current(row, "lrc_pu" if row.has("lrc_pu") else "k")
        self.builder.add_source(bus, ShuntKind.MACHINE, self._rating(row, bus) * starting)
        self.builder.assume(_("These are induction machines, and always running: {rows}."), row.label)
        self.unread.check_r_over_x(row, "rx", row.value("rx"))

    def _add_generator(self, row: ExportRow, bus: int) -> None:
        """Adds a synchronous machine, whose short-circuit power is its rating over its reactance."""
        reactance = row.number("xdss_pu", Span(0.01, 2), _GENERATOR_REACTANCE)
        row.check_usual("xdss_pu", reactance, usual.SUBTRANSIENT_PU)
        if not row.has("xdss_pu"):
            self._assume_reactance(row, _GENERATOR_REACTANCE)
        mva = self._rating(row, bus) / reactance * self._voltage_factor(row, bus)
        self.builder.add_source(bus, ShuntKind.MACHINE, mva)
        ohm = row.value("rdss_ohm")
        if isinstance(ohm, int | float):  # its reactance in ohms is kV² / MVA
            self.unread.check_r_over_x(row, "rdss_ohm", ohm * mva / self.builder.kv(bus) ** 2)

    def _add_motor(self, row: ExportRow, bus: int) -> None:
        """Adds a motor, whose short-circuit power is its apparent power times its starting current."""
        column = "efficiency_n_percent" if row.has("efficiency_n_percent") else "efficiency_percent"
        efficiency = row.number(column, PERCENT, default=100)
        row.check_usual(column, efficiency, usual.EFFICIENCY_PCT)
        cos_phi_column = "cos_phi_n" if row.has("cos_phi_n") else "cos_phi"
        cos_phi = row.number(cos_phi_column, _POSSIBLE_COS_PHI, _MACHINE_COS_PHI)
        mw = row.number("pn_mech_mw", NOT_NEGATIVE)
        row.check_usual("pn_mech_mw", mw, usual.machine_rating(self.builder.kv(bus)))
        mva = 100 * mw / efficiency / cos_phi
        starting = self._starting_current(row, "lrc_pu")
        self.builder.add_source(bus, ShuntKind.MACHINE, mva * starting * self._voltage_factor(row, bus))
        self.unread.check_r_over_x(row, "rx", row.value("rx"))

    def _add_supply(self, row: ExportRow, bus: int) -> None:
        """Adds an `ext_grid` by its greatest short-circuit power."""
        column = "s_sc_max_mva"
        mva = row.value(column)
        self.builder.add_supply(row.label, bus, row, column, mva)
        is_ideal = (
            not isinstance(mva, int | float) or mva > usual.short_circuit_mva(self.builder.kv(bus)).high
        )
        if not is_ideal:
            self.unread.check_r_over_x(row, "rx_max", row.value("rx_max"))
        if row.value("s_sc_min_mva") not in (None, mva):
            self.unread.note_column(row, "s_sc_min_mva", is_simplification=True)

    def _rating(self, row: ExportRow, bus: int) -> float:
        """Returns a generator's rating in MVA. Without `sn_mva`, it is estimated from the active power."""
        expected = usual.machine_rating(self.builder.kv(bus))
        if row.has("sn_mva"):
            mva = row.number("sn_mva")
            row.check_usual("sn_mva", mva, expected)
            return mva
        mw = abs(row.number("p_mw", SIGNED))
        row.check_usual("p_mw", mw, expected)
        if mw:
            template = _("The rating is taken as the power over {cos_phi}: {rows}.")
            self.builder.assume(template, row.label, cos_phi=_MACHINE_COS_PHI)
        else:
            self.unread.note_unrated_machine(row)
        return mw / _MACHINE_COS_PHI

    def _starting_current(self, row: ExportRow, column: str) -> float:
        """Returns a machine's starting current over its rated current."""
        starting = row.number(column, default=_MOTOR_STARTING_CURRENT)
        row.check_usual(column, starting, usual.STARTING_CURRENT_PU)
        if not row.has(column):
            self._assume_reactance(row, 1 / _MOTOR_STARTING_CURRENT)
        return starting

    def _assume_reactance(self, row: ExportRow, per_unit: float) -> None:
        template = _("The subtransient reactance is taken as {value} %: {rows}.")
        self.builder.assume(template, row.label, value=100 * per_unit)

    def _voltage_factor(self, row: ExportRow, bus: int) -> float:
        """Returns the factor that turns a power at the element's rated voltage into that at its bus's."""
        kv = self.builder.kv(bus)
        rated_kv = row.number("vn_kv", KILOVOLTS, kv)
        row.check_usual("vn_kv", rated_kv, usual.rated_kv(kv))
        return (kv / rated_kv) ** 2


def _scaling(row: ExportRow) -> float:
    scaling = row.number("scaling", NOT_NEGATIVE, default=1)
    row.check_usual("scaling", scaling, usual.SCALING)
    return scaling


def _is_step(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value <= _MOST_STEPS and value == int(value)
