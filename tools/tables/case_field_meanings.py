"""What the docs say of a case's fields, where the model has no help or its help suits only a form.

A key is a model or one of its base classes, and a field. An entry takes the place of the field's help.
"""

MEANINGS = {
    # Capacity
    "CapacityCase.kind": "The study that this case is for.",
    "CapacityCase.grid": "The operator's data.",
    "CapacityCase.installation": "The installer's data, as in a ripple case.",
    "CapacityGrid.feed": (
        "The series elements from the supply down to the connection point. Give what exists behind each in "
        "its `equipment`. If it is left out, the feed is unknown."
    ),
    "CapacityGrid.abnormal_feeds": "The feed in each abnormal switching state. They need `feed`.",
    "CapacityGrid.supply_kv": "The voltage at which the feeds begin. Without it, `nominal_kv`.",
    "CapacityGrid.approved": "The approved installations that load the feed and are not in its `equipment`.",
    "CapacityGrid.network": (
        "The installation's place in a network. It replaces the feeds, `approved` and `short_circuit_mva`, "
        "which must then be left out."
    ),
    "CapacityGrid.limit_overrides": (
        "The operator's own planning limits, each once. An object of names and values is accepted too."
    ),
    "FeedInAnotherState.name": "The name of the switching state.",
    "FeedInAnotherState.feed": "Its series elements, as in the normal feed.",
    "ApprovedPlant.equipment": "Its elements.",
    "ApprovedPlant.contracted_kva": (
        "Its contracted power. What exceeds both its loads and its generation counts as a load."
    ),
    "ApprovedPlant.export_limit_kw": "The export limit with which it was approved.",
    "ApprovedPlant.import_limit_kw": "The import limit with which it was approved.",
    "PlantOnFeed.nominal_kv": "The voltage of its own connection point. Without it, that of the case.",
    "PlantAtBus.bus": "The id of its bus in the network's file.",
    "PlaceInNetwork.version": "The network's version. The engine does not use it.",
    "PlaceInNetwork.states": "The abnormal switching states.",
    "PlaceInNetwork.connected": "The installations that were approved after the network's file was made.",
    "PlanningLimitOverride.limit": "Its name, as [the findings](capacity.md#findings) give it.",
    "PlanningLimitOverride.value": "In the limit's own unit. Each limit has a narrower range of its own.",
    # Ripple control
    "RippleCase.kind": "The study that this case is for.",
    "RippleCase.rulebook": "The rulebook to apply: the Austrian TOR D3, or the Czech PNE 33 3430-6.",
    "RippleCase.grid": "The operator's data.",
    "RippleCase.installation": "The installer's data.",
    "RippleCase.sweep": "The frequencies that the charts show.",
    "SweepRange.start_hz": "The lowest frequency of the charts.",
    "SweepRange.stop_hz": "The highest frequency of the charts. It must lie above `start_hz`.",
    "Grid.nominal_kv": (
        "At the connection point. Up to 1 kV is low voltage (LV), up to 52 kV is medium voltage (MV), and "
        "more is high voltage (HV)."
    ),
    "Grid.ripple_hz": "The frequencies of the signal, each once. Each is assessed.",
    "Grid.measured_level_pct": (
        "The weekly minimum at the connection point before the installation is connected, in % of Un."
    ),
    "Grid.measured_level_in_doubt": (
        "The measured level comes from a [recording](recordings.md) that may have been misread. That gives "
        "`review`."
    ),
    "Grid.area_generation_kva": (
        "The rotating generators that are connected already. If it is left out, they are unknown."
    ),
    "Grid.transmitter": "What is known of the transmitter.",
    "Grid.feed": (
        "The series elements from the transmitter down to the connection point. Give the existing load "
        "behind each in its `equipment`. `[]` means the transmitter's own busbar. If it is left out, "
        "the feed is unknown."
    ),
    "Grid.abnormal_feeds": "The feed in each abnormal switching state. They need `feed` or `network`.",
    "Grid.network": (
        "The installation's place in a [network](network.md). It replaces `feed`, `short_circuit_mva` and "
        "`shared_mv_load_kw`, which must then be left out."
    ),
    "Grid.area_emissions": "What other installations in the supply area emit already.",
    "Grid.area_emissions_unknown": (
        "The emissions of an approved installation are not known. An installation that emits near the signal "
        "or its sidebands then gets `review`."
    ),
    "Grid.tolerance_needs_review": (
        "A plant that holds as rated, but not within its parts' [tolerances](doubts.md#tolerances), gets "
        "`review`."
    ),
    "Grid.limit_overrides": "The operator's own limits, each once.",
    "Grid.device_types": "The operator's data of the device types that the installation names, each once.",
    "DeviceType.name": "Maker and model.",
    "DeviceType.accepted": "An engineer has accepted the type. Any other type gives `review`.",
    "DeviceType.kind": "The appliance that it is.",
    "DeviceType.rated_kva": "The rating of one unit.",
    "DeviceType.filter_kvar": "The reactive power of its filter at 50 Hz. If it is left out, there is none.",
    "DeviceType.emissions": "What one unit emits. If it is left out, the type says nothing of that.",
    "AbnormalFeed.feed": "The feed in this state, in the form of `grid.feed`.",
    "Operation.injection": (
        "The transmitter holds the level at its bus (`parallel`), or lies in series with the transformers "
        "that feed that bus (`series`)."
    ),
    "Operation.states": "The abnormal switching states.",
    "Operation.connected": "The installations that were approved after the network's file was made.",
    "Operation.unplaced": (
        "How many further approved installations have no known bus. While there is any, nothing passes."
    ),
    "Operation.holds_own_plant": (
        "The network's file already holds an earlier plant of this applicant, which would count twice. No "
        "finding on the network passes then."
    ),
    "Operation.version": (
        "Which stored version of the network is meant. The server looks the network up by it, and the "
        "engine ignores it."
    ),
    "NetworkConnection.bus": (
        "The id, in the network's file, of the bus at which the installation is connected."
    ),
    "SwitchingState.name": "What engineers call this state.",
    "SwitchingState.open": (
        "What it switches off. Each entry is `line`, `trafo`, `trafo3w` or `switch` and then an id, such as "
        '`"line 12"`.'
    ),
    "SwitchingState.close": "What it switches on, in the same form.",
    "Connected.bus": "The id of its bus in the network's file.",
    "Connected.equipment": "The elements at that bus.",
    "LimitOverride.limit": "Its name, as [the rules](ripple-rules.md) give it.",
    "LimitOverride.value": "In the limit's own unit. Each limit has a narrower range of its own.",
    "Installation.equipment": "The elements at the connection point.",
    "Installation.emissions": (
        "What the equipment emits. `[]` declares that it emits nothing. If it is left out, that is unknown."
    ),
    # Elements
    "BaseElement.type": "The type of element.",
    "SeriesElement.equipment": "The elements at its lower end.",
    "Load.appliance": "It sets the name and [the model](method.md#appliances-and-single-phase-units).",
    "Load.start_ratio": "Only of a wallbox or heat pump: starting over rated current.",
    "Motor.appliance": "It sets the name and [the model](method.md#appliances-and-single-phase-units).",
    "Inverter.appliance": "It gives the element its name. `photovoltaics` is judged as `photovoltaic` is.",
    "Converter.filter_kvar": "The reactive power of the output filter at 50 Hz. Left out, there is none.",
    "Converter.filter_unknown": "It may have a filter. That gives `review`, and needs `filter_kvar` to be 0.",
    "Installation.emissions_unknown": (
        "It may emit more than `emissions` lists. That gives `review`. A converter can also say so of itself."
    ),
    "Converter.emissions_unknown": "What it emits is not known. That gives `review`.",
    "CapacitorBank.steps_kvar": "The output of each step at the busbar.",
    "CapacitorBank.tuned_hz": (
        "Instead of the detuning, the frequency to which each step is tuned. From 225 Hz a step may count "
        "as a harmonic filter."
    ),
    "Bank.switching": (
        "The controller can switch on `any` set of steps, or only the first few in their order "
        "(`sequential`), or the steps are always on together (`fixed`)."
    ),
    "PhaseLoad.balancing": (
        "The circuit is off or on whatever the load (`switched`), or grows in proportion to the load "
        "(`follows_load`)."
    ),
    "Lighting.ballast": "The kind of ballast, and how it is compensated.",
    "ActiveFilter.injected_hz": (
        "Those at which it injects current. For an SVC give 50, and give its passive filters as banks."
    ),
    # Induced voltages
    "InterferenceCase.kind": "The study that this case is for.",
    "InterferenceCase.method": (
        "TE 1's sections (`te1`), or the double integral over both routes (`integral`). The other method is "
        "shown as a cross-check."
    ),
    "InterferenceCase.soil_measurements": "Instead of `soil_ohm_m`, measurements from which it is found.",
    "InterferenceCase.soil_layers": (
        "Instead of `soil_ohm_m` or `soil_measurements`, a soil of two layers. An `environment` factor other "
        "than 1 is refused with it."
    ),
    "InterferenceCase.crs": (
        "The coordinate system of the routes: an EPSG code, or `local` for plain metres. A system with no "
        "known datum shift, or a route outside the system's area, gives `review`."
    ),
    "InterferenceCase.target": "The line in which a voltage is induced.",
    "InterferenceCase.sources": "The power lines and railways that induce it.",
    "InterferenceCase.protection": "What is needed to size and cost protective measures.",
    "SoilMeasurement.frequency_hz": "The frequency of the test current.",
    "SoilMeasurement.distance_m": "The distance between the line that is fed and the line that is measured.",
    "SoilMeasurement.length_km": "The length over which the two run side by side.",
    "SoilMeasurement.current_a": "The current that was fed in.",
    "SoilMeasurement.voltage_v": "The voltage that was measured.",
    "SoilLayers.top_ohm_m": "That of the soil from the surface down.",
    "SoilLayers.top_thickness_m": "The depth at which the lower layer begins.",
    "SoilLayers.bottom_ohm_m": "That of the lower layer.",
    "Target.type": "A telecom line or a pipeline.",
    "Target.route": (
        "Its points, each `[east, north]` in the system `crs`. It is needed unless every source has sections."
    ),
    "Target.reduction": "The reduction factors along the whole target.",
    "Target.stretches": "Parts of the target that have other factors. They must not overlap.",
    "Target.sheath_curve": (
        "The maker's curve, by ascending voltage, in place of the sheath's factor. It needs at least two "
        "points."
    ),
    "Target.corrosion_limit_v": (
        "Set by the operator. A voltage to soil above it in normal operation gives `review`."
    ),
    "Target.pipe": (
        "Only for a pipeline: the data from which its voltage to soil is calculated. A sheath's factor or "
        "curve, a measured voltage, and sections in more than one source are refused with it."
    ),
    "Pipe.start": (
        "It ends in an insulating joint (`insulated`), or goes on beyond what the case describes "
        "(`continues`). If it is earthed there, add an earth at km 0."
    ),
    "Pipe.end": "The same at its end.",
    "Pipe.coating_mm": "With the permittivity, it gives the pipe's capacitance to the soil.",
    "Pipe.steel_ohm_mm2_per_m": "That of the pipe's wall.",
    "Pipe.steel_permeability": "That of the pipe's wall.",
    "Pipe.earths": "Its earthing points, in any order.",
    "Pipe.joints_km": (
        "Their places along the pipe from its start, in any order. None may lie beyond its end. Leave out "
        "bridged ones."
    ),
    "PipeEarth.at_km": (
        "Along the pipe from its start. It must not lie beyond the pipe's end, or within 10 m of a joint."
    ),
    "TargetReduction.sheath": "The reduction factor of the target's sheath.",
    "TargetReduction.environment": (
        "The reduction factor of other metal in the ground nearby. A guide value holds only with the "
        "standard soil."
    ),
    "TargetStretch.to_km": "Where the stretch ends. It must lie after `from_km`.",
    "SheathPoint.v_per_km": "The voltage that is induced along the sheath.",
    "SheathPoint.factor": "The sheath's reduction factor at that voltage.",
    "Source.type": "An overhead line, a power cable or an AC railway.",
    "Source.neutral": (
        "How the neutral of its network is earthed. A line or cable needs it, and a railway has none."
    ),
    "Source.route": "Its points, each `[east, north]` in the system `crs`. Give either a route or sections.",
    "Source.sections": "Instead of a route, how it lies against the target, piece by piece.",
    "Source.height_m": (
        "Their mean above the ground, which is negative for a buried cable. A cable without it lies 1 m deep."
    ),
    "Source.screen": (
        "A metal screen, or a steel pipe around the cable. With `nominal_kv` it serves TE 3's criterion 2."
    ),
    "Source.cable_entry": (
        "The station or earthing system of this source that the target enters. Its earth potential rise "
        "goes into `fault`."
    ),
    "Source.reduction": "The reduction factors along the whole source.",
    "Source.stretches": "Parts of the source that have other factors. They must not overlap.",
    "Source.second_line": "A second overhead line beside this one, whose earth wire screens too.",
    "Source.fault": "The short circuit to earth.",
    "Source.double_earth_fault": "Two faults to earth at once, in different places.",
    "Source.normal": "The current in normal operation.",
    "Source.clearances": "The parts of this source that the target comes near, with the distance to each.",
    "SourceReduction.earth_wire": "The reduction factor of the earth wire.",
    "SourceReduction.rails": "The reduction factor of the rails.",
    "SourceStretch.to_km": "Where the stretch ends. It must lie after `from_km`.",
    "Section.start_distance_m": "The distance between source and target at the section's start.",
    "Section.end_distance_m": "The same at its end.",
    "Section.length_km": "Its length along the source.",
    "Section.reversed": "The target runs backwards here, so the section's voltage is subtracted.",
    "Section.reduction": "Its own reduction factors, which go before those of a stretch or a line.",
    "SecondLine.earth_wire": "The reduction factor of the second line's earth wire.",
    "SecondLine.same_stations": (
        "Both lines run between the same stations. The case is refused unless this is `true`."
    ),
    "ShortCircuit.from_start": "The current for each place of the short circuit.",
    "ShortCircuit.from_end": "The same from the other side. Its places also count from the route's start.",
    "ShortCircuit.measured_at_a": "It is needed with `measured_v`.",
    "DiagramPoint.at_km": "The place, counted from the route's start. Two points at one place are a step.",
    "DiagramPoint.current_ka": "The current at that place.",
    "DoubleEarthFault.from_start_ka": "The current from that side. Give the infeeds or `three_phase_ka`.",
    "DoubleEarthFault.from_end_ka": "The current from that side.",
    "NormalOperation.from_start": "For a railway, the traction current at each place.",
    "NormalOperation.from_end": "The same from the other side. Its places also count from the route's start.",
    "NormalOperation.measured_at_a": "It is needed with `measured_v`.",
    "NormalOperation.phases_m": (
        "For a three-phase line, the places of L1 to L3. Each is `[right, height]`: to the right of the "
        "axis, and above the ground."
    ),
    "NormalOperation.earth_wires": "Those of a three-phase line.",
    "EarthWire.position_m": "Its place as `[right, height]`: to the right of the axis, and above the ground.",
    "EarthWire.r_ohm_per_km": "Its resistance.",
    "EarthWire.gmr_mm": "Its geometric mean radius.",
    "Clearance.to": "The part of the source that the target comes near.",
    "Clearance.part": "Whether the target's nearest part is earthed or insulated.",
    "Protection.core_diameter_mm": "That of one core of the cable.",
    "Protection.sheath_ohm_per_km": "That of the target's sheath.",
    "Protection.exchange_earth_ohm": "Its resistance to earth.",
    "Protection.cabinet_earth_ohm": "Its resistance to earth. Or give `cabinet_electrodes`.",
    "Protection.cabinet_electrodes": (
        "The cabinet's earth electrodes, from which that resistance is calculated."
    ),
    "Protection.reduction_unit_eur": "For one unit.",
    "Protection.pipe_earth_ohm": "The resistance of each earthing point that a remedy adds.",
    "Protection.built_later": "Which of the two lines was built or changed later. This decides who pays.",
    "Electrode.shape": "The form of the electrode.",
}
