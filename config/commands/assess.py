"""`gridreview assess`: a case file in, a table of findings or the report out."""

import io
import json
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

from engine import CaseError, Finding, Report, assess, read_case
from engine.readers.text import MAX_FILE_BYTES
from engine.report import STATUS_LABELS
from engine.report_curves import describe_state
from engine.wording import joined, translate
from engine.wording import mark as _

REFUSED = 2


def assess_file(path: Path, *, as_json: bool, language: str) -> int:
    try:
        with path.open("rb") as file:
            case = read_case(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        print(f"{path}: {error.strerror}", file=sys.stderr)
        return REFUSED
    except CaseError as error:
        for fault in error.faults:
            print(f"{path}: {fault.render(language)}", file=sys.stderr)
        return REFUSED
    report = assess(case).in_language(language)
    if as_json:
        print(json.dumps(report.to_document(), allow_nan=False))
        return 0
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    print("\n".join(_lines(report, language)))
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
        if finding.state:
            state = describe_state(finding.state).render(language)
            yield _bullet(f"{translate(_('Deciding state'), language)}: {state}", "  ")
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
