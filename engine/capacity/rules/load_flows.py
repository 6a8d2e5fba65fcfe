"""The findings that come from load flows: whether they have a solution, the voltages and the loadings."""

from collections.abc import Iterator, Sequence

from engine.capacity.circuit import branch_in_words
from engine.capacity.comparison import Reading
from engine.capacity.connection import Connection
from engine.capacity.doubts import NO_SWING, Doubt
from engine.capacity.findings import finding, situation
from engine.capacity.limits import limit_of
from engine.capacity.rules.changes import LOWERS_THE_VOLTAGE, estimated_drop, estimated_rise
from engine.findings import quantity
from engine.report.document import Finding, Status
from engine.wording import Phrase, distinct, phrase, rounded
from engine.wording import mark as _

_MOST_NAMED = 5
_WORDINGS = {
    "voltage_rise": _("Generation raises the voltage by {value} % of Un, where {limit} % are allowed."),
    "highest_voltage": _("The voltage rises to {value} % of Un, where {limit} % are allowed."),
    "lowest_voltage": _("The voltage falls to {value} % of Un, where {limit} % are needed."),
    "line_loading": _("A line carries {value} % of its rated current, where {limit} % are allowed."),
    "transformer_loading": _("A transformer carries {value} % of its rating, where {limit} % are allowed."),
}
_NO_PROOF = phrase("That is no proof, for the reasons that are given under “Load flow”.")


def load_flow(connection: Connection, doubts: Sequence[Doubt]) -> Finding:
    """Fails if there is a solution only without the applicant, and gives all reasons to doubt the others."""
    doubts = [*doubts, *_unsolved(connection)]
    sentences = [doubt.wording for doubt in doubts] + [each for doubt in doubts for each in doubt.details]
    missing = list(dict.fromkeys(path for doubt in doubts for path in doubt.missing))
    if collapsed := [each for each in connection.comparisons() if each.collapses]:
        wording = phrase("The grid cannot carry this installation: with it, the load flow has no solution.")
        where = distinct(situation(each.load_case, each.baseline.state) for each in collapsed)
        note = phrase("There is none {situations}.", situations=where)
        if any(place.below for place in connection.plant.places):
            sentences.insert(
                0, phrase("The cause may also lie in the installation's own lines and transformers.")
            )
        return finding("load_flow", "fail", [wording, note, *sentences], missing=missing)
    if doubts:
        return finding("load_flow", "review", sentences, missing=missing)
    return finding(
        "load_flow", "pass", [phrase("Each load flow has a solution, without and with the installation.")]
    )


def voltages_and_loadings(connection: Connection, doubts: Sequence[Doubt]) -> Iterator[Finding]:
    """Yields a finding for each limit against which a bus or a branch counts."""
    if not connection.seats:
        yield from estimated_rise(connection)
        return
    for finding_id in _WORDINGS:
        own_doubts = list(_doubts_of_one(finding_id, connection))
        if reading := connection.worst(finding_id):
            yield _judged(reading, own_doubts, has_shared_doubts=bool(doubts))
        elif own_doubts and finding_id.endswith("_loading"):
            (unrated,) = own_doubts
            limit = limit_of(finding_id, connection.grid)
            yield finding(
                finding_id, "review", unrated.sentences, limit=limit, unit="%", missing=unrated.missing
            )


def voltage_drop(connection: Connection) -> Iterator[Finding]:
    """Tells by how much the applicant's loads lower the voltage at the connection point."""
    if not connection.plant.rated("heavy_load"):
        return
    if not connection.seats:
        yield from estimated_drop(connection)
        return
    solved = [each for each in connection.comparisons("heavy_load") if each.is_solved]
    drops = [float(each.voltages_pct[0][each.node] - each.voltages_pct[1][each.node]) for each in solved]
    if drops:
        wording = phrase(
            LOWERS_THE_VOLTAGE,
            value=rounded(max(drops)),
        )
        yield finding("voltage_drop", "info", [wording], value=max(drops), unit="%")


def _judged(reading: Reading, own_doubts: Sequence[Doubt], *, has_shared_doubts: bool) -> Finding:
    # A voltage near 100 % needs one digit more to show what the applicant changes.
    digits = 4 if reading.finding_id.endswith("_voltage") else 3
    value = rounded(reading.after, reading.limit, digits)
    comparison = reading.comparison
    sentences = [
        phrase(_WORDINGS[reading.finding_id], value=value, limit=reading.limit),
        phrase(
            "The place is {place}, {situation}. Without the installation, the value there is {before} %.",
            place=reading.place,
            situation=situation(comparison.load_case, comparison.baseline.state),
            before=rounded(round(reading.before, 6), reading.limit, digits),
        ),
    ]
    status: Status = "fail" if reading.excess > 0 else "pass"
    missing: list[str] = []
    if status == "pass" and (own_doubts or has_shared_doubts):
        status = "review"
        sentences += [each for doubt in own_doubts for each in doubt.sentences]
        sentences += [_NO_PROOF] if has_shared_doubts else []
        missing = [path for doubt in own_doubts for path in doubt.missing]
    working = [
        quantity("before_pct", _("Without the installation"), reading.before),
        quantity("after_pct", _("With the installation"), reading.after),
    ]
    return finding(
        reading.finding_id,
        status,
        sentences,
        value=reading.after,
        limit=reading.limit,
        unit="%",
        working=working,
        missing=missing,
    )


def _doubts_of_one(finding_id: str, connection: Connection) -> Iterator[Doubt]:
    """Yields the doubt that touches only this finding, if there is one."""
    if finding_id.endswith("_voltage") and connection.grid.supply_swing_pct is None:
        yield NO_SWING
    if finding_id.endswith("_loading") and (
        unrated := _unrated(connection, lines=finding_id == "line_loading")
    ):
        details = [phrase("These have no rating: {branches}.", branches=unrated[:_MOST_NAMED])]
        if len(unrated) > _MOST_NAMED:
            details.append(phrase("Further ones: {count}.", count=len(unrated) - _MOST_NAMED))
        wording = phrase("The installation raises a current in the grid for which no rating is known.")
        yield Doubt(wording, details, [connection.model.path])


def _unrated(connection: Connection, *, lines: bool) -> list[Phrase]:
    """Returns the lines, or else the transformers, that have no rating and carry more than before."""
    labels: dict[str, None] = {}
    for comparison in connection.comparisons():
        branches = comparison.circuit.branches[comparison.unrated_with_more_current()]
        labels |= dict.fromkeys(branches["label"][branches["is_line"] == lines])
    return [branch_in_words(label) for label in labels]


def _unsolved(connection: Connection) -> Iterator[Doubt]:
    """Yields the situations that have no load flow even without the applicant."""
    bus = connection.bus
    cut_off = [state for state in connection.model.states if state.is_cut_off(bus)]
    if cut_off:
        details = [
            phrase("The switching state “{name}” cuts it off.", name=state.name)
            if state.name
            else phrase("It is cut off in the normal switching state.")
            for state in cut_off
        ]
        wording = phrase("In at least one switching state, no supply feeds the connection point.")
        yield Doubt(wording, details, ["grid.network"])
    if unsolved := [each for each in connection.comparisons() if not each.had_solution]:
        where = distinct(situation(each.load_case, each.baseline.state) for each in unsolved)
        wording = phrase("Even without the installation, the load flow has no solution.")
        yield Doubt(
            wording, [phrase("There is none {situations}.", situations=where)], [connection.model.path]
        )
