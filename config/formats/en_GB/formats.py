"""25 Dec 2026. The month is a word, since readers of English disagree on what 3/4 means."""

DATE_FORMAT = SHORT_DATE_FORMAT = "j M Y"
DATETIME_FORMAT = SHORT_DATETIME_FORMAT = "j M Y, H:i"
