"""What a letter must demand of a pipe whose result rests on earths or joints."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from engine.interference.induction import Induction
from engine.interference.pipe.doubts import at_true_length
from engine.interference.pipe.induction import PipeInduction
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _

DC_DECOUPLERS = phrase(
    "Connect each earthing point through a DC decoupler, so that the pipe keeps its cathodic protection."
)
NO_TOUCHING = phrase("Nobody must be able to touch both sides of an insulating joint at once.")


def conditions_of(induction: Induction, induced: PipeInduction) -> Iterator[Phrase]:
    """Yields the earths, joints and ends with which the voltages were calculated, and what each needs."""
    without_short_circuit = [each.designator for each in induction.exposures if each not in induced.searches]
    pipe = induced.pipe
    ends_km = list(_insulated_ends(induced).values())
    if pipe.earths:
        places = earths_in_words((earth.at_km, earth.earth_ohm) for earth in pipe.earths)
        yield phrase("The pipe must be earthed at {places}.", places=places)
        yield phrase("Keep to these resistances, since even a lower one can raise the voltage elsewhere.")
        yield DC_DECOUPLERS
    if pipe.joints_km:
        places = places_in_words(pipe.joints_km)
        yield phrase(
            "The pipe must have an insulating joint at each of these places: {places}.", places=places
        )
    if ends_km:
        yield phrase(
            "The pipe must end, or have an insulating joint, at {places}.", places=places_in_words(ends_km)
        )
    if pipe.joints_km or ends_km:
        yield from withstanding(induction)
        if without_short_circuit:
            yield phrase(
                "A fault of {sources} was not calculated, and can give a joint a far higher voltage.",
                sources=", ".join(without_short_circuit),
            )
        yield NO_TOUCHING
    if pipe.earths or pipe.joints_km or ends_km:
        yield phrase("These kilometres count along the pipe from its start, as in the application.")


def _insulated_ends(induced: PipeInduction) -> dict[int, float]:
    """Returns the place of each end that is insulated, by its index in an envelope's `across_v`."""
    pipe = induced.pipe
    ends = {-2: (pipe.start, 0), -1: (pipe.end, induced.end_km)}
    return {index: km for index, (kind, km) in ends.items() if kind == "insulated"}


def withstanding(induction: Induction) -> Iterator[Phrase]:
    """Yields the greatest voltage across each joint. Beyond an insulated end, the voltage is taken as 0.

    Without any short circuit there is no figure, since that of normal operation would be far too low.
    """
    induced = induction.on_pipe
    if induced is None or not induced.searches:
        return
    readings = [induced, *(each.on_pipe for each in at_true_length(induction, induced.pipe))]
    envelopes = [envelope for reading in readings if reading for envelope in reading.in_every_state]
    greatest_v = np.max([envelope.across_v for envelope in envelopes], axis=0)
    volts_by_km: dict[float, float] = {}
    for index, km in (dict(enumerate(induced.pipe.joints_km)) | _insulated_ends(induced)).items():
        volts_by_km[km] = max(volts_by_km.get(km, 0), greatest_v[index])
    voltages = [
        phrase("{volts} V at km {km}", volts=math.ceil(volts), km=km)
        for km, volts in sorted(volts_by_km.items())
    ]
    yield phrase(
        "Each joint, and any spark gap across it, must withstand at least this between its sides: "
        "{voltages}.",
        voltages=_listed(voltages),
    )


def earths_in_words(earths: Iterable[tuple[float, float]]) -> Phrase:
    """Returns these pairs of km and Ω in their order along the pipe. Equal ones are counted."""
    places = []
    for (km, ohm), count in sorted(Counter(earths).items()):
        if count == 1:
            places.append(phrase("km {km} ({ohm} Ω)", km=km, ohm=ohm))
        else:
            # Electrodes close together screen each other, so they must reach their combined resistance.
            template = _("km {km} ({count} × {ohm} Ω, together {together} Ω)")
            places.append(
                phrase(template, km=km, count=count, ohm=ohm, together=rounded(ohm / count, digits=2))
            )
    return _listed(places)


def places_in_words(places_km: Iterable[float]) -> Phrase:
    """Returns these places in their order along the pipe, each once."""
    return _listed([phrase("km {km}", km=km) for km in sorted(set(places_km))])


def _listed(items: list[Phrase]) -> Phrase:
    """A comma between them would be hard to tell from a decimal comma."""
    return joined(items, "; ")
