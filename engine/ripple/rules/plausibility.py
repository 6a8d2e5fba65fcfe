"""Our rule that a mistyped value must not become a pass. `engine.ripple.doubts` has the usual ranges."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.case.faults import CaseError, format_path
from engine.case.grid import Grid
from engine.case.ripple import RippleCase
from engine.report.document import Finding
from engine.ripple.doubts.doubt import UnusualValue, with_usual_values
from engine.ripple.doubts.site import first_level, installers_doubts, operators_doubts
from engine.ripple.doubts.voltages import USUAL_MV_KV, has_equal_voltages
from engine.ripple.rule import case_rule
from engine.ripple.rules.impedance import impedance_factors
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import ruled, worsened
from engine.wording import Phrase, phrase, rounded


@dataclass(frozen=True)
class _Failure:
    """What goes wrong with the usual values, and at which ripple frequency."""

    subject: SiteAtFrequency
    wording: Phrase


@case_rule("plausibility", tor_d3="3, our addition", pne="3, our addition")
def plausibility(subjects: Sequence[SiteAtFrequency]) -> Iterator[Finding]:
    """It is `review` if the case has unusual values and the plant does not hold with the usual ones.
    Otherwise an unusual value gives a warning.
    """
    first = subjects[0]
    installers = installers_doubts(first.site)
    operators = operators_doubts(first.site)
    unusual = installers + operators
    if not unusual:
        return
    first.assumptions.append(phrase("The ranges outside which a value is unusual are ours."))
    sentences = list(_told_with_values(installers))
    if operators:
        sentences.append(_told_without_values(operators))

    failure = _first_failure(subjects, unusual) or _failure_in_medium_voltage(subjects)
    if failure is None:
        wording = phrase("Warning: some values are unusual. The usual ones would break no limit.")
        yield first.finding("plausibility", "info", wording, *sentences, warns=True)
        return
    yield failure.subject.finding(
        "plausibility",
        "review",
        phrase("Some values are unusual, and with the usual ones the plant does not hold."),
        *sentences,
        phrase("With the usual values: {result}", result=failure.wording),
        phrase("They must be corrected, or confirmed to an engineer."),
        missing=[format_path(value.path) for value in unusual],
    )


def _told_with_values(unusual: Sequence[UnusualValue]) -> Iterator[Phrase]:
    """A sentence for each value. Elements that have the same unusual value share one."""
    alike: dict[object, list[UnusualValue]] = defaultdict(list)
    for each in unusual:
        alike[each.kind, each.value, str(each.usual)].append(each)
    for first, *others in alike.values():
        yield first.told(others)


def _told_without_values(unusual: Sequence[UnusualValue]) -> Phrase:
    """Applicants read findings, so the grid's values stand only in assumptions that they do not see."""
    labels = [each.label() for each in unusual]
    by_text = {label.render(): label for label in labels}
    return phrase("In the operator's data: {fields}.", fields=list(by_text.values()))


def _first_failure(subjects: Sequence[SiteAtFrequency], unusual: Sequence[UnusualValue]) -> _Failure | None:
    """Assesses the case with usual values, until a finding fails or newly needs review."""
    document = subjects[0].site.case.to_document()
    for replaced in _groups_to_try(unusual):
        try:
            case = RippleCase.model_validate(with_usual_values(document, replaced))
        except CaseError:
            return _Failure(subjects[0], phrase("The plant cannot be calculated with the usual values."))
        for subject in subjects:
            varied = subject.varied(case)
            failed = [finding for finding in varied.once(ruled) if finding.status == "fail"]
            if broken := failed or worsened(subject, varied.once(ruled)):
                return _Failure(subject, broken[0].wording)
    return None


def _failure_in_medium_voltage(subjects: Sequence[SiteAtFrequency]) -> _Failure | None:
    """Tries the transformers from LV to LV as if they were in MV, where the impedance factor applies.

    Such a transformer often means that the wrong connection point was chosen.
    """
    site = subjects[0].site
    if site.grid.level != "LV":
        return None
    transformers = [place.element for place in first_level(site.top) if has_equal_voltages(place)]
    if not transformers:
        return None
    # Nothing else is known of that grid, and the factor needs nothing else.
    grid = Grid(
        nominal_kv=USUAL_MV_KV, ripple_hz=site.grid.ripple_hz, limit_overrides=site.grid.limit_overrides
    )
    installation = site.installation.model_copy(update={"equipment": transformers})
    case = site.case.model_copy(update={"grid": grid, "installation": installation})
    for subject in subjects:
        for finding in impedance_factors(subject.moved(case)):
            if finding.status in ("fail", "review") and _is_below_its_limit(finding):
                wording = phrase(
                    "If the plant is connected in medium voltage, its impedance factor falls to {value}, "
                    "below the required {limit}. Check the connection point.",
                    value=rounded(finding.value or 0, finding.limit),
                    limit=finding.limit or 0,
                )
                return _Failure(subject, wording)
    return None


def _is_below_its_limit(finding: Finding) -> bool:
    return finding.value is not None and finding.limit is not None and finding.value < finding.limit


def _groups_to_try(unusual: Sequence[UnusualValue]) -> list[Sequence[UnusualValue]]:
    """Each kind of slip alone, since two may hide each other, and then all of them together."""
    by_kind: dict[object, list[UnusualValue]] = defaultdict(list)
    for each in unusual:
        by_kind[each.kind].append(each)
    if len(by_kind) == 1:
        return [unusual]
    return [*by_kind.values(), unusual]
