"""What draws and feeds power at 50 Hz in a pandapower export: loads, static generators and supplies."""

from engine.case.fields import Span
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.builder import NetworkBuilder
from engine.readers.networks.pandapower.export import ExportRow
from engine.wording import mark as _
from engine.wording import phrase

_SHARE_OF_RATING = Span(0.5, 2)  # what a generator's full power usually is


class MainsPowerReader:
    """Adds the rows that are in service to the builder's `mains`."""

    def __init__(self, builder: NetworkBuilder) -> None:
        self.builder = builder
        self.mains = builder.mains
        self._supply_degrees: set[float] = set()

    def add(self, row: ExportRow, bus: int) -> None:
        """Adds a row of any table that hangs at a bus. One that is not modelled at 50 Hz is a doubt."""
        if self.builder.is_out_of_service(bus):
            return
        readers = {"load": self._add_load, "sgen": self._add_static_generator, "ext_grid": self._add_supply}
        if row.table in readers:
            readers[row.table](row, bus)
        else:
            self.mains.leave_out(row)

    def _add_load(self, row: ExportRow, bus: int) -> None:
        """Adds a load. The signal's model has checked its cells."""
        mw = row.plain_number("p_mw") or 0
        mvar = row.plain_number("q_mvar") or 0
        scaling = row.plain_number("scaling")
        if scaling is None:
            scaling = 1
        if mw < 0:
            scaling = max(scaling, 1)
            self.mains.assumptions.add(
                _("A negative load is generation, and is not scaled down: {rows}."), row.label
            )
        elif mw and not scaling:
            self.mains.assumptions.add(
                _("These loads have a scaling of 0, and draw nothing: {rows}."), row.label
            )
        if 0 <= mw < -mvar:  # light load would scale away the rise that a fixed capacitor causes
            wording = phrase("This load is mostly a capacitor, which may stay on at light load.")
            self.mains.doubt(row, wording, "q_mvar")
        self.mains.add_power(bus, scaling * mw, scaling * mvar)

    def _add_static_generator(self, row: ExportRow, bus: int) -> None:
        """Adds an `sgen` at its full power. Its scaling often says only that the file shows a night."""
        usual_power = usual.drawn_power(self.builder.kv(bus))
        if not row.has("p_mw") or row.value("p_mw") == 0:
            self.mains.doubt(
                row, phrase("This generator has no power, so it feeds nothing at 50 Hz."), "p_mw"
            )
        mw = self.mains.number(row, "p_mw", usual_power) or 0
        mvar = self.mains.number(row, "q_mvar", usual_power) or 0
        given_scaling = self.mains.number(row, "scaling", usual.SCALING)
        if given_scaling is not None and given_scaling < 1:
            self.mains.assumptions.add(
                _("These generators count in full, whatever their scaling: {rows}."), row.label
            )
        scaling = max(given_scaling or 1, 1)
        if mw < 0:
            wording = phrase("A generator with a negative power is taken as a load. Check its sign.")
            self.mains.doubt(row, wording, "p_mw")
        elif mw:
            self._compare_with_rating(row, scaling * mw)
        self.mains.add_power(bus, -scaling * mw, -scaling * mvar)

    def _compare_with_rating(self, row: ExportRow, mw: float) -> None:
        """Doubts a generator's power that is far from its `sn_mva`: one moment's, or one in kW."""
        rated_mva = row.plain_number("sn_mva")
        if rated_mva and mw / rated_mva not in _SHARE_OF_RATING:
            wording = phrase("This is far from the generator's rating, so it may not be its full power.")
            self.mains.doubt(row, wording, "p_mw")

    def _add_supply(self, row: ExportRow, bus: int) -> None:
        voltage = self.mains.supply_voltage(row, "vm_pu")
        least_mva = self.mains.least_mva(row, "s_sc_min_mva", self.builder.kv(bus), "s_sc_max_mva")
        if least_mva:
            self.mains.number(row, "rx_min", usual.R_OVER_X)  # the model's R = 0.1 X is fair only for these
        self._supply_degrees.add(self.mains.number(row, "va_degree") or 0)
        if len(self._supply_degrees) > 1:
            wording = phrase("The supplies differ in their phase angle, which the load flow leaves out.")
            self.mains.doubt(row, wording, "va_degree")
        self.mains.add_supply(row.label, bus, voltage, least_mva)
