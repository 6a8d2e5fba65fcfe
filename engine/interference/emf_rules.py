"""The findings on induced voltages (SfB TE 3 (2005), 2.6, 2.7, 3.1 and 3.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.case.interference.currents import Fault, NormalOperation
from engine.case.interference.guide_values import standard_soil_ohm_m
from engine.findings import at_most, quantity
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.reduction import NEAR_KM
from engine.interference.study import Study, finding, worst
from engine.interference.voltages import Voltage, expectation, total_normal_v
from engine.report import Finding, Quantity, Status
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_TABLES = {"fault_emf_equipment": limits.EQUIPMENT_V, "fault_emf_persons": limits.PERSONS_V}
_FED_FROM = {"start": _("from the start"), "end": _("from the end"), "both": _("from both ends")}
# A diagram may end this much short of a route whose length was measured another way.
_COVERED_WITHIN = 0.003


@dataclass(frozen=True)
class _Doubt:
    wording: Phrase
    path: str


def emf_findings(study: Study) -> list[Finding]:
    faults = [
        each
        for name in _TABLES
        for each in worst(_fault(study, exposure, name) for exposure in study.exposures)
    ]
    return [*faults, _normal(study)]


def _fault(study: Study, exposure: Exposure, finding_id: str) -> Finding:
    fault, name, voltage = exposure.source.fault, exposure.designator, study.faults.get(exposure)
    if fault is None or voltage is None:
        doubts = list(_remote(exposure))
        if not doubts and limits.fault_must_be_examined(exposure):
            path = f"sources[{exposure.number}].fault"
            template = _(
                "A fault of {source} must be examined, so its operator must supply the current ({path})."
            )
            doubts.append(_Doubt(phrase(template, source=name, path=path), path))
        if doubts:
            return finding(finding_id, "review", doubts[0].wording, missing=[doubts[0].path])
        return finding(finding_id, "not_applicable", phrase("No fault needs to be examined."))
    limit = limits.fault_limit_v(_TABLES[finding_id], fault.duration_s, study.case.target)
    figures: dict[str, float | str] = {
        "source": name,
        "value": rounded(voltage.volts, limit),
        "duration": fault.duration_s,
    }
    if limit is None:
        result = phrase("A fault of {source} gives {value} V for {duration} s.", **figures)
    else:
        result = phrase(
            "A fault of {source} gives {value} V, and for {duration} s the limit is {limit} V.",
            limit=limit,
            **figures,
        )
    notes = []
    if voltage.fault and voltage.fault.at_km is not None:
        fed = Phrase(template=_FED_FROM[voltage.fault.fed_from])
        notes.append(
            phrase("The worst place is km {km}, fed {fed}.", km=round(voltage.fault.at_km, 2), fed=fed)
        )
    if limits.exempt_by_criterion_2(exposure, voltage.current_ka):
        notes.append(
            phrase("By criterion 2 this cable's fault need not be examined; it is judged since it was given.")
        )
    doubts = [*_doubts(voltage, fault, "fault"), *_no_limit(limit, "target.fault_limit_v")]
    return _judged(
        finding_id, voltage.volts, limit, [result, *notes], doubts, _fault_working(voltage, fault), [exposure]
    )


def _normal(study: Study) -> Finding:
    doubts: list[_Doubt] = []
    working: list[Quantity] = []
    for exposure in study.exposures:
        source, name, voltage = exposure.source, exposure.designator, study.normals.get(exposure)
        doubts += _remote(exposure)
        if voltage and source.normal:
            doubts += _doubts(voltage, source.normal, "normal")
            working.append(
                quantity("current_ka", phrase("Current of {source}", source=name), voltage.current_ka, "I")
            )
            working.append(
                quantity(
                    "source_v", phrase("Voltage from {source}", source=name), voltage.volts, "E = Σ I Z′ l r"
                )
            )
            continue
        if source.type == "overhead_line":
            current = (source.normal and source.normal.current_ka) or limits.ASSUMED_OPERATING_KA
            label = phrase("Criterion 1 for {source} at {current} kA", source=name, current=current)
            working.append(
                quantity("criterion_1", label, limits.criterion_1(exposure, current), "I l rK / a > 35")
            )
        if limits.normal_must_be_examined(exposure):
            path = f"sources[{exposure.number}].normal" + (".phases_m" if source.normal else "")
            template = _(
                "Normal operation of {source} must be examined, so its operator must supply the "
                "data ({path})."
            )
            doubts.append(_Doubt(phrase(template, source=name, path=path), path))
    if not study.normals:
        if doubts:
            return finding(
                "normal_emf",
                "review",
                *(d.wording for d in doubts),
                missing=[d.path for d in doubts],
                working=working,
            )
        return finding(
            "normal_emf", "not_applicable", phrase("Normal operation need not be examined."), working=working
        )
    value = total_normal_v(list(study.normals.values()))
    limit = limits.normal_limit_v(study.case.target, (each.source.frequency_hz for each in study.normals))
    if limit is None:
        result = phrase("Normal operation induces {value} V.", value=rounded(value))
    else:
        result = phrase(
            "Normal operation induces {value} V, and the limit is {limit} V.",
            value=rounded(value, limit),
            limit=limit,
        )
    doubts += _no_limit(limit, "target.normal_limit_v")
    return _judged("normal_emf", value, limit, [result], doubts, working, list(study.normals))


def _judged(
    finding_id: str,
    value: float,
    limit: float | None,
    sentences: list[Phrase],
    doubts: list[_Doubt],
    working: list[Quantity],
    exposures: Sequence[Exposure],
) -> Finding:
    status: Status = "review" if doubts else "pass"
    # Without its curve the sheath was left out, so an excess proves nothing.
    if (
        limit is not None
        and not at_most(value, limit)
        and not any("sheath_curve" in each.path for each in doubts)
    ):
        status = "fail"
    asked = [doubt.wording for doubt in doubts]
    frequencies = {each.source.frequency_hz for each in exposures}
    return finding(
        finding_id,
        status,
        *(asked + sentences if status == "review" else sentences + asked),
        value=value,
        limit=limit,
        unit="V",
        frequency_hz=frequencies.pop() if len(frequencies) == 1 else None,
        working=working,
        missing=[doubt.path for doubt in doubts],
    )


def _remote(exposure: Exposure) -> Iterator[_Doubt]:
    if exposure.is_remote:
        wording = phrase(
            "{source} comes no nearer to the target than {km} km, so the applicant must check both routes "
            "and "
            "their coordinates.",
            source=exposure.designator,
            km=rounded(exposure.nearest_m / 1000),
        )
        yield _Doubt(wording, f"sources[{exposure.number}].route")


def _no_limit(limit: float | None, path: str) -> Iterator[_Doubt]:
    if limit is None:
        yield _Doubt(
            phrase(
                "A pipeline's limits are in TE 7, so the operator must supply the limit ({path}).", path=path
            ),
            path,
        )


def _doubts(voltage: Voltage, currents: Fault | NormalOperation, field: str) -> Iterator[_Doubt]:
    exposure = voltage.exposure
    if voltage.doubt:
        yield _Doubt(voltage.doubt, "target.sheath_curve")
    environment = exposure.layers(exposure.sections).factors("far", voltage.screening)[2]
    if exposure.soil_ohm_m < standard_soil_ohm_m(exposure.source.frequency_hz) and (environment < 1).any():
        wording = phrase(
            "An environment factor already holds the real soil, so an engineer must decide on using both."
        )
        yield _Doubt(wording, "soil_ohm_m")
    stretch = exposure.stretch_km(limits.calculated_within_m(exposure.case.target))
    if not currents.diagrams or stretch is None:
        return
    # Every fault diagram must cover the stretch. Traction diagrams may share it between them.
    spans = sorted((diagram[0].at_km, diagram[-1].at_km) for diagram in currents.diagrams)
    if isinstance(currents, NormalOperation) and spans[-1][0] <= spans[0][1]:
        spans = [(spans[0][0], max(end for _start, end in spans))]
    elif isinstance(currents, Fault) and exposure.source.type == "railway" and exposure.route:
        stretch = max(stretch[0] - NEAR_KM, 0), min(stretch[1] + NEAR_KM, exposure.route.length_m / 1000)
    slack = _COVERED_WITHIN * max(abs(stretch[1]), 1)
    if any(start > stretch[0] + slack or end < stretch[1] - slack for start, end in spans):
        path = f"sources[{exposure.number}].{field}"
        wording = phrase(
            "The operator of {source} must supply diagrams that cover km {start} to {end} ({path}).",
            source=exposure.designator,
            start=round(stretch[0], 2),
            end=round(stretch[1], 2),
            path=path,
        )
        yield _Doubt(wording, path)


def _fault_working(voltage: Voltage, fault: Fault) -> list[Quantity]:
    exposure, weight = voltage.exposure, expectation(voltage.exposure)
    working = [quantity("soil_ohm_m", _("Soil resistivity"), exposure.soil_ohm_m, "ρ")]
    if voltage.fault and voltage.fault.at_km is not None:
        working.append(quantity("at_km", _("Place of the fault"), voltage.fault.at_km))
    working += [
        quantity(
            "current_ka",
            _("Fault current"),
            voltage.current_ka,
            "I = 0.7 I″k3" if fault.three_phase_ka else "I",
        ),
        quantity(
            "v_per_ka",
            _("Voltage for each kA of it"),
            voltage.calculated_v / weight / (voltage.current_ka or 1),
            "Σ ωM′ l r",
        ),
        quantity("expectation", _("Expectation factor"), weight, "w"),
        quantity("induced_v", _("Induced voltage"), voltage.calculated_v, "E = I w Σ ωM′ l r"),
    ]
    if voltage.sheath_v_per_km is not None:
        working.append(
            quantity("sheath_v_per_km", _("Voltage along the sheath"), voltage.sheath_v_per_km, "E′m")
        )
    if fault.measured_v is not None and fault.measured_at_a:
        scaled = fault.measured_v * 1000 * voltage.current_ka / fault.measured_at_a
        working.append(
            quantity("measured_v", _("Measured voltage, scaled to the fault"), scaled, "E = Um I / Im")
        )
    if fault.earth_potential_rise_v:
        working.append(quantity("rise_v", _("Earth potential rise"), fault.earth_potential_rise_v, "UE"))
        working.append(quantity("total_v", _("Together"), voltage.volts, "|E + UE|"))
    return working
