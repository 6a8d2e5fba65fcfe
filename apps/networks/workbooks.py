"""The template for a network, and tables of levels."""

from collections.abc import Iterator, Sequence
from io import BytesIO

from django.utils.translation import gettext as _

from apps.core.language import say
from apps.core.spreadsheets import Rows, xlsx_file
from engine.propagation.face import DETUNINGS_PCT, Survey
from engine.readers.networks.face import COLUMNS
from engine.report.face import NetworkLevels

_EXAMPLE: dict[str, Rows] = {
    "buses": [
        ("HV", 110, "Demo substation", None, None, "yes", 2500),
        ("MV", 20, "Demo busbar"),
        ("A", 20, "Demo station"),
        ("B", 0.4, "Demo street"),
    ],
    "lines": [(1, "MV", "A", 4.5, 0.125, 0.11, 300)],
    "transformers": [(1, "HV", "MV", 40_000, 12), (2, "A", "B", 630, 6)],
    "loads": [("B", 400, 0.95), ("A", 1500, 0.9, 300, 7)],
}


def template() -> BytesIO:
    return xlsx_file((name, [columns, *_EXAMPLE[name]]) for name, columns in COLUMNS.items())


def kvar_headings() -> list[str]:
    return [
        _("kvar at %(detuning)d %%") % {"detuning": each} if each else _("Plain kvar")
        for each in DETUNINGS_PCT
    ]


def survey_table(survey: Survey) -> BytesIO:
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

    return xlsx_file((f"{each.frequency_hz:g} Hz", rows(n)) for n, each in enumerate(survey.levels))


def assessment_table(results: Sequence[NetworkLevels]) -> BytesIO:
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
            where = say(each.situation.wording()), _("on") if each.situation.connected else _("off")
            for bus, *values in zip(
                each.buses, each.before_pct, each.least_pct, each.greatest_pct, strict=True
            ):
                yield [bus, *where, *values]

    return xlsx_file((f"{each.frequency_hz:g} Hz", rows(each)) for each in results)
