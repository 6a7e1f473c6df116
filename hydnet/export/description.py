"""modelDescription.xml: the variables of a unit, their units, and what depends on what."""

import re
from collections.abc import Iterable
from math import isfinite
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from hydnet.export.equations import INPUT_LAG, INPUTS, STATES, SWITCHED, SWITCHED_RATES, TOLERANCE, UnitEquations
from hydnet.export.ports import WARNINGS
from hydnet.laws.maths import Array
from hydnet.units import PRESSURE, Kind
from hydnet.units.spelling import measure

_BASE_UNITS = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K", "[angle]": "rad"}
_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def model_description(equations: UnitEquations, identifier: str, source: str, about: dict[str, str]) -> bytes:
    """`about` has the attributes that name the unit. Variables stand in the order of `c/instance.h`."""
    indicators = str(2 * len(equations.switches))
    root = _element(None, "fmiModelDescription", fmiVersion="2.0", **about, numberOfEventIndicators=indicators)
    flags = dict.fromkeys(["canNotUseMemoryManagementFunctions", "providesDirectionalDerivative"], "true")
    exchange = _element(root, "ModelExchange", modelIdentifier=identifier, **flags)
    _element(_element(exchange, "SourceFiles"), "File", name=source)
    _units(root, [each.kind for each in equations.inputs] + [each.kind for each in equations.outputs])
    categories = _element(root, "LogCategories")
    for status in ("Warning", "Discard", "Error"):
        _element(categories, "Category", name=f"logStatus{status}")
    _element(root, "DefaultExperiment", startTime="0", tolerance=repr(TOLERANCE))
    _variables(_element(root, "ModelVariables"), equations)
    _structure(_element(root, "ModelStructure"), equations)
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True)


def _element(parent: Element | None, tag: str, /, **attributes: str) -> Element:
    cleaned = {key: _NOT_IN_XML.sub(" ", value) for key, value in attributes.items() if value}
    return Element(tag, cleaned) if parent is None else SubElement(parent, tag, cleaned)


def _units(root: Element, kinds: Iterable[Kind]) -> None:
    if not (names := sorted({kind.si for kind in kinds} - {""})):
        return
    definitions = _element(root, "UnitDefinitions")
    for name in names:
        size, dimension = measure(name)
        powers = {_BASE_UNITS[base]: str(int(power)) for base, power in sorted(dimension)}
        _element(_element(definitions, "Unit", name=name), "BaseUnit", **powers, factor=f"{size:.15g}")


def _variables(parent: Element, equations: UnitEquations) -> None:
    def add(name: str, description: str, real: dict[str, str], **attributes: str) -> None:
        reference = str(len(parent))
        variable = _element(
            parent, "ScalarVariable", name=name, valueReference=reference, description=description, **attributes
        )
        _element(variable, "Real", **real)

    def size(kind: Kind) -> dict[str, str]:
        return {"unit": kind.si, "nominal": f"{kind.usual_size:.15g}"}

    for each in equations.inputs:
        bounds = {key: repr(float(b)) for key, b in zip(("min", "max"), each.bounds, strict=True) if isfinite(b)}
        lag = f", which acts through a lag of {INPUT_LAG:g} s" * (each in equations.lagged)
        real = size(each.kind) | bounds | {"start": repr(float(each.start))}
        add(each.name, f"The parameter {each.parameter}{_datum(each.kind)}{lag}", real, causality="input")
    for output in equations.outputs:
        if output.name == WARNINGS:
            text = "The number of warnings so far. Each is a touchdown or a law out of its range; see the log"
            add(WARNINGS, text, {}, causality="output", variability="discrete")
        else:
            add(output.name, f"The signal {output.name}{_datum(output.kind)}", size(output.kind), causality="output")
    first = len(parent) + 1
    for state in equations.states:
        real = {"start": repr(float(state.start)), "nominal": repr(state.nominal)}
        text = f"{state.name} in steps of {state.scale:g} {state.kind.si}".strip()
        add(f"scaled({state.name})", text, real, initial="exact")
    for index, state in enumerate(equations.states, first):
        add(f"der(scaled({state.name}))", "", {"derivative": str(index)})


def _datum(kind: Kind) -> str:
    return ", above the atmosphere" if kind is PRESSURE else ""


def _structure(parent: Element, equations: UnitEquations) -> None:
    """An importer finds algebraic loops by it, so an output must name no input that it does not feel at once."""
    inputs, outputs, states = len(equations.inputs), len(equations.outputs), len(equations.states)
    knowns = np.concatenate([np.arange(inputs), inputs + outputs + np.arange(states)]) + 1

    def direct(function: str) -> Array:
        return np.hstack([equations.depends(function, INPUTS), equations.depends(function, STATES)])

    def felt(function: str) -> Array:
        """At an event, what a switch watches acts at once on what it sets."""
        is_switched = np.hstack([equations.depends(function, each) for each in (SWITCHED, SWITCHED_RATES)]).any(axis=1)
        return direct(function) + np.outer(is_switched, direct("conditions").any(axis=0))

    by_output = felt("outputs")
    by_output[[each.name == WARNINGS for each in equations.outputs]] = direct("limits").any(axis=0)
    rows = {
        "Outputs": list(enumerate(by_output, inputs + 1)),
        "Derivatives": list(enumerate(felt("rates"), inputs + outputs + states + 1)),
    }
    for tag, unknowns in (rows | {"InitialUnknowns": rows["Outputs"] + rows["Derivatives"]}).items():
        if unknowns:
            group = _element(parent, tag)
            for index, row in unknowns:
                SubElement(group, "Unknown", index=str(index), dependencies=" ".join(map(str, knowns[row > 0])))
