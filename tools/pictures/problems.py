"""One picture for each section of docs/problems.md. Every result and limit in them comes from a report."""

import math
from pathlib import Path

import numpy as np

from engine import Report
from tools.pictures import examples
from tools.pictures.canvas import Axis, Canvas, Chart, Colour, Point, graph_of
from tools.pictures.examples import RIPPLE_HZ, finding

MAINS_HZ = 50
# The workshop's detuning in %, as it is applied for and with the remedy.
DETUNINGS: dict[int, Colour] = {7: "red", 14: "blue"}


def ripple_control() -> Canvas:
    """A sketch of the transmitter, the receivers and the voltage between them. It is not to scale."""
    canvas = Canvas("A transmitter sends pulses through the grid to receivers", height=370)
    canvas.text((410, 32), "The grid carries the power and the signal together", "muted", "middle")
    canvas.line([(95, 70), (95, 44), (670, 44), (670, 70)], width=3)
    canvas.box((95, 70), "Transmitter\nin the substation", "blue", width=140)
    for x, switched in ((330, "water heater"), (500, "street lights"), (670, "night tariff")):
        canvas.line([(x, 44), (x, 70)], width=3)
        canvas.box((x, 70), f"Receiver:\n{switched}")

    left, right = 190, 735
    pulses = [(270, 400), (530, 660)]

    def wave(x: float, frequency_hz: float) -> float:
        seconds = (x - left) / 3250
        return math.sin(2 * math.pi * frequency_hz * seconds)

    def signal(x: float) -> float:
        is_on = any(start <= x <= end for start, end in pulses)
        return wave(x, RIPPLE_HZ) if is_on else 0

    canvas.text((25, 196), "The voltage\nin the grid")
    canvas.line(graph_of(lambda x: 200 - 42 * wave(x, MAINS_HZ) - 9 * signal(x), left, right))
    canvas.text((25, 296), "What a receiver\nfilters out of it", "blue")
    canvas.line(graph_of(lambda x: 300 - 16 * signal(x), left, right), "blue")
    for start, end in pulses:
        canvas.text(((start + end) / 2, 342), "pulse", "blue", "middle")
    canvas.text((465, 342), "pause", "muted", "middle")
    return canvas


def absorbing() -> Canvas:
    """The workshop's circuit, and its least impedance factor by frequency for both detunings."""
    canvas = Canvas("A workshop's impedance falls at a resonance near the ripple frequency", height=390)
    _draw_workshop(canvas)
    chart = Chart(
        canvas,
        Axis("Frequency in Hz", range(100, 261, 40), start=320, end=730),
        Axis("Impedance factor, at its lowest", (0, 0.2, 0.4, 0.6, 0.8, 1, 1.2), start=330, end=50),
    )
    chart.draw_axes()
    canvas.line([chart.at(RIPPLE_HZ, 0), chart.at(RIPPLE_HZ, 1.2)], "muted", width=1)
    canvas.text(chart.at(RIPPLE_HZ - 3, 1.12), f"Signal: {RIPPLE_HZ} Hz", anchor="end")
    for detuning_pct, colour in DETUNINGS.items():
        report = examples.workshop(detuning_pct)
        sweep = report.curves.sweeps[0]
        factors = [ohm / sweep.base_ohm for ohm in sweep.least_ohm]
        chart.curve(zip(sweep.frequency_hz, factors, strict=True), colour)
        factor = finding(report, "impedance_factor")
        x, y = chart.at(RIPPLE_HZ, factor.value)
        canvas.circle((x, y), 4, colour, solid=True)
        canvas.text((x + 12, y + 14), f"{detuning_pct} %: {factor.value:.3f}, {factor.status}", colour)
    chart.limit(factor.limit)
    canvas.text(chart.at(260, factor.limit - 0.08), f"Limit {factor.limit:g}", "amber", "end")
    return canvas


def _draw_workshop(canvas: Canvas) -> None:
    canvas.text((110, 34), "Grid, 20 kV", anchor="middle")
    canvas.line([(60, 46), (160, 46)], width=4)
    canvas.line([(110, 46), (110, 84)])
    canvas.circle((110, 100), 16)
    canvas.circle((110, 120), 16)
    canvas.text((136, 115), "Transformer")
    canvas.line([(110, 136), (110, 175)])
    canvas.line([(40, 175), (170, 175)], width=4)

    canvas.line([(60, 175), (60, 255), (48, 255), (60, 277), (72, 255), (60, 255)])
    canvas.text((60, 300), "Loads", anchor="middle")

    coil = [(150 + 11 * abs(math.sin(math.pi * y / 12)), 200 + y) for y in range(49)]
    canvas.line([(150, 175), *coil, (150, 280)])
    canvas.text((174, 220), "Reactor,\n7 or 14 %")
    canvas.line([(134, 280), (166, 280)], width=3)
    canvas.line([(134, 289), (166, 289)], width=3)
    canvas.line([(150, 289), (150, 308)])
    canvas.text((174, 290), "Capacitors")


def disturbing() -> Canvas:
    """The voltages that an inverter causes at the signal and at both sidebands, each under its limit."""
    canvas = Canvas("An inverter's emission at the ripple frequency exceeds its limit", height=360)
    chart = Chart(
        canvas,
        Axis("Frequency in Hz", range(50, 351, 50), start=70, end=730),
        Axis(
            "Voltage that the inverter causes, in % of the nominal voltage", (0, 0.1, 0.2, 0.3, 0.4), 300, 50
        ),
    )
    chart.draw_axes()
    bands = [
        ("100 Hz below", RIPPLE_HZ - 100, "disturbance_at_sidebands"),
        ("At the signal", RIPPLE_HZ, "disturbance_at_ripple"),
        ("100 Hz above", RIPPLE_HZ + 100, "disturbance_at_sidebands"),
    ]
    for name, frequency_hz, finding_id in bands:
        found = finding(examples.solar_park(frequency_hz), finding_id)
        colour: Colour = "red" if found.status == "fail" else "blue"
        x, top = chart.at(frequency_hz, found.value)
        canvas.text((x, chart.y.pixel(0.35)), name, anchor="middle")
        canvas.line([chart.at(frequency_hz, 0), (x, top)], colour, width=22)
        canvas.text((x, top - 8), f"{found.value:.2f} %, {found.status}", colour, "middle")
        limit = chart.y.pixel(found.limit)
        canvas.line([(x - 33, limit), (x + 33, limit)], "amber", dashed=True)
        canvas.text((x + 40, limit + 5), f"Limit {found.limit:g} %", "amber")
    return canvas


def network() -> Canvas:
    """A rural line, and the lowest level at each of its buses with and without the workshop."""
    canvas = Canvas("A workshop lowers the signal's level along a whole line", height=450)
    chart = Chart(
        canvas,
        Axis("Distance from the transmitter in km", examples.BUSES_KM, start=80, end=720),
        Axis("Lowest level, in % of the nominal voltage", (1.2, 1.4, 1.6, 1.8, 2), start=390, end=160),
    )
    _draw_rural_line(canvas, chart.x)
    chart.draw_axes()
    reports = {pct: examples.workshop_on_a_rural_line(pct) for pct in DETUNINGS}
    _draw_levels(chart, _lowest_levels(reports[7], "before_pct"), "Without the workshop", "muted", above=True)
    for detuning_pct, colour in DETUNINGS.items():
        report = reports[detuning_pct]
        label = f"With it, detuned to {detuning_pct} %: {finding(report, 'network_lowest_level').status}"
        _draw_levels(chart, _lowest_levels(report, "least_pct"), label, colour, above=False)
    least_pct = finding(reports[7], "network_lowest_level").limit
    chart.limit(least_pct)
    canvas.text(chart.at(0.3, least_pct + 0.03), f"Limit {least_pct:g} %", "amber")
    return canvas


def _draw_rural_line(canvas: Canvas, distance: Axis) -> None:
    canvas.line([(distance.start, 50), (distance.end, 50)], width=3)
    for km in examples.BUSES_KM:
        canvas.circle((distance.pixel(km), 50), 5, solid=True)
    canvas.text((400, 32), "A 20 kV line, with a village at each bus", "muted", "middle")
    for km, name in ((0, "Transmitter"), (examples.WORKSHOP_KM, "Workshop")):
        x = distance.pixel(km)
        canvas.line([(x, 50), (x, 74)])
        canvas.box((x, 74), name, width=110)


def _lowest_levels(report: Report, column: str) -> list[Point]:
    """Each bus's kilometre, with the lowest level that this column has for it in any situation."""
    situations = report.network[0].situations
    lowest = np.min([getattr(each, column) for each in situations], axis=0)
    return list(zip(map(int, situations[0].buses), lowest, strict=True))


def _draw_levels(chart: Chart, levels: list[Point], label: str, colour: Colour, above: bool) -> None:
    chart.curve(levels, colour)
    for km, level_pct in levels:
        chart.canvas.circle(chart.at(km, level_pct), 3, colour, solid=True)
    x, y = chart.at(*levels[-1])
    chart.canvas.text((x, y - 14 if above else y + 22), label, colour, "end")


def induced_voltage() -> Canvas:
    """A cable's route beside a power line, and the voltage that adds up along it in an earth fault."""
    canvas = Canvas("A fault current induces a voltage along a cable beside the line", height=500)
    chart = Chart(
        canvas,
        Axis("Place along the power line in km", range(7), start=80, end=720),
        Axis("Induced voltage in V, added up from the cable's left end", range(0, 2001, 500), 440, 220),
    )
    route_km = np.array(examples.CABLE_ROUTE) / 1000
    _draw_routes(canvas, chart.x, route_km)
    chart.draw_axes()

    report = examples.cable_beside_a_power_line()
    along = report.curves.sources[0].along
    # The report counts kilometres along the cable. The chart counts them along the line, as the map does.
    corners_km = [0, *np.cumsum(np.linalg.norm(np.diff(route_km, axis=0), axis=1))]
    places_km = np.interp(along.km, corners_km, route_km[:, 0])
    chart.curve(zip(places_km, along.volts, strict=True), "blue")
    for finding_id, protected in (("fault_emf_persons", "people"), ("fault_emf_equipment", "equipment")):
        limit_v = finding(report, finding_id).limit
        chart.limit(limit_v)
        canvas.text(chart.at(0.05, limit_v + 60), f"Limit for {protected}: {limit_v:g} V", "amber")
    total_v = along.volts[-1]
    canvas.text(chart.at(6, total_v + 90), f"{total_v:.0f} V, {report.verdict}", "blue", "end")
    return canvas


def _draw_routes(canvas: Canvas, distance: Axis, route_km: np.ndarray) -> None:
    aside = Axis("", (0, 1), start=140, end=35)
    canvas.line([(distance.pixel(along), aside.pixel(beside)) for along, beside in route_km], "blue", width=3)
    farthest_km = route_km[:, 1].max()
    nearest_km = route_km[:, 1].min()
    label = f"Telecom cable, {1000 * farthest_km:g} m away"
    canvas.text((distance.start, aside.pixel(farthest_km) - 12), label, "blue")
    label = f"{1000 * nearest_km:g} m away"
    canvas.text((distance.pixel(2.75), aside.pixel(nearest_km) - 12), label, "blue", "middle")
    x, y = distance.end, aside.start
    canvas.line([(distance.start, y), (x, y)], "red", width=3)
    canvas.line([(x - 12, y - 7), (x, y), (x - 12, y + 7)], "red", width=3)
    label = f"Power line, with {examples.FAULT_KA} kA flowing to an earth fault for {examples.FAULT_S} s"
    canvas.text((400, y + 22), label, "red", "middle")


_IMAGES = Path(__file__).parents[2] / "docs" / "images"
PICTURES = {
    _IMAGES / "ripple-control.svg": ripple_control,
    _IMAGES / "absorbing.svg": absorbing,
    _IMAGES / "disturbing.svg": disturbing,
    _IMAGES / "network.svg": network,
    _IMAGES / "induced-voltage.svg": induced_voltage,
}
