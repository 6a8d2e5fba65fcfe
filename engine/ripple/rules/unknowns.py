"""The rule on converters of which somebody has said "I don't know"."""

from collections.abc import Iterator

from engine.case.faults import format_path
from engine.case.places import walk
from engine.report.document import Finding
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase


@rule("unknown_filter", tor_d3="9.1", pne="3.2.1")
def unknown_filter(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if a converter of the installation or of a feed has a filter that is not known."""
    site = subject.site
    own = [place for place in site.places if place.has_unknown_filter]
    feeds = (site.feed or (), *site.abnormal_feeds)
    in_feeds = [place for feed in feeds for place in walk(feed) if place.has_unknown_filter]
    sentences = []
    if own:
        sentences.append(
            phrase(
                "It is not known whether there are filter circuits in {elements}, so an engineer must "
                "decide.",
                elements=[place.wording for place in own],
            )
        )
        sentences.append(phrase("The other findings are calculated without them."))
    if in_feeds:  # it goes unnamed, since it may be another customer's
        sentences.append(
            phrase(
                "The filter of a converter in the operator's grid is not known, so an engineer must decide."
            )
        )
    if sentences:
        missing = [format_path((*place.path, "filter_kvar")) for place in own + in_feeds]
        yield subject.finding("unknown_filter", "review", *sentences, missing=missing)
