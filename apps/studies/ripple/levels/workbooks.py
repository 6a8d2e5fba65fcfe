"""The levels at the buses of a network, as workbooks to download."""

from collections.abc import Iterator, Sequence
from io import BytesIO

from django.utils.translation import gettext as _

from apps.core.language import say
from apps.core.spreadsheets import Rows, xlsx_file
from apps.studies.ripple.levels.unserved import unserved_buses
from engine.propagation.face import DETUNINGS_PCT, NetworkSurvey, Unserved
from engine.report.face import NetworkLevels


def kvar_headings() -> list[str]:
    """The heading of the connectable kvar at each detuning."""
    return [
        _("kvar at %(detuning)d %%") % {"detuning": each} if each else _("Plain kvar")
        for each in DETUNINGS_PCT
    ]


def survey_table(survey: NetworkSurvey, unserved: Unserved | None) -> BytesIO:
    """An XLSX file of a survey, with a sheet for each frequency, and one for the buses not served."""

    def rows(index: int) -> Iterator[Sequence[object]]:
        levels = survey.levels[index]
        yield [
            _("Bus"),
            _("Name"),
            "kV",
            "km",
            _("Light load"),
            _("Heavy load"),
            _("Least level"),
            *kvar_headings(),
        ]
        columns = (
            survey.ids,
            survey.names,
            survey.kv,
            survey.km,
            levels.light_pct,
            levels.heavy_pct,
            levels.least_pct,
        )
        for n, row in enumerate(zip(*columns, strict=True)):
            yield [*row, *(levels.kvar[n] if levels.kvar else ())]

    sheets = [(f"{each.frequency_hz:g} Hz", rows(n)) for n, each in enumerate(survey.levels)]
    return xlsx_file([*sheets, *_sheet_of_the_unserved(unserved)])


def _sheet_of_the_unserved(unserved: Unserved | None) -> Iterator[tuple[str, Rows]]:
    if unserved and unserved.ids:
        yield _("Not served"), [[_("Bus"), _("Name"), "kV", _("Why")], *unserved_buses(unserved)]


def assessment_table(results: Sequence[NetworkLevels], unserved: Unserved | None) -> BytesIO:
    """An XLSX file of an assessment, with a sheet for each frequency and a row for each situation and bus."""

    def rows(levels: NetworkLevels) -> Iterator[Sequence[object]]:
        yield [
            _("Bus"),
            _("Situation"),
            _("Approved installations"),
            _("Without"),
            _("Least with"),
            _("Greatest with"),
        ]
        for each in levels.situations:
            situation = say(each.situation.wording())
            approved = _("on") if each.situation.connected else _("off")
            for bus, *values in zip(
                each.buses, each.before_pct, each.least_pct, each.greatest_pct, strict=True
            ):
                yield [bus, situation, approved, *values]

    sheets = [(f"{each.frequency_hz:g} Hz", rows(each)) for each in results]
    return xlsx_file([*sheets, *_sheet_of_the_unserved(unserved)])
