"""A second solver that shares no code with the engine: ohms at each voltage, every state one by one."""

import cmath
import itertools
import math

import numpy as np


def admittances(equipment, kv, hz):
    """The admittance in siemens of every state of a busbar."""
    total = np.zeros(1, dtype=complex)
    for element in equipment:
        total = np.add.outer(total, np.asarray(_element(element, kv, hz), dtype=complex)).ravel()
    return total


def least_ohm(equipment, kv, hz):
    """The least impedance of a busbar over all its states."""
    return 1 / np.abs(admittances(equipment, kv, hz)).max()


def chain_matrix(element, kv, hz):
    """A, B, C, D of a series element, and the voltage below it."""
    n = hz / 50
    count = element.get("count", 1)
    if element["type"] == "transformer":
        x = n * element["uk_pct"] / 100 * kv**2 * 1000 / element["rated_kva"] / count
        ratio = kv / element["secondary_kv"]
        return (ratio, complex(element.get("r_over_x", 0.1) * x, x) / ratio, 0, 1 / ratio), kv / ratio
    if element["type"] == "blocking_circuit":
        henry = element["inductance_mh"] / 1000
        omega = 2 * math.pi * hz
        coil = complex(omega * henry / element.get("quality_factor", 50), omega * henry)
        capacitor = (2 * math.pi * element["tuned_hz"]) ** 2 * henry / (1j * omega)
        return (1, coil * capacitor / (coil + capacitor), 0, 1), kv
    z = complex(element["r_ohm_per_km"], n * element["x_ohm_per_km"]) / count
    y = 2j * math.pi * hz * element.get("c_nf_per_km", 0) * 1e-9 * count
    if not y:
        return (1, z * element["length_km"], 0, 1), kv
    angle = cmath.sqrt(z * y) * element["length_km"]
    surge = cmath.sqrt(z / y)
    return (cmath.cosh(angle), surge * cmath.sinh(angle), cmath.sinh(angle) / surge, cmath.cosh(angle)), kv


def _element(element, kv, hz):
    """The admittance in siemens of every state of one element."""
    n = hz / 50
    volts = kv * 1000
    match element["type"]:
        case "load":
            full = element["power_kw"]
            tan_phi = math.tan(math.acos(element.get("cos_phi", 1)))
            watts = 1000 * np.linspace(element.get("min_power_kw", full / 4), full, 5)
            return watts / volts**2 + watts * tan_phi / (1j * n * volts**2)
        case "motor" | "generator":
            x = n * element["subtransient_pct"] / 100 * volts**2 / (element["rated_kva"] * 1000)
            z = element.get("reactance_factor", 1) * complex(element.get("r_over_x", 0.1) * x, x)
            return [running / z for running in range(element.get("count", 1) + 1)]
        case "inverter":
            return [0, 1j * n * element.get("filter_kvar", 0) * 1000 / volts**2]
        case "capacitor_bank":
            return _bank(element, volts, n)
    (a, b, c, d), kv_below = chain_matrix(element, kv, hz)
    below = admittances(element["equipment"], kv_below, hz)
    return (c + d * below) / (a + b * below)


def _bank(bank, volts, n):
    """The admittance in siemens of every state of a bank, at the order n = f / 50 Hz."""
    detunings = bank.get("detuning_pct", 0)
    if not isinstance(detunings, list):
        detunings = [detunings] * len(bank["steps_kvar"])
    steps = []
    for kvar, detuning in zip(bank["steps_kvar"], detunings, strict=True):
        x_c = volts**2 / (kvar * 1000 * (1 - detuning / 100))
        x_l = x_c * detuning / 100
        steps.append(1 / complex(n * x_l / bank.get("quality_factor", 30), n * x_l - x_c / n))
    match bank.get("switching", "any"):
        case "fixed":
            return [sum(steps)]
        case "sequential":
            return [sum(steps[:count]) for count in range(len(steps) + 1)]
    return [sum(itertools.compress(steps, on)) for on in itertools.product((0, 1), repeat=len(steps))]


def feed_states(feed, kv, hz, installation):
    """For each state of the feed, four arrays over the states of the installation.

    The first two are without the installation: the level at the end over that at the start, and the
    admittance that the transmitter sees. The other two are the same with it. It walks up the feed from its
    end.
    """
    stages = []
    for element in feed:
        matrix, kv_below = chain_matrix(element, kv, hz)
        stages.append((matrix, kv_below / kv, admittances(element["equipment"], kv_below, hz)))
        kv = kv_below
    own = admittances(installation, kv, hz)
    for existing in itertools.product(*(stage[2] for stage in stages)):
        results = []
        for end in (np.zeros_like(own), own):
            volts = np.ones_like(own)
            amperes = end
            nominal = 1
            for ((a, b, c, d), ratio, _), admittance in zip(stages[::-1], existing[::-1], strict=True):
                amperes = amperes + admittance * volts
                volts, amperes = a * volts + b * amperes, c * volts + d * amperes
                nominal *= ratio
            results += [np.abs(1 / volts / nominal), amperes / volts]
        yield results
