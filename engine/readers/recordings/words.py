"""The words of recorders' headers in English, German and Czech, in lower case and without accents."""

import re


def _any_of(parts: str = "", words: str = "") -> re.Pattern[str]:
    """Returns a pattern that finds one of `parts` anywhere, as in a compound, or one of `words` on its own.

    Each is a list of patterns with spaces between them.
    """
    patterns = [*parts.split(), *(rf"(?<![a-z]){word}(?![a-z])" for word in words.split())]
    return re.compile("|".join(patterns))


# What a column holds.
SIGNAL = _any_of(
    parts="hdo ripple rundsteuer signal tonfrequen telegram hromadn steuerspannung steuerpegel "
    "empfangspegel ovladaci",
    words="u?tra u?msv u?tfr? u?rs[ps]? [uv]?sig",
)
CURRENT = _any_of(
    parts=r"current strom(?!netz|versorg) proud prud ampere %in?(?![a-z]) %\sin?[\])]",
    words="i(rms|eff|l|hdo|rs|tra|sig|signal)? arms amps?",
)
DISTORTION = _any_of(
    parts="thd tdd harmon oberschw oberwell klirr verzerr distort zkresl flicker flikr blikani "
    "unbalan imbalan [au]n?symm?etr nesym",
    words=r"pst plt pinst tid harm [uv]?[iz]?h[-_.\s]?\d+ os[-_.\s]?\d+",
)
OTHER_QUANTITY = _any_of(
    parts="power(?!.?(quality|line)) leistung vykon energ factor faktor ucinik crest angle winkel uhel "
    "temperat teplot fundamental grundschw zakladni deviation abweich odchylk limit grenzw "
    "threshold schwell noise rausch status flag anzahl pocet duration dauer trvani impedan signal.?qualit",
    words=r"p(?!\d) q d?pf cos(phi)? phi count dips? swells? mez prah sum dc",
)
INTERHARMONIC = _any_of(parts=r"(inter|zwischen|mezi)-?harmon\w*")
# A title that is the name of another quantity. `Stromwandler` and `Rated current 5 A` are mere settings.
TITLE_OF_ANOTHER_QUANTITY = re.compile(
    r"(^|[|:] )(strome?|currents?|proudy?|\w*leistung(sfaktor)?|((re)?active )?power( factor)?|ucinik"
    r"|\w*abweichung|(voltage )?deviation|odchylka( napeti)?)( \||$)"
)
# A log may have a column for each telegram's number or content.
TELEGRAM_LABEL = re.compile(r"(cislo )?telegram[mu]?\W*(nr|no|nummer|number|id|code|typ|type|inhalt)?\W*")
FREQUENCY = _any_of(parts="frequen frekven kmitoc", words="freq f")
AVERAGE = _any_of(parts="average mittel durchschn prumer stredni", words="[uv]?avg mean mw prum")

# Between which conductors a voltage was measured.
_CONDUCTOR = "(phase|line|(aussen)?leiter|faze)"
_TO = r"[-_/\s](to[-_\s])?"
BETWEEN_PHASES = _any_of(
    parts=r"verkettet\w* aussenleiterspannung dreieck\w* sdruzen\w* mezifaz\w* trojuhelnik\w*",
    words=rf"[uv]?l[-_/]?l [uv]?ph?[-_/]?ph? delta [uv]?δ {_CONDUCTOR}{_TO}{_CONDUCTOR} "
    r"verk sdr lx-?ly between\s(the\s)?phases zwischen\s(den\s)?(phasen|leitern|aussenleitern) mezi\sfazemi",
)
TO_NEUTRAL = _any_of(
    parts=r"strang\w* stern\w* (?<![a-z])fazov[ae]\s(?=napeti) hvezd\w*",
    words=rf"[uv]?l[-_/]?[ne] ph[-_/]?n wye star {_CONDUCTOR}{_TO}(neutral|earth|ground|erde|zem)",
)
# Engineers use these for either voltage.
EITHER_CONNECTION = _any_of(words=r"us leiterspannung line[-_\s]voltage")
# A recorder that is wired without a neutral measures between phases.
THREE_WIRES = _any_of(
    words=r"(3|three|drei|tri)[-\s]?(wire|leiter|vodic)\w* 3p3w aron\w* u?l1[-/]?l?2(?!\W*l?3) u12(?!\d)"
)
# `Nominal voltage (L-L)` does not say how the recorder was wired.
NOMINAL_VOLTAGE = re.compile(r"(nominal voltage|nennspannung|jmenovite (sdruzene )?napeti)[^|,;\d]*")

# These say how a voltage was measured, and not which one it is.
PLAIN = re.compile(
    "[uv]?(rms|eff?|trms|max|min|avg)?|voltages?|volts?|spannung(en)?|napeti|levels?|(spannungs)?pegel|"
    "uroven|urovne|hladina|amplitud[ae]|magnitude|betrag|values?|readings?|measured|hodnot[ay]|"
    "(mess|effektiv|mittel|maximal|minimal|hochst|spitzen)?werte?|(maxim|minim)(um|al|alni)|peak|average|mean|"
    "mittel|mw|prum|prumer|prumerna|stredni|efektivni|effektiv|namerena|per[cz]entile?|quantile?|kvantil|"
    "phasen?|phases|phasenspannung|leiterspannung|faze|fazi|leiter|line|ch|channel|kanal|input|eingang|vstup|"
    "n|un|uc|uf|nom|nominal|unom|rel|relative?|abs|ac|primary|primar|secondary|sekundar|in|of|von|der|z|ve"
)
# What the first cell of a header row may say. Any other word there begins a remark, such as `Device`.
ROW_LABEL = re.compile(
    "t|time|date|datetime|timestamp|stamp|datum|zeit|uhrzeit|zeitstempel|zeitpunkt|cas|casova|znacka|"
    "and|und|a|utc|local|no|nr|quantity|parameter|channel|phase|units?|(mess)?gro(ss|ess)e|kanal|einheit|"
    "velicina|faze|jednotk[ay]"
)
# A column that looks like a time of day and is none.
DURATION = _any_of(
    parts="interval dauer duration trvani delka period offset zone elapsed laufzeit length lange uplynul"
)
# What a row of statistics under the header begins with.
SUMMARY = _any_of(parts="minim maxim average mittel prumer nominal nenn jmenovit", words="min max avg mean")
