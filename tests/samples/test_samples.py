"""Small invented files that are easy to misread, each with the one outcome that it must have.

The files are in the folder `files`. Each test says what the trap in its file is.
"""

import json
import math
from pathlib import Path

import pytest

from apps.customer_records.reading import read_table
from config.cli import main
from engine import CaseError, assess, parse_case, read_network
from engine.readers.recordings.recording_file import read_recording
from engine.readers.recordings.weekly_minimum import weekly_minimum
from engine.readers.routes.placement import system_doubt
from engine.readers.routes.route_file import read_route_file
from tests.support.route_files import choices, is_placed_without_a_question

FILES = Path(__file__).parent / "files"
# The recordings are from a 400 V grid, and the least reading of those in volts is 3.1 V.
BETWEEN_PHASES_PCT = 100 * 3.1 / 400
TO_NEUTRAL_PCT = 100 * 3.1 / (400 / math.sqrt(3))
# The networks are one 20 kV feeder with small changes. This is the level at its end without any of them.
FEEDER_END_PCT = 1.75422


def sample(name):
    return (FILES / name).read_bytes()


def measured(name, **options):
    return weekly_minimum(read_recording(sample(name), nominal_kv=0.4, **options))


def first_point(file):
    return file.features[0].pieces[0][0].tolist()


def run_levels(name, transmitter_bus, frequency_hz):
    """Runs `gridreview levels` for a signal of 2 %, and returns its exit status."""
    options = ["--transmitter-bus", transmitter_bus, "--frequency-hz", str(frequency_hz), "--level-pct", "2"]
    return main(["levels", str(FILES / name), *options, "--json"])


def feeder_levels(name, capsys):
    assert run_levels(name, "1", 216.67) == 0
    return json.loads(capsys.readouterr().out)


def level_at_the_end(levels):
    return levels["buses"][-1]["level_pct"]


def test_each_sample_has_a_test():
    source = Path(__file__).read_text(encoding="utf-8")
    assert [path.name for path in FILES.iterdir() if f'"{path.name}"' not in source] == []


def test_volts_of_columns_named_ab_bc_ca_are_a_share_of_the_voltage_between_phases():
    found = measured("recording-between-phases.csv", unit="volts")
    assert found.level_pct == pytest.approx(BETWEEN_PHASES_PCT)


def test_the_signal_is_taken_and_not_the_distortion_that_stands_before_it():
    found = measured("recording-other-quantity.csv")
    assert found.columns == ["Signal AN [%]", "Signal BN [%]", "Signal CN [%]"]
    assert found.level_pct == 0.8


def test_the_percent_sign_of_a_percentile_does_not_turn_volts_into_percent():
    assert measured("recording-percentile.csv").level_pct == pytest.approx(TO_NEUTRAL_PCT)


def test_the_top_row_of_three_header_rows_gives_the_phases():
    found = measured("recording-header-rows.csv")
    assert found.columns == ["L1-L2 Max V", "L2-L3 Max V", "L3-L1 Max V"]
    assert found.level_pct == pytest.approx(BETWEEN_PHASES_PCT)


def test_a_merged_title_tells_the_signal_from_the_mains_voltage():
    found = measured("recording-merged-header.xlsx")
    assert found.columns == [f"Rundsteuerpegel [%] {phase}" for phase in ("L1", "L2", "L3")]
    assert found.level_pct == 0.8


def test_the_signal_is_found_among_more_than_a_thousand_columns():
    found = measured("recording-wide.txt")
    assert found.columns == ["Signal L1N [V]", "Signal L2N [V]", "Signal L3N [V]"]
    assert found.level_pct == pytest.approx(TO_NEUTRAL_PCT)


def test_a_column_with_the_interval_is_not_taken_for_the_time_of_day():
    """The readings run over midnight, so with one time of day for all they would span a whole day."""
    found = measured("recording-second-clock.csv")
    assert found.start == "2026-03-13 23:40:00"
    assert found.end == "2026-03-14 00:10:00"


def test_the_feeder_behind_a_series_reactor_is_judged():
    """Without the table `impedance`, the far end would be cut off, and its low level would go unseen."""
    load = {"type": "load", "power_kw": 2000}
    transformer = {"type": "transformer", "rated_kva": 2000, "uk_pct": 6, "secondary_kv": 0.4}
    case = {
        "kind": "ripple",
        "rulebook": "tor-d3",
        "grid": {
            "nominal_kv": 20,
            "ripple_hz": [216.67],
            "operate_level_pct": 1.12,
            "transmitter": {"level_pct": 2},
            "network": {"bus": "2", "transmitter_bus": "1"},
        },
        "installation": {
            "contracted_kva": 2000,
            "emissions": [],
            "equipment": [transformer | {"equipment": [load]}],
        },
    }
    assert assess(parse_case(case), read_network(sample("network-left-out.json"))).verdict == "fail"


def test_an_induction_generator_among_the_static_generators_draws_signal(capsys):
    levels = feeder_levels("network-induction-generator.json", capsys)
    assert level_at_the_end(levels) == pytest.approx(1.49777, rel=1e-5)
    assert "These are induction machines, and always running: sgen 0." in levels["assumptions"]


def test_the_impedance_of_a_switch_is_left_out_and_becomes_a_doubt(capsys):
    levels = feeder_levels("network-switch-impedance.json", capsys)
    assert level_at_the_end(levels) == pytest.approx(FEEDER_END_PCT, rel=1e-5)
    assert levels["left_out"] == ["The column z_ohm changes an impedance and is not read: switch 0."]
    assert levels["doubts"] == levels["left_out"]


def test_a_huge_short_circuit_power_stands_for_an_ideal_supply(capsys):
    levels = feeder_levels("network-stiff-supply.json", capsys)
    assert level_at_the_end(levels) == pytest.approx(FEEDER_END_PCT, rel=1e-5)
    assert (
        "A short-circuit power this large is taken as an ideal supply: ext_grid 0." in levels["assumptions"]
    )


def test_an_export_that_keeps_its_tables_in_one_string_is_read(capsys):
    levels = feeder_levels("network-other-export.json", capsys)
    assert level_at_the_end(levels) == pytest.approx(FEEDER_END_PCT, rel=1e-5)


def test_an_unused_table_of_another_shape_is_named_and_refuses_no_file(capsys):
    levels = feeder_levels("network-extra-table.json", capsys)
    assert level_at_the_end(levels) == pytest.approx(FEEDER_END_PCT, rel=1e-5)
    assert levels["left_out"] == ["The table notes is not modelled."]


def test_a_formula_that_was_never_calculated_is_not_read_as_zero(capsys):
    """The cell holds the size of a capacitor, which would otherwise vanish from the network."""
    assert run_levels("xlsx-formula-placeholder.xlsx", "MV", 1050) != 0
    assert "The formula in cell C2 was not calculated" in capsys.readouterr().err


def test_kml_with_commas_between_its_points_is_read():
    (line,) = choices(sample("route-kml-commas.kml"))
    assert len(line.degrees) == 4
    assert line.length_km == pytest.approx(6.9383, rel=1e-4)


def test_two_named_lines_in_one_list_are_not_run_together():
    lengths_km = {line.name: line.length_km for line in choices(sample("route-two-lines.csv"))}
    assert lengths_km == pytest.approx({"Line A": 6.9383, "Line B": 6.9363}, rel=1e-4)


def test_degrees_with_the_letter_of_their_hemisphere_are_read():
    (line,) = choices(sample("route-degree-notation.csv"))
    assert line.degrees[0] == pytest.approx([14.4, 50.08])
    assert line.length_km == pytest.approx(6.7489, rel=1e-4)


def test_a_length_and_a_width_in_metres_are_not_longitude_and_latitude():
    """In German, `Länge` and `Breite` mean either."""
    file = read_route_file(sample("route-length-column.csv"))
    assert first_point(file) == [544583.95, 5338703.81]
    assert not is_placed_without_a_question(file)


def test_a_list_with_spaces_between_its_columns_and_no_header_is_read():
    file = read_route_file(sample("route-spaces.txt"))
    assert first_point(file) == [744429.73, 1043627.83]
    assert not is_placed_without_a_question(file)


def test_points_outside_the_area_of_the_files_own_system_are_asked_about():
    """The numbers are positive, and the .prj file names the form of S-JTSK in which they are negative."""
    file = read_route_file(sample("route-outside-system.zip"))
    assert not is_placed_without_a_question(file)
    assert "outside the area" in system_doubt(file).render()


def test_a_system_without_a_datum_shift_is_asked_about():
    """Converted without a shift, the route would lie about 100 m from its true place."""
    file = read_route_file(sample("route-unnamed-datum.zip"))
    assert not is_placed_without_a_question(file)
    assert "No datum shift" in system_doubt(file).render()


def test_a_geopackage_is_refused_by_its_name_with_the_formats_that_are_read():
    with pytest.raises(CaseError, match=r"The format GeoPackage is not read\. Export the route as GeoJSON"):
        read_route_file(sample("route-format-message.gpkg"))


def test_a_site_number_that_a_spreadsheet_has_rounded_is_a_fault_of_its_row():
    (line,) = read_table(sample("customers-long-number.xlsx"), "").lines
    (fault,) = line.faults
    assert fault.startswith("EAN: The number 8.59182400100012E+17 has lost digits")


def test_a_postcode_that_a_cell_holds_as_value_and_as_text_is_read_once():
    (line,) = read_table(sample("xlsx-inline-with-value.xlsx"), "").lines
    assert line.faults == []
    assert line.values["postcode"] == "11000"
