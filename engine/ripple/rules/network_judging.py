"""The levels and the transmitter's current in a site's network, which its rules and its report share.

Every case imports this module. So the modules that solve networks are imported only where they are used,
since SciPy would slow the cases that have no network.
"""

from typing import TYPE_CHECKING

import numpy as np

from engine.circuit.elements import UnsolvableError
from engine.circuit.unbalanced import is_unbalanced
from engine.propagation.band import Band
from engine.ripple.site_at_frequency import SiteAtFrequency

if TYPE_CHECKING:
    from engine.ripple.network import Attached
    from engine.ripple.network_band import JudgedNetwork, JudgedSituation


def judge_network(subject: SiteAtFrequency) -> "JudgedNetwork":
    """Returns the level of each bus against its band, in each situation. Call it through `subject.once`.

    Raises `UnsolvableError` if the operator's levels are missing or the network cannot be calculated.
    """
    from engine.ripple.network_band import Judge, JudgedNetwork
    from engine.ripple.network_feeds import TOO_MANY_STATES

    site = subject.site
    attached = site.attached
    subject.need("grid.transmitter.level_pct", "grid.operate_level_pct")
    if attached is None or is_unbalanced(site.circuit):
        raise UnsolvableError(TOO_MANY_STATES)
    viewpoints = attached.viewpoints(subject.frequency_hz)
    band = _band_of_each_bus(subject, attached)
    judge = Judge(attached.plant(site.circuit, subject.frequency_hz), _sent_pct(subject), band)
    results = [judged for viewpoint in viewpoints for judged in judge.situations(viewpoint)]
    situations = [judged for judged in results if judged is not None]  # None: no bound could be found
    return JudgedNetwork(attached, judge.sent_pct, situations, is_bounded=len(situations) == len(results))


def judged_network_if_any(subject: SiteAtFrequency) -> "JudgedNetwork | None":
    """Returns the same, or None if the site is in no network or its levels cannot be calculated."""
    if subject.site.attached is None:
        return None
    try:
        return subject.once(judge_network)
    except UnsolvableError:
        return None


def change_of_current_a(
    subject: SiteAtFrequency, network: "JudgedNetwork", judged: "JudgedSituation"
) -> float:
    """Returns the most by which the installation changes the transmitter's current in one situation, in A.

    It is ΔI = U g² / |Z + Zf|, where g is the level at the installation's bus over the transmitted one.
    """
    equivalent = judged.low.equivalent
    plant = network.attached.plant(subject.site.circuit, subject.frequency_hz)
    drawn = equivalent.own_reach(plant).drawn  # 1 / |Z + Zf|
    gain = equivalent.highest[:, -1]  # the last column is the installation's bus
    return transmitter_current_a(subject, float((gain**2 * drawn).max()))


def transmitter_current_a(subject: SiteAtFrequency, admittance: float) -> float:
    """Returns the current in A that the transmitter drives into this admittance, per unit of 1 MVA."""
    from engine.propagation.sweeps import amperes

    return amperes(admittance, _sent_pct(subject), subject.site.grid.transmitter_kv)


def _band_of_each_bus(subject: SiteAtFrequency, attached: "Attached") -> Band:
    """A bus that the transmitter serves in no switching state has no least level."""
    served = np.concatenate(attached.operated.served)
    operate_pct = subject.site.grid.operate_level_pct or 0
    of_served = Band.of(subject.limit, operate_pct, subject.frequency_hz, attached.buses.kv[served])
    least_pct = np.zeros(len(attached.buses.kv))
    least_pct[served] = of_served.least
    return Band(least_pct, of_served.most)


def _sent_pct(subject: SiteAtFrequency) -> float:
    transmitter = subject.site.grid.transmitter
    return (transmitter and transmitter.level_pct) or 0
