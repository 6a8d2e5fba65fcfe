"""`gridreview assess`: a case file in, a table of findings or the report out."""

import json
import textwrap
from collections.abc import Iterator
from pathlib import Path

from config.commands.files import REFUSED, explain, read_or_explain, write_lines
from engine import CaseError, Finding, Report, assess, read_case, read_network
from engine.report.face import STATUS_LABELS, describe_state
from engine.wording import joined, phrase, translate
from engine.wording import mark as _


def assess_file(path: Path, *, network_path: Path | None, as_json: bool, language: str) -> int:
    case = read_or_explain(path, read_case, language)
    network = read_or_explain(network_path, read_network, language) if network_path else None
    if case is None or (network_path and network is None):
        return REFUSED
    try:
        report = assess(case, network).in_language(language)
    except CaseError as error:
        explain(path, error, language)
        return REFUSED
    write_lines([json.dumps(report.to_document(), allow_nan=False)] if as_json else _lines(report, language))
    return 0


def _lines(report: Report, language: str) -> Iterator[str]:
    yield f"{translate(STATUS_LABELS[report.verdict], language).upper()}: {report.message}"
    yield ""
    headings = [_("Finding"), "Hz", _("Value"), _("Limit"), _("Status"), _("Clause")]
    rows = [[translate(heading, language) for heading in headings]]
    rows += [_row(finding, language) for finding in report.findings]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
    yield ""
    for finding in report.findings:
        yield _bullet(f"{finding.title.render(language)}: {finding.message}")
        if finding.missing:
            yield _bullet(f"{translate(_('Fields concerned'), language)}: {', '.join(finding.missing)}", "  ")
        if finding.state:
            state = describe_state(finding.state).render(language)
            yield _bullet(f"{translate(_('Deciding state'), language)}: {state}", "  ")
    for levels in report.network or ():
        yield from (
            _bullet(each.wording(levels.frequency_hz).render(language), "  * ") for each in levels.affected
        )
    for levels in (report.network or ())[:1]:
        for name in levels.unserved_in:
            cut_off = phrase(
                "The switching state “{name}” cuts this bus off from the transmitter.", name=name
            )
            yield _bullet(cut_off.render(language), "  * ")
    if report.protection:
        yield f"\n{translate(_('Protection'), language)}"
        for measure in report.protection:
            yield _bullet(joined([measure.wording, *measure.details, *measure.outcome()]).render(language))
    elif report.remedies or report.no_remedy:
        yield f"\n{translate(_('Remedies'), language)}"
        for remedy in report.remedies:
            yield _bullet(" ".join([remedy.summary, *(detail.render(language) for detail in remedy.details)]))
        yield from [_bullet(report.no_remedy.render(language))] if report.no_remedy else []
    if report.assumptions:
        yield f"\n{translate(_('Assumptions'), language)}"
        yield from (_bullet(assumption.message) for assumption in report.assumptions)


def _row(finding: Finding, language: str) -> list[str]:
    return [
        finding.title.render(language),
        finding.shown_frequency(language),
        finding.shown_value(language),
        finding.shown_limit(language),
        translate(STATUS_LABELS[finding.status], language),
        finding.clause,
    ]


def _bullet(text: str, mark: str = "- ") -> str:
    return textwrap.fill(text, 100, initial_indent=mark, subsequent_indent="  ")
