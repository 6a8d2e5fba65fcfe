"""What a letter must demand of a pipe whose result rests on earths or joints."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from engine.interference.pipe.induction import PipeInduction
from engine.wording import Phrase, phrase

DC_DECOUPLERS = phrase(
    "Connect each earthing point through a DC decoupler, so that the pipe keeps its cathodic protection."
)
NO_TOUCHING = phrase("Nobody must be able to touch both sides of an insulating joint at once.")


def conditions_of(induced: PipeInduction) -> Iterator[Phrase]:
    """Yields the earths and joints with which the voltages were calculated, and what each kind needs."""
    pipe = induced.pipe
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
        yield from across_joints(induced)
        yield NO_TOUCHING
    if pipe.earths or pipe.joints_km:
        yield phrase("These kilometres count along the pipe from its start, as in the application.")


def across_joints(induced: PipeInduction) -> Iterator[Phrase]:
    """Yields the greatest voltage across each joint, in a short circuit or in normal operation."""
    envelopes = [each for each in (induced.in_any_short_circuit, induced.of_all_in_operation) if each]
    if not envelopes:
        return
    volts_by_km = {
        km: max(envelope.across_joints_v[number] for envelope in envelopes)
        for number, km in enumerate(induced.pipe.joints_km)
    }
    voltages = [
        phrase("{volts} V at km {km}", volts=math.ceil(volts), km=km)
        for km, volts in sorted(volts_by_km.items())
    ]
    yield phrase(
        "Each joint, and any spark gap across it, must withstand the voltage between its sides: {voltages}.",
        voltages=voltages,
    )


def earths_in_words(earths: Iterable[tuple[float, float]]) -> list[Phrase]:
    """Returns these pairs of km and Ω in their order along the pipe. Equal ones are counted."""
    places = []
    for (km, ohm), count in sorted(Counter(earths).items()):
        if count == 1:
            places.append(phrase("km {km} ({ohm} Ω)", km=km, ohm=ohm))
        else:
            places.append(phrase("km {km} ({count} × {ohm} Ω)", km=km, count=count, ohm=ohm))
    return places


def places_in_words(places_km: Iterable[float]) -> list[Phrase]:
    """Returns these places in their order along the pipe, each once."""
    return [phrase("km {km}", km=km) for km in sorted(set(places_km))]
