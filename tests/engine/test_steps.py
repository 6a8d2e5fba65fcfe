"""What each study tells a listener."""

import pytest

from engine import assess, parse_case, read_network
from engine.capacity.face import hosting_capacity
from tests.support.cases import figure_4_1, inverter, load
from tests.support.feeders import in_network, on_cable, two_streets
from tests.support.listeners import overheard
from tests.support.networks import as_csv
from tests.support.studies import fault, overhead, section, study

STREETS = read_network(as_csv(two_streets()).encode())
PASSING = [
    (figure_4_1(14), None),
    (on_cable(load(1)), None),
    (study(overhead(section(500), fault=fault(0.1))), None),
]
FAILING = [
    (figure_4_1(7), None),
    (in_network("A2", inverter(60)), STREETS),
    (study(overhead(section(50, km=3), fault=fault(5))), None),
]


@pytest.mark.parametrize(("document", "network"), [*PASSING, *FAILING])
def test_the_verdict_of_the_report_is_announced_once_and_a_listener_changes_nothing(document, network):
    with overheard() as heard:
        report = assess(parse_case(document), network)
    assert heard.verdicts == [(report.kind, report.verdict)]
    assert report == assess(parse_case(document), network)


@pytest.mark.parametrize(("document", "network"), FAILING)
def test_the_verdict_comes_before_the_remedies_whose_trials_tell_nothing(document, network):
    with overheard() as heard:
        report = assess(parse_case(document), network)
    first_step, verdict, *later = heard.in_order
    assert report.remedies
    assert verdict == "fail"
    assert "Seeking remedies" in later
    assert first_step not in later


def test_the_search_for_the_hosting_capacity_counts_its_buses():
    with overheard() as heard:
        found = hosting_capacity(parse_case(in_network("A1", load(1))).grid, STREETS)
    counts = [(step.done, step.total) for step in heard.steps if step.total]
    assert counts == sorted(counts)
    assert counts[0] == (0, len(found.buses))
    assert counts[-1] == (len(found.buses), len(found.buses))
