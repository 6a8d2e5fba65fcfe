"""`gridreview assess`: a case file in, a table of findings or the report out."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from config.commands.files import REFUSED, aligned, explain, read_case_and_network, write_lines
from config.commands.progress_line import STATUS_WORDS, shown_progress
from engine import CaseError, Finding, Report, assess
from engine.progress import begin
from engine.report.face import describe_state
from engine.wording import joined, phrase, translate, unbroken
from engine.wording import mark as _

_LINE_WIDTH = 100


def assess_file(path: Path, *, network_path: Path | None, as_json: bool, language: str) -> int:
    """Print the report on a case file. Return the exit status, which is 0 whatever the verdict."""
    with shown_progress(language):
        inputs = read_case_and_network(path, network_path, language)
        if inputs is None:
            return REFUSED
        case, network = inputs
        begin(phrase("Calculating"))
        try:
            report = assess(case, network).in_language(language)
        except CaseError as error:
            explain(path, error, language)
            return REFUSED
    write_lines([json.dumps(report.to_document(), allow_nan=False)] if as_json else _lines(report, language))
    return 0


def _lines(report: Report, language: str) -> Iterator[str]:
    """Yield the report as text for a terminal."""
    verdict = translate(STATUS_WORDS[report.verdict], language)
    yield f"{verdict.upper()}: {report.message}"
    if report.cause and report.cause != report.wording:
        yield _bullet(report.cause.render(language), mark="")
    yield ""
    yield from _table(report.findings, language)
    yield ""
    for finding in report.findings:
        yield from _explanation(finding, language)
    yield from _network_notes(report, language)
    if report.protection:
        yield from _protection(report, language)
    elif report.remedies or report.no_remedy:
        yield from _remedies(report, language)
    if report.assumptions:
        yield _heading(_("Assumptions"), language)
        for assumption in report.assumptions:
            yield _bullet(assumption.message)


def _table(findings: Sequence[Finding], language: str) -> Iterator[str]:
    headings = [_("Finding"), "Hz", _("Value"), _("Limit"), _("Status"), _("Clause")]
    rows = [[translate(heading, language) for heading in headings]]
    rows += [_row(finding, language) for finding in findings]
    return aligned(rows)


def _explanation(finding: Finding, language: str) -> Iterator[str]:
    yield _bullet(f"{finding.title.render(language)}: {finding.message}")
    if finding.missing:
        yield _bullet(f"{translate(_('Fields concerned'), language)}: {', '.join(finding.missing)}", "  ")
    if finding.state:
        state = describe_state(finding.state).render(language)
        yield _bullet(f"{translate(_('Deciding state'), language)}: {state}", "  ")


def _network_notes(report: Report, language: str) -> Iterator[str]:
    """Yield the affected buses at each frequency, and then the switching states that cut the plant off."""
    if not report.network:
        return
    for levels in report.network:
        for bus in levels.affected:
            yield _bullet(bus.wording(levels.frequency_hz).render(language), "  * ")
    for name in report.network[0].unserved_in:  # these are the same at every frequency
        cut_off = phrase("The switching state “{name}” cuts this bus off from the transmitter.", name=name)
        yield _bullet(cut_off.render(language), "  * ")


def _protection(report: Report, language: str) -> Iterator[str]:
    yield _heading(_("Protection"), language)
    for measure in report.protection or ():
        yield _bullet(joined([measure.wording, *measure.details, *measure.outcome()]).render(language))


def _remedies(report: Report, language: str) -> Iterator[str]:
    yield _heading(_("Remedies"), language)
    for remedy in report.remedies:
        details = [detail.render(language) for detail in remedy.details]
        yield _bullet(" ".join([remedy.summary, *details]))
        if remedy.order:
            yield _bullet(phrase("To order: {parts}", parts=remedy.order).render(language), "  ")
    if report.no_remedy:
        yield _bullet(report.no_remedy.render(language))


def _heading(text: str, language: str) -> str:
    return f"\n{translate(text, language)}"


def _row(finding: Finding, language: str) -> list[str]:
    return [
        finding.title.render(language),
        finding.shown_frequency(language),
        finding.shown_value(language),
        finding.shown_limit(language),
        translate(STATUS_WORDS[finding.status], language),
        translate(finding.clause, language),
    ]


def _bullet(text: str, mark: str = "- ") -> str:
    """The text in lines, none of which ends between a number and its unit."""
    lines = textwrap.fill(unbroken(text), _LINE_WIDTH, initial_indent=mark, subsequent_indent="  ")
    return lines.replace("\N{NO-BREAK SPACE}", " ")  # so that a search for “14 %” finds it
