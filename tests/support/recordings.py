"""An invented week of readings, ten minutes apart, with a telegram every hour."""

from datetime import datetime, timedelta

START = datetime.fromisoformat("2026-03-02 00:00")
LOWEST_PCT, LOWEST_AT = 1.62, "2026-03-05 08:00:00"


def week():
    rows = []
    for step in range(7 * 144):
        when = START + timedelta(minutes=10 * step)
        levels = [1.8 + step % 7 / 100, 1.85, 1.9] if step % 6 == 0 else [0.02, 0.03, 0.01]
        rows.append([when, *([1.8, LOWEST_PCT, 1.9] if str(when) == LOWEST_AT else levels)])
    return rows


def as_csv(
    rows=None,
    header="Time,L1 [%],L2 [%],L3 [%]",
    date="%Y-%m-%d %H:%M",
    number="{:.2f}".format,
    separator=",",
):
    lines = [separator.join([when.strftime(date), *map(number, levels)]) for when, *levels in rows or week()]
    return "\n".join([header, *lines, ""])
