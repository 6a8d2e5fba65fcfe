"""The rule that an installation must be described well enough to be judged."""

from collections.abc import Iterator, Sequence

from engine.case.elements import SeriesElement, Transformer
from engine.case.faults import format_path
from engine.case.places import walk
from engine.report.document import Finding
from engine.ripple.factors import exemption
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import is_load
from engine.wording import Phrase, phrase

_EQUIPMENT = ("installation.equipment",)


@rule("description", tor_d3="3, our addition", pne="3, our addition")
def description(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if the installation, or a transformer of it, has no equipment. The same holds if it
    lists only loads under `given_loads_pct` of the contracted power, or lacks the motors that were stated.
    """
    site = subject.site
    # What draws or feeds in power stands at the ends of the tree.
    ends = {place for place in site.places if not isinstance(place.element, SeriesElement)}
    unloaded = [
        place for place, _transformer in site.placed(Transformer) if ends.isdisjoint(walk(place.below))
    ]
    has_only_token_loads = all(map(is_load, ends)) and not site.tuned_equipment and not site.has_loads
    if not ends:
        wording = phrase("No equipment is listed that draws or feeds in power, so the installer must add it.")
        yield _request(subject, wording, _EQUIPMENT)
    elif has_only_token_loads:
        wording = phrase(
            "The listed loads are under {share} % of the contracted power, so the installer must add "
            "the rest.",
            share=subject.limit("given_loads_pct"),
        )
        yield _request(subject, wording, _EQUIPMENT, limits=[] if unloaded else ["given_loads_pct"])
    elif unloaded:
        wording = phrase(
            "Nothing is listed behind {elements}. The installer must add what it feeds, or give the number "
            "in parallel if it shares another transformer's busbar.",
            elements=", ".join(place.designator for place in unloaded),
        )
        yield _request(subject, wording, [format_path((*place.path, "equipment")) for place in unloaded])
    elif site.lacks_stated_motors and exemption(site):  # elsewhere the impedance factor asks for them
        wording = phrase("The installer states that there are many motors but lists none, and must add them.")
        yield _request(subject, wording, _EQUIPMENT, limits=["given_loads_pct"])


def _request(
    subject: SiteAtFrequency, wording: Phrase, missing: Sequence[str], limits: Sequence[str] = ()
) -> Finding:
    return subject.finding("description", "review", wording, missing=missing, limits=limits)
