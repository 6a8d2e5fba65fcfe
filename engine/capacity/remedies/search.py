"""Trying proposals. One becomes a remedy only if the whole assessment, made again, does not fail."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from engine.capacity.baseline import LOAD_CASES
from engine.capacity.connection import Connection
from engine.capacity.remedies import settings
from engine.capacity.remedies.other_buses import other_buses
from engine.capacity.remedies.proposal import Proposal
from engine.capacity.remedies.smaller import smaller_plant
from engine.capacity.rules import findings_of
from engine.case.capacity.case import CapacityCase
from engine.progress import begin, counted
from engine.report.document import Finding, Remedy, verdict_of
from engine.wording import joined, phrase

Proposer = Callable[[Connection], Iterable[Proposal]]

# In the order in which they are recommended. Of each, the first proposal that holds is taken.
_SINGLE_MEASURES: tuple[Proposer, ...] = (
    settings.export_limit,
    settings.import_limit,
    settings.lower_start_ratio,
    settings.smaller_steps,
    settings.three_phases,
    settings.power_factors,
)
_MOST_OTHER_BUSES = 3
_LAST_RESORT_SHARE = 0.01  # down to which a smaller plant is offered if nothing else helps


def remedies_for(case: CapacityCase, connection: Connection, findings: Sequence[Finding]) -> list[Remedy]:
    """Returns the remedies for a failing case, the recommended one first."""
    failed = {finding.id for finding in findings if finding.status == "fail"}

    def remedies_among(proposals: Iterable[Proposal], most: int = 1) -> list[Remedy]:
        assessed = (_remedy(proposal, case, failed) for proposal in proposals)
        return list(islice(filter(None, assessed), most))

    proposers = counted(_SINGLE_MEASURES, phrase("Seeking remedies"))
    remedies = [remedy for propose in proposers for remedy in remedies_among(propose(connection))]
    if not remedies:
        remedies += remedies_among(_several_measures(connection, failed))
    begin(phrase("Trying a smaller plant"))
    remedies += remedies_among(
        smaller_plant(connection, settings.SMALL_SHARE if remedies else _LAST_RESORT_SHARE)
    )
    if "unbalance" not in failed:  # which is the same at every bus
        begin(phrase("Trying other buses"))
        carried = (each for each in other_buses(connection) if _is_carried(each.connection))
        for number, remedy in enumerate(remedies_among(carried, _MOST_OTHER_BUSES), start=1):
            remedies.append(remedy.model_copy(update={"kind": f"{remedy.kind}_{number}"}))
    return [remedy.model_copy(update={"recommended": not index}) for index, remedy in enumerate(remedies)]


def _several_measures(connection: Connection, failed: set[str]) -> Iterator[Proposal]:
    """Proposes one measure for each thing that fails, sized for the plant that the earlier ones leave."""
    proposers: list[Proposer] = (
        [settings.three_phases] if failed & {"unbalance", "rapid_change", "generation_trip"} else []
    )
    proposers += [
        settings.lower_start_ratio,
        settings.smaller_steps,
        settings.export_limit,
        settings.import_limit,
    ]
    taken: list[Proposal] = []
    for propose in proposers:
        taken += islice(propose(taken[-1].connection if taken else connection), 1)
    if len(taken) > 1:
        wording = joined([each.wording for each in taken])
        details = [detail for each in taken for detail in each.details]
        yield replace(taken[-1], kind="several_measures", wording=wording, details=details)


def _is_carried(connection: Connection) -> bool:
    """Whether each load flow has a solution that breaks no limit. It is much quicker than an assessment."""
    return all(
        each.is_solved and not each.fails
        for load_case in LOAD_CASES
        for each in connection.comparisons(load_case)
    )


def _remedy(proposal: Proposal, case: CapacityCase, failed: set[str]) -> Remedy | None:
    connection = proposal.connection
    findings = findings_of(connection)
    verdict = verdict_of(findings)
    if verdict == "fail":
        return None
    document = case.to_document() | {"installation": connection.installation.to_document()}
    if network := connection.model.network:
        document["grid"]["network"]["bus"] = network.buses.id[connection.bus]
    return Remedy(
        kind=proposal.kind,
        summary=proposal.wording.render(),
        wording=proposal.wording,
        details=list(proposal.details),
        verdict=verdict,
        findings=[each for each in findings if each.id in failed or each.status == "review"],
        case=document,
    )
