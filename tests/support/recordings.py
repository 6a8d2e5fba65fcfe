"""An invented week of readings, ten minutes apart, with a telegram every hour."""

from datetime import datetime, timedelta

START = datetime.fromisoformat("2026-03-02 00:00")
LOWEST_PCT = 1.62
LOWEST_AT = "2026-03-05 08:00:00"


def week():
    """Returns the rows, each with its time and the levels of three phases in percent."""
    rows = []
    for step in range(7 * 144):
        when = START + timedelta(minutes=10 * step)
        if str(when) == LOWEST_AT:
            levels = [1.8, LOWEST_PCT, 1.9]
        elif when.minute == 0:
            levels = [1.8 + step % 7 / 100, 1.85, 1.9]
        else:
            levels = [0.02, 0.03, 0.01]
        rows.append([when, *levels])
    return rows


def as_csv(
    rows=None,
    header="Time,L1 [%],L2 [%],L3 [%]",
    date="%Y-%m-%d %H:%M",
    number="{:.2f}".format,
    separator=",",
):
    """Returns the rows, or else the `week`, as CSV text with these forms of dates and numbers."""
    lines = [separator.join([when.strftime(date), *map(number, levels)]) for when, *levels in rows or week()]
    return "\n".join([header, *lines, ""])
