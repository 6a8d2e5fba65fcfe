"""`gridreview hosting`, and `gridreview assess` on a capacity case."""

import json

import pytest

from config.cli import main
from tests.support.cases import figure_4_1, inverter, load
from tests.support.feeders import in_network, kw_for, on_cable, two_streets
from tests.support.networks import as_csv


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, document, *options, with_network=True):
        (tmp_path / "case.json").write_text(json.dumps(document))
        (tmp_path / "streets.csv").write_text(as_csv(two_streets()))
        network = ["--network", str(tmp_path / "streets.csv")] if with_network else []
        status = main([command, str(tmp_path / "case.json"), *network, *options])
        return status, *capsys.readouterr()

    return run


def test_it_prints_each_bus_as_json(run):
    status, printed, _errors = run("hosting", in_network("A1", load(1)), "--json")
    bus = json.loads(printed)["buses"][2]
    assert status == 0
    assert (bus["id"], bus["feed_in_limit"], bus["demand_limit"]) == ("A2", "voltage_rise", "lowest_voltage")
    assert bus["feed_in_kw"] == pytest.approx(kw_for(103, ohm=0.101), rel=0.005)


def test_its_table_marks_upper_bounds_and_says_why(run):
    document = in_network("A1", load(1), grid={"complete": None})
    _status, printed, _errors = run("hosting", document)
    assert "≤ 48." in printed
    assert "has not confirmed" in printed


@pytest.mark.parametrize(
    ("document", "with_network", "field"),
    [
        (figure_4_1(7), False, "kind"),
        (on_cable(load(1)), True, "grid.network"),
        (in_network("A1", load(1)), False, "grid.network"),
        (in_network("Nowhere", load(1)), True, "grid.network.bus"),
    ],
)
def test_a_refusal_names_its_field(run, document, with_network, field):
    status, _printed, errors = run("hosting", document, with_network=with_network)
    assert status == 2
    assert f" {field}: " in errors


def test_assess_cites_the_operator_and_no_standard(run):
    _status, printed, _errors = run("assess", in_network("A2", inverter(60)), "--language", "de")
    assert "Planungsgrenzwert des Netzbetreibers" in printed
    assert "planning limit" not in printed
