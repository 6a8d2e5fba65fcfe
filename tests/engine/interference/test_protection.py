"""The measures of SfB TE 3 (2005), 4.1, 7 and annex 5."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from engine.case.interference.case import Electrode
from engine.interference.remedies.main_cable import MainCable, core_ohm_per_km, electrode_ohm
from tests.support.cases import finding, report_of
from tests.support.studies import fault, overhead, railway, section, study, table_3_1, v_per_ka_km, winding

# E_H 900 V, E_V 100 V, R_A 90 Ω, R_M 3 Ω and X 0.942 Ω against 650 V
KNOWN = {"cores": 400, "core_diameter_mm": 0.6, "sheath_ohm_per_km": 2, "distribution_emf_v": 100}


def measures(document):
    return {each.kind: each for each in report_of(document).protection}


def at_1000_v(**protection):
    """Returns the measures by their kinds, for 1000 V along 1.5 km against a limit of 650 V."""
    source = overhead(section(100, km=1.5), fault=fault(1000 / 1.5 / v_per_ka_km(100), 0.5))
    return measures(study(source, protection=KNOWN | protection))


def text(measure):
    return " ".join(each.render() for each in (measure.wording, *measure.details))


def test_the_arrester_equations_in_closed_form():
    cable = MainCable(
        main_v=900, distribution_v=100, core_ohm=90, sheath_ohm=3, reactance_ohm=0.942, cores=400
    )
    assert cable.greatest_earth_ohm(650) == pytest.approx(0.826, abs=0.001)
    assert math.ceil(cable.firing(0.5)) == 282
    assert round(cable.remaining_v(0.5)) == 545


@pytest.mark.parametrize("seed", range(10))
def test_arresters_fire_one_by_one_until_163_v(seed):
    main, core, sheath, earth = np.random.default_rng(seed).uniform((200, 30, 1, 0.1), (3000, 300, 20, 5))

    def across(fired):
        parallel = 1 / (1 / sheath + fired / core)
        return main * parallel / abs(complex(parallel + 0.5 + earth, 1))

    fired = next((n for n in range(200) if across(n) <= 163), 200)
    cable = MainCable(
        main_v=main, distribution_v=0, core_ohm=core, sheath_ohm=sheath, reactance_ohm=1, cores=200
    )
    assert math.ceil(cable.firing(earth)) == fired


def test_arresters_at_the_cabinet_with_their_cost():
    found = at_1000_v(cabinet_earth_ohm=0.5, arrester_eur=10)["arresters"]
    assert "311 of the 400 cores" in text(found)
    assert "at most 0.826 Ω" in text(found)
    assert found.greatest_earth_ohm == pytest.approx(0.826, abs=0.001)
    assert round(found.fault_v) == 545
    assert found.suffices is True
    assert found.cost_eur == pytest.approx(2 * 311 * 10 * 1.32)
    dearer = at_1000_v(cabinet_earth_ohm=0.5, arrester_eur=10, terminations_eur=780)["arresters"]
    assert dearer.cost_eur == pytest.approx(7000 * 1.16)


def test_the_cabinet_cannot_protect_against_much_voltage_beyond_it():
    assert "cannot keep the limit" in text(at_1000_v(distribution_emf_v=488)["arresters"])


def test_a_poor_earth_must_be_improved():
    mesh = {"shape": "mesh", "size_m": 10, "soil_ohm_m": 100}
    assert "It has 2.5 Ω, so it must be improved" in text(
        at_1000_v(cabinet_electrodes=[mesh, mesh])["arresters"]
    )


@pytest.mark.parametrize(("shape", "ohm"), [("strip", 12.56), ("ring", 4.58), ("rod", 6.83), ("mesh", 2.5)])
def test_electrodes_of_20_m_in_100_ohm_metres(shape, ohm):
    assert electrode_ohm(Electrode(shape=shape, size_m=20, soil_ohm_m=100)) == pytest.approx(ohm, rel=0.002)


@pytest.mark.parametrize(("diameter_mm", "printed"), [(0.4, 134), (0.6, 60), (0.9, 26)])
def test_table_a1_11(diameter_mm, printed):
    assert core_ohm_per_km(diameter_mm) == pytest.approx(printed)


@pytest.mark.parametrize(("volts", "unit", "arresters"), [(80, "2 × PRS 25", True), (140, None, False)])
def test_normal_operation_limits_reduction_units_and_arresters(volts, unit, arresters):
    normal = {"current_ka": volts / v_per_ka_km(100, 16.7)}
    source = railway(section(100), normal=normal, fault=fault(40))
    found = measures(study(source, protection={"cores": 100, "reduction_unit_eur": 2000}))
    assert ("cannot be used" not in text(found["arresters"])) == arresters
    assert not found["arresters"].suffices
    assert ("reduction_unit" in found) == bool(unit)
    if unit:
        assert unit in text(found["reduction_unit"])
        assert found["reduction_unit"].cost_eur == 5000
        assert found["reduction_unit"].suffices is False


def test_the_sheath_factor_is_the_greatest_that_holds():
    found = at_1000_v()["sheath"]
    assert found.setting == pytest.approx(0.65)
    assert found.fault_v == pytest.approx(650)


def test_a_compensation_conductor_against_its_loop():
    found = at_1000_v()["compensation_conductor"]
    size = 120
    assert f"{size} mm²" in text(found)
    radius = 0.779e-3 * math.sqrt(size / math.pi)
    own = complex(18 / size + 1 / 1.5 + 0.04935, 0.06283 * math.log(658 / radius))
    mutual = complex(0.04935, 0.06283 * math.log(658 / 0.3))
    assert found.fault_v == pytest.approx(1000 * abs(1 - mutual / own), rel=1e-3)


def test_spare_cores_are_temporary_and_fibre_leaves_nothing():
    found = at_1000_v(spare_cores=100, fibre_eur_per_km=20_000)
    assert "temporary" in text(found["spare_cores"])
    assert 0 < found["spare_cores"].fault_v < 1000
    assert found["fibre"].fault_v == 0
    assert found["fibre"].cost_eur == 30_000


@pytest.mark.parametrize(("later", "words"), [("source", "railway comes later"), ("target", "own operator")])
def test_who_pays(later, words):
    assert words in report_of(table_3_1(0.5, protection={"built_later": later})).payer.render()


def test_no_measures_where_the_limits_hold():
    assert report_of(table_3_1(0.2)).protection == []


@pytest.mark.parametrize("seed", range(6))
def test_an_offered_remedy_keeps_the_limit(seed):
    rng = np.random.default_rng(seed)
    current = fault(float(rng.uniform(3, 8)), 0.5)
    if seed % 2:
        source = overhead(route=winding(6, 20, seed), fault=current)
        document = study(source, target={"route": winding(5, 20, seed + 9, 100)})
    else:
        sections = [section(*rng.uniform((5, 5, 1), (200, 200, 2)).tolist(), sheath=0.9) for _ in range(3)]
        document = study(overhead(*sections, fault=current))
    report = report_of(document)
    assert report.verdict == "fail"
    assert report.remedies
    for remedy in report.remedies:
        assert finding(report_of(remedy.case), "fault_emf_equipment").status == "pass"


def allowed_ohm(emf_v, hz, limit_v, km, cores, core_ohm_per_km, sheath_ohm_per_km):
    """Returns the cabinet's greatest earthing resistance by annex 5, eq. 1 to 3, searching for two roots."""

    def parallel(fired):
        return 1 / (1 / (sheath_ohm_per_km * km) + fired / (core_ohm_per_km * km))

    def amperes(fired, earth):
        return emf_v / abs(complex(parallel(fired) + 0.5 + earth, 2 * math.pi * hz * 0.002 * km))

    def remaining(earth):
        def excess(fired):
            return amperes(fired, earth) * parallel(fired) - 163

        if excess(0) < 0:
            fired = 0
        elif excess(cores) > 0:
            fired = cores
        else:
            fired = brentq(excess, 0, cores)
        return amperes(fired, earth) * (earth + parallel(fired))

    return brentq(lambda earth: remaining(earth) - limit_v, 0, 100)


def asks_for(ohm):
    return f"at most {math.floor(1000 * ohm) / 1000} Ω"


def test_the_cabinet_is_earthed_for_the_most_demanding_source():
    line = overhead(section(50, km=3), fault=fault(3.2))
    track = railway(section(30, km=3), fault=fault(10.3, 0.06))
    known = {"cores": 400, "core_diameter_mm": 0.6, "sheath_ohm_per_km": 1}
    by_line = allowed_ohm(3.2 * 3 * v_per_ka_km(50), 50, 1030, 3, 400, 60, 1)
    by_track = allowed_ohm(0.7 * 10.3 * 3 * v_per_ka_km(30, 16.7), 16.7, 1030, 3, 400, 60, 1)
    assert by_line == pytest.approx(1.581, abs=0.001)
    assert by_track == pytest.approx(0.770, abs=0.001)
    for sources in ((line, track), (track, line)):
        found = measures(study(*sources, protection=known))["arresters"]
        assert asks_for(by_track) in text(found)
        assert found.fault_v == pytest.approx(1030)


def test_the_cabinet_is_earthed_for_a_railway_alone():
    track = railway(section(20, km=2), fault=fault(8.8, 0.4))
    known = {"cores": 600, "core_diameter_mm": 0.4, "sheath_ohm_per_km": 1.5}
    most = allowed_ohm(0.7 * 8.8 * 2 * v_per_ka_km(20, 16.7), 16.7, 650, 2, 600, 134, 1.5)
    assert asks_for(most) in text(measures(study(track, protection=known))["arresters"])


def test_as_many_arresters_are_fitted_as_fire_in_any_fault():
    def fitted(*sources):
        known = {"cores": 2000, "core_diameter_mm": 0.6, "sheath_ohm_per_km": 2, "cabinet_earth_ohm": 0.05}
        return measures(study(*sources, protection=known))["arresters"].wording.values["count"]

    slow = overhead(section(100), fault=fault(4, 1))
    strong = overhead(section(100), fault=fault(7, 0.1))
    strong_and_slow = overhead(section(100), fault=fault(7, 0.5))
    for_both = fitted(slow, strong)
    assert for_both > fitted(slow)
    assert for_both == fitted(strong_and_slow)


@pytest.mark.parametrize("measured", [{}, {"measured_v": 0.41 * 3 * v_per_ka_km(50), "measured_at_a": 1000}])
def test_the_sheath_counts_once(measured):
    source = overhead(section(50, km=3), fault=fault(4, 0.5, **measured))
    known = {"cores": 400, "core_diameter_mm": 0.6, "sheath_ohm_per_km": 0.3}
    document = study(source, target={"reduction": {"sheath": "aluminium_smooth"}}, protection=known)
    bare_v = 4 * 3 * v_per_ka_km(50)
    assert finding(report_of(document), "fault_emf_equipment").value == pytest.approx(0.41 * bare_v)
    assert asks_for(allowed_ohm(bare_v, 50, 650, 3, 400, 60, 0.3)) in text(measures(document)["arresters"])


def test_arresters_at_the_terminations_do_not_keep_the_limit_of_a_slow_fault():
    fast = overhead(section(100), fault=fault(20, 0.1))
    slow = overhead(section(100), fault=fault(1.3, 2))
    assert not measures(study(fast, slow))["arresters"].suffices


def test_arresters_wait_for_a_normal_operation_that_is_missing():
    assert "still to be examined" in text(measures(study(railway(section(30), fault=fault(40))))["arresters"])
